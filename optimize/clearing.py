"""Empty runs, by which units that were stabled half way leave when the line opens. They delay no train."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from math import ceil, inf
from typing import NamedTuple

from network.berths import Place
from network.messages import DAY
from network.occupancy import Occupancy
from network.routes import Route, Router
from network.running import fastest_profile
from network.schedule import Duty, Run, Stay
from network.timetable import Call, Train
from network.traction import has_power
from optimize.plan import Plan

LONGEST_WAIT = DAY // 4
HEAD_STARTS = (0, 300, 900, DAY)
"""If it must, a unit goes back so many seconds before the line opens."""


class _Way(NamedTuple):
    """The unit is at `place` from `ready`, and must be gone by `leave_by`."""

    runs: tuple[Run, ...]
    place: Place
    ready: int
    leave_by: float


def with_empty_runs(plan: Plan, router: Router) -> Plan:
    """Each goes on to its train's terminus, or else back to its origin, if there is a gap between the other trains."""
    disruption = plan.disruption
    half_way = {s.run for s in plan.stabled if s.run.service.calls[-1] is not s.run.service.train.calls[-1]}
    if not half_way or not disruption.rules.empty_runs:
        return plan
    occupancy = Occupancy(disruption.layout, disruption.rules.signalling, plan.duties, disruption.buffers)
    numbers = {train.number for train in disruption.timetable.trains}
    duties, empty_runs = list(plan.duties), {}
    waiting = [duty for duty in duties if duty.runs[-1] in half_way]
    while waiting:
        # One that leaves may clear the way for another.
        for duty in waiting:
            occupancy.remove(duty)
            if runs := _Clearing(plan, router, occupancy, duty).runs():
                break
            occupancy.add(duty)
        else:
            break
        waiting.remove(duty)
        stabled = duties[duties.index(duty)] = replace(duty, stabled_until=runs[0].departure)
        empty_runs[stabled] = _as_train(runs, numbers)
        occupancy.add(Duty(duty.runs + empty_runs[stabled].runs))
    return replace(plan, duties=tuple(duties), empty_runs=empty_runs)


