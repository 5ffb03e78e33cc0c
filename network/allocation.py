"""The planned tracks and routes: those that the timetable gives, and good ones where it is silent."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from network.berths import Berth, Place
from network.blocking import Signalling
from network.infrastructure import suggest_station
from network.layout import Layout
from network.messages import InputError, Notes, suggestion
from network.occupancy import Occupancy
from network.routes import Route, Router, joined
from network.running import fastest_profile
from network.schedule import Duty, Run, Stay, leg_times, suitable_berths, timetabled_run
from network.timetable import Call, Service, Timetable, Train

# What a choice costs, beside the length of its route in metres. Each outweighs any sum of the ones before.
CONFLICT, REVERSAL, UNSUITABLE, JUMP = 1e5, 1e7, 1e9, 1e11
PASSES = 4
NO_STATIONS = "It places no station on a track: give each station track a crossSection with the station's ocpRef."


class _Choice(NamedTuple):
    cost: float
    runs: tuple[Run, ...]


def allocate(router: Router, timetable: Timetable, signalling: Signalling, notes: Notes) -> tuple[Duty, ...]:
    """Give every train its best route, then move trains in conflict to routes that are free."""
    layout = router.layout
    routes = {service: _candidates(router, service, notes) for train in timetable.trains for service in train.services}
    stabled = dict(timetable.stabled)
    duties = [
        _best_duty(layout, services, routes, stabled.get(services[-1].train), None)
        for services in _unit_days(timetable, routes, notes)
    ]
    occupancy = Occupancy(layout, signalling, duties)
    for _ in range(PASSES):
        moved = False
        for index, duty in enumerate(duties):
            if any(next(occupancy.overlaps(stay, duty), None) for stay in duty.stays()):
                occupancy.remove(duty)
                services = [run.service for run in duty.runs]
                duties[index] = _best_duty(layout, services, routes, duty.stabled_until, occupancy)
                occupancy.add(duties[index])
                moved |= duties[index].runs != duty.runs
        if not moved:
            break
    for duty in duties:
        for run in duty.runs:
            _note_compromises(layout, run, notes)
    return tuple(duties)


def _candidates(router: Router, service: Service, notes: Notes) -> list[Route]:
    """The routes that agree with the tracks and the path in the timetable."""
    layout, number = router.layout, service.train.number
    allowed = [_named_berths(layout, service.train, call, notes) for call in service.calls]
    legs = []
    for index, (call, following) in enumerate(pairwise(service.calls)):
        found = router.routes_over(call.station, following.station, call.path) if call.path else []
        if call.path and not found:
            notes.add("Paths that do not lead to the train's next call are replaced", f"{number} at {call.station}")
        found = found or router.routes((call.station, following.station))
        legs.append(
            [r for r in found if r.origin.berth in allowed[index] and r.destination.berth in allowed[index + 1]]
        )
    if routes := joined(legs):
        return routes
    stations = " to ".join(c.station + (f" track {c.track}" if c.track else "") for c in service.calls)
    raise InputError(
        f"{service.calls[0].source}: train {number} has no path from {stations}. "
        "Check the order of its calls, its tracks, and the connections and main directions of the tracks between."
    )


def _named_berths(layout: Layout, train: Train, call: Call, notes: Notes) -> Sequence[Berth]:
    berths = layout.berths.get(call.station)
    if berths is None:
        located = tuple(s for s in layout.infrastructure.stations if s.code in layout.berths)
        raise InputError(
            f'{call.source}: train {train.number} stops at "{call.station}", which the infrastructure lacks. '
            + (suggest_station(call.station, located) if located else NO_STATIONS)
        )
    if call.track is None:
        return berths
    wanted = call.track.casefold()
    named = (
        [berth for berth in berths if berth.middle.track == call.track]
        or [berth for berth in berths if berth.name.casefold() == wanted]
        or [berth for berth in berths if wanted in map(str.casefold, berth.platform_names)]
    )
    if not named:
        hint = suggestion(call.track, {berth.name: berth.name for berth in berths})
        notes.add(f'{call.station} has no track "{call.track}". {hint} Another is chosen for its trains', train.number)
    return named or berths


def _unit_days(timetable: Timetable, routes: dict[Service, list[Route]], notes: Notes) -> Iterator[list[Service]]:
    """The services of each unit. A planned turn that needs shunting ends one duty and starts another."""
    following: dict[Train, Train] = {}
    for turn in timetable.turns:
        last, first = turn.arriving.services[-1], turn.departing.services[0]
        arrivals = {route.destination.berth for route in routes[last]}
        if turn.in_place or any(route.origin.berth in arrivals for route in routes[first]):
            following[turn.arriving] = turn.departing
        else:
            notes.add(
                "Planned turns that change track or station are taken as two separate units",
                f"{turn.arriving.number} into {turn.departing.number}",
            )
    waiting = dict.fromkeys(timetable.trains)
    fed = set(following.values())
    # Trains that are left after those with a unit of their own lie on a circle of turns.
    for head in sorted(timetable.trains, key=lambda train: (train in fed, train.services[0].departure)):
        services: list[Service] = []
        train: Train | None = head
        while train is not None and train in waiting:
            del waiting[train]
            services += train.services
            train = following.get(train)
        if services:
            yield services


def _best_duty(
    layout: Layout,
    services: Sequence[Service],
    routes: dict[Service, list[Route]],
    stabled_until: int | None,
    occupancy: Occupancy | None,
) -> Duty:
    """The cheapest row of routes, by dynamic programming over the place where each one ends."""
    leaving = [service.departure for service in services[1:]] + [stabled_until or services[-1].arrival]
    best: dict[Place | None, _Choice] = {None: _Choice(0.0, ())}
    for service, until in zip(services, leaving, strict=True):
        ends = (service.calls[0], service.calls[-1])
        origins, destinations = (suitable_berths(layout, call, service.train.stock) for call in ends)
        reached: dict[Place | None, _Choice] = {}
        for route in routes[service]:
            run = timetabled_run(service, route)
            cost, runs = min(
                ((choice.cost + _change(place, route.origin), choice.runs) for place, choice in best.items()),
                key=lambda choice: choice[0],
            )
            cost += route.cost
            cost += UNSUITABLE * ((route.origin.berth not in origins) + (route.destination.berth not in destinations))
            rival = reached.get(route.destination)
            if occupancy and (rival is None or cost < rival.cost):
                cost += CONFLICT * len({b.duty for b in occupancy.overlaps(Stay(run, max(until, run.arrival)))})
            if rival is None or cost < rival.cost:
                reached[route.destination] = _Choice(cost, (*runs, run))
        best = reached
    runs = min(best.values(), key=lambda choice: choice.cost).runs
    for run, following in pairwise(runs):
        if run.service.train is following.service.train and run.route.destination.berth != following.route.origin.berth:
            call = run.service.calls[-1]
            raise InputError(
                f"{call.source}: train {run.service.train.number} has no path through {call.station}: no track "
                "that it can arrive on leads on to its next stop. Check the connections and main directions of "
                "the tracks there."
            )
    return Duty(runs, stabled_until)


def _change(arrived: Place | None, leaves: Place) -> float:
    if arrived is None or arrived == leaves:
        return 0.0
    return REVERSAL if arrived.berth is leaves.berth else JUMP


def _note_compromises(layout: Layout, run: Run, notes: Notes) -> None:
    service, stock = run.service, run.service.train.stock
    if not layout.permits(run.route.way):
        item = f"{service.train.line} {run.route.origin.berth} to {run.route.destination.berth}"
        notes.add("The timetable needs ways that the file's routes do not have, and keeps them", item)
    derived = fastest_profile(layout, run.route, stock).leg_times(run.offsets)
    faster = any(given < time - 1 for given, time in zip(leg_times(run.offsets), derived, strict=True))
    if faster and not layout.infrastructure.assumed:
        notes.add(
            "The timetable is faster than the derived running times, which are calibrated to it",
            f"{service.train.line} {service.origin}-{service.destination}",
        )
    for call, (berth, _) in ((service.calls[0], run.route.origin), (service.calls[-1], run.route.destination)):
        item = f"{service.train.line} at {berth}"
        if call.station not in layout.areas:
            continue
        if not berth.fits(stock.length):
            notes.add("Trains longer than the track they stop on also block what lies behind it", item)
        if not call.passengers:
            continue
        if all(other.platform_length is None for other in layout.berths[call.station]):
            notes.add("Stations with no platform are taken to have one on every track", call.station)
        elif (berth.platform_length or 0) < stock.length:
            notes.add("Passenger trains are timetabled to stop where the platform is short or missing", item)
