"""Who holds which section when: the planners' index for finding overlaps."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import inf
from operator import attrgetter
from typing import NamedTuple

from network.blocking import Signalling
from network.layout import Layout
from network.schedule import Duty, Stay
from network.sections import Section


class Booking(NamedTuple):
    section: Section
    start: int
    end: int
    stay: Stay
    duty: Duty


_start = attrgetter("start")


class Occupancy:
    """`buffers` is the time that must pass between two trains on a section."""

    def __init__(
        self,
        layout: Layout,
        signalling: Signalling,
        duties: Iterable[Duty] = (),
        buffers: Mapping[Section, int] | None = None,
    ) -> None:
        self._layout, self._signalling, self._buffers = layout, signalling, buffers or {}
        self._bookings: dict[Section, list[Booking]] = defaultdict(list)
        self._longest: dict[Section, int] = defaultdict(int)
        for duty in duties:
            self.add(duty)

    def copy(self) -> "Occupancy":
        other = Occupancy(self._layout, self._signalling, (), self._buffers)
        other._bookings.update((section, list(bookings)) for section, bookings in self._bookings.items())
        other._longest.update(self._longest)
        return other

    def spans(self, stay: Stay) -> Iterator[tuple[Section, int, int]]:
        """What a run and its stay would book."""
        run = stay.run
        standing = stay.until - run.arrival
        for hold in run.holds(self._layout, self._signalling):
            end = run.departure + hold.end + (standing if hold.kept else 0) + self._buffers.get(hold.section, 0)
            yield hold.section, run.departure + hold.start, end

    def add(self, duty: Duty) -> None:
        for stay in duty.stays():
            for section, start, end in self.spans(stay):
                insort(self._bookings[section], Booking(section, start, end, stay, duty), key=_start)
                self._longest[section] = max(self._longest[section], end - start)

    def remove(self, duty: Duty) -> None:
        for section in {section for stay in duty.stays() for section, _, _ in self.spans(stay)}:
            self._bookings[section] = [b for b in self._bookings[section] if b.duty is not duty]

    def during(self, section: Section, start: int, end: int) -> list[Booking]:
        bookings = self._bookings[section]
        first = bisect_left(bookings, start - self._longest[section], key=_start)
        return [b for b in bookings[first : bisect_left(bookings, end, key=_start)] if b.end > start]

    def next_start(self, section: Section, time: int) -> float:
        """Of the first booking that starts at this time or later."""
        bookings = self._bookings[section]
        index = bisect_left(bookings, time, key=_start)
        return bookings[index].start if index < len(bookings) else inf

    def overlaps(self, stay: Stay, duty: Duty | None = None, margin: int = 0) -> Iterator[Booking]:
        """The bookings of other duties that overlap a run and its stay, or come within `margin` of it."""
        for section, start, end in self.spans(stay):
            yield from (b for b in self.during(section, start - margin, end + margin) if b.duty is not duty)