class _Clearing:
    def __init__(self, plan: Plan, router: Router, occupancy: Occupancy, duty: Duty) -> None:
        self._disruption, self._layout = plan.disruption, plan.disruption.layout
        self._router, self._occupancy = router, occupancy
        self._last, self._until = duty.runs[-1], max(duty.runs[-1].arrival, duty.stabled_until or 0)

    def runs(self) -> tuple[Run, ...]:
        """Without a stop if possible, or else with one wherever other trains can get by."""
        last, train = self._last, self._last.service.train
        here = last.service.first + len(last.service.calls) - 1
        place, leave_by = last.route.destination, self._leave_by(last)
        starts = [(train.calls[here:], _Way((), place, self._until, leave_by))]
        if place.can_turn(train.stock.length):
            turned = max(self._disruption.now, last.arrival + self._disruption.rules.terms(train).turn_time)
            for ready in dict.fromkeys(max(turned, self._until - sooner) for sooner in HEAD_STARTS):
                starts.append((train.calls[here::-1], _Way((), place.reversed, ready, leave_by)))
        for calls, start in starts:
            for stops in (False, True):
                ways = [start]
                for service in self._template(calls, stops).services:
                    routes = filter(self._is_usable, self._router.routes(tuple(c.station for c in service.calls)))
                    ways = self._after(ways, [self._fastest(Run(service, route, 0, ())) for route in routes])
                if ways:
                    return min(ways, key=lambda way: way.ready).runs
        return ()

    def _template(self, calls: Sequence[Call], stops: bool) -> Train:
        """It also stops where the train reverses."""
        train, layout = self._last.service.train, self._layout
        planned = (self._disruption.planned[service].run.route for service in train.services)
        reversals = {a.destination.berth.station for a, b in pairwise(planned) if a.destination != b.origin}
        halts = {c.station for c in calls if stops and c.station in layout.areas and len(layout.berths[c.station]) > 1}
        own = [
            Call(call.station, None, None, index in (0, len(calls) - 1) or call.station in halts | reversals, False)
            for index, call in enumerate(calls)
        ]
        return Train(train.number, train.line, tuple(own), train.stock)

    def _is_usable(self, route: Route) -> bool:
        stock = self._last.service.train.stock
        fits = route.destination.berth.fits(stock.length)
        return fits and self._layout.permits(route.way) and has_power(self._layout, route.steps, stock)

    def _fastest(self, run: Run) -> Run:
        untimed = (None,) * (len(run.route.places) - 2)
        (time,) = fastest_profile(self._layout, run.route, run.service.train.stock).leg_times((0, *untimed, 0))
        return replace(run, offsets=(0, *untimed, ceil(time)))

    def _after(self, ways: Sequence[_Way], runs: Sequence[Run]) -> list[_Way]:
        """The earliest way into each gap at each place."""
        reached: dict[tuple[Place, float], _Way] = {}
        for way in ways:
            for run in runs:
                if (ready := self._ready(way, run)) is not None:
                    for timed in self._gaps(run, ready, min(way.leave_by, self._until + LONGEST_WAIT)):
                        new = _Way((*way.runs, timed), timed.route.destination, timed.arrival, self._leave_by(timed))
                        if new.ready < reached.setdefault((new.place, new.leave_by), new).ready:
                            reached[new.place, new.leave_by] = new
        return list(reached.values())

    def _ready(self, way: _Way, run: Run) -> int | None:
        train = self._last.service.train
        if run.route.origin == way.place:
            return way.ready
        turns = way.runs and run.route.origin == way.place.reversed and way.place.can_turn(train.stock.length)
        return way.ready + self._disruption.rules.terms(train).turn_time if turns else None

    def _gaps(self, run: Run, departure: float, latest: float) -> Iterator[Run]:
        while departure <= latest:
            run = replace(run, departure=int(departure))
            free = max((run.departure + end - start for start, end in self._in_the_way(run)), default=departure)
            if free == departure:
                yield run
                free = self._leave_by(run) - run.duration + 1
            departure = free

    def _in_the_way(self, run: Run) -> Iterator[tuple[int, int]]:
        """When the run would need a section that is taken or closed, and when that is free again."""
        for section, start, end in self._occupancy.spans(Stay(run, run.arrival)):
            yield from ((start, booking.end) for booking in self._occupancy.during(section, start, end))
            closures = (closure for closure in self._disruption.closures if section in closure.sections)
            yield from ((start, closure.end) for closure in closures if closure.start < end and start < closure.end)

    def _leave_by(self, run: Run) -> float:
        leave_by = inf
        spans = self._occupancy.spans(Stay(run, run.arrival))
        for hold, (section, _, end) in zip(
            run.holds(self._layout, self._disruption.rules.signalling), spans, strict=True
        ):
            closing = (c.start for c in self._disruption.closures if section in c.sections and c.start >= end)
            if hold.kept:
                leave_by = min(leave_by, min([self._occupancy.next_start(section, end), *closing]) - end + run.arrival)
        return leave_by


def _as_train(runs: Sequence[Run], numbers: set[str]) -> Duty:
    """With these times, and the number of the unit's last train with an E, which is added to `numbers`."""
    template = runs[0].service.train
    calls = list(template.calls)
    for run in runs:
        first, last = run.service.first, run.service.first + len(run.service.calls) - 1
        calls[first] = calls[first]._replace(arrival=calls[first].arrival or run.departure, departure=run.departure)
        calls[last] = calls[last]._replace(arrival=run.arrival, departure=run.arrival)
    names = (f"{template.number}E{repeat or ''}" for repeat in count())
    train = replace(template, number=next(name for name in names if name not in numbers), calls=tuple(calls))
    numbers.add(train.number)
    return Duty(tuple(replace(run, service=service) for run, service in zip(runs, train.services, strict=True)))
