"""The solve loop: solve, find conflicts, rule them out, and solve again. A draft supplies plans on the way."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count, product
from math import ceil, inf
from time import monotonic

from network.schedule import Duty
from optimize.answers import Answer, minimise
from optimize.draft import Draft
from optimize.model import Expression, Model
from optimize.pricing import Price, price_of
from optimize.problem import Pair
from optimize.scope import Scope
from optimize.solvers import highs
from optimize.solvers.programme import Backend, Watch
from optimize.windows import is_widest, least_cost, narrowed, pruned
from optimize.worth import Worth

FIRST_WINDOW = 3600
"""With no plan to go by, the seconds of delay that the first budget leaves room for."""
MARGIN = 120
"""Services that come so close are kept apart before they conflict, which saves rounds."""
MOVES_A_UNIT = 2
"""How much a new draft is improved before the solver has its turn."""


class Search:
    """Each model is a relaxation: it lacks the conflicts not met so far, so its optimum is a lower bound.

    The windows of a model hold every plan within its budget. So the bound on all plans is the lesser
    of the model's bound and the budget. Once there is a plan, the budget is one step below its cost.
    """

    def __init__(self, scope: Scope, formulation: type[Model], deadline: float, backend: Backend = highs.solve) -> None:
        self.best: list[Duty] | None = None
        """The work of all units, with no conflict."""
        self.price = Price(inf, 0)
        self._scope, self._formulation, self._deadline, self._backend = scope, formulation, deadline, backend
        self._pairs: dict[frozenset[object], Pair] = {}
        self._problem = pruned(scope.problem)
        self._step, self._worth = scope.cost_step, Worth(scope)
        self._draft: Draft | None = None
        self.bound = least_cost(self._problem)
        """Infinite if there is no plan at all."""

    @property
    def proven(self) -> bool:
        return self.price.cost < self.bound + self._step / 2

    def find_cheapest(self, progress: Callable[[str], None], any_will_do: bool = False) -> None:
        floor, step = self.bound, self._step
        penalties = [task.delay_penalty for task in self._problem.tasks.values()]
        room = step * ceil(FIRST_WINDOW * min(penalties, default=1) / step)
        self._draft_from(())
        while not self.proven and self.bound < inf and self._has_time() and not (any_will_do and self.best is not None):
            best = "no plan yet" if self.best is None else f"best plan {self.price.cost:.10g}"
            progress(f"{len(self._problem.services)} services in the model: {best}, bound {self.bound:.10g}")
            budget, before = min(floor + room if self.best is None else inf, self.price.cost - step), self.price
            model = self._model(budget)
            beyond = inf if self.best is None and is_widest(model.problem, self._problem) else budget + step
            tie_break = step / (4 * model.most_change() + 4)
            answer = self._minimise(model, model.cost() + tie_break * model.change(), step / 2, beyond)
            self._raise_bound(min(answer.bound - step / 4, beyond))
            learnt = answer.duties is not None and not self.proven and self._consider(answer.duties)
            if self.best is None and self.bound > budget:
                room *= 8
            elif not learnt and self.price == before:
                return

    def find_least_change(self) -> bool:
        """Among the plans that cost no more than the best. Returns whether that was completed."""
        while self._has_time():
            model, before = self._model(self.price.cost), self.price
            model.require(model.change() <= before.change - 1)
            answer = self._minimise(model, model.change(), 0.5, None)
            learnt = answer.duties is not None and self._consider(answer.duties)
            if self.price.change < min(answer.bound + 0.75, before.change + 1):
                return True
            if not learnt and self.price == before:
                return False
        return False

    def settle(self) -> None:
        """Leave no unit that could do better by itself, or leave sooner."""
        if self._draft and self.best is not None:
            self._draft.settle()
            if (duties := self._draft.duties) is not None and price_of(self._scope, duties) <= self.price:
                self.best, self.price = duties, price_of(self._scope, duties)

    def _has_time(self) -> bool:
        return monotonic() < self._deadline

    def _model(self, budget: float) -> Model:
        model = self._formulation(self._scope, narrowed(self._problem, budget))
        model.separate(self._pairs.values())
        if self.best is not None:
            model.require(model.cost() <= budget + self._step / 4)
        return model

    def _minimise(self, model: Model, objective: Expression, gap: float, ceiling: float | None) -> Answer:
        """With a `ceiling`, the solver's bound up to that holds for the cost of all plans."""

        def meanwhile(watch: Watch) -> None:
            if self._draft:
                self._improve(self._draft, 1)
            if ceiling is not None:
                self._raise_bound(min(watch.bound - self._step / 4, ceiling))
            if not self._has_time() or (ceiling is not None and self.proven):
                watch.stop()

        return minimise(model, objective, gap, self._backend, self._deadline - monotonic(), meanwhile)

    def _raise_bound(self, bound: float) -> None:
        """Costs are multiples of the step, so a bound can be rounded up to one."""
        if bound > self.bound:
            self.bound = bound if bound == inf else round(ceil(bound / self._step - 0.01) * self._step, 6)

    def _consider(self, replanned: Sequence[Duty]) -> bool:
        """Make a plan of a model's answer, and learn its conflicts. Returns whether any of those is new."""
        scope, known = self._scope, len(self._pairs)
        occupancy = scope.occupancy(replanned)
        displaced = [other.duty for duty in replanned for _, other in scope.conflicts(duty, scope.passive)]
        clear = not displaced and not any(any(scope.conflicts(duty, occupancy)) for duty in replanned)
        self._draft_from(replanned, improve=not clear)
        if clear:
            self._keep([*replanned, *(duty for duty in scope.duties if duty not in scope.active)])
            return False
        joining = list(dict.fromkeys(displaced))
        scope.activate(joining)
        self._problem = pruned(scope.problem)
        self._separate_neighbours((*replanned, *joining))
        return len(self._pairs) > known

    def _separate_neighbours(self, duties: Iterable[Duty]) -> None:
        occupancy = self._scope.occupancy(duties := list(duties))
        for duty in duties:
            for stay in duty.stays():
                for other in dict.fromkeys(b.stay.run.service for b in occupancy.overlaps(stay, duty, MARGIN)):
                    tasks = (self._problem.services.get(s.timetabled, ()) for s in (stay.run.service, other))
                    for pair in product(*([task.service for task in own] for own in tasks)):
                        if pair[0] is not pair[1]:
                            self._pairs.setdefault(frozenset(pair), (pair[0], pair[1]))

    def _draft_from(self, wishes: Sequence[Duty], improve: bool = True) -> None:
        if self._has_time():
            draft = Draft(self._scope, self._worth, wishes, seed=len(self._pairs))
            self._improve(draft, MOVES_A_UNIT * len(self._scope.active) * improve)
            self._draft = self._draft or draft

    def _improve(self, draft: Draft, moves: int) -> None:
        made = count()
        draft.improve(lambda: next(made) < moves and self._has_time())
        if self._keep(draft.duties):
            self._draft = draft

    def _keep(self, duties: list[Duty] | None) -> bool:
        if duties is None or (price := price_of(self._scope, duties)) >= self.price:
            return False
        self.best, self.price = duties, price
        return True
