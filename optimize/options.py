"""The routes and running profiles that a service can choose from."""

from collections.abc import Iterator
from dataclasses import replace

from network.closure import Closure, track_closures
from network.disruption import Disruption
from network.messages import Notes
from network.routes import Route, Router, best_of_each_pair, split_route
from network.schedule import Run, leg_times, shortest_leg_times, suitable_berths, with_leg_times
from optimize.problem import Option

# What a change counts for, when equally good plans are compared.
OTHER_PROFILE, OTHER_ROUTE, OTHER_TRACK = 2, 2, 3
OTHER_DEPARTURE_TRACK = 1
"""On top of that, since passengers wait there."""


class OptionFinder:
    def __init__(self, disruption: Disruption, router: Router, notes: Notes) -> None:
        self._disruption, self._router, self._notes = disruption, router, notes
        self._stated_closures = track_closures(disruption.layout, disruption.timetable.closures)

    def options(self, planned: Run, may_wait: bool) -> tuple[Option, ...]:
        """Each route at the scheduled pace and at the fastest. One over the closed track waits for it to open."""
        layout, closure = self._disruption.layout, self._disruption.closure
        under_way = planned.departure < closure.start
        found = []
        for run, change in self._runs(planned, under_way):
            holds = {hold.section: hold for hold in run.holds(layout, self._disruption.rules.signalling)}
            closed = self._span(run, closure)
            if closed and not under_way and run.departure + closed[0] < closure.end:
                if not may_wait:
                    continue
                run = replace(run, departure=closure.end - closed[0])
            barred = sorted(self._barred(run, planned))
            for last, first in barred:
                run = replace(run, departure=first) if last < run.departure < first else run
            if not (under_way and change) or (
                run.departure == planned.departure and self._can_still_take(run, planned)
            ):
                found.append(Option(run, holds, change, tuple(bar for bar in barred if bar[0] >= run.departure)))
        return tuple(found)

    def _barred(self, run: Run, planned: Run) -> Iterator[tuple[int, int]]:
        """For each closure that the files state: the last departure before it, and the first after it.

        Where the timetable itself runs over such a closure, the planned route is left free to.
        """
        given = self._disruption.planned[planned.service.whole or planned.service].run
        for closure in self._stated_closures:
            if (own := self._span(run, closure)) is None:
                continue
            last, first = closure.start - own[1], closure.end - own[0]
            span = self._span(given, closure) if run.route == planned.route else None
            if span and closure.start - max(0, span[0]) <= given.departure < closure.end - span[0]:
                continue
            if run == planned and planned.departure == given.departure < first:
                last = max(last, planned.departure)
            yield last, first

    def _span(self, run: Run, closure: Closure) -> tuple[int, int] | None:
        """From its departure until a run first blocks the closed sections, and until it has released them."""
        holds = run.holds(self._disruption.layout, self._disruption.rules.signalling)
        closed = [hold for hold in holds if hold.section in closure.sections]
        return (min(hold.start for hold in closed), max(hold.end for hold in closed)) if closed else None

    def _runs(self, planned: Run, under_way: bool) -> Iterator[tuple[Run, int]]:
        scheduled = leg_times(planned.offsets)
        yield planned, 0
        for rank, route in enumerate(self._routes(planned)):
            moved = sum(a.berth is not b.berth for a, b in zip(route.places, planned.route.places, strict=True))
            change = OTHER_TRACK * moved + OTHER_ROUTE * bool(rank)
            change += OTHER_DEPARTURE_TRACK * (route.origin.berth is not planned.route.origin.berth)
            fastest = shortest_leg_times(self._disruption.layout, planned, route)
            paced = list(map(max, scheduled, fastest))
            if rank:
                yield replace(planned, route=route, offsets=with_leg_times(planned.offsets, paced)), change
            if fastest != paced and not under_way:
                run = replace(planned, route=route, offsets=with_leg_times(planned.offsets, fastest))
                yield run, change + OTHER_PROFILE

    def _routes(self, planned: Run) -> list[Route]:
        """The planned route, then the best others between tracks that suit the train."""
        service, layout = planned.service, self._disruption.layout
        whole = service.whole or service
        if planned.arrival <= self._disruption.closure.start or service.ends_at_signal:
            return [planned.route]
        routes = self._router.routes(tuple(call.station for call in whole.calls))
        if service.whole:
            before = self._disruption.planned[whole].run.route.steps[: -len(planned.route.steps)]
            routes = [
                split_route(route, len(before), planned.route.origin)[1]
                for route in routes
                if route.steps[: len(before)] == before
                and sum(cut > len(before) for cut in route.cuts) == len(service.calls) - 1
            ]
        origins, destinations = (
            {place.berth, *suitable_berths(layout, call, service.train.stock)}
            for place, call in ((planned.route.origin, whole.calls[0]), (planned.route.destination, whole.calls[-1]))
        )
        routes = [r for r in routes if r.origin.berth in origins and r.destination.berth in destinations]
        routes = [route for route in routes if layout.permits(route.way)]
        kept = best_of_each_pair(routes, self._disruption.rules.routes_per_pair)
        if len(kept) < len(routes):
            self._notes.add(
                f"Only the {self._disruption.rules.routes_per_pair} best routes between two tracks are considered; "
                "routes_per_pair in the scenario raises that",
                f"{whole.origin}-{whole.destination}",
            )
        return list(dict.fromkeys((planned.route, *kept)))

    def _can_still_take(self, run: Run, planned: Run) -> bool:
        """A train under way can change only the part of its route that is not set yet, and not onto closed track."""
        closure = self._disruption.closure
        own, given = (each.holds(self._disruption.layout, self._disruption.rules.signalling) for each in (run, planned))
        set_own, set_given = (
            [h.section for h in holds if run.departure + h.start < closure.start] for holds in (own, given)
        )
        added = {hold.section for hold in own} - {hold.section for hold in given}
        return run.route.origin == planned.route.origin and set_own == set_given and added.isdisjoint(closure.sections)
