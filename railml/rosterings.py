"""railML 2 rosterings: which train a unit works next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from network.messages import Notes
from network.timetable import PlannedTurn, Train
from railml.clocks import duration_of, time_of
from railml.documents import OWN, Document, Element, children

PASSIVE_MISSIONS = ("standBy", "preheating", "cleaning")
"""A unit stays where it is for these. Any other mission between two trains may move it."""


class _Job(NamedTuple):
    """A block part, and the least time before the next."""

    part: Element
    rest: int | None


def read_rosterings(
    documents: Sequence[Document], trains: Sequence[Train], notes: Notes
) -> tuple[tuple[PlannedTurn, ...], tuple[tuple[Train, int], ...]]:
    """The planned turns, and the stabled units. Turnback's own rostering overrules others for its trains."""
    by_part = defaultdict(list)
    for train in trains:
        for part in train.parts:
            by_part[part.id].append(train)
    rosterings = [(d, r) for d in documents for r in d.find("timetable", "rosterings/rostering")]
    turns: dict[Train, PlannedTurn] = {}
    stabled: dict[Train, int] = {}
    fed: set[Train] = set()
    replanned: set[Train] = set()
    for document, rostering in sorted(rosterings, key=lambda found: found[1].get("code") != OWN):
        own = rostering.get("code") == OWN
        for jobs in _blocks(document, rostering):
            for job, following in pairwise((*jobs, None)):
                for train in by_part.get(job.part.get("trainPartRef", ""), ()):
                    if own:
                        replanned.add(train)
                    if following is None:
                        continue
                    if own and following.part.get("mission") == "standBy":
                        stabled[train] = time_of(document, following.part, "end", "endDay") or 0
                    arrival = train.services[-1].arrival
                    onward = by_part.get(following.part.get("trainPartRef", ""), ())
                    later = [
                        t
                        for t in onward
                        if t.services[0].departure >= arrival and (own or t.day == train.day)
                    ]
                    if not later or train in onward or (not own and replanned & {train, later[0]}):
                        continue
                    if train not in turns and later[0] not in fed:
                        turns[train] = PlannedTurn(train, later[0], job.rest, in_place=own)
                        fed.add(later[0])
                    elif train not in turns or turns[train].departing is not later[0]:
                        notes.add(
                            "Where units split or join between trains, only the first is followed",
                            train.number,
                        )
    return tuple(turns.values()), tuple(stabled.items())


def _blocks(document: Document, rostering: Element) -> Iterator[list[_Job]]:
    parts = {part.get("id"): part for part in children(rostering, "blockParts/blockPart")}
    own = rostering.get("code") == OWN
    for block in children(rostering, "blocks/block"):
        steps = sorted(
            children(block, "blockPartSequence"), key=lambda s: document.number(s, "sequence") or 0
        )
        jobs = []
        for step in steps:
            for reference in children(step, "blockPartRef"):
                part = parts.get(reference.get("ref"))
                if part is None:
                    raise document.bad_value(reference, "ref", "the id of a blockPart of this rostering")
                if own or part.get("mission") not in PASSIVE_MISSIONS:
                    jobs.append(_Job(part, duration_of(document, step, "postProcessingTime")))
        yield jobs
