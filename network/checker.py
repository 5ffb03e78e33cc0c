"""The check that every plan passes before it is written. It shares no code with the model."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

from network.closure import track_closures
from network.conflicts import Overlap, closed_track_uses, overlaps
from network.disruption import Disruption
from network.faults import Conflict, described, handover_faults
from network.routes import rejoined
from network.schedule import Duty, Run, Stay, leg_times, shortest_leg_times, suitable_berths
from network.timetable import Service


def plan_faults(disruption: Disruption, duties: Sequence[Duty]) -> list[Conflict]:
    """Empty for a sound plan. `duties` is the work of all units of the day."""
    layout, signalling = disruption.layout, disruption.rules.signalling
    runs = defaultdict(list)
    for run in (run for duty in duties for run in duty.runs):
        runs[run.service.whole or run.service].append(run)
    closed = (*closed_track_uses(layout, signalling, duties, [disruption.closure]), *_newly_closed(disruption, duties))
    return [
        *described(layout, (*_overlaps(disruption, duties, inherited=False), *closed)),
        *(fault for service in disruption.planned for fault in _service_faults(disruption, service, runs[service])),
        *_unit_faults(disruption, duties),
    ]


def inherited_conflicts(disruption: Disruption, duties: Sequence[Duty]) -> list[Conflict]:
    """The conflicts of the timetable itself that a plan still has."""
    return described(disruption.layout, _overlaps(disruption, duties, inherited=True))


def _newly_closed(disruption: Disruption, duties: Sequence[Duty]) -> Iterator[Overlap]:
    """Runs over track that the files close, but for the services that the timetable itself sends there."""
    layout, signalling = disruption.layout, disruption.rules.signalling
    closures = track_closures(layout, disruption.timetable.closures)
    given = {use.stays[0].run.service for use in closed_track_uses(layout, signalling, disruption.baseline, closures)}
    for use in closed_track_uses(layout, signalling, duties, closures):
        if (use.stays[0].run.service.whole or use.stays[0].run.service) not in given:
            yield use


def _overlaps(disruption: Disruption, duties: Sequence[Duty], inherited: bool) -> Iterator[Overlap]:
    """An overlap is inherited if the timetable had it, it ends no later, and its trains have left or are unchanged."""

    def services(overlap: Overlap) -> frozenset[Service]:
        return frozenset(stay.run.service.whole or stay.run.service for stay in overlap.stays)

    def units(overlap: Overlap) -> frozenset[Duty | None]:
        return frozenset(map(disruption.entangled.get, services(overlap)))

    def settled(stay: Stay) -> bool:
        planned = disruption.planned[stay.run.service.whole or stay.run.service].run
        return planned.departure < disruption.closure.start or stay.run == planned

    layout, signalling = disruption.layout, disruption.rules.signalling
    before = list(overlaps(layout, signalling, disruption.baseline, disruption.buffers))
    ends = {(services(overlap), overlap.section): overlap.end for overlap in before}
    shared = {(units(overlap), overlap.section) for overlap in before if None not in units(overlap)}
    for overlap in overlaps(layout, signalling, duties, disruption.buffers):
        kept = overlap.end <= ends.get((services(overlap), overlap.section), -inf) and all(map(settled, overlap.stays))
        if inherited == (kept or (units(overlap), overlap.section) in shared):
            yield overlap


def _fault(kind: str, run: Run, reason: str) -> Conflict:
    service = run.service
    return Conflict(
        kind, (service.train.number,), f"{service.origin}-{service.destination}", run.departure, run.arrival, reason
    )


def _service_faults(disruption: Disruption, service: Service, runs: Sequence[Run]) -> Iterator[Conflict]:
    """`runs` is empty for a cancelled service, and has two halves for one that is held at a signal."""
    planned, start = disruption.planned[service].run, disruption.closure.start
    if not runs:
        if planned.departure < start:
            yield _fault("service", planned, "it is cancelled, but had left before the blockage")
        return
    if list(runs) == [planned]:
        return
    first, last = runs[0], runs[-1]
    if Counter(run.service.ends_at_signal for run in runs if run.service.whole) != (
        {True: 1, False: 1} if len(runs) > 1 else {}
    ):
        yield _fault("service", planned, "it does not run exactly once")
        return
    for run in runs:
        yield from _route_faults(disruption, run, planned)
    for call, place, given in (
        (service.calls[0], first.route.origin, planned.route.origin),
        (service.calls[-1], last.route.destination, planned.route.destination),
    ):
        if place.berth not in (given.berth, *suitable_berths(disruption.layout, call, service.train.stock)):
            yield _fault("route", first, f"{place.berth} is too short or has no platform")
    if first.departure < planned.departure:
        yield _fault("time", first, "it leaves early")
    if planned.departure < start and _changes_the_past(disruption, runs, planned):
        yield _fault("time", first, "it differs from what happened before the blockage")
    if len(runs) == 1:
        least = shortest_leg_times(disruption.layout, planned, first.route)
        too_fast = any(time < bound for time, bound in zip(leg_times(first.offsets), least, strict=True))
    else:
        least = shortest_leg_times(disruption.layout, planned, rejoined(first.route, last.route))
        too_fast = first.duration + last.duration < sum(least) - len(least)
    if too_fast:
        yield _fault("time", first, "it runs faster than it can")


def _changes_the_past(disruption: Disruption, runs: Sequence[Run], planned: Run) -> bool:
    """For a service that had left: its departure, the track that it had entered, and its arrival if it had come."""
    layout, signalling, start = disruption.layout, disruption.rules.signalling, disruption.closure.start
    entered = {hold.section for hold in planned.holds(layout, signalling) if planned.departure + hold.entry < start}
    return (
        planned.arrival <= start
        or (runs[0].departure, runs[0].route.origin) != (planned.departure, planned.route.origin)
        or not entered <= {hold.section for hold in runs[0].holds(layout, signalling)}
    )


def _route_faults(disruption: Disruption, run: Run, planned: Run) -> Iterator[Conflict]:
    graph, route = disruption.layout.graph, run.route
    steps = route.way
    if any(following not in graph.successors[step] for step, following in pairwise(steps)):
        yield _fault("route", run, "its route leaves the track")
    elif [(p.berth.station, p.step) for p in route.places] != [
        (c.station, steps[cut]) for c, cut in zip(run.service.calls, route.cuts, strict=False)
    ]:
        yield _fault("route", run, "its route misses a station of its timetable")
    if not disruption.layout.forbidden.isdisjoint(set(route.steps) - set(planned.route.steps)):
        yield _fault("route", run, "its route runs against a one-way line, or over track that is out of use")
    if not disruption.layout.permits(steps) and not set(route.steps) <= set(planned.route.steps):
        yield _fault("route", run, "the infrastructure has no such route")


def _unit_faults(disruption: Disruption, duties: Sequence[Duty]) -> Iterator[Conflict]:
    """No unit comes from nowhere, is in two places, or vanishes from a platform during the blockage."""
    successor = {a.service: b.service for duty in disruption.baseline for a, b in pairwise(duty.runs)}
    needs_unit = set(successor.values())
    for duty in duties:
        first, last = duty.runs[0], duty.runs[-1]
        if (first.service.whole or first.service) in needs_unit:
            yield _fault("unit", first, "no unit is there to work it")
        unfinished = last.service.ends_at_signal or (last.service.whole or last.service) in successor
        if unfinished and (duty.stabled_until is None or duty.stabled_until < disruption.closure.end):
            yield _fault("unit", last, "its unit neither goes on nor is stabled")
        for arriving, departing in pairwise(duty.runs):
            one, other = (run.service.whole or run.service for run in (arriving, departing))
            if one is other:
                yield from handover_faults(arriving, departing, 0, check_way_out=True)
            elif successor.get(one) is other:
                before, after = (
                    disruption.planned[one].run.route.destination,
                    disruption.planned[other].run.route.origin,
                )
                moved = (arriving.route.destination, departing.route.origin) != (before, after)
                faults = handover_faults(arriving, departing, disruption.time_between(one, other), check_way_out=moved)
                yield from (fault for fault in faults if moved or fault.kind != "unit")
            else:
                yield from _short_turn_faults(disruption, arriving, departing)


def _short_turn_faults(disruption: Disruption, arriving: Run, departing: Run) -> Iterator[Conflict]:
    one, other = arriving.service.train, departing.service.train
    yield from handover_faults(arriving, departing, disruption.rules.terms(other).turn_time, check_way_out=True)
    if one.line != other.line or one.freight or other.freight or one.stock.length > other.stock.length:
        yield _fault("turn", departing, f"the unit of {one.number} is not fit for it")
    turn_at = disruption.rules.turn_at
    if turn_at is not None and departing.service.origin not in turn_at:
        yield _fault("turn", departing, f"{departing.service.origin} is not a turning station")
