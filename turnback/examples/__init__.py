"""The bundled example: the paper's first case, with its four experiments."""

from collections.abc import Callable
from pathlib import Path

from network.messages import InputError
from turnback.result import Plan
from turnback.solving import solve

FOLDER = Path(__file__).parent / "nijmegen-oss"


def demo(experiment: int = 1, *, progress: Callable[[str], None] | None = None) -> Plan:
    """Solve Nijmegen to Oss with the line beyond Oss closed, under the penalties of experiment 1, 2, 3 or 4."""
    scenario = FOLDER / f"experiment-{experiment}.toml"
    if not scenario.exists():
        raise InputError(f"--experiment: there is no experiment {experiment}. Choose 1, 2, 3 or 4.")
    return solve([FOLDER / "infrastructure.xml", FOLDER / "timetable.xml"], scenario=scenario, progress=progress)
