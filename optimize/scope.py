"""The part of the timetable that is planned anew. It starts with the trains that the blockage cuts, and grows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from network.disruption import Disruption
from network.messages import DAY, Notes
from network.occupancy import Booking, Occupancy
from network.routes import Router
from network.schedule import Duty, Run, Stay
from network.sections import Section
from network.timetable import Service
from optimize.holding import hold_trains
from optimize.options import OptionFinder
from optimize.problem import Ending, Exemption, Link, Problem, Task
from optimize.turns import Cut, short_turns

LONGEST_DELAY = DAY

Pair = tuple[Service, Service]


class Scope:
    """The `active` duties are in the problem. All others run as planned, until a plan gets in their way."""

    def __init__(self, disruption: Disruption, router: Router, notes: Notes, cautious: bool = False) -> None:
        self.disruption = disruption
        self.duties = hold_trains(disruption, notes, cautious)
        self.active: list[Duty] = []
        self._finder = OptionFinder(disruption, router, notes)
        self._start = start = disruption.closure.start
        self._tasks: dict[Service, Task] = {}
        self._links: list[Link] = []
        under_way = [
            run.departure for duty in self.duties for run in duty.runs if run.departure < start < run.arrival
        ]
        self._horizon = min(under_way, default=start) - disruption.rules.signalling.sight_and_reaction

        self._passive = self._occupancy(self.duties)
        self._inherited = self._inherited_conflicts()
        cuts = {duty: list(self._cuts(duty)) for duty in self.duties}
        for duty, own in cuts.items():
            if own or any(run.service.whole for run in duty.runs):
                self._activate(duty, own)
        self._links += short_turns(
            [cut for own in cuts.values() for cut in own], self._tasks, disruption.rules, notes
        )

    @property
    def problem(self) -> Problem:
        return Problem(dict(self._tasks), tuple(self._links))

    def activate(self, duties: Iterable[Duty]) -> None:
        for duty in duties:
            if duty not in self.active:
                self._activate(duty, [])

    def exemption(self, problem: Problem, first: Service, second: Service) -> Exemption:
        """A conflict that the timetable had may stay if both trains keep to it, or have left already."""
        links = (*problem.links_from(first), *problem.links_from(second))
        link = next((link for link in links if {link.arriving, link.departing} == {first, second}), None)
        sections = self._inherited.get(frozenset((first.whole or first, second.whole or second)))
        if sections and max(first.departure, second.departure) < self._start:
            return Exemption(link, sections=frozenset(sections))
        return Exemption(link, as_planned=bool(sections) and not first.whole and not second.whole)

    def conflicts(self, replanned: Sequence[Duty], margin: int = 0) -> tuple[list[Pair], list[Duty]]:
        """The services that overlap, or come within `margin`, and the passive duties among them."""
        occupancy = self._occupancy(replanned)
        stays = {stay.run.service: stay for duty in replanned for stay in duty.stays()}
        pairs: dict[frozenset[Service], Pair] = {}
        passive: dict[Duty, None] = {}
        for duty in replanned:
            for stay in (stay for stay in duty.stays() if stay.run.service in self._tasks):
                for other in (*occupancy.overlaps(stay, duty, margin), *self._passive.overlaps(stay, duty)):
                    pair = (stay.run.service, other.run.service)
                    if not self._tolerated(stay, stays.get(pair[1]), other):
                        pairs.setdefault(frozenset(pair), pair)
                        if pair[1] not in stays and other.duty:
                            passive[other.duty] = None
        return list(pairs.values()), list(passive)

    def _tolerated(self, stay: Stay, other_stay: Stay | None, other: Booking) -> bool:
        services = (stay.run.service, other.run.service)
        if other.section not in self._inherited.get(frozenset(s.whole or s for s in services), ()):
            return False
        departed = all(service.departure < self._start for service in services)
        return departed or all(self._keeps_to_plan(each) for each in (stay, other_stay) if each)

    def _keeps_to_plan(self, stay: Stay) -> bool:
        planned = self.disruption.planned.get(stay.run.service)
        return planned is not None and planned.run == stay.run and stay.until <= planned.until

    def _occupancy(self, duties: Iterable[Duty]) -> Occupancy:
        occupancy = Occupancy(
            self.disruption.layout, self.disruption.rules.signalling, self.disruption.buffers
        )
        for duty in duties:
            occupancy.add(duty)
        return occupancy

    def _inherited_conflicts(self) -> dict[frozenset[Service], set[Section]]:
        occupancy, found = self._occupancy(self.disruption.baseline), defaultdict(set)
        for duty in self.disruption.baseline:
            for stay in duty.stays():
                for other in occupancy.overlaps(stay, duty):
                    found[frozenset((stay.run.service, other.run.service))].add(other.section)
        return found

    def _closed_from(self, run: Run) -> int | None:
        """When a run that has yet to leave first needs a section of the closed track."""
        holds = run.holds(self.disruption.layout, self.disruption.rules.signalling)
        starts = [hold.start for hold in holds if hold.section in self.disruption.closure.sections]
        return run.departure + min(starts) if starts and run.departure >= self._start else None

    def _cuts(self, duty: Duty) -> Iterator[Cut]:
        services = [run.service for run in duty.runs]
        needs = [self._closed_from(run) for run in duty.runs]
        for (train, closed), group in groupby(
            range(len(services)), lambda i: (services[i].train, needs[i] is not None)
        ):
            across = list(group)
            if (
                closed
                and min(need for i in across if (need := needs[i]) is not None) < self.disruption.closure.end
            ):
                # A unit can stop short after any service whose successor is this train's, and has not left.
                before = [
                    arriving
                    for arriving, departing in pairwise(services[: across[0] + 1])
                    if departing.train is train
                    and departing.departure >= self._start
                    and not _is_first_half(arriving)
                ]
                after = [service for service in services[across[-1] + 1 :] if service.train is train]
                yield Cut(tuple(reversed(before)), tuple(services[i] for i in across), tuple(after))

    def _activate(self, duty: Duty, cuts: Sequence[Cut]) -> None:
        self.active.append(duty)
        self._passive.remove(duty)
        rules, closure = self.disruption.rules, self.disruption.closure
        stays = [s for s in duty.stays() if max(b.end for b in self._passive.bookings(s)) > self._horizon]
        stabling = Ending(closure.end, rules.stabling_penalty, early=True)
        endings = dict.fromkeys((service for cut in cuts for service in cut.before), stabling)
        # A train that could only wait may give up at the first stop beyond the blockage.
        endings |= {cut.across[-1]: stabling for cut in cuts if cut.across[0].whole}
        endings[duty.runs[-1].service] = Ending(duty.stabled_until)
        free = set() if rules.count_closed_services else {service for cut in cuts for service in cut.across}
        cancellable = False
        for stay in stays:
            service, terms = stay.run.service, rules.terms(stay.run.service.train)
            cancellable |= any(cut.across[0].train is service.train for cut in cuts)
            left = service.departure < self._start
            optional = cancellable and not left and not service.whole
            self._tasks[service] = Task(
                planned=stay,
                options=self._finder.options(
                    stay.run,
                    may_wait=rules.wait_for_opening or service not in _across(cuts) or bool(service.whole),
                ),
                latest=service.departure if left else max(service.departure, closure.end) + LONGEST_DELAY,
                delay_penalty=0 if _is_first_half(service) else terms.delay_penalty,
                cancel_penalty=(0 if service in free else terms.cancel_penalty) if optional else None,
                has_unit=stay is stays[0],
                ending=endings.get(service),
            )
        self._links += (self._planned_link(*pair) for pair in pairwise(stay.run for stay in stays))

    def _planned_link(self, arriving: Run, departing: Run) -> Link:
        places = {arriving.route.destination: departing.route.origin}
        reverses = arriving.route.destination.direction is not departing.route.origin.direction
        for option in self._tasks[arriving.service].options:
            place = option.run.route.destination
            if not reverses or place.can_turn(departing.service.train.stock.length):
                places.setdefault(place, place.reversed if reverses else place)
        time = self.disruption.time_between(arriving.service, departing.service)
        return Link(arriving.service, departing.service, time, places)


def _across(cuts: Iterable[Cut]) -> set[Service]:
    return {service for cut in cuts for service in cut.across}


def _is_first_half(service: Service) -> bool:
    return service.whole is not None and service.calls[-1] is not service.whole.calls[-1]
