"""What a plan takes for granted, and so leaves to the controller."""

from network.messages import DAY, Notes, clock
from network.occupancy import Occupancy
from network.wrong_line import unsignalled_steps
from optimize.plan import Plan


def note_cautions(plan: Plan, notes: Notes) -> None:
    disruption = plan.disruption
    if disruption.lenient:
        notes.add(
            "Trains that are under way when the blockage begins are in conflict in the timetable itself, and no plan "
            "parts them in time. They stay in conflict for longer: check their tracks"
        )
    for stay in plan.caught:
        notes.add(
            "Trains that are on the closed track when it closes, or too near to stop, run on to their next stop "
            "or to the signal at which they are held, and a train that stands there stays. Check that they can",
            repr(stay.run.service.timetabled),
        )
    for outcome in plan.outcomes.values():
        if outcome.rerouted and unsignalled_steps(disruption.layout) & {*outcome.route.steps} - {
            *outcome.planned.route.steps
        }:
            notes.add("Trains run against the main direction with no signals, and need an order", repr(outcome.service))
    _note_stabled_units(plan, notes)


def _note_stabled_units(plan: Plan, notes: Notes) -> None:
    cleared = {duty.runs[-1] for duty in plan.empty_runs}
    left = [stay for stay in plan.stabled if stay.run not in cleared]
    duties = (*plan.duties, *plan.empty_runs.values()) if left else ()
    occupancy = Occupancy(plan.disruption.layout, plan.disruption.rules.signalling, duties)
    for stay in left:
        standing = [section for section, _, end in occupancy.spans(stay) if end >= stay.until]
        later = (booking for section in standing for booking in occupancy.during(section, stay.until, stay.until + DAY))
        following = min((b for b in later if b.start >= stay.until), key=lambda booking: booking.start, default=None)
        deadline = f" by {clock(following.start)} for {following.stay.run.service.train.number}" if following else ""
        notes.add(
            f"The unit of {stay.run.service.train.number} must be cleared from {stay.run.route.destination.berth}"
            f"{deadline}. The plan takes it as gone at {clock(stay.until)}"
        )
