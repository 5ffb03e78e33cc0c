"""The conflicts that the timetable had before the blockage."""

from collections import defaultdict

from network.disruption import Disruption
from network.occupancy import Booking, Occupancy
from network.schedule import Stay
from network.sections import Section
from network.timetable import Service
from optimize.problem import Exemption


class InheritedConflicts:
    """One may stay if it does not grow, and those of its trains that have yet to leave keep to the timetable."""

    def __init__(self, disruption: Disruption) -> None:
        self._disruption = disruption
        self._occupancy = Occupancy(
            disruption.layout, disruption.rules.signalling, disruption.baseline, disruption.buffers
        )
        self._ends: dict[frozenset[Service], dict[Section, tuple[int, Service]]] = defaultdict(dict)
        """When each overlap ends, and which of the two services ends it."""
        self._shared: dict[frozenset[object], set[Section]] = defaultdict(set)
        for duty in disruption.baseline:
            for stay in duty.stays():
                self._record(stay, list(self._occupancy.overlaps(stay, duty)))
        self._services = frozenset[Service]().union(*self._ends, disruption.entangled)

    def involves(self, service: Service) -> bool:
        return service.timetabled in self._services

    def exemption(self, first: Service, second: Service) -> Exemption:
        wholes = frozenset(service.timetabled for service in (first, second))
        if shared := self._shared.get(frozenset(map(self._disruption.entangled.get, wholes))):
            return Exemption(frozenset(shared))
        overlaps, buffers = self._ends.get(wholes, {}), self._disruption.buffers
        ends = {
            (service, section): end - buffers.get(section, 0)
            for section, (end, whole) in overlaps.items()
            for service in (first, second)
            if whole is service.timetabled
        }
        waiting = (service for service in wholes if service.departure >= self._disruption.since)
        return Exemption(frozenset(overlaps), frozenset(waiting), ends)

    def tolerates(self, stay: Stay, other: Booking) -> bool:
        exemption = self.exemption(stay.run.service, other.stay.run.service)
        return (
            other.section in exemption.sections and self._meets(stay, exemption) and self._meets(other.stay, exemption)
        )

    def _meets(self, stay: Stay, exemption: Exemption) -> bool:
        service, buffers = stay.run.service, self._disruption.buffers
        whole = service.timetabled
        if whole in exemption.as_planned and stay.run != self._disruption.planned[whole].run:
            return False
        return all(
            end - buffers.get(section, 0) <= exemption.ends.get((service, section), end)
            for section, _, end in self._occupancy.spans(stay)
        )

    def _record(self, stay: Stay, others: list[Booking]) -> None:
        own_ends = {section: end for section, _, end in self._occupancy.spans(stay)} if others else {}
        for other in others:
            services = (stay.run.service, other.stay.run.service)
            if own_ends[other.section] <= other.end:
                self._ends[frozenset(services)][other.section] = own_ends[other.section], services[0]
            if all(units := [self._disruption.entangled.get(service) for service in services]):
                self._shared[frozenset(units)].add(other.section)
