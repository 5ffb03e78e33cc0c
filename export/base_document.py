"""The user's timetable as one railML 2.4 or 2.5 file that holds all that its trains refer to."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass

from lxml import etree

from export.editing import Editor
from network.messages import InputError
from railml import bindings
from railml.documents import Document, Element, children, tag
from railml.ids import Ids, ids_in, rename
from railml.sources import Sources

NAMESPACES = {"2.4": "https://www.railml.org/schemas/2018", "2.5": "https://www.railml.org/schemas/2021"}
SCHEMA_LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"


@dataclass(frozen=True)
class Output:
    """The file in the making. `stations` and `tracks` give the ids that they have in it."""

    root: Element
    version: str
    editor: Editor
    ids: Ids
    stations: dict[str, str]
    tracks: dict[str, str]

    def container(self, subschema: str, path: str) -> Element:
        top = self.editor.container(self.root, subschema)
        if top.get("id") is None:
            top.set("id", self.ids.new(subschema))
        return self.editor.container(top, path)

    def to_bytes(self) -> bytes:
        return etree.tostring(self.root.getroottree(), xml_declaration=True, encoding="UTF-8") + b"\n"


def output_version(sources: Sources, wish: str | None) -> str:
    """By default the timetable's own version, but at least 2.4, which has closures."""
    own = "2.5" if any(document.version == "2.5" for document in sources.timetables) else "2.4"
    if wish is not None and wish not in NAMESPACES:
        raise InputError(f'--railml-version: Turnback writes 2.4 and 2.5, not "{wish}". Choose one of those.')
    if wish is not None and wish < own:
        raise InputError(f"--railml-version: {wish} cannot hold all of a {own} timetable. Leave the option out.")
    return wish or own


def base_document(sources: Sources, version: str) -> Output:
    base = sources.timetables[0]
    root = _in_version(base, version)
    indent = (root.text or "").rpartition("\n")[2]
    editor = Editor(NAMESPACES[version], indent if indent.isspace() else "  ")
    ids = Ids(root, *(top for document in sources.timetables for top in children(document.root, "timetable")))
    output = Output(root, version, editor, ids, sources.stations.ids(base), sources.tracks.complete_ids(base))
    for station in sources.infrastructure.stations:
        if station.code not in output.stations:
            identifier = output.stations[station.code] = ids.new(station.aliases[0])
            ocp = bindings.Ocp(id=identifier, code=station.code, name=station.name or None)
            editor.add(output.container("infrastructure", "operationControlPoints"), ocp)
    for track in sources.infrastructure.tracks:
        if track.id not in output.tracks:
            output.tracks[track.id] = ids.new(track.id)
    for document in sources.documents:
        if document is not base:
            _merge(output, sources, document)
    return output


def _merge(output: Output, sources: Sources, document: Document) -> None:
    """Take over another file's rolling stock and trains, with their references mended."""
    root = _in_version(document, output.version)
    own_stock = {identifier for top in children(output.root, "rollingstock") for identifier in ids_in(top)}
    stock = {i: output.ids.new(i) for top in children(root, "rollingstock") for i in ids_in(top)}
    places = {own: output.stations[code] for code, own in sources.stations.ids(document).items()}
    places |= {own: output.tracks[track] for track, own in sources.tracks.ids(document).items()}
    rename(root, places | stock)
    _follow_formations(output.root, {old: new for old, new in stock.items() if old not in own_stock})
    for subschema in ("rollingstock", "timetable"):
        for group in (group for top in children(root, subschema) for group in top.iterchildren(etree.Element)):
            if etree.QName(group).namespace != output.editor.namespace:
                output.editor.add(output.editor.container(output.root, subschema), group)
                continue
            for element in list(group.iterchildren(etree.Element)):
                output.editor.add(output.container(subschema, tag(group)), element)


def _follow_formations(root: Element, names: Mapping[str, str]) -> None:
    for element in root.iter(etree.Element):
        for key in ("formationRef", "vehicleRef"):
            if (old := element.get(key, "")) in names:
                element.set(key, names[old])


def _in_version(document: Document, version: str) -> Element:
    """A copy of the file. railML 2 grew by addition, so an older version needs little but the new namespace."""
    source = deepcopy(document.root.getroottree()).getroot()
    old, new = etree.QName(source).namespace, NAMESPACES[version]
    if old == new and tag(source) == "railml":
        return source
    namespaces = {prefix: uri for prefix, uri in source.nsmap.items() if uri != old} | {None: new}
    root = etree.Element(f"{{{new}}}railml", nsmap=namespaces)
    if tag(source).lower() == "railml":
        root.attrib.update({key: value for key, value in source.items() if key != SCHEMA_LOCATION})
        root.text = source.text
        root.extend(list(source))
    else:
        root.append(source)
    root.set("version", version)
    ids = Ids(root)
    for element in root.iter(etree.Element):
        if etree.QName(element).namespace == old:
            element.tag = f"{{{new}}}{tag(element)}"
            if version == "2.5" and tag(element) == "state" and element.get("id") is None:
                element.set("id", ids.new("state"))
            if version == "2.5" and tag(element) == "signal" and element.get("switchable") is None:
                element.set("switchable", "true" if element.get("type") else "false")
    etree.cleanup_namespaces(root, top_nsmap={None: new}, keep_ns_prefixes=list(filter(None, namespaces)))
    return root
