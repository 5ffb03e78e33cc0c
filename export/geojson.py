"""`paths.geojson`: planned and actual paths, cancelled stretches, turns and the blockage."""

from collections.abc import Iterable, Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from export.features import Feature, feature_collection, line_of, point_of
from export.records import PlanRecord, Service
from export.summary import listed_outcomes
from network.berths import Berth
from network.geometry import Geometry
from network.graph import Step
from network.messages import clock
from optimize.plan import Outcome, Plan


def paths_geojson(plan: Plan, record: PlanRecord, geometry: Geometry) -> bytes:
    """RFC 7946. Every feature has a `kind`, and properties that are plain values."""
    features = [_blockage(plan, geometry)]
    for outcome, service in zip(listed_outcomes(plan), record.services, strict=True):
        features += _paths(outcome, service, geometry)
    features += _points(plan, record, geometry)
    return feature_collection(features, geometry.schematic)


def _paths(outcome: Outcome, service: Service, geometry: Geometry) -> Iterator[Feature]:
    common = service.model_dump(
        by_alias=True, include={"train", "line", "origin", "destination", "cancelled", "rerouted"}
    )
    planned = common | {
        **_times(departure=service.planned_departure, arrival=service.planned_arrival),
        "from_track": service.planned_from_track,
        "to_track": service.planned_to_track,
        "geometry": _line(geometry, outcome.planned.route.steps),
    }
    yield {"kind": "planned"} | planned
    if service.departure is None or service.arrival is None:
        yield {"kind": "cancelled"} | planned
    else:
        yield (
            {"kind": "actual"}
            | common
            | service.model_dump(include={"unit", "delay", "from_track", "to_track"})
            | {
                **_times(departure=service.departure, arrival=service.arrival),
                "geometry": _line(geometry, outcome.route.steps),
            }
        )


def _points(plan: Plan, record: PlanRecord, geometry: Geometry) -> Iterator[Feature]:
    def point(kind: str, berth: Berth, arrival: int, departure: int, **names: str) -> Feature:
        shape = point_of(geometry.spot(berth.middle))
        return {"kind": kind, **names, **_times(arrival=arrival, departure=departure), "geometry": shape}

    for (arriving, _), turn in zip(plan.turns, record.turns, strict=True):
        names = turn.model_dump(exclude={"arrival", "departure"}) | {"line": arriving.service.train.line}
        yield point("turn", arriving.route.destination.berth, turn.arrival, turn.departure, **names)
    for stay, stabled in zip(plan.stabled, record.stabled, strict=True):
        names = stabled.model_dump(exclude={"start", "end"}) | {"line": stay.run.service.train.line}
        yield point("stabled", stay.run.route.destination.berth, stabled.start, stabled.end, **names)
    for run, until in (outcome.stays[0] for outcome in plan.outcomes.values() if len(outcome.stays) > 1):
        berth, train = run.route.destination.berth, run.service.train
        yield point("held", berth, run.arrival, until, train=train.number, line=train.line, signal=berth.name)


def _blockage(plan: Plan, geometry: Geometry) -> Feature:
    closure = plan.disruption.blockages[0]
    segments = sorted(segment for section in closure.sections for segment in section.segments)
    lines = [line for segment in segments if (line := _line(geometry, [2 * segment]))]
    return {
        "kind": "blockage",
        "place": closure.label,
        **_times(start=closure.start, end=closure.end),
        "geometry": shapely.line_merge(shapely.multilinestrings(lines)) if lines else None,
    }


def _times(**times: int) -> Feature:
    """As text for labels, and as numbers for filters: a GIS reads the text as a time of day, and loses the day."""
    return {name: clock(time) for name, time in times.items()} | {f"{name}_seconds": t for name, t in times.items()}


def _line(geometry: Geometry, steps: Iterable[Step]) -> BaseGeometry | None:
    return line_of(geometry.line(steps))
