"""Conflicts, found by a plain sweep over blocking times that shares nothing with the planners' index."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from network.blocking import Signalling
from network.closure import Closure
from network.layout import Layout
from network.schedule import Duty, Stay
from network.sections import Section


class Blocking(NamedTuple):
    section: Section
    start: int
    end: int


class Overlap(NamedTuple):
    """Two trains block a section at once, or one blocks a closed section."""

    stays: tuple[Stay, ...]
    section: Section
    start: int
    end: int


def blocking_of(layout: Layout, signalling: Signalling, stay: Stay) -> list[Blocking]:
    """Rebuilt from the route and the times. What the train stands on stays blocked until it leaves."""
    run = stay.run
    return [
        Blocking(
            hold.section,
            run.departure + hold.start,
            (stay.until - run.duration if hold.kept else run.departure) + hold.end,
        )
        for hold in run.holds(layout, signalling)
    ]


def overlaps(
    layout: Layout, signalling: Signalling, duties: Iterable[Duty], buffers: Mapping[Section, int]
) -> Iterator[Overlap]:
    uses = defaultdict(list)
    for duty in duties:
        for stay in duty.stays():
            for section, start, end in blocking_of(layout, signalling, stay):
                uses[section].append((start, end + buffers.get(section, 0), stay, duty))
    for section, own in uses.items():
        present: list[tuple[int, Stay, Duty]] = []
        for start, end, stay, duty in sorted(own, key=lambda use: use[0]):
            present = [earlier for earlier in present if earlier[0] > start]
            for until, other, unit in present:
                if unit is not duty:
                    yield Overlap((other, stay), section, start, min(end, until))
            present.append((end, stay, duty))


def closed_track_uses(
    layout: Layout, signalling: Signalling, duties: Sequence[Duty], closures: Iterable[Closure], now: int | None = None
) -> Iterator[Overlap]:
    """But for trains whose route onto the closed track was set, and begun, before `now`, or else before it closed."""
    for closure in closures:
        known = closure.start if now is None else now
        for stay in (stay for duty in duties for stay in duty.stays()):
            closed = [b for b in blocking_of(layout, signalling, stay) if b.section in closure.sections]
            if closed and max(stay.run.departure, min(b.start for b in closed)) >= known:
                for section, start, end in closed:
                    if start < closure.end and end > closure.start:
                        yield Overlap((stay,), section, max(start, closure.start), min(end, closure.end))
