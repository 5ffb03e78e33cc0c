"""A railway in its planned state, and the blockage that befalls it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from network.closure import Closure
from network.layout import Layout
from network.rules import Rules
from network.schedule import Duty, Stay, single_track
from network.sections import Section
from network.timetable import Service, Timetable


@dataclass(frozen=True, eq=False)
class Disruption:
    layout: Layout
    timetable: Timetable
    baseline: tuple[Duty, ...]
    """The timetable on its planned routes."""
    closure: Closure
    rules: Rules
    lenient: bool = False
    """The last resort: units that are under way, and in conflict in the timetable, may stay so for longer."""

    @cached_property
    def entangled(self) -> Mapping[Service, Duty]:
        """What `lenient` applies to: the last service that each unit has begun, and its next."""
        return {
            run.service: duty
            for duty in self.baseline
            if self.lenient and (begun := sum(run.departure < self.closure.start for run in duty.runs))
            for run in duty.runs[begun - 1 : begun + 1]
        }

    @cached_property
    def planned(self) -> Mapping[Service, Stay]:
        return {stay.run.service: stay for duty in self.baseline for stay in duty.stays()}

    @cached_property
    def buffers(self) -> Mapping[Section, int]:
        buffer = self.rules.single_track_buffer
        return dict.fromkeys(single_track(self.layout, self.baseline), buffer) if buffer else {}

    @cached_property
    def _stated_turn_times(self) -> Mapping[Service, int | None]:
        return {turn.arriving.services[-1]: turn.minimum_time for turn in self.timetable.turns}

    def time_between(self, arriving: Service, departing: Service) -> int:
        """The least time between two services that follow each other in the baseline."""
        if arriving.train is departing.train:
            return self.rules.dwell(arriving, departing)
        stated = self._stated_turn_times.get(arriving.whole or arriving)
        return self.rules.planned_turn_time(arriving, departing, stated)
