import re

import pytest
from builder import infrastructure
from small_lines import LINE, layout_of, tracks_of, with_elements

from network.closure import close, track_closures
from network.messages import InputError
from network.timetable import TrackClosure


def extents(text, stations):
    layout = layout_of(text)
    return set(close(layout, tuple(stations), 0, 60, "--block").extents(layout))


@pytest.mark.parametrize(
    ("line", "stations", "expected"),
    [
        ("A2-B2", "AB", {("AB", 0, 1800)}),
        ("A2=B2", "AB", {("AB1", 0, 1800), ("AB2", 0, 1800)}),
        ("A2=B2=C2", "CB", {("BC1", 0, 1800), ("BC2", 0, 1800)}),
        ("A2-B2-C2", "B", {("B1", 0, 1200), ("B2", 0, 760)}),
        ("A2-B2-C2", "AC", {("AB", 0, 1800), ("B1", 0, 1200), ("B2", 0, 760), ("BC", 0, 1800)}),
    ],
)
def test_a_blockage_closes_a_station_or_all_tracks_between_two(line, stations, expected):
    assert extents(infrastructure(line), stations) == expected


@pytest.mark.parametrize("stations", ["AB", "BA"])
def test_halts_with_no_detector_between_them_close_with_the_line(stations):
    text = re.sub(
        '<trainDetector id="(AB_[^"]*|A1_[^"]*" pos="800|B1_[^"]*" pos="400)"[^>]*>', "", infrastructure("A1-B1")
    )
    assert extents(text, stations) == {("A1", 400, 1200), ("AB", 0, 1800), ("B1", 0, 800)}


def test_without_signals_the_line_closes_up_to_the_outer_switches():
    # The switches lie 380 m from the middle of each station, and their sections reach 30 m further.
    expected = {("A1", 1010, 1200), ("AB", 0, 1800), ("B1", 0, 190)}
    assert extents(infrastructure("A2-B2", signals=False), "AB") == expected


@pytest.mark.parametrize(
    ("text", "stations", "message"),
    [
        (LINE, "AZ", "Z lies on no track. Name a station"),
        (LINE, "AA", "no direct line of its own joins A and A. Name two stations"),
        (re.sub('<connection id="(AB_End|B1_Begin)"[^>]*>', "", LINE), "AB", "no direct line of its own joins A and B"),
    ],
    ids=["no track", "one station twice", "not connected"],
)
def test_a_blockage_that_closes_nothing_is_refused(text, stations, message):
    with pytest.raises(InputError, match=f"^--block: {message}"):
        extents(text, stations)


def test_a_closed_stretch_of_track_closes_the_sections_that_it_touches():
    layout = layout_of(with_elements(LINE, "AB", 'trainDetector pos="900"'))
    stated = [TrackClosure("A2", 0, 10, 100, 200), TrackClosure("AB", 900, 950, 0, 60)]
    line, throat = track_closures(layout, stated)
    assert (line.start, line.end, line.extents(layout)) == (0, 60, [("AB", 900, 1800)])
    assert tracks_of(layout, throat.sections) == {"A1", "A2"}
