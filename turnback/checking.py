"""`turnback check`."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from network.faults import Conflict
from network.messages import Notes
from railml.sources import Sources, load_all
from turnback.applying import check_names
from turnback.railway import File, Files, build_railway, is_all_cancelled, layout_of, paths_of
from turnback.settings import Settings


@dataclass(frozen=True)
class Check:
    trains: int
    conflicts: tuple[Conflict, ...]
    warnings: tuple[str, ...]


def check(files: Files, *, date: datetime.date | str | None = None, scenario: File | None = None) -> Check:
    """The conflicts of a timetable on its infrastructure, in order of time.

    A scenario file gives the signalling constants, buffers and vehicle data; its blockage is not applied.
    Raises `InputError` for input that cannot be used.
    """
    settings, notes = Settings(None if scenario is None else Path(scenario), {"date": date}), Notes()
    sources = Sources(load_all(paths_of(files)), notes)
    layout = layout_of(sources, settings, notes)
    if is_all_cancelled(sources, settings.scenario.date):
        return Check(0, (), notes.messages())
    railway = build_railway(sources, layout, settings, notes)
    check_names(settings, railway.timetable, sources.timetables)
    return Check(len(railway.timetable.trains), tuple(railway.conflicts()), notes.messages())
