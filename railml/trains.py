"""railML 2 trains: the operational runs of one day, put together from their parts."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from operator import attrgetter
from typing import NamedTuple

from network.messages import DAY, InputError
from network.timetable import Call, Part, Train
from railml.calendars import Calendar, Period
from railml.calls import NEW_UNIT, CallReader, points_of
from railml.documents import Document, Element, children, is_true
from railml.settling import settled
from railml.stock import Formations

PARTS = "trainParts/trainPart"
CANCELLED = "Trains and train parts that the file marks as cancelled are left out"


class _Itinerary(NamedTuple):
    """A train's number, and its parts: one list for each stretch, of those that may run coupled on it."""

    number: str
    stretches: list[list[Element]]


class _Piece(NamedTuple):
    """A train part that runs, with its `ocpTT` elements."""

    element: Element
    period: Period
    points: list[Element]

    @property
    def stations(self) -> list[str | None]:
        return [point.get("ocpRef") for point in self.points]


def sequences_of(train: Element) -> list[Element]:
    """A train's `trainPartSequence` elements in running order."""
    sequences = list(children(train, "trainPartSequence"))
    if len(sequences) > 1 and all(sequence.get("sequence", "").isdecimal() for sequence in sequences):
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
            run: list[list[_Piece]] = []
            for stretch in stretches:
                today = [(part, period) for part in stretch if (period := self.calendar.of_part(part)).runs(when)]
                running = [piece for part, period in today if (piece := self._piece(number, part, period))]
                if when is None and len(running) > 1:
                    # Parts for other days than the first's are alternatives to it, unless they have the same calls.
                    lead = running[0]
                    running = [p for p in running if p.period == lead.period or p.stations == lead.stations]
                if run and today and not (running and self._meet(number, run[-1][0], running[0])):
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
        shunting = {
            job.get("trainPartRef")
            for job in document.find("timetable", "rosterings/rostering/blockParts/blockPart")
            if job.get("mission", "").removeprefix("other:") == "shunting"
        }
        trains = sorted(document.find("timetable", "trains/train"), key=_is_secondary)
        operational = [train for train in trains if train.get("type") != "commercial"]
        yield from self._of_trains(operational, parts, left, shared=False)
        for key in [key for key in left if key in shunting]:
            notes.add("Shunting moves that belong to no operational train are left out", key)
            del left[key]
        yield from self._of_trains((t for t in trains if t.get("type") == "commercial"), parts, left, shared=True)
        for key, part in left.items():
            yield _Itinerary(part.get("trainNumber") or part.get("name") or key, [[part]])

    def _of_trains(
        self, trains: Iterable[Element], parts: Collection[str], left: dict[str, Element], shared: bool
    ) -> Iterator[_Itinerary]:
        """Takes the trains' parts out of `left`. `shared` says that other trains are expected to have them too."""
        document, notes = self.document, self.calls.notes
        for train in trains:
            stretches = []
            for sequence in sequences_of(train):
                references = list(children(sequence, "trainPartRef"))
                if len(references) > 1:
                    references.sort(key=lambda reference: document.number(reference, "position") or 0)
                for reference in references:
                    if reference.get("ref") not in parts:
                        raise document.bad_value(reference, "ref", "the id of a trainPart of this file")
                    if reference.get("ref") not in left and not shared and not _is_secondary(train):
                        notes.add("Parts of two operational trains run only in the first", reference.get("ref"))
                stretches.append([left.pop(key) for r in references if (key := r.get("ref", "")) in left])
            number = (
                train.get("trainNumber")
                or next(filter(None, (part.get("trainNumber") for stretch in stretches for part in stretch)), None)
                or train.get("name")
                or train.get("id", "")
            )
            if shared and not any(stretches):
                continue
            if _is_secondary(train):
                notes.add("Secondary trains are alternative paths, and are left out", number)
            elif is_true(train, "cancellation"):
                notes.add(CANCELLED, number)
            elif not stretches:
                notes.add("Trains with no parts are left out", number)
            else:
                yield _Itinerary(number, stretches)

    def _piece(self, number: str, part: Element, period: Period) -> _Piece | None:
        if is_true(part, "cancellation"):
            self.calls.notes.add(CANCELLED, number)
        elif points := points_of(part):
            return _Piece(part, period, points)
        else:
            self.calls.notes.add("Train parts with no calls are left out", part.get("id"))
        return None

    def _meet(self, number: str, part: _Piece, following: _Piece) -> bool:
        last, first = part.points[-1], following.points[0]
        if last.get("ocpRef") != first.get("ocpRef"):
            self.calls.notes.add("Trains whose parts do not meet are taken as separate runs", number)
            return False
        return NEW_UNIT not in first.get("remarks", "")

    def _train(self, number: str, run: list[list[_Piece]], categories: dict[str, Element], day: int) -> Iterator[Train]:
        given: list[Call] = []
        firsts = []
        for lead, *_ in run:
            own = self.calls.calls(self.document, lead.points, (day + lead.period.day_offset) * DAY)
            if given:
                own[0] = _joined(given.pop(), own[0])
            firsts.append(len(given))
            given += own
        if len(given) < 2:
            self.calls.notes.add("Trains with only one call are left out", number)
            return
        kept = settled(number, given, self.located, self.calls.notes)
        calls = tuple(kept.values())

        reference = run[0][0].element.get("categoryRef", "")
        category = categories.get(reference)
        if category is None and reference:
            self.calls.notes.add("Trains of a category that the file lacks are taken to carry passengers", reference)
        name = (
            "" if category is None else category.get("code") or category.get("abbreviation") or category.get("name", "")
        )
        freight = category is not None and category.get("trainUsage") == "goods"
        line = run[0][0].element.get("line") or self._inferred_line(name, calls)
        stocks = [self.formations.stock(self.document, [p.element for p in coupled], freight, line) for coupled in run]
        yield Train(
            number=number,
            line=line,
            calls=tuple(call._replace(passengers=False) for call in calls) if freight else calls,
            stock=max(stocks, key=attrgetter("length")),
            category=name,
            freight=freight,
            parts=tuple(
                self._part(part, coupled[0], first, kept)
                for first, coupled in zip(firsts, run, strict=True)
                for part in coupled
            ),
            day=day,
        )

    def _part(self, part: _Piece, lead: _Piece, first: int, kept: Iterable[int]) -> Part:
        identifier = part.element.get("id", "")
        if part is not lead and part.stations != lead.stations:
            raise InputError(
                f"{self.document.where(part.element)}: train part {identifier} runs coupled with "
                f"{lead.element.get('id')} but lists other calls. Give coupled parts the same calls."
            )
        return Part(identifier, {call: index - first for call, index in enumerate(kept)})

    def _inferred_line(self, category: str, calls: Sequence[Call]) -> str:
        """Trains of one category between the same two ends are one line, whichever way they run."""
        line = f"{category} {'-'.join(sorted((calls[0].station, calls[-1].station)))}".strip()
        self.calls.notes.add("Trains with no line are grouped by category and end stations", line)
        return line


def _is_secondary(train: Element) -> bool:
    return train.get("scope", "").startswith("secondary")


def _joined(arriving: Call, leaving: Call) -> Call:
    """The call at which one part ends and the next begins."""
    return leaving._replace(
        arrival=arriving.departure if arriving.arrival is None else arriving.arrival,
        departure=arriving.departure if leaving.departure is None else leaving.departure,
        stops=arriving.stops or leaving.stops,
        track=leaving.track or arriving.track,
    )
