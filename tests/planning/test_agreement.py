"""Three ways to the optimum, on seeded random railways."""

import pytest
from brute_force import least_cost
from situations import random_situation

from optimize.pricing import price_of
from optimize.scope import Scope


@pytest.mark.parametrize("seed", [*range(2, 30), 40, 1121, 1171, 1178])
def test_both_formulations_find_the_same_cost_and_the_same_amount_of_change(seed):
    given = random_situation(seed)
    compact, paper = given.plan("compact"), given.plan("paper")
    assert compact.optimal and paper.optimal
    assert compact.objective == paper.objective
    assert _change(given, compact) == _change(given, paper)


@pytest.mark.parametrize("formulation", ["compact", "paper"])
@pytest.mark.parametrize(
    ("seed", "stations", "trains"), [*((seed, 3, 3) for seed in range(16)), *((seed, 4, 2) for seed in range(8))]
)
def test_the_optimum_is_that_of_brute_force(formulation, seed, stations, trains):
    given = random_situation(seed, stations, trains, tiny=True)
    assert given.plan(formulation).objective == least_cost(given)


def _change(given, plan):
    """Each model holds trains alike, but makes its own objects for the halves, so those plans are not compared."""
    if any(run.service.whole for duty in plan.duties for run in duty.runs):
        return None
    scope = Scope(plan.disruption, given.router, given.notes)
    scope.activate(scope.duties)
    return price_of(scope, plan.duties).change
