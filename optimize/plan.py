"""A disruption timetable, and how it differs from the planned one."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from network.disruption import Disruption
from network.routes import Route, rejoined
from network.schedule import Duty, Run, Stay
from network.timetable import Service, Train


@dataclass(frozen=True)
class Outcome:
    """What becomes of a service: no stay if it is cancelled, and two if it is held at a signal."""

    planned: Run
    stays: tuple[Stay, ...] = ()
    duty: Duty | None = None

    @property
    def service(self) -> Service:
        return self.planned.service

    @property
    def cancelled(self) -> bool:
        return not self.stays

    @property
    def runs(self) -> list[Run]:
        return [stay.run for stay in self.stays]

    @property
    def changed(self) -> bool:
        return self.runs != [self.planned]

    @property
    def route(self) -> Route:
        routes = [run.route for run in self.runs]
        return rejoined(*routes) if len(routes) > 1 else routes[0]

    @property
    def rerouted(self) -> bool:
        return not self.cancelled and self.route.steps != self.planned.route.steps


class Turn(NamedTuple):
    arriving: Run
    departing: Run


@dataclass(frozen=True, eq=False)
class Plan:
    disruption: Disruption
    duties: tuple[Duty, ...]
    """The work of all units of the day, in order of their first departure."""
    objective: float
    bound: float
    optimal: bool

    @cached_property
    def outcomes(self) -> Mapping[Service, Outcome]:
        stays, units = defaultdict(list), {}
        for duty in self.duties:
            for stay in duty.stays():
                service = stay.run.service.whole or stay.run.service
                stays[service].append(stay)
                units[service] = duty
        return {
            service: Outcome(planned.run, tuple(stays[service]), units.get(service))
            for service, planned in self.disruption.planned.items()
        }

    @cached_property
    def turns(self) -> list[Turn]:
        """The short-turns, in order of arrival."""
        planned = {(a.service, b.service) for duty in self.disruption.baseline for a, b in pairwise(duty.runs)}
        turns = (
            Turn(a, b)
            for duty in self.duties
            for a, b in pairwise(duty.runs)
            if a.service.train is not b.service.train
            and (a.service.whole or a.service, b.service.whole or b.service) not in planned
        )
        return sorted(turns, key=lambda turn: turn.arriving.arrival)

    @cached_property
    def stabled(self) -> list[Stay]:
        """The last stay of each unit that stops short and is not turned."""
        ends = {duty.runs[-1].service for duty in self.disruption.baseline}
        last = (list(duty.stays())[-1] for duty in self.duties)
        return [stay for stay in last if (stay.run.service.whole or stay.run.service) not in ends]

    @cached_property
    def changed_trains(self) -> set[Train]:
        handed_over = {run.service.train for turn in self.turns for run in turn}
        changed = {service.train for service, outcome in self.outcomes.items() if outcome.changed}
        return handed_over | changed | {stay.run.service.train for stay in self.stabled}

    @cached_property
    def window(self) -> tuple[int, int]:
        """From the start of the blockage until it has ended and the last changed service has arrived."""
        changed = (run for o in self.outcomes.values() if o.changed for run in o.runs or [o.planned])
        return self.disruption.closure.start, max([self.disruption.closure.end, *(run.arrival for run in changed)])

    @cached_property
    def trains(self) -> list[Train]:
        """Those that are changed, or are about at some time in the window, in order of departure."""
        start, end = self.window
        about = (
            train
            for train in self.disruption.timetable.trains
            if train in self.changed_trains
            or (train.services[0].departure < end and train.services[-1].arrival >= start)
        )
        return sorted(about, key=lambda train: (train.services[0].departure, train.number))
