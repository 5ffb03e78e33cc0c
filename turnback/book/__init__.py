"""The contingency book: a plan for a blockage of each place, and the places ranked by what that costs."""

from turnback.book.making import contingency
from turnback.book.record import Book

__all__ = ["Book", "contingency"]
