"""`timetable.railml`: the user's own timetable, with the plan applied."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from export.base_document import base_document
from export.calls import CallWriter
from export.editing import decimal, time_and_day
from export.output import Output
from export.periods import Periods
from export.rosterings import rostering
from export.track_copies import TrackCopier
from export.train_parts import PartWriter
from network.geometry import Geometry
from network.messages import DAY, Notes
from network.timetable import TrackClosure, Train
from optimize.plan import Plan
from railml import bindings
from railml.calendars import Calendar
from railml.documents import OWN, Element, child, children
from railml.sources import Sources
from railml.trains import PARTS


def timetable_railml(
    plan: Plan, sources: Sources, geometry: Geometry, version: str, pinned: Collection[Train] = ()
) -> bytes:
    """The `pinned` trains get their tracks and paths written out, although the plan does not change them."""
    output = base_document(sources, version)
    periods = Periods(output, sources.calendar, plan.disruption.timetable.service_date)
    tracks = _add_tracks(plan, output, geometry, periods)
    _add_signal_stops(plan, output, tracks)
    closure = plan.disruption.closure
    for track, start, end in closure.extents(plan.disruption.layout):
        _add_closure(output, tracks[track], periods, TrackClosure(track, start, end, closure.start, closure.end))

    parts = PartWriter(plan, CallWriter(output, plan.disruption.layout.graph), periods, sources.calendar)
    trains = plan.disruption.timetable.trains
    rewritten = dict.fromkeys(train for train in trains if train in plan.changed_trains or train in pinned)
    pieces = [piece for train in trains if train not in rewritten for piece in parts.whole_pieces(train)]
    pieces += parts.rewrite(rewritten)
    _drop_outdated_blocks(output, rewritten, sources.calendar, plan.disruption.timetable.service_date)
    if units := rostering(plan, pieces, output, periods.only(), pinned):
        rosterings = output.container("timetable", "rosterings")
        earlier = next((r for r in children(rosterings, "rostering") if r.get("code") == OWN), None)
        added = output.editor.add(rosterings, units) if earlier is None else output.editor.add_after(earlier, units)
        if earlier is not None:
            output.editor.remove(earlier)
            output.editor.add_after(added, earlier)
    return output.to_bytes()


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


def _add_tracks(plan: Plan, output: Output, geometry: Geometry, periods: Periods) -> dict[str, Element]:
    """The element of each track: the file's own, or a new copy."""
    infrastructure = plan.disruption.layout.infrastructure
    present = {track.get("id"): track for track in children(output.root, "infrastructure/tracks/track")}
    copier, elements = TrackCopier(infrastructure, output), {}
    for track in infrastructure.tracks:
        if output.tracks[track.id] in present:
            elements[track.id] = present[output.tracks[track.id]]
            continue
        copy = copier.copy(replace(track, points=geometry.points.get(track.id, ())))
        element = elements[track.id] = output.editor.add(output.container("infrastructure", "tracks"), copy)
        if track.disabled:
            output.editor.add(output.editor.container(element, "states"), _state(output))
        for closure in plan.disruption.timetable.closures:
            if closure.track == track.id:
                _add_closure(output, element, periods, closure)
    return elements


def _add_signal_stops(plan: Plan, output: Output, tracks: dict[str, Element]) -> None:
    """railML 2 has trains stop only at an `ocp`, so a signal at which one is held becomes one."""
    for outcome in plan.outcomes.values():
        for run in outcome.runs[1:]:
            signal = run.route.origin.berth
            if signal.station not in output.stations:
                identifier = output.stations[signal.station] = output.ids.new(signal.station)
                ocp = bindings.Ocp(id=identifier, code=signal.station, name=f"signal {signal.name}")
                output.editor.add(output.container("infrastructure", "operationControlPoints"), ocp)
                track = tracks[signal.middle.track]
                position = decimal(_begin(track) + signal.middle.position)
                mark = bindings.CrossSection(
                    id=output.ids.new(f"{identifier}_mark"), pos=position, ocp_ref=identifier, type_value="block"
                )
                output.editor.add(output.editor.container(track, "trackTopology/crossSections"), mark)


def _add_closure(output: Output, track: Element, periods: Periods, closure: TrackClosure) -> None:
    day = closure.start // DAY
    state = _state(output)
    state.from_value = bindings.Position(pos=decimal(_begin(track) + closure.from_position))
    state.to = bindings.Position(pos=decimal(_begin(track) + closure.to_position))
    state.operating_period_ref = periods.only(day)
    state.start_time, _ = time_and_day(closure.start)
    state.end_time, state.end_day_offset = time_and_day(closure.end - day * DAY)
    output.editor.add(output.editor.container(track, "states"), state)


def _state(output: Output) -> bindings.State:
    identifier = output.ids.new(f"{OWN}_closure") if output.version == "2.5" else None
    return bindings.State(id=identifier, disabled=True, status="disabled")


def _begin(track: Element) -> float:
    begin = child(track, "trackTopology/trackBegin")
    return 0.0 if begin is None else float(begin.get("pos", 0))
