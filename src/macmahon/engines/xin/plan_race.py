"""The plans that race for one constant term."""

from collections.abc import Iterator

from macmahon import costs
from macmahon.engines.xin.elimination import Elimination
from macmahon.engines.xin.peeling import Peeling
from macmahon.engines.xin.planner import planners
from macmahon.engines.xin.problem import Problem
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.terms import Term

_SHORTEST_TURN = 100
"""Work that a plan may do, beyond carrying the input through every step, before another is tried."""


def constant_term(problem: Problem, run: Run) -> Steps[list[Term]]:
    """The constant term, with exponent 0 for each eliminated variable."""
    if not problem.terms or not problem.eliminated:
        return list(problem.terms)
    return (yield from plan_race(problem, run).steps())


def plan_race(problem: Problem, run: Run, *, peel: bool = True) -> Race[list[Term]]:
    carried = costs.carrying(
        [len(term.numerator) + len(term.denominator) for term in problem.terms], problem.size
    )
    return Race(_entrants(problem, run, peel), _SHORTEST_TURN + carried * len(problem.eliminated), run)


def _entrants(problem: Problem, run: Run, peel: bool) -> Iterator[Runner[list[Term]]]:
    setting = problem.setting()
    jobs = (Elimination(planner, setting, run) for planner in planners(problem))
    if problem.method != "rays":
        yield next(jobs)
    if peel and problem.method in (None, "rays") and Peeling.applies(problem, setting):
        yield Peeling(problem, setting)
    yield from jobs
