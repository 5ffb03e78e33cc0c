"""Whether the files have a track layout, and the one that is assumed if they have not."""

from dataclasses import replace

from network.assumed.assuming import assume
from network.assumed.building import ASSUMED, build
from network.assumed.evidence import Corrections, LineCorrection, Pair, StationCorrection, pair
from network.assumed.layout import assumed_layout
from network.assumed.sketch import Sketch
from network.infrastructure import Infrastructure, Station, fold
from network.layout import Layout, derive_layout
from network.messages import InputError, Notes
from railml.macroscopic import read_evidence
from railml.sources import Sources
from turnback.settings import Settings

NEWLY_ASSUMED = (
    "The files have no track layout, so all results rest on an assumed layout, made to suit the timetable. "
    "`turnback inspect` shows it, and the scenario's table [layout] corrects it"
)
READ_BACK = "The tracks in the files are not the railway's own, so all results rest on an assumed layout"


def layout_and_sketch(sources: Sources, settings: Settings, notes: Notes) -> tuple[Layout, Sketch | None]:
    """A layout is assumed only for trains that come with no track at all. The sketch is that of a new one."""
    given = sources.infrastructure
    if given.tracks or not sources.timetables or not (evidence := read_evidence(sources)).workings:
        return _given_layout(sources, settings, notes), None
    listed = {station.code for station in given.stations}
    unlisted = {call.station for working in evidence.workings for call in working.train.calls} - listed
    stations = (*given.stations, *(Station(code, aliases=(code,)) for code in sorted(unlisted)))
    notes.add(NEWLY_ASSUMED)
    sketch = assume(evidence, _corrections(settings, replace(given, stations=stations)), notes)
    switched = {code for code, point in sketch.points.items() if point.has_switches}
    stations = tuple(replace(s, signal_only=False) if s.code in switched else s for s in stations)
    return assumed_layout(build(sketch, stations), notes), sketch


def _given_layout(sources: Sources, settings: Settings, notes: Notes) -> Layout:
    tracks, table = sources.infrastructure.tracks, settings.scenario.layout
    assumed = sum(track.id.startswith(ASSUMED) for track in tracks)
    if 0 < assumed < len(tracks):
        raise InputError(
            f"{sources.names}: one file has an assumed layout and another a real one. "
            "Give the real layout with the original timetable."
        )
    if assumed:
        notes.add(READ_BACK)
        if table.station or table.line:
            notes.add("The table [layout] has no effect, as the assumed tracks are read from the files")
        return assumed_layout(replace(sources.infrastructure, assumed=True), notes)
    if tracks and (table.station or table.line):
        raise InputError(
            f"{settings.where('layout')}: the table corrects only an assumed layout, and {sources.names} has a real "
            "one. Remove the table, or leave out the infrastructure."
        )
    return derive_layout(sources.infrastructure, notes)


def _corrections(settings: Settings, infrastructure: Infrastructure) -> Corrections:
    stations: dict[str, StationCorrection] = {}
    lines: dict[Pair, LineCorrection] = {}
    for name, station in settings.scenario.layout.station.items():
        where = settings.where("layout", "station", name)
        if (code := infrastructure.station(name, where).code) in stations:
            raise InputError(f"{where}: {code} has a table already. Join the two.")
        stations[code] = StationCorrection(where, **station.model_dump())
    for name, line in settings.scenario.layout.line.items():
        where = settings.where("layout", "line", name)
        if (ends := _ends(name, infrastructure, where)) in lines:
            raise InputError(f"{where}: {':'.join(ends)} has a table already. Join the two.")
        lines[ends] = LineCorrection(where, **line.model_dump() | {"speed": line.speed and line.speed / 3.6})
    return Corrections(stations, lines)


def _ends(name: str, infrastructure: Infrastructure, where: str) -> Pair:
    """A station's name may have a colon in it."""
    spellings = {fold(text) for station in infrastructure.stations for text in (station.code, *station.aliases)}
    cuts = [(name[:index], name[index + 1 :]) for index, letter in enumerate(name) if letter == ":"]
    likeliest = max(cuts, key=lambda names: sum(fold(part) in spellings for part in names), default=())
    codes = {infrastructure.station(part.strip(), where).code for part in likeliest}
    if len(codes) != 2:
        raise InputError(f'{where}: a line lies between two stations. Write [layout.line."A:B"].')
    return pair(*codes)
