"""Who holds which section when: the planners' index for finding overlaps."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Mapping
from operator import attrgetter
from typing import NamedTuple

from network.blocking import Signalling
from network.layout import Layout
from network.schedule import Duty, Run, Stay
from network.sections import Section


class Booking(NamedTuple):
    section: Section
    start: int
    end: int
    run: Run
    duty: Duty | None


_start = attrgetter("start")


class Occupancy:
    """`buffers` is the time that must pass between two trains on a section."""

    def __init__(
        self, layout: Layout, signalling: Signalling, buffers: Mapping[Section, int] | None = None
    ) -> None:
        self._layout, self._signalling, self._buffers = layout, signalling, buffers or {}
        self._bookings: dict[Section, list[Booking]] = defaultdict(list)
        self._longest: dict[Section, int] = defaultdict(int)

    def bookings(self, stay: Stay, duty: Duty | None = None) -> Iterator[Booking]:
        run = stay.run
        standing = stay.until - run.arrival
        for hold in run.holds(self._layout, self._signalling):
            end = run.departure + hold.end + hold.kept * standing + self._buffers.get(hold.section, 0)
            yield Booking(hold.section, run.departure + hold.start, end, run, duty)

    def add(self, duty: Duty) -> None:
        for stay in duty.stays():
            for booking in self.bookings(stay, duty):
                insort(self._bookings[booking.section], booking, key=_start)
                self._longest[booking.section] = max(
                    self._longest[booking.section], booking.end - booking.start
                )

    def remove(self, duty: Duty) -> None:
        for section in {booking.section for stay in duty.stays() for booking in self.bookings(stay)}:
            self._bookings[section] = [b for b in self._bookings[section] if b.duty is not duty]

    def overlaps(self, stay: Stay, duty: Duty | None = None, margin: int = 0) -> Iterator[Booking]:
        """The bookings of other duties that overlap a run and its stay, or come within `margin` of it."""
        for own in self.bookings(stay):
            others = self._bookings[own.section]
            first = bisect_left(others, own.start - margin - self._longest[own.section], key=_start)
            for other in others[first : bisect_left(others, own.end + margin, key=_start)]:
                if other.end + margin > own.start and other.duty is not duty:
                    yield other
