"""The volume of one polytope, and the sum or integral of a polynomial over it, in each way."""

from __future__ import annotations

from collections import Counter
from math import comb, factorial, prod
from operator import mul
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from macmahon import costs
from macmahon.engines.barvinok.volumes import volume
from macmahon.engines.triangulation import descent_volume
from macmahon.limits import current, require
from macmahon.polyhedra.linear_programs import implied_rows
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rational import specialised
from macmahon.rational.polynomials import binomial
from macmahon.rational.products import expand, multiply
from macmahon.rows import dense
from macmahon.runtime import Json, Run, Steps
from macmahon.systems.solving import descriptions
from macmahon.systems.solving.solver import Solver, number
from macmahon.systems.solving.summands import unweighted, with_boxes
from macmahon.terms import RATIONALS, Exponents, Term

if TYPE_CHECKING:
    from macmahon.engines.barvinok.parametric_vertices import MovingCone
    from macmahon.parametric.families import Body, Family


class Volume(NamedTuple):
    polytope: Polyhedron
    body: Body
    is_gentle: bool = False
    """Whether its dimension is high and its coefficients small. Then its vertices tend to be degenerate."""


class Moment(NamedTuple):
    """A polynomial's sum over the integer points of a body, or with ``is_real`` its integral."""

    polytope: Polyhedron
    body: Body
    polynomial: dict[Exponents, int]
    is_real: bool

    @property
    def is_short(self) -> bool:
        """Whether a few counts or volumes make it up."""
        return len(self.polynomial) <= 200 and max(map(sum, self.polynomial)) <= 6


def by_lawrence(task: Volume, run: Run) -> Steps[fmpq]:
    return volume(task.body.rows, task.body.dimension, run)


def by_descent(task: Volume, run: Run) -> Steps[fmpq | None]:
    return descent_volume(task.body.rows, (), run)


def by_descent_from_rows(polyhedron: Polyhedron, run: Run) -> Steps[fmpq | None]:
    """With no preparation, since the vertices show the dimension, and that the set is bounded."""
    size = polyhedron.size + len(polyhedron.congruences)
    quotients = [{**row, j: m} for j, (row, m) in enumerate(polyhedron.congruences, polyhedron.size)]
    signs = [{j: 1} for j in polyhedron.nonnegative]
    sides, equations, strict = (
        [dense(row, size) for row in rows]
        for rows in (
            [*signs, *polyhedron.inequalities],
            [*polyhedron.equations, *quotients],
            polyhedron.strict,
        )
    )
    return descent_volume(sides, equations, run, strict)


def by_dilates(task: Volume, solver: Solver) -> Steps[fmpq]:
    """From the pole of the Ehrhart series at 1. Only every so many dilates may meet the lattice."""
    polytope, body, _ = task
    closed = polytope._replace(inequalities=[*polytope.inequalities, *polytope.strict], strict=())
    terms = [Term(expand([(binomial((1,), 1), body.dimension + 1)], RATIONALS), ())]
    for factor in (yield from descriptions.dilates(solver, closed.cone(), closed.size)):
        terms = [Term(multiply(a, c, RATIONALS), b + d) for a, b in terms for c, d in factor]
    values = yield from specialised(terms, [()], solver.run)
    return (
        sum((term.numerator[()] for term in values), fmpq())
        * body.lattice.steps[0][-1]
        / factorial(body.dimension)
    )


