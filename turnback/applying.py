"""What the settings mean for a given railway: its closure, its rules and its trains' data."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from network.blocking import Signalling
from network.closure import Closure, close
from network.infrastructure import Infrastructure
from network.layout import Layout
from network.messages import DAY, InputError, Notes, clock, suggestion
from network.rules import Rules, Terms
from network.timetable import Timetable, Train
from railml.documents import Document
from railml.trains import PARTS
from turnback.scenario import Scenario, TrainSettings
from turnback.settings import Settings


def blockage_of(settings: Settings) -> tuple[str, int, int]:
    """Its place, start and end, which need no railML to be checked."""
    scenario = settings.scenario
    if not scenario.block or scenario.start is None or scenario.end is None:
        given = {"block": scenario.block or None, "from": scenario.start, "to": scenario.end}
        missing = " and ".join(", ".join(f"--{key}" for key in given if given[key] is None).rsplit(", ", 1))
        lack = f"{settings.path}: the blockage" if settings.path else "The blockage"
        raise InputError(f"{lack} is incomplete. Give {missing}, as in --block A:B --from 09:00 --to 13:00.")
    if scenario.end <= scenario.start:
        raise InputError(
            f"{settings.where('to')}: the blockage ends at {clock(scenario.end)}, which is not after its start at "
            f"{clock(scenario.start)}. Give a later time; 01:30 on the next day is 25:30."
        )
    return scenario.block, scenario.start, scenario.end


def closure_of(settings: Settings, layout: Layout) -> Closure:
    (block, start, end), where = blockage_of(settings), settings.where("block")
    spellings = {
        text.casefold() for station in layout.infrastructure.stations for text in (station.code, *station.aliases)
    }
    # A name may have a colon in it.
    cuts = [(block[:index], block[index + 1 :]) for index, letter in enumerate(block) if letter == ":"]
    known = (names for names in ((block,), *cuts) if all(name.strip().casefold() in spellings for name in names))
    names = next(known, None) or tuple(block.split(":"))
    if len(names) > 2:
        raise InputError(f'{where}: "{block}" names more than two stations. Write A:B for a line, or A for a station.')
    return close(layout, tuple(layout.infrastructure.station(name, where).code for name in names), start, end, where)


def rules_of(settings: Settings, infrastructure: Infrastructure, timetable: Timetable) -> Rules:
    scenario = settings.scenario
    stations = (infrastructure.station(name, settings.where("turn_at")).code for name in scenario.turn_at or ())
    flag = {"cancel_penalty": scenario.cancel_penalty} if settings.is_flag("cancel_penalty") else {}
    return Rules(
        default=_terms(_given(scenario)),
        special={(t.line, t.category): _terms(_for_train(scenario, t) | flag) for t in timetable.trains},
        signalling=Signalling(**scenario.signalling.model_dump()),
        single_track_buffer=scenario.single_track_buffer,
        turn_at=None if scenario.turn_at is None else frozenset(stations),
        wait_for_opening=scenario.wait_for_opening,
        count_closed_services=scenario.count_closed_services,
        stabling_penalty=scenario.stabling_penalty,
        routes_per_pair=scenario.routes_per_pair,
    )


def check_names(settings: Settings, timetable: Timetable, documents: Sequence[Document] = ()) -> None:
    """A misspelt line or category would otherwise have no effect. The documents have those of other days."""
    for kind, tables, path, keys in (
        ("line", settings.scenario.line, PARTS, ("line",)),
        ("category", settings.scenario.category, "categories/category", ("code", "abbreviation", "name")),
    ):
        elements = (element for document in documents for element in document.find("timetable", path))
        stated = (next(filter(None, map(element.get, keys)), "") for element in elements)
        known = {name: name for name in (*(getattr(train, kind) for train in timetable.trains), *stated) if name}
        for name in tables:
            if name not in known:
                raise InputError(
                    f'{settings.where(kind, name)}: no train has the {kind} "{name}". {suggestion(name, known)}'
                )


def note_overruled(settings: Settings, notes: Notes) -> None:
    for kind, tables in (("line", settings.scenario.line), ("category", settings.scenario.category)):
        for name, table in tables.items():
            if settings.is_flag("cancel_penalty") and table.cancel_penalty is not None:
                notes.add("--cancel-penalty also overrules the penalties in the scenario's tables", f"{kind}.{name}")


def check_days(timetable: Timetable, closure: Closure, settings: Settings, notes: Notes) -> None:
    """With no date there is no next day, whose early trains a blockage past midnight would meet."""
    early = [train for train in timetable.trains if train.services[0].departure < closure.end - DAY]
    if timetable.service_date or not early:
        return
    if closure.start >= DAY:
        raise InputError(
            f"{settings.where('from')}: the blockage begins on the next day, and the timetable has no dates. "
            f"Give --date, so that early trains such as {early[0].number} run on that day too."
        )
    for train in early:
        notes.add(
            "The next day's early trains are not planned, as the timetable has no dates. Give --date", train.number
        )


def with_vehicle_data(scenario: Scenario, timetable: Timetable) -> Timetable:
    def changed(train: Train) -> Train:
        given = {key: value for key, value in _for_train(scenario, train).items() if key in asdict(train.stock)}
        if "speed" in given:
            given["speed"] /= 3.6
        return replace(train, stock=replace(train.stock, **given)) if given else train

    new = {train: changed(train) for train in timetable.trains}
    return replace(
        timetable,
        trains=tuple(new.values()),
        turns=tuple(
            replace(turn, arriving=new[turn.arriving], departing=new[turn.departing]) for turn in timetable.turns
        ),
        stabled=tuple((new[train], until) for train, until in timetable.stabled),
    )


def _given(table: TrainSettings | None) -> dict[str, Any]:
    return table.model_dump(include=set(TrainSettings.model_fields), exclude_none=True) if table else {}


def _for_train(scenario: Scenario, train: Train) -> dict[str, Any]:
    return _given(scenario) | _given(scenario.category.get(train.category)) | _given(scenario.line.get(train.line))


def _terms(given: dict[str, Any]) -> Terms:
    return Terms(**{key: value for key, value in given.items() if key in asdict(Terms())})
