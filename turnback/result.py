"""The plan as Python programs get it."""

from pathlib import Path

from pydantic import PrivateAttr

from export.files import OUTPUTS, write_files
from export.records import PlanRecord
from turnback.railway import File


class Plan(PlanRecord):
    """A checked disruption timetable.

    Its attributes are the keys of `plan.json`, except that `from` and `to` are `origin` and `destination`.
    """

    _railml: bytes = PrivateAttr()
    _geojson: bytes = PrivateAttr()
    _inputs: list[Path] = PrivateAttr()

    def write(self, folder: File) -> list[Path]:
        """Write `timetable.railml`, `paths.geojson` and `plan.json`, and return their paths.

        Raises `InputError` if the folder cannot take them, or if one would replace an input.
        """
        document = self.model_dump_json(by_alias=True, indent=1).encode() + b"\n"
        contents = dict(zip(OUTPUTS, (self._railml, self._geojson, document), strict=True))
        return write_files(Path(folder), contents, self._inputs)


def make_plan(record: PlanRecord, railml: bytes, geojson: bytes, inputs: list[Path]) -> Plan:
    plan = Plan(**dict(record))
    plan._railml, plan._geojson, plan._inputs = railml, geojson, [path.absolute() for path in inputs]
    return plan
