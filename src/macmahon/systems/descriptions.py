"""The race between the descriptions of one polyhedron: its generators, its rows, and its rows presolved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

import attrs

from macmahon import costs
from macmahon.engines.barvinok import count_points
from macmahon.engines.enumeration import count_in_hull
from macmahon.polyhedra.hulls import in_sublattice
from macmahon.polyhedra.lattices import Matrix, on_lattice
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.rows import ONE, Row, sparse
from macmahon.polyhedra.simplex import Point, solve
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.systems.blocks import applied
from macmahon.systems.by_triangulation import sum_over_hull
from macmahon.systems.canonical_order import canonical_order, reordered
from macmahon.systems.presolve import without_implied_orders, without_implied_rows
from macmahon.systems.solver import ZERO, Product, Solver, number
from macmahon.systems.standard_form import standard_form
from macmahon.terms import Term

_Question = Callable[[Solver, Polyhedron, Sequence[int]], Steps[Product]]


class _Hull(NamedTuple):
    """A set as the points of a hull that meet some congruences. With no generators it is no such set."""

    generators: Matrix
    congruences: Sequence[tuple[Row, int]]


def _hull_of(polyhedron: Polyhedron) -> _Hull:
    return _Hull(polyhedron._replace(congruences=()).generators() or (), polyhedron.congruences)


def count(solver: Solver, polyhedron: Polyhedron) -> Steps[int]:
    by_rows = partial(_presolved, solver, lambda solver, part, _: solver.count(part), [0] * polyhedron.size)
    return number((yield from _from_hull(solver, polyhedron, _hull_of(polyhedron), [], by_rows)))


def series(solver: Solver, polyhedron: Polyhedron, weights: Sequence[int]) -> Steps[Product]:
    weights = [*weights, *[0] * (polyhedron.size - len(weights))]  # a floor has none
    by_rows = partial(_presolved, solver, Solver.series, weights)
    return _from_hull(solver, polyhedron, _hull_of(polyhedron), [[*weights, 0]], by_rows)


def dilates(solver: Solver, cone: Polyhedron, height: int) -> Steps[Product]:
    """The series of the cone over a set, by one of its unknowns."""
    weights = [int(j == height) for j in range(cone.size)]
    return _presolved(solver, lambda solver, part, w: solver.dilates(part, w.index(1)), weights, cone)


def ehrhart(solver: Solver, polyhedron: Polyhedron) -> Steps[Product]:
    size, (generators, congruences) = polyhedron.size, _hull_of(polyhedron)
    rays = [(*g, 0) for g in generators if any(g)]
    lifted = [({size if j == ONE else j: c for j, c in row.items()}, m) for row, m in congruences]
    cone = _Hull([*rays, (0,) * (size + 1) + (1,)] if rays else [], lifted)
    return _from_hull(
        solver, polyhedron, cone, [[0] * size + [1, 0]], lambda rows: dilates(solver, rows.cone(), size)
    )


def listing(solver: Solver, polyhedron: Polyhedron) -> Steps[Product]:
    """The sum of one monomial for each solution."""
    size, hull = polyhedron.size, _hull_of(polyhedron)
    units = [[int(i == j) for j in range(size + 1)] for i in range(size)] if hull.generators else []
    by_rows = partial(_presolved, solver, lambda solver, part, _: solver.listing(standard_form(part)), None)
    return _from_hull(solver, polyhedron, hull, units, by_rows)


def _from_hull(
    solver: Solver,
    polyhedron: Polyhedron,
    hull: _Hull,
    forms: Matrix,
    by_rows: Callable[[Polyhedron], Steps[Product]],
) -> Steps[Product]:
    run, generators = solver.run, [g for g in hull.generators if any(g)]
    is_count = not forms and all(g[-1] for g in generators)

    def from_facets(run: Run) -> Steps[Product]:
        rows = yield from polyhedron.steps_to_rows(partial(run.spend, "finding facets"))
        if generators and not (solver.method or run.takes_problems_as_written):
            if is_count and not hull.congruences:
                return (yield from _count_by_facets(rows, run))
            yield from run.spend("preparing", costs.dense_system(rows.rows))
        return (yield from by_rows(rows))

    def triangulated(run: Run) -> Steps[Product | None]:
        exponents = [applied(forms, g) for g in generators]
        if not _converges([m for g, m in zip(points, exponents) if not g[-1]]):
            return None  # the rows find the reason
        terms = yield from sum_over_hull(points, exponents, run)
        return None if terms is None else [terms] if terms else ZERO

    def lifted(run: Run) -> Steps[Product]:
        return _as_product((yield from count_in_hull(points, run)))

    if not generators or solver.method not in (None, "triangulation", "enumeration" if is_count else None):
        return (yield from from_facets(run))
    points: Matrix = generators
    if hull.congruences:
        if (found := in_sublattice(generators, hull.congruences)) is None:
            return ZERO
        points, generators = found[0], [applied(found[1], g) for g in found[0]]
    if solver.method:
        forced = triangulated if solver.method == "triangulation" else lifted
        return (yield from forced(run)) or (yield from from_facets(run))
    runners = [Runner.of(triangulated), Runner.of(from_facets, costs.HANDICAP_OF_FACETS)]
    if run.takes_problems_as_written:
        runners.reverse()
    elif is_count:
        runners.insert(1, Runner.of(lifted, costs.HANDICAP_OF_SHADOWS))
    return (yield from Race(iter(runners), costs.SHORTEST_TURN, run).steps())


def _count_by_facets(polytope: Polyhedron, run: Run) -> Steps[Product]:
    """Facets are irredundant and dense, so they go straight to the cones."""
    if (rows := on_lattice(polytope.inequalities, polytope.equations, polytope.size)) is None:
        return ZERO
    return _as_product((yield from count_points(rows, len(rows[0]) - 1, run)))


def _as_product(total: int) -> Product:
    return [[Term({(): total}, ())]] if total else ZERO


def _converges(rays: Matrix) -> bool:
    """Whether the rays' monomials are small: in one variable as it is, and in several in some order."""
    if not rays or len(rays[0]) < 2:
        return all(ray and ray[0] > 0 for ray in rays)
    equations = [sparse(column, len(rays)) for column in zip(*rays)]
    return not isinstance(solve([*equations, dict.fromkeys(range(len(rays)), 1) | {ONE: -1}]), Point)


