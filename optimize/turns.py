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
    """A train that is cut off can take over another of its line, which would have come through the blockage."""
    departures = sorted((s for cut in cuts for s in cut.after if not s.train.freight), key=lambda s: s.departure)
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
            yield from links


def _turning_places(arriving: Task, departing: Task) -> dict[Place, Place]:
    length = departing.service.train.stock.length
    origins = {option.run.route.origin for option in departing.options}
    arrivals = (option.run.route.destination for option in arriving.options)
    return {place: place.reversed for place in arrivals if place.reversed in origins and place.can_turn(length)}
