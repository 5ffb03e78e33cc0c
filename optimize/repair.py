"""A plan with no conflict, made quickly from one that has some. It keeps the turns and cancellations."""

from collections.abc import Sequence
from time import monotonic

from network.messages import DAY
from network.occupancy import Booking
from network.schedule import Duty
from network.sections import Section
from optimize.insertion import reinserted
from optimize.pricing import duty_price
from optimize.scope import Scope

ATTEMPTS = 8
PATIENCE = (1800, DAY)


def repaired(scope: Scope, wishes: Sequence[Duty], deadline: float) -> list[Duty] | None:
    """Place the active units one by one, first come first served, and then the passive ones that they displace.

    Returns the work of all units. A unit that finds no way goes first in the next attempt.
    """
    urgent: list[Duty] = []
    for _ in range(ATTEMPTS):
        repair = _Repair(scope, wishes)
        stuck = repair.place_all(urgent, deadline)
        if stuck is None:
            return repair.improved(deadline)
        urgent.insert(0, stuck)
    return None


class _Repair:
    def __init__(self, scope: Scope, wishes: Sequence[Duty]) -> None:
        self._scope, self._start = scope, scope.disruption.now
        self._waiting = list(wishes)
        self._displaced: set[Duty] = set()
        self._placed: list[Duty] = []
        self._stubs = {duty: stub for duty in wishes if (stub := self._stub(duty))}
        self._occupancy = scope.occupancy(self._stubs.values())

    def place_all(self, urgent: Sequence[Duty], deadline: float) -> Duty | None:
        """Returns the first duty that finds no way, if any."""
        scope = self._scope
        while self._waiting:
            first = (duty for duty in urgent if duty in self._waiting)
            wish = next(first, None) or min(self._waiting, key=lambda duty: duty.runs[0].departure)
            self._waiting.remove(wish)
            if wish in self._stubs:
                self._occupancy.remove(self._stubs[wish])
            duty = self._place(wish) if monotonic() < deadline else None
            if duty is None:
                return wish
            self._placed.append(duty)
            self._occupancy.add(duty)
            for _, other in scope.conflicts(duty, scope.passive):
                if other.duty not in self._displaced:
                    scope.prepare(other.duty)
                    self._displaced.add(other.duty)
                    self._waiting.append(other.duty)
                    if stub := self._stub(other.duty):
                        self._stubs[other.duty] = stub
                        self._occupancy.add(stub)
        return None

    def improved(self, deadline: float) -> list[Duty] | None:
        """Each unit once more, now that all others have their place."""
        scope = self._scope
        for index, duty in enumerate(self._placed):
            if monotonic() < deadline and any(duty_price(scope, duty)):
                self._occupancy.remove(duty)
                other = reinserted(scope, duty, self._all_bookings, patience=0)
                if (
                    other
                    and duty_price(scope, other) < duty_price(scope, duty)
                    and self._is_clear(other, strictly=True)
                ):
                    self._placed[index] = other
                self._occupancy.add(self._placed[index])
        if not all(self._is_clear(duty, strictly=True) for duty in self._placed):
            return None
        return [*self._placed, *(d for d in scope.duties if d not in scope.active and d not in self._displaced)]

    def _place(self, wish: Duty) -> Duty | None:
        if self._is_clear(wish, strictly=False):
            return wish
        found = (reinserted(self._scope, wish, self._fixed_bookings, patience) for patience in PATIENCE)
        return next((duty for duty in found if duty and self._is_clear(duty, strictly=False)), None)

    def _stub(self, duty: Duty) -> Duty | None:
        """What a unit has begun already, and holds whoever is placed before it."""
        begun = [run for run in duty.runs if run.departure < self._start]
        if not begun:
            return None
        later = duty.runs[len(begun) :]
        return Duty(tuple(begun), later[0].service.departure if later else duty.stabled_until)

    def _is_clear(self, duty: Duty, strictly: bool) -> bool:
        """Of the placed units, and of the passive ones: all, or only those that have left and cannot give way."""
        scope = self._scope
        passive = (other for _, other in scope.conflicts(duty, scope.passive) if other.duty not in self._displaced)
        return not any(scope.conflicts(duty, self._occupancy)) and not any(
            strictly or other.stay.run.departure < self._start for other in passive
        )

    def _all_bookings(self, section: Section, start: int, end: int) -> list[Booking]:
        passive = (b for b in self._scope.passive.during(section, start, end) if b.duty not in self._displaced)
        return [*self._occupancy.during(section, start, end), *passive]

    def _fixed_bookings(self, section: Section, start: int, end: int) -> list[Booking]:
        passive = self._scope.passive.during(section, start, end)
        begun = (b for b in passive if b.stay.run.departure < self._start and b.duty not in self._displaced)
        return [*self._occupancy.during(section, start, end), *begun]
