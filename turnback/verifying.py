"""The two checks that stand between a plan and its files."""

from collections.abc import Sequence

from export.timetable import timetable_railml
from network.checker import inherited_conflicts, plan_faults
from network.closure import track_closures
from network.conflicts import closed_track_uses
from network.faults import Conflict, described
from network.geometry import Geometry
from network.messages import NoPlanError, Notes
from optimize.plan import Plan
from railml.documents import parse
from railml.sources import Sources
from turnback.railway import build_railway, is_all_cancelled, layout_of
from turnback.settings import Settings


def verify(plan: Plan, notes: Notes) -> list[Conflict]:
    """Refuse a plan with a fault of its own. Returns the conflicts that it has from the input."""
    disruption = plan.disruption
    if faults := plan_faults(disruption, plan.duties):
        raise _defect("The plan fails its check", faults)
    inherited = inherited_conflicts(disruption, plan.duties)
    for conflict in sorted(inherited, key=lambda conflict: (conflict.end < plan.window[0], conflict.start)):
        notes.add(
            "The timetable had conflicts before the blockage, which the plan leaves as they are; "
            "turnback check lists them",
            f"{' and '.join(conflict.trains)} at {conflict.place}",
        )
    closures = track_closures(disruption.layout, disruption.timetable.closures)
    uses = closed_track_uses(disruption.layout, disruption.rules.signalling, plan.duties, closures)
    closed = described(disruption.layout, uses)
    for conflict in closed:
        notes.add(
            "Trains run over track that the files themselves close, which this plan does not mend", conflict.trains[0]
        )
    return inherited + closed


def verified_railml(
    plan: Plan, known: Sequence[Conflict], sources: Sources, geometry: Geometry, version: str, settings: Settings
) -> tuple[bytes, tuple[str, ...]]:
    """The exported timetable, read back and found to have no conflict but the `known` ones; and its warnings.

    Unchanged trains are left as they are, so a reader chooses their tracks anew. Where that
    brings them into conflict, their tracks are written out too.
    """
    expected = {frozenset(conflict.trains) for conflict in known}
    for pinned in ((), set(plan.trains), set(plan.disruption.timetable.trains)):
        notes = Notes()
        railml = timetable_railml(plan, sources, geometry, version, pinned, notes)
        written = Sources([parse(railml, "timetable.railml")], Notes())
        if is_all_cancelled(written, plan.disruption.timetable.service_date):
            return railml, notes.messages()
        railway = build_railway(written, layout_of(written, settings, Notes()), settings, Notes())
        faults = [c for c in railway.conflicts() if c.kind != "unit" and frozenset(c.trains) not in expected]
        if not faults:
            return railml, notes.messages()
    raise _defect("The exported timetable does not read back as the plan", faults)


def _defect(what: str, faults: Sequence[Conflict]) -> NoPlanError:
    return NoPlanError(
        f"{what}, so nothing is written. This is a defect in Turnback; please report it. First: {faults[0]}."
    )
