"""railML 2 infrastructure: tracks with their speeds, signals, detectors and platforms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from network.infrastructure import (
    Detector,
    Direction,
    GeoPoint,
    GradientChange,
    Infrastructure,
    Platform,
    Signal,
    SpeedChange,
    StationMark,
    Track,
)
from network.messages import Notes
from railml.coordinates import coordinate_of
from railml.documents import Document, Element, child, children, is_false
from railml.interlocking import read_routes, read_sections
from railml.stations import OCPS, Stations
from railml.topology import Topology
from railml.tracks import DIRECTIONS, TrackElement, Tracks, directions, is_out_of_use, lasting_states

MAIN_SIGNALS = ("main", "combined")
BOARDS = ("speed", "milepost", "catenary", "line", "braking", "trainRadio", "levelCrossing")
"""A signal with no type and one of these as a child is a board beside the line."""
PLATFORM_REACH = 1000.0
"""A platform that names no station belongs to the nearest one on its track, if that is so near."""


def read_infrastructure(
    documents: Sequence[Document], tracks: Tracks, stations: Stations, notes: Notes
) -> Infrastructure:
    main = list(tracks.main.values())
    topology = Topology(main, notes)
    profiles = _speed_profiles(documents)
    marks = _marks(documents, tracks, stations, notes)
    posts = _block_posts(tracks, stations)
    for post in (post for track in main for post in children(track.element, "ocsElements/stopPosts/stopPost")):
        notes.add("Stop posts are not read: trains stop at the middle of their track", post.get("id"))
    return Infrastructure(
        tracks=tuple(_track(track, profiles, notes) for track in main),
        joints=topology.joints(),
        switches=topology.switches(),
        signals=tuple(signal for track in main for signal in _signals(track, notes)),
        detectors=tuple(
            Detector(element.get("id", ""), track.id, track.position(element, notes))
            for track in main
            for kind in ("trainDetector", "trackCircuitBorder")
            for element in track.find(f"ocsElements/trainDetectionElements/{kind}", notes)
        ),
        platforms=tuple(platform for track in main for platform in _platforms(track, stations, marks, notes)),
        marks=marks,
        stations=tuple(replace(s, signal_only=True) if s.code in posts else s for s in stations.all()),
        given_sections=tuple(read_sections(documents)),
        given_routes=tuple(read_routes(documents, main, notes)),
    )


def _track(track: TrackElement, profiles: Mapping[str, float], notes: Notes) -> Track:
    document, element = track.document, track.element
    disabled = any(map(is_out_of_use, lasting_states(element)))
    if disabled:
        notes.add("Tracks that are out of use carry no trains", track.id)
    located = (
        *children(element, "trackTopology/trackBegin"),
        *children(element, "trackElements/geoMappings/geoMapping"),
        *children(element, "trackTopology/trackEnd"),
    )
    return Track(
        id=track.id,
        length=track.length,
        name=element.get("name", ""),
        main_direction=DIRECTIONS.get(element.get("mainDir", "")),
        disabled=disabled,
        speeds=tuple(_speeds(track, profiles, notes)),
        gradients=tuple(_gradients(track, notes)),
        points=tuple(
            GeoPoint(track.position(owner, notes), coordinate)
            for owner in located
            if (coordinate := coordinate_of(document, owner, notes))
        ),
    )


def _gradients(track: TrackElement, notes: Notes) -> Iterator[GradientChange]:
    """Those for the down direction repeat the others, and tools disagree on their sign."""
    changes = list(track.find("trackElements/gradientChanges/gradientChange", notes))
    upward = [change for change in changes if change.get("dir") != "down"]
    if changes and not upward:
        notes.add('Gradients that a track has only for dir="down" are left out', track.id)
    for change in upward:
        yield GradientChange(track.position(change, notes), (track.document.number(change, "slope") or 0) / 1000)


def _speed_profiles(documents: Sequence[Document]) -> dict[str, float]:
    """The lowest speed of each group of attributes, which may have one for each kind of train."""
    return {
        group.get("id", ""): min(speeds)
        for document in documents
        for group in document.find("infrastructure", "infraAttrGroups/infraAttributes")
        if (speeds := [v for speed in children(group, "speeds/speed") if (v := document.number(speed, "vMax"))])
    }


def _speeds(track: TrackElement, profiles: Mapping[str, float], notes: Notes) -> Iterator[SpeedChange]:
    """Several profiles can hold at once. The lowest counts, and `end` lifts one."""
    changes = [(track.position(c, notes), c) for c in track.find("trackElements/speedChanges/speedChange", notes)]
    undirected = all(len(directions(change)) > 1 for _, change in changes)
    for direction in [Direction.UP] if undirected else Direction:
        in_force: dict[str, float] = {}
        limits: dict[float, float] = {}
        own = [(position, change) for position, change in changes if direction in directions(change)]
        for position, change in sorted(own, key=lambda found: found[0], reverse=direction is Direction.DOWN):
            profile = change.get("profileRef", "")
            key = "" if profile in profiles else profile + change.get("trainCategory", "")
            if change.get("vMax") == "end":
                in_force.pop(key, None)
            elif (speed := track.document.number(change, "vMax") or profiles.get(profile, 0)) > 0:
                in_force[key] = min(speed, in_force.get(key, speed)) if position in limits else speed
            else:
                notes.add("Speed changes with no speed are left out", track.document.where(change))
            if in_force:
                limits[position] = min(in_force.values())
            elif change.get("vMax") == "end":
                notes.add("Speed restrictions that end with no other limit stated hold on", track.id)
        yield from (SpeedChange(position, direction, limit / 3.6) for position, limit in limits.items())
        if undirected:
            # Each limit is that of the stretch above it, which a train that runs down enters at its far end.
            for (start, end), limit in zip(pairwise([*limits, track.length]), limits.values(), strict=True):
                if start < end:
                    yield SpeedChange(end, Direction.DOWN, limit / 3.6)


def _signals(track: TrackElement, notes: Notes) -> Iterator[Signal]:
    for element in track.find("ocsElements/signals/signal", notes):
        identifier, kind = element.get("id") or track.document.where(element), element.get("type")
        board = is_false(element, "switchable") or any(child(element, name) is not None for name in BOARDS)
        main = kind in MAIN_SIGNALS if kind else not board
        if main and not kind:
            notes.add("Signals with no type are taken as main signals", identifier)
        if main and len(directions(element)) > 1:
            notes.add("Main signals with no direction are taken to face both ways", identifier)
        for direction in directions(element) if main else directions(element)[:1]:
            name = element.get("name") or element.get("code") or ""
            inside = element.get("function") == "intermediate"
            yield Signal(identifier, track.id, track.position(element, notes), direction, name, main, inside)


def _marks(documents: Sequence[Document], tracks: Tracks, stations: Stations, notes: Notes) -> tuple[StationMark, ...]:
    """A station's cross sections, or where it has none, the middles of the tracks that it lists."""
    marks: dict[tuple[str, str], float] = {}
    for track in (*tracks.main.values(), *tracks.every):
        for element in track.find("trackTopology/crossSections/crossSection", notes):
            if station := _station(track, element, stations, notes):
                marks.setdefault((station, track.id), track.position(element, notes))
    marked = {station for station, _ in marks}
    for document in documents:
        for ocp in document.find("infrastructure", OCPS):
            station = stations.code(document, ocp.get("id", ""))
            for reference in children(ocp, "propEquipment/trackRef"):
                listed = tracks.main.get(tracks.id(document, reference.get("ref", "")))
                if station and station not in marked and listed:
                    marks[station, listed.id] = listed.clamp(listed.length / 2)
    return tuple(StationMark(station, track, position) for (station, track), position in marks.items())


