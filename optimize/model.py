"""What both formulations offer to the search: the decisions, their cost, and the plan that they stand for."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pyomo.environ as pyo

from network.schedule import Duty
from network.sections import Section
from network.timetable import Service
from optimize.pricing import CANCELLED, STABLED
from optimize.problem import Exemption, Link, Option, Pair, Problem, Task
from optimize.scope import Scope

Expression = Any
"""A Pyomo expression or variable, or a plain number."""


class Model(ABC):
    """A subclass fills the tables below with Pyomo expressions, and adds its constraints with `require`."""

    def __init__(self, scope: Scope, problem: Problem) -> None:
        self.scope, self.problem = scope, problem
        self.pyomo = pyo.ConcreteModel()
        self.pyomo.binaries = pyo.VarList(domain=pyo.Binary)
        self.pyomo.times = pyo.VarList()
        self.pyomo.rules = pyo.ConstraintList()
        self.contradicts_itself = False
        self.tasks = list(problem.tasks.values())
        self.chosen: dict[Option, Expression] = {o: self.binary() for task in self.tasks for o in task.options}
        self.departure: dict[Task, Expression] = {}
        self.delay: dict[Task, Expression] = {}
        self.linked: dict[Link, Expression] = {}

    @abstractmethod
    def separate(self, pairs: Iterable[Pair]) -> None:
        """Keep these services apart."""

    @abstractmethod
    def release_by(self, task: Task, ends: Mapping[Section, int], unless: Expression) -> None:
        """The task's blocking times on these sections end no later than given."""

    def binary(self) -> Expression:
        return self.pyomo.binaries.add()

    def time(self, earliest: float, latest: float) -> Expression:
        variable = self.pyomo.times.add()
        variable.bounds = (earliest, latest)
        return variable

    def require(self, condition: Expression) -> None:
        if isinstance(condition, bool):
            self.contradicts_itself |= not condition
        else:
            self.pyomo.rules.add(condition)

    def any_of(self, options: Iterable[Option]) -> Expression:
        return sum(self.chosen[option] for option in options)

    def finishes(self, task: Task) -> Expression:
        """1 if the task runs and its unit takes no link after it."""
        return self.any_of(task.options) - sum(self.linked[link] for link in self.problem.links_from(task.service))

    def avoid_other_closures(self, task: Task, floor: int) -> None:
        """Not in the paper: leave before each barred period, or after it. No departure is ever below `floor`."""
        for option in task.options:
            for last, first in option.barred:
                if last < task.latest:
                    after, departure = self.binary(), self.departure[task]
                    self.require(departure >= floor + (first - floor) * after)
                    self.require(departure <= last + (task.latest - last) * (1 - self.chosen[option] + after))

    def one_follows(self, first: Task, second: Task) -> Expression:
        """1 if a unit works the one right after the other, so that they share a platform."""
        links = (*self.problem.links_from(first.service), *self.problem.links_from(second.service))
        pair = {first.service, second.service}
        return sum(self.linked[link] for link in links if {link.arriving, link.departing} == pair)

    def exempt(self, exemption: Exemption, *tasks: Task) -> Expression:
        """Not in the paper: 1 only if the services meet the terms on which an inherited conflict may stay."""
        exempt = self.binary()
        for task in tasks:
            if task.service in exemption.as_planned:
                self.require(exempt <= self.any_of(option for option in task.options if not option.change))
                planned = task.service.departure
                self.require(self.departure[task] <= planned + max(0, task.latest - planned) * (1 - exempt))
            ends = {section: end for (service, section), end in exemption.ends.items() if service is task.service}
            self.release_by(task, ends, unless=1 - exempt)
        return exempt

    def cost(self) -> Expression:
        """(1): the penalties for cancellations and for arrival delays."""
        return sum(
            (task.cancel_penalty or 0) * (1 - self.any_of(task.options))
            + task.delay_penalty * self.delay[task]
            + (task.ending.penalty * self.finishes(task) if task.ending and task.ending.penalty else 0)
            for task in self.tasks
        )

    def change(self) -> Expression:
        """How much the plan differs from the timetable. It decides only between plans of equal cost."""
        return (
            sum(option.change * chosen for option, chosen in self.chosen.items())
            + sum(link.change * used for link, used in self.linked.items())
            + sum(CANCELLED * (1 - self.any_of(task.options)) for task in self.tasks if task.cancel_penalty is not None)
            + sum(STABLED * self.finishes(task) for task in self.tasks if task.ending and task.ending.early)
        )

    def most_change(self) -> int:
        return sum(
            max([CANCELLED * (task.cancel_penalty is not None), *(option.change for option in task.options)])
            + max([STABLED * bool(task.ending), *(link.change for link in self.problem.links_from(task.service))])
            for task in self.tasks
        )

    def duties(self) -> list[Duty]:
        """The work of the active units, from the values of the variables."""
        runs = {
            task.service: replace(option.run, departure=round(pyo.value(self.departure[task])))
            for task in self.tasks
            for option in task.options
            if pyo.value(self.chosen[option]) > 0.5
        }
        following = {link.arriving: link.departing for link, used in self.linked.items() if pyo.value(used) > 0.5}
        duties = []
        for duty in self.scope.active:
            work = [run for run in duty.runs if run.service not in self.problem.tasks]
            service: Service | None = duty.runs[len(work)].service
            while service in runs:
                work.append(runs[service])
                service = following.get(service)
            if work:
                ending = self.problem.tasks[work[-1].service].ending
                duties.append(Duty(tuple(work), ending.until if ending else None))
        return duties
