"""Solving a block, or a whole set that came as a hull, from its vertices and rays."""

from collections.abc import Callable, Sequence
from functools import partial

from macmahon import costs
from macmahon.engines.enumeration import ends_of_lines
from macmahon.engines.triangulation import bottom_terms, decomposed_terms, hull_terms
from macmahon.polyhedra.double_description import facet_steps
from macmahon.polyhedra.lattices import Matrix
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.systems.solving.blocks import Block, applied
from macmahon.terms import Exponents, Term


def by_triangulation(block: Block, run: Run) -> Steps[list[Term] | None]:
    yield from run.spend("preparing", costs.preparation(block.size, block.dimension))
    if block.chart is None:
        return []
    rows, steps, origin = block.chart
    height = (0,) * len(steps) + (1,)
    generators, _ = yield from facet_steps(
        [*rows, height], len(height), partial(run.spend, "finding vertices")
    )
    # Each generator is in a simplex, whose table of them all may be too large to be made on trial.
    simplices = max(len(generators) - len(height), 0)
    run.outlook = simplices * costs.simplicial_cone(len(generators), len(height)) / costs.TERM
    yield from run.spend("triangulating", int(run.outlook) // 10)
    forms = list(zip(*steps, origin))
    return (yield from sum_over_hull(generators, [applied(forms, g) for g in generators], run))


def sum_over_hull(generators: Matrix, exponents: Sequence[Exponents], run: Run) -> Steps[list[Term] | None]:
    """The sum of a monomial, whose exponents are given for each generator. None if it is out of reach."""
    vertices = [(g, m) for g, m in zip(generators, exponents) if g[-1]]
    if not vertices:
        return []
    runners: list[Runner[list[Term]]] = [Runner.of(partial(hull_terms, generators, exponents))]
    rays = [(*g[:-1], *m) for g, m in zip(generators, exponents) if not g[-1]]
    if not rays and not exponents[0]:
        runners.append(Runner.of(partial(decomposed_terms, generators, False)))
    elif (
        len(vertices) == 1 == len(exponents[0]) == vertices[0][0][-1]
        and rays
        and min(r[-1] for r in rays) > 0
    ):
        for series in (partial(decomposed_terms, rays, True), partial(bottom_terms, rays, ends_of_lines)):
            runners.append(Runner.of(partial(_raised, series, vertices[0][1][0])))
    return (yield from Race(iter(runners), costs.SHORTEST_TURN, run).attempt())


def _raised(
    series: Callable[[Run], Steps[list[Term] | None]], lowest: int, run: Run
) -> Steps[list[Term] | None]:
    terms = yield from series(run)
    return terms and [Term({(n + lowest,): c for (n,), c in top.items()}, bottom) for top, bottom in terms]
