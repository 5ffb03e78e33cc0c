"""Trains that differ only in when they start. A timetable has far fewer patterns than trains."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from network.assumed.evidence import Working
from network.assumed.lines import Lines
from network.timetable import Train


class Visit(NamedTuple):
    """A point on a train's way, listed or not. Times count from its start. `call` is its latest call."""

    station: str
    call: int
    arrival: int | None = None
    departure: int | None = None
    stops: bool = False
    passengers: bool = False
    track: str | None = None

    @property
    def dwell(self) -> int:
        return (self.departure or 0) - (self.arrival or 0)


@dataclass(frozen=True, eq=False)
class Pattern:
    visits: tuple[Visit, ...]
    workings: tuple[Working, ...]

    @property
    def train(self) -> Train:
        return self.workings[0].train


def start_of(train: Train) -> int:
    return train.calls[0].departure or 0


def alike(workings: Iterable[Working]) -> dict[tuple[Visit, ...], list[list[Working]]]:
    """By their listed calls, and then by their rolling stock."""
    groups: dict[tuple[Visit, ...], dict[object, list[Working]]] = defaultdict(lambda: defaultdict(list))
    for working in workings:
        groups[tuple(_listed(working.train))][working.train.stock].append(working)
    return {visits: list(by_stock.values()) for visits, by_stock in groups.items()}


def pattern_of(listed: tuple[Visit, ...], workings: list[Working], lines: Lines) -> Pattern:
    visits = [listed[0]]
    for visit, following in pairwise(listed):
        visits += (Visit(point, visit.call) for point in lines.path((visit.station, following.station))[1:-1])
        visits.append(following)
    return Pattern(tuple(visits), tuple(workings))


def _listed(train: Train) -> Iterator[Visit]:
    start = start_of(train)
    for index, call in enumerate(train.calls):
        arrival, departure = (None if time is None else time - start for time in (call.arrival, call.departure))
        yield Visit(call.station, index, arrival, departure, call.stops, call.stops and call.passengers, call.track)
