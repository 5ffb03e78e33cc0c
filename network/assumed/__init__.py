"""A track layout for a timetable that comes without one."""

ASSUMED_LAYOUT = "This file rests on an assumed layout: Turnback made up its tracks to suit the timetable."
