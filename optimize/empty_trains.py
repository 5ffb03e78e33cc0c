"""The empty runs that a search has chosen, as trains with a number and times of their own."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from network.schedule import Duty, Run
from optimize.plan import Plan


def with_empty_trains(plan: Plan) -> Plan:
    """Its duties may end in runs that the timetable lacks. Those move to `empty_runs`, with an E to their number."""
    planned, duties, empty_runs = plan.disruption.planned, [], {}
    numbers = {train.number for train in plan.disruption.timetable.trains}
    for duty in plan.duties:
        if duty.runs[-1].service.timetabled in planned:
            duties.append(duty)
        else:
            worked = sum(run.service.timetabled in planned for run in duty.runs)
            duties.append(Duty(duty.runs[:worked], stabled_until=duty.runs[worked].departure))
            names = (f"{duty.runs[-1].service.train.number}E{repeat or ''}" for repeat in count())
            numbers.add(number := next(name for name in names if name not in numbers))
            empty_runs[duties[-1]] = as_empty_train(duty.runs[worked:], number)
    return replace(plan, duties=tuple(duties), empty_runs=empty_runs)


def as_empty_train(runs: Sequence[Run], number: str) -> Duty:
    template, calls = runs[0].service.train, [runs[0].service.calls[0]._replace(arrival=runs[0].departure)]
    for run in runs:
        _, *passed, last = run.service.calls
        calls[-1] = calls[-1]._replace(departure=run.departure)
        calls += (*passed, last._replace(arrival=run.arrival, departure=run.arrival))
    train = replace(template, number=number, calls=tuple(calls))
    return Duty(tuple(replace(run, service=service) for run, service in zip(runs, train.services, strict=True)))
