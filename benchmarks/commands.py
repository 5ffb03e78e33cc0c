"""One `turnback solve` in a process of its own, timed from outside."""

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Timer
from time import monotonic

SIZE = re.compile(r"([\d,]+) services, ([\d,]+) variables, ([\d,]+) constraints")
GRACE = 10
"""The seconds that a command gets to write its plan after Ctrl-C."""


@dataclass(frozen=True)
class Measurement:
    """Times are seconds from the start of the process. `lines` are those on standard error, each with its time."""

    lines: tuple[tuple[float, str], ...]
    whole: float
    processor: float
    megabytes: float
    stopped_at: float | None
    cost: float | None
    bound: float | None
    optimal: bool

    def time_of(self, beginning: str) -> float | None:
        return next((time for time, line in self.lines if line.startswith(beginning)), None)

    @property
    def first_plan(self) -> float | None:
        return self.time_of("First checked plan")

    @property
    def proof(self) -> float | None:
        return self.time_of("Optimal")

    @property
    def size(self) -> tuple[int, ...] | None:
        """The services, variables and constraints of the model with the most constraints."""
        found = (match.groups() for _, line in self.lines if (match := SIZE.match(line)))
        sizes = [tuple(int(number.replace(",", "")) for number in numbers) for numbers in found]
        return max(sizes, key=lambda size: size[-1], default=None)

    @property
    def gap(self) -> float | None:
        if self.cost is None or self.bound is None:
            return None
        return (self.cost - self.bound) / self.cost if self.cost else 0.0


def measure(arguments: Sequence[object], stop_after: float = inf) -> Measurement:
    """A command that is still running at `stop_after` gets a Ctrl-C. Bad input ends the benchmark."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "turnback", "solve", *map(str, arguments), "--out", folder]
        start = monotonic()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            stops = ((stop_after, signal.SIGINT), (stop_after + GRACE, signal.SIGKILL)) if stop_after < inf else ()
            timers = [Timer(time, os.kill, (process.pid, number)) for time, number in stops]
            try:
                for timer in timers:
                    timer.start()
                lines = tuple((monotonic() - start, _unstamped(line)) for line in process.stderr or ())
            finally:
                for timer in timers:
                    timer.cancel()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        whole, path = monotonic() - start, Path(folder, "plan.json")
        plan = json.loads(path.read_bytes()) if path.exists() else {}
    if process.returncode == 2 or any(line.startswith("Traceback") for _, line in lines):
        sys.exit("\n".join((" ".join(command), *(line for _, line in lines))))
    return Measurement(
        lines,
        whole,
        processor=usage.ru_utime + usage.ru_stime,
        megabytes=usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
        stopped_at=stop_after if whole > stop_after else None,
        cost=plan.get("objective"),
        bound=plan.get("bound"),
        optimal=plan.get("status") == "optimal",
    )


def _unstamped(line: str) -> str:
    return re.sub(r"^ *[\d.]+ s +", "", line.rstrip())
