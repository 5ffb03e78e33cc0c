"""railML 3 itineraries: ranges of shared base itineraries, shifted in time, as the `ocpTT` elements of a train."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from lxml import etree

from network.messages import DAY
from railml.calls import NEW_UNIT, SCOPES
from railml.clocks import TIME, duration_of, seconds_of
from railml.documents import Document, Element, attribute, children, tag
from railml.v3.tree import NAMESPACE, Tree, in_sequence, name_of

NEW_UNIT_ACTIVITY = "other:turnbackNewUnit"
"""The class of an activity at a stop: the train goes on from here with another unit than it arrived with."""
SCOPE_IN_2 = {"operational": "scheduled", "commercial": "published"} | {f"other:{scope}": scope for scope in SCOPES}
EVENTS = {"arrival": "arrival", "departure": "departure", "passingTime": "departure"}
STOP_KINDS = {
    "isCommercial": {"commercial": "true"},
    "isOperationalIM": {"commercial": "false", "operationalStopOrdered": "false"},
    "isOperationalRU": {"commercial": "false", "operationalStopOrdered": "true"},
}
PLATFORMS = ("functionalInfrastructure/tracks/track", "functionalInfrastructure/platformEdges/platformEdge")


Time = tuple[str, str, str, int]
"""Its scope, whether it is an arrival or a departure, its text, and its day."""


class Point:
    """A `baseItineraryPoint`, with the attributes that railML 2 gives each thing in it."""

    __slots__ = ("call", "description", "dwell", "element", "id", "path", "run_time", "section", "times")

    def __init__(self, element: Element, location: str) -> None:
        self.element, self.id = element, element.get("id")
        self.call = {"ocpRef": location}
        self.times: list[Time] = []
        self.description: dict[str, str] = {}
        self.section: dict[str, str] = {}
        self.path: Sequence[str] = ()
        self.dwell: str | None = None
        self.run_time: str | None = None


class Visit(NamedTuple):
    """A point of an itinerary. `opens` and `closes` say that a range begins or ends with it."""

    point: Point
    offset: int
    opens: bool
    closes: bool


def offset_of(document: Document, element: Element) -> int:
    seconds = abs(duration_of(document, element, "offset") or 0)
    return -seconds if element.get("offset", "").lstrip().startswith("-") else seconds


@lru_cache(maxsize=2**17)
def shifted(text: str, seconds: int) -> tuple[str, int]:
    """A time of day some seconds later, in the same zone, and the number of midnights between."""
    day, rest = divmod((seconds_of(text) or 0) + seconds, DAY)
    match = TIME.fullmatch(text.strip())
    zone = (match and match[4]) or ""
    return f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}{zone}", day


class Itineraries:
    def __init__(self, tree: Tree) -> None:
        self._tree, self._document = tree, tree.document
        self._bases = tree.by_id(tree.document.find("timetable", "baseItineraries/baseItinerary"))
        self._itineraries = tree.by_id(tree.document.find("timetable", "itineraries/itinerary"))
        self._points: dict[str, list[Point]] = {}
        self._platforms = {
            element.get("id"): name
            for path in PLATFORMS
            for element in tree.document.find("infrastructure", path)
            if (name := name_of(element))
        }

    def visits(self, variant: Element) -> list[Visit]:
        """Where two ranges meet, the place has a visit from each: the first arrives, and the second departs."""
        document = self._document
        itinerary = self._itineraries.get(document.required(variant, "itineraryRef"))
        if itinerary is None:
            raise document.bad_value(variant, "itineraryRef", "the id of an itinerary of this file")
        visits = []
        for each in in_sequence(children(itinerary, "range")):
            points, offset = self._range(each), offset_of(document, variant) + offset_of(document, each)
            visits += [Visit(point, offset, point is points[0], point is points[-1]) for point in points]
        return visits

    def stretch(self, visits: list[Visit], limits: Element | None, after: int) -> tuple[int, int]:
        """The first and last visit of a `range`. A train that makes a loop has its points twice."""
        if limits is None:
            return 0, len(visits) - 1
        ids = [visit.point.id for visit in visits]
        first, last = limits.get("start", ids[0]), limits.get("end", ids[-1])
        if first not in ids:
            raise self._document.bad_value(limits, "start", "the id of a point of the train's itinerary")
        start = ids.index(first, after if first in ids[after:] else 0)
        if last not in ids[start:]:
            raise self._document.bad_value(limits, "end", "the id of a later point of the train's itinerary")
        end = ids.index(last, start + (last in ids[start + 1 :]))
        if start + 1 < end and _meet(visits[start], visits[start + 1]):
            start += 1
        if start < end - 1 and _meet(visits[end - 1], visits[end]):
            end -= 1
        return start, end

    def calls(self, visits: Sequence[Visit]) -> Element:
        """An `ocpsTT`. Most of a timetable is calls, and lxml parses text far faster than it adds elements."""
        texts, origins = [], []
        arriving: Visit | None = None
        for visit, following in zip(visits, [*visits[1:], None], strict=True):
            if following and arriving is None and visit.closes and _meet(visit, following):
                arriving = visit
            else:
                texts.append(_call(arriving or visit, visit, following is None))
                origins.append(visit.point.element)
                arriving = None
        calls = etree.fromstring(f'<ocpsTT xmlns="{NAMESPACE}">{"".join(texts)}</ocpsTT>')
        self._tree.origins.update(zip(calls, origins, strict=True))
        return calls

    def _range(self, limits: Element) -> list[Point]:
        document, reference = self._document, limits.get("baseItineraryRef", "")
        if reference not in self._points:
            if reference not in self._bases:
                raise document.bad_value(limits, "baseItineraryRef", "the id of a baseItinerary of this file")
            given = in_sequence(children(self._bases[reference], "baseItineraryPoint"))
            self._points[reference] = [self._point(element) for element in given]
        points = self._points[reference]
        if first := limits.get("start"):
            points = next((points[n:] for n, point in enumerate(points) if point.id == first), [])
            if not points:
                raise document.bad_value(limits, "start", f"the id of a point of {reference}")
        if last := limits.get("end"):
            points = next((points[: n + 1] for n, point in enumerate(points) if point.id == last), [])
            if not points:
                raise document.bad_value(limits, "end", f"the id of a point of {reference}, not before the start")
        return points

    def _point(self, element: Element) -> Point:
        """railML 3.2 has the times beside `stop` and `pass`, and 3.3 in them."""
        point = Point(element, self._document.required(element, "locationRef"))
        for detail in element:
            kind = tag(detail)
            if kind in ("stop", "pass"):
                point.call["ocpType"] = kind
                self._read_stop(point, detail)
            elif kind == "times":
                self._read_times(point, detail)
            elif kind == "trackRef" and "trackRef" not in point.call:
                self._set_track(point, detail.get("ref"))
            elif kind == "followupSections":
                self._read_section(point, detail)
        return point

    def _set_track(self, point: Point, reference: str | None) -> None:
        """The name lets the track be found in another system's infrastructure, which has other ids."""
        if reference:
            point.call.setdefault("trackRef", reference)
            if name := self._platforms.get(reference):
                point.call.setdefault("trackInfo", name)

    def _read_stop(self, point: Point, stop: Element) -> None:
        if dwell := stop.get("minDwellTime"):
            duration_of(self._document, stop, "minDwellTime")
            point.dwell = dwell
        for detail in stop:
            kind = tag(detail)
            if kind == "times":
                self._read_times(point, detail)
            elif kind in STOP_KINDS:
                given = {"onOff": detail.get("onOff"), "stopOnRequest": detail.get("onRequest")}
                point.description = STOP_KINDS[kind] | {key: value for key, value in given.items() if value}
            elif kind == "platformEdgeRefs":
                self._set_track(point, attribute(detail, "platformEdgeRef", "ref"))
            elif kind == "activities":
                for activity in detail.iterchildren(etree.Element):
                    if tag(activity) == "activityTrainReverse":
                        point.call["trainReverse"] = "true"
                    elif activity.get("trainActivityClassification") == NEW_UNIT_ACTIVITY:
                        point.call["remarks"] = NEW_UNIT

    def _read_times(self, point: Point, times: Element) -> None:
        scope = times.get("scope", "operational")
        for moment in times:
            if (event := EVENTS.get(tag(moment))) and (text := moment.get("time")):
                if seconds_of(text) is None:
                    raise self._document.bad_value(moment, "time", "a time such as 06:15:00")
                day = int(self._document.number(moment, "dayOffset") or 0) if moment.get("dayOffset") else 0
                point.times.append((SCOPE_IN_2.get(scope, scope), event, text, day))

    def _read_section(self, point: Point, sections: Element) -> None:
        """Several sections are alternatives, of which the lowest priority number comes first."""
        document = self._document
        choices = [choice for choice in sections if tag(choice) == "followupSection"]
        if len(choices) > 1:
            choices.sort(key=lambda choice: document.number(choice, "priority") or 0)
        if not choices:
            return
        section, routed = choices[0], False
        if distance := section.get("distance"):
            point.section["distance"] = distance
        for detail in section:
            kind = tag(detail)
            if kind == "trackRefs":
                point.path = [document.required(step, "ref") for step in in_sequence(children(detail, "trackRef"))]
            elif kind == "minimalTime":
                point.run_time = detail.get("runTime")
            elif kind == "routeRefs":
                routed = True
        if routed and not point.path:
            self._tree.notes.add("Paths that list routes and no tracks are chosen anew", document.where(section))


