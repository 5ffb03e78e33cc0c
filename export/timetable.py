"""`timetable.railml`: the user's own timetable, with the plan applied."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from export.base_document import base_document, count_translated
from export.connections import ENDS
from export.downgrade import fit_version
from export.forks import forks
from export.interlocking import add_interlocking
from export.losses import Losses
from export.mending import mend_ids
from export.metadata import say_assumed
from export.on_tracks import add_mark, add_state
from export.output import Output
from export.periods import Periods
from export.replanned_trains import add_signal_stops, apply_plan
from export.track_copies import TrackCopier
from export.v3.file import Blockage, Replanning, railml3_file
from network.geometry import Geometry, located
from network.infrastructure import Infrastructure, Port
from network.messages import DAY, Notes
from network.timetable import TrackClosure, Train
from optimize.plan import Plan
from railml.calendars import Days, Period
from railml.documents import Element, children
from railml.sources import Sources
from railml.trains import PARTS


def timetable_railml(
    plan: Plan,
    sources: Sources,
    geometry: Geometry,
    version: str,
    pinned: Collection[Train],
    notes: Notes,
    stated: Sequence[TrackClosure],
) -> bytes:
    """The `pinned` trains get their tracks and paths written out, although the plan does not change them.

    The closures that the files have `stated` come through with their tracks, so only the given ones are added.
    """
    layout = plan.disruption.layout.infrastructure
    output = base_document(sources, "2.5" if version == "3.3" else version, sources.timetables[0], network=layout)
    periods = Periods(output, sources.calendar, plan.disruption.timetable.service_date)
    network, posts = located(layout, geometry), add_signal_stops(plan, output)
    closed = {closure: closure.extents(plan.disruption.layout) for closure in plan.disruption.given}
    if version == "3.3":
        today = plan.disruption.timetable.service_date
        periods.only()
        day = Period(Days(today, today))
        blockages = [Blockage(f"Blockage {c.label}", extents, (day, c.start, c.end)) for c, extents in closed.items()]
        replaced = apply_plan(plan, sources, output, periods, pinned)
        network = replace(network, stations=(*network.stations, *posts), marks=(*network.marks, *posts.values()))
        target = railml3_file(sources, output, network, Replanning(replaced, day, blockages), notes)
        if network.assumed:
            say_assumed(target.root)
        return target.to_bytes()

    tracks = _add_tracks(stated, output, network, periods, notes)
    for mark in posts.values():
        add_mark(output, tracks[mark.track], mark, signal_only=True)
    for closure, extents in closed.items():
        for track, start, end in extents:
            _add_closure(output, tracks[track], periods, TrackClosure(track, start, end, closure.start, closure.end))
    apply_plan(plan, sources, output, periods, pinned)
    losses = Losses()
    count_translated(sources, sources.timetables, losses)
    if version == "2.4" and any(document.version == "2.5" for document in sources.documents):
        fit_version(output, losses)
    if any(document.origin for document in sources.documents):
        mend_ids(output.root, output.ids, notes)
    if network.assumed:
        say_assumed(output.root)
    losses.tell(version, notes)
    return output.to_bytes()


def note_other_days(plan: Plan, sources: Sources, notes: Notes) -> None:
    """With no date, a plan cannot be kept to one of the weekdays that a timetable names."""
    changed = {part.id for train in plan.changed_trains for part in train.parts}
    parts = (part for d in sources.timetables for part in d.find("timetable", PARTS) if part.get("id") in changed)
    if plan.disruption.timetable.service_date is None and any(sources.calendar.of_part(p).regular for p in parts):
        notes.add(
            "The timetable has no dates, so timetable.railml has the plan on all its days. --date keeps it to one"
        )


def _add_tracks(
    stated: Sequence[TrackClosure], output: Output, network: Infrastructure, periods: Periods, notes: Notes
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
        for closure in stated:
            if closure.track == track.id:
                _add_closure(output, element, periods, closure)
    if present.keys().isdisjoint(output.tracks.values()):
        add_interlocking(output, network, copier, notes)
    return elements


def _add_closure(output: Output, track: Element, periods: Periods, closure: TrackClosure) -> None:
    extent, span = (closure.from_position, closure.to_position), (closure.start, closure.end)
    add_state(output, track, extent, span, periods.only(closure.start // DAY))
