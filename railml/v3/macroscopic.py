"""The lines of a railML 3 file that has no microscopic level."""

from collections.abc import Iterator

from network.assumed.evidence import Line
from railml.documents import Document
from railml.stations import Stations


def read_lines(document: Document, stations: Stations) -> Iterator[tuple[str, Line]]:
    yield from ()
