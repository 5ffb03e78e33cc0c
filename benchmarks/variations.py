"""Other timetables from one: with its lines shifted, or with more trains that a blockage cannot reach.

They suit railML 2 files like the benchmark's cases, with one day's half-hourly trains, each of one part.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from lxml import etree

import turnback

Element = etree._Element
DAY = 86400
FIRST_DAY = date(2026, 3, 2)
MORE = 10
"""How many times as many trains are added."""
NEAR = range(9 * 3600 + 900, 11 * 3600 + 900)
"""The trains that start in these two hours are all that half an hour's blockage from 10:00 can reach."""
NAMES = ("code", "trainNumber")


class Files(NamedTuple):
    infrastructure: Path
    timetable: Path


def shifted(files: Files, seed: int, folder: Path) -> tuple[Files, dict[str, int]]:
    """All lines move by up to 14 minutes, and then each by up to 5 more, as long as that adds no conflict."""
    random, root = Random(seed), _root(files.timetable)
    lines = sorted({part.get("line", "") for part in root.iterfind(".//{*}trainPart")})
    shifts = dict.fromkeys(lines, random.randint(-14, 14))
    sample = _only(deepcopy(root), NEAR)

    def conflicts(minutes: dict[str, int]) -> int:
        path = _saved(_moved(deepcopy(sample), minutes), folder / "sample.xml")
        return len(turnback.check([files.infrastructure, path]).conflicts)

    allowed = conflicts(shifts)
    for line in random.sample(lines, len(lines)):
        tries = (shifts | {line: shifts[line] + step} for step in random.sample([*range(-5, 0), *range(1, 6)], 10))
        shifts = next((minutes for minutes in tries if conflicts(minutes) <= allowed), shifts)
    return files._replace(timetable=_saved(_moved(root, shifts), folder / f"shift-{seed}.xml")), shifts


def on_other_days(files: Files, folder: Path) -> tuple[Files, Files]:
    """The timetable of `FIRST_DAY`, without and with trains of their own on each of ten later days."""
    root = _root(files.timetable)
    timetable = root.find("{*}timetable")
    for old in ("timetablePeriods", "operatingPeriods", "operatingPeriodRef"):
        etree.strip_elements(timetable, f"{{*}}{old}")
    periods, days = (_child(timetable, tag, at) for at, tag in enumerate(("timetablePeriods", "operatingPeriods")))
    # The day after is left out, since a plan reaches into it.
    last = FIRST_DAY + timedelta(MORE + 1)
    _child(periods, "timetablePeriod", 0, id="period", startDate=str(FIRST_DAY), endDate=str(last))
    for number, day in enumerate((0, *range(2, MORE + 2))):
        mask = "".join("01"[other == day] for other in range(MORE + 2))
        _child(days, "operatingPeriod", number, id=f"day{number}", timetablePeriodRef="period", bitMask=mask)
    for part in root.iterfind(".//{*}trainPart"):
        _child(part, "operatingPeriodRef", len(part) - 1, ref="day0")
    few = _saved(root, folder / "one-day.xml")
    for number, copy in _copies(root, ("trainPart", "train"), MORE):
        for reference in copy.iterfind("{*}operatingPeriodRef"):
            reference.set("ref", f"day{number}")
    return files._replace(timetable=few), files._replace(timetable=_saved(root, folder / "many-days.xml"))


def at_other_hours(files: Files, folder: Path) -> tuple[Files, Files]:
    """The two hours round the blockage, without and with the same trains in ten more such periods of the day."""
    root = _only(_root(files.timetable), NEAR)
    few = _saved(root, folder / "two-hours.xml")
    before = NEAR.start // len(NEAR)
    for number, copy in _copies(root, ("trainPart", "train"), MORE):
        _move(copy, len(NEAR) * (-number if number <= before else number - before))
    return files._replace(timetable=few), files._replace(timetable=_saved(root, folder / "all-day.xml"))


def on_other_networks(files: Files, folder: Path) -> tuple[Files, Files]:
    """The case as it is, and with ten copies of its tracks and trains that have no connection with it."""
    paths = []
    for path, tags in zip(files, (("track", "ocp"), ("ocp", "trainPart", "train")), strict=True):
        root = _root(path)
        for number, copy in _copies(root, tags, MORE):
            if copy.tag.endswith("}ocp"):
                copy.set("name", f"{copy.get('name')} {number}")
        paths.append(_saved(root, folder / f"many-{path.name}"))
    return files, Files(*paths)


OUT_OF_REACH: dict[str, Callable[[Files, Path], tuple[Files, Files]]] = {
    "days": on_other_days,
    "hours": at_other_hours,
    "networks": on_other_networks,
}


def _copies(root: Element, tags: tuple[str, ...], count: int) -> Iterator[tuple[int, Element]]:
    """Adds numbered copies of these elements, with ids, codes and train numbers of their own."""
    originals = list(root.iter(*(f"{{*}}{tag}" for tag in tags)))
    ids = {each.get("id") for original in originals for each in original.iter(etree.Element)}
    for number in range(1, count + 1):
        for original in originals:
            copy = deepcopy(original)
            for element in copy.iter(etree.Element):
                for key, value in element.items():
                    if key in NAMES or (value in ids and (key == "id" or key.lower().endswith("ref"))):
                        element.set(key, f"{value}-{number}")
            original.getparent().append(copy)
            yield number, copy


def _only(root: Element, starts: range) -> Element:
    for part in root.findall(".//{*}trainPart"):
        if _seconds(part.find(".//{*}times").get("departure")) not in starts:
            train = root.find(f".//{{*}}trainPartRef[@ref='{part.get('id')}']/../..")
            part.getparent().remove(part)
            train.getparent().remove(train)
    return root


def _moved(root: Element, minutes: dict[str, int]) -> Element:
    for part in root.iterfind(".//{*}trainPart"):
        _move(part, 60 * minutes[part.get("line", "")])
    return root


def _move(part: Element, seconds: int) -> None:
    for times in part.iterfind(".//{*}times"):
        for name in {"arrival", "departure"} & set(times.keys()):
            day, time = divmod(_seconds(times.get(name)) + seconds, DAY)
            times.set(name, f"{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}")
            if day:
                times.set(f"{name}Day", str(day))


def _seconds(clock: str) -> int:
    hours, minutes, seconds = map(int, clock.split(":"))
    return 3600 * hours + 60 * minutes + seconds


def _child(parent: Element, tag: str, index: int, **attributes: str) -> Element:
    child = parent.makeelement(f"{{{etree.QName(parent).namespace}}}{tag}", attributes)
    parent.insert(index, child)
    return child


def _root(path: Path) -> Element:
    return etree.parse(path).getroot()


def _saved(root: Element, path: Path) -> Path:
    path.write_bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True))
    return path
