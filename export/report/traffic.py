"""What the charts show: the units' work during some period, beside what was planned."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise

from network.closure import Closure
from network.conflicts import Blocking, Overlap, blocking_of
from network.layout import Layout
from network.routes import Route
from network.rules import Rules
from network.schedule import Duty, Run, Stay
from network.timetable import Train
from optimize.plan import Plan

MARGIN = 900
"""Seconds shown before and after the plan's window."""


@dataclass(frozen=True, eq=False)
class Journey:
    """A unit's way from one stop to the next, and its stand there.

    `kind` is `changed`, `unchanged` or `empty`, or for the timetable that a plan replaces, `planned`.
    `sequel` is `stop`, `turn`, `planned turn`, `stabled` or `end`. `onward` is the unit's next run.
    """

    stays: Sequence[Stay]
    kind: str
    sequel: str
    onward: Run | None
    blocking: Sequence[Blocking]

    @property
    def train(self) -> Train:
        return self.stays[0].run.service.train

    @property
    def departure(self) -> int:
        return self.stays[0].run.departure

    @property
    def arrival(self) -> int:
        return self.stays[-1].run.arrival

    @property
    def until(self) -> int:
        return self.stays[-1].until

    @cached_property
    def route(self) -> Route:
        return reduce(Route.then, (stay.run.route for stay in self.stays))

    @property
    def trains(self) -> list[str]:
        """The numbers under which the unit arrives and leaves."""
        return list(dict.fromkeys(run.service.train.number for run in (self.stays[0].run, self.onward) if run))


@dataclass(frozen=True, eq=False)
class Traffic:
    """Each unit's journeys are in running order. `focus` is the time at which the charts open."""

    layout: Layout
    period: tuple[int, int]
    focus: int
    units: Sequence[Sequence[Journey]]
    closures: Sequence[Closure]
    planned_units: Sequence[Sequence[Journey]] | None = None
    overlaps: Sequence[Overlap] = ()

    @cached_property
    def journeys(self) -> list[Journey]:
        return [journey for unit in self.units for journey in unit]

    @cached_property
    def planned(self) -> list[Journey]:
        return [journey for unit in self.planned_units or () for journey in unit]

    @cached_property
    def names(self) -> dict[str, str]:
        return {station.code: station.label for station in self.layout.infrastructure.stations}

    @property
    def remark(self) -> str:
        return "The tracks and signals are assumed from the timetable." if self.layout.infrastructure.assumed else ""

    def opening(self, trains: int, room: int) -> tuple[int, int]:
        """The part of the period that a chart opens with: all of it, if it has `room` for so many `trains`."""
        start, end = self.period
        span = min(end - start, max(3600, (end - start) * room // max(1, trains)))
        start = max(start, min(self.focus - MARGIN, end - span))
        return start, start + span


def replanned_traffic(plan: Plan) -> Traffic:
    disruption = plan.disruption
    layout, rules = disruption.layout, disruption.rules
    end = max([plan.window[1], *(empty.runs[-1].arrival for empty in plan.empty_runs.values())])
    period = plan.window[0] - MARGIN, end + MARGIN
    turns, stabled = {turn.arriving for turn in plan.turns}, {stay.run for stay in plan.stabled}

    def sequel(run: Run) -> str | None:
        return "turn" if run in turns else "stabled" if run in stabled else None

    def units(duties: Iterable[Duty], changed: str, unchanged: str) -> list[list[Journey]]:
        def kind(train: Train) -> str:
            return changed if train in plan.changed_trains else unchanged

        own_sequel = sequel if changed == "changed" else _no_sequel
        return [list(_journeys(layout, rules, duty, period, kind, own_sequel)) for duty in duties]

    actual = units(plan.duties, "changed", "unchanged") + units(plan.empty_runs.values(), "empty", "empty")
    planned = units(disruption.baseline, "planned", "unchanged")
    return Traffic(layout, period, disruption.now, actual, disruption.blockages, planned)


def timetabled_traffic(
    layout: Layout, rules: Rules, duties: Sequence[Duty], closures: Sequence[Closure], overlaps: Sequence[Overlap]
) -> Traffic:
    """The trains that are in conflict count as changed, so that they stand out."""
    start = min((duty.runs[0].departure for duty in duties), default=0)
    period = start - MARGIN, max((duty.runs[-1].arrival for duty in duties), default=0) + MARGIN
    involved = {stay.run.service.train for overlap in overlaps for stay in overlap.stays}

    def kind(train: Train) -> str:
        return "changed" if train in involved else "unchanged"

    units = [list(_journeys(layout, rules, duty, period, kind, _no_sequel)) for duty in duties]
    focus = min((overlap.start for overlap in overlaps), default=start)
    return Traffic(layout, period, focus, units, closures, overlaps=overlaps)


def _no_sequel(_: Run) -> None:
    return None


def _journeys(
    layout: Layout,
    rules: Rules,
    duty: Duty,
    period: tuple[int, int],
    kind: Callable[[Train], str],
    sequel: Callable[[Run], str | None],
) -> Iterator[Journey]:
    if duty.runs[0].departure > period[1] or max(duty.runs[-1].arrival, duty.stabled_until or 0) < period[0]:
        return
    for stays, following in pairwise([*duty.journeys(), []]):
        if stays[0].run.departure <= period[1] and stays[-1].until >= period[0]:
            run, onward = stays[-1].run, following[0].run if following else None
            train = run.service.train
            usual = "end" if onward is None else "stop" if onward.service.train is train else "planned turn"
            blocking = [each for stay in stays for each in blocking_of(layout, rules.signalling, stay)]
            yield Journey(stays, kind(train), sequel(run) or usual, onward, blocking)
