"""The trains that a blockage cuts in two."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from network.disruption import Disruption
from network.schedule import Duty, Run
from network.timetable import Service


class Cut(NamedTuple):
    """A train's services before the closed track, the nearest first, those over it, and those after it.

    `before` has those after which the unit can still stop short. Its last may be of the unit's previous train.
    """

    before: tuple[Service, ...]
    across: tuple[Service, ...]
    after: tuple[Service, ...]
    rostered: tuple[Service, ...]
    """Those of the unit's next two trains, out and back, which have no unit if this one stops short."""
    committed: bool
    """The train has left its last station before the closed track, so it can only wait at a signal and go on."""


def find_cuts(disruption: Disruption, duty: Duty) -> Iterator[Cut]:
    closure = disruption.closure
    services = [run.service for run in duty.runs]
    needs = [_needs_closed_track(disruption, run) for run in duty.runs]
    for (train, closed), group in groupby(range(len(services)), lambda i: (services[i].train, needs[i] is not None)):
        across = list(group)
        if closed and min(need for index in across if (need := needs[index]) is not None) < closure.end:
            before = [
                arriving
                for arriving, departing in pairwise(services[: across[0] + 1])
                if departing.train is train
                and departing.departure >= closure.start
                and arriving.destination in disruption.layout.areas
            ]
            after = [service for service in services[across[-1] + 1 :] if service.train is train]
            later = services[across[-1] + 1 + len(after) :]
            next_trains = list(dict.fromkeys(service.train for service in later))[:2]
            yield Cut(
                before=tuple(reversed(before)),
                across=tuple(services[index] for index in across),
                after=tuple(after),
                rostered=tuple(service for service in later if service.train in next_trains),
                committed=across[0] > 0 and not before,
            )


def _needs_closed_track(disruption: Disruption, run: Run) -> int | None:
    """From when, for a run that has yet to leave."""
    if run.departure < disruption.closure.start:
        return None
    holds = run.holds(disruption.layout, disruption.rules.signalling)
    return min((run.departure + h.start for h in holds if h.section in disruption.closure.sections), default=None)
