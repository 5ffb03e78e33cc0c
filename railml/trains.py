"""railML 2 trains: the operational runs of one day, put together from their parts."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from network.messages import DAY, InputError
from network.timetable import Call, Part, Train
from railml.calendars import Calendar
from railml.calls import NEW_UNIT, CallReader, points_of
from railml.documents import Document, Element, children, is_true
from railml.stock import Formations

PARTS = "trainParts/trainPart"


class _Itinerary(NamedTuple):
    """A train's number, and its parts: one list for each stretch, of those that may run coupled on it."""

    number: str
    stretches: list[list[Element]]


def sequences_of(train: Element) -> list[Element]:
    """A train's `trainPartSequence` elements in running order."""
    sequences = list(children(train, "trainPartSequence"))
    if all(sequence.get("sequence", "").isdigit() for sequence in sequences):
        sequences.sort(key=lambda sequence: int(sequence.get("sequence", "")))
    return sequences


@dataclass(frozen=True)
class TrainReader:
    document: Document
    calls: CallReader
    formations: Formations
    calendar: Calendar
    located: Collection[str]
    """The stations that lie on a track."""

    def trains(self, service_date: date | None, day: int = 0) -> Iterator[Train]:
        """The runs that start `day` days after the date. Without a date, one for each train."""
        when = service_date and service_date + timedelta(day)
        categories = {c.get("id", ""): c for c in self.document.find("timetable", "categories/category")}
        for number, stretches in self._itineraries():
            run: list[list[Element]] = []
            for stretch in stretches:
                today = [part for part in stretch if self.calendar.of_part(part).runs(when)]
                running = [part for part in today if not is_true(part, "cancellation") and points_of(part)]
                if run and today and not (running and self._meet(run[-1][0], running[0])):
                    yield from self._train(number, run, categories, day)
                    run = []
                run += [running] if running else []
            if run:
                yield from self._train(number, run, categories, day)

    def _itineraries(self) -> Iterator[_Itinerary]:
        """The operational trains, then commercial ones and bare parts that no operational train covers."""
        document, notes = self.document, self.calls.notes
        parts: dict[str, Element] = {}
        for part in document.find("timetable", PARTS):
            if parts.setdefault(document.required(part, "id"), part) is not part:
                raise InputError(f'{document.where(part)}: two train parts have the id "{part.get("id")}". Rename one.')
        left = dict(parts)
        for train in sorted(document.find("timetable", "trains/train"), key=lambda t: t.get("type") == "commercial"):
            stretches = []
            for sequence in sequences_of(train):
                references = sorted(
                    children(sequence, "trainPartRef"), key=lambda r: document.number(r, "position") or 0
                )
                for reference in references:
                    if reference.get("ref") not in parts:
                        raise document.bad_value(reference, "ref", "the id of a trainPart of this file")
                stretches.append([left.pop(key) for r in references if (key := r.get("ref", "")) in left])
            numbers = (part.get("trainNumber") for stretch in stretches for part in stretch)
            number = (
                train.get("trainNumber")
                or next(filter(None, numbers), None)
                or train.get("name")
                or train.get("id", "")
            )
            if train.get("scope", "").startswith("secondary"):
                notes.add("Secondary trains are alternative paths, and are left out", number)
            elif not is_true(train, "cancellation"):
                yield _Itinerary(number, stretches)
        for key, part in left.items():
            yield _Itinerary(part.get("trainNumber") or part.get("name") or key, [[part]])

    def _meet(self, part: Element, following: Element) -> bool:
        last, first = points_of(part)[-1], points_of(following)[0]
        return last.get("ocpRef") == first.get("ocpRef") and NEW_UNIT not in first.get("remarks", "")

    def _train(
        self, number: str, run: list[list[Element]], categories: dict[str, Element], day: int
    ) -> Iterator[Train]:
        given: list[Call] = []
        firsts = []
        for lead, *_ in run:
            shift = (day + self.calendar.of_part(lead).day_offset) * DAY
            own = [self.calls.call(self.document, point, shift) for point in points_of(lead)]
            if given:
                own[0] = _joined(given.pop(), own[0])
            firsts.append(len(given))
            given += own
        if len(given) < 2:
            self.calls.notes.add("Trains with only one call are left out", number)
            return
        kept = self.calls.settle(number, given, self.located)
        calls = tuple(kept.values())

        category = categories.get(run[0][0].get("categoryRef", ""))
        name = (
            "" if category is None else category.get("code") or category.get("abbreviation") or category.get("name", "")
        )
        freight = category is not None and category.get("trainUsage") == "goods"
        line = run[0][0].get("line") or self._inferred_line(name, calls)
        stocks = [self.formations.stock(self.document, coupled, freight, line) for coupled in run]
        yield Train(
            number=number,
            line=line,
            calls=tuple(replace(call, passengers=False) for call in calls) if freight else calls,
            stock=max(stocks, key=lambda stock: stock.length),
            category=name,
            freight=freight,
            parts=tuple(
                self._part(part, coupled[0], first, list(kept))
                for first, coupled in zip(firsts, run, strict=True)
                for part in coupled
            ),
            day=day,
        )

    def _part(self, part: Element, lead: Element, first: int, kept: Sequence[int]) -> Part:
        stations, leading = ([point.get("ocpRef") for point in points_of(each)] for each in (part, lead))
        if stations != leading:
            raise InputError(
                f"{self.document.where(part)}: train part {part.get('id')} runs coupled with {lead.get('id')} "
                "but lists other calls. Give coupled parts the same calls."
            )
        points = {call: index - first for call, index in enumerate(kept)}
        return Part(part.get("id", ""), points)

    def _inferred_line(self, category: str, calls: Sequence[Call]) -> str:
        """Trains of one category between the same two ends are one line, whichever way they run."""
        line = f"{category} {'-'.join(sorted((calls[0].station, calls[-1].station)))}".strip()
        self.calls.notes.add("Trains with no line are grouped by category and end stations", line)
        return line


def _joined(arriving: Call, leaving: Call) -> Call:
    """The call at which one part ends and the next begins."""
    return replace(
        leaving,
        arrival=arriving.departure if arriving.arrival is None else arriving.arrival,
        stops=arriving.stops or leaving.stops,
        track=leaving.track or arriving.track,
    )
