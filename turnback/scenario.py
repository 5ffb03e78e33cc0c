"""The scenario file. `schemas/scenario.schema.json` is generated from these classes."""

import datetime
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, WithJsonSchema

from network.messages import InputError, suggestion
from railml.coordinates import system_named

CLOCK = r"^([0-3]?\d|4[0-7])[:.]([0-5]\d)(?:[:.]([0-5]\d))?$"
BARE_TIME = re.compile(r"^(\s*(?:from|to)\s*=\s*)(\d\d?[:.]\d\d(?:[:.]\d\d)?)(?=\s*(?:#|$))")
"""To TOML, 6:00 with no quotes is an error and 6.30 a number."""
PASTED = r"[\u00a0\u202f\u2018\u2019\u201c-\u201e]"
"""The spaces and quotes of word processors, which look like those of TOML."""


def _seconds(value: object) -> int:
    if isinstance(value, datetime.time):
        return value.hour * 3600 + value.minute * 60 + value.second
    if isinstance(value, str) and (match := re.match(CLOCK, value.strip())):
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    raise ValueError('Write a time such as "06:15", in quotes in a file. The next day runs on from 24:00')


def _date(value: object) -> object:
    try:
        return datetime.date.fromisoformat(value.strip()) if isinstance(value, str) else value
    except ValueError:
        raise ValueError("Write a date such as 2026-03-02") from None


def _crs(value: object) -> object:
    text = str(value) if isinstance(value, int) else value
    if isinstance(text, str) and system_named(text) is None:
        raise ValueError('It is no known system of map coordinates. Write a code such as "EPSG:25832"')
    return text


def _names(value: object) -> object:
    names = [name for name in value.split(",") if name.strip()] or [value] if isinstance(value, str) else value
    return list(names) if isinstance(names, list | tuple | set | frozenset) else names


def _folded(value: object) -> object:
    return value.lower() if isinstance(value, str) else value


Clock = Annotated[int, BeforeValidator(_seconds), WithJsonSchema({"type": "string", "pattern": CLOCK})]
Seconds = Annotated[int, Field(ge=0, le=86_400)]
Penalty = Annotated[float, Field(ge=0, le=1e7, multiple_of=0.001)]
Positive = Annotated[float, Field(gt=0)]


