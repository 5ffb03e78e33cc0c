"""The solve loop: solve, find conflicts, rule them out, and solve again."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, gcd, inf, lcm
from time import monotonic

from network.schedule import Duty
from optimize.highs import Solver
from optimize.model import Expression, Model, Solution
from optimize.problem import Problem
from optimize.scope import Pair, Scope
from optimize.windows import least_cost, narrowed, pruned

FIRST_WINDOW = 3600
"""The seconds of delay that the first budget leaves room for."""
MARGIN = 60
"""Services that come so close are kept apart before they conflict, which saves rounds."""


@dataclass(frozen=True)
class Found:
    """A plan with no conflict: the duties of all trains."""

    duties: tuple[Duty, ...]
    solution: Solution


class Search:
    """Each model is a relaxation: it lacks the conflicts not met so far, so its optimum is a lower bound.

    The windows of a model hold every plan within its budget. So the bound on all plans is the
    lesser of the model's bound and the budget.
    """

    def __init__(
        self, scope: Scope, formulation: type[Model], deadline: float, progress: Callable[[str], None]
    ) -> None:
        self.best: Found | None = None
        self.bound = 0.0
        self._scope, self._formulation, self._deadline, self._progress = (
            scope,
            formulation,
            deadline,
            progress,
        )
        self._pairs: list[Pair] = []
        self._problem = pruned(scope.problem)
        self._step = _cost_step(scope)
        self._rounds = 0

    @property
    def proven(self) -> bool:
        return self.best is not None and self.best.solution.cost < self.bound + self._step / 2

    def find_cheapest(self) -> None:
        """Afterwards `bound` is infinite if there is no plan at all."""
        self.bound = floor = least_cost(self._problem)
        penalties = [task.delay_penalty for task in self._problem.tasks.values() if task.delay_penalty]
        budget = floor + FIRST_WINDOW * min(penalties, default=1)
        solver, quick = None, True
        while not self.proven and monotonic() < self._deadline:
            solver = solver or self._solver(budget)
            model = solver.model
            tie_break = self._step / (4 * model.most_change() + 4)
            objective = model.cost() + tie_break * model.change()
            answer = solver.minimise(objective, self._step / 2, self._deadline, nodes=1 if quick else None)
            unlimited = all(t.latest == self._problem.tasks[s].latest for s, t in model.problem.tasks.items())
            self._raise_bound(
                min(
                    answer.bound - self._step / 4,
                    inf if unlimited and not self.best else budget + self._step / 2,
                )
            )
            self._rounds += 1
            if self.bound == inf:
                return
            if answer.solution is None and not answer.complete:
                quick = False
            elif answer.solution is None or (self.bound > budget and not self.best):
                cost = answer.solution.cost if answer.solution else 4 * budget - 3 * floor
                budget, solver = floor + 2 * (cost - floor), None
            elif found := self._conflict_free(model, answer.solution):
                if self.best and found.solution.cost >= self.best.solution.cost:
                    return
                self.best = found
                budget, solver, quick = found.solution.cost - self._step, None, False
            elif len(self._problem.tasks) > len(model.tasks):
                solver = None
            cost = f"best plan {self.best.solution.cost:g}" if self.best else "no plan yet"
            self._progress(
                f"Round {self._rounds}: {len(self._problem.tasks)} services, {cost}, bound {self.bound:g}"
            )

    def find_least_change(self) -> bool:
        """Among the plans that cost no more than the best. Returns whether that search was completed."""
        assert self.best is not None
        best, solver = self.best.solution, None
        while monotonic() < self._deadline:
            if solver is None:
                solver = self._solver(best.cost)
                solver.model.require(solver.model.change() <= best.change - 1)
            model = solver.model
            answer = solver.minimise(model.change(), 0.5, self._deadline)
            self._progress(f"tidy {answer.solution and answer.solution.change} of {best.change}")
            if answer.solution is None or answer.solution.cost > best.cost:
                return answer.complete
            if found := self._conflict_free(model, answer.solution):
                self.best = found
                return answer.complete
            if len(self._problem.tasks) > len(model.tasks):
                solver = None
        return False

    def _solver(self, budget: float) -> Solver:
        model = self._formulation(self._scope, narrowed(self._problem, budget))
        model.separate(self._pairs)
        if self.best:
            model.require(model.cost() <= budget + self._step / 4)
        return Solver(model)

    def _raise_bound(self, bound: float) -> None:
        """Costs are multiples of the step, so a bound can be rounded up to one."""
        if bound > self.bound:
            self.bound = bound if bound == inf else round(ceil(bound / self._step - 0.01) * self._step, 6)

    def _conflict_free(self, model: Model, solution: Solution) -> Found | None:
        """The plan, if it has no conflict. Otherwise its conflicts are ruled out from now on."""
        scope = self._scope
        replanned = _duties(scope, model.problem, solution)
        pairs, passive = scope.conflicts(replanned)
        if not pairs:
            return Found((*replanned, *(duty for duty in scope.duties if duty not in scope.active)), solution)
        near, _ = scope.conflicts(replanned, MARGIN)
        scope.activate(passive)
        if passive:
            self._problem = pruned(scope.problem)
        near = [pair for pair in near if pair[1] in self._problem.tasks]
        self._pairs += near
        if not passive and not model.separate(near):
            raise RuntimeError(f"The model allows a conflict that it has ruled out: {pairs[0]}")
        return None


def _duties(scope: Scope, problem: Problem, solution: Solution) -> list[Duty]:
    """Follow each unit from link to link."""
    following = {link.arriving: link.departing for link in solution.links}
    duties = []
    for duty in scope.active:
        runs = [run for run in duty.runs if run.service not in problem.tasks]
        service = duty.runs[len(runs)].service if len(runs) < len(duty.runs) else None
        until = duty.stabled_until
        while service in solution.runs:
            runs.append(solution.runs[service])
            ending = problem.tasks[service].ending
            service, until = following.get(service), ending and ending.until
        if runs:
            duties.append(Duty(tuple(runs), until))
    return duties


def _cost_step(scope: Scope) -> float:
    """The greatest number that every penalty is a multiple of."""
    rules = scope.disruption.rules
    penalties = [
        p
        for terms in (rules.default, *rules.special.values())
        for p in (terms.cancel_penalty, terms.delay_penalty)
    ]
    fractions = [Fraction(str(penalty)) for penalty in (*penalties, rules.stabling_penalty)]
    return gcd(*(f.numerator for f in fractions)) / lcm(*(f.denominator for f in fractions))
