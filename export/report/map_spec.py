"""How a map or a track layout is drawn."""

from export.report import palette
from export.report.vega import LIT, flatten, labels, lines, mark, specification, table, where

_PLACE = {"x": "scale('x', datum.x)", "y": "scale('y', datum.y)"}
_WIDTH = "datum.kind == 'closed' ? 11 : datum.kind == 'rerouted' ? 3 : datum.kind == 'planned' ? 2.5 : 1.5"
_IN_VIEW = "extent(datum.{0})[1] >= {1}[0] && extent(datum.{0})[0] <= {1}[1]"

SPEC = specification(
    signals=[],
    data=[
        *map(table, ("ways", "marks", "names")),
        table(
            "points",
            where(f"{_IN_VIEW.format('x', 'across')} && {_IN_VIEW.format('y', 'down')}"),
            flatten("x", "y"),
            source="ways",
        ),
        table("lit", where("datum.kind == 'used' && indexof(datum.trains, picked) >= 0"), source="points"),
        table("named", where("span(across) <= datum.within"), source="names"),
    ],
    axes=[],
    marks=[
        lines(
            "points",
            strokeWidth=_WIDTH,
            opacity=f"{LIT} || !length(datum.trains) ? 1 : 0.15",
            tooltip="datum.tip",
        ),
        lines("lit", stroke=f"'{palette.INK}'", strokeWidth=4, strokeCap="'round'", tooltip="datum.tip"),
        mark(
            "symbol",
            "marks",
            **_PLACE,
            shape="scale('shape', datum.kind)",
            size="datum.kind == 'turn' ? 130 : 230",
            fill="scale('colour', datum.kind)",
            stroke="'white'",
            strokeWidth=1,
            opacity=f"{LIT} ? 1 : 0.3",
            tooltip="datum.tip",
        ),
        *labels("named", **_PLACE, dy=-10, text="datum.name", align="'center'", fontSize=12),
    ],
    north_up=True,
)
