"""All charts of a plan or a timetable."""

from collections import Counter
from dataclasses import dataclass

from export.report.maps import layout_chart, network_chart
from export.report.platforms import platform_chart
from export.report.time_distance import time_distance_chart
from export.report.traffic import Traffic, replanned_traffic
from export.report.vega import Chart
from network.geometry import Geometry
from optimize.plan import Plan


@dataclass(frozen=True)
class Charts:
    """Plain data, which keeps no hold on the railway. `names` has the label of each station's code."""

    by_name: dict[str, Chart]
    names: dict[str, str]
    trains: list[str]
    period: tuple[int, int]
    schematic: bool = False


def plan_charts(plan: Plan, geometry: Geometry) -> Charts:
    traffic = replanned_traffic(plan)
    stations = _stations(traffic)
    charts = {
        "time-distance": time_distance_chart(traffic),
        "platforms": platform_chart(traffic, stations),
        "layout": layout_chart(traffic, geometry, stations),
        "map": network_chart(traffic, geometry, stations),
    }
    return Charts(charts, traffic.names, _trains(traffic), traffic.period, geometry.schematic)


def timetable_charts(traffic: Traffic) -> Charts:
    charts = {"time-distance": time_distance_chart(traffic), "platforms": platform_chart(traffic, _stations(traffic))}
    return Charts(charts, traffic.names, _trains(traffic), traffic.period)


def _trains(traffic: Traffic) -> list[str]:
    numbers = {journey.train.number for journey in (*traffic.journeys, *traffic.planned)}
    return sorted(numbers, key=lambda number: (len(number), number))


def _stations(traffic: Traffic) -> dict[str, bool]:
    """Whether units turn, are stabled, change track or are in conflict at each. Those with most of that come first."""
    areas = traffic.layout.areas
    planned = {stay.run.service: stay.run.route.destination.berth for j in traffic.planned for stay in j.stays}
    weights = Counter(code for overlap in traffic.overlaps for code in areas if overlap.section in areas[code])
    for journey in traffic.journeys:
        berth = journey.route.destination.berth
        is_moved = planned.get(journey.stays[-1].run.service, berth) is not berth
        weights[berth.station] += 10 * (journey.sequel in ("turn", "stabled")) + is_moved
    order = sorted(areas, key=lambda code: (-weights[code], -len(traffic.layout.berths[code]), code))
    return {code: weights[code] > 0 for code in order}
