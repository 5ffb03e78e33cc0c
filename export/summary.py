"""A plan as plain records."""

from collections.abc import Sequence

from export import records
from export.service_records import empty_run_record, service_record
from network.closure import Closure
from network.layout import Layout
from network.schedule import Duty, Stay
from optimize.plan import Outcome, Plan, Turn


def plan_record(plan: Plan, warnings: Sequence[str]) -> records.PlanRecord:
    disruption, units = plan.disruption, unit_names(plan)
    blockages = tuple(_blockage(disruption.layout, closure) for closure in disruption.blockages)
    return records.PlanRecord(
        status="optimal" if plan.optimal else "feasible",
        objective=plan.objective,
        bound=max(0.0, plan.bound),
        date=disruption.timetable.service_date,
        now=disruption.now,
        assumed_layout=disruption.layout.infrastructure.assumed,
        blockage=blockages[0],
        blockages=blockages,
        window=records.Period(start=plan.window[0], end=plan.window[1]),
        services=tuple(service_record(disruption, o, units[o.duty] if o.duty else None) for o in listed_outcomes(plan)),
        turns=tuple(map(_turn, plan.turns)),
        stabled=tuple(map(_stabling, plan.stabled)),
        empty_runs=tuple(empty_run_record(disruption, empty, units[duty]) for duty, empty in plan.empty_runs.items()),
        warnings=tuple(warnings),
    )


def listed_outcomes(plan: Plan) -> list[Outcome]:
    """One for each record of a service, in the same order."""
    return [outcome for train in plan.trains for outcome in plan.outcomes_of(train)]


def unit_names(plan: Plan) -> dict[Duty, str]:
    """For the units that work a train of the plan's window."""
    listed = set(plan.trains)
    duties = (duty for duty in plan.duties if any(run.service.train in listed for run in duty.runs))
    return {duty: f"u{number}" for number, duty in enumerate(duties, 1)}


def _blockage(layout: Layout, closure: Closure) -> records.Blockage:
    sections = tuple(section.id for section in layout.sections if section in closure.sections)
    return records.Blockage(place=closure.label, start=closure.start, end=closure.end, sections=sections)


def _turn(turn: Turn) -> records.Turn:
    arriving, departing = turn
    return records.Turn(
        station=arriving.service.destination,
        track=arriving.route.destination.berth.name,
        arriving=arriving.service.train.number,
        departing=departing.service.train.number,
        arrival=arriving.arrival,
        departure=departing.departure,
    )


def _stabling(stay: Stay) -> records.Stabling:
    service, berth = stay.run.service, stay.run.route.destination.berth
    return records.Stabling(
        station=service.destination,
        track=berth.name,
        train=service.train.number,
        start=stay.run.arrival,
        end=stay.until,
    )
