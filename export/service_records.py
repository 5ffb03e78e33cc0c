"""What becomes of a service, as a plain record."""

from collections.abc import Iterable
from itertools import takewhile

from export import records
from network.conflicts import blocking_of
from network.disruption import Disruption
from network.layout import Layout
from network.routes import Route
from network.schedule import Duty, Run, Stay
from optimize.plan import Outcome


def service_record(disruption: Disruption, outcome: Outcome, unit: str | None) -> records.Service:
    service, whole = outcome.service, outcome.service.timetabled
    # A detour may begin before the service that it stands for.
    opening = outcome.runs[0].service if outcome.diverted else service
    record = records.Service(
        train=service.train.number,
        line=service.train.line,
        origin=opening.origin,
        destination=service.destination,
        cancelled=outcome.cancelled,
        planned_departure=opening.departure,
        planned_arrival=service.arrival,
        planned_from_track=planned_route(disruption, outcome).origin.berth.name,
        planned_to_track=outcome.planned.route.destination.berth.name,
        over_closed_track=_is_over_closed_track(disruption, outcome.planned),
        extra_stop=service is not whole,
        passengers=disruption.loads.get(whole),
        weight=disruption.weights.get(whole, 1),
    )
    if outcome.cancelled:
        return record
    layout, first, last = disruption.layout, outcome.runs[0], outcome.runs[-1]
    halts = tuple(map(_halt, outcome.stays[:-1]))
    actual = {
        "unit": unit,
        "departure": first.departure,
        "arrival": last.arrival,
        "planned_arrival": last.arrival if service.ends_early else service.arrival,
        "delay": last.delay,
        "from_track": first.route.origin.berth.name,
        "to_track": last.route.destination.berth.name,
        "rerouted": outcome.rerouted,
        "diverted": outcome.diverted,
        "wrong_line": bool(layout.forbidden & {*outcome.route.steps} - {*outcome.planned.route.steps}),
        "held": _held(layout, halts[0], outcome.runs[1].route) if halts else None,
        "halts": halts,
        "runs": tuple(_run(layout, run) for run in outcome.runs),
        "blocking": _blocking(disruption, outcome.stays),
    }
    return record.model_copy(update=actual)


def empty_run_record(disruption: Disruption, empty: Duty, unit: str) -> records.EmptyRun:
    first, last = empty.runs[0], empty.runs[-1]
    return records.EmptyRun(
        train=first.service.train.number,
        line=first.service.train.line,
        unit=unit,
        origin=first.service.origin,
        destination=last.service.destination,
        departure=first.departure,
        arrival=last.arrival,
        from_track=first.route.origin.berth.name,
        to_track=last.route.destination.berth.name,
        runs=tuple(_run(disruption.layout, run) for run in empty.runs),
        blocking=_blocking(disruption, empty.stays()),
    )


def planned_route(disruption: Disruption, outcome: Outcome) -> Route:
    """For a detour, that of the first service that it replaces."""
    if not outcome.diverted:
        return outcome.planned.route
    detour = outcome.runs[0].service
    return next(disruption.planned[s].run.route for s in detour.train.services if s.first == detour.first)


def _is_over_closed_track(disruption: Disruption, planned: Run) -> bool:
    whole = disruption.planned[planned.service.timetabled].run
    met = [closure for closure in disruption.blockages if disruption.meets(Stay(whole, whole.arrival), closure)]
    if planned is whole:
        return bool(met)
    sections = set(disruption.layout.sections_along(planned.route.steps))
    return any(sections & closure.sections for closure in met)


def _halt(stay: Stay) -> records.Halt:
    berth, at_signal = stay.run.route.destination.berth, stay.run.service.calls[-1].at_signal
    return records.Halt(
        station=None if at_signal else berth.station,
        signal=berth.name if at_signal else None,
        track=berth.middle.track if at_signal else berth.name,
        start=stay.run.arrival,
        end=stay.until,
    )


def _held(layout: Layout, halt: records.Halt, onward: Route) -> records.SignalStop:
    signal = halt.signal or _exit_signal(layout, onward) or halt.track
    return records.SignalStop(signal=signal, start=halt.start, end=halt.end)


def _exit_signal(layout: Layout, route: Route) -> str | None:
    """None unless the files have it: the name of an assumed one would tell a driver nothing."""
    graph, (berth, direction) = layout.graph, route.origin
    on_track = takewhile(lambda step: graph.segment(step).track == berth.middle.track, route.way)
    signal = next((graph.signals[step] for step in on_track if step in graph.signals), None)
    if signal is None or not berth.has_exit_signal[direction] or signal not in layout.infrastructure.signals:
        return None
    return signal.name or signal.id


def _run(layout: Layout, run: Run) -> records.Run:
    berths = [place.berth for place in run.route.places]
    return records.Run(
        stations=tuple(berth.station for berth in berths),
        station_tracks=tuple(berth.name for berth in berths),
        times=run.times,
        tracks=run.route.tracks(layout.graph),
    )


def _blocking(disruption: Disruption, stays: Iterable[Stay]) -> tuple[records.BlockingTime, ...]:
    return tuple(
        records.BlockingTime(section=section.id, start=start, end=end)
        for stay in stays
        for section, start, end in blocking_of(disruption.layout, disruption.rules.signalling, stay)
    )
