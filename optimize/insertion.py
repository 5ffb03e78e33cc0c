"""The best routes and times for one unit, between trains whose own are given."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from network.berths import Place
from network.occupancy import Booking
from network.schedule import Duty, Run
from network.sections import Section
from optimize.problem import Option
from optimize.scope import Scope

Obstacles = Callable[[Section, int, int], Sequence[Booking]]
"""The bookings of a section between two times."""


class _Label(NamedTuple):
    """One way to have got so far. The unit must be gone from where it stands by `leave_by`."""

    cost: float
    change: int
    runs: tuple[Run, ...]
    leave_by: float


def reinserted(scope: Scope, duty: Duty, obstacles: Obstacles, patience: int) -> Duty | None:
    """The same services with no conflict, each at most `patience` later than now. None if there is no way.

    It is a shortest path over the gaps between the other trains: in each gap, the earliest time is the best.
    """
    past = tuple(run for run in duty.runs if run.service not in scope.tasks)
    runs = duty.runs[len(past) :]
    labels = [_Label(0, 0, (), inf)]
    for run, stay in zip(runs, list(duty.stays())[len(past) :], strict=True):
        task = scope.tasks[run.service]
        latest = min(task.latest, run.departure + patience)
        reached: dict[tuple[Place, float], _Label] = {}
        for option in task.options:
            starts = [(ready, label) for label in labels if (ready := _ready(scope, label, option)) is not None]
            if not starts:
                continue
            for first, last, leave_by in _gaps(scope, option, obstacles, latest, stay.until + patience):
                for ready, label in starts:
                    if (departure := max(ready, first)) <= min(last, label.leave_by):
                        new = replace(option.run, departure=departure)
                        cost = label.cost + task.delay_penalty * new.delay
                        longer = _Label(cost, label.change + option.change, (*label.runs, new), leave_by)
                        rival = reached.setdefault((new.route.destination, leave_by), longer)
                        if (longer[:2], new.arrival) < (rival[:2], rival.runs[-1].arrival):
                            reached[new.route.destination, leave_by] = longer
        labels = list(reached.values())
    fitting = [label for label in labels if duty.stabled_until is None or duty.stabled_until <= label.leave_by]
    return replace(duty, runs=past + min(fitting, key=lambda label: label[:2]).runs) if fitting else None


def _ready(scope: Scope, label: _Label, option: Option) -> int | None:
    """When the unit can leave on this option, if it stands in the right place."""
    if not label.runs:
        return option.run.departure
    last = label.runs[-1]
    link = scope.links[last.service, option.run.service]
    if link.places.get(last.route.destination) != option.run.route.origin:
        return None
    return max(option.run.departure, last.arrival + link.minimum_time)


def _gaps(
    scope: Scope, option: Option, obstacles: Obstacles, latest: int, horizon: int
) -> Iterator[tuple[int, int, float]]:
    """The first and last departure of each gap, and until when the unit can then stay at its destination."""
    earliest, duration = option.run.departure, option.run.duration
    under_way = earliest < scope.disruption.closure.start and not option.change
    barred, arrivals = list(option.barred), []
    for section, hold in option.holds.items():
        end = hold.end + scope.disruption.buffers.get(section, 0)
        until = max(latest + duration, horizon) + end - duration if hold.kept else latest + end
        for other in obstacles(section, earliest + hold.start, until):
            if not (under_way and other.start < earliest + end):
                barred.append((other.start - end, other.end - hold.start))
                arrivals += [other.start - end] if hold.kept else []
    first = earliest
    for low, high in (*sorted(barred), (latest, latest + 1)):
        if first <= min(low, latest):
            yield (first, min(low, latest), min((time + duration for time in arrivals if time >= first), default=inf))
        first = max(first, high)
