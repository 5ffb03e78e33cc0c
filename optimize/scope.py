"""The part of the timetable that is planned anew. It starts with the trains that the blockage cuts, and grows."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from network.disruption import Disruption
from network.messages import DAY, Notes
from network.occupancy import Booking, Occupancy
from network.routes import Router
from network.schedule import Duty, Run, Stay
from network.timetable import Service
from optimize.cuts import Cut, find_cuts
from optimize.holding import hold_trains
from optimize.inherited import InheritedConflicts
from optimize.options import OptionFinder
from optimize.problem import Ending, Link, Pair, Problem, Task
from optimize.turns import short_turns

LONGEST_DELAY = DAY


class Scope:
    """The `active` duties are in the problem. The `passive` ones run as planned, until a plan is in their way."""

    def __init__(self, disruption: Disruption, router: Router, notes: Notes, cautious: bool = False) -> None:
        self.disruption = disruption
        self.inherited = InheritedConflicts(disruption)
        self.duties = hold_trains(disruption, cautious)
        self.active: dict[Duty, None] = {}
        self.passive = self.occupancy(self.duties)
        self.tasks: dict[Service, Task] = {}
        """Of the active duties, and of those that `prepare` was called for."""
        self.links: dict[Pair, Link] = {}
        self._finder = OptionFinder(disruption, router, notes)

        start = disruption.closure.start
        under_way = [run.departure for duty in self.duties for run in duty.runs if run.departure < start < run.arrival]
        self._horizon = min(under_way, default=start) - disruption.rules.signalling.sight_and_reaction
        self._cuts = {duty: list(find_cuts(disruption, duty)) for duty in self.duties}
        self.activate(duty for duty in self.duties if self._cuts[duty] or any(run.service.whole for run in duty.runs))
        cuts = [cut for own in self._cuts.values() for cut in own]
        for link in short_turns(cuts, self.tasks, disruption.rules, notes):
            self.links.setdefault((link.arriving, link.departing), link)

    @property
    def problem(self) -> Problem:
        services = (run.service for duty in self.active for run in duty.runs)
        tasks = {service: self.tasks[service] for service in services if service in self.tasks}
        return Problem(tasks, tuple(link for link in self.links.values() if link.arriving in tasks))

    def activate(self, duties: Iterable[Duty]) -> None:
        for duty in duties:
            if duty not in self.active:
                self.prepare(duty)
                self.active[duty] = None
                self.passive.remove(duty)

    def occupancy(self, duties: Iterable[Duty]) -> Occupancy:
        return Occupancy(self.disruption.layout, self.disruption.rules.signalling, duties, self.disruption.buffers)

    def conflicts(self, duty: Duty, occupancy: Occupancy, margin: int = 0) -> Iterator[tuple[Stay, Booking]]:
        """Where a duty overlaps others, or comes within `margin` of them, unless that is inherited."""
        for stay in duty.stays():
            if stay.run.service in self.tasks:
                overlaps = occupancy.overlaps(stay, duty, margin)
                yield from ((stay, other) for other in overlaps if not self.inherited.tolerates(stay, other))

    def prepare(self, duty: Duty) -> None:
        """Make the tasks and links of a duty, but for its runs that are over and done with."""
        if duty.runs[-1].service in self.tasks:
            return
        rules, closure, cuts = self.disruption.rules, self.disruption.closure, self._cuts[duty]
        stays = list(duty.stays())
        while len(stays) > 1 and max(end for _, _, end in self.passive.spans(stays[0])) <= self._horizon:
            del stays[0]
        endings = self._endings(duty, cuts)
        across = {service for cut in cuts for service in cut.across}
        committed = {service for cut in cuts if cut.committed for service in cut.across}
        cancellable = False
        for stay in stays:
            service, terms = stay.run.service, rules.terms(stay.run.service.train)
            cancellable |= any(cut.across[0].train is service.train for cut in cuts)
            has_left = service.departure < closure.start
            may_wait = rules.wait_for_opening or service not in across or service in committed
            penalty = terms.cancel_penalty if rules.count_closed_services or service not in across else 0
            self.tasks[service] = Task(
                planned=stay,
                options=self._finder.options(stay.run, may_wait),
                latest=service.departure if has_left else max(service.departure, closure.end) + LONGEST_DELAY,
                delay_penalty=0 if service.ends_at_signal else terms.delay_penalty,
                cancel_penalty=penalty if cancellable and not has_left and not service.whole else None,
                has_unit=stay is stays[0],
                ending=endings.get(service),
            )
        for arriving, departing in pairwise(stay.run for stay in stays):
            self.links[arriving.service, departing.service] = self._planned_link(arriving, departing)

    def _endings(self, duty: Duty, cuts: Sequence[Cut]) -> dict[Service, Ending]:
        """A unit may be stabled short of the blockage. One that had to wait at a signal may end with its train."""
        stabling = Ending(self.disruption.closure.end, self.disruption.rules.stabling_penalty, early=True)
        stops = [service for cut in cuts for service in cut.before]
        stops += [(cut.across + cut.after)[-1] for cut in cuts if cut.committed]
        return dict.fromkeys(stops, stabling) | {duty.runs[-1].service: Ending(duty.stabled_until)}

    def _planned_link(self, arriving: Run, departing: Run) -> Link:
        places = {arriving.route.destination: departing.route.origin}
        reverses = arriving.route.destination.direction is not departing.route.origin.direction
        for option in self.tasks[arriving.service].options:
            place = option.run.route.destination
            if not reverses or place.can_turn(departing.service.train.stock.length):
                places.setdefault(place, place.reversed if reverses else place)
        time = self.disruption.time_between(arriving.service, departing.service)
        return Link(arriving.service, departing.service, time, places)
