"""The `ocpTT` elements of a train, as calls."""

from collections.abc import Sequence
from itertools import groupby

from network.messages import DAY, Notes
from network.timetable import Call
from railml.clocks import Zones, clock_and_zone, duration_of
from railml.documents import Document, Element, attribute, child, children, is_false, tag
from railml.stations import Stations
from railml.tracks import Tracks

SCOPES = ("scheduled", "calculated", "published", "expected", "actual", "earliest", "latest")
"""The times that count, the best first."""
RANKS = {scope: rank for rank, scope in enumerate(SCOPES)}
ORIGINAL = "other:original"
"""The scope in which an exported timetable keeps the times that a plan has replaced."""
NEW_UNIT = "turnback:new-unit"
"""A remark on a call: the train goes on from here with another unit than it arrived with."""


def points_of(part: Element) -> list[Element]:
    """A train part's `ocpTT` elements in running order."""
    points = list(part.iter("{*}ocpTT"))
    if points and points[0].get("sequence") and all(point.get("sequence", "").isdecimal() for point in points):
        points.sort(key=lambda point: int(point.get("sequence", "")))
    return points


def operative_times(point: Element) -> Element | None:
    timed = [times for times in children(point, "times") if times.get("arrival") or times.get("departure")]
    timed = [times for times in timed if times.get("scope") != ORIGINAL]
    return min(timed, key=lambda times: RANKS.get(times.get("scope", "scheduled"), len(RANKS)), default=None)


class _Where:
    """A call's file and line, worked out only if a message needs them."""

    __slots__ = ("_document", "_point")

    def __init__(self, document: Document, point: Element) -> None:
        self._document, self._point = document, point

    def __str__(self) -> str:
        return self._document.where(self._point)

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


class CallReader:
    """Most of a timetable is calls, so this visits each element once."""

    def __init__(self, stations: Stations, tracks: Tracks, notes: Notes) -> None:
        self.notes = notes
        self._stations, self._tracks, self._zones = stations, tracks, Zones(notes)

    def calls(self, document: Document, points: Sequence[Element], shift: int) -> list[Call]:
        """As the file has them, with `shift` added to their times."""
        calls = []
        for point in points:
            given = dict(point.items())
            times = description = None
            path: tuple[str, ...] = ()
            for element in point:
                name = tag(element)
                if name == "times":
                    times = element if times is None else operative_times(point)
                elif name == "sectionTT":
                    path = self._path(document, point, element) if len(element) else ()
                elif name == "stopDescription":
                    description = element
            arrival, departure = (None, None) if times is None else self._times(document, times, shift)

            track, passengers, dwell = given.get("trackInfo") or None, True, None
            if description is not None:
                passengers = not is_false(description, "commercial")
                if len(description):
                    track = track or attribute(description, "trackInfo", "track")
                    dwell = duration_of(document, child(description, "stopTimes"), "minimalTime")
            if reference := given.get("trackRef"):
                known = self._tracks.id(document, reference)
                track = known if known in self._tracks.known else track or known
            if kind := given.get("ocpType"):
                stops = kind != "pass"
            else:
                stops = description is not None or (None not in (arrival, departure) and arrival != departure)
            station = self._stations.code(document, given.get("ocpRef", "")) or self._unknown(document, point)
            calls.append(
                Call(station, arrival, departure, stops, passengers, track, path, dwell, _Where(document, point))
            )
        return calls

    def _times(self, document: Document, times: Element, shift: int) -> list[int | None]:
        given = dict(times.items())
        found: list[int | None] = [None, None]
        for index, name, day in ((0, "arrival", "arrivalDay"), (1, "departure", "departureDay")):
            if (text := given.get(name)) and given.get("scope") != ORIGINAL:
                if (time := clock_and_zone(text)) is None:
                    raise document.bad_value(times, name, "a time such as 06:15:00")
                seconds, zone = time
                if zone is not None:
                    seconds += self._zones.shift(document, zone)
                if given.get(day, "0") != "0":
                    seconds += int(document.number(times, day) or 0) * DAY
                found[index] = seconds + shift
        return found

    def _path(self, document: Document, point: Element, section: Element) -> tuple[str, ...]:
        if not self._tracks.known:
            return ()
        steps = (self._tracks.id(document, step.get("ref", "")) for step in children(section, "trackRef"))
        path = tuple(track for track, _ in groupby(steps))
        if all(step in self._tracks.known for step in path):
            return path
        self.notes.add("Paths over tracks that the infrastructure lacks are replaced", document.where(point))
        return ()

    def _unknown(self, document: Document, point: Element) -> str:
        reference = document.required(point, "ocpRef")
        station = self._stations.code(document, reference)
        if station is None:
            self.notes.add("Trains call at stations that no file has", reference)
        return station or reference
