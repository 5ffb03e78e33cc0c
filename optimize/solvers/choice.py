"""The solver of a name."""

from concurrent.futures import ThreadPoolExecutor, as_completed

from optimize.solvers import highs
from optimize.solvers.programme import Backend, Programme, Solution, Watch


def backend(name: str) -> Backend:
    """Raises `InputError` if there is none."""
    if name in ("highs", "appsi_highs"):
        return highs.solve
    if name in ("cpsat", "cp-sat", "cp_sat"):
        return _cpsat
    if name == "auto":
        return _both
    from optimize.solvers import others

    return others.backend(name)


def _cpsat(programme: Programme, gap: float, seconds: float, watch: Watch) -> Solution:
    from optimize.solvers import cpsat

    return cpsat.solve(programme, gap, seconds, watch)


def _both(programme: Programme, gap: float, seconds: float, watch: Watch) -> Solution:
    """The answer of the first that finishes. If neither does, the better of each thing."""
    with ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(solve, programme, gap, seconds, watch) for solve in (highs.solve, _cpsat)]
        first = next(as_completed(jobs))
        watch.stop_until_done(jobs)
    if first.result().complete:
        return first.result()
    solutions = [job.result() for job in jobs]
    found = (solution.values for solution in solutions if solution.values is not None)
    return Solution(min(found, key=programme.value, default=None), max(s.bound for s in solutions), False)
