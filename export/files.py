"""Writing a set of files whole or not at all."""

import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from network.messages import InputError

OUTPUTS = ("timetable.railml", "paths.geojson", "plan.json")
"""`plan.json` comes last, so that it stands for a complete set."""


def check_destination(folder: Path, names: Iterable[str], inputs: Collection[Path]) -> None:
    """Refuse a folder that cannot take the files, or in which they would replace an input."""
    existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: is not a folder that can be written to. Give another --out.")
    for target in (folder / name for name in names):
        if target.is_dir():
            raise InputError(f"{target}: is a folder, where a file is to be written. Give another --out.")
        if target.exists() and any(source.exists() and target.samefile(source) for source in inputs):
            raise InputError(f"{target}: is an input, and would be overwritten. Give another --out.")


def write_files(folder: Path, contents: Mapping[str, bytes], inputs: Collection[Path]) -> list[Path]:
    """All are written under other names first, and renamed in the given order once all are on disk."""
    check_destination(folder, contents, inputs)
    drafts = {name: folder / f".{name}.{os.getpid()}.tmp" for name in contents}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for name, content in contents.items():
                with drafts[name].open("wb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
            return [draft.replace(folder / name) for name, draft in drafts.items()]
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written to ({error.strerror}). Give another --out.") from None
