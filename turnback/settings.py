"""Reading a scenario file, and saying what is wrong with it."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from network.messages import InputError, suggestion
from turnback.scenario import Scenario, SignallingSettings, TrainSettings
from turnback.values import Table

BARE_TIME = re.compile(r"^(\s*(?:from|to)\s*=\s*)(\d\d?[:.]\d\d(?:[:.]\d\d)?)(?=\s*(?:#|$))")
"""To TOML, 6:00 with no quotes is an error and 6.30 a number."""
PASTED = r"[\u00a0\u202f\u2018\u2019\u201c-\u201e]"
"""The spaces and quotes of word processors, which look like those of TOML."""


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
