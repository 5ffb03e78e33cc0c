"""The map of the network, and each station's track layout, with the routes that trains take."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from math import cos, radians

import numpy as np
import shapely

from export.report import palette
from export.report.map_spec import SPEC
from export.report.time_distance import STYLES
from export.report.traffic import Journey, Traffic
from export.report.vega import LETTER, Chart, Json, Style, View, styles
from network.geometry import EQUATOR, Geometry
from network.graph import Step
from network.infrastructure import Coordinate
from network.messages import clock
from network.schematic import draw

WIDTH = 940
SCHEMATIC = "A schematic diagram, not a map."
NAMED = 6
"""Trains in a tooltip."""

MAP_STYLES = {
    "closed": Style("Closed", "#f3cd7a", "square"),
    "track": Style("Other track", "#c4c4c4"),
    "used": Style("Track in use", "#555555"),
    "planned": Style("Planned, and not run", palette.PLANNED, dash=(5, 4)),
    "rerouted": Style("Rerouted", palette.CHANGED),
    "empty": STYLES["empty"],
    "turn": Style("Short-turn", palette.TURN, "circle"),
    "stabled": STYLES["stabled"],
}

Point = tuple[float, float]
Shape = Callable[[Iterable[Step]], list[Point]]


def network_chart(traffic: Traffic, geometry: Geometry, stations: dict[str, bool]) -> Chart:
    layout, shape = traffic.layout, _in_metres(geometry)
    ways = _ways(traffic, shape)
    spots = {code: ends for code in stations if (ends := [_end(shape, b.steps[0]) for b in layout.berths[code]])}
    points = [point for way in ways for point in zip(way["x"], way["y"], strict=True)]
    frame = _frame(points, None if geometry.schematic else 1)
    stands = {(j.route.destination.berth.station, j.sequel): j for j in traffic.journeys if j.sequel in MAP_STYLES}
    middles = {code: (sum(x for x, _ in own) / len(own), max(y for _, y in own)) for code, own in spots.items()}
    values = frame | {
        "heading": "The network",
        "remark": f"{SCHEMATIC * geometry.schematic} {traffic.remark}".strip(),
        "names": list(_spread(middles, frame, traffic.names if len(middles) <= 12 else {})),
        "marks": list(_stands(traffic.journeys, shape)),
        "styles": styles(MAP_STYLES, [*(way["kind"] for way in ways), *(kind for _, kind in stands)]),
    }
    return Chart(SPEC, {"width": WIDTH, "ways": ways}, [View("Network", values)])


def layout_chart(traffic: Traffic, geometry: Geometry, stations: dict[str, bool]) -> Chart:
    """On a true map a station's tracks are too close to tell apart, so this is always a schematic."""
    graph = traffic.layout.graph
    shape = _in_metres(geometry if geometry.schematic else Geometry(graph, lambda: draw(graph), schematic=True))
    ways, marks, exits = _ways(traffic, shape), list(_stands(traffic.journeys, shape)), _exits(traffic, shape)
    kinds = [row["kind"] for row in (*ways, *marks)]
    remark = f"{SCHEMATIC} {traffic.remark}".strip()
    shared = {"width": WIDTH, "remark": remark, "ways": ways, "marks": marks, "styles": styles(MAP_STYLES, kinds)}
    views = [
        View(traffic.names[code], _station(traffic, code, shape, exits[code]), affected)
        for code, affected in stations.items()
    ]
    return Chart(SPEC, shared, views)


def _station(traffic: Traffic, code: str, shape: Shape, exits: dict[str, Point]) -> Json:
    layout = traffic.layout
    segments = sorted(segment for section in layout.areas[code] for segment in section.segments)
    middles = {berth: _end(shape, berth.steps[0]) for berth in layout.berths[code]}
    frame = _frame([*middles.values(), *(point for segment in segments for point in shape([2 * segment]))], None)
    tracks = {f"Track {berth.name}": point for berth, point in middles.items()}
    names = _spread(tracks | {f"to {name}": point for name, point in exits.items()}, frame, {})
    return frame | {"heading": f"Tracks and routes at {traffic.names[code]}", "names": list(names)}


def _exits(traffic: Traffic, shape: Shape) -> defaultdict[str, dict[str, Point]]:
    """For each station, where the line to each of its neighbours leaves it."""
    layout = traffic.layout
    found: defaultdict[str, dict[str, Point]] = defaultdict(dict)
    for route in dict.fromkeys(journey.route for journey in (*traffic.planned, *traffic.journeys)):
        calls = [(p.berth.station, cut) for p, cut in zip(route.places, route.cuts, strict=True)]
        for (one, start), (other, end) in pairwise(call for call in calls if call[0] in layout.areas):
            steps = route.way[start : end + 1]
            for own, neighbour, way in ((one, other, steps), (other, one, [step ^ 1 for step in reversed(steps)])):
                inside = [step for step in way if layout.section_of[step >> 1] in layout.areas[own]]
                if inside and neighbour not in found[own]:
                    found[own][neighbour] = _end(shape, inside[-1])
    return found


