"""The best routes and times for one unit, between trains whose own are given."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from network.berths import Place
from network.occupancy import Booking
from network.schedule import Duty, Run
from network.sections import Section
from network.timetable import Service
from optimize.problem import Option, Task
from optimize.scope import Scope

Obstacles = Callable[[Section, int, int], Sequence[Booking]]
"""The bookings of a section between two times."""


class _Label(NamedTuple):
    """One way to have got so far. The unit must be gone from where it stands by `leave_by`."""

    cost: float
    change: int
    runs: tuple[Run, ...]
    leave_by: float
    may_end: bool = False


def reinserted(scope: Scope, duty: Duty, obstacles: Obstacles, patience: int) -> Duty | None:
    """The same work with no conflict, each at most `patience` later than now. None if there is no way.

    It is a shortest path over the gaps between the other trains: in each gap, the earliest time is the best.
    """
    past = tuple(run for run in duty.runs if run.service not in scope.tasks)
    labels = [_Label(0, 0, (), inf)]
    for stays in replace(duty, runs=duty.runs[len(past) :]).journeys():
        first, last = stays[0].run.service, stays[-1].run.service
        tasks = scope.services[first.timetabled]
        for number in range(tasks.index(scope.tasks[first]), len(tasks)):
            ways = _Ways(scope, obstacles, stays[-1].run.departure + patience, stays[-1].until + patience)
            begins = scope.tasks[first] is tasks[number]
            done = [label for label in labels if not begins and _ends_with(label.runs[-1].service, last)]
            options = [o for o in tasks[number].options if not begins or o.run.service.origin == first.origin]
            labels = done + ways.after([label for label in labels if label not in done], tasks[number], options)
        labels = [label for label in labels if _ends_with(label.runs[-1].service, last)]
    until = duty.stabled_until
    fitting = [label for label in labels if label.may_end and (until is None or until <= label.leave_by)]
    return replace(duty, runs=past + min(fitting, key=lambda label: label[:2]).runs) if fitting else None


def _ends_with(service: Service, last: Service) -> bool:
    return service.destination == last.destination and service.ends_early == last.ends_early


class _Ways(NamedTuple):
    """For departures up to `latest`, and stays up to `horizon`."""

    scope: Scope
    obstacles: Obstacles
    latest: int
    horizon: int

    def after(self, labels: Sequence[_Label], task: Task, options: Sequence[Option]) -> list[_Label]:
        """The best way into each gap at each place where the task can end."""
        reached: dict[tuple[Place, float], _Label] = {}
        for option in options:
            starts = [(ready, label) for label in labels if (ready := self._ready(label, option)) is not None]
            latest = min(task.latest, self.latest)
            for first, last, leave_by in (
                _gaps(self.scope, option, self.obstacles, latest, self.horizon) if starts else ()
            ):
                for ready, label in starts:
                    if (departure := max(ready, first)) <= min(last, label.leave_by):
                        new = replace(option.run, departure=departure)
                        cost, change = label.cost + task.delay_penalty * new.delay, label.change + option.change
                        longer = _Label(cost, change, (*label.runs, new), leave_by, option.ending is not None)
                        rival = reached.setdefault((new.route.destination, leave_by), longer)
                        if (longer[:2], new.arrival) < (rival[:2], rival.runs[-1].arrival):
                            reached[new.route.destination, leave_by] = longer
        return [label for label in reached.values() if label.runs[-1].arrival <= label.leave_by]

    def _ready(self, label: _Label, option: Option) -> int | None:
        """When the unit can leave on this option, if it stands in the right place."""
        if not label.runs:
            return option.run.departure
        last = label.runs[-1]
        link = self.scope.link(last, option.run)
        if link is None or link.places.get(last.route.destination) != option.run.route.origin:
            return None
        return max(option.run.departure, last.arrival + link.minimum_time)


def _gaps(
    scope: Scope, option: Option, obstacles: Obstacles, latest: int, horizon: int
) -> Iterator[tuple[int, int, float]]:
    """The first and last departure of each gap, and until when the unit can then stay at its destination."""
    earliest, duration = option.run.departure, option.run.duration
    under_way = earliest < scope.disruption.now and not option.change
    barred = [(bar.last, bar.first) for bar in option.barred]
    arrivals = [bar.leave_by - duration for bar in option.barred]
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
