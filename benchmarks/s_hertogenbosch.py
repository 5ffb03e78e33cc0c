"""Writes the railML of the bundled example at 's-Hertogenbosch.

    python benchmarks/s_hertogenbosch.py turnback/examples/s-hertogenbosch

Positions are metres north of the middle of 's-Hertogenbosch (Ht), along the rails, and "up" is northwards.
Tracks lie in lanes, which are numbered from east to west like the tracks of Ht.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import cos, hypot, radians
from pathlib import Path
from typing import NamedTuple


class Point(NamedTuple):
    position: int
    latitude: float
    longitude: float


STATIONS = {
    "Tb": ("Tilburg", Point(-22360, 51.5606, 5.0836)),
    "Vg": ("Vught", Point(-3930, 51.6556, 5.2919)),
    "Ht": ("'s-Hertogenbosch", Point(0, 51.6905, 5.2936)),
    "Hto": ("'s-Hertogenbosch Oost", Point(2570, 51.7006, 5.3183)),
    "Zbm": ("Zaltbommel", Point(13650, 51.8089, 5.2633)),
    "Gdm": ("Geldermalsen", Point(22170, 51.8830, 5.2713)),
}
PLACES = {code: point for code, (_, point) in STATIONS.items()}
SOUTH, NORTH = Point(-900, 51.68241, 5.2936), Point(1000, 51.69949, 5.2936)
"""Where the throats of Ht end."""

# The stations of each line, its points on the map, and the lanes of its northbound and its southbound track.
LINES = (
    (("Tb",), (PLACES["Tb"], Point(-2600, 51.6680, 5.2860), SOUTH), 3, 7),
    (("Vg",), (PLACES["Vg"], SOUTH), 4, 6),
    (("Hto",), (NORTH, Point(1250, 51.7013, 5.2958), PLACES["Hto"]), 3, 7),
    (("Zbm", "Gdm"), (NORTH, Point(3000, 51.7172, 5.2900), PLACES["Zbm"], PLACES["Gdm"]), 4, 6),
)
# The crossovers of each throat, 100 m apart from the line inwards. "34" leads inwards from track 3 to track 4.
THROATS = {SOUTH: ("64", "34 76", "46 64", "43 67"), NORTH: ("34 76", "46 64", "46", "34 76", "43 67")}
PLATFORMS = (1, 3, 4, 6, 7)
HALF_PLATFORM, EXIT_SIGNAL, HOME_SIGNAL, LONGEST_BLOCK = 170, 200, 700, 1500
LANE_WIDTH, METRES_A_DEGREE = 6, 111_195

# For each line and direction: the number of one train, and its calls in minutes after 10:00. It runs half-hourly.
TRAINS = (
    ("IC800", 838, "Vg/1 25, Ht/4 29..31, (Zbm/1), Gdm/1 44"),
    ("IC800", 839, "Gdm/2 16, (Zbm/2), Ht/6 29..31, Vg/2 35"),
    ("IC3500", 3538, "Vg/1 7, Ht/4 11..13, (Zbm/1), Gdm/1 26"),
    ("IC3500", 3539, "Gdm/2 3, (Zbm/2), Ht/6 16..18, Vg/2 22"),
    ("IC3600", 3638, "Tb/1 -4, Ht/3 10..12, Hto/1 15"),
    ("IC3600", 3639, "Hto/2 15, Ht/7 18..20, Tb/2 34"),
    ("SP4400", 4438, "Tb/1 9, Ht/3 24..26, Hto/1 29"),
    ("SP4400", 4439, "Hto/2 -1, Ht/7 2..4, Tb/2 19"),
    ("SP16000", 16038, "Tb/1 -13, Ht/3 2..5, Zbm/1 13..14, Gdm/1 20"),
    ("SP16000", 16039, "Gdm/2 9, Zbm/2 15..16, Ht/7 24..27, Tb/2 42"),
)
HALF_HOURS = range(-3, 11)
# Name, length, top acceleration, mean acceleration and braking.
STOCK = {"IC": ("Intercity", 270, 0.7, 0.5, 0.7), "SP": ("Sprinter", 100, 1.1, 0.9, 0.8)}


@dataclass
class Track:
    """`lanes` are those of its two ends, and `speed` is in km/h."""

    id: str
    start: int
    end: int
    lanes: tuple[int, int]
    speed: int
    course: tuple[Point, ...] = (SOUTH, NORTH)
    main_direction: str | None = None
    stops: list[tuple[str, int, bool]] = field(default_factory=list)
    signals: list[tuple[int, str]] = field(default_factory=list)
    detectors: set[int] = field(default_factory=set)
    bends: dict[int, int] = field(default_factory=dict)
    """Where a track that branches off has reached a lane of its own."""
    links: dict[str, str] = field(default_factory=dict)
    switches: list[tuple[int, str, str]] = field(default_factory=list)

    def branch(self, other: "Track", end: str) -> None:
        """A switch on this track, at which the other has its `Begin` or its `End`."""
        other.links[end] = f"{other.id}_{end}_switch"
        position, orientation = (other.start, "outgoing") if end == "Begin" else (other.end, "incoming")
        self.switches.append((position, f"{other.id}_{end}", orientation))


def station_tracks() -> dict[int, Track]:
    """Tracks 3, 4, 6 and 7 run on as the lines. The others branch off them, inside the throats."""
    tracks = {}
    for lane, parent, reach in (*((n, n, 0) for n in (3, 4, 6, 7)), (1, 3, 380), (2, 1, 300), (5, 4, 380), (8, 7, 380)):
        start, end = (-reach, reach) if reach else (SOUTH.position, NORTH.position)
        track = tracks[lane] = Track(f"Ht{lane}", start, end, (parent, parent), 60 if reach else 80)
        track.stops = [("Ht", lane, lane in PLATFORMS)]
        track.signals = [(-EXIT_SIGNAL, "down"), (EXIT_SIGNAL, "up")]
        if reach:
            track.bends = {start + 70: lane, end - 70: lane}
            tracks[parent].branch(track, "Begin")
            tracks[parent].branch(track, "End")
    return dict(sorted(tracks.items()))


def crossover(name: str, one: tuple[Track, int, int], other: tuple[Track, int, int]) -> Track:
    """Between two tracks, each given with its lane and the position of its switch."""
    (south, south_lane, start), (north, north_lane, end) = sorted((one, other), key=lambda side: side[2])
    track = Track(name, start, end, (south_lane, north_lane), 40, south.course, detectors={(start + end) // 2})
    south.branch(track, "Begin")
    north.branch(track, "End")
    return track


def throats(station: dict[int, Track]) -> Iterator[Track]:
    for border, steps in THROATS.items():
        side, name = (1, "N") if border is NORTH else (-1, "S")
        yield crossover(f"{name}56", (station[5], 5, side * 230), (station[6], 6, side * 310))
        for number, step in enumerate(steps, 1):
            outer = border.position - side * (100 * number - 20)
            for move in step.split():
                one, other = map(int, move)
                ends = (station[one], one, outer), (station[other], other, outer - side * 80)
                yield crossover(f"{name}{number}_{move}", *ends)
                for lane in (one, other):
                    station[lane].detectors.add(outer - side * 90)


def line_track(stations: tuple[str, ...], course: tuple[Point, ...], lane: int, number: int, ht: Track) -> Track:
    """Track 1 is northbound. It ends in the open, behind the platform of the last station."""
    north, direction = course[0] is NORTH, 1 if number == 1 else -1
    border, far = (NORTH.position, course[-1].position + 400) if north else (SOUTH.position, course[0].position - 400)
    start, end = sorted((border, far))
    track = Track(f"{stations[0]}_line{number}", start, end, (lane, lane), 130, course)
    track.main_direction = "up" if number == 1 else "down"
    near, own = ("End", "Begin") if north else ("Begin", "End")
    track.links[own], ht.links[near] = f"{ht.id}_{near}", f"{track.id}_{own}"
    track.stops = [(station, number, True) for station in stations]

    inbound = (direction == 1) != north
    fixed = [border + (100 if north else -100) * (1 if inbound else 3)]
    for middle in (PLACES[station].position for station in stations):
        fixed += [p for p in (middle - direction * HOME_SIGNAL, middle + direction * EXIT_SIGNAL) if start < p < end]
        track.detectors.add(middle - direction * EXIT_SIGNAL)
    positions = set(fixed)
    for one, other in pairwise(sorted(fixed)):
        blocks = -((one - other) // LONGEST_BLOCK)
        positions |= {round(one + (other - one) * block // blocks, -1) for block in range(blocks)}
    track.signals = [(position, track.main_direction) for position in sorted(positions)]
    track.detectors.add(border + (20 if north else -20))
    return track


def zaltbommel(northbound: Track, southbound: Track) -> Iterator[Track]:
    """A scissors crossover south of the platforms, so that a train from Ht can turn on either track."""
    middle = PLACES["Zbm"].position
    northbound.signals.append((middle - EXIT_SIGNAL, "down"))
    southbound.signals.append((middle + EXIT_SIGNAL, "up"))
    for track in (northbound, southbound):
        track.detectors.add(middle - 500)
    yield crossover("Zbm_12", (northbound, 4, middle - 360), (southbound, 6, middle - 280))
    yield crossover("Zbm_21", (southbound, 6, middle - 360), (northbound, 4, middle - 280))


def cut(track: Track, position: int, name: str) -> Track:
    """The part north of a position, as a track of its own."""
    rest = Track(name, position, track.end, track.lanes, 130, track.course, track.main_direction)
    rest.stops = [stop for stop in track.stops if PLACES[stop[0]].position > position]
    rest.signals = [signal for signal in track.signals if signal[0] > position]
    rest.detectors = {detector for detector in track.detectors if detector > position}
    track.end, track.stops = position, [stop for stop in track.stops if stop not in rest.stops]
    track.signals = [signal for signal in track.signals if signal not in rest.signals]
    track.detectors -= rest.detectors
    track.links["End"], rest.links["Begin"] = f"{name}_Begin", f"{track.id}_End"
    return rest


def all_tracks() -> list[Track]:
    station, middle = station_tracks(), PLACES["Zbm"].position
    tracks = [*station.values(), *throats(station)]
    for stations, course, *lanes in LINES:
        pair = [line_track(stations, course, lane, number, station[lane]) for number, lane in enumerate(lanes, 1)]
        tracks += pair
        if "Zbm" in stations:
            # Only the station's own tracks are worked both ways, so they are apart from the lines.
            inside = [cut(track, middle - 650, f"Zbm{number}") for number, track in enumerate(pair, 1)]
            tracks += [
                *inside,
                *(cut(track, middle + 650, f"Gdm_line{number}") for number, track in enumerate(inside, 1)),
            ]
            tracks += zaltbommel(*inside)
    return tracks


def coordinates(course: tuple[Point, ...], position: int, lane: int) -> str:
    if SOUTH.position <= position <= NORTH.position:
        course = (SOUTH, NORTH)
    one, other = next((pair for pair in pairwise(course) if position <= pair[1].position), course[-2:])
    share, shrink = (position - one.position) / (other.position - one.position), cos(radians(one.latitude))
    north, east = other.latitude - one.latitude, other.longitude - one.longitude
    aside = (4.5 - lane) * LANE_WIDTH / METRES_A_DEGREE / hypot(north, east * shrink)
    latitude = one.latitude + share * north - aside * east * shrink
    return _coord(latitude, one.longitude + share * east + aside * north / shrink)


def track_xml(track: Track) -> str:
    def element(tag: str, kind: str, position: int, rest: str = "", content: str = "") -> str:
        head = f'<{tag} id="{track.id}_{kind}{position - track.start}" pos="{position - track.start}"{rest}'
        return f"{head}>{content}</{tag}>" if content else f"{head}/>"

    def end(name: str, position: int, lane: int) -> str:
        own = f"{track.id}_{name}"
        link = (
            f'<connection id="{own}" ref="{track.links[name]}"/>' if name in track.links else f'<openEnd id="{own}"/>'
        )
        return element(f"track{name}", "n", position, content=coordinates(track.course, position, lane) + link)

    switches = [
        element("switch", "w", at, content=f'<connection id="{to}_switch" ref="{to}" orientation="{orientation}"/>')
        for at, to, orientation in sorted(track.switches)
    ]
    middles = {code: PLACES[code].position for code, _, _ in track.stops}
    marks = [element("crossSection", "c", middle, f' ocpRef="{code}"') for code, middle in middles.items()]
    platforms = [
        element("platformEdge", "p", middles[code] - HALF_PLATFORM, f' name="{n}" length="340" ocpRef="{code}"')
        for code, n, has_platform in track.stops
        if has_platform
    ]
    speeds = [
        element("speedChange", "v", position, f' dir="{direction}" vMax="{track.speed}"')
        for position, direction in ((track.start, "up"), (track.end, "down"))
    ]
    bends = {point.position: track.lanes[0] for point in track.course if track.start < point.position < track.end}
    bends = track.bends or bends
    shape = [element("geoMapping", "g", at, content=coordinates(track.course, at, n)) for at, n in bends.items()]
    signals = [element("signal", "s", at, f' dir="{way}" type="main"') for at, way in sorted(track.signals)]
    detectors = [element("trainDetector", "d", at) for at in sorted(track.detectors | dict(track.signals).keys())]

    ends = [end("Begin", track.start, track.lanes[0]), end("End", track.end, track.lanes[1])]
    name = "".join(f' name="{number}"' for _, number, _ in track.stops)
    direction = f' mainDir="{track.main_direction}"' if track.main_direction else ""
    return _group(
        f'track id="{track.id}"{name}{direction}',
        _group("trackTopology", *ends, _group("connections", *switches), _group("crossSections", *marks)),
        _group(
            "trackElements",
            _group("speedChanges", *speeds),
            _group("geoMappings", *shape),
            _group("platformEdges", *platforms),
        ),
        _group("ocsElements", _group("signals", *signals), _group("trainDetectionElements", *detectors)),
    )


def infrastructure() -> str:
    stations = (
        f'<ocp id="{code}" code="{code}" name="{name}">{_coord(point.latitude, point.longitude)}</ocp>'
        for code, (name, point) in STATIONS.items()
    )
    tracks = _group("tracks", *map(track_xml, all_tracks()))
    return _file(_group('infrastructure id="infrastructure"', tracks, _group("operationControlPoints", *stations)))


def calls_xml(calls: str, shift: int) -> Iterator[str]:
    listed = calls.split(", ")
    for index, call in enumerate(listed):
        place, _, minutes = call.strip("()").partition(" ")
        station, track = place.split("/")
        head = f'<ocpTT ocpRef="{station}" ocpType="{"stop" if minutes else "pass"}" trackInfo="{track}"'
        if not minutes:
            yield f"{head}/>"
            continue
        names = ("departure",) if index == 0 else ("arrival",) if index == len(listed) - 1 else ("arrival", "departure")
        clocks = (divmod(600 + shift + int(minute), 60) for minute in minutes.split(".."))
        times = " ".join(f'{name}="{h:02}:{m:02}:00"' for name, (h, m) in zip(names, clocks, strict=True))
        yield f'{head}><times scope="scheduled" {times}/></ocpTT>'


def timetable() -> str:
    parts, trains = [], []
    for half_hour in HALF_HOURS:
        for line, first, calls in TRAINS:
            number, category = first + 2 * half_hour, line[:2]
            points = _group("ocpsTT", *calls_xml(calls, 30 * half_hour))
            head = f'trainPart id="part{number}" trainNumber="{number}" line="{line}" categoryRef="{category}"'
            parts.append(_group(head, f'<formationTT formationRef="{category}_train"/>', points))
            trains.append(
                f'<train id="train{number}" type="operational" trainNumber="{number}">'
                f'<trainPartSequence sequence="1"><trainPartRef ref="part{number}"/></trainPartSequence></train>'
            )
    stations = (f'<ocp id="{code}" code="{code}" name="{name}"/>' for code, (name, _) in STATIONS.items())
    categories = (
        f'<category id="{c}" code="{c}" name="{data[0]}" trainUsage="passenger"/>' for c, data in STOCK.items()
    )
    return _file(
        _group('infrastructure id="stations"', _group("operationControlPoints", *stations)),
        _rolling_stock(),
        _group(
            'timetable id="timetable"',
            _group("categories", *categories),
            _group("trainParts", *parts),
            _group("trains", *trains),
        ),
    )


def _rolling_stock() -> str:
    vehicles, formations = [], []
    for code, (_, length, top, mean, braking) in STOCK.items():
        vehicles.append(f'<vehicle id="{code}_unit" length="{length}" speed="140"/>')
        formations.append(
            _group(
                f'formation id="{code}_train"',
                f'<trainOrder><vehicleRef orderNumber="1" vehicleRef="{code}_unit"/></trainOrder>',
                f'<trainEngine trainMaxAcceleration="{top}" trainMeanAcceleration="{mean}"/>',
                '<trainBrakes brakeType="compressedAir" airBrakeApplicationPosition="R" regularBrakeMass="300" '
                f'emergencyBrakeMass="400" meanDeceleration="{braking}"/>',
            )
        )
    return _group('rollingstock id="stock"', _group("vehicles", *vehicles), _group("formations", *formations))


def _file(*parts: str) -> str:
    root = _group('railml xmlns="https://www.railml.org/schemas/2018" version="2.4"', *parts)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!--\n'
        "  's-Hertogenbosch: a reconstruction of the second case of Ghaemi, Cats and Goverde (2017).\n"
        "  It is not fit for operational use. benchmarks/s_hertogenbosch.py writes this file.\n"
        f"-->\n{root}\n"
    )


def _group(head: str, *members: str) -> str:
    lines = [f" {line}" for member in members for line in member.splitlines()]
    return "\n".join((f"<{head}>", *lines, f"</{head.split()[0]}>")) if lines else ""


def _coord(latitude: float, longitude: float) -> str:
    return f'<geoCoord coord="{latitude:.6f} {longitude:.6f}" epsgCode="4326"/>'


if __name__ == "__main__":
    for name, text in (("infrastructure.xml", infrastructure()), ("timetable.xml", timetable())):
        Path(sys.argv[1], name).write_text(text, encoding="utf-8")
