"""A generated railway of any size, as railML 2.4: `python benchmarks/big_network.py FOLDER [--stations 200]`.

It is a row of like regions, so a blockage meets the same traffic whatever the size. Region 3 has the four-track hub
H3, the double-track stations T3a to T3e on the way to H4, and a single-track branch from T3c through B3a to B3d.
From 06:00 to 22:00 a local train leaves each hub every half hour, and a branch train and an intercity every hour.
An intercity crosses two regions. Units turn at the ends of their lines. The timetable has no conflict.
"""

import argparse
from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import count, pairwise
from math import ceil, sin
from pathlib import Path

from lxml import etree
from lxml.builder import ElementMaker

NAMESPACE = "https://www.railml.org/schemas/2018"
E = ElementMaker(namespace=NAMESPACE, nsmap={None: NAMESPACE})
Element = etree._Element

SPACING, HOME, EXIT, LOOP, PLATFORM = 4000, 600, 200, 300, 150
"""Metres: between stations, and from a station's middle to its signals, loop switches and platform ends."""
HOPS, BRANCH_HOPS, JUNCTION = 6, 4, 3
FIRST_HOUR, LAST_HOUR = 6, 22


@dataclass
class Track:
    """Positions are metres along the trunk. A branch veers off from the position `fork`."""

    id: str
    start: int
    end: int
    station: str | None = None
    middle: int = 0
    direction: str | None = None
    fork: int | None = None
    signals: list[tuple[int, str]] = field(default_factory=list)
    detectors: list[int] = field(default_factory=list)
    links: dict[str, str] = field(default_factory=dict)
    switches: list[Element] = field(default_factory=list)

    def lead_to(self, following: "Track") -> None:
        self.links["End"], following.links["Begin"] = f"{following.id}.Begin", f"{self.id}.End"

    def leave(self, main: "Track", side: str) -> None:
        """At a switch on the main track."""
        name = self.links[side] = f"{self.id}.{side}.leg"
        position, orientation = (self.start, "outgoing") if side == "Begin" else (self.end, "incoming")
        leg = E.connection(id=name, ref=f"{self.id}.{side}", orientation=orientation, maxSpeed="60")
        main.switches.append(E.switch(leg, id=f"{self.id}.{side}.switch", pos=str(position - main.start)))


def trunk(region: int) -> list[str]:
    return [f"H{region}", *(f"T{region}{letter}" for letter in "abcde"), f"H{region + 1}"]


def branch(region: int) -> list[str]:
    return [trunk(region)[JUNCTION], *(f"B{region}{letter}" for letter in "abcd")]


def regions_for(stations: int) -> int:
    """An even number, for the intercities."""
    return 2 * max(1, ceil((stations - 1) / (HOPS + BRANCH_HOPS) / 2))


