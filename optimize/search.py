"""The solve loop: solve, find conflicts, rule them out, and solve again."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, gcd, inf, lcm
from time import monotonic

from network.disruption import Disruption
from network.schedule import Duty
from optimize.highs import Solver
from optimize.model import Model
from optimize.pricing import Price, price_of
from optimize.problem import Pair
from optimize.repair import repaired
from optimize.scope import Scope
from optimize.windows import is_widest, least_cost, narrowed, pruned

FIRST_WINDOW = 3600
"""The seconds of delay that the first budget leaves room for."""
MARGIN = 120
"""Services that come so close are kept apart before they conflict, which saves rounds."""


class Search:
    """Each model is a relaxation: it lacks the conflicts not met so far, so its optimum is a lower bound.

    The windows of a model hold every plan within its budget. So the bound on all plans is the lesser
    of the model's bound and the budget. Once there is a plan, the budget is one step below its cost.
    """

    def __init__(self, scope: Scope, formulation: type[Model], deadline: float) -> None:
        self.best: list[Duty] | None = None
        """The work of all units, with no conflict."""
        self.price = Price(inf, 0)
        self._scope, self._formulation, self._deadline = scope, formulation, deadline
        self._pairs: dict[frozenset[object], Pair] = {}
        self._problem = pruned(scope.problem)
        self._step = _cost_step(scope.disruption)
        self.bound = least_cost(self._problem)
        """Infinite if there is no plan at all."""

    @property
    def proven(self) -> bool:
        return self.price.cost < self.bound + self._step / 2

    def find_cheapest(self, progress: Callable[[str], None], any_will_do: bool = False) -> None:
        floor, step = self.bound, self._step
        penalties = [task.delay_penalty for task in self._problem.tasks.values() if task.delay_penalty]
        budget = floor + step * ceil(FIRST_WINDOW * min(penalties, default=1) / step)
        while not self.proven and self.bound < inf and monotonic() < self._deadline:
            model = self._model(budget)
            tie_break = step / (4 * model.most_change() + 4)
            answer = Solver(model).minimise(model.cost() + tie_break * model.change(), step / 2, self._deadline)
            beyond_budget = inf if self.best is None and is_widest(model.problem, self._problem) else budget + step
            self._raise_bound(min(answer.bound - step / 4, beyond_budget))
            progressed = answer.duties is not None and self._consider(answer.duties)
            if self.best is not None and (any_will_do or not progressed):
                return
            if self.best is not None:
                budget = self.price.cost - step
            elif self.bound > budget:
                budget = floor + 8 * (budget - floor)
            elif not progressed:
                return
            best = "no plan yet" if self.best is None else f"best plan {self.price.cost:.10g}"
            progress(f"{len(self._problem.services)} services in the model: {best}, bound {self.bound:.10g}")

    def find_least_change(self) -> bool:
        """Among the plans that cost no more than the best. Returns whether that was completed."""
        while monotonic() < self._deadline:
            model, before = self._model(self.price.cost), self.price
            model.require(model.change() <= before.change - 1)
            answer = Solver(model).minimise(model.change(), 0.5, self._deadline)
            if answer.duties is None or not self._consider(answer.duties):
                return answer.complete and answer.duties is None
            if self.price.cost == before.cost and self.price.change < answer.bound + 0.75:
                return True
        return False

    def _model(self, budget: float) -> Model:
        model = self._formulation(self._scope, narrowed(self._problem, budget))
        model.separate(self._pairs.values())
        if self.best is not None:
            model.require(model.cost() <= budget + self._step / 4)
        return model

    def _raise_bound(self, bound: float) -> None:
        """Costs are multiples of the step, so a bound can be rounded up to one."""
        if bound > self.bound:
            self.bound = bound if bound == inf else round(ceil(bound / self._step - 0.01) * self._step, 6)

    def _consider(self, replanned: Sequence[Duty]) -> bool:
        """Keep a model's answer if it is a better plan, or learn its conflicts. Returns whether it did either."""
        scope, known = self._scope, len(self._pairs)
        occupancy = scope.occupancy(replanned)
        displaced = [found for duty in replanned for found in scope.conflicts(duty, scope.passive)]
        if not displaced and not any(any(scope.conflicts(duty, occupancy)) for duty in replanned):
            return self._keep([*replanned, *(duty for duty in scope.duties if duty not in scope.active)])
        improved = self._keep(repaired(scope, replanned, self._deadline))

        joining = list(dict.fromkeys(other.duty for _, other in displaced))
        scope.activate(joining)
        self._problem = pruned(scope.problem)
        for duty in joining:
            occupancy.add(duty)
        for duty in (*replanned, *joining):
            for stay in duty.stays():
                for other in occupancy.overlaps(stay, duty, MARGIN):
                    wholes = (stay.run.service.timetabled, other.stay.run.service.timetabled)
                    for first, second in product(*(self._problem.services.get(whole, ()) for whole in wholes)):
                        if first is not second:
                            pair = (first.service, second.service)
                            self._pairs.setdefault(frozenset(pair), pair)
        return improved or len(self._pairs) > known

    def _keep(self, duties: list[Duty] | None) -> bool:
        if duties is None or (price := price_of(self._scope, duties)) >= self.price:
            return False
        self.best, self.price = duties, price
        return True


def _cost_step(disruption: Disruption) -> float:
    """The greatest number that every penalty is a multiple of."""
    penalties = {penalty for service in disruption.planned for penalty in disruption.penalties(service)}
    fractions = [Fraction(str(penalty)) for penalty in (disruption.rules.stabling_penalty, *(penalties or [1]))]
    return gcd(*(f.numerator for f in fractions)) / lcm(*(f.denominator for f in fractions))
