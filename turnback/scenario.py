"""The scenario file. `schemas/scenario.schema.json` is generated from these classes."""

from typing import Annotated, Literal

from pydantic import Field

from turnback.layout_settings import LayoutSettings
from turnback.values import AnyCase, Clock, Crs, Date, Names, Penalty, Positive, Seconds, Table


class TrainSettings(Table):
    """For all trains at the top of the file, or for those of one category or line. A line overrules a category."""

    cancel_penalty: Penalty | None = None
    """For each cancelled service. Default 1000."""
    delay_penalty: Annotated[Penalty, Field(gt=0)] | None = None
    """For each second that a service arrives late. Default 1."""
    turn_time: Seconds | None = None
    """The least time for a short-turn. Default 360."""
    minimum_dwell: Seconds | None = None
    """To which a late train may shorten a stop. Default: the railML's minimalTime, or else as planned."""
    length: Annotated[Positive, Field(le=10_000)] | None = None
    """In metres. This and the next three overrule the railML."""
    speed: Annotated[float, Field(ge=1, le=1000)] | None = None
    """In km/h."""
    acceleration: Annotated[Positive, Field(le=10)] | None = None
    """In m/s²."""
    braking: Annotated[Positive, Field(le=10)] | None = None
    """In m/s²."""


class SignallingSettings(Table):
    sight_and_reaction: Seconds = 10
    release_and_setup: Seconds = 2
    clearing: Seconds = 3
    constant_clearing: bool = False
    """If true, `clearing` alone stands for the passing of the tail, as in the paper."""


class Scenario(TrainSettings):
    """A Turnback scenario. Times are seconds, unless they are times of day."""

    format: Literal[1] = 1
    block: str | None = None
    """A:B for the line between two stations, or A for a station."""
    start: Clock | None = Field(None, alias="from")
    end: Clock | None = Field(None, alias="to")
    date: Date | None = None
    crs: Crs | None = None
    """The system of coordinates that name none, such as EPSG:25832."""
    turn_at: Names | None = None
    """The only stations at which trains may turn. Default: each train's last two at which it can."""
    wait_for_opening: bool = True
    """Whether a train may wait for the line to open, and then run over it."""
    count_closed_services: bool = True
    """Whether the cancelled services over the closed track itself count in the objective."""
    stabling_penalty: Penalty = 0
    """For each unit that stops short and is not turned, beside the cancellations that follow."""
    single_track_buffer: Seconds = 0
    """Between any two trains on open line that is used in both directions."""
    routes_per_pair: Annotated[int, Field(ge=1, le=7)] = 3
    """How many routes are considered between two tracks, beside the planned one."""
    time_limit: Positive = 120
    """For the search. At the limit the best plan so far is given."""
    formulation: Annotated[Literal["compact", "paper"], AnyCase] = "compact"
    solver: Annotated[Literal["highs", "appsi_highs"], AnyCase] = "highs"
    signalling: SignallingSettings = SignallingSettings()
    layout: LayoutSettings = LayoutSettings()
    category: dict[str, TrainSettings] = Field({})
    line: dict[str, TrainSettings] = Field({})
