"""From a disruption to its best plan."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from time import monotonic

from network.disruption import Disruption
from network.messages import NoPlanError, Notes
from network.routes import Router
from optimize.cautions import note_cautions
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

    At first only the trains that head for the closed track are held at signals, then also those that follow a
    train that cannot go on. At last the timetable's own conflicts between trains under way may grow.
    """
    deadline = monotonic() + time_limit
    for cautious, lenient in ((False, False), (True, False), (True, True)):
        disruption = replace(disruption, lenient=True) if lenient else disruption
        scope = Scope(disruption, router, notes, cautious)
        search = Search(scope, FORMULATIONS[formulation], deadline)
        search.find_cheapest(progress)
        if search.bound < inf:
            break
    else:
        trains = dict.fromkeys(
            run.service.train.number
            for duty in scope.active
            for run in duty.runs
            if run.service in scope.tasks and run.departure < disruption.closure.start
        )
        raise NoPlanError(
            f"No plan keeps the trains apart that are under way when the blockage begins ({', '.join(trains)}). "
            "Some are too close to stop at a signal. Try a --from that is a few minutes earlier."
        )
    if search.best is None:
        raise NoPlanError(f"No plan was found within the time limit of {time_limit:g} s. Raise --time-limit.")
    if not search.proven:
        notes.add("The time ran out before the plan was proven optimal. Raise --time-limit for a better one")
    elif search.price.change:
        progress("Optimal. Looking for the optimal plan that changes least")
        if not search.find_least_change():
            notes.add("The plan is optimal, but the time ran out before it was shown to change least")
    duties = sorted(search.best, key=lambda duty: (duty.runs[0].departure, duty.runs[0].service.train.number))
    cost = float(search.price.cost)
    plan = Plan(disruption, tuple(duties), cost, cost if search.proven else float(search.bound), search.proven)
    note_cautions(plan, notes)
    return plan
