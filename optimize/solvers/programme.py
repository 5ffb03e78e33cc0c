"""A Pyomo model as a matrix, and what a solver makes of it."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from math import inf
from typing import Any, NamedTuple

import pyomo.core as pyo
from pyomo.repn import generate_standard_repn

PATIENCE = 2.0
"""The seconds for which a solve is left to itself. So a search of quick ones takes the same course every time."""


class Row(NamedTuple):
    columns: Sequence[int]
    factors: Sequence[float]
    least: float
    most: float


class Programme:
    """Minimise the model's objective. Its variables are the columns, in the order of `variables`."""

    def __init__(self, model: Any) -> None:
        self.model = model
        self.variables = list(model.component_data_objects(pyo.Var))
        self._columns = {id(variable): column for column, variable in enumerate(self.variables)}
        self.rows = [self._row(*rule.to_bounded_expression()) for rule in model.component_data_objects(pyo.Constraint)]
        self.bounds = [variable.bounds for variable in self.variables]
        self.binary = [variable.is_binary() for variable in self.variables]
        self.goal, self.offset = self.linear(model.goal.expr)

    def linear(self, expression: Any) -> tuple[Row, float]:
        """Its terms, and its constant."""
        form = generate_standard_repn(expression, quadratic=False)
        columns = [self._columns[id(variable)] for variable in form.linear_vars]
        return Row(columns, form.linear_coefs, -inf, inf), form.constant

    def value(self, values: Sequence[float]) -> float:
        return self.offset + sum(values[column] * factor for column, factor in zip(*self.goal[:2], strict=True))

    def _row(self, least: float | None, body: Any, most: float | None) -> Row:
        (columns, factors, _, _), constant = self.linear(body)
        return Row(
            columns, factors, -inf if least is None else least - constant, inf if most is None else most - constant
        )


class Watch:
    """Shared between a running solver, which raises the `bound`, and its caller, who may `stop` it."""

    def __init__(self, whole: "Watch | None" = None) -> None:
        self.bound, self.stopped, self._whole = -inf, False, whole
        self._halts: list[Callable[[], object]] = []

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)
        if self._whole:
            self._whole.raise_bound(bound)

    def part(self) -> "Watch":
        """For one of several solvers, which can be stopped by itself."""
        part = Watch(self)
        self.halt_by(part.stop)
        return part

    def halt_by(self, halt: Callable[[], object]) -> None:
        self._halts.append(halt)

    def stop(self) -> None:
        self.stopped = True
        for halt in self._halts:
            halt()

    def stop_until_done(self, jobs: "Sequence[Future[Solution]]") -> None:
        """A solver that is still starting misses a call to stop."""
        while wait(jobs, timeout=0.005).not_done:
            self.stop()


class Solution(NamedTuple):
    values: Sequence[float] | None
    bound: float
    """Infinite if there is no solution at all."""
    complete: bool


Backend = Callable[[Programme, float, float, Watch], Solution]
"""Solves to within an absolute gap, or for at most so many seconds."""
