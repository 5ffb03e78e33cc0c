"""How a contingency book scales: `python benchmarks/contingency.py`, on a quiet machine with two cores or more.

It measures the cost of one plan on networks of several sizes, two workers against one, and a run after a small change
to the timetable. From those it estimates a national book. Each book is a sample of the network's stretches.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import linear_regression, mean
from tempfile import TemporaryDirectory
from time import monotonic

from big_network import branch, regions_for, trunk, write_network

import turnback
from turnback.book.record import Entry

EVENING, MORNING = ("20:00", "20:30"), ("08:00", "08:30")
"""Both meet the same traffic. In the morning more of each unit's day is left, to which a delay can spread."""
NIGHT = ("03:00", "03:30")
NATIONAL_STATIONS, NATIONAL_STRETCHES, NATIONAL_WINDOWS = 400, 450, 3


@dataclass(frozen=True)
class Run:
    book: turnback.Book
    seconds: float
    reading: float
    """Until the command knows what there is to do."""
    megabytes: float

    @property
    def entries(self) -> list[Entry]:
        """Of the last window."""
        return [entry for entry in self.book.entries if entry.start == self.book.windows[-1].start]

    @property
    def each(self) -> float:
        return mean(entry.seconds or 0 for entry in self.entries)

    @property
    def objectives(self) -> dict[str, float]:
        return {entry.place: entry.plan.objective for entry in self.entries if entry.plan}

    @property
    def proven(self) -> str:
        return f"{sum(entry.status == 'optimal' for entry in self.entries)} of {len(self.entries)}"


def sample(stations: int, size: int) -> list[str]:
    """As in the network, six in ten are on the trunk. Each is in another region, as far as there are enough."""
    places = []
    for number in range(size):
        lap, index = divmod(number, regions_for(stations))
        region, position = 1 + index, 3 * (number + lap * (regions_for(stations) % 10 == 0)) % 10
        line, hop = (trunk(region), position) if position < 6 else (branch(region), position - 6)
        places.append(":".join(line[hop : hop + 2]))
    return places


def run(
    files: Sequence[Path],
    out: Path,
    places: Sequence[str],
    workers: int,
    time_limit: float,
    windows: Sequence[tuple[str, str]] = (EVENING,),
) -> Run:
    began, moments, (starts, ends) = monotonic(), [], zip(*windows, strict=True)
    options = {"only": places, "workers": workers, "time_limit": time_limit, "start": starts, "end": ends}
    book = turnback.contingency(files, out, tally=lambda *_: moments.append(monotonic()), **options)
    seconds = monotonic() - began
    if not book.whole:
        sys.exit("\n".join(f"{entry.place}: {entry.reason}" for entry in book.entries if not entry.plan))
    size = sum(path.stat().st_size for entry in book.entries for path in (out / entry.folder).iterdir())
    return Run(book, seconds, moments[0] - began, size / 1e6 / len(book.entries))


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    print("|" + "--:|" * len(columns))


def by_size(folder: Path, sizes: Sequence[int], time_limit: float) -> dict[int, Run]:
    """The same blockages each time: what differs is only the network beyond their reach.

    They are also planned at night, with no train. The first of those pays for what a worker prepares only once.
    """
    places, runs = sample(min(sizes), 4), {}
    columns = ("stations", "trains", "reading, s", "s a plan", "against the smallest", "s with no train", "proven")
    heading(f"One worker, on {', '.join(places)}", *columns)
    for size in sizes:
        files = write_network(folder / f"network-{size}", size)
        stations, trains = (
            file.read_bytes().count(tag) for file, tag in zip(files, (b"<ocp ", b"<train "), strict=True)
        )
        own = runs[stations] = run(files, folder / f"size-{size}", places, 1, time_limit, [NIGHT, EVENING])
        ratio = f"{own.each / runs[min(runs)].each:.2f}"
        idle = min(entry.seconds or 0 for entry in own.book.entries)
        row(stations, trains, own.reading, own.each, ratio, idle, own.proven)
    return runs


