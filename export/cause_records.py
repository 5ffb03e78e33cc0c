"""The cause of a delay as a plain record, with a sentence for people."""

from typing import Any

from export import records
from network.disruption import Disruption
from network.messages import clock
from network.schedule import Run
from optimize.causes import Cause


def cause_record(disruption: Disruption, cause: Cause, root: Cause) -> records.Cause:
    service = root.run.service.timetabled
    begins = {"delayed": service.train.number, "origin": service.origin, "destination": service.destination}
    return records.Cause(
        **_facts(disruption, cause),
        root=None if root == cause else records.RootCause(**_facts(disruption, root), **begins),
    )


def _facts(disruption: Disruption, cause: Cause) -> dict[str, Any]:
    call = cause.run.service.calls[0]
    return {
        "kind": cause.kind,
        "train": cause.other.service.train.number if cause.other and cause.kind != "dwell" else None,
        "section": cause.section.id if cause.section else None,
        "station": None if call.at_signal else call.station,
        "text": f"{cause.run.service.train.number} {_predicate(disruption, cause)}.",
    }


def _predicate(disruption: Disruption, cause: Cause) -> str:
    run, other, here = cause.run, cause.other, _place(cause.run)
    if cause.kind == "route":
        way = "a detour" if run.service.diverted else "another route"
        return f"takes {way} from {here} to {run.service.destination}{_obstacle(disruption, cause)}"
    if cause.kind == "halt":
        return f"loses time by a stop at {here} that the timetable does not have"
    if cause.closure:
        return f"waits at {here} until {cause.closure.label} opens at {clock(cause.closure.end)}"
    if other and cause.section:
        place, number = disruption.layout.describe(cause.section), other.service.train.number
        if cause.waits_for is None:
            return f"waits at {here} for {place}, where the unit of {number} is stabled"
        if (leaving := cause.waits_for.service.train.number) != number:
            return f"waits at {here} until the unit of {number} has left {place} as {leaving}"
        return f"waits at {here} until {number} has cleared {place}"
    if other:
        arrival, needs = clock(other.arrival), run.departure - other.arrival
        if cause.kind == "dwell":
            return f"arrives at {here} only at {arrival}, and stops for {needs} s"
        turn = "turn" if cause.kind == "turn" else "planned turn"
        return f"waits at {here} for the unit of {other.service.train.number}, in at {arrival}, and its {turn}"
    if cause.kind == "earlier_plan":
        return f"was held at {here} until {clock(run.departure)} by the earlier plan"
    return f"leaves {here} at {clock(run.departure)}, although nothing in the plan holds it until then"


def _obstacle(disruption: Disruption, cause: Cause) -> str:
    if cause.closure:
        return f", since {cause.closure.label} is closed"
    if cause.other and cause.section:
        return f", since {cause.other.service.train.number} blocks {disruption.layout.describe(cause.section)}"
    return ", which is slower"


def _place(run: Run) -> str:
    berth = run.route.origin.berth
    return f"signal {berth.name}" if run.service.calls[0].at_signal else berth.station
