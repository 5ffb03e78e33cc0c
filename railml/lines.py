"""Line numbers in long files. libxml2 keeps 16 bits of an element's line, and guesses beyond that."""

import re
from array import array
from functools import cached_property
from itertools import accumulate, count, islice

from lxml import etree

LAST_EXACT = 65_534
STRIDE = 32
"""One element in so many is indexed. The others count their way back to one."""
NOT_TAGS = re.compile(rb"<(?:!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>|!)", re.DOTALL)
OTHER_BYTES = bytes(set(range(256)) - set(b"<\n"))


class Lines:
    """Matches the nth element with the nth start tag. Nothing is counted until a line is asked for."""

    def __init__(self, root: etree._Element, source: bytes) -> None:
        self._root, self._source = root, source

    def of(self, element: etree._Element) -> int | None:
        at: etree._Element | None = element
        steps = 0
        while at is not None and at not in self._ordinals:
            at = _before(at)
            steps += at is not None and isinstance(at.tag, str)
        if at is None or self._ordinals[at] + steps >= len(self._lines):
            return element.sourceline
        return self._lines[self._ordinals[at] + steps] + 1

    @cached_property
    def _ordinals(self) -> dict[etree._Element, int]:
        return dict(zip(islice(self._root.iter(etree.Element), 0, None, STRIDE), count(0, STRIDE)))

    @cached_property
    def _lines(self) -> "array[int]":
        """The number of line ends before each start tag."""
        source, self._source = self._source, b""
        source = NOT_TAGS.sub(lambda found: b"\n" * found[0].count(b"\n"), source)
        marks = source.replace(b"</", b"").translate(None, OTHER_BYTES)
        return array("I", accumulate(map(len, marks.split(b"<"))))


def lines_of(root: etree._Element, source: bytes) -> Lines | None:
    """None where the parser's own numbers are right."""
    start = 4_000_000
    is_long = source.count(b"\n", 0, start) >= LAST_EXACT or source.count(b"\n") >= LAST_EXACT
    return Lines(root, source) if is_long else None


def _before(node: etree._Element) -> etree._Element | None:
    """In the order of the file."""
    previous = node.getprevious()
    if previous is None:
        return node.getparent()
    while (last := next(reversed(previous), None)) is not None:
        previous = last
    return previous
