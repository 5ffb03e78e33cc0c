"""Solving a model with HiGHS."""

from math import inf
from time import monotonic
from typing import NamedTuple

import pyomo.environ as pyo
from pyomo.contrib.appsi.base import TerminationCondition
from pyomo.contrib.appsi.solvers import Highs

from network.schedule import Duty
from optimize.model import Expression, Model

NO_SOLUTION = (TerminationCondition.infeasible, TerminationCondition.infeasibleOrUnbounded)
STOPPED = (TerminationCondition.maxTimeLimit, TerminationCondition.maxIterations)
POLISHING_TIME = 60
"""For the linear programme that sets the times. It is not cut short by the deadline, as it takes moments."""


class Answer(NamedTuple):
    duties: list[Duty] | None
    bound: float
    """On the objective that was minimised: infinite if there is no solution at all."""
    complete: bool


class Solver:
    """Keeps a model loaded, so that constraints can be added between solves."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._highs = Highs()
        self._highs.config.load_solution = False
        self._highs.update_config.update_constraints = False
        self._highs.update_config.treat_fixed_vars_as_params = False
        model.pyomo.goal = pyo.Objective(expr=0)

    def minimise(self, objective: Expression, gap: float, deadline: float) -> Answer:
        """To within the absolute `gap`, or as far as the deadline allows."""
        if self.model.contradicts_itself:
            return Answer(None, inf, True)
        if not self.model.tasks:
            return Answer(self.model.duties(), pyo.value(objective), True)
        results = self._run(objective, deadline - monotonic(), mip_abs_gap=gap)
        condition, bound = results.termination_condition, results.best_objective_bound
        if condition in NO_SOLUTION:
            return Answer(None, inf, True)
        if condition is not TerminationCondition.optimal and condition not in STOPPED:
            raise RuntimeError(f"HiGHS stopped with the status {condition.name}")
        found = results.best_feasible_objective is not None and results.best_feasible_objective < inf
        duties = self._polished() if found else None
        return Answer(duties, -inf if bound is None else bound, condition is TerminationCondition.optimal)

    def _polished(self) -> list[Duty] | None:
        """With the decisions fixed, every train leaves as early as it can, which is at a whole second."""
        self._highs.load_vars()
        binaries = list(self.model.pyomo.binaries.values())
        for binary in binaries:
            binary.fix(round(binary.value or 0))
        departures = sum(self.model.departure.values())
        solved = (
            self._run(departures, POLISHING_TIME, mip_abs_gap=0).termination_condition is TerminationCondition.optimal
        )
        if solved:
            self._highs.load_vars()
        for binary in binaries:
            binary.unfix()
        return self.model.duties() if solved else None

    def _run(self, objective: Expression, seconds: float, **options: float) -> Expression:
        self.model.pyomo.goal.expr = objective
        self._highs.config.time_limit = max(seconds, 0.0)
        # The default relative gap would hide whole seconds of delay behind large penalties. And with
        # no output there is nothing for Pyomo's capture of it to deadlock on.
        self._highs.highs_options = {"output_flag": False, "mip_rel_gap": 0.0, **options}
        return self._highs.solve(self.model.pyomo)
