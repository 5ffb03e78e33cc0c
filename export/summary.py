"""A plan as plain records."""

from collections.abc import Sequence

from export import records
from network.conflicts import blocking_of
from network.schedule import Duty, Stay
from optimize.plan import Outcome, Plan, Turn


def plan_record(plan: Plan, warnings: Sequence[str]) -> records.PlanRecord:
    closure = plan.disruption.blockages[0]
    outcomes = [plan.outcomes[service] for train in plan.trains for service in train.services]
    units = unit_names(plan)
    sections = tuple(section.id for section in plan.disruption.layout.sections if section in closure.sections)
    return records.PlanRecord(
        status="optimal" if plan.optimal else "feasible",
        objective=plan.objective,
        bound=max(0.0, plan.bound),
        date=plan.disruption.timetable.service_date,
        blockage=records.Blockage(place=closure.label, start=closure.start, end=closure.end, sections=sections),
        window=records.Period(start=plan.window[0], end=plan.window[1]),
        services=tuple(_service(plan, outcome, units[outcome.duty] if outcome.duty else None) for outcome in outcomes),
        turns=tuple(map(_turn, plan.turns)),
        stabled=tuple(map(_stabling, plan.stabled)),
        warnings=tuple(warnings),
    )


def unit_names(plan: Plan) -> dict[Duty, str]:
    """For the units that work a train of the plan's window."""
    listed = set(plan.trains)
    duties = (duty for duty in plan.duties if any(run.service.train in listed for run in duty.runs))
    return {duty: f"u{number}" for number, duty in enumerate(duties, 1)}


def _service(plan: Plan, outcome: Outcome, unit: str | None) -> records.Service:
    service, planned, closure = outcome.service, outcome.planned, plan.disruption.blockages[0]
    layout, signalling = plan.disruption.layout, plan.disruption.rules.signalling
    record = records.Service(
        train=service.train.number,
        line=service.train.line,
        origin=service.origin,
        destination=service.destination,
        cancelled=outcome.cancelled,
        planned_departure=service.departure,
        planned_arrival=service.arrival,
        planned_from_track=planned.route.origin.berth.name,
        planned_to_track=planned.route.destination.berth.name,
        over_closed_track=any(
            section in closure.sections and start < closure.end and end > closure.start
            for section, start, end in blocking_of(layout, signalling, Stay(planned, planned.arrival))
        ),
    )
    if outcome.cancelled:
        return record
    first, last = outcome.runs[0], outcome.runs[-1]
    held = records.SignalStop(signal=last.route.origin.berth.name, start=first.arrival, end=last.departure)
    actual = {
        "unit": unit,
        "departure": first.departure,
        "arrival": last.arrival,
        "delay": last.delay,
        "from_track": first.route.origin.berth.name,
        "to_track": last.route.destination.berth.name,
        "rerouted": outcome.rerouted,
        "held": held if first is not last else None,
        "blocking": tuple(
            records.BlockingTime(section=section.id, start=start, end=end)
            for stay in outcome.stays
            for section, start, end in blocking_of(layout, signalling, stay)
        ),
    }
    return record.model_copy(update=actual)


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
