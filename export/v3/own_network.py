"""Places on the tracks of a railML 3.3 file whose infrastructure comes through as the user wrote it."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from export.editing import decimal
from network.infrastructure import StationMark
from railml.documents import Document
from railml.sources import Sources
from railml.v3 import timetable_bindings as bindings
from railml.v3.pieces import Piece


class OwnNetwork:
    def __init__(self, sources: Sources, host: Document) -> None:
        self.document = host.origin
        self._chains = sources.tracks.layouts[0].chains
        self._shares = Counter(chain.owner for chain in self._chains.values())

    def ids(self) -> dict[str, str]:
        """Of each track's element: a `track`, or a net element where no `track` is just this one."""
        return {
            track: chain.owner.id if self._shares[chain.owner] == 1 else self._longest(track).element.entity.id
            for track, chain in self._chains.items()
        }

    def spot(self, identifier: str, mark: StationMark) -> bindings.SpotLocation:
        pieces = self._chains[mark.track].pieces
        piece = next((piece for piece in pieces if mark.position <= piece.offset + piece.length), pieces[-1])
        share = decimal(_share(piece, mark.position), 9)
        return bindings.SpotLocation(id=identifier, net_element_ref=piece.element.entity.id, intrinsic_coord=share)

    def ranges(self, track: str, start: float, end: float) -> Iterator[tuple[str, tuple[float, float] | None]]:
        """The elements under a stretch, each with its mileages, or with metres where the file has no mileage."""
        chain = self._chains[track]
        alone = self._shares[chain.owner] == 1
        if alone and start <= 0 and end >= chain.length:
            yield chain.owner.id, None
        elif alone and not any(piece.element.mileages for piece in chain.pieces):
            yield chain.owner.id, (start, end)
        else:
            for piece in chain.pieces:
                low, high = max(start, piece.offset), min(end, piece.offset + piece.length)
                if low < high or start == end == low == high:
                    ends = [_mileage(piece, position) for position in (low, high)]
                    whole = alone and all(len(each.element.mileages) == 1 for each in chain.pieces)
                    yield (chain.owner if whole else piece.element.entity).id, (min(ends), max(ends))

    def _longest(self, track: str) -> Piece:
        return max(self._chains[track].pieces, key=lambda piece: piece.length)


def _share(piece: Piece, position: float) -> float:
    """A position on the track, as a share of the net element's length."""
    run = position - piece.offset
    metres = piece.low + run if piece.forward else piece.high - run
    return min(max(metres / piece.element.metres, 0.0), 1.0) if piece.element.metres else 0.0


def _mileage(piece: Piece, position: float) -> float:
    share = _share(piece, position)
    for measures in piece.element.mileages.values():
        for (low, start), (high, end) in pairwise(measures):
            if low <= share <= high and low < high:
                return start + (end - start) * (share - low) / (high - low)
    return position - piece.offset
