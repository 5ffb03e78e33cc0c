"""Conflict-free short-turning plans for blocked railway lines, from railML.

>>> import turnback
>>> plan = turnback.solve(files, block="KAT:BJF", start="09:00", end="13:00")  # doctest: +SKIP
>>> plan.write("out")  # doctest: +SKIP
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from network.messages import InputError, NoPlanError

if TYPE_CHECKING:
    from network.faults import Conflict
    from railml.validation.findings import Finding
    from turnback.book import Book, contingency
    from turnback.checking import Check, check
    from turnback.comparing import Comparison, compare
    from turnback.converting import Conversion, convert
    from turnback.examples import demo
    from turnback.inspecting import Inventory, inspect
    from turnback.result import Plan
    from turnback.solving import solve
    from turnback.validating import Validation, validate

__all__ = [
    "Book",
    "Check",
    "Comparison",
    "Conflict",
    "Conversion",
    "Finding",
    "InputError",
    "Inventory",
    "NoPlanError",
    "Plan",
    "Validation",
    "check",
    "compare",
    "contingency",
    "convert",
    "demo",
    "inspect",
    "solve",
    "validate",
]

_HOMES = {
    "Book": "turnback.book",
    "Check": "turnback.checking",
    "Comparison": "turnback.comparing",
    "Conflict": "network.faults",
    "Conversion": "turnback.converting",
    "Finding": "railml.validation.findings",
    "Inventory": "turnback.inspecting",
    "Plan": "turnback.result",
    "Validation": "turnback.validating",
    "check": "turnback.checking",
    "compare": "turnback.comparing",
    "contingency": "turnback.book",
    "convert": "turnback.converting",
    "demo": "turnback.examples",
    "inspect": "turnback.inspecting",
    "solve": "turnback.solving",
    "validate": "turnback.validating",
}


def __getattr__(name: str) -> Any:
    """Each name is loaded on first use, so that Pyomo and geopandas load only where they are needed."""
    if name == "__version__":
        return import_module("importlib.metadata").version("turnback")
    if name not in _HOMES:
        raise AttributeError(f"module 'turnback' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
