"""The race between the descriptions of one polyhedron: its generators, its rows, and its rows presolved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

import attrs

from macmahon import costs
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, unit
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.systems.reduction.canonical_order import canonical_order, reordered
from macmahon.systems.reduction.presolve import without_implied_orders, without_implied_rows
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.systems.solving.by_generators import from_hull
from macmahon.systems.solving.solver import Solver, Sums, number

_Question = Callable[[Solver, Polyhedron, Sequence[int]], Steps[Sums]]


def count(solver: Solver, polyhedron: Polyhedron) -> Steps[int]:
    by_rows = partial(_presolved, solver, lambda solver, part, _: solver.count(part), [0] * polyhedron.size)
    return number((yield from from_hull(solver, polyhedron, [], by_rows)))


def series(solver: Solver, polyhedron: Polyhedron, weights: Sequence[int]) -> Steps[Sums]:
    weights = [*weights, *[0] * (polyhedron.size - len(weights))]  # a floor has none
    by_rows = partial(_presolved, solver, Solver.series, weights)
    return from_hull(solver, polyhedron, [[*weights, 0]], by_rows)


def dilates(solver: Solver, cone: Polyhedron, height: int) -> Steps[Sums]:
    """The series of the cone over a set, by one of its unknowns."""
    weights = [int(j == height) for j in range(cone.size)]
    return _presolved(solver, lambda solver, part, w: solver.dilates(part, w.index(1)), weights, cone)


def ehrhart(solver: Solver, polyhedron: Polyhedron) -> Steps[Sums]:
    size = polyhedron.size
    return from_hull(
        solver,
        polyhedron,
        [[0] * size + [1, 0]],
        lambda rows: dilates(solver, rows.cone(), size),
        dilates=True,
    )


def listing(solver: Solver, polyhedron: Polyhedron) -> Steps[Sums]:
    """The sum of one monomial for each solution."""
    size = polyhedron.size
    units = [unit(i, size + 1) for i in range(size)] if polyhedron.hull else []
    by_rows = partial(_presolved, solver, lambda solver, part, _: solver.listing(standard_form(part)), None)
    return from_hull(solver, polyhedron, units, by_rows)


def _presolved(
    solver: Solver, question: _Question, weights: Sequence[int] | None, polyhedron: Polyhedron
) -> Steps[Sums]:
    """A small system is answered before presolving would pay. With no weights the unknowns stay in order."""
    if not solver.run.plan.presolves:
        return (yield from question(solver, polyhedron, weights or ()))
    polyhedron = without_implied_orders(polyhedron)
    entries = sum(
        len(row) - (ONE in row)
        for row in (*polyhedron.inequalities, *polyhedron.strict, *polyhedron.equations)
    )
    pays = weights is not None and costs.sorting_pays(
        polyhedron.size, polyhedron.rows, entries, is_series=any(weights)
    )
    is_late = pays and polyhedron.size > costs.SORTED_AT_ONCE

    def canonical(part: Polyhedron, is_wanted: bool) -> Steps[Sums]:
        if weights is None or not is_wanted:
            return (yield from question(solver, part, weights or ()))
        order = yield from canonical_order(part, weights, solver.run)
        names = [solver.names[j] if j < len(solver.names) else "" for j in order]
        renamed = attrs.evolve(solver, names=names)
        return (yield from question(renamed, reordered(part, order), [weights[j] for j in order]))

    def afresh(run: Run) -> Steps[Sums | None]:
        if (
            tidy := (yield from without_implied_rows(polyhedron, run))
        ).rows == polyhedron.rows and not is_late:
            return None
        as_written.handicap = inf
        return (yield from canonical(tidy, pays))

    as_written: Runner[Sums] = Runner.of(lambda _: canonical(polyhedron, pays and not is_late))
    runners: list[Runner[Sums]] = [as_written, Runner.of(afresh)]
    if costs.presolve_pays(len(polyhedron.inequalities) + len(polyhedron.strict), polyhedron.size):
        runners.reverse()
    return (yield from Race(iter(runners), costs.BEFORE_PRESOLVE, solver.run).steps())
