"""Times and counts as a planner writes them."""

import re

from network.messages import clock


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def is_closed(place: str) -> str:
    """What a file closes at one time is one place, which lists its tracks."""
    several = re.fullmatch(r"((?:track |[^,]*/).*), (track .*|[^,]*/.*|\d+ more tracks)", place)
    return f"{several[1]} and {several[2]} are closed" if several else f"{place} is closed"


def span(seconds: int) -> str:
    parts = ((seconds // 3600, "h"), (seconds // 60 % 60, "min"), (seconds % 60, "s"))
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 s"


def time(seconds: int | None) -> str:
    return "" if seconds is None else re.sub(r"(:\d\d):00", r"\1", clock(seconds))
