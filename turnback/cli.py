"""The command line. Exit status 0 is done, 1 is "no", and 2 is bad input."""

import json
import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer
from rich.console import RenderableType

import turnback
from export.files import OUTPUTS, check_destination
from turnback import tables
from turnback.terminal import show, tell

app = typer.Typer(
    help="Conflict-free short-turning plans for blocked railway lines, from railML.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Files = Annotated[list[Path], typer.Argument(metavar="FILE", hidden=True)]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the plan's files.")]
Date = Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="Needed only where days differ.")]
Scenario = Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Penalties, times and train data.")]
Corrections = Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Its [layout] corrects an assumed layout.")]
Crs = Annotated[str | None, typer.Option(metavar="EPSG:CODE", help="The system of coordinates that name none.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        show(f"turnback {turnback.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


@app.command(short_help="Solve a bundled example.")
def demo(
    out: Out = Path("turnback-demo"),
    experiment: Annotated[int, typer.Option(metavar="1-4", help="Which of the paper's experiments.")] = 1,
    case: Annotated[str, typer.Option(metavar="NAME", help="nijmegen-oss or s-hertogenbosch.")] = "nijmegen-oss",
) -> None:
    """Solve a bundled example: by default Nijmegen to Oss, with the line beyond Oss closed."""
    check_destination(out, OUTPUTS, [])
    _deliver(turnback.demo(experiment, case=case, progress=_Progress()), out)


@app.command(short_help="Plan around a blockage, and write the plan's files.")
def solve(
    files: Files,
    out: Out,
    block: Annotated[
        list[str] | None, typer.Option(metavar="A:B", help="The line between two stations, or one station. Repeatable.")
    ] = None,
    block_track: Annotated[
        list[str] | None,
        typer.Option(metavar="A/2", help="One track or switch: A/2, A:B/1, or its id or name. Repeatable."),
    ] = None,
    start: Annotated[str | None, typer.Option("--from", metavar="HH:MM", help="When it closes.")] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="HH:MM", help="When it opens; 25:30 is the next day.")
    ] = None,
    replan: Annotated[
        Path | None, typer.Option(metavar="plan.json", help="The plan in force, to change as little as possible.")
    ] = None,
    now: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="What is earlier has happened; by default --from.")
    ] = None,
    date: Date = None,
    scenario: Scenario = None,
    loads: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Passengers by train or service.")] = None,
    cancel_penalty: Annotated[
        float | None, typer.Option(metavar="N", help="For each cancelled service; 1000 by default.")
    ] = None,
    turn_at: Annotated[str | None, typer.Option(metavar="A,B", help="Turn only at these stations.")] = None,
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="For it all; 120 by default.")] = None,
    solver: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="highs, cpsat, or any that Pyomo drives; by default auto, the first two."),
    ] = None,
    tuning: Annotated[bool | None, typer.Option(help="What speeds the search up; on by default.")] = None,
    formulation: Annotated[str | None, typer.Option(metavar="compact|paper", help="compact by default.")] = None,
    railml_version: Annotated[
        str | None, typer.Option(metavar="2.4|2.5|3.3", help="Of timetable.railml; by default the timetable's own.")
    ] = None,
    crs: Crs = None,
) -> None:
    """Plan around a blockage, and write plan.json, timetable.railml and paths.geojson.

    The FILEs are railML infrastructure, rolling stock and timetables, in any order.
    """
    check_destination(out, OUTPUTS, [*files, *filter(None, [scenario, loads, replan])])
    plan = turnback.solve(
        files,
        block=block or None,
        block_track=block_track or None,
        start=start,
        end=end,
        replan=replan,
        now=now,
        date=date,
        scenario=scenario,
        loads=loads,
        cancel_penalty=cancel_penalty,
        turn_at=turn_at,
        time_limit=time_limit,
        solver=solver,
        tuning=tuning,
        formulation=formulation,
        railml_version=railml_version,
        crs=crs,
        progress=_Progress(),
    )
    _deliver(plan, out)


@app.command(short_help="List the conflicts of a timetable.")
def check(files: Files, date: Date = None, scenario: Scenario = None, as_json: Json = False) -> None:
    """List the conflicts of the timetable in the railML FILEs. The exit status is 1 if it has any."""
    result = turnback.check(files, date=date, scenario=scenario)
    conflicts = [asdict(conflict) | {"duration": conflict.duration} for conflict in result.conflicts]
    _report(result.warnings, asdict(result) | {"conflicts": conflicts} if as_json else tables.check_tables(result))
    raise typer.Exit(bool(conflicts))


@app.command(short_help="Show what railML files hold, and whether they suffice to solve.")
def inspect(files: Files, crs: Crs = None, scenario: Corrections = None, as_json: Json = False) -> None:
    """Show what the railML FILEs hold, what is assumed, what is wrong, and whether they suffice to solve."""
    inventory = turnback.inspect(files, crs=crs, scenario=scenario)
    _report(inventory.warnings if as_json else [], asdict(inventory) if as_json else tables.inventory_tables(inventory))


@app.command(short_help="Check the references, topology and schema of a railML file.")
def validate(
    files: Files,
    xsd: Annotated[Path | None, typer.Option(metavar="DIR", help="Your copy of the official schema.")] = None,
    as_json: Json = False,
) -> None:
    """Check the ids, references and topology of the railML FILEs. The exit status is 1 if they are invalid.

    With --xsd the official schema is checked too. Nothing is fetched from the network.
    """
    result = turnback.validate(files, xsd=xsd)
    _report(result.warnings, asdict(result) if as_json else tables.validation_tables(result))
    raise typer.Exit(not result.valid)


@app.command(short_help="Write railML as GeoJSON, GeoPackage or another version of railML.")
def convert(
    files: Files,
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="OUT", help="Ends in .railml, .xml, .railmlx, .geojson or .gpkg.")
    ],
    railml_version: Annotated[
        str | None, typer.Option(metavar="2.4|2.5|3.3", help="By default that of the input.")
    ] = None,
    crs: Crs = None,
    scenario: Corrections = None,
) -> None:
    """Write the railML FILEs as one file, in the format that the ending of OUT names.

    Warnings list what that format cannot hold.
    """
    result = turnback.convert(files, out, railml_version=railml_version, crs=crs, scenario=scenario)
    _report(result.warnings, tables.conversion_tables(result))


def main() -> None:
    try:
        app(prog_name="turnback")
    except turnback.InputError as error:
        tell(f"Error: {error}")
        sys.exit(2)
    except turnback.NoPlanError as error:
        tell(str(error))
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


class _Progress:
    """Plain lines, since Pyomo takes over the standard streams while the solver runs."""

    def __init__(self) -> None:
        self._start = monotonic()

    def __call__(self, step: str) -> None:
        tell(f"{monotonic() - self._start:5.1f} s  {step}")


def _deliver(plan: "turnback.Plan", out: Path) -> None:
    written = ", ".join(path.name for path in plan.write(out))
    _report(plan.warnings, [*tables.plan_tables(plan), tables.plain(f"Written to {out}: {written}.")])


def _report(warnings: Iterable[str], result: dict[str, object] | Iterable[RenderableType]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")
    show(json.dumps(result, indent=1, default=str) if isinstance(result, dict) else result)