def _call(arriving: Visit, leaving: Visit, last: bool) -> str:
    point, before = leaving.point, arriving.point
    call, description, dwell = point.call, point.description, point.dwell or before.dwell
    if arriving is leaving:
        times = [(time, leaving.offset) for time in point.times]
    else:
        call, description = before.call | call, before.description | description
        if before.call.get("ocpType") == "stop":
            call["ocpType"] = "stop"
        times = _joined(arriving, leaving)
    scopes: dict[str, dict[str, str]] = {}
    for (scope, event, text, day), offset in times:
        time, days = shifted(text, offset)
        scopes.setdefault(scope, {})[event] = f' {event}="{time}"' + (
            f' {event}Day="{day + days}"' if day + days else ""
        )
    inside = "".join([f"<times scope={_quoted(scope)}{''.join(events.values())}/>" for scope, events in scopes.items()])
    if not last and (point.section or point.path or point.run_time):
        steps = "".join([f"<trackRef ref={_quoted(track)}/>" for track in point.path])
        least = f"<runTimes minimalTime={_quoted(point.run_time)}/>" if point.run_time else ""
        inside += f"<sectionTT{_attributes(*point.section.items())}>{steps}{least}</sectionTT>"
    if description or dwell:
        least = f"<stopTimes minimalTime={_quoted(dwell)}/>" if dwell else ""
        inside += f"<stopDescription{_attributes(*description.items())}>{least}</stopDescription>"
    return f"<ocpTT{_attributes(*call.items())}>{inside}</ocpTT>"


_quoted = lru_cache(maxsize=2**16)(quoteattr)


@lru_cache(maxsize=2**16)
def _attributes(*items: tuple[str, str]) -> str:
    return "".join(f" {key}={quoteattr(value)}" for key, value in items)


def _meet(visit: Visit, following: Visit) -> bool:
    return visit.closes and following.opens and visit.point.call["ocpRef"] == following.point.call["ocpRef"]


def _joined(arriving: Visit, leaving: Visit) -> list[tuple[Time, int]]:
    """Each with its offset. What one of the two lacks comes from the other."""
    chosen: dict[tuple[str, str], tuple[Time, int]] = {}
    for visit, event in ((leaving, "arrival"), (arriving, "departure"), (arriving, "arrival"), (leaving, "departure")):
        chosen |= {(time[0], event): (time, visit.offset) for time in visit.point.times if time[1] == event}
    return list(chosen.values())
