"""Where the tracks lie on the map, from however few coordinates the files give."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import cos, hypot, radians

import networkx as nx

from network.graph import Spot, Step, direction_of, reverse
from network.infrastructure import Coordinate, Direction, GeoPoint
from network.layout import Layout
from network.messages import Notes

METRES_A_DEGREE = 111_195
PLAUSIBLE = (0.5, 1.15)
"""The bounds on the distance as the crow flies between known points, over the distance by rail."""

Points = Mapping[str, tuple[GeoPoint, ...]]


class Geometry:
    """Coordinates for every step, interpolated along the track between the known `points` of each track."""

    def __init__(self, layout: Layout, points: Points) -> None:
        self.points = points
        self._graph = graph = layout.graph
        moves: nx.DiGraph[Step | Coordinate] = nx.DiGraph()
        for step in graph.steps:
            moves.add_weighted_edges_from((step, n, graph.length(n)) for n in graph.successors[step])
            if inside := self._inside(step):
                segment = graph.segment(step)
                end = segment.end if direction_of(step) is Direction.UP else segment.start
                moves.add_edge(inside[-1].coordinate, step, weight=abs(end - inside[-1].position))
        known = sorted({node for node in moves if isinstance(node, Coordinate)})
        distances = nx.multi_source_dijkstra_path_length(moves, known) if known else {}
        paths = nx.multi_source_dijkstra_path(moves, known) if known else {}
        self._behind: dict[Step, tuple[float, Coordinate]] = {
            step: (distances[step], source)
            for step in graph.steps
            if step in paths and isinstance(source := paths[step][0], Coordinate)
        }
        """The last known point before the end of a step, and how far back it lies."""

    def end_of(self, step: Step) -> Coordinate | None:
        around = self._around(step)
        if len(around) < 2:
            return around[0][1] if around else None
        (back, behind), (forth, ahead) = around
        share = back / (back + forth) if back + forth else 0
        return Coordinate(*(a + share * (b - a) for a, b in zip(behind, ahead, strict=True)))

    def line(self, steps: Iterable[Step]) -> list[Coordinate]:
        line: list[Coordinate] = []
        for step in steps:
            inside = (point.coordinate for point in self._inside(step))
            for point in (None if line else self.end_of(reverse(step)), *inside, self.end_of(step)):
                if point is not None and point not in line[-1:]:
                    line.append(point)
        return line

    def spot(self, spot: Spot) -> Coordinate | None:
        return self.end_of(self._graph.step_to(spot, Direction.UP))

    def scale(self) -> float | None:
        """The distance between neighbouring points on the map over that by rail, if there are two."""
        by_air = by_rail = 0.0
        for step in self._graph.steps:
            spans = [self._around(step)]
            if len(inside := self._inside(step)) > 1:
                length = abs(inside[-1].position - inside[0].position)
                spans.append([(0.0, inside[0].coordinate), (length, inside[-1].coordinate)])
            for (back, behind), (forth, ahead) in (span for span in spans if len(span) == 2):
                east = (ahead.longitude - behind.longitude) * cos(radians(behind.latitude))
                by_air += METRES_A_DEGREE * hypot(east, ahead.latitude - behind.latitude)
                by_rail += back + forth
        return by_air / by_rail if by_rail else None

    def _around(self, step: Step) -> list[tuple[float, Coordinate]]:
        """The nearest known points behind and ahead of the end of a step."""
        onward = [self._behind[n ^ 1] for n in self._graph.successors[step] if n ^ 1 in self._behind]
        return [point for point in (self._behind.get(step), min(onward, default=None)) if point]

    def _inside(self, step: Step) -> list[GeoPoint]:
        track, start, end = self._graph.segment(step)
        inside = [point for point in self.points.get(track, ()) if start <= point.position <= end]
        return inside if direction_of(step) is Direction.UP else inside[::-1]


def locate(layout: Layout, notes: Notes) -> Geometry:
    """The geometry, in the axis order that fits the track lengths. Drawing coordinates fit in neither."""
    points = _known_points(layout)
    if not points:
        notes.add("The infrastructure has no coordinates, so the GeoJSON features have no geometry")
        return Geometry(layout, {})
    swapped = {
        track: tuple(GeoPoint(position, Coordinate(y, x)) for position, (x, y) in own) for track, own in points.items()
    }
    for candidate in (points, swapped):
        if all(abs(x) <= 180 and abs(y) <= 90 for own in candidate.values() for _, (x, y) in own):
            geometry = Geometry(layout, candidate)
            if PLAUSIBLE[0] <= (geometry.scale() or 0) <= PLAUSIBLE[1]:
                if candidate is swapped:
                    notes.add("The coordinates fit the track lengths only as longitude, latitude, and are read so")
                if bare := sum(not track.points for track in layout.infrastructure.tracks):
                    notes.add(f"{bare} tracks have no coordinates and are drawn straight between known points")
                return geometry
    notes.add(
        "The coordinates do not fit the track lengths as degrees and name no other system, "
        "so the GeoJSON features have no geometry"
    )
    return Geometry(layout, {})


def _known_points(layout: Layout) -> Points:
    """The tracks' own points, and a station's location on those of its tracks that have none."""
    points = defaultdict(list, {t.id: list(t.points) for t in layout.infrastructure.tracks if t.points})
    for station in layout.infrastructure.stations:
        for berth in layout.berths.get(station.code, ()):
            if station.location and not layout.graph.tracks[berth.middle.track].points:
                points[berth.middle.track].append(GeoPoint(berth.middle.position, station.location))
    return {track: tuple(sorted(own)) for track, own in points.items()}
