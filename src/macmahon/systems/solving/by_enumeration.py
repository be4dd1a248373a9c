"""Solving a block by going through its points, or through those of its first slices."""

from macmahon import costs
from macmahon.engines.enumeration import (
    count_in_plane,
    in_a_box,
    interpolated_series,
    reordered_if_narrower,
    sum_by_lifting,
    sums_by_halves,
)
from macmahon.polyhedra.linear_programs import maxima
from macmahon.polyhedra.networks import as_network
from macmahon.runtime import Run, Steps
from macmahon.systems.solving.blocks import Block
from macmahon.terms import Polynomial, Term


def by_floor_sums(block: Block, run: Run) -> Steps[list[Term]]:
    """The count of a block with at most two dimensions."""
    yield from run.spend("preparing", costs.polygon(block.size))
    rows = block.counted_rows(run)
    return _terms({(): count} if rows and (count := count_in_plane(rows)) else {})


def by_halves(block: Block, run: Run, *, is_symmetric: bool = False) -> Steps[list[Term] | None]:
    _, forms, equations = block.ranking
    rows = [*block.form.equations, *(row for row in equations if row not in block.form.equations)]
    yield from run.spend("preparing", costs.propagation(sum(map(len, rows))))
    own = len(block.form.equations) if is_symmetric else len(rows)  # a sum of equations hides their symmetry
    if (system := in_a_box(rows[:own], forms[::-1], rows[own:])) is None:
        return None
    yield from run.spend("preparing", costs.state_structure(len(system.columns), len(rows)))
    if is_symmetric and (system := (yield from reordered_if_narrower(system, run))) is None:
        return None
    sums = yield from sums_by_halves([system], run)
    return None if sums is None else _terms(sums[0])


def by_interpolation(block: Block, run: Run, *, is_symmetric: bool = False) -> Steps[list[Term] | None]:
    """The series of a cone."""
    form, (leader, (grading,), equations) = block.form, block.ranking
    if leader or block.size < len(form.unknowns) or block.dimension < 2:
        return None
    yield from run.spend("preparing", costs.preparation(block.size, len(equations)) // 2)
    if (network := as_network(equations, grading, form.unknowns)) is None:
        return None
    yield from run.spend("preparing", costs.linear_programs(1, block.size, block.dimension))
    assert block.chart is not None
    inner = [(*row[:-1], -1) for row in block.chart.rows]
    degrees = maxima(inner, [[*(-c for (c,) in block.chart.steps), 0]])
    if not degrees or degrees[0] is None or degrees[0] >= 0:
        return None
    codegree = int((-degrees[0] / network.step).ceil())
    yield from run.spend("preparing", costs.state_structure(block.size, len(equations)))
    term = yield from interpolated_series(
        network, block.dimension - 1, codegree, run, is_symmetric=is_symmetric
    )
    return term and [term]


def by_lifting(block: Block, run: Run) -> Steps[list[Term] | None]:
    yield from run.spend("preparing", costs.preparation(block.size, block.dimension))
    if not block.dimension or not block.is_bounded:
        return None
    if block.chart is None:
        return []
    rows, steps, origin = block.chart
    return _terms((yield from sum_by_lifting(rows, len(steps), list(zip(*steps, origin)), run)))


def _terms(total: Polynomial) -> list[Term]:
    return [Term(total, ())] if total else []