def _presolved(
    solver: Solver, question: _Question, weights: Sequence[int] | None, polyhedron: Polyhedron
) -> Steps[Product]:
    """A small system is answered before presolving would pay. With no weights the unknowns stay in order."""
    if solver.run.takes_problems_as_written:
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

    def canonical(part: Polyhedron, is_wanted: bool) -> Steps[Product]:
        if weights is None or not is_wanted:
            return (yield from question(solver, part, weights or ()))
        order = yield from canonical_order(part, weights, solver.run)
        names = [solver.names[j] if j < len(solver.names) else "" for j in order]
        renamed = attrs.evolve(solver, names=names)
        return (yield from question(renamed, reordered(part, order), [weights[j] for j in order]))

    def afresh(run: Run) -> Steps[Product | None]:
        if (
            tidy := (yield from without_implied_rows(polyhedron, run))
        ).rows == polyhedron.rows and not is_late:
            return None
        as_written.handicap = inf
        return (yield from canonical(tidy, pays))

    as_written: Runner[Product] = Runner.of(lambda _: canonical(polyhedron, pays and not is_late))
    runners: list[Runner[Product]] = [as_written, Runner.of(afresh)]
    if costs.presolve_pays(len(polyhedron.inequalities) + len(polyhedron.strict), polyhedron.size):
        runners.reverse()
    return (yield from Race(iter(runners), costs.BEFORE_PRESOLVE, solver.run).steps())