def morning_extra(folder: Path, stations: int, evening: Run, time_limit: float) -> float:
    """Seconds a plan, on one stretch of the trunk and one of a branch."""
    files, places = write_network(folder / "network", stations), sample(stations, 3)[::2]
    own = run(files, folder / "morning", places, 1, time_limit, [MORNING])
    usual = mean(e.seconds or 0 for e in evening.entries if e.place in own.objectives)
    print(f"\nFrom {' to '.join(MORNING)}, {' and '.join(places)} take {own.each:.1f} s a plan", end=" ")
    print(f"in place of {usual:.1f} s, and {own.proven} are proven optimal.")
    return max(0, own.each - usual)


def by_workers(folder: Path, stations: int, plans: int, time_limit: float) -> tuple[Run, Run]:
    files, places = write_network(folder / "network", stations), sample(stations, plans)
    title = f"A sample of {len(set(places))} of the {10 * regions_for(stations)} stretches, start-up included"
    heading(title, "workers", "s", "s a plan", "proven optimal")
    runs = []
    for workers in (1, 2):
        runs.append(own := run(files, folder / f"workers-{workers}", places, workers, time_limit))
        row(workers, own.seconds, own.each, own.proven)
    one, two = runs
    same = sum(cost == two.objectives[place] for place, cost in one.objectives.items())
    print(f"\nTwo workers are {one.seconds / two.seconds:.2f} times as fast as one.")
    print(f"{same} of {len(one.objectives)} plans have the same cost in both.")

    places = places[:4]
    kept = run(files, folder / "workers-2", places, 2, time_limit)
    files[1].write_bytes(files[1].read_bytes().replace(b'departure="20:33:00"', b'departure="20:33:10"', 1))
    changed = run(files, folder / "workers-2", places, 2, time_limit)
    carried = [entry.seconds or 0 for entry in changed.book.entries if entry.work == "carried"]
    print(f"With nothing changed, a run for {len(places)} of them takes {kept.seconds:.1f} s.")
    print(f"With one train moved, it takes {changed.seconds:.1f} s, and carries {len(carried)} plans over.")
    return one, two


def estimate(sizes: dict[int, Run], one: Run, two: Run, stations: int, morning: float) -> None:
    """A straight line through the sizes, laid through the larger sample's mean."""
    slope = linear_regression(list(sizes), [own.each for own in sizes.values()]).slope
    each = one.each + max(0, slope) * (NATIONAL_STATIONS - stations)
    plans, crowding = NATIONAL_STRETCHES * NATIONAL_WINDOWS, max(1, two.each / one.each)
    gigabytes = plans * one.megabytes * NATIONAL_STATIONS / stations / 1000
    title = f"An estimate, not a measurement: {NATIONAL_STATIONS} stations, {plans} plans, {gigabytes:.0f} GB"
    heading(title, "workers", f"hours, at {each:.1f} s a plan", f"at {each + morning:.1f} s, as in the morning")
    for workers in (2, 8, 32):
        row(workers, *(plans * seconds * crowding / workers / 3600 for seconds in (each, each + morning)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[20, 200], help="stations; two sizes or more")
    parser.add_argument("--plans", type=int, default=100, help="in the sample, on the largest network")
    parser.add_argument("--time-limit", type=float, default=60, help="for each search")
    arguments = parser.parse_args()
    sizes = sorted(set(arguments.sizes))
    if len({regions_for(size) for size in sizes}) < 2:
        parser.error("--sizes needs two that differ by 20 or more")
    print(f"Each stretch is closed from {' to '.join(EVENING)}.")
    with TemporaryDirectory() as folder:
        runs = by_size(Path(folder), sizes, arguments.time_limit)
        morning = morning_extra(Path(folder), sizes[0], runs[min(runs)], arguments.time_limit)
        one, two = by_workers(Path(folder), sizes[-1], arguments.plans, arguments.time_limit)
    estimate(runs, one, two, max(runs), morning)


if __name__ == "__main__":
    main()
