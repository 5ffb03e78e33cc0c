"""A plan applied to train parts: each is cut into pieces that run and pieces that are cancelled."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import deepcopy
from itertools import groupby
from typing import NamedTuple

from export.calls import CallWriter
from export.periods import Periods
from network.berths import Berth
from network.graph import Step
from network.messages import DAY
from network.schedule import Duty
from network.timetable import Part, Train
from optimize.plan import Outcome, Plan
from railml import bindings
from railml.calendars import Calendar
from railml.calls import NEW_UNIT, ORIGINAL, operative_times, points_of
from railml.clocks import seconds_of
from railml.documents import Element, child, children
from railml.trains import sequences_of


class Piece(NamedTuple):
    """A train part in the output, for the calls `first` to `last` of a train. A cancelled one has no duty."""

    element: Element
    train: Train
    first: int
    last: int
    duty: Duty | None


class _Leg(NamedTuple):
    """The way from one call to the next: leg number `number` of a service."""

    outcome: Outcome
    number: int

    @property
    def times(self) -> tuple[int | None, int | None]:
        first, last = self.outcome.runs[0], self.outcome.runs[-1]
        times = first.times if first is last else (*first.times[:-1], *last.times[1:])
        return times[self.number], times[self.number + 1]

    def berths(self, end: int) -> tuple[Berth, Berth]:
        """The actual and the planned one, at its start (0) or its end (1)."""
        return self.outcome.route.places[self.number + end].berth, self.outcome.planned.route.places[
            self.number + end
        ].berth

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


class PartWriter:
    def __init__(self, plan: Plan, calls: CallWriter, periods: Periods, calendar: Calendar) -> None:
        self._plan, self._calls, self._periods, self._calendar = plan, calls, periods, calendar
        self._output, self._editor = calls.output, calls.output.editor
        self._parts = {part.get("id"): part for part in children(self._output.root, "timetable/trainParts/trainPart")}
        self._follow_ups: dict[Element, list[Element]] = defaultdict(list)
        self._references: dict[str | None, list[Element]] = defaultdict(list)
        for reference in children(self._output.root, "timetable/trains/train/trainPartSequence/trainPartRef"):
            self._references[reference.get("ref")].append(reference)

    def whole_pieces(self, train: Train) -> Iterator[Piece]:
        """The parts of a train that stays as it is."""
        for part in train.parts:
            calls = [call for call, point in part.points.items() if 0 <= point < len(points_of(self._parts[part.id]))]
            yield Piece(
                self._parts[part.id],
                train,
                min(calls, default=0),
                max(calls, default=0),
                self._plan.outcomes[train.services[0]].duty,
            )

    def rewrite(self, trains: Collection[Train]) -> list[Piece]:
        users = defaultdict(list)
        for train in trains:
            for part in train.parts:
                users[part.id].append((train, part))
        written = []
        for identifier, own in users.items():
            original, days = self._parts[identifier], [train.day for train, _ in own]
            stays = self._periods.runs_on_other_days(original, days)
            last = original
            for train, part in own:
                pieces = list(self._pieces(original, train, part))
                for number, piece in enumerate(pieces):
                    if stays or number:
                        piece.element.set("id", self._output.ids.new(f"{identifier}_{number + 1}"))
                    if stays:
                        day = self._periods.only(train.day, self._calendar.of_part(original).day_offset)
                        next(children(piece.element, "operatingPeriodRef")).set("ref", day or "")
                    last = self._editor.add_after(last, piece.element)
                    self._list(identifier, piece, number)
                written += pieces
            if stays:
                reference = next(children(original, "operatingPeriodRef"))
                reference.set("ref", self._periods.without(reference.get("ref", ""), days))
            else:
                self._editor.remove(original)
        self._finish_trains(written)
        return written

    def _pieces(self, original: Element, train: Train, part: Part) -> Iterator[Piece]:
        legs = [_Leg(self._plan.outcomes[s], index) for s in train.services for index in range(len(s.calls) - 1)]
        count = len(points_of(original))
        calls = [max((call for call, at in part.points.items() if at <= point), default=0) for point in range(count)]
        starts = [legs[min(call, len(legs) - 1)] for call in calls]
        for duty, group in groupby(range(count - 1), lambda point: starts[point].outcome.duty):
            first, *others = group
            last = max([first, *others]) + 1
            element = deepcopy(original)
            points = points_of(element)
            for outside in (*points[:first], *points[last + 1 :]):
                self._editor.remove(outside)
            if last < count - 1 and (onward := child(points[last], "sectionTT")) is not None:
                self._editor.remove(onward)
            if duty is None:
                element.set("cancellation", "true")
            else:
                shift = (train.day + self._calendar.of_part(original).day_offset) * DAY
                for point in range(first, last + 1):
                    call = calls[point]
                    if part.points[call] == point:
                        self._write_call(points[point], legs, call, duty, shift, leaves=point < last)
                    else:
                        self._write_skipped_point(points[point], starts[point], shift)
            if any(point.get("sequence") for point in points):
                for number, each in enumerate(self._in_order(points[first : last + 1]), 1):
                    each.set("sequence", str(number))
            yield Piece(element, train, calls[first], calls[last], duty)

    def _in_order(self, points: Sequence[Element]) -> Iterator[Element]:
        """The points, each followed by the stop at a signal that was added after it, if any."""
        for point in points:
            yield point
            if (following := point.getnext()) is not None and following not in points and following.get("ocpRef"):
                yield following

    def _write_call(
        self, point: Element, legs: Sequence[_Leg], call: int, duty: Duty, shift: int, leaves: bool
    ) -> None:
        writer, given = self._calls, operative_times(point)
        inbound, outbound = (
            legs[n] if 0 <= n < len(legs) and legs[n].outcome.duty is duty else None for n in (call - 1, call)
        )
        arrival = inbound and inbound.times[1]
        departure = outbound and outbound.times[0]
        passes = outbound is not None and outbound.number > 0
        if passes and given is not None and not given.get("arrival"):
            arrival = None
        if any(leg.outcome.changed for leg in legs):
            writer.keep_original_times(point, ORIGINAL if passes and departure is None else "published")
            if given is not None:
                writer.set_times(point, *(None if time is None else time - shift for time in (arrival, departure)))
        here = outbound.berths(0) if outbound else legs[call - 1].berths(1)
        writer.set_track(point, *here)
        if inbound is None and call and not legs[call - 1].outcome.cancelled:
            point.set("remarks", f"{point.get('remarks', '')} {NEW_UNIT}".strip())
        if outbound and leaves:
            writer.set_path(point, outbound.steps[: outbound.held_after])
            if outbound.held_after is not None:
                before, after = outbound.outcome.runs
                stop = writer.signal_stop(point, after.route.origin.berth)
                writer.set_times(stop, before.arrival - shift, after.departure - shift)
                writer.set_track(stop, after.route.origin.berth, after.route.origin.berth)
                writer.set_path(stop, outbound.steps[outbound.held_after :])

    def _write_skipped_point(self, point: Element, leg: _Leg, shift: int) -> None:
        """A passing point that lies on no track keeps its share of the running time."""
        self._calls.set_path(point, ())
        given, outcome = operative_times(point), leg.outcome
        if given is None or not outcome.changed:
            return
        planned, departure, arrival = outcome.planned, outcome.runs[0].departure, outcome.runs[-1].arrival
        time = seconds_of(given.get("departure") or given.get("arrival", "")) or 0
        share = min(1, (time - planned.departure) % DAY / planned.duration)
        moved = departure + round(share * (arrival - departure)) - shift
        self._calls.keep_original_times(point)
        self._calls.set_times(point, moved if given.get("arrival") else None, moved)

    def _list(self, original: str, piece: Piece, number: int) -> None:
        """In every train that has the original part: the first piece beside it, the others in new sequences."""
        identifier = piece.element.get("id", "")
        if not self._references[original]:
            piece.element.set("trainNumber", piece.train.number)
        for reference in self._references[original] if identifier != original else ():
            sequence = reference.getparent()
            assert sequence is not None
            row = self._follow_ups[sequence]
            copy = deepcopy(reference)
            copy.set("ref", identifier)
            if number > len(row):
                row.append(self._editor.add_after(row[-1] if row else sequence, bindings.TrainPartSequence(sequence=1)))
                row[-1].attrib.update(dict(sequence.items()))
            self._editor.add(row[number - 1] if number else sequence, copy)

    def _finish_trains(self, pieces: Sequence[Piece]) -> None:
        """Number the sequences again, and cancel the trains of which nothing is left."""
        cancelled = {piece.element.get("id") for piece in pieces if piece.duty is None}
        for train in children(self._output.root, "timetable/trains/train"):
            sequences = sequences_of(train)
            if any(self._follow_ups.get(sequence) for sequence in sequences):
                for number, sequence in enumerate(sequences, 1):
                    sequence.set("sequence", str(number))
            parts = {reference.get("ref") for reference in children(train, "trainPartSequence/trainPartRef")}
            if parts and parts <= cancelled:
                train.set("cancellation", "true")
