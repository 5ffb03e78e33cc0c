"""Platform occupation: for each track of a station, what was planned above what is re-planned."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from export.report import palette
from export.report.time_distance import OF_A_TIMETABLE, STYLES
from export.report.traffic import Journey, Traffic
from export.report.vega import (
    DURING,
    IN_PERIOD,
    LETTER,
    LIT,
    PERIOD,
    TIME_AXIS,
    TIME_STEP,
    WIDTH,
    Chart,
    Json,
    Style,
    View,
    formula,
    mark,
    named_axis,
    specification,
    styles,
    table,
    where,
)
from network.berths import Berth
from network.layout import Layout

ROOM = 14
"""The number of visits to one track that can be named in one view."""
LANE = 30
"""Pixels for a bar and its label."""


class Visit(NamedTuple):
    """A unit blocks a station track from `start` to `end`."""

    berth: Berth
    trains: list[str]
    kind: str
    start: int
    end: int


def platform_chart(traffic: Traffic, stations: dict[str, bool]) -> Chart:
    """`stations` says of each whether the plan affects it."""
    lanes = [traffic.units] if traffic.planned_units is None else [traffic.planned_units, traffic.units]
    visits: defaultdict[str, list[tuple[int, Visit]]] = defaultdict(list)
    for lane, units in enumerate(lanes):
        for visit in (visit for unit in units for visit in visits_of(traffic.layout, unit)):
            visits[visit.berth.station].append((lane, visit))
    views = [
        View(traffic.names[code], _values(traffic, code, visits[code], len(lanes)), affected)
        for code, affected in stations.items()
    ]
    return Chart(_SPEC, {"width": WIDTH, "remark": traffic.remark}, views)


def visits_of(layout: Layout, unit: Sequence[Journey]) -> Iterator[Visit]:
    """A train that passes counts too. A stop is one visit, from the journey that arrives to the one that leaves."""
    for before, journey in pairwise([None, *unit]):
        assert journey is not None
        last = len(journey.route.places) - 1
        for index, (berth, _) in enumerate(journey.route.places):
            if index == last:
                yield _stand(layout, journey, unit)
            elif index or before is None:
                yield Visit(berth, [journey.train.number], journey.kind, *_blocked(layout, journey, berth))


def _stand(layout: Layout, journey: Journey, unit: Sequence[Journey]) -> Visit:
    berth = journey.route.destination.berth
    start, end = _blocked(layout, journey, berth)
    leaving = next((other for other in unit if other.stays[0].run is journey.onward), None)
    kind = journey.sequel if journey.sequel in ("turn", "stabled") else journey.kind
    if leaving:
        end = max(end, _blocked(layout, leaving, berth)[1])
        kind = leaving.kind if kind == "unchanged" else kind
    return Visit(berth, journey.trains, kind, start, end)


def _blocked(layout: Layout, journey: Journey, berth: Berth) -> tuple[int, int]:
    sections = set(layout.sections_along(berth.steps))
    own = [each for each in journey.blocking if each.section in sections]
    return min((each.start for each in own), default=journey.arrival), max((e.end for e in own), default=journey.until)


def _values(traffic: Traffic, station: str, visits: Sequence[tuple[int, Visit]], lanes: int) -> Json:
    layout = traffic.layout
    berths = sorted(layout.berths[station], key=lambda berth: (len(berth.name), berth.name))
    rows = {berth: number * lanes for number, berth in enumerate(berths)}
    bars = [
        {
            "trains": visit.trains,
            "kind": visit.kind,
            "y": rows[visit.berth] + lane,
            "start": visit.start,
            "end": visit.end,
            "tip": f"{' into '.join(visit.trains)}{' as planned' * (lane < lanes - 1)} blocks {visit.berth}",
        }
        for lane, visit in visits
    ]
    closed = [
        {"kind": "closed", "y": rows[berth] + lanes - 1, "start": closure.start, "end": closure.end}
        for closure in traffic.closures
        for berth in berths
        if not closure.sections.isdisjoint(layout.sections_along(berth.steps))
    ]
    roles = [", planned", ", re-planned"] if lanes == 2 else [""]
    busiest = max((sum(bar["y"] == row for bar in bars) for row in range(len(berths) * lanes)), default=0)
    known = _STYLES | (_as_bars(OF_A_TIMETABLE) if lanes == 1 else {})
    return {
        "heading": f"Platform occupation at {traffic.names[station]}",
        "height": LANE * lanes * len(berths),
        "across": traffic.opening(busiest, ROOM),
        "down": (0, len(berths) * lanes),
        "styles": styles(known, (row["kind"] for row in (*bars, *closed))),
        "lanes": [
            {"name": f"Track {berth.name}{role}", "y": row + lane + 0.7, "top": row + lane, "first": not lane}
            for berth, row in rows.items()
            for lane, role in enumerate(roles)
        ],
        "bars": bars,
        "closed": closed,
    }


def _as_bars(known: dict[str, Style]) -> dict[str, Style]:
    return {kind: style._replace(shape="square", dash=()) for kind, style in known.items()}


_STYLES = _as_bars(STYLES)
_COLOUR = "scale('colour', datum.kind)"
_LANE = {"y": "scale('y', datum.y)", "y2": "scale('y', datum.y + 1)"}
_NAMES = [
    formula("text", "join(datum.trains, ' → ')"),
    formula("left", "max(2, scale('x', datum.start))"),
    formula("right", f"datum.left + length(datum.text) * {LETTER} + 3"),
    where(f"datum.right < width && {LIT}"),
    {"type": "window", "groupby": ["y"], "sort": {"field": "start"}, "ops": ["lead"], "fields": ["left"]},
    where("!isValid(datum.lead_left) || datum.right < datum.lead_left"),
]
_SPEC = specification(
    signals=[TIME_STEP],
    data=[
        *map(table, ("lanes", "bars", "closed")),
        table("shown", IN_PERIOD, source="bars"),
        table("names", *_NAMES, source="shown"),
    ],
    axes=[TIME_AXIS, named_axis("lanes", grid=False, ticks=False, labelPadding=6)],
    marks=[
        mark("rect", "closed", **DURING, **_LANE, fill=_COLOUR, tooltip=f"'Closed\\n' + {PERIOD}"),
        mark(
            "rule",
            "lanes",
            x=0,
            x2="width",
            y="scale('y', datum.top)",
            stroke=f"datum.first ? '{palette.UNCHANGED}' : '{palette.FAINT}'",
        ),
        mark(
            "rect",
            "shown",
            **DURING,
            y="scale('y', datum.y + 0.5)",
            y2="scale('y', datum.y + 0.9)",
            fill=_COLOUR,
            fillOpacity="datum.kind == 'planned' ? 0.25 : 0.85",
            stroke=_COLOUR,
            strokeWidth=1,
            opacity=f"{LIT} ? 1 : 0.22",
            tooltip=f"datum.tip + '\\n' + {PERIOD}",
        ),
        mark("text", "names", x="datum.left", y="scale('y', datum.y + 0.42)", text="datum.text"),
    ],
)
