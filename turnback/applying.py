"""What the settings mean for a given railway: its closure, its rules and its trains' data."""

from dataclasses import asdict, replace
from typing import Any

from network.blocking import Signalling
from network.closure import Closure, close
from network.infrastructure import Infrastructure
from network.layout import Layout
from network.messages import InputError, clock, suggestion
from network.rules import Rules, Terms
from network.timetable import Timetable, Train
from turnback.scenario import Scenario, Settings, TrainSettings


def blockage_of(settings: Settings) -> tuple[str, int, int]:
    """Its place, start and end, which need no railML to be checked."""
    scenario = settings.scenario
    if not scenario.block or scenario.start is None or scenario.end is None:
        given = {"block": scenario.block or None, "from": scenario.start, "to": scenario.end}
        missing = " and ".join(f"--{key}" for key, value in given.items() if value is None)
        raise InputError(f"The blockage is incomplete. Give {missing}, as in --block A:B --from 09:00 --to 13:00.")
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
    return Rules(
        default=_terms(_given(scenario)),
        special={(train.line, train.category): _terms(_for_train(scenario, train)) for train in timetable.trains},
        signalling=Signalling(**scenario.signalling.model_dump()),
        single_track_buffer=scenario.single_track_buffer,
        turn_at=None if scenario.turn_at is None else frozenset(stations),
        wait_for_opening=scenario.wait_for_opening,
        count_closed_services=scenario.count_closed_services,
        stabling_penalty=scenario.stabling_penalty,
        routes_per_pair=scenario.routes_per_pair,
    )


def check_names(settings: Settings, timetable: Timetable) -> None:
    """A misspelt line or category would otherwise have no effect."""
    for kind, tables in (("line", settings.scenario.line), ("category", settings.scenario.category)):
        known = {name: name for train in timetable.trains if (name := getattr(train, kind))}
        for name in tables:
            if name not in known:
                raise InputError(
                    f'{settings.where(kind, name)}: no train has the {kind} "{name}". {suggestion(name, known)}'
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
