"""`turnback inspect`."""

from dataclasses import dataclass

from network.geometry import locate
from network.layout import derive_layout
from network.messages import Notes
from network.sections import find_blocks
from railml.sources import Sources, load_all
from turnback.railway import Files, paths_of


@dataclass(frozen=True)
class Inventory:
    """What the files hold. `routes` run from signal to signal; `trains` are the operational runs of all days."""

    tracks: int
    switches: int
    crossings: int
    signals: int
    platforms: int
    stations: int
    sections: int
    routes: int
    trains: int
    station_names: dict[str, str]
    """By code."""
    lines: tuple[str, ...]
    warnings: tuple[str, ...]


def inspect(files: Files) -> Inventory:
    """What Turnback reads in the files, and what it has to assume. Raises `InputError` for a bad file."""
    notes = Notes()
    sources = Sources(load_all(paths_of(files)), notes)
    infrastructure, trains = sources.infrastructure, sources.trains(None)
    layout = derive_layout(infrastructure, notes)
    if infrastructure.tracks:
        locate(layout, notes)
        for call in (call for train in trains for call in train.calls if call.station not in layout.berths):
            notes.add("Trains stop at stations that lie on no track, which rules out solve and check", call.station)
    crossings = sum(switch.crossing for switch in infrastructure.switches)
    return Inventory(
        tracks=len(infrastructure.tracks),
        switches=len(infrastructure.switches) - crossings,
        crossings=crossings,
        signals=len({(signal.id, signal.track, signal.position) for signal in infrastructure.signals}),
        platforms=len(infrastructure.platforms),
        stations=len(infrastructure.stations),
        sections=len(layout.sections),
        routes=sum(1 for _ in find_blocks(layout.graph, layout.forbidden)),
        trains=len(trains),
        station_names={station.code: station.name for station in infrastructure.stations},
        lines=tuple(sorted({train.line for train in trains})),
        warnings=notes.messages(),
    )
