"""A train under a plan, from each of its calls to the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from network.berths import Berth
from network.graph import Step
from network.schedule import Duty, Run
from network.timetable import Train
from optimize.plan import Outcome, Plan


@dataclass(frozen=True, eq=False)
class Stint:
    """What a unit runs of one train without a break."""

    duty: Duty
    runs: list[Run]


class Hop(NamedTuple):
    """The way from call `number` of a run to the next. Either may be a signal."""

    run: Run
    number: int

    @property
    def times(self) -> tuple[int | None, int | None]:
        return self.run.times[self.number], self.run.times[self.number + 1]

    @property
    def berths(self) -> tuple[Berth, Berth]:
        places = self.run.route.places
        return places[self.number].berth, places[self.number + 1].berth

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.run.route.between(self.number, self.number + 1).steps


class Leg(NamedTuple):
    """Leg `number` of an outcome. It has one hop, one more for each halt at a signal, and none if it is cancelled.

    Each leg that a detour replaces has the outcome, the stint and the hop of the detour.
    """

    outcome: Outcome
    number: int
    planned: tuple[Berth, Berth]
    stint: Stint | None = None
    hops: tuple[Hop, ...] = ()

    @property
    def departure(self) -> int | None:
        return self.hops[0].times[0]

    @property
    def arrival(self) -> int | None:
        return self.hops[-1].times[1]

    @property
    def starts_from_rest(self) -> bool:
        return self.hops[0].number == 0

    @property
    def ends_at_rest(self) -> bool:
        run, number = self.hops[-1]
        return number == len(run.service.calls) - 2


def legs_of(plan: Plan, train: Train) -> list[Leg]:
    """One for each call but the last."""
    legs: list[Leg] = []
    stint = None
    for outcome in plan.outcomes_of(train):
        planned = list(pairwise(place.berth for place in outcome.planned.route.places))
        if outcome.duty is None:
            legs += (Leg(outcome, number, berths) for number, berths in enumerate(planned))
            continue
        first = outcome.runs[0]
        if outcome.diverted:
            planned = [leg.planned for leg in legs[first.service.first :]] + planned
            del legs[first.service.first :]
        unbroken = stint and legs[-1].stint is stint and (stint.runs[-1], first) in pairwise(outcome.duty.runs)
        stint = stint if stint and unbroken else Stint(outcome.duty, [])
        stint.runs.extend(outcome.runs)
        hops = list(_hops(outcome)) * (len(planned) if outcome.diverted else 1)
        legs += (Leg(outcome, number, berths, stint, hops[number]) for number, berths in enumerate(planned))
    return legs


def _hops(outcome: Outcome) -> Iterator[tuple[Hop, ...]]:
    """Leg by leg."""
    hops: list[Hop] = []
    for run in outcome.runs:
        for number, call in enumerate(run.service.calls[1:]):
            hops.append(Hop(run, number))
            if not call.at_signal:
                yield tuple(hops)
                hops = []
