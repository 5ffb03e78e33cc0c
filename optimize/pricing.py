"""What a plan costs, worked out in whole seconds from its runs and not taken from the solver."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from network.schedule import Duty
from optimize.scope import Scope

CANCELLED, STABLED = 10, 5
"""What these count for, when equally good plans are compared."""


class Price(NamedTuple):
    cost: float
    """The paper's objective (1)."""
    change: int
    """How much the plan differs from the timetable. It decides only between plans of equal cost."""


def price_of(scope: Scope, duties: Sequence[Duty]) -> Price:
    """Of the work of all active units, with or without that of passive ones."""
    running = {run.service for duty in duties for run in duty.runs}
    cancelled = [task for service, task in scope.problem.tasks.items() if service not in running]
    prices = [duty_price(scope, duty) for duty in duties]
    prices += [Price(task.cancel_penalty or 0, CANCELLED) for task in cancelled]
    return Price(round(sum(price.cost for price in prices), 6), sum(price.change for price in prices))


def duty_price(scope: Scope, duty: Duty) -> Price:
    runs = [run for run in duty.runs if run.service in scope.tasks]
    cost, change = 0.0, sum(scope.links[a.service, b.service].change for a, b in pairwise(runs))
    for run in runs:
        task = scope.tasks[run.service]
        cost += task.delay_penalty * run.delay
        change += next(o.change for o in task.options if (o.run.offsets, o.run.route) == (run.offsets, run.route))
    if runs and (ending := scope.tasks[runs[-1].service].ending) and ending.early:
        return Price(cost + ending.penalty, change + STABLED)
    return Price(cost, change)
