"""The choice between the ways to sum over a block.

Each is a thousand times the faster on some systems, and the cost of elimination is not known before it is
done. So they race, and the estimates decide only who gets the longer turns.
"""

from collections.abc import Iterator
from functools import partial
from typing import Literal, TypeAlias, get_args

from macmahon import costs
from macmahon.errors import InputError
from macmahon.polyhedra.lattices import independent
from macmahon.polyhedra.rows import ONE
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.systems.blocks import Block
from macmahon.systems.by_cones import ByCones
from macmahon.systems.by_elimination import ByElimination
from macmahon.systems.by_enumeration import by_floor_sums, by_halves, by_interpolation, by_lifting
from macmahon.systems.by_triangulation import by_triangulation
from macmahon.systems.recession import Ranking
from macmahon.systems.standard_form import StandardForm
from macmahon.terms import Term

Method: TypeAlias = Literal["elimination", "cones", "triangulation", "enumeration"]


def check_method(method: object) -> None:
    if method is not None and method not in get_args(Method):
        names = ", ".join(f'"{name}"' for name in get_args(Method))
        raise InputError(f"The method is {names} or None, not {method!r}.")


def sum_over(form: StandardForm, ranking: Ranking, method: Method | None, run: Run) -> Steps[list[Term]]:
    """The sum over a block's solutions. A method that does not apply to it leaves it to the others."""
    equations = independent(ranking.equations)
    if equations is None:
        return []
    block = Block(form, ranking._replace(equations=equations))
    if method and equations:
        chosen = (runner for name, runner in _entrants(block, run) if name == method)
        if (terms := (yield from Race(chosen, costs.SHORTEST_TURN, run).attempt())) is not None:
            return terms
    # A checkpoint of the first format is resumed by the engines whose work it holds.
    names = ("elimination", "cones") if run.takes_problems_as_written else get_args(Method)
    runners = (runner for name, runner in _entrants(block, run) if name in names)
    return (yield from Race(runners, costs.ENGINES_TURN, run, wait=costs.ENGINES_WAIT).steps())


def _entrants(block: Block, run: Run) -> Iterator[tuple[Method, Runner[list[Term]]]]:
    """In order of promise."""
    if block.dimension <= 2 and block.ranking.equations and not block.ranking.forms:
        yield "enumeration", Runner.of(partial(by_floor_sums, block))
    is_promising = block.budget > costs.SHORTEST_TURN or (bool(block.ranking.forms) and block.steepness < 10)
    if is_first := is_promising or run.takes_problems_as_written or not block.ranking.equations:
        yield "elimination", ByElimination(block)
    if block.ranking.equations:
        yield "cones", ByCones(block)
        if len(block.ranking.forms) == 1 and not any(ONE in row for row in block.ranking.equations):
            yield "enumeration", Runner.of(partial(by_interpolation, block), costs.HANDICAP_OF_INTERPOLATION)
        else:
            yield "enumeration", Runner.of(partial(by_halves, block), costs.HANDICAP_OF_HALVES)
        yield "enumeration", Runner.of(partial(by_lifting, block), costs.HANDICAP_OF_LIFTING)
        if not is_first:
            yield "elimination", ByElimination(block)
        yield "triangulation", Runner.of(partial(by_triangulation, block), costs.HANDICAP_OF_TRIANGULATION)
