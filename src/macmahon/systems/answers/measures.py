"""Sums, volumes and integrals, factor by factor. The last two are of real points, so no row is rounded."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import gcd, prod

import attrs
from flint import fmpq

from macmahon import costs
from macmahon.engines.triangulation import hull_volume
from macmahon.errors import DivergenceError, InputError
from macmahon.formulas import as_form, atoms_in
from macmahon.limits import require
from macmahon.notation.numerals import common_denominator
from macmahon.parametric.families import Body, Family, body
from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.tables import Table
from macmahon.parametric.steps import Step
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rational.polynomials import add_to
from macmahon.rows import ONE
from macmahon.runtime import Race, Run, Runner, Steps, finish
from macmahon.systems.answers.in_parameters import bodies, domain, recession
from macmahon.systems.answers.sums import Signed, by_cases, raced
from macmahon.systems.logic.cases import disjoint_cases
from macmahon.systems.logic.regions import Region
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.systems.solving import descriptions
from macmahon.systems.solving.by_measures import (
    Moment,
    Volume,
    by_descent_from_rows,
    volume_of,
    weighted_family,
)
from macmahon.systems.solving.solver import Solver
from macmahon.systems.solving.summands import Summand
from macmahon.terms import Exponents, Polynomial

_FEW_DIMENSIONS = 5


def plain_sum(region: Region, summand: Summand, solver: Solver) -> fmpq:
    """The sum of a polynomial over the solutions of a system with no parameter."""
    polynomial, size = summand.polynomial, region.polyhedron.size

    def add_up(parts: Signed, solver: Solver) -> Steps[fmpq]:
        total = fmpq()
        for times, part, shape in (yield from bodies(parts, range(0), None, solver)):
            total += times * (yield from _moment(part, shape, polynomial, solver, is_real=False))
        return total

    # Enumeration carries the summand's value if that is linear, and else the unknowns that it has.
    used = [j for j in range(size) if any(m[j] for m in polynomial)]
    is_linear = all(sum(m) < 2 for m in polynomial)
    linear = as_form({m.index(1) if any(m) else ONE: c for m, c in polynomial.items()} if is_linear else {})

    def weighed(counts: Polynomial) -> fmpq:
        if is_linear:
            return fmpq(sum(value * times for (value,), times in counts.items()))
        powers = [([m[j] for j in used], c) for m, c in polynomial.items()]
        return fmpq(sum(n * c * prod(map(pow, x, m)) for x, n in counts.items() for m, c in powers))

    cases = by_cases(region, range(size), solver, add_up)
    steps = raced(cases, region, [linear] if is_linear else [((j, 1),) for j in used], weighed, solver)
    return finish(solver.run.once(lambda: ["answer"], steps, str, fmpq)) / summand.divisor


def plain_integral(region: Region, integrand: Summand | None, solver: Solver) -> fmpq:
    """The integral of a polynomial, or the volume, for a system with no parameter."""
    polynomial, divisor, _ = integrand or Summand({(0,) * region.polyhedron.size: 1}, 1)

    whole, is_plain = region.polyhedron, not (region.conditions or integrand)
    # The preparation for the other engines takes longer than the whole descent of a small polytope.
    others = [e for e in solver.engines if e.task is not Volume or "triangulation" not in e.methods]
    descends = is_plain and not solver.method and len(others) < len(solver.engines) and whole.hull is None
    if (
        descends := descends
        and solver.run.plan.splits_measures
        and whole.rows > 0
        and len(whole.factors()) == 1
    ):
        solver = attrs.evolve(solver, engines=others)

    def by_rows(run: Run) -> Steps[fmpq]:
        rows = yield from whole.steps_to_rows(partial(run.spend, "finding facets"))
        yield from run.spend("preparing", 2 * costs.preparation(rows.rows + len(rows.nonnegative), rows.size))
        total = fmpq()
        for part, shape in (yield from largest_parts(region._replace(polyhedron=rows), range(0), solver)):
            total += yield from _moment(part, shape, polynomial, solver, is_real=True, is_plain=not integrand)
        return total / divisor

    def by_hull(run: Run) -> Steps[fmpq | None]:
        is_wanted = is_plain and solver.method in (None, "triangulation")
        generators = whole.generators() if is_wanted else None
        if not generators or not all(generator[-1] for generator in generators):
            return None
        return (yield from hull_volume(generators, run))

    if descends:
        first = Runner.of(partial(by_descent_from_rows, whole), costs.HANDICAP_OF_DESCENT)
        steps = Race(iter([first, Runner.of(by_rows)]), costs.MEASURES_TURN, solver.run).steps()
    else:
        runners = [Runner.of(by_hull), Runner.of(by_rows, costs.HANDICAP_OF_FACETS)]
        steps = Race(iter(runners), costs.SHORTEST_TURN, solver.run).steps()
    return finish(solver.run.once(lambda: ["answer"], steps, str, fmpq)) if polynomial else fmpq()


def _moment(
    part: Polyhedron,
    shape: Body,
    polynomial: dict[Exponents, int],
    solver: Solver,
    *,
    is_real: bool,
    is_plain: bool = False,
) -> Steps[fmpq]:
    """The sum or integral over a bounded part. Small factors go first, and leave the largest a polynomial."""
    part, splits = part.by_rows(), solver.run.plan.splits_measures
    *small, (unknowns, largest) = (
        sorted(part.factors(), key=lambda f: f[1].size) if splits else [(list(range(part.size)), part)]
    )

    def of_factor(factor: Polyhedron, weight: dict[Exponents, int]) -> Steps[fmpq]:
        if not weight or not (own := shape if factor is part else body(factor, (), is_real=is_real)):
            return fmpq()
        if any(map(any, weight)) or not (splits or is_plain):
            return fmpq((yield from solver.race(Moment(factor, own, weight, is_real))))
        [c] = weight.values()
        if not is_real:
            return fmpq(c * (yield from descriptions.count(solver, factor)))
        return c * (yield from volume_of(factor, own, solver))

    def restricted(monomial: Exponents, positions: Sequence[int]) -> Exponents:
        return tuple([monomial[j] if j < len(monomial) else 0 for j in positions])

    if not small:
        return (yield from of_factor(part, polynomial))
    weights: dict[Exponents, fmpq] = {m: fmpq(c) for m, c in polynomial.items()}
    for positions, factor in small:
        moments = {}
        for power in sorted({restricted(m, positions) for m in weights}):
            moments[power] = yield from of_factor(factor, {power: 1})
        weights = {m: c * moments[restricted(m, positions)] for m, c in weights.items()}
    rest: dict[Exponents, fmpq] = {}
    add_to(rest, ((restricted(m, unknowns), c) for m, c in weights.items() if c))
    scale = common_denominator(list(rest.values()))
    return (yield from of_factor(largest, {m: int((c * scale).numerator) for m, c in rest.items()})) / scale


def integral(
    region: Region, parameters: range, integrand: Summand | None, solver: Solver
) -> PiecewiseQuasipolynomial:
    """The formula for an integral, over the parts whose dimension is the highest for general parameters."""
    polynomial, divisor = integrand[:2] if integrand else (None, 1)
    families, parts = [], finish(largest_parts(region, parameters, solver)) if polynomial != {} else []
    if parts and (formula := _of_dilates(region, parameters, parts[0][1], integrand, solver)):
        return formula
    for part, shape in parts:
        families += _opened(
            finish(weighted_family(1, shape, polynomial, solver.run, is_real=True)), part, shape
        )
    return PiecewiseQuasipolynomial(*domain(region, parameters, solver), tuple(families), divisor, True)


def _of_dilates(
    region: Region, parameters: range, shape: Body, integrand: Summand | None, solver: Solver
) -> PiecewiseQuasipolynomial | None:
    """Where one parameter only scales the set, a homogeneous integrand gives a multiple of its power."""
    part, degrees = region.polyhedron.by_rows(), {sum(m) for m in integrand.polynomial} if integrand else {0}
    is_cone = not region.conditions and not any(
        ONE in row for row in (*part.inequalities, *part.strict, *part.equations)
    )
    is_scale = len(parameters) == 1 and parameters[0] in part.nonnegative and not shape.lattice.equations
    is_worth = (
        shape.dimension > _FEW_DIMENSIONS and solver.method != "cones" and solver.run.plan.splits_measures
    )
    if not (is_cone and is_scale and is_worth and len(degrees) == 1) or part.congruences:
        return None
    value = plain_integral(Region(part.cut({parameters[0]: 1, ONE: -1}, "=")), integrand, solver)
    power = FloorPolynomial.of_step(Step((1, 0))) ** (shape.dimension + min(degrees)) * value
    return PiecewiseQuasipolynomial.of(Table(*domain(region, parameters, solver), (), [([], power)], True))


def _opened(closed: Family, part: Polyhedron, shape: Body) -> list[Family]:
    """A strict inequality in the parameters alone cuts off a face of full measure. Each is subtracted."""
    d, families = shape.dimension, [closed]
    for row in dict.fromkeys(map(shape.lattice.restricted, part.strict)):
        if not any(row[:d]) and any(row[d:-1]):
            face = tuple([c // gcd(*row) for c in row[d:]])
            families += [attrs.evolve(f, times=-f.times, equations=[*f.equations, face]) for f in families]
            require("cases", len(families), "The strict inequalities in the parameters")
    return families


def general_dimension(region: Region, parameters: range, solver: Solver) -> int:
    """The dimension in which `integral` measures."""
    return max((shape.dimension for _, shape in finish(largest_parts(region, parameters, solver))), default=0)


def largest_parts(region: Region, parameters: range, solver: Solver) -> Steps[list[tuple[Polyhedron, Body]]]:
    """The cases are found in the cone over the set, where rounding to integers loses nothing."""
    parts, height = [region.polyhedron.by_rows()], region.polyhedron.size
    if region.conditions:
        if any(f.kind in ("floor", "mod") for f in region.functions) or any(
            atom.modulus for formula in region.conditions for atom in atoms_in(formula)
        ):
            raise InputError("A floor, a remainder or a congruence inside logic has no volume.")
        cone = region.cone()
        cases = yield from disjoint_cases(
            cone._replace(polyhedron=cone.polyhedron.cut({height: 1}, ">")), solver.run, convex=True
        )
        parts = [case.polyhedron.cut({height: 1, ONE: -1}, "=") for case in cases]
    shapes = [(part, shape) for part in parts if (shape := body(part, parameters, is_real=True))]
    dimension = max((shape.dimension for _, shape in shapes), default=0)
    largest = [(part, shape) for part, shape in shapes if shape.dimension == dimension]
    for part, _ in largest:
        try:
            yield from solver.ranked(standard_form(recession(part, parameters)), None)
        except DivergenceError as error:
            message = f"The set is unbounded: {str(error).partition(': ')[2]}"
            raise DivergenceError(message, direction=error.direction) from None
    return largest
