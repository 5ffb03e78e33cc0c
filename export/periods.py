"""Operating periods that keep a plan to its own day."""

from collections.abc import Collection
from copy import deepcopy
from datetime import date, timedelta

from xsdata.models.datatype import XmlDate

from export.base_document import Output
from railml import bindings
from railml.calendars import Calendar
from railml.documents import OWN, Element, child, children


class Periods:
    """Days are counted from the service date. A timetable with no dates needs no periods."""

    def __init__(self, output: Output, calendar: Calendar, service_date: date | None) -> None:
        self._output, self._calendar, self._date = output, calendar, service_date
        self._made: dict[object, str] = {}

    def runs_on_other_days(self, part: Element, days: Collection[int]) -> bool:
        if self._date is None or child(part, "operatingPeriodRef") is None:
            return False
        return len(days) > 1 or not self._calendar.of_part(part).only_on(self._date + timedelta(*days))

    def only(self, day: int = 0, day_offset: int = 0) -> str | None:
        if self._date is None:
            return None
        if (day, day_offset) not in self._made:
            when = XmlDate.from_date(self._date + timedelta(day))
            identifier = self._made[day, day_offset] = self._output.ids.new(f"{OWN}_{when}")
            period = bindings.OperatingPeriod(
                id=identifier, code=None if day else OWN, start_date=when, end_date=when, bit_mask="1"
            )
            element = self._output.editor.add(self._list(), period)
            if day_offset:
                element.set("dayOffset", str(day_offset))
        return self._made[day, day_offset]

    def without(self, reference: str, days: Collection[int]) -> str:
        """A copy of a period, with these days taken out."""
        assert self._date is not None
        key = (reference, frozenset(days))
        if key not in self._made:
            given = next((p for p in children(self._list(), "operatingPeriod") if p.get("id") == reference), None)
            if given is None:
                return reference
            period, copy = (self._calendar.period(reference), self._output.editor.add(self._list(), deepcopy(given)))
            self._made[key] = self._output.ids.new(f"{reference}_other_days")
            copy.set("id", self._made[key])
            mask = list(period.mask)
            for when in (self._date + timedelta(day) for day in sorted(days)):
                if mask and period.span.first:
                    mask[(when - period.span.first).days] = "0"
                    copy.set("bitMask", "".join(mask))
                if not (mask and period.span.first) or period.regular:
                    self._output.editor.add(
                        copy, bindings.SpecialService(type_value="exclude", single_date=XmlDate.from_date(when))
                    )
        return self._made[key]

    def _list(self) -> Element:
        return self._output.container("timetable", "operatingPeriods")
