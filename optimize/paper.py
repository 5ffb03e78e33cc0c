"""The model as Ghaemi, Cats and Goverde (2017) print it, section by section. `docs/model.md` lists the corrections.

It is the reference that `compact` is tested against. Each method gives the number of its equation.
"""

from collections.abc import Iterable, Mapping
from itertools import combinations, pairwise

from network.sections import Section
from optimize.model import Expression, Model
from optimize.problem import Link, Option, Pair, Problem, Task
from optimize.scope import Scope


class PaperModel(Model):
    """`chosen` is the paper's x, `linked` its lambda, and `delay` its d.

    Times count from `zero`, before every blocking time, since the paper gives unused routes the time 0.
    """

    def __init__(self, scope: Scope, problem: Problem) -> None:
        super().__init__(scope, problem)
        starts = [o.run.departure + h.start for task in self.tasks for o in task.options for h in o.holds.values()]
        self.zero = min([*starts, *(task.service.departure for task in self.tasks)], default=0) - 1
        self.cancelled = {task: 0 if task.cancel_penalty is None else self.binary() for task in self.tasks}
        self.stabled = {task: self.binary() for task in self.tasks if task.ending and task.ending.early}
        self.linked = {link: self.binary() for link in problem.links if link.short_turn}
        self.linked |= {
            link: self._goes_on(problem.tasks[link.arriving]) for link in problem.links if not link.short_turn
        }
        self.leaves: dict[Option, Expression] = {}
        self.arrives: dict[Option, Expression] = {}
        self.enters: dict[tuple[Option, Section], Expression] = {}
        self.starts: dict[Task, dict[Section, Expression]] = {}
        self.ends: dict[Task, dict[Section, Expression]] = {}

        for task in self.tasks:
            self._turn_or_go_on(task)
            self._get_a_unit_or_be_cancelled(task)
            self._take_one_route(task)
            self._enter_sections(task)
            self._measure_delay(task)
            self._start_blocking(task)
            self._end_blocking(task)
            self.avoid_other_closures(task, self.zero)
        for link in problem.links:
            self._take_time_between(link)
            self._keep_the_platform(link)
        for task in self.tasks:
            self._block_the_platform(task)
        for first, second in combinations(self.tasks, 2):
            self._keep_order(first, second)

    def separate(self, pairs: Iterable[Pair]) -> None:
        """All pairs are kept apart from the start."""

    def release_by(self, task: Task, ends: Mapping[Section, int], unless: Expression) -> None:
        for section, end in self.ends[task].items():
            if section in ends:
                self.require(end <= max(0, ends[section] - self.zero) + end.ub * unless)

    def _stops_short(self, task: Task) -> Expression:
        turns = (self.linked[link] for link in self.problem.links_from(task.service) if link.short_turn)
        return sum(turns) + self.stabled.get(task, 0)

    def _goes_on(self, task: Task) -> Expression:
        return 1 - self.cancelled[task] - self._stops_short(task)

    def _turn_or_go_on(self, task: Task) -> None:
        """(2): an arriving unit turns at most once, or is stabled. It must, if its train cannot go on."""
        can_go_on = any(not link.short_turn for link in self.problem.links_from(task.service))
        at_its_end = task.ending is not None and not task.ending.early
        self.require(self._goes_on(task) >= 0 if can_go_on or at_its_end else self._goes_on(task) == 0)

    def _get_a_unit_or_be_cancelled(self, task: Task) -> None:
        """(3) to (6) in one: c + the turns into a service = c of the service before + the turns out of that."""
        if not task.has_unit:
            units = sum(self.linked[link] for link in self.problem.links_into(task.service))
            self.require(self.cancelled[task] + units == 1)

    def _take_time_between(self, link: Link) -> None:
        """(7) for a short-turn and (16) for a dwell: departure >= arrival + the least time, if linked."""
        arriving, departing = self.problem.tasks[link.arriving], self.problem.tasks[link.departing]
        big_m = arriving.latest_arrival + link.minimum_time - self.zero
        arrival = sum(self.arrives[option] for option in arriving.options)
        departure = sum(self.leaves[option] for option in departing.options)
        self.require(departure + big_m * (1 - self.linked[link]) >= arrival + link.minimum_time)

    def _keep_the_platform(self, link: Link) -> None:
        """(8), (9) for a short-turn and (18), (19) for a dwell: linked services use the same platform."""
        arriving, departing = self.problem.tasks[link.arriving], self.problem.tasks[link.departing]
        unused = 1 - self.linked[link]
        self.require(self.any_of(o for o in arriving.options if o.run.route.destination in link.places) >= 1 - unused)
        for arrival, origin in link.places.items():
            inbound = self.any_of(o for o in arriving.options if o.run.route.destination == arrival)
            outbound = self.any_of(o for o in departing.options if o.run.route.origin == origin)
            self.require(inbound <= outbound + unused)
            self.require(outbound <= inbound + unused)

    def _block_the_platform(self, task: Task) -> None:
        """(10) for a short-turn and (17) for a dwell: the platform stays blocked until the unit leaves."""
        for section, end in self.ends[task].items():
            staying = [o for o in task.options if section in o.holds and o.holds[section].kept]
            if not staying:
                continue
            clearing = max(option.holds[section].end - option.run.duration for option in staying)
            big_m = self.problem.latest_leaving(task) + clearing - self.zero
            elsewhere = 1 - self.any_of(staying)
            for link in self.problem.links_from(task.service):
                departure = self.departure[self.problem.tasks[link.departing]] - self.zero
                self.require(end >= departure + clearing - big_m * (1 - self.linked[link] + elsewhere))
            if task.ending and task.ending.until is not None:
                self.require(
                    end >= task.ending.until - self.zero + clearing - big_m * (1 - self.finishes(task) + elsewhere)
                )

    def _take_one_route(self, task: Task) -> None:
        """(11): the sum of x over the routes + c = 1."""
        self.require(self.any_of(task.options) + self.cancelled[task] == 1)

    def _enter_sections(self, task: Task) -> None:
        """(12): e <= M x. (13): e >= the earliest departure times x. (14): e = e before + running time times x."""
        for option in task.options:
            chosen, latest = self.chosen[option], task.latest - self.zero
            offsets = [0, *(hold.entry for hold in option.holds.values()), option.run.duration]
            entries = [self.time(0, latest + offset) for offset in offsets]
            self.require(entries[0] <= latest * chosen)
            self.require(entries[0] >= (option.run.departure - self.zero) * chosen)
            for (before, entered), (offset, entry) in pairwise(zip(offsets, entries, strict=True)):
                self.require(entry == entered + (offset - before) * chosen)
            self.leaves[option], self.arrives[option] = entries[0], entries[-1]
            self.enters |= {(option, section): entry for section, entry in zip(option.holds, entries[1:], strict=False)}
        self.departure[task] = self.zero + sum(self.leaves[option] for option in task.options)

    def _measure_delay(self, task: Task) -> None:
        """(15): d >= arrival - planned arrival times (1 - c), and d >= 0."""
        self.delay[task] = self.time(0, max(0, task.latest_arrival - task.service.arrival))
        arrival = sum(self.arrives[option] for option in task.options)
        self.require(self.delay[task] >= arrival - (task.service.arrival - self.zero) * (1 - self.cancelled[task]))

    def _start_blocking(self, task: Task) -> None:
        """(20), (21): blocking starts when the train enters the reservation section, less sight and reaction."""
        self.starts[task] = {}
        for section in dict.fromkeys(section for option in task.options for section in option.holds):
            holds = {option: option.holds[section] for option in task.options if section in option.holds}
            start = self.starts[task][section] = self.time(0, task.latest_arrival - self.zero)
            self.require(
                start == sum(self.enters[o, section] + (h.start - h.entry) * self.chosen[o] for o, h in holds.items())
            )

    def _end_blocking(self, task: Task) -> None:
        """(22) in stations and (23) on the open line: blocking ends when the section, or its block, is clear."""
        self.ends[task] = {}
        for section in self.starts[task]:
            holds = {option: option.holds[section] for option in task.options if section in option.holds}
            last = max(
                hold.end + (self.problem.latest_leaving(task) - option.run.duration if hold.kept else task.latest)
                for option, hold in holds.items()
            )
            end = self.ends[task][section] = self.time(0, last - self.zero)
            self.require(
                end >= sum(self.enters[o, section] + (h.end - h.entry) * self.chosen[o] for o, h in holds.items())
            )

    def _keep_order(self, first: Task, second: Task) -> None:
        """(24): y + its mirror image = 1. (25): one blocking time ends before the other starts, if both use it."""
        common = [section for section in self.starts[first] if section in self.starts[second]]
        if not common or self.problem.one_unit(first.service, second.service):
            return
        exemption = self.scope.inherited.exemption(first.service, second.service)
        exempt = self.exempt(exemption, first, second) if exemption.sections else 0
        for section in common:
            first_leads = self.binary()
            buffer = self.scope.disruption.buffers.get(section, 0)
            void = self.one_follows(first, second) + (exempt if section in exemption.sections else 0)
            void += sum(1 - self.any_of(o for o in task.options if section in o.holds) for task in (first, second))
            for leader, follower, leads in ((first, second, first_leads), (second, first, 1 - first_leads)):
                end = self.ends[leader][section]
                self.require(end + buffer <= self.starts[follower][section] + (end.ub + buffer) * (1 - leads + void))