def write_network(folder: Path, stations: int = 200) -> list[Path]:
    """With at least so many stations, and about 11 trains for each."""
    regions = range(1, regions_for(stations) + 1)
    tracks = list(_tracks(regions))
    codes = dict.fromkeys(track.station for track in tracks if track.station)
    ocps = E.operationControlPoints(*(E.ocp(id=code, code=code, name=f"Station {code}") for code in codes))
    contents = {
        "infrastructure.xml": [E.infrastructure(E.tracks(*map(_track_element, tracks)), ocps, id="network")],
        "timetable.xml": [E.infrastructure(deepcopy(ocps), id="stations"), _stock(), _timetable(regions)],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, parts in contents.items():
        etree.ElementTree(E.railml(*parts, version="2.4")).write(folder / name, encoding="UTF-8", pretty_print=True)
    return [folder / name for name in contents]


def _tracks(regions: range) -> Iterator[Track]:
    codes = list(dict.fromkeys(code for region in regions for code in trunk(region)))
    stations = {}
    for index, code in enumerate(codes):
        loops = {0: 2, JUNCTION: 1}.get(index % HOPS, 0)
        own = stations[code] = _station(code, index * SPACING, 2, loops)
        yield from (*own, *_crossovers(*own[:2]))
    for left, right in pairwise(codes):
        for number, direction in enumerate(("up", "down")):
            yield _line(stations[left][number], stations[right][number], direction)
    for region in regions:
        junction, *others = branch(region)
        bay = stations[junction][2]
        last = Track(f"{junction}.branch", bay.end - 60, bay.middle + HOME, fork=bay.middle)
        last.leave(bay, "Begin")
        bay.detectors.append(bay.end - 30)
        yield last
        for index, code in enumerate(others, 1):
            own = _station(code, bay.middle + index * SPACING, 1, 1, fork=bay.middle)
            yield from (_line(last, own[0], None), *own)
            last = own[0]


def _station(code: str, middle: int, mains: int, loops: int, fork: int | None = None) -> list[Track]:
    tracks = []
    for index in range(mains + loops):
        reach = HOME if index < mains else LOOP
        track = Track(f"{code}.{index + 1}", middle - reach, middle + reach, code, middle, fork=fork)
        track.signals = [(middle + EXIT, "up"), (middle - EXIT, "down")]
        track.detectors = [middle - EXIT, middle + EXIT]
        for side in ("Begin", "End") if index >= mains else ():
            track.leave(tracks[index - mains], side)
        tracks.append(track)
    return tracks


def _crossovers(one: Track, other: Track) -> Iterator[Track]:
    for number, offset in enumerate((-550, -430, 350, 470)):
        start = one.middle + offset
        crossover = Track(f"{one.station}.x{number}", start, start + 80, detectors=[start + 40])
        crossover.leave((one, other)[number % 2], "Begin")
        crossover.leave((other, one)[number % 2], "End")
        yield crossover


def _line(left: Track, right: Track, direction: str | None) -> Track:
    """A one-way track has a block signal half way."""
    start, end = left.end, right.start
    line = Track(f"{left.id}-{right.id}", start, end, direction=direction, fork=right.fork, detectors=[start, end])
    line.signals = [home for home in ((end, "up"), (start, "down")) if direction in (None, home[1])]
    if direction:
        line.signals.append(((start + end) // 2, direction))
        line.detectors.append((start + end) // 2)
    left.lead_to(line)
    line.lead_to(right)
    return line


def _track_element(track: Track) -> Element:
    numbers = count(1)

    def at(tag: str, position: int, *children: Element, **more: str) -> Element:
        return E(tag, *children, id=f"{track.id}.e{next(numbers)}", pos=str(position - track.start), **more)

    def end(side: str, position: int) -> Element:
        name = f"{track.id}.{side}"
        link = E.connection(id=name, ref=track.links[side]) if side in track.links else E.bufferStop(id=name)
        return at(f"track{side}", position, E.geoCoord(coord=_coordinates(position, track.fork), epsgCode="4326"), link)

    stop = [track.station] if track.station else []
    topology = [end("Begin", track.start), end("End", track.end), *_group("connections", track.switches)]
    topology += _group("crossSections", (at("crossSection", track.middle, ocpRef=code) for code in stop))
    limits = (at("speedChange", p, dir=way, vMax="120") for p, way in ((track.start, "up"), (track.end, "down")))
    edges = (at("platformEdge", track.middle - PLATFORM, length=str(2 * PLATFORM), ocpRef=code) for code in stop)
    equipment = _group("signals", (at("signal", p, dir=way, type="main") for p, way in track.signals))
    equipment += _group("trainDetectionElements", (at("trainDetector", p) for p in track.detectors))
    attributes = {"id": track.id, "name": track.id[-1] if stop else None, "mainDir": track.direction}
    return E.track(
        E.trackTopology(*topology),
        E.trackElements(*_group("speedChanges", limits), *_group("platformEdges", edges)),
        *_group("ocsElements", equipment),
        {key: value for key, value in attributes.items() if value},
    )


def _coordinates(position: int, fork: int | None) -> str:
    along = position if fork is None else fork
    latitude = 50 + 0.1 * sin(along / 30_000) + (position - along) / 111_000
    return f"{latitude:.6f} {5 + along / 72_000:.6f}"


def _group(tag: str, members: Iterable[Element]) -> list[Element]:
    return [E(tag, *found)] if (found := list(members)) else []


@dataclass(frozen=True)
class Trip:
    """One direction of a line. It leaves `minute` past the hour, with a track at each stop and None for a pass."""

    line: str
    calls: list[tuple[str, int | None]]
    minute: int
    interval: int

    def seconds(self, departure: int) -> Iterator[tuple[int, int]]:
        """The arrival and departure at each call."""
        run, dwell = (150, 120) if self.line.startswith("IC") else (180, 60)
        yield departure, departure
        for _, track in self.calls[1:]:
            arrival = departure + run
            departure = arrival + (dwell if track else 0)
            yield arrival, departure


def _trips(regions: range) -> Iterator[tuple[Trip, Trip]]:
    """The two directions of each line."""

    def both(line: str, codes: list[str], ends: tuple[int, int], minutes: tuple[int, int]) -> tuple[Trip, Trip]:
        def calls(track: int) -> list[tuple[str, int | None]]:
            inner = [(code, None if line.startswith("IC") and code[0] != "H" else track) for code in codes[1:-1]]
            return [(codes[0], ends[0]), *inner, (codes[-1], ends[1])]

        interval, back = (30, 2) if line[0] == "L" else (60, 1 if line[0] == "R" else 2)
        return Trip(line, calls(1), minutes[0], interval), Trip(line, calls(back)[::-1], minutes[1], interval)

    for region in regions:
        yield both(f"L{region}", trunk(region), (4, 3), (0, 17) if region % 2 else (17, 0))
        yield both(f"R{region}", branch(region), (3, 1), (33, 0))
        if region % 2:
            yield both(f"IC{region}", trunk(region) + trunk(region + 1)[1:], (2, 1), (12, 12))


def _timetable(regions: range) -> Element:
    parts, trains, blocks = [], [], []
    for series, trips in enumerate(_trips(regions), 1):
        starts = [
            (minute * 60, side)
            for side, trip in enumerate(trips)
            for minute in range(FIRST_HOUR * 60 + trip.minute, LAST_HOUR * 60, trip.interval)
        ]
        waiting: list[list[tuple[int, list[str]]]] = [[], []]
        for index, (departure, side) in enumerate(sorted(starts)):
            number, times = str(100 * series + index), list(trips[side].seconds(departure))
            parts.append(_train_part(number, trips[side], times))
            sequence = E.trainPartSequence(E.trainPartRef(ref=f"part{number}"), sequence="1")
            trains.append(E.train(sequence, id=f"train{number}", type="operational", trainNumber=number))
            unit = waiting[side].pop(0)[1] if waiting[side] and waiting[side][0][0] < departure else []
            blocks += [] if unit else [unit]
            unit.append(number)
            waiting[1 - side].append((times[-1][0], unit))
    return E.timetable(E.trainParts(*parts), E.trains(*trains), E.rosterings(*map(_rostering, blocks)), id="day")


def _train_part(number: str, trip: Trip, times: list[tuple[int, int]]) -> Element:
    points = []
    for index, ((code, track), pair) in enumerate(zip(trip.calls, times, strict=True)):
        wanted = {"arrival": bool(index and track), "departure": index < len(times) - 1}
        clocks = (f"{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}" for time in pair)
        given = {key: text for key, text in zip(wanted, clocks, strict=True) if wanted[key]}
        kind = {"ocpType": "stop", "trackInfo": str(track)} if track else {"ocpType": "pass"}
        points.append(E.ocpTT(E.times(given, scope="scheduled"), kind, ocpRef=code))
    return E.trainPart(E.formationTT(formationRef="unit"), E.ocpsTT(*points), id=f"part{number}", line=trip.line)


def _rostering(numbers: list[str]) -> Element:
    jobs = (E.blockPart(id=f"job{n}", trainPartRef=f"part{n}", mission="timetable") for n in numbers)
    steps = (E.blockPartSequence(E.blockPartRef(ref=f"job{n}"), sequence=str(i)) for i, n in enumerate(numbers, 1))
    return E.rostering(E.blockParts(*jobs), E.blocks(E.block(*steps, id=f"unit{numbers[0]}")), id=f"roster{numbers[0]}")


def _stock() -> Element:
    brakes = {"brakeType": "compressedAir", "airBrakeApplicationPosition": "R", "meanDeceleration": "0.8"}
    formation = E.formation(
        E.trainOrder(E.vehicleRef(orderNumber="1", vehicleRef="car")),
        E.trainEngine(trainMaxAcceleration="1", trainMeanAcceleration="1"),
        E.trainBrakes(brakes, regularBrakeMass="200", emergencyBrakeMass="200"),
        id="unit",
    )
    return E.rollingstock(E.vehicles(E.vehicle(id="car", length="150", speed="140")), E.formations(formation), id="rs")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--stations", type=int, default=200, help="at least so many; it comes in steps of 20")
    arguments = parser.parse_args()
    print(*write_network(arguments.folder, arguments.stations), sep="\n")