def _in_metres(geometry: Geometry) -> Shape:
    """An equirectangular projection, which is true enough for a region."""
    known = [point.coordinate for own in geometry.points.values() for point in own]
    origin = known[len(known) // 2] if known and not geometry.schematic else Coordinate(0, 0)
    east, north = (1.0, 1.0) if geometry.schematic else (EQUATOR * cos(radians(origin.latitude)), EQUATOR)

    def shape(steps: Iterable[Step]) -> list[Point]:
        line = geometry.line(steps)
        return [(round((x - origin[0]) * east, 1), round((y - origin[1]) * north, 1)) for x, y in line]

    return shape


def _end(shape: Shape, step: Step) -> Point:
    return next(reversed(shape([step])), (0.0, 0.0))


def _ways(traffic: Traffic, shape: Shape) -> list[Json]:
    """Layer by layer, each stretch of track with the trains that use it in that way."""
    layout = traffic.layout
    closed = {segment for closure in traffic.closures for s in closure.sections for segment in s.segments}
    layers: dict[str, dict[int, list[str]]] = {kind: defaultdict(list) for kind in MAP_STYLES}
    layers["closed"] |= {segment: [] for segment in closed}
    layers["track"] |= {segment: [] for segment in range(len(layout.graph.segments))}
    for kind, train, segments in _uses(traffic):
        for segment in segments:
            layers[kind][segment].append(train)
    closures = "\n".join(f"{c.label} is closed from {clock(c.start)} to {clock(c.end)}" for c in traffic.closures)
    ways = []
    for kind, layer in layers.items():
        for (track, trains), own in groupby(
            range(len(layout.graph.segments)) if layer else (),
            lambda segment: (layout.graph.segments[segment].track, layer.get(segment)),  # noqa: B023
        ):
            if trains is not None and len(points := shape(2 * segment for segment in own)) > 1:
                x, y = zip(*_simplified(points), strict=True)
                more = f" and {len(trains) - NAMED} more" * (len(trains) > NAMED)
                tip = f"Track {track}" + f"\n{MAP_STYLES[kind].label}: {', '.join(trains[:NAMED])}{more}" * bool(trains)
                row = {"id": len(ways), "kind": kind, "trains": trains, "x": x, "y": y}
                ways.append(row | {"tip": closures if kind == "closed" else tip})
    return ways


def _uses(traffic: Traffic) -> Iterator[tuple[str, str, set[int]]]:
    def by_train(journeys: Iterable[Journey]) -> defaultdict[str, set[int]]:
        segments = defaultdict(set)
        for journey in journeys:
            segments[journey.train.number] |= {step >> 1 for step in journey.route.steps}
        return segments

    run = by_train(traffic.journeys)
    routes = {stay.run.service: stay.run.route for journey in traffic.planned for stay in journey.stays}
    planned = by_train(journey for journey in traffic.planned if journey.kind == "planned")
    rerouted = by_train(
        journey
        for journey in traffic.journeys
        if (route := routes.get(journey.stays[0].run.service.timetabled))
        and not set(journey.route.steps) <= set(route.steps)
    )
    yield from (("used", train, own) for train, own in run.items())
    yield from (("planned", train, own - run.get(train, set())) for train, own in planned.items())
    yield from (("rerouted", train, own) for train, own in rerouted.items())
    yield from (("empty", t, own) for t, own in by_train(j for j in traffic.journeys if j.kind == "empty").items())


def _simplified(points: list[Point]) -> Sequence[Sequence[float]]:
    return points if len(points) < 8 else list(shapely.simplify(shapely.linestrings(points), 1).coords)  # type: ignore[union-attr]


def _stands(journeys: Iterable[Journey], shape: Shape) -> Iterator[Json]:
    groups = defaultdict(list)
    for journey in sorted(journeys, key=lambda journey: journey.arrival):
        if journey.sequel in MAP_STYLES:
            groups[journey.sequel, journey.route.destination.berth].append(journey)
    for (kind, berth), own in sorted(groups.items(), key=lambda group: group[0][0]):
        x, y = _end(shape, berth.steps[0])
        tip = [f"{MAP_STYLES[kind].label} at {berth}", *(f"{clock(j.arrival)} {' into '.join(j.trains)}" for j in own)]
        trains = [train for journey in own for train in journey.trains]
        yield {"kind": kind, "trains": trains, "x": x, "y": y, "tip": "\n".join(tip)}


def _frame(points: Sequence[Point], stretch: float | None) -> Json:
    """The height and the bounds that show all points. A diagram, which has no `stretch`, may be drawn taller."""
    xs, ys = zip(*points or [(0, 0)], strict=True)
    wide, tall = max(max(xs) - min(xs), 1), max(ys) - min(ys)
    east = (WIDTH - 180) / wide
    north = min(east * stretch if stretch else max(east, 0.8), 480 / max(tall, 1e-9))
    east = north / stretch if stretch else east
    height = round(tall * north) + 90
    x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    across, down = (x - WIDTH / 2 / east, x + WIDTH / 2 / east), (y - height / 2 / north, y + height / 2 / north)
    return {"height": height, "across": across, "down": down}


def _spread(places: dict[str, Point], frame: Json, names: dict[str, str]) -> Iterator[Json]:
    """Each name has the widest view, `within`, in which it is clear of all names before it."""
    wide, tall = (frame[axis][1] - frame[axis][0] for axis in ("across", "down"))
    texts = [names.get(code, code) for code in places]
    pixels = np.array(list(places.values())).reshape(-1, 2) * (WIDTH / wide, frame["height"] / tall)
    halves = np.array([len(text) * LETTER / 2 + 4 for text in texts])
    zooms = np.zeros(len(texts))
    for index, (text, (x, y)) in enumerate(zip(texts, places.values(), strict=True)):
        apart = np.maximum(np.abs(pixels[:index] - pixels[index]), 1e-3)
        needed = np.minimum((halves[:index] + halves[index]) / apart[:, 0], 14 / apart[:, 1])
        zooms[index] = needed[needed > zooms[:index]].max(initial=0.01)
        yield {"name": text, "x": x, "y": y, "within": round(wide / zooms[index])}
