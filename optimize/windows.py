"""Time windows: what is left of a problem when its plan may cost no more than a budget."""

from dataclasses import replace
from math import floor

from optimize.problem import Link, Problem, Task


def least_cost(problem: Problem) -> float:
    """No plan costs less than the sum of each service's own least cost."""
    return sum(task.least_cost for task in problem.tasks.values())


def narrowed(problem: Problem, budget: float) -> Problem:
    """Every plan within the budget is still a plan of the result.

    A service can use only what is left of the budget when all others cost their least. That bounds its
    delay, and so its departure, and with it the big-M of every constraint that it is in.
    """
    spare = max(0.0, budget - least_cost(problem))
    tasks = {service: _within(task, task.least_cost + spare) for service, task in problem.tasks.items()}
    return pruned(Problem(tasks, problem.links))


def pruned(problem: Problem) -> Problem:
    """Without the options and links that no unit can reach or go on from, and with earliest times carried on."""
    for _ in range(len(problem.tasks)):
        tasks, links = dict(problem.tasks), {}
        for service in (*tasks, *reversed(tasks)):
            for link in (*problem.links_into(service), *problem.links_from(service)):
                links[link] = _usable(link, tasks[link.arriving], tasks[link.departing])
            into, onward = (
                [links[k] for k in own if links[k].places]
                for own in (problem.links_into(service), problem.links_from(service))
            )
            ready = min((tasks[link.arriving].earliest_arrival + link.minimum_time for link in into), default=None)
            tasks[service] = _connected(tasks[service], into, onward, ready)
        settled = all(len(tasks[s].options) == len(task.options) for s, task in problem.tasks.items())
        problem = Problem(tasks, tuple(links[link] for link in problem.links if links[link].places))
        if settled:
            break
    return problem


def _within(task: Task, cost: float) -> Task:
    if not task.delay_penalty or not task.options:
        return task
    arrival = task.service.arrival + floor(cost / task.delay_penalty + 1e-6)
    options = tuple(option for option in task.options if option.run.arrival <= arrival)
    latest = max((arrival - option.run.duration for option in options), default=task.service.departure)
    return replace(task, options=options, latest=min(task.latest, latest))


def _usable(link: Link, arriving: Task, departing: Task) -> Link:
    arrivals = {option.run.route.destination for option in arriving.options}
    origins = {option.run.route.origin for option in departing.options}
    in_time = arriving.earliest_arrival + link.minimum_time <= departing.latest
    places = {p: q for p, q in link.places.items() if in_time and p in arrivals and q in origins}
    return link if len(places) == len(link.places) else replace(link, places=places)


def _connected(task: Task, into: list[Link], onward: list[Link], ready: int | None) -> Task:
    origins = {place for link in into for place in link.places.values()}
    destinations = {place for link in onward for place in link.places}
    options = tuple(
        option
        if ready is None or ready <= option.run.departure
        else replace(option, run=replace(option.run, departure=ready))
        for option in task.options
        if (task.has_unit or option.run.route.origin in origins)
        and (task.ending or option.run.route.destination in destinations)
    )
    return task if options == task.options else replace(task, options=options)
