"""From a disruption to its best plan."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from time import monotonic

from network.disruption import Disruption
from network.messages import NoPlanError, Notes
from network.routes import Router
from network.wishes import Wish
from optimize.cautions import note_cautions
from optimize.clearing import with_empty_runs
from optimize.compact import CompactModel
from optimize.model import Model
from optimize.paper import PaperModel
from optimize.plan import Plan
from optimize.scope import Scope
from optimize.search import Search

FORMULATIONS: dict[str, type[Model]] = {"compact": CompactModel, "paper": PaperModel}


def best_plan(
    disruption: Disruption,
    router: Router,
    formulation: str,
    time_limit: float,
    notes: Notes,
    progress: Callable[[str], None],
) -> Plan:
    """Each attempt is made only if the one before is shown to have no plan.

    At first a train under way can be held at the last few signals before its obstacle, then at any. At last the
    timetable's own conflicts between trains under way may grow.
    """
    deadline = monotonic() + time_limit
    for cautious, lenient in ((False, False), (True, False), (True, True)):
        attempt = replace(disruption, lenient=True) if lenient else disruption
        search = Search(Scope(attempt, router, notes, cautious), FORMULATIONS[formulation], deadline)
        search.find_cheapest(progress)
        if search.bound < inf:
            break
    else:
        raise _why_not(attempt, router, deadline)
    if search.best is None:
        raise NoPlanError(f"No plan was found within the time limit of {time_limit:g} s. Raise --time-limit.")
    if not search.proven:
        notes.add("The time ran out before the plan was proven optimal. Raise --time-limit for a better one")
    elif search.price.change:
        progress("Optimal. Looking for the optimal plan that changes least")
        if not search.find_least_change():
            notes.add("The plan is optimal, but the time ran out before it was shown to change least")
    search.settle()
    duties = sorted(search.best, key=lambda duty: (duty.runs[0].departure, duty.runs[0].service.train.number))
    cost = float(search.price.cost)
    plan = Plan(attempt, tuple(duties), cost, cost if search.proven else float(search.bound), search.proven)
    plan = with_empty_runs(plan, router)
    note_cautions(plan, notes)
    return plan


def _why_not(disruption: Disruption, router: Router, deadline: float) -> NoPlanError:
    if clash := _clashing_wishes(disruption, router, deadline):
        texts = "; ".join(wish.text for wish in clash)
        if len(clash) > 1:
            return NoPlanError(f"These wishes cannot all hold: {texts}. Drop one of them.")
        return NoPlanError(f"No plan can grant this wish: {texts}. Drop it, or check its trains and station.")
    now = disruption.now
    runs = (run for duty in disruption.in_force for run in duty.runs if run.departure < now < run.arrival)
    trains = ", ".join(dict.fromkeys(run.service.train.number for run in runs))
    return NoPlanError(
        f"No plan keeps the trains apart that are under way when the blockage begins ({trains}). "
        "Some are too close to stop at a signal. Try a --from that is a few minutes earlier."
    )


def _clashing_wishes(disruption: Disruption, router: Router, deadline: float) -> list[Wish]:
    """Those that are left when each is dropped that is not needed for there to be no plan."""
    needed = list(disruption.wishes)
    for wish in disruption.wishes:
        others = tuple(other for other in needed if other is not wish)
        scope = Scope(replace(disruption, wishes=others), router, Notes(), cautious=True)
        search = Search(scope, CompactModel, deadline)
        search.find_cheapest(lambda _: None, any_will_do=True)
        if search.bound == inf:
            needed.remove(wish)
    return needed
