"""The conflicts that the timetable had before the blockage."""

from collections import defaultdict

from network.disruption import Disruption
from network.occupancy import Booking, Occupancy
from network.schedule import Stay
from network.sections import Section
from network.timetable import Service
from optimize.problem import Exemption, Problem


class InheritedConflicts:
    """One may stay if both trains keep to the timetable, or if both have left already."""

    def __init__(self, disruption: Disruption) -> None:
        self._disruption = disruption
        self._sections: dict[frozenset[Service], set[Section]] = defaultdict(set)
        baseline = disruption.baseline
        occupancy = Occupancy(disruption.layout, disruption.rules.signalling, baseline, disruption.buffers)
        for duty in baseline:
            for stay in duty.stays():
                for other in occupancy.overlaps(stay, duty):
                    self._sections[frozenset((stay.run.service, other.stay.run.service))].add(other.section)
        self._services = frozenset[Service]().union(*self._sections)

    def involves(self, service: Service) -> bool:
        return (service.whole or service) in self._services

    def tolerates(self, stay: Stay, other: Booking) -> bool:
        services = (stay.run.service, other.stay.run.service)
        return other.section in self._between(*services) and (
            self._have_left(*services) or (self._as_planned(stay) and self._as_planned(other.stay))
        )

    def exemption(self, problem: Problem, first: Service, second: Service) -> Exemption:
        links = (*problem.links_from(first), *problem.links_from(second))
        link = next((link for link in links if {link.arriving, link.departing} == {first, second}), None)
        sections = self._between(first, second)
        if self._have_left(first, second):
            return Exemption(link, sections=sections)
        return Exemption(link, as_planned=bool(sections) and not first.whole and not second.whole)

    def _between(self, *services: Service) -> frozenset[Section]:
        return frozenset(self._sections.get(frozenset(service.whole or service for service in services), ()))

    def _have_left(self, *services: Service) -> bool:
        return all(service.departure < self._disruption.closure.start for service in services)

    def _as_planned(self, stay: Stay) -> bool:
        planned = self._disruption.planned.get(stay.run.service)
        return planned is not None and planned.run == stay.run and stay.until <= planned.until