class Table(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class TrainSettings(Table):
    """For all trains at the top of the file, or for those of one category or line. A line overrules a category."""

    cancel_penalty: Penalty | None = None
    """For each cancelled service. Default 1000."""
    delay_penalty: Annotated[Penalty, Field(gt=0)] | None = None
    """For each second that a service arrives late. Default 1."""
    turn_time: Seconds | None = None
    """The least time for a short-turn. Default 360."""
    minimum_dwell: Seconds | None = None
    """To which a late train may shorten a stop. Default: the railML's minimalTime, or else as planned."""
    length: Annotated[Positive, Field(le=10_000)] | None = None
    """In metres. This and the next three overrule the railML."""
    speed: Annotated[float, Field(ge=1, le=1000)] | None = None
    """In km/h."""
    acceleration: Annotated[Positive, Field(le=10)] | None = None
    """In m/s²."""
    braking: Annotated[Positive, Field(le=10)] | None = None
    """In m/s²."""


class SignallingSettings(Table):
    sight_and_reaction: Seconds = 10
    release_and_setup: Seconds = 2
    clearing: Seconds = 3
    constant_clearing: bool = False
    """If true, `clearing` alone stands for the passing of the tail, as in the paper."""


class Scenario(TrainSettings):
    """A Turnback scenario. Times are seconds, unless they are times of day."""

    format: Literal[1] = 1
    block: str | None = None
    """A:B for the line between two stations, or A for a station."""
    start: Clock | None = Field(None, alias="from")
    end: Clock | None = Field(None, alias="to")
    date: Annotated[datetime.date, BeforeValidator(_date)] | None = None
    crs: Annotated[str, BeforeValidator(_crs)] | None = None
    """The system of coordinates that name none, such as EPSG:25832."""
    turn_at: Annotated[list[str], BeforeValidator(_names)] | None = None
    """The only stations at which trains may turn. Default: each train's last two at which it can."""
    wait_for_opening: bool = True
    """Whether a train may wait for the line to open, and then run over it."""
    count_closed_services: bool = True
    """Whether the cancelled services over the closed track itself count in the objective."""
    stabling_penalty: Penalty = 0
    """For each unit that stops short and is not turned, beside the cancellations that follow."""
    single_track_buffer: Seconds = 0
    """Between any two trains on open line that is used in both directions."""
    routes_per_pair: Annotated[int, Field(ge=1, le=7)] = 3
    """How many routes are considered between two tracks, beside the planned one."""
    time_limit: Positive = 120
    """For the search. At the limit the best plan so far is given."""
    formulation: Annotated[Literal["compact", "paper"], BeforeValidator(_folded)] = "compact"
    solver: Annotated[Literal["highs", "appsi_highs"], BeforeValidator(_folded)] = "highs"
    signalling: SignallingSettings = SignallingSettings()
    category: dict[str, TrainSettings] = {}
    line: dict[str, TrainSettings] = {}


class Settings:
    """A scenario file overruled by flags, which remembers where each value came from."""

    def __init__(self, path: Path | None, flags: Mapping[str, object]) -> None:
        self.path = path
        self._flags = {key: value for key, value in flags.items() if value is not None}
        try:
            self.scenario = Scenario.model_validate((_load(path) if path else {}) | self._flags)
        except ValidationError as error:
            raise InputError(self._explain(error.errors()[0])) from None

    def is_flag(self, key: str) -> bool:
        return key in self._flags

    def where(self, *keys: str) -> str:
        """The flag, or the file and key, to name in an error."""
        if keys[0] in self._flags or self.path is None:
            return "--" + keys[0].replace("_", "-")
        return f"{self.path}: {'.'.join(keys)}"

    def _explain(self, error: Mapping[str, Any]) -> str:
        keys = [str(key) for key in error["loc"]]
        if error["type"] == "extra_forbidden":
            table = Scenario if len(keys) == 1 else SignallingSettings if keys[0] == "signalling" else TrainSettings
            hint = suggestion(keys[-1], {key: key for key in _keys(table)})
            if len(keys) > 1 and keys[-1] in _keys(Scenario):
                hint = f"Move {keys[-1]} up, before the first [table]."
            elif keys[-1] in _keys(SignallingSettings):
                hint = f"Move {keys[-1]} into the table [signalling]."
            elif len(keys) == 1 and keys[0] in ("start", "end"):
                hint = 'The blockage has "from" and "to".'
            return f'{self.path}: there is no key "{".".join(keys)}". {hint}'
        reason = error["msg"].removeprefix("Value error, ").replace("Input should be", "It must be")
        if error["type"] in ("dict_type", "model_type"):
            example = "signalling" if keys[0] == "signalling" else f'{keys[0]}."NAME"'
            reason = f"Write a table, under a heading such as [{example}]"
        elif error["type"] in ("int_type", "float_type"):
            kind = "whole number" if error["type"] == "int_type" else "number"
            reason = f"It must be a {kind}, with no quotes and no unit"
        elif error["type"] in ("string_type", "bool_type"):
            reason = "It must be text, in quotes" if error["type"] == "string_type" else "It must be true or false"
        value = f"{error['input']:.12g}" if isinstance(error["input"], float) and keys[0] in self._flags else None
        return f'{self.where(*keys)}: "{value or error["input"]}" will not do. {reason}.'


def _keys(table: type[Table]) -> list[str]:
    return [field.alias or name for name, field in table.model_fields.items()]


def _load(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give the path of a scenario file.") from None
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(f"{path}:{line}: is not UTF-8 text. Save it as UTF-8.") from None
    lines = [BARE_TIME.sub(r'\1"\2"', line) for line in re.split(r"\r\n?|\n", text)]
    try:
        return tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        pasted = re.search(PASTED, lines[int(place[1]) - 1]) if place else None
        remedy = 'Write lines such as from = "06:00"'
        if pasted:
            remedy = f"Type a plain space or quote in place of the {unicodedata.name(pasted[0]).lower()}"
        raise InputError(f"{path}: is not valid TOML ({error}). {remedy}.") from None
