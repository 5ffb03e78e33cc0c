"""Solving a model in a thread of its own, so that the caller can do other work and stop it at any time."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from math import inf
from typing import NamedTuple

import pyomo.environ as pyo

from network.schedule import Duty
from optimize.model import Expression, Model
from optimize.solvers.highs import with_binaries_fixed
from optimize.solvers.programme import Backend, Programme, Watch

PATIENCE = 1.0
"""The seconds for which the caller just waits. So a quick search takes the same course every time."""


class Answer(NamedTuple):
    duties: list[Duty] | None
    bound: float
    """On the objective that was minimised: infinite if there is no solution at all."""
    complete: bool


def minimise(
    model: Model,
    objective: Expression,
    gap: float,
    backend: Backend,
    seconds: float,
    meanwhile: Callable[[Watch], None],
) -> Answer:
    """To within the absolute `gap`. `meanwhile` is called again and again while that takes long."""
    if model.contradicts_itself:
        return Answer(None, inf, True)
    if not any(task.options for task in model.tasks):
        return Answer([], pyo.value(objective, exception=False) or 0, True)
    model.pyomo.goal = pyo.Objective(expr=objective)
    programme, watch = Programme(model.pyomo), Watch()
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(backend, programme, gap, seconds, watch)
        try:
            wait([job], timeout=PATIENCE)
            while not job.done() and not watch.stopped:
                meanwhile(watch)
        finally:
            watch.stop_until_done([job])
    values, bound, complete = job.result()
    # With the decisions fixed, every train leaves as early as it can, which is at a whole second.
    if values is not None:
        values = with_binaries_fixed(programme, values, programme.linear(sum(model.departure.values()))[0])
    if values is None:
        return Answer(None, bound, complete)
    for variable, value in zip(programme.variables, values, strict=True):
        variable.set_value(value, skip_validation=True)
    return Answer(model.duties(), bound, complete)
