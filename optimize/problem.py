"""What there is to decide: an option or a cancellation for each service, and the links between them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from network.berths import Place
from network.blocking import Hold
from network.schedule import Run, Stay
from network.sections import Section
from network.timetable import Service

Pair = tuple[Service, Service]


@dataclass(frozen=True, eq=False)
class Option:
    """A route and a running profile. `run` leaves at the earliest time that the option allows."""

    run: Run
    holds: Mapping[Section, Hold]
    change: int
    """How much it differs from the timetable. Zero for the planned route and profile."""
    barred: tuple[tuple[int, int], ...] = ()
    """It may not leave between these pairs of times, as it would meet another closure."""


class Ending(NamedTuple):
    """A unit may finish with a service. It keeps its track until `until`, or leaves at once."""

    until: int | None = None
    penalty: float = 0
    early: bool = False


@dataclass(frozen=True, eq=False)
class Task:
    """A service to plan. One without a `cancel_penalty` must run."""

    planned: Stay
    options: tuple[Option, ...]
    latest: int
    """The latest departure that the model considers."""
    delay_penalty: float
    cancel_penalty: float | None
    has_unit: bool
    """It needs no link to bring it one."""
    ending: Ending | None

    @property
    def service(self) -> Service:
        return self.planned.run.service

    @cached_property
    def earliest(self) -> int:
        return min((option.run.departure for option in self.options), default=self.latest)

    @cached_property
    def earliest_arrival(self) -> int:
        return min((option.run.arrival for option in self.options), default=self.latest)

    @cached_property
    def latest_arrival(self) -> int:
        return self.latest + max((option.run.duration for option in self.options), default=0)

    @cached_property
    def least_cost(self) -> float:
        costs = [self.delay_penalty * option.run.delay for option in self.options]
        return min(costs + ([] if self.cancel_penalty is None else [self.cancel_penalty]), default=0)


@dataclass(frozen=True, eq=False)
class Link:
    """A unit can work `departing` after `arriving`: as planned, or by a short-turn."""

    arriving: Service
    departing: Service
    minimum_time: int
    places: Mapping[Place, Place]
    """For each place that the unit may arrive at, the place that it leaves from."""
    short_turn: bool = False
    change: int = 0


@dataclass(frozen=True)
class Exemption:
    """Two services may overlap on `sections`, if those in `as_planned` run so, and no blocking time passes `ends`."""

    sections: frozenset[Section]
    as_planned: frozenset[Service] = frozenset()
    ends: Mapping[tuple[Service, Section], int] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Problem:
    tasks: Mapping[Service, Task]
    links: tuple[Link, ...]

    def links_from(self, service: Service) -> Sequence[Link]:
        return self._adjacent[0].get(service, ())

    def links_into(self, service: Service) -> Sequence[Link]:
        return self._adjacent[1].get(service, ())

    def latest_leaving(self, task: Task) -> int:
        """The last moment at which a unit may still stand where the task has brought it."""
        onward = [self.tasks[link.departing].latest for link in self.links_from(task.service)]
        return max(task.latest_arrival, *onward, (task.ending and task.ending.until) or task.latest_arrival)

    def one_unit(self, first: Service, second: Service) -> bool:
        """Whether the two can only be worked by the same unit, which is never in its own way."""
        for earlier, service in ((first, second), (second, first)):
            while not self.tasks[service].has_unit and len(links := self.links_into(service)) == 1:
                service = links[0].arriving
                if service is earlier:
                    return True
                if links[0].short_turn:
                    break
        return False

    @cached_property
    def _adjacent(self) -> tuple[dict[Service, list[Link]], dict[Service, list[Link]]]:
        leaving, entering = defaultdict(list), defaultdict(list)
        for link in self.links:
            leaving[link.arriving].append(link)
            entering[link.departing].append(link)
        return leaving, entering