def by_vertex_cones(task: Moment, run: Run) -> Steps[fmpq]:
    from macmahon.parametric.polynomial_cones import total_at

    # A vertex is not interrupted, so the first is paid in advance.
    unknowns, degree = sum(map(any, zip(*task.polynomial))), max(map(sum, task.polynomial))
    monomials = comb(2 * min(unknowns * degree, task.body.dimension) + degree, degree)
    yield from run.spend("preparing", min(monomials, 10**7) * costs.SUMMAND_MONOMIAL // costs.TERM)
    found = yield from weighted_family(1, task.body, task.polynomial, run, is_real=task.is_real)
    return total_at(((1, cone) for cone in found.shares_at((1,))), (1,), is_real=task.is_real)


def weighted_family(
    times: int, shape: Body, polynomial: dict[Exponents, int] | None, run: Run, *, is_real: bool
) -> Steps[Family]:
    """The vertices' shares of a sum or an integral. If one may be too large, all are measured first."""
    from macmahon.parametric.families import family
    from macmahon.parametric.polynomial_cones import PolynomialShare, StepPolynomial

    if polynomial:
        room, degree = _Room(shape.lattice.kernel, polynomial, is_real), max(map(sum, polynomial))
        if room.of(comb(2 * shape.dimension + degree, degree), degree) > current().expansion:
            yield from family(1, shape, room, int, run)
    share = PolynomialShare(shape.lattice, polynomial, is_real)
    return (yield from family(times, shape, share, StepPolynomial.of, run))


class _Room(NamedTuple):
    """Stands in for a cone's share of a polynomial, and only refuses one that would be too large."""

    kernel: list[list[int]]
    polynomial: dict[Exponents, int]
    is_real: bool

    @property
    def name(self) -> Json:
        return ["room", self.is_real]

    @staticmethod
    def of(monomials: int, degree: int) -> int:
        """Each monomial at a vertex brings a polynomial of that degree, with about as many digits."""
        return max(monomials // 4, (monomials + 40 * degree) * degree**2 // 20_000)

    def __call__(self, cone: MovingCone, direction: list[int]) -> int:
        """An edge gives two variables to each unknown that changes along it: a corner and a distance."""
        rates = [[sum(map(mul, edge, column)) for edge in cone.edges] for column in zip(*self.kernel)]
        widths, counts = [2 * sum(map(bool, row)) for row in rates], Counter[int]()
        for m in self.polynomial:
            moving = [(width, e) for width, e in zip(widths, m) if width and e]
            counts[sum(e for _, e in moving)] += prod(comb(width + e - 1, e) for width, e in moving)
        monomials = sum(min(n, comb(2 * len(cone.edges) + k - 1, k)) for k, n in counts.items() if k)
        require("expansion", self.of(monomials, max(counts)), "The summand at one vertex")
        return 0


def by_counts(task: Moment, solver: Solver) -> Steps[fmpq]:
    """An unknown that is repeated carries a binomial coefficient as its weight."""
    total = fmpq()
    for times, part, _ in unweighted(task.polytope, task.polynomial, []):
        total += times * number((yield from solver.count(part)))
    return total


def by_volumes(task: Moment, solver: Solver) -> Steps[fmpq]:
    """A factor of a monomial is the length of an interval, in one more dimension."""
    from macmahon.parametric.families import body

    total = fmpq()
    for times, part in with_boxes(task.polytope, task.polynomial, is_real=True):
        yield from solver.run.spend("preparing", costs.preparation(part.rows, part.size))
        shape = body(part, (), is_real=True)
        if shape and shape.dimension == task.body.dimension + part.size - task.polytope.size:
            total += times * (yield from volume_of(part, shape, solver))
    return total


def volume_of(polytope: Polyhedron, shape: Body, solver: Solver) -> Steps[fmpq]:
    """The race for a volume. Implied rows go first, since they make vertices degenerate."""
    if not shape.dimension:
        return fmpq(1)
    if not solver.run.plan.splits_measures:
        return fmpq((yield from by_lawrence(Volume(polytope, shape), solver.run)))
    if len(shape.rows) > shape.dimension + 1:
        yield from solver.run.spend("preparing", costs.preparation(len(shape.rows), shape.dimension))
        implied = implied_rows(shape.rows, len(shape.rows)) or ()
        shape = shape._replace(rows=[row for i, row in enumerate(shape.rows) if i not in implied])
    rows = (*polytope.inequalities, *polytope.strict, *polytope.equations)
    task = Volume(
        polytope, shape, shape.dimension > 12 and all(abs(c) <= 2 for row in rows for c in row.values())
    )
    return fmpq((yield from solver.race(task, costs.MEASURES_TURN)))
