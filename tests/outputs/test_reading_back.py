"""The read-back routes only some trains, and must still find what is wrong with any."""

from types import SimpleNamespace

import pytest
from builder import files, infrastructure, timetable

from export.timetable import timetable_railml
from network.geometry import locate
from network.messages import Notes
from optimize.limit import Limit
from optimize.planner import best_plan
from turnback.solving import read_case
from turnback.verifying import read_back

TRAINS = timetable(
    "1 L: A 08:00, B 08:04-08:05, C 08:09",
    "2 L: C 08:06, B 08:10-08:14, A 08:18",
    "3 L: A 15:00, B 15:04-15:05, C 15:09",
    "4 L: A 15:20, B 15:24-15:25, C 15:29",
)


def planned(folder, *texts, toml=""):
    (scenario := folder / "scenario.toml").write_text(toml, "utf-8")
    flags = {"block": "B:C", "from": "07:50", "to": "09:00"}
    case = read_case(files(folder, *texts), scenario, flags, None, None, lambda _: None)
    plan = best_plan(case.disruption, case.railway.router, case.method, Limit.after(30), Notes(), lambda _: None)

    def write():
        geometry = locate(case.railway.layout, Notes())
        return timetable_railml(plan, case.sources, geometry, case.version, (), Notes(), ())

    return SimpleNamespace(plan=plan, settings=case.settings, write=write)


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    return planned(tmp_path_factory.mktemp("case"), infrastructure("A2=B2=C2"), TRAINS)


def conflicts(case, *changes):
    railml = case.write()
    for old, new in changes:
        assert old.encode() in railml
        railml = railml.replace(old.encode(), new.encode())
    return {(conflict.kind, *sorted(conflict.trains)) for conflict in read_back(case.plan, railml, case.settings)[0]}


def test_the_file_as_it_is_written_has_no_conflict(case):
    assert conflicts(case) == set()


def test_a_train_far_from_the_blockage_that_is_written_wrongly_is_caught(case):
    assert conflicts(case, ('"15:20:00"', '"15:00:30"')) == {("overlap", "3", "4")}


def test_a_closure_that_is_written_too_long_is_caught_on_a_train_that_is_unchanged(case):
    assert conflicts(case, ('endTime="09:00:00"', 'endTime="15:10:00"')) == {("closed track", "3")}


def test_track_stays_single_although_the_trains_that_make_it_so_are_not_routed(tmp_path):
    """4 follows 3 with room to spare, but for the buffer. Only 5, hours later, runs the other way."""
    trains = timetable(
        "1 L: B 08:00, C 08:04", "3 L: A 15:00, B 15:04", "4 L: A 15:20, B 15:24", "5 L: B 20:00, A 20:04"
    )
    case = planned(tmp_path, infrastructure("A2-B2-C2"), trains, toml="single_track_buffer = 300")
    assert conflicts(case) == set()
    assert conflicts(case, ('"15:20:00"', '"15:06:00"')) == {("overlap", "3", "4")}


def test_writing_a_plan_leaves_nothing_behind_for_the_next(case):
    assert len({case.write() for _ in range(3)}) == 1
