"""railML 3 trains: each variant becomes a `train`, and each section part a `trainPart`, with the same id."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from network.messages import InputError
from railml.documents import Element, attribute, child, children, is_true, tag
from railml.v3.itineraries import Itineraries, Visit, offset_of
from railml.v3.tree import Tree, code_of, in_sequence, name_of
from railml.v3.validities import Validities

OPERATIONAL = "operationalTrains/operationalTrain/operationalTrainVariant"
COMMERCIAL = "commercialTrains/commercialTrain/commercialTrainVariant"
USAGES = {"Goods": "goods", "Passenger": "passenger"}


class Run(NamedTuple):
    """A variant: its `train`, and for each section the parts that run coupled and the ids of their points."""

    train: Element
    stretches: list[list[Element]]
    points: list[list[str | None]]


class Trains:
    """`lists` are the containers in the railML 2 timetable, by name."""

    def __init__(self, tree: Tree, lists: dict[str, Element], validities: Validities) -> None:
        self._tree, self._document, self._lists, self._validities = tree, tree.document, lists, validities
        self._itineraries = Itineraries(tree)
        self._categories = {
            key: tree.add_named(lists["categories"], "category", category, categoryPriority=category.get("priority"))
            for key, category in tree.by_id(tree.document.find("timetable", "categories/category")).items()
        }
        self._used: dict[str | None, dict[tuple[str | None, bool], str]] = defaultdict(dict)
        self._lines = {
            service.get("id"): name_of(service) or service.get("id")
            for service in tree.document.find("timetable", "transportServices/transportService")
        }
        self.runs: dict[str, Run] = {}
        self.parts: dict[str, Element] = {}
        operational = tree.by_id(tree.document.find("timetable", OPERATIONAL))
        commercial = tree.by_id(tree.document.find("timetable", COMMERCIAL))
        # A file for passenger information has only the commercial view.
        for variant in (operational or commercial).values():
            self._add_run(variant, "operational" if operational else "commercial")
        if operational and commercial:
            self._add_views(list(commercial.values()), operational)

    def _add_run(self, variant: Element, kind: str) -> None:
        tree, visits = self._tree, self._itineraries.visits(variant)
        if sum(bool(visit.point.times) for visit in visits) < 2:
            tree.notes.add("Trains with times at fewer than two points are left out", _number(variant)[0])
            return
        train = self._add_train(variant, kind)
        run = self.runs[train.get("id", "")] = Run(train, [], [])
        end = covered = 0
        for section in in_sequence(children(variant, f"{kind}TrainSection")) or [variant]:
            start, end = self._itineraries.stretch(visits, child(section, "range"), end)
            own = visits[start : end + 1]
            given = in_sequence(children(section, "operationalTrainSectionPart")) or [section]
            run.stretches.append([self._add_part(variant, section, part, own) for part in given])
            run.points.append([visit.point.id for visit in own])
            self._add_sequence(train, run.stretches[-1])
            covered += len(own)
        if covered < len(visits) - sum(visit.opens for visit in visits) + 1:
            tree.notes.add("Stretches of an itinerary that no train section covers are left out", _number(variant)[0])

    def _add_train(self, variant: Element, kind: str) -> Element:
        owner, (number, addition) = variant.getparent(), _number(variant)
        assert owner is not None
        return self._tree.add(
            self._lists["trains"],
            "train",
            variant,
            id=variant.get("id"),
            type=kind,
            name=name_of(owner),
            description=attribute(owner, "name", "description"),
            trainNumber=number,
            additionalTrainNumber=addition,
            cancellation=_flag("isCancelled", variant),
        )

    def _add_sequence(self, train: Element, parts: list[Element]) -> None:
        sequence = self._tree.add(train, "trainPartSequence", None, sequence=str(len(train) + 1))
        for position, part in enumerate(parts, 1):
            self._tree.add(sequence, "trainPartRef", None, ref=part.get("id"), position=str(position))

    def _add_part(self, variant: Element, section: Element, origin: Element, visits: list[Visit]) -> Element:
        tree = self._tree
        named = origin is not variant and origin.get("id")
        identifier = named or tree.ids.new(f"{variant.get('id')}_part")
        if identifier in self.parts:
            where = self._document.where(origin)
            raise InputError(f'{where}: two train section parts have the id "{identifier}". Rename one.')
        part = self.parts[identifier] = tree.add(
            self._lists["trainParts"],
            "trainPart",
            origin,
            id=identifier,
            line=self._line(section),
            categoryRef=self._category(section, origin),
            cancellation=_flag("isCancelled", variant, section),
            onRequest=_flag("isOnRequest", variant, section, origin),
        )
        if (used := child(origin, "formationInformation")) is not None:
            same = {key: used.get(key) for key in ("formationRef", "length", "timetableLoad", "orientationReversed")}
            tree.add(part, "formationTT", used, speed=used.get("maxSpeed"), **same)
        if period := self._validities.known(variant.get("validityRef")):
            tree.add(part, "operatingPeriodRef", None, ref=period)
        part.append(self._itineraries.calls(visits))
        return part

    def _line(self, section: Element) -> str | None:
        reference = attribute(section, "transportServiceRef", "ref")
        return self._lines.get(reference, reference)

    def _category(self, section: Element, part: Element) -> str | None:
        """railML 2 says in the category what a train carries, so one that is used in two ways becomes two."""
        reference = (
            part.get("categoryRef")
            or section.get("categoryRef")
            or attribute(section, "categoryRefs/categoryRef", "ref")
        )
        if reference and reference not in self._categories:
            self._tree.notes.add("Categories that the file lacks are ignored", reference)
            reference = None
        usage, empty = USAGES.get(part.get("trainType", "")), is_true(part, "isEmpty")
        if reference is None and usage != "goods" and not empty:
            return None
        uses = self._used[reference]
        if (usage, empty) not in uses:
            category = self._categories.get(reference or "")
            if category is None or uses:
                names = {} if category is None else {key: category.get(key) for key in ("code", "name")}
                identifier = self._tree.ids.new(reference or usage or "empty")
                category = self._tree.add(self._lists["categories"], "category", part, id=identifier, **names)
            category.attrib.update(({"trainUsage": usage} if usage else {}) | ({"deadrun": "true"} if empty else {}))
            uses[usage, empty] = category.get("id", "")
        return uses[usage, empty]

    def _add_views(self, variants: list[Element], operational: dict[str, Element]) -> None:
        """A commercial train lists the parts that work it, and gives them its line."""
        scheduled: dict[str | None, list[Element]] = defaultdict(list)
        for scheduling in self._document.find("timetable", "commercialSchedulings/commercialScheduling"):
            references = (each.get("sectionPartRef", "") for each in children(scheduling, "operationalRange"))
            scheduled[scheduling.get("sectionRef")] += [self.parts[key] for key in references if key in self.parts]
        alike = defaultdict(list)
        for key, run in self.runs.items():
            for sign in self._signs(operational[key]):
                alike[sign].append(run)
        for variant in variants:
            sections = in_sequence(children(variant, "commercialTrainSection"))
            stretches = [scheduled.get(section.get("id"), []) for section in sections]
            lines = [self._line(section) for section in sections]
            if not any(stretches):
                runs = next((alike[sign] for sign in self._signs(variant) if sign in alike), [])
                stretches = [[part for run in runs for stretch in run.stretches for part in stretch]]
            if not any(stretches):
                text = "Commercial trains that no operational train works are left out"
                self._tree.notes.add(text, _number(variant)[0])
                continue
            train = self._add_train(variant, "commercial")
            seen: set[Element] = set()
            for parts, line in zip(stretches, [*lines, None], strict=False):
                for together in _by_stretch([part for part in dict.fromkeys(parts) if part not in seen]):
                    self._add_sequence(train, together)
                seen.update(parts)
                for part in parts:
                    if line and not part.get("line"):
                        part.set("line", line)

    def _signs(self, variant: Element) -> Iterator[tuple[object, ...]]:
        """What shows two variants to be views of one run, where nothing links them. The surest comes first."""
        itinerary = (variant.get("itineraryRef"), offset_of(self._document, variant))
        yield (*itinerary, variant.get("validityRef"))
        yield itinerary
        yield (_number(variant)[0],)


def _by_stretch(parts: list[Element]) -> list[list[Element]]:
    """Parts from the same station run coupled, or on different days."""
    found = defaultdict(list)
    for part in parts:
        found[attribute(part, "ocpsTT/ocpTT", "ocpRef")].append(part)
    return list(found.values())


def _flag(name: str, *owners: Element) -> str | None:
    return "true" if any(child(owner, name) is not None for owner in owners) else None


def _number(variant: Element) -> tuple[str, str | None]:
    """The first number that the train runs under, and its variant."""
    own = "Operational" if tag(variant).startswith("operational") else "Commercial"
    numbers = [each for each in children(variant, "identifiers/identifier") if each.get("number")]
    if numbers:
        best = min(numbers, key=lambda n: (not n.get("type", "").startswith(own), "Number" not in n.get("type", "")))
        return best.get("number", ""), best.get("variant")
    owner = variant.getparent()
    assert owner is not None
    return code_of(owner) or name_of(owner) or owner.get("id") or variant.get("id", ""), None
