"""Times and counts as a planner writes them."""

import re

from network.messages import clock


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def span(seconds: int) -> str:
    parts = ((seconds // 3600, "h"), (seconds // 60 % 60, "min"), (seconds % 60, "s"))
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 s"


def time(seconds: int | None) -> str:
    return "" if seconds is None else re.sub(r"(:\d\d):00", r"\1", clock(seconds))
