"""A set that came as a hull: the race between the engines that take its generators, and its facets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from macmahon import costs
from macmahon.engines.barvinok import count_points
from macmahon.engines.enumeration import count_in_hull
from macmahon.polyhedra.hulls import in_sublattice
from macmahon.polyhedra.lattices import Matrix, on_lattice
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.simplex import Point, solve
from macmahon.rows import ONE, Row, sparse
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.systems.solving.blocks import applied
from macmahon.systems.solving.by_triangulation import sum_over_hull
from macmahon.systems.solving.solver import ZERO, Method, Solver, Sums
from macmahon.terms import Term


def from_hull(
    solver: Solver,
    polyhedron: Polyhedron,
    forms: Matrix,
    by_rows: Callable[[Polyhedron], Steps[Sums]],
    *,
    dilates: bool = False,
) -> Steps[Sums]:
    """The sum of the monomial whose exponents are the forms, over the set or the cone of its dilates."""
    if polyhedron.hull is None:
        return (yield from by_rows(polyhedron))
    run, hull = solver.run, _Hull.of(polyhedron, dilates)

    def from_facets(run: Run) -> Steps[Sums]:
        rows = yield from polyhedron.steps_to_rows(partial(run.spend, "finding facets"))
        if run.plan.presolves and not solver.method:
            if hull and hull.is_counted(forms) and not hull.congruences:
                return (yield from _count_by_facets(rows, run))
            yield from run.spend("preparing", costs.dense_system(rows.rows))
        return (yield from by_rows(rows))

    def after_cutting(run: Run) -> Steps[Sums | None]:
        cut = yield from polyhedron.steps_to_hull(partial(run.spend, "finding vertices"))
        found = cut and _Hull.of(cut, dilates)
        return (yield from _attempt(found.entrants(forms, solver.method) if found else [], run))

    if hull:
        runners = hull.entrants(forms, solver.method)
    else:
        may_cut = not polyhedron.strict and solver.method in (None, "triangulation")
        runners = [Runner.of(after_cutting)] if may_cut else []
    if solver.method:
        return (yield from _attempt(runners, run)) or (yield from from_facets(run))
    runners.append(Runner.of(from_facets, costs.HANDICAP_OF_FACETS))
    order = iter(runners[:: 1 if run.plan.presolves else -1])
    return (yield from Race(order, costs.SHORTEST_TURN, run).steps())


def _attempt(runners: list[Runner[Sums]], run: Run) -> Steps[Sums | None]:
    return (yield from Race(iter(runners), costs.SHORTEST_TURN, run).attempt()) if runners else None


class _Hull(NamedTuple):
    """The points of a hull that meet some congruences."""

    generators: Matrix
    congruences: Sequence[tuple[Row, int]]

    @staticmethod
    def of(polyhedron: Polyhedron, dilates: bool) -> _Hull | None:
        """None if other rows cut it."""
        size, congruences = polyhedron.size, polyhedron.congruences
        generators = [g for g in polyhedron._replace(congruences=()).generators() or () if any(g)]
        if not generators or not dilates:
            return _Hull(generators, congruences) if generators else None
        lifted = Polyhedron(size, frozenset(), congruences=congruences).cone().congruences
        return _Hull([*((*g, 0) for g in generators), (0,) * (size + 1) + (1,)], lifted)

    def is_counted(self, forms: Matrix) -> bool:
        return not forms and all(g[-1] for g in self.generators)

    def entrants(self, forms: Matrix, method: Method | None) -> list[Runner[Sums]]:
        runners: list[Runner[Sums]] = []
        if method in (None, "triangulation"):
            runners.append(Runner.of(partial(self._triangulated, forms)))
        if method in (None, "enumeration") and self.is_counted(forms):
            runners.append(Runner.of(self._lifted, costs.HANDICAP_OF_SHADOWS))
        return runners

    def _in_lattice(self) -> tuple[Matrix, Matrix]:
        """Generators in the lattice of the congruences: in its coordinates, and in the set's."""
        if not self.congruences:
            return self.generators, self.generators
        points, coordinates = in_sublattice(self.generators, self.congruences) or ([], [])
        return points, [applied(coordinates, point) for point in points]

    def _triangulated(self, forms: Matrix, run: Run) -> Steps[Sums | None]:
        points, generators = self._in_lattice()
        exponents = [applied(forms, g) for g in generators]
        if not _converges([m for g, m in zip(points, exponents) if not g[-1]]):
            return None  # the rows find the reason
        terms = yield from sum_over_hull(points, exponents, run)
        return None if terms is None else [terms] if terms else ZERO

    def _lifted(self, run: Run) -> Steps[Sums]:
        points, _ = self._in_lattice()
        return _as_product((yield from count_in_hull(points, run)) if points else 0)


def _count_by_facets(polytope: Polyhedron, run: Run) -> Steps[Sums]:
    """Facets are irredundant and dense, so they go straight to the cones."""
    if (rows := on_lattice(polytope.inequalities, polytope.equations, polytope.size)) is None:
        return ZERO
    return _as_product((yield from count_points(rows, len(rows[0]) - 1, run)))


def _as_product(total: int) -> Sums:
    return [[Term({(): total}, ())]] if total else ZERO


def _converges(rays: Matrix) -> bool:
    """Whether the rays' monomials are small: in one variable as it is, and in several in some order."""
    if not rays or len(rays[0]) < 2:
        return all(ray and ray[0] > 0 for ray in rays)
    equations = [sparse(column, len(rays)) for column in zip(*rays)]
    return not isinstance(solve([*equations, dict.fromkeys(range(len(rays)), 1) | {ONE: -1}]), Point)
