"""The `ocpTT` elements of a train, as calls with consistent times."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from network.messages import DAY, InputError, Notes, clock
from network.timetable import Call
from railml.clocks import duration_of, time_of
from railml.documents import Document, Element, attribute, child, children, is_false
from railml.stations import Stations
from railml.tracks import Tracks

SCOPES = ("scheduled", "calculated", "published", "expected", "actual", "earliest", "latest")
"""The times that count, the best first."""
ORIGINAL = "other:original"
"""The scope in which an exported timetable keeps the times that a plan has replaced."""
NEW_UNIT = "turnback:new-unit"
"""A remark on a call: the train goes on from here with another unit than it arrived with."""


def points_of(part: Element) -> list[Element]:
    """A train part's `ocpTT` elements in running order."""
    points = list(children(part, "ocpsTT/ocpTT"))
    if all(point.get("sequence", "").isdecimal() for point in points):
        points.sort(key=lambda point: int(point.get("sequence", "")))
    return points


def operative_times(point: Element) -> Element | None:
    timed = [times for times in children(point, "times") if times.get("arrival") or times.get("departure")]
    timed = [times for times in timed if times.get("scope") != ORIGINAL]
    ranks = {scope: rank for rank, scope in enumerate(SCOPES)}
    return min(timed, key=lambda times: ranks.get(times.get("scope", "scheduled"), len(ranks)), default=None)


@dataclass(frozen=True)
class CallReader:
    stations: Stations
    tracks: Tracks
    notes: Notes

    def call(self, document: Document, point: Element, shift: int) -> Call:
        """As the file has it, with `shift` added to its times."""
        reference = document.required(point, "ocpRef")
        times = operative_times(point)
        arrival, departure = (
            None if times is None or (time := time_of(document, times, name, f"{name}Day")) is None else time + shift
            for name in ("arrival", "departure")
        )
        description, kind = child(point, "stopDescription"), point.get("ocpType")
        stands = arrival is not None and departure is not None and arrival != departure
        track = self.tracks.id(document, point.get("trackRef", ""))
        named = point.get("trackInfo") or attribute(point, "stopDescription/trackInfo", "track")
        path = [self.tracks.id(document, ref.get("ref", "")) for ref in children(point, "sectionTT/trackRef")]
        if not all(step in self.tracks.main for step in path):
            if self.tracks.main:
                self.notes.add("Paths over tracks that the infrastructure lacks are replaced", document.where(point))
            path = []
        station = self.stations.code(document, reference)
        if station is None:
            self.notes.add("Trains call at stations that no file has", reference)
        return Call(
            station=station or reference,
            arrival=arrival,
            departure=departure,
            stops=kind != "pass" if kind else stands or description is not None,
            passengers=description is None or not is_false(description, "commercial"),
            track=track if track in self.tracks.main else named or track or None,
            path=tuple(path),
            minimum_dwell=duration_of(document, child(point, "stopDescription/stopTimes"), "minimalTime"),
            source=document.where(point),
        )

    def settle(self, number: str, calls: Sequence[Call], located: Collection[str]) -> dict[int, Call]:
        """The calls that count, by their place among the given ones. Every stop gets both its times."""
        kept: dict[int, Call] = {}
        timed = [index for index, call in enumerate(calls) if call.arrival is not None or call.departure is not None]
        ends = (timed[0], timed[-1]) if len(timed) > 1 else (0, len(calls) - 1)
        if ends != (0, len(calls) - 1):
            self.notes.add("Calls before a train's first time, or after its last, are skipped", number)
        for index, call in list(enumerate(_past_midnight(calls)))[ends[0] : ends[1] + 1]:
            arrival = call.departure if call.arrival is None else call.arrival
            departure = call.arrival if call.departure is None else call.departure
            if index in ends:
                time = departure if index == ends[0] else arrival
                if time is None:
                    raise InputError(f"{call.source}: train {number} has no time at {call.station}. Add its times.")
                if not call.stops:
                    self.notes.add("Trains that begin or end at a passing point are taken to stop there", number)
                kept[index] = replace(
                    call, arrival=time, departure=time, stops=True, passengers=call.stops and call.passengers
                )
            elif call.stops and arrival is not None:
                if call.arrival is None or call.departure is None:
                    self.notes.add("Stops with only one time are taken to have no dwell", f"{number} at {call.station}")
                kept[index] = replace(call, arrival=arrival, departure=departure)
            elif call.station in located or not located:
                if call.stops:
                    self.notes.add("Stops with no time are taken as passing points", f"{number} at {call.station}")
                kept[index] = replace(call, arrival=departure, departure=departure, stops=False)
            else:
                self.notes.add("Passing points that lie on no track are skipped", call.station)
                before = max(kept)
                path = tuple(dict.fromkeys(kept[before].path + call.path))
                kept[before] = replace(kept[before], path=path)
        return dict(zip(kept, self._in_order(number, list(kept.values())), strict=True))

    def _in_order(self, number: str, calls: list[Call]) -> Iterator[Call]:
        """Stops out of order are an error. A passing time out of order, as rounding gives, is left out."""
        latest = None
        for index, call in enumerate(calls):
            if call.arrival is None or call.departure is None:
                yield call
                continue
            limit = next((c.arrival for c in calls[index + 1 :] if c.stops), None)
            if call.stops and (call.departure < call.arrival or (latest is not None and call.arrival < latest)):
                raise InputError(
                    f"{call.source}: train {number} is at {call.station} at {clock(call.arrival)}, "
                    "but its times there run backwards. Correct the times."
                )
            if not call.stops and latest is not None and limit is not None and not latest < call.arrival < limit:
                self.notes.add(
                    "Passing times that leave no running time are derived instead", f"{number} at {call.station}"
                )
                yield replace(call, arrival=None, departure=None)
            else:
                latest = call.departure
                yield call


def _past_midnight(calls: Sequence[Call]) -> Iterator[Call]:
    """A time that goes back by more than half a day is on the next day."""
    latest: int | None = None
    for call in calls:
        times = []
        for time in (call.arrival, call.departure):
            if time is not None:
                latest = time = time + DAY if latest is not None and time < latest - DAY // 2 else time
            times.append(time)
        yield replace(call, arrival=times[0], departure=times[1])