def _block_posts(tracks: Tracks, stations: Stations) -> set[str | None]:
    """The stations whose cross sections all say that they are no more than a signal."""
    kinds = [
        (stations.code(track.document, element.get("ocpRef", "")), element.get("type") in ("block", "autoblock"))
        for track in tracks.every
        for element in children(track.element, "trackTopology/crossSections/crossSection")
    ]
    return {station for station, block in kinds if block} - {station for station, block in kinds if not block}


def _station(track: TrackElement, element: Element, stations: Stations, notes: Notes) -> str | None:
    reference = element.get("ocpRef", "")
    station = stations.code(track.document, reference) if reference else None
    if reference and station is None:
        notes.add(
            "References to stations that no file has are ignored", f"{reference} at {track.document.where(element)}"
        )
    return station


def _platforms(
    track: TrackElement, stations: Stations, marks: Sequence[StationMark], notes: Notes
) -> Iterator[Platform]:
    for element in track.find("trackElements/platformEdges/platformEdge", notes):
        position, length = track.position(element, notes), track.document.positive(element, "length") or 0
        start, end = position, position + length
        # Tools disagree on whether a platform with dir="down" extends down from its position.
        if end > track.length and (element.get("dir") == "down" and length <= position):
            start, end = position - length, position
        station = _station(track, element, stations, notes)
        if station is None:
            near = [(abs(mark.position - (start + end) / 2), mark.station) for mark in marks if mark.track == track.id]
            station = min(near)[1] if near and min(near)[0] <= PLATFORM_REACH else None
        if station is None:
            notes.add("Platforms that belong to no station are left out", element.get("id"))
            continue
        if not length:
            notes.add("Platforms with no length are taken to be 400 m long", element.get("id"))
            start, end = position - 200, position + 200
        elif end > track.length + 1:
            notes.add("Platforms that run past the end of their track are cut there", element.get("id"))
        yield Platform(station, track.id, track.clamp(start), track.clamp(end), element.get("name", ""))
