"""The user's timetable files as one, which holds all that its trains refer to."""

from collections.abc import Iterable, Iterator, Mapping

from lxml import etree

from export.editing import Editor
from export.output import Output
from export.versions import NAMESPACES, in_version
from railml import bindings
from railml.documents import Document, Element, children, tag
from railml.ids import Ids, ids_in, rename
from railml.sources import Sources
from railml.stations import OCPS
from railml.tracks import COPY

LISTS = (
    ("metadata", "organizationalUnits"),
    *(("infrastructure", name) for name in ("infraAttrGroups", "tracks", "trackGroups", "speedProfiles")),
)
"""Where a further timetable file keeps what its trains may refer to, beside stations and rolling stock."""


def base_document(sources: Sources, version: str) -> Output:
    base = sources.timetables[0]
    root = in_version(base, version)
    indent = (root.text or "").rpartition("\n")[2]
    editor = Editor(NAMESPACES[version], indent if indent.isspace() else "  ")
    ids = Ids(root, *(top for document in sources.timetables for top in children(document.root, "timetable")))
    output = Output(root, version, editor, ids, sources.stations.ids(base), sources.tracks.complete_ids(base))
    _add_stations(output, sources)
    _name_foreign_stations(root, sources, base, output)
    for track in sources.infrastructure.tracks:
        if track.id not in output.tracks:
            output.tracks[track.id] = ids.new(track.id)
    # A reader prefers any original to a copy. It must not prefer a stub that is only there to be referred to.
    stubs = {own: track for track, own in sources.tracks.ids(base).items() if own != output.tracks.get(track)}
    for element in children(root, "infrastructure/tracks/track"):
        if (own := element.get("id", "")) in stubs:
            element.set("code", COPY + stubs[own])
    for document in sources.documents:
        if document is not base:
            _merge(output, sources, document)
    return output


def _add_stations(output: Output, sources: Sources) -> None:
    for station in sources.infrastructure.stations:
        if station.code not in output.stations:
            identifier = output.stations[station.code] = output.ids.new(station.aliases[0])
            ocp = bindings.Ocp(id=identifier, code=station.code, name=station.name or None)
            output.editor.add(output.container("infrastructure", "operationControlPoints"), ocp)


def _name_foreign_stations(root: Element, sources: Sources, document: Document, output: Output) -> None:
    """A file may name a station of another file by its id, code or name. Here it gets the station's id."""
    own = {ocp.get("id") for ocp in document.find("infrastructure", OCPS)}
    for element in root.iter(etree.Element):
        for key in ("ocpRef", "startOcpRef", "endOcpRef"):
            reference = element.get(key)
            if reference and reference not in own and (code := sources.stations.code(document, reference)):
                element.set(key, output.stations[code])


def _merge(output: Output, sources: Sources, document: Document) -> None:
    """Take over another file's rolling stock and trains, with their references mended."""
    root = in_version(document, output.version)
    tops = [top for subschema in ("rollingstock", "timetable") for top in children(root, subschema)]
    known = {
        own: output.stations[code]
        for ocp in document.find("infrastructure", OCPS)
        if (code := sources.stations.code(document, own := ocp.get("id", "")))
    }
    known |= {own: output.tracks[track] for track, own in sources.tracks.ids(document).items()}
    needed = _referred_to(root, tops, known) if document in sources.timetables else {}
    # The ids in the timetables of all files are unique already.
    clashing = [*needed, *(top for top in tops if tag(top) != "timetable" or document not in sources.timetables)]
    names = {old: output.ids.new(old) for element in clashing for old in ids_in(element)}
    own_stock = {identifier for top in children(output.root, "rollingstock") for identifier in ids_in(top)}
    _follow_formations(output.root, {old: new for old, new in names.items() if old not in own_stock})
    _name_foreign_stations(root, sources, document, output)
    rename(root, known | names)
    for element, place in needed.items():
        output.editor.add(output.container(*place), element)
    for top in tops:
        for group in list(top):
            if not str(group.tag).startswith(f"{{{output.editor.namespace}}}"):
                output.editor.add(output.container(tag(top), ""), group)
            elif next(group.iterchildren(etree.Element), None) is not None:
                for element in list(group):
                    output.editor.add(output.container(tag(top), tag(group)), element)


def _referred_to(root: Element, users: Iterable[Element], known: Mapping[str, str]) -> dict[Element, tuple[str, str]]:
    """The members of `LISTS` that are needed, directly or not, and the list of each."""
    members = {
        member: place
        for place in LISTS
        for member in children(root, "/".join((*place, "*")))
        if member.get("id") not in known
    }
    owners = {identifier: member for member in members for identifier in ids_in(member)}
    needed: set[Element] = set()
    waiting = list(users)
    while waiting:
        found = {owners[reference] for reference in _references(waiting.pop()) if reference in owners} - needed
        needed |= found
        waiting += found
    return {member: place for member, place in members.items() if member in needed}


def _references(root: Element) -> Iterator[str]:
    for element in root.iter(etree.Element):
        yield from (value for key, value in element.items() if key == "ref" or key.endswith("Ref"))


def _follow_formations(root: Element, names: Mapping[str, str]) -> None:
    for element in root.iter(etree.Element):
        for key in ("formationRef", "vehicleRef"):
            if (old := element.get(key, "")) in names:
                element.set(key, names[old])
