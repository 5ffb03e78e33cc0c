"""Track states that close a track, or a stretch of it, on the service date."""

from collections.abc import Iterator
from datetime import date, timedelta

from network.messages import DAY
from network.timetable import TrackClosure
from railml.calendars import Calendar, date_of
from railml.clocks import seconds_of, time_of
from railml.documents import Document, Element, child, children
from railml.tracks import Tracks, is_out_of_use, is_timed, lasting_states

ALWAYS = (-DAY, 3 * DAY)


def read_closures(tracks: Tracks, calendar: Calendar, service_date: date | None) -> tuple[TrackClosure, ...]:
    found = []
    for track in tracks.every:
        document, lasting = track.document, lasting_states(track.element)
        for state in children(track.element, "states/state"):
            if is_out_of_use(state) and state not in lasting:
                ends = [document.number(child(state, name), "pos") for name in ("from", "to")]
                low = 0.0 if ends[0] is None else ends[0] - track.begin
                high = track.length if ends[1] is None else ends[1] - track.begin
                for start, end in _periods(document, state, calendar, service_date):
                    found.append(TrackClosure(track.id, min(low, high), max(low, high), start, end))
    return tuple(dict.fromkeys(found))


def _periods(document: Document, state: Element, calendar: Calendar, today: date | None) -> Iterator[tuple[int, int]]:
    if not is_timed(state):
        yield ALWAYS
    elif state.get("startDateTime") or state.get("endDateTime"):
        moments = list(ALWAYS)
        for index, name in enumerate(("startDateTime", "endDateTime")):
            if day := date_of(document, state, name):
                today = today or day
                moments[index] = (day - today).days * DAY + (seconds_of(state.get(name, "").partition("T")[2]) or 0)
        yield moments[0], moments[1]
    else:
        start = time_of(document, state, "startTime", "startDayOffset") or 0
        end = time_of(document, state, "endTime", "endDayOffset") or DAY
        period = calendar.period(state.get("operatingPeriodRef"))
        for days in (-1, 0, 1) if today else (0,):
            if period.runs(today and today + timedelta(days - period.day_offset)):
                yield days * DAY + start, days * DAY + end + DAY * (end <= start)
