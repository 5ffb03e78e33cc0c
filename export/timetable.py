"""`timetable.railml`: the user's own timetable, with the plan applied."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from export.base_document import base_document, count_translated
from export.calls import CallWriter
from export.connections import ENDS
from export.downgrade import fit_version
from export.forks import forks
from export.interlocking import add_interlocking
from export.losses import Losses
from export.mending import mend_ids
from export.on_tracks import add_mark, add_state
from export.output import Output
from export.periods import Periods
from export.rosterings import rostering
from export.track_copies import TrackCopier
from export.train_parts import PartWriter
from export.v3.file import Replanning, railml3_file
from network.geometry import Geometry, located
from network.infrastructure import Infrastructure, Port, Station, StationMark
from network.messages import DAY, Notes
from network.timetable import TrackClosure, Train
from optimize.plan import Plan
from railml import bindings
from railml.calendars import Calendar, Days, Period
from railml.documents import OWN, Element, child, children
from railml.sources import Sources
from railml.trains import PARTS


def timetable_railml(
    plan: Plan, sources: Sources, geometry: Geometry, version: str, pinned: Collection[Train], notes: Notes
) -> bytes:
    """The `pinned` trains get their tracks and paths written out, although the plan does not change them."""
    output = base_document(sources, "2.5" if version == "3.3" else version, sources.timetables[0])
    periods = Periods(output, sources.calendar, plan.disruption.timetable.service_date)
    network, closure = located(plan.disruption.layout.infrastructure, geometry), plan.disruption.closure
    extents, posts = list(closure.extents(plan.disruption.layout)), _add_signal_stops(plan, output)
    if version == "3.3":
        today = plan.disruption.timetable.service_date
        periods.only()
        span = Period(Days(today, today)), closure.start, closure.end
        replaced = _apply(plan, sources, output, periods, pinned)
        network = replace(network, stations=(*network.stations, *posts), marks=(*network.marks, *posts.values()))
        replanning = Replanning(replaced, f"Blockage {closure.label}", extents, span)
        return railml3_file(sources, output, network, replanning, notes).to_bytes()

    tracks = _add_tracks(plan, output, network, periods, notes)
    for mark in posts.values():
        add_mark(output, tracks[mark.track], mark, signal_only=True)
    for track, start, end in extents:
        _add_closure(output, tracks[track], periods, TrackClosure(track, start, end, closure.start, closure.end))
    _apply(plan, sources, output, periods, pinned)
    losses = Losses()
    count_translated(sources, sources.timetables, losses)
    if version == "2.4" and any(document.version == "2.5" for document in sources.documents):
        fit_version(output, losses)
    if any(document.origin for document in sources.documents):
        mend_ids(output.root, output.ids, notes)
    losses.tell(version, notes)
    return output.to_bytes()


def _apply(plan: Plan, sources: Sources, output: Output, periods: Periods, pinned: Collection[Train]) -> dict[str, str]:
    """Returns, for each train part that it makes, the id of the one that it is a piece of."""
    parts = PartWriter(plan, CallWriter(output, plan.disruption.layout.graph), periods, sources.calendar)
    trains = plan.disruption.timetable.trains
    rewritten = dict.fromkeys(train for train in trains if train in plan.changed_trains or train in pinned)
    pieces = [piece for train in trains if train not in rewritten for piece in parts.whole_pieces(train)]
    made = parts.rewrite(rewritten)
    pieces += made
    _drop_outdated_blocks(output, rewritten, sources.calendar, plan.disruption.timetable.service_date)
    if units := rostering(plan, pieces, output, periods.only(), pinned):
        rosterings = output.container("timetable", "rosterings")
        earlier = next((r for r in children(rosterings, "rostering") if r.get("code") == OWN), None)
        added = output.editor.add(rosterings, units) if earlier is None else output.editor.add_after(earlier, units)
        if earlier is not None:
            output.editor.remove(earlier)
            output.editor.add_after(added, earlier)
    return {piece.element.get("id", ""): piece.original for piece in made}


def note_other_days(plan: Plan, sources: Sources, notes: Notes) -> None:
    """With no date, a plan cannot be kept to one of the weekdays that a timetable names."""
    changed = {part.id for train in plan.changed_trains for part in train.parts}
    parts = (part for d in sources.timetables for part in d.find("timetable", PARTS) if part.get("id") in changed)
    if plan.disruption.timetable.service_date is None and any(sources.calendar.of_part(p).regular for p in parts):
        notes.add(
            "The timetable has no dates, so timetable.railml has the plan on all its days. --date keeps it to one"
        )


def _drop_outdated_blocks(output: Output, trains: Collection[Train], calendar: Calendar, day: date | None) -> None:
    """Those of an earlier plan for this day, whose units now get other work."""
    parts, editor = {part.id for train in trains for part in train.parts}, output.editor
    for earlier in list(children(output.root, "timetable/rosterings/rostering")):
        if earlier.get("code") != OWN:
            continue
        jobs = {job.get("id"): job for job in children(earlier, "blockParts/blockPart")}
        for block in list(children(earlier, "blocks/block")):
            own = [jobs[reference.get("ref")] for reference in children(block, "blockPartSequence/blockPartRef")]
            if any(
                j.get("trainPartRef") in parts and calendar.period(j.get("operatingPeriodRef")).runs(day) for j in own
            ):
                for outdated in (block, *own):
                    editor.remove(outdated)
        if child(earlier, "blocks/block") is None:
            editor.remove(earlier)
    for rosterings in list(children(output.root, "timetable/rosterings")):
        if not len(rosterings):
            editor.remove(rosterings)


def _add_tracks(
    plan: Plan, output: Output, network: Infrastructure, periods: Periods, notes: Notes
) -> dict[str, Element]:
    """The element of each track: the file's own, or a new copy."""
    present = {track.get("id"): track for track in children(output.root, "infrastructure/tracks/track")}
    copier, elements = TrackCopier(network, output), {}
    if any(output.tracks[track.id] not in present for track in network.tracks):
        # A track that was added for the switch would have no original, and double the ways beside the user's file.
        forks(network, notes, "are copied as they are, which railML does not allow. `turnback convert` mends them")
    for track in network.tracks:
        if output.tracks[track.id] in present:
            elements[track.id] = present[output.tracks[track.id]]
            continue
        copy = copier.copy(track)
        element = elements[track.id] = output.editor.add(output.container("infrastructure", "tracks"), copy)
        for name, direction in ENDS.items():
            for further in list(copier.connections_at(Port(track.id, direction)))[1:]:
                output.editor.add(output.editor.container(element, f"trackTopology/{name}"), further)
        if track.disabled:
            add_state(output, element)
        for closure in plan.disruption.timetable.closures:
            if closure.track == track.id:
                _add_closure(output, element, periods, closure)
    if present.keys().isdisjoint(output.tracks.values()):
        add_interlocking(output, network, copier, notes)
    return elements


def _add_signal_stops(plan: Plan, output: Output) -> dict[Station, StationMark]:
    """railML has trains stop only at a station, so a signal at which one is held becomes one."""
    posts = {}
    for signal in (run.route.origin.berth for outcome in plan.outcomes.values() for run in outcome.runs[1:]):
        if signal.station not in output.stations:
            station = Station(signal.station, f"signal {signal.name}", (signal.station,), signal_only=True)
            identifier = output.stations[station.code] = output.ids.new(station.code)
            ocp = bindings.Ocp(id=identifier, code=station.code, name=station.name)
            output.editor.add(output.container("infrastructure", "operationControlPoints"), ocp)
            posts[station] = StationMark(station.code, signal.middle.track, signal.middle.position)
    return posts


def _add_closure(output: Output, track: Element, periods: Periods, closure: TrackClosure) -> None:
    extent, span = (closure.from_position, closure.to_position), (closure.start, closure.end)
    add_state(output, track, extent, span, periods.only(closure.start // DAY))
