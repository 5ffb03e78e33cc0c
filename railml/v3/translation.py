"""The stations, rolling stock and trains of a railML 3 file, in the terms of railML 2.5."""

from lxml import etree

from network.messages import Notes
from railml.documents import Document, Element, attribute, child, children
from railml.v3.rosterings import Rosterings
from railml.v3.stock import add_stock
from railml.v3.trains import Trains
from railml.v3.tree import NAMESPACE, Tree, name_of
from railml.v3.validities import Validities

OPERATIONAL_POINTS = "functionalInfrastructure/operationalPoints/operationalPoint"
LISTS = ("operatingPeriods", "categories", "trainParts", "trains", "rosterings")
SIGNAL_POSTS = ("block", "blockSignal", "blockPost")


def as_railml2(document: Document, notes: Notes) -> Document:
    """It has an `ocp` for each operational point, with the same id, and no tracks."""
    root = etree.Element(f"{{{NAMESPACE}}}railml", nsmap={None: NAMESPACE}, version="2.5")
    tree = Tree(document, notes, {root: document.root})
    if points := list(document.find("infrastructure", OPERATIONAL_POINTS)):
        stations = tree.add(tree.add(root, "infrastructure", points[0]), "operationControlPoints", points[0])
        for point in points:
            _add_station(tree, stations, point)
    add_stock(tree, root)
    if next(document.find("timetable", "*"), None) is not None:
        _add_timetable(tree, tree.add(root, "timetable", None))
    return Document(document.name, root, document.crs, document, tree.origins)


def _add_timetable(tree: Tree, timetable: Element) -> None:
    lists = {name: tree.add(timetable, name, None) for name in LISTS}
    validities = Validities(tree, lists["operatingPeriods"])
    Rosterings(tree, lists["rosterings"], Trains(tree, lists, validities), validities).add_all()
    for group in lists.values():
        if not len(group):
            timetable.remove(group)


def _add_station(tree: Tree, stations: Element, point: Element) -> None:
    designators = [designator for designator in children(point, "designator") if designator.get("entry")]
    ocp = tree.add(
        stations,
        "ocp",
        point,
        id=tree.document.required(point, "id"),
        code=designators[0].get("entry") if designators else None,
        name=name_of(point),
        timezone=point.get("timezone"),
    )
    for name in list(children(point, "name"))[1:]:
        tree.add(ocp, "additionalName", name, name=name.get("name"))
    kinds = {operation.get("operationalType") for operation in children(point, "opOperations/opOperation")}
    if kinds and kinds <= set(SIGNAL_POSTS):
        tree.add(ocp, "propOperational", point, operationalType="blockSignal")
    for location in ("gmlLocation", "gmlLocations"):
        if (place := child(point, f"{location}/point/pos")) is not None:
            system = place.get("srsName") or attribute(point, f"{location}/point", "srsName")
            tree.add(ocp, "geoCoord", place, coord=(place.text or "").strip(), epsgCode=system)
    for designator in designators:
        tree.add(ocp, "designator", designator, register=designator.get("register", ""), entry=designator.get("entry"))
