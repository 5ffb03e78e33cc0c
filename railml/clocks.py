"""railML's times of day and durations, as seconds."""

import re

from xsdata.models.datatype import XmlDuration

from network.messages import DAY
from railml.documents import Document, Element

TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:Z|[+-]\d\d:\d\d)?")


def seconds_of(text: str) -> int | None:
    """A time of day in local time: a time zone is ignored. None if the text is no time."""
    match = TIME.fullmatch(text.strip())
    return int(match[1]) * 3600 + int(match[2]) * 60 + round(float(match[3] or 0)) if match else None


def time_of(document: Document, element: Element, name: str, day: str) -> int | None:
    """The time in attribute `name`, on the day in attribute `day`."""
    if not element.get(name):
        return None
    seconds = seconds_of(element.get(name, ""))
    if seconds is None:
        raise document.bad_value(element, name, "a time such as 06:15:00")
    return int(document.number(element, day) or 0) * DAY + seconds


def duration_of(document: Document, element: Element | None, name: str) -> int | None:
    if element is None or not element.get(name):
        return None
    try:
        span = XmlDuration(element.get(name, ""))
    except ValueError:
        raise document.bad_value(element, name, "a duration such as PT1M30S") from None
    return round((span.days or 0) * DAY + (span.hours or 0) * 3600 + (span.minutes or 0) * 60 + (span.seconds or 0))
