"""Results as tables for the terminal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from network.messages import clock

if TYPE_CHECKING:
    from export.records import Service
    from turnback import Check, Inventory, Plan


def plain(value: object) -> Text:
    """Names from the input are text: neither markup nor terminal control."""
    return Text("".join(letter if letter.isprintable() else " " for letter in str(value)))


def plan_tables(plan: "Plan") -> Iterator[RenderableType]:
    blockage = plan.blockage
    yield plain(
        f"{blockage.place} is closed from {_time(blockage.start)} to {_time(blockage.end)}"
        + (f" on {plan.date}." if plan.date else ".")
    )
    yield from _table(
        "Short-turns",
        ("Station", "Track", "Train", "Arrives", "Turns into", "Leaves"),
        ((t.station, t.track, t.arriving, _time(t.arrival), t.departing, _time(t.departure)) for t in plan.turns),
    )
    yield from _table(
        "Held at a signal",
        ("Train", "Between", "Signal", "From", "Until"),
        (
            (s.train, f"{s.origin} and {s.destination}", s.held.signal, _time(s.held.start), _time(s.held.end))
            for s in plan.services
            if s.held
        ),
    )
    yield from _table(
        "Stabled",
        ("Station", "Track", "Train", "From", "Until"),
        ((s.station, s.track, s.train, _time(s.start), _time(s.end)) for s in plan.stabled),
    )
    yield from _table("Cancelled", ("Train", "Line", "From", "To", "Due to leave"), _cancellations(plan.services))
    late = [service for service in plan.services if service.delay]
    yield from _table(
        "Late",
        ("Train", "From", "Leaves", "To", "Arrives", "Late (min:s)"),
        (
            (
                s.train,
                s.origin,
                _time(s.departure),
                s.destination,
                _time(s.arrival),
                f"{s.delay // 60}:{s.delay % 60:02}",
            )
            for s in late
        ),
    )
    yield from _table("Other track or route", ("Train", "Where", "Change"), dict.fromkeys(_moves(plan.services)))
    cancelled = [service for service in plan.services if service.cancelled]
    closed = sum(service.over_closed_track for service in cancelled)
    proof = (
        "proven optimal"
        if plan.status == "optimal"
        else f"not proven optimal; no plan costs less than {plan.bound:.10g}"
    )
    yield plain("")
    yield plain(f"Cancelled: {closed} services over the closed track, and {len(cancelled) - closed} others.")
    yield plain(f"Late: {len(late)} services, by {sum(service.delay for service in late)} s in all.")
    yield plain(f"Cost: {plan.objective:.10g}, {proof}.")


def check_tables(check: "Check") -> Iterator[RenderableType]:
    yield from _table(
        "Conflicts",
        ("Time", "Trains", "Place", "Length", "What"),
        ((clock(c.start), ", ".join(c.trains), c.place, f"{c.duration} s", c.reason) for c in check.conflicts),
    )
    count = len(check.conflicts)
    yield plain(f"{count or 'No'} conflict{'' if count == 1 else 's'} among {check.trains} trains.")


def inventory_tables(inventory: "Inventory") -> Iterator[RenderableType]:
    counts = ((name, count) for name, count in vars(inventory).items() if isinstance(count, int))
    yield from _table("Read and derived", ("What", "Count"), counts)
    yield from _table("Stations", ("Code", "Name"), inventory.station_names.items())
    yield from _table("Lines", ("Line",), ((line,) for line in inventory.lines))


def _cancellations(services: Sequence["Service"]) -> Iterator[tuple[str, ...]]:
    """One row for each cancelled stretch of a train."""
    for (train, cancelled), group in groupby(services, lambda service: (service.train, service.cancelled)):
        stretch = list(group)
        if cancelled:
            yield (
                train,
                stretch[0].line,
                stretch[0].origin,
                stretch[-1].destination,
                _time(stretch[0].planned_departure),
            )


def _moves(services: Sequence["Service"]) -> Iterator[tuple[str, str, str]]:
    for service in (service for service in services if service.rerouted):
        ends = (
            (service.origin, service.from_track, service.planned_from_track),
            (service.destination, service.to_track, service.planned_to_track),
        )
        moved = [(service.train, station, f"track {new}, not {old}") for station, new, old in ends if new != old]
        yield from moved or [(service.train, f"{service.origin} to {service.destination}", "another route")]


def _time(seconds: int | None) -> str:
    return "" if seconds is None else clock(seconds).removesuffix(":00")


def _table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[RenderableType]:
    """Nothing, if there are no rows."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    if table.row_count:
        yield Text(f"\n{title}", style="bold")
        yield table
