"""The contents of `plan.json`. `schemas/plan.schema.json` is generated from these classes."""

import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema

Cost = Annotated[
    float,
    PlainSerializer(lambda cost: int(cost) if cost == int(cost) else cost, when_used="json"),
    WithJsonSchema({"type": "number", "minimum": 0}),
]


class Record(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        populate_by_name=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


class BlockingTime(Record):
    section: str
    start: int
    end: int


class SignalStop(Record):
    """A train that was under way when the line closed waits at this signal."""

    signal: str
    start: int
    end: int


class Service(Record):
    """A train's run from one stop to the next. A cancelled one has no unit, actual times or tracks."""

    train: str
    line: str
    unit: str | None = None
    """The physical train set."""
    origin: str = Field(validation_alias="from", serialization_alias="from")
    destination: str = Field(validation_alias="to", serialization_alias="to")
    cancelled: bool
    planned_departure: int
    planned_arrival: int
    departure: int | None = None
    arrival: int | None = None
    delay: int = 0
    """Seconds late on arrival."""
    from_track: str | None = None
    to_track: str | None = None
    planned_from_track: str
    planned_to_track: str
    rerouted: bool = False
    """Whether it runs over other track than planned."""
    over_closed_track: bool
    """Whether it was planned over the closed track during the blockage."""
    held: SignalStop | None = None
    blocking: tuple[BlockingTime, ...] = ()
    """Includes the stand at its destination, until the unit leaves again."""


class Turn(Record):
    """A short-turn: the unit of one train goes back as another."""

    station: str
    track: str
    arriving: str
    departing: str
    arrival: int
    departure: int


class Stabling(Record):
    """A unit that stops short and is not turned keeps its track until the blockage ends."""

    station: str
    track: str
    train: str
    start: int
    end: int


class Period(Record):
    start: int
    end: int


class Blockage(Period):
    place: str
    sections: tuple[str, ...]


class PlanRecord(Record):
    """A Turnback plan. Times are seconds after midnight of the service date, and stations are codes."""

    format: Literal[1] = 1
    status: Literal["optimal", "feasible"]
    """`optimal` only when that is proven."""
    objective: Cost
    """The penalties for cancellations and delays."""
    bound: Cost
    """No plan costs less."""
    date: datetime.date | None
    """The service date, if the timetable has dates."""
    blockage: Blockage
    window: Period
    """Every train that runs in this period has all its services listed."""
    services: tuple[Service, ...]
    turns: tuple[Turn, ...]
    stabled: tuple[Stabling, ...]
    warnings: tuple[str, ...]
