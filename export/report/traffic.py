"""What the charts show: the units' work during some period, beside what was planned."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import pairwise

from network.closure import Closure
from network.conflicts import Overlap
from network.graph import Step
from network.layout import Layout
from network.routes import Route
from network.rules import Rules
from network.schedule import Duty, Run, Stay
from network.timetable import Service, Train
from optimize.plan import Plan

MARGIN = 900
"""Seconds shown before and after the plan's window."""
SHORTEST_OPENING = 2700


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

    def leads_to(self, other: "Journey") -> bool:
        return self.onward is other.stays[0].run


@dataclass(frozen=True, eq=False)
class Traffic:
    """The `stations` to be drawn, and for each unit, in running order, the journeys that touch one of them.

    `focus` is the time at which the charts open.
    """

    layout: Layout
    rules: Rules
    period: tuple[int, int]
    focus: int
    stations: frozenset[str]
    units: Sequence[Sequence[Journey]]
    closures: Sequence[Closure]
    planned_units: Sequence[Sequence[Journey]] | None = None
    timetabled: Mapping[Service, Stay] = field(default_factory=dict)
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

    @cached_property
    def station_at(self) -> dict[Step, str]:
        return _middles(self.layout)

    @property
    def remark(self) -> str:
        return "The tracks and signals are assumed from the timetable." if self.layout.infrastructure.assumed else ""

    def planned_route(self, journey: Journey) -> Route | None:
        stay = self.timetabled.get(journey.stays[0].run.service.timetabled)
        return stay.run.route if stay else None

    def opening(self, trains: int, room: int) -> tuple[int, int]:
        """The part of the period that a chart opens with: all of it, if it has `room` for so many `trains`."""
        start, end = self.period
        span = min(end - start, max(SHORTEST_OPENING, (end - start) * room // max(1, trains)))
        start = max(start, min(self.focus - span // 8, end - span))
        return start, start + span


def replanned_traffic(plan: Plan) -> Traffic:
    """Only around the blockages and along the changed trains, however large the network is."""
    disruption = plan.disruption
    end = max([plan.window[1], *(empty.runs[-1].arrival for empty in plan.empty_runs.values())])
    period = plan.window[0] - MARGIN, end + MARGIN
    sequels = {turn.arriving: "turn" for turn in plan.turns} | {stay.run: "stabled" for stay in plan.stabled}

    def units(duties: Iterable[Duty], changed: str, sequels: Mapping[Run, str]) -> list[list[Journey]]:
        def kind(train: Train) -> str:
            return changed if changed == "empty" or train in plan.changed_trains else "unchanged"

        return [list(_journeys(duty, period, kind, sequels)) for duty in duties]

    actual = units(plan.duties, "changed", sequels) + units(plan.empty_runs.values(), "empty", {})
    planned = units(disruption.baseline, "planned", {})
    stations, near = _surroundings(disruption.layout, disruption.blockages, [*actual, *planned])
    actual, planned = ([[j for j in unit if j.route in near] for unit in own] for own in (actual, planned))
    return Traffic(
        disruption.layout,
        disruption.rules,
        period,
        disruption.now,
        stations,
        actual,
        disruption.blockages,
        planned,
        disruption.planned,
    )


def timetabled_traffic(
    layout: Layout, rules: Rules, duties: Sequence[Duty], closures: Sequence[Closure], overlaps: Sequence[Overlap]
) -> Traffic:
    """The trains that are in conflict count as changed, so that they stand out."""
    start = min((duty.runs[0].departure for duty in duties), default=MARGIN)
    period = start - MARGIN, max((duty.runs[-1].arrival for duty in duties), default=start) + MARGIN
    involved = {stay.run.service.train for overlap in overlaps for stay in overlap.stays}

    def kind(train: Train) -> str:
        return "changed" if train in involved else "unchanged"

    units = [list(_journeys(duty, period, kind, {})) for duty in duties]
    focus = min((overlap.start for overlap in overlaps), default=start)
    return Traffic(layout, rules, period, focus, frozenset(layout.areas), units, closures, overlaps=overlaps)


def _middles(layout: Layout) -> dict[Step, str]:
    """The station in whose middle each step ends."""
    return {step: code for code in layout.areas for berth in layout.berths[code] for step in berth.steps}


def _surroundings(
    layout: Layout, closures: Sequence[Closure], units: Sequence[Sequence[Journey]]
) -> tuple[frozenset[str], set[Route]]:
    """The stations at the closures and of the trains that are changed or use that track, and all routes to them."""
    journeys, middles = [journey for unit in units for journey in unit], _middles(layout)
    segments = {segment for closure in closures for section in closure.sections for segment in section.segments}
    closed = {2 * segment + direction for segment in segments for direction in (0, 1)}
    routes = {journey.route for journey in journeys}
    crossing = {route for route in routes if not closed.isdisjoint(route.steps)}
    trains = {journey.train for journey in journeys if journey.kind != "unchanged" or journey.route in crossing}
    own = {journey.route for journey in journeys if journey.train in trains}
    stations = {middles[step] for route in own for step in route.way if step in middles}
    beside = closed.union(*(layout.graph.successors[step] for step in closed))
    sections = set(layout.sections_along(beside))
    stations |= {code for code, area in layout.areas.items() if not sections.isdisjoint(area)}
    steps = {step for step, code in middles.items() if code in stations}
    return frozenset(stations), own | {route for route in routes if not steps.isdisjoint(route.way)}


def _journeys(
    duty: Duty, period: tuple[int, int], kind: Callable[[Train], str], sequels: Mapping[Run, str]
) -> Iterator[Journey]:
    if duty.runs[0].departure > period[1] or max(duty.runs[-1].arrival, duty.stabled_until or 0) < period[0]:
        return
    for stays, following in pairwise([*duty.journeys(), []]):
        if stays[0].run.departure > period[1]:
            return
        if stays[-1].until >= period[0]:
            run, onward = stays[-1].run, following[0].run if following else None
            train = run.service.train
            usual = "end" if onward is None else "stop" if onward.service.train is train else "planned turn"
            yield Journey(stays, kind(train), sequels.get(run, usual), onward)
