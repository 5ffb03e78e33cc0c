"""Trains that are under way when the line closes, and must stop at a signal short of it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from math import ceil

from network.berths import Place, StationTrack, make_berth
from network.disruption import Disruption
from network.graph import Spot
from network.layout import Layout
from network.routes import Route, split_route
from network.running import fastest_profile
from network.schedule import Duty, Run, leg_times, with_leg_times
from network.sections import Section
from network.timetable import Call, Service

Obstacles = dict[Section, tuple[int, Duty]]
"""From when a unit is stuck on each section."""


def hold_trains(disruption: Disruption, cautious: bool) -> list[Duty]:
    """The baseline, with each run that must be held split in two at the last signal before its obstacle.

    The obstacles are the closed track and the held trains. If `cautious`, they are also the trains
    that cannot go on from their next stop, which might otherwise turn or make room.
    """
    closure = disruption.closure
    current = {duty: index for duty in disruption.baseline if (index := _current(duty, closure.start)) is not None}
    halves: dict[Duty, tuple[Run, Run]] = {}
    obstacles: Obstacles = {}
    changed = True
    while changed:
        changed = False
        for duty, index in current.items():
            run = duty.runs[index]
            standing = halves[duty][0] if duty in halves else run
            occupied = _occupied(disruption, standing, duty, obstacles)
            # One that cannot stop short of the closed track must still stop short of a train that stands on it.
            choices = filter(None, (_closed(disruption, standing) | occupied, occupied))
            split = next(filter(None, (_hold_before(disruption, run, sections) for sections in choices)), None)
            if split and (duty not in halves or len(split[0].route.steps) < len(standing.route.steps)):
                halves[duty], standing, changed = split, split[0], True
            onward = duty.runs[index + 1 : index + 2]
            stuck = (_closed(disruption, later) or _occupied(disruption, later, duty, obstacles) for later in onward)
            if duty in halves or (cautious and any(stuck)):
                for hold in standing.holds(disruption.layout, disruption.rules.signalling):
                    since = standing.departure + hold.start
                    if hold.kept and (hold.section not in obstacles or since < obstacles[hold.section][0]):
                        obstacles[hold.section], changed = (since, duty), True

    duties = []
    for duty in disruption.baseline:
        if duty in halves:
            duty = replace(duty, runs=(*duty.runs[: current[duty]], *halves[duty], *duty.runs[current[duty] + 1 :]))
        duties.append(duty)
    return duties


def _current(duty: Duty, start: int) -> int | None:
    """The last run that left before the start, if the unit is still about."""
    left = sum(run.departure < start for run in duty.runs)
    return left - 1 if left and list(duty.stays())[-1].until >= start else None


def _closed(disruption: Disruption, run: Run) -> set[Section]:
    """The closed sections that a run needs before they open."""
    closure, holds = disruption.closure, run.holds(disruption.layout, disruption.rules.signalling)
    return {h.section for h in holds if h.section in closure.sections and run.departure + h.start < closure.end}


def _occupied(disruption: Disruption, run: Run, duty: Duty, obstacles: Obstacles) -> set[Section]:
    """The sections of a run in which another train is stuck before it."""
    found = set()
    for hold in run.holds(disruption.layout, disruption.rules.signalling):
        start = run.departure + hold.start
        since, other = obstacles.get(hold.section, (start, duty))
        if other is not duty and since < start < disruption.closure.end:
            found.add(hold.section)
    return found


def _hold_before(disruption: Disruption, run: Run, blocked: set[Section]) -> tuple[Run, Run] | None:
    """Split the run at the last signal that keeps it out of these sections, if it can still stop there."""
    layout, signalling, now = disruption.layout, disruption.rules.signalling, disruption.closure.start
    stock, holds = run.service.train.stock, run.holds(layout, signalling)
    profile = fastest_profile(layout, run.route, stock).fitted(run.offsets)
    position = profile.position_at(now - run.departure)
    speed = profile.position_at(now - run.departure + 1) - position
    for cut, distance in reversed(list(_signals(layout, run.route))):
        if not max(position, profile.calls[0]) < distance < profile.calls[-1]:
            continue
        first, second = _split(layout, run, cut)
        own = {hold.section for hold in first.holds(layout, signalling)}
        if own.isdisjoint(blocked):
            cleared = any(run.departure + hold.start < now for hold in holds if hold.section not in own)
            return None if cleared and speed**2 / (2 * stock.braking) > distance - position else (first, second)
    return None


def _signals(layout: Layout, route: Route) -> Iterator[tuple[int, float]]:
    """The number of steps up to each signal of a route, and its distance."""
    for cut, distance in enumerate(accumulate(map(layout.graph.length, route.steps)), 1):
        if route.steps[cut - 1] in layout.graph.signals and cut < len(route.steps):
            yield cut, distance


def _split(layout: Layout, run: Run, cut: int) -> tuple[Run, Run]:
    """Both halves keep the pace of the whole, so that nothing changes until the train brakes."""
    service, stock = run.service, run.service.train.stock
    signal = layout.graph.signals[run.route.steps[cut - 1]]
    post = StationTrack(f"signal {signal.id}", Spot(signal.track, signal.position))
    berth = replace(make_berth(layout.graph, layout.section_of, post), name=signal.name or signal.id)
    before, after = split_route(run.route, cut, Place(berth, signal.direction))
    passed = len(before.places) - 1

    early, late = (*run.offsets[:passed], 0), (0, *run.offsets[passed:])
    given = leg_times(run.offsets)
    leg = len(leg_times(early)) - 1
    pace = given[leg] / fastest_profile(layout, run.route, stock).leg_times(run.offsets)[leg]
    braking = ceil(pace * fastest_profile(layout, before, stock).leg_times(early)[-1])
    starting = ceil(pace * fastest_profile(layout, after, stock).leg_times(late)[0])

    early = with_leg_times(early, [*given[:leg], braking])
    stop = run.departure + sum(given[:leg]) + braking
    halt = Call(post.station, stop, stop, passengers=False)
    return (
        Run(
            Service(service.train, service.first, (*service.calls[:passed], halt), service),
            before,
            run.departure,
            early,
        ),
        Run(
            Service(service.train, service.first + passed - 1, (halt, *service.calls[passed:]), service),
            after,
            stop,
            with_leg_times(late, [starting, *given[leg + 1 :]]),
        ),
    )
