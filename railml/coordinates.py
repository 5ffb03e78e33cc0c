"""`geoCoord` elements as longitude and latitude."""

import re
from functools import cache
from math import isfinite
from typing import TYPE_CHECKING

from network.infrastructure import Coordinate
from network.messages import Notes
from railml.documents import Document, Element, child

if TYPE_CHECKING:
    from pyproj import Transformer

WGS84 = 4326


def coordinate_of(document: Document, owner: Element, notes: Notes) -> Coordinate | None:
    """Degrees are read as latitude, longitude. `network.geometry` tests that against the track lengths."""
    element = child(owner, "geoCoord")
    if element is None:
        return None
    try:
        first, second = (float(text) for text in re.split(r"[\s,]+", element.get("coord", "").strip())[:2])
    except ValueError:
        first = second = float("nan")
    return coordinate(document, element, first, second, element.get("epsgCode", ""), notes)


def coordinate(
    document: Document, element: Element, first: float, second: float, system: str, notes: Notes
) -> Coordinate | None:
    """Two numbers in the order written. `system` is any text with an EPSG code in it, or is empty."""
    codes = re.findall(r"\d{4,}", system)
    if not codes or int(codes[-1]) == WGS84:
        point = Coordinate(second, first)
    elif transformer := _to_degrees(int(codes[-1])):
        point = Coordinate(*reversed(transformer.transform(first, second)))
    else:
        notes.add("Coordinates in an unknown system are left out", system)
        return None
    if not all(map(isfinite, point)):
        notes.add("Coordinates that cannot be read are left out", document.where(element))
        return None
    return point if any(point) else None


@cache
def _to_degrees(code: int) -> "Transformer | None":
    from pyproj import Transformer  # slow to import, and most files are in degrees
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(code, WGS84)
    except ProjError:
        return None
