"""The short-turns that a blockage makes possible."""

from collections.abc import Iterator, Mapping, Sequence

from network.berths import Place
from network.messages import Notes
from network.rules import Rules
from network.timetable import Service
from optimize.cuts import Cut
from optimize.problem import Link, Task

TURNING_STATIONS = 2
"""The paper's primary and secondary station: the last two before the blockage at which a train can turn."""
SHORT_TURN = 1


def short_turns(cuts: Sequence[Cut], tasks: Mapping[Service, Task], rules: Rules, notes: Notes) -> Iterator[Link]:
    """A cut train can take over one of its line that lacks a unit: another cut train, or one rostered after one."""
    trains = {cut.across[0].train for cut in cuts}
    orphans = [s for cut in cuts for s in (*cut.after, *(s for s in cut.rostered if s.train not in trains))]
    departures = sorted((s for s in dict.fromkeys(orphans) if not s.train.freight), key=lambda s: s.departure)
    used = set()
    for cut in cuts:
        train, stations = cut.across[0].train, 0
        for arriving in () if train.freight else cut.before:
            if not (stations < TURNING_STATIONS if rules.turn_at is None else arriving.destination in rules.turn_at):
                continue
            links: list[Link] = []
            for departing in departures:
                if departing.origin != arriving.destination or departing.train.line != train.line:
                    continue
                places = _turning_places(tasks[arriving], tasks[departing])
                if places and arriving.train.stock.length > departing.train.stock.length:
                    notes.add("A unit does not turn into a train that is timetabled to be shorter", train.line)
                elif places and departing.train is not train:
                    time = rules.terms(departing.train).turn_time
                    skipped = sum(link.departing.departure >= arriving.arrival + time for link in links)
                    links.append(
                        Link(arriving, departing, time, places, short_turn=True, change=SHORT_TURN + skipped**2)
                    )
            stations += bool(links)
            used |= {link.departing.origin for link in links}
            yield from links
    for station in sorted(rules.turn_at - used) if cuts and rules.turn_at else ():
        notes.add(
            "No train can turn at some of the named stations. It takes a stop short of the closed track, room, a "
            "signal for the way back, and a train of the same line that stops there in the other direction",
            station,
        )


def _turning_places(arriving: Task, departing: Task) -> dict[Place, Place]:
    length = departing.service.train.stock.length
    origins = {option.run.route.origin for option in departing.options}
    arrivals = (option.run.route.destination for option in arriving.options)
    return {place: place.reversed for place in arrivals if place.reversed in origins and place.can_turn(length)}
