"""Which sections a blockage closes."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import networkx as nx

from network.graph import Segment, Step, reverse
from network.layout import Layout
from network.messages import InputError
from network.routes import longest_detour
from network.sections import Section
from network.timetable import TrackClosure


@dataclass(frozen=True)
class Closure:
    label: str
    sections: frozenset[Section]
    start: int
    end: int

    def extents(self, layout: Layout) -> list[Segment]:
        """The closed stretches of each track."""
        extents: list[Segment] = []
        for index in sorted(segment for section in self.sections for segment in section.segments):
            segment = layout.graph.segments[index]
            if extents and (extents[-1].track, extents[-1].end) == (segment.track, segment.start):
                extents[-1] = extents[-1]._replace(end=segment.end)
            else:
                extents.append(segment)
        return [extent for extent in extents if extent.end > extent.start]


def close(layout: Layout, stations: tuple[str, ...], start: int, end: int, where: str) -> Closure:
    """Close one station, or the line between two. `where` opens an error message."""
    for station in stations:
        if station not in layout.berths:
            raise InputError(f"{where}: {station} lies on no track. Name a station that the infrastructure has.")
    if len(stations) == 1:
        return Closure(stations[0], _station(layout, stations[0]), start, end)
    if sections := _line(layout, *stations):
        return Closure(":".join(stations), sections, start, end)
    raise InputError(
        f"{where}: no direct line of its own joins {stations[0]} and {stations[1]}. "
        "Name two stations on one line, or a single station to close it."
    )


def track_closures(layout: Layout, closures: Iterable[TrackClosure]) -> list[Closure]:
    """The closures that a file states, one for each period."""

    def period(closure: TrackClosure) -> tuple[int, int]:
        return closure.start, closure.end

    graph, found = layout.graph, []
    for (start, end), group in groupby(sorted(closures, key=period), period):
        steps = [
            2 * index
            for closure in group
            for index in graph.on_track[closure.track]
            if graph.segments[index].start < closure.to_position and graph.segments[index].end > closure.from_position
        ]
        found.append(Closure("closed track", frozenset(layout.sections_along(steps)), start, end))
    return found


def _middles(layout: Layout, station: str) -> set[Step]:
    return {step for berth in layout.berths[station] for step in berth.steps}


def _station(layout: Layout, station: str) -> frozenset[Section]:
    return layout.areas.get(station) or frozenset(layout.sections_along(_middles(layout, station)))


def _line(layout: Layout, one: str, other: str) -> frozenset[Section]:
    """All tracks between two stations, in either direction of use, but not the stations' own throats."""
    graph = layout.graph
    moves: nx.DiGraph[Step] = nx.DiGraph()
    moves.add_nodes_from(graph.steps)
    moves.add_weighted_edges_from((s, n, graph.length(n)) for s in graph.steps for n in graph.successors[s])
    starts, ends = _middles(layout, one), _middles(layout, other)
    from_one = nx.multi_source_dijkstra_path_length(moves, starts)
    from_other = nx.multi_source_dijkstra_path_length(moves, ends)
    lengths = {
        step: distance + from_other[reverse(step)] - graph.length(step)
        for step, distance in from_one.items()
        if reverse(step) in from_other
    }
    if one == other or not lengths:
        return frozenset()
    limit = longest_detour(min(lengths.values()))
    between = {step for step, length in lengths.items() if length <= limit}
    own = set(layout.sections_along(starts | ends))
    inner = (step for step in between if step not in starts and reverse(step) not in ends and graph.length(step))
    # Stations so close that their areas touch keep only their own tracks open. A halt that has no detector
    # between itself and its neighbour closes with the line.
    for spared in (_station(layout, one) | _station(layout, other), own, own - set(layout.sections_along(inner))):
        closed = frozenset(layout.sections_along(between)) - spared
        still_open = moves.subgraph(starts | {s for s in between if layout.section_of[s >> 1] not in closed})
        if ends.isdisjoint(nx.multi_source_dijkstra_path_length(still_open, starts)):
            return closed
    return frozenset()
