"""The work of each re-planned unit, as a rostering."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from xsdata.models.datatype import XmlDuration

from export.editing import time_and_day
from export.output import Output
from export.summary import unit_names
from export.train_parts import Piece
from network.schedule import Duty, Run
from network.timetable import Train
from optimize.plan import Plan
from railml import bindings
from railml.documents import OWN


class _Job(NamedTuple):
    part: str | None
    """None for standing by."""
    start: tuple[str, int]
    end: tuple[str, int]
    rest: int | None = None


def rostering(
    plan: Plan, pieces: Sequence[Piece], output: Output, period: str | None, pinned: Collection[Train] = ()
) -> bindings.Rostering | None:
    """One block for each unit that works a changed or `pinned` train. `pieces` are the parts of all its trains."""
    own = defaultdict(list)
    for piece in pieces:
        own[piece.duty].append(piece)
    parts, blocks = [], []
    names = unit_names(plan)
    for duty in plan.duties:
        trains = {run.service.train for run in duty.runs}
        # A pinned part may get a new id, which the rosterings of the file do not know.
        if trains.isdisjoint(plan.changed_trains) and (len(trains) == 1 or trains.isdisjoint(pinned)):
            continue
        name = names.setdefault(duty, f"u{len(names) + 1}")
        steps = []
        for number, job in enumerate(_jobs(plan, duty, own[duty]), 1):
            (begin, begin_day), (end, end_day) = time_and_day(job.start[1]), time_and_day(job.end[1])
            part = bindings.BlockPart(
                id=output.ids.new(f"{OWN}_{name}_{number}"),
                mission="timetable" if job.part else "standBy",
                train_part_ref=job.part,
                operating_period_ref=period,
                start_ocp_ref=output.stations[job.start[0]],
                end_ocp_ref=output.stations[job.end[0]],
                begin=begin,
                begin_day=begin_day,
                end=end,
                end_day=end_day,
            )
            rest = None if job.rest is None else XmlDuration(f"PT{job.rest}S")
            reference = bindings.Reference(ref=part.id)
            steps.append(
                bindings.BlockPartSequence(sequence=number, block_part_ref=reference, post_processing_time=rest)
            )
            parts.append(part)
        blocks.append(bindings.Block(id=output.ids.new(f"{OWN}_{name}"), name=name, block_part_sequence=steps))
    if not blocks:
        return None
    return bindings.Rostering(
        id=output.ids.new(f"{OWN}_units"),
        code=OWN,
        name=f"Blockage {plan.disruption.label}",
        block_parts=bindings.BlockParts(block_part=parts),
        blocks=bindings.Blocks(block=blocks),
    )


def _jobs(plan: Plan, duty: Duty, pieces: Sequence[Piece]) -> Iterator[_Job]:
    rests = {a: _turn_time(plan, a, b) for a, b in pairwise(duty.runs) if a.service.train is not b.service.train}
    # Of parts that run coupled, the first stands for all.
    leading = {(piece.train, piece.first): piece for piece in reversed(pieces)}
    jobs = []
    for piece in leading.values():
        runs = [run for run in duty.runs if run.service.train is piece.train and _share(run, piece)]
        if runs:
            first, last = runs[0], runs[-1]
            start, end = (first.service.origin, first.departure), (last.service.destination, last.arrival)
            ends_here = piece.last >= last.service.first + len(last.service.calls) - 1
            jobs.append(
                (
                    start[1],
                    piece.first,
                    _Job(piece.element.get("id"), start, end, rests.get(last) if ends_here else None),
                )
            )
    yield from (job for _, _, job in sorted(jobs))
    last = duty.runs[-1]
    if duty.stabled_until is not None and duty.stabled_until > last.arrival:
        yield _Job(None, (last.service.destination, last.arrival), (last.service.destination, duty.stabled_until))


def _share(run: Run, piece: Piece) -> bool:
    service = run.service.whole or run.service
    return service.first < piece.last and service.first + len(service.calls) - 1 > piece.first


def _turn_time(plan: Plan, arriving: Run, departing: Run) -> int:
    if (arriving, departing) in plan.turns:
        return plan.disruption.rules.terms(departing.service.train).turn_time
    return plan.disruption.time_between(arriving.service.timetabled, departing.service.timetabled)
