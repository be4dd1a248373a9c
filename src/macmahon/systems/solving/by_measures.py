"""The volume of one polytope, and the sum or integral of a polynomial over it, in each way."""

from __future__ import annotations

from functools import partial
from math import comb, factorial
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from macmahon import costs
from macmahon.engines.barvinok.volumes import volume
from macmahon.engines.triangulation import hull_volume
from macmahon.polyhedra.double_description import facet_steps
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rational import specialised
from macmahon.rational.polynomials import binomial
from macmahon.rational.products import expand, multiply
from macmahon.runtime import Run, Steps
from macmahon.systems.solving import descriptions
from macmahon.systems.solving.solver import Solver, number
from macmahon.systems.solving.summands import unweighted
from macmahon.terms import RATIONALS, Exponents, Term

if TYPE_CHECKING:
    from macmahon.parametric.families import Body


class Volume(NamedTuple):
    polytope: Polyhedron
    body: Body

    @property
    def is_gentle(self) -> bool:
        """Whether its coefficients are small. Then its vertices tend to be degenerate."""
        rows = (*self.polytope.inequalities, *self.polytope.strict, *self.polytope.equations)
        return all(abs(c) <= 2 for row in rows for c in row.values())


class Moment(NamedTuple):
    """A polynomial's sum over the integer points of a body, or with ``is_real`` its integral."""

    polytope: Polyhedron
    body: Body
    polynomial: dict[Exponents, int]
    is_real: bool

    @property
    def is_short(self) -> bool:
        """Whether it is a sum that a few counts make up."""
        return not self.is_real and len(self.polynomial) <= 200 and max(map(sum, self.polynomial)) <= 6


def by_lawrence(task: Volume, run: Run) -> Steps[fmpq]:
    return volume(task.body.rows, task.body.dimension, run)


def by_vertices(task: Volume, run: Run) -> Steps[fmpq]:
    height = (0,) * task.body.dimension + (1,)
    generators, _ = yield from facet_steps(
        [*task.body.rows, height], len(height), partial(run.spend, "finding vertices")
    )
    return (yield from hull_volume(generators, run))


def by_dilates(task: Volume, solver: Solver) -> Steps[fmpq]:
    """From the pole of the Ehrhart series at 1. Only every so many dilates may meet the lattice."""
    polytope, body = task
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
    from macmahon.parametric.families import family
    from macmahon.parametric.polynomial_cones import PolynomialShare, StepPolynomial, total_at

    # A vertex is not interrupted, so the first is paid in advance.
    unknowns, degree = sum(map(any, zip(*task.polynomial))), max(map(sum, task.polynomial))
    monomials = comb(2 * min(unknowns * degree, task.body.dimension) + degree, degree)
    yield from run.spend("preparing", min(monomials, 10**7) * costs.SUMMAND_MONOMIAL // costs.TERM)
    share = PolynomialShare(task.body.lattice, task.polynomial, task.is_real)
    found = yield from family(1, task.body, share, StepPolynomial.of, run)
    return total_at(((1, cone) for cone in found.shares_at((1,))), (1,), is_real=task.is_real)


def by_counts(task: Moment, solver: Solver) -> Steps[fmpq]:
    """An unknown that is repeated carries a binomial coefficient as its weight."""
    total = fmpq()
    for times, part, _ in unweighted(task.polytope, task.polynomial, []):
        total += times * number((yield from solver.count(part)))
    return total
