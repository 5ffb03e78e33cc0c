"""The user's word on a sketch. It overrules the files and the timetable."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import networkx as nx

from network.assumed.evidence import Corrections, LineCorrection, Pair, pair
from network.assumed.lines import Lines, Path
from network.assumed.sizing import block_signals
from network.assumed.sketch import SHORTEST_LINE, Role, Sketch, links_of
from network.messages import InputError

Stretches = list[tuple[Path, LineCorrection]]


def corrected_stretches(corrections: Corrections, lines: Lines, lengths: Mapping[Pair, float]) -> Stretches:
    """Each with the shortest way between its stations. A shorter stretch overrules a longer, so it comes later."""
    for code, station in corrections.stations.items():
        if code not in lines.graph:
            raise InputError(
                f"{station.where}: no train or line touches {code}, so it has no tracks. Remove the table."
            )
    found = []
    for ends, line in corrections.lines.items():
        try:
            path = ends if line.direct else nx.shortest_path(lines.graph, *ends, lambda a, b, _: lengths[pair(a, b)])
        except (nx.NetworkXNoPath, nx.NodeNotFound):
            raise InputError(
                f"{line.where}: no line joins {ends[0]} and {ends[1]}. Name two stations that trains run between, "
                "or add a line with direct = true."
            ) from None
        found.append((tuple(path), line))
    return sorted(found, key=lambda stretch: -len(stretch[0]))


def corrected(sketch: Sketch, corrections: Corrections, stretches: Stretches) -> Sketch:
    """All but the block signals and the station tracks, which depend on what the timetable needs."""
    for path, line in stretches:
        links = {ends: sketch.links[ends] for ends in links_of(path)}
        if line.length:
            weights = {ends: link.length or 1 for ends, link in links.items()}
            scale = line.length / sum(weights.values())
            sketch = sketch.with_links({ends: {"length": weight * scale} for ends, weight in weights.items()})
        if line.tracks:
            sketch = sketch.with_tracks(dict.fromkeys(links, line.tracks))
        if line.blocks:
            sketch = sketch.with_points({code: {"post": False} for code in path[1:-1]})
            sketch = sketch.with_points({c: {"post": not sketch.points[c].has_switches} for c in (path[0], path[-1])})
    for code, station in corrections.stations.items():
        if station.turn:
            sketch = sketch.with_points({code: {"role": Role.STATION, "post": False}})
    return sketch


def with_given_tracks(sketch: Sketch, corrections: Corrections) -> Sketch:
    """A point with more tracks than its line is a station, and one with fewer has switches."""
    changes = {}
    for code, station in corrections.stations.items():
        if station.tracks and station.tracks != sketch.width(code):
            role = Role.STATION if station.tracks > sketch.width(code) else Role.JUNCTION
            changes[code] = {"role": max(role, sketch.points[code].role), "post": False}
    return sketch.with_points(changes)


def with_given_blocks(sketch: Sketch, stretches: Stretches) -> Sketch:
    """Each further block goes to where the blocks are longest."""
    for path, line in stretches:
        if not line.blocks:
            continue
        counts = dict.fromkeys(_between_signals(sketch, path), 1)
        most = int(sketch.length(path) / (4 * SHORTEST_LINE))
        if not len(counts) <= line.blocks <= max(most, len(counts)):
            raise InputError(
                f"{line.where}: {line.blocks} blocks will not do between {path[0]} and {path[-1]}, for its length and "
                f"the stations on the way. Give {len(counts)} to {max(most, len(counts))}."
            )
        for _ in range(line.blocks - len(counts)):
            counts[max(counts, key=lambda way: sketch.length(way) / counts[way])] += 1
        for way, count in counts.items():
            sketch = sketch.with_links({e: {"signals": own} for e, own in block_signals(sketch, way, count).items()})
    return sketch


def _between_signals(sketch: Sketch, path: Path) -> Iterator[Path]:
    cuts = [0, *(n for n, code in enumerate(path[1:-1], 1) if sketch.points[code].has_signals), len(path) - 1]
    return (path[first : last + 1] for first, last in pairwise(cuts))
