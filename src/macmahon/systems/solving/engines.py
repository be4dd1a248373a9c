"""The table of engines.

Each is a thousand times the faster on some systems, and the cost of elimination is not known before it is
done. So they race, and the estimates decide only who gets the longer turns.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, Final

from macmahon import costs
from macmahon.runtime import Run, Runner, Steps
from macmahon.systems.solving import by_enumeration
from macmahon.systems.solving.blocks import Block
from macmahon.systems.solving.by_cones import ByCones
from macmahon.systems.solving.by_elimination import ByElimination
from macmahon.systems.solving.by_measures import (
    Moment,
    Volume,
    by_counts,
    by_descent,
    by_dilates,
    by_lawrence,
    by_vertex_cones,
    by_volumes,
)
from macmahon.systems.solving.by_residues import by_residues, has_few_rows
from macmahon.systems.solving.by_triangulation import by_triangulation
from macmahon.systems.solving.solver import Engine, Solver


def _plain(
    steps: Callable[[Any, Run], Steps[Any]], handicap: float = 1
) -> Callable[[Any, Solver], Runner[Any]]:
    """For an engine with no forecast of its own, whose work so far counts so many times against it."""
    return lambda task, _: Runner.of(partial(steps, task), handicap)


def _through(
    steps: Callable[[Any, Solver], Steps[Any]], handicap: float = 1
) -> Callable[[Any, Solver], Runner[Any]]:
    """For an engine that turns its task into others, and gives those to the solver."""
    return lambda task, solver: Runner.of(lambda _: steps(task, solver), handicap)


def _is_bound(block: Block) -> bool:
    return bool(block.ranking.equations)


def _may_be_symmetric(block: Block) -> bool:
    return 3 < len(block.ranking.equations) <= 100 and block.steepness < 10


ELIMINATION: Final = ("elimination",)
CONES: Final = ("cones",)
TRIANGULATION: Final = ("triangulation",)
ENUMERATION: Final = ("enumeration",)
NOT_CONES: Final = ELIMINATION + TRIANGULATION + ENUMERATION

ENGINES = (
    Engine(
        Block,
        ENUMERATION,
        _plain(by_enumeration.by_floor_sums),
        lambda b: b.dimension <= 2 and _is_bound(b) and not b.ranking.forms,
    ),
    Engine(Block, ELIMINATION, lambda block, _: ByElimination(block), lambda b: b.elimination_leads),
    Engine(Block, CONES, lambda block, _: ByCones(block), _is_bound),
    Engine(
        Block,
        ENUMERATION,
        _plain(by_enumeration.by_interpolation, costs.HANDICAP_OF_INTERPOLATION),
        lambda b: _is_bound(b) and b.is_graded_cone,
    ),
    Engine(
        Block,
        ENUMERATION,
        _plain(by_enumeration.by_halves, costs.HANDICAP_OF_HALVES),
        lambda b: _is_bound(b) and not b.is_graded_cone,
    ),
    Engine(Block, ENUMERATION, _plain(by_enumeration.by_lifting, costs.HANDICAP_OF_LIFTING), _is_bound),
    Engine(Block, ELIMINATION, lambda block, _: ByElimination(block), lambda b: not b.elimination_leads),
    Engine(
        Block,
        ENUMERATION,
        _plain(partial(by_enumeration.by_halves, is_symmetric=True), costs.HANDICAP_OF_SYMMETRY),
        lambda b: _may_be_symmetric(b) and not b.is_graded_cone,
    ),
    Engine(
        Block,
        ENUMERATION,
        _plain(partial(by_enumeration.by_interpolation, is_symmetric=True), costs.HANDICAP_OF_SYMMETRY),
        lambda b: _may_be_symmetric(b) and b.is_graded_cone,
    ),
    Engine(Block, TRIANGULATION, _plain(by_triangulation, costs.HANDICAP_OF_TRIANGULATION), _is_bound),
    Engine(
        Volume,
        ELIMINATION,
        _plain(by_residues, costs.HANDICAP_OF_RESIDUES),
        lambda volume: has_few_rows(volume.body),
    ),
    Engine(Volume, TRIANGULATION, _plain(by_descent, costs.HANDICAP_OF_DESCENT)),
    Engine(Volume, CONES, _plain(by_lawrence), lambda volume: not volume.is_gentle),
    Engine(Volume, CONES, _plain(by_lawrence, costs.HANDICAP_OF_DEGENERATE_VERTICES), lambda v: v.is_gentle),
    Engine(Volume, ELIMINATION + ENUMERATION, _through(by_dilates, costs.HANDICAP_OF_DILATES)),
    Engine(
        Moment,
        ELIMINATION,
        _plain(by_residues, costs.HANDICAP_OF_RESIDUES),
        lambda moment: moment.is_real and has_few_rows(moment.body),
    ),
    Engine(Moment, CONES, _plain(by_vertex_cones)),
    Engine(Moment, NOT_CONES, _through(by_counts), lambda moment: moment.is_short and not moment.is_real),
    Engine(Moment, NOT_CONES, _through(by_volumes), lambda moment: moment.is_short and moment.is_real),
)
