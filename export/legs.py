"""What a plan makes of each point of a train part that runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from export.calls import CallWriter
from network.berths import Berth
from network.graph import Step
from network.messages import DAY
from network.schedule import Duty
from optimize.plan import Outcome
from railml.calls import NEW_UNIT, operative_times
from railml.clocks import seconds_of
from railml.documents import Element


class Leg(NamedTuple):
    """The way from one call to the next: leg number `number` of a service."""

    outcome: Outcome
    number: int

    @property
    def times(self) -> tuple[int | None, int | None]:
        times = _times(self.outcome)
        return times[self.number], times[self.number + 1]

    def berths(self, end: int) -> tuple[Berth, Berth]:
        """The actual and the planned one, at its start (0) or its end (1)."""
        actual, planned = self.outcome.route, self.outcome.planned.route
        return actual.places[self.number + end].berth, planned.places[self.number + end].berth

    @property
    def steps(self) -> tuple[Step, ...]:
        route = self.outcome.route
        return route.steps[route.cuts[self.number] : route.cuts[self.number + 1]]

    @property
    def held_after(self) -> int | None:
        """After how many of its steps the train is held, if it is on this leg."""
        first = self.outcome.runs[0].route
        held = len(self.outcome.runs) > 1 and len(first.places) - 2 == self.number
        return len(first.steps) - first.cuts[self.number] if held else None


@dataclass(frozen=True)
class PointWriter:
    """For the points that one unit works. `legs` are all the train's, and `shift` is its day in seconds."""

    writer: CallWriter
    legs: Sequence[Leg]
    duty: Duty
    shift: int

    def write(self, points: Sequence[Element], calls: Sequence[int | None], leg: int) -> None:
        """`calls` has the number of each point's call, or None if planning skipped it. The first lies on `leg`."""
        hold: tuple[Element, Leg] | None = None
        for index, (point, call) in enumerate(zip(points, calls, strict=True)):
            if call is None:
                time = self._write_skipped_point(point, self.legs[min(leg, len(self.legs) - 1)])
                if hold and time is not None and time < hold[1].outcome.runs[0].arrival:
                    hold = point, hold[1]
                continue
            if hold:
                self._write_hold(*hold)
            leg, leaves = call, index < len(points) - 1
            outbound = self._write_call(point, call, arrives=index > 0, leaves=leaves)
            hold = (point, outbound) if outbound and leaves and outbound.held_after is not None else None
        if hold:
            self._write_hold(*hold)

    def _write_call(self, point: Element, call: int, arrives: bool, leaves: bool) -> Leg | None:
        """Returns the leg on which the unit goes on."""
        legs, writer, given = self.legs, self.writer, operative_times(point)
        inbound, outbound = (
            legs[n] if 0 <= n < len(legs) and legs[n].outcome.duty is self.duty else None for n in (call - 1, call)
        )
        if given is not None and any(leg.outcome.changed for leg in legs):
            passes = outbound is not None and outbound.number > 0
            arrival, departure = inbound and inbound.times[1], outbound and outbound.times[0]
            if outbound and passes and departure is None:
                arrival = departure = _moved(given, outbound.outcome)
            if departure is not None and (passes or not arrives) and not given.get("arrival"):
                arrival = None
            if arrival is not None and not leaves and not given.get("departure"):
                departure = None
            writer.keep_original_times(point, publish=not passes)
            self._set_times(point, arrival, departure)
        writer.set_track(point, *(outbound.berths(0) if outbound else legs[call - 1].berths(1)))
        if inbound is None and call and not legs[call - 1].outcome.cancelled:
            point.set("remarks", f"{point.get('remarks', '')} {NEW_UNIT}".strip())
        if outbound and leaves:
            writer.set_path(point, outbound.steps[: outbound.held_after])
        return outbound

    def _write_hold(self, point: Element, leg: Leg) -> None:
        before, after = leg.outcome.runs
        signal = after.route.origin.berth
        stop = self.writer.signal_stop(point, signal)
        self._set_times(stop, before.arrival, after.departure)
        self.writer.set_track(stop, signal, signal)
        self.writer.set_path(stop, leg.steps[leg.held_after :])

    def _write_skipped_point(self, point: Element, leg: Leg) -> int | None:
        """For a passing point that lies on no track. Returns its new time."""
        self.writer.set_path(point, ())
        given = operative_times(point)
        if given is None or not leg.outcome.changed:
            return None
        time = _moved(given, leg.outcome)
        self.writer.keep_original_times(point, publish=False)
        self._set_times(point, time if given.get("arrival") else None, time)
        return time

    def _set_times(self, point: Element, *times: int | None) -> None:
        self.writer.set_times(point, *(None if time is None else time - self.shift for time in times))


def _times(outcome: Outcome) -> tuple[int | None, ...]:
    first, last = outcome.runs[0], outcome.runs[-1]
    return first.times if first is last else (*first.times[:-1], *last.times[1:])


def _moved(given: Element, outcome: Outcome) -> int:
    """A passing time that the plan does not set keeps its share of the time between those that it does."""
    planned, first, last = outcome.planned, outcome.runs[0], outcome.runs[-1]
    clock = seconds_of(given.get("departure") or given.get("arrival", "")) or 0
    time = planned.departure + (clock - planned.departure + DAY // 2) % DAY - DAY // 2
    pairs = zip(planned.times, _times(outcome), strict=True)
    known = [(old, new) for old, new in pairs if old is not None and new is not None]
    if first is not last:
        # Until it is held, the train runs as planned.
        held = min(first.arrival, min(old for old, new in known if new >= last.departure))
        known = sorted([*known, (held, first.arrival), (held, last.departure)], key=lambda pair: pair[1])
    for (start, new_start), (end, new_end) in pairwise(known):
        if time < end and start < end:
            return new_start + round(max(0, time - start) * (new_end - new_start) / (end - start))
    return last.arrival
