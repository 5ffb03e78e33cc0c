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
    from turnback.checking import Check, check
    from turnback.examples import demo
    from turnback.inspecting import Inventory, inspect
    from turnback.result import Plan
    from turnback.solving import solve

__all__ = ["Check", "Conflict", "InputError", "Inventory", "NoPlanError", "Plan", "check", "demo", "inspect", "solve"]

_HOMES = {
    "Check": "turnback.checking",
    "Conflict": "network.faults",
    "Inventory": "turnback.inspecting",
    "Plan": "turnback.result",
    "check": "turnback.checking",
    "demo": "turnback.examples",
    "inspect": "turnback.inspecting",
    "solve": "turnback.solving",
}


def __getattr__(name: str) -> Any:
    """Each name is loaded on first use, so that only `solve` pays for Pyomo and geopandas."""
    if name == "__version__":
        return import_module("importlib.metadata").version("turnback")
    if name not in _HOMES:
        raise AttributeError(f"module 'turnback' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
