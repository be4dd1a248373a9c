"""Elements whose exponents hold parameters, and their coefficients, as sums over polyhedra.

A term ``1/∏(1 - m_j)`` is the sum of ``∏ m_j^(s_j)`` over all ``s ≥ 0``. An operator, or the choice of a
monomial, cuts that orthant by the exponents.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd
from operator import mul
from typing import Any

import attrs
from flint import fmpq

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.exponent_reader import read_with_parameters
from macmahon.errors import DivergenceError, InputError
from macmahon.limits import require
from macmahon.notation.names import Names, listed, split_names
from macmahon.notation.numerals import common_denominator
from macmahon.parametric.families import Family, body, family
from macmahon.parametric.polynomial_cones import PolynomialShare, StepPolynomial
from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
from macmahon.parametric.ring.tables import Table
from macmahon.parametric.ring.waves import Waves, in_floors
from macmahon.parametric.series import ParametricSeries
from macmahon.parametric.series_cones import SeriesCone, SeriesShare
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import facets
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rational.expanding.waves import Wave
from macmahon.rational.polynomials import binomial
from macmahon.rational.products import expand
from macmahon.rows import ONE, Row, combination, sparse
from macmahon.runtime import Run, finish
from macmahon.systems.solving import descriptions
from macmahon.systems.solving.engines import ENGINES
from macmahon.systems.solving.solver import Solver
from macmahon.terms import RATIONALS, Exponents, Scalar, Term


def element(field: IteratedLaurentField, value: Any, parameters: Names, free: Names) -> ParametricSeries:
    """What ``K(text, parameters=...)`` gives."""
    names, nonnegative = _domain(field, parameters, free)
    size, signs = len(names) + 1, [Step.unit(i, len(names) + 1).linear for i in nonnegative]
    cones = [
        SeriesCone(list(map(Step, exponents)), (), Step((0,) * size), [list(part.summands)])
        for exponents, part in read_with_parameters(field, value, names).items()
    ]
    whole = Family(1, [], [], [1] * size, signs, [((1 << len(signs)) - 1, cones)])
    return ParametricSeries(names, nonnegative, (whole,), field)


def applied(
    series: ParametricSeries, stages: Sequence[tuple[str, Sequence[int]]], run: Run
) -> ParametricSeries:
    """Each stage is a rule of an operator, with its variables."""
    field, k, families = series.field, len(series.parameters), []
    for times, context, numbers, exponents, term in _summands(series):
        for scalar, orthant, forms in _orthants(term, exponents, k):
            region = orthant._replace(
                inequalities=[sparse(row, k) for row in context[0]],
                equations=[sparse(row, k) for row in context[1]],
                congruences=[(sparse(row, k), modulus) for row, modulus in context[2]],
            )
            for rule, i in ((rule, i) for rule, indices in stages for i in indices):
                form = combination([1, rule == "Res"], [forms[i], {ONE: 1}])
                region = region.cut(form, "=" if rule in ("CT", "Res") else ">=")
                forms[i] = forms[i] if rule == "PT" else {}
            if (shape := body(region, range(k))) is None:
                continue
            _require_convergence(
                field, shape.rows, [shape.lattice.restricted(form) for form in forms], shape.dimension
            )
            ratios = [c for _, c, e in term.denominator for _ in range(e)]
            bases = {c: {j: 1 for j, other in enumerate(ratios, k) if other == c} for c in ratios if c != 1}
            powers = [*bases.items(), *((c, sparse(row, k)) for c, row in numbers)]
            share = SeriesShare(
                shape.lattice, [*forms, *(row for _, row in powers)], [c for c, _ in powers], scalar
            )
            families.append(finish(family(times, shape, share, SeriesCone.of, run)))
    return ParametricSeries(series.parameters, series.nonnegative, tuple(families), field)


def coefficient(
    element: ElliottRational, monomial: Any, parameters: Names, free: Names
) -> PiecewiseQuasipolynomial:
    names, nonnegative = _domain(element.field, parameters, free)
    k, found = len(names), list(read_with_parameters(element.field, monomial, names).items())
    if len(found) != 1:
        raise InputError(f"{monomial!r} is not a monomial with coefficient 1.")
    shift = element.field.exponents(found[0][1])
    wanted = [(*(-c for c in row[:-1]), -e) for row, e in zip(found[0][0], shift)]
    if (parts := _solution_sets(element, wanted, k)) is None:
        raise InputError(
            "This coefficient grows like a power of a number, so it is no quasipolynomial. A formula "
            "needs factors 1 - m or 1 + m."
        )
    divisor, families = common_denominator([scalar for scalar, _ in parts]), []
    with Run(progress=False) as run:
        for scalar, part in parts:
            if shape := body(part._replace(nonnegative=part.nonnegative | set(nonnegative)), range(k)):
                share, times = (
                    PolynomialShare(shape.lattice, None, is_real=False),
                    int((scalar * divisor).numerator),
                )
                families.append(finish(family(times, shape, share, StepPolynomial.of, run)))
    return PiecewiseQuasipolynomial(names, nonnegative, tuple(families), divisor)


def views(fraction: Term | None, tables: dict[int, Wave] | None) -> list[PiecewiseQuasipolynomial]:
    """The quasipolynomial of a fraction in q as a formula: for n >= 0, and for all n.

    It comes from the tables of its waves if those are given, and else from the cones of its far coefficients.
    """
    if tables is not None:
        waves: Waves = {
            ((int(order > 1),), order): {(k,): list(map(fmpq, row)) for k, row in enumerate(wave) if any(row)}
            for order, wave in tables.items()
        }
        last = Table(("n",), (), (), [([], in_floors({c: wave for c, wave in waves.items() if wave}, 1))])
    else:
        assert fraction is not None
        table = coefficient(IteratedLaurentField("q").from_terms([fraction]), "q^n", "n", None).by_pieces
        last = attrs.evolve(table, cells=[([], p) for rows, p in table.cells if all(r[0] >= 0 for r in rows)])
    return [PiecewiseQuasipolynomial.of(attrs.evolve(last, nonnegative=signs)) for signs in ((0,), ())]


def far_coefficient(element: ElliottRational, exponents: Exponents) -> Any:
    """As a sum of counts. None if a factor has another coefficient than ±1."""
    if (parts := _solution_sets(element, [(-e,) for e in exponents], 0)) is None:
        return None
    with Run(progress=False) as run:
        counts = [
            scalar * finish(descriptions.count(Solver([], None, run, ENGINES), part))
            for scalar, part in parts
        ]
    return RATIONAL_BASE.export(sum(counts, fmpq()))


def _domain(
    field: IteratedLaurentField, parameters: Names, free: Names
) -> tuple[tuple[str, ...], tuple[int, ...]]:
    names, signed = split_names(parameters or ()), split_names(free or ())
    if not field.scalars.is_rational:
        raise InputError(f"Parameters need rational coefficients, and this is {field}.")
    if both := [name for name in names if name in field.names]:
        raise InputError(f"{both[0]} is a variable of {field}, so it cannot be a parameter.")
    if strangers := [name for name in signed if name not in names]:
        raise InputError(f"{strangers[0]} is named as free, but the parameters are {listed(names)}.")
    return names, tuple(i for i, name in enumerate(names) if name not in signed)


def _summands(series: ParametricSeries) -> Iterator[tuple[Any, ...]]:
    """Each with its multiplicity, its conditions, its powers of numbers and its exponents."""
    size = len(series.field.names)
    for whole in series.families:
        for walls, cones in whole.vertices:
            sides = [wall for i, wall in enumerate(whole.half_open) if walls >> i & 1]
            for cone in cones:
                if len(cone.parts) > 1 or any(step.floors for step in cone.exponents):
                    raise InputError(
                        "This series has a floor or a parameter outside its exponents. Compose the operators "
                        "with @, and apply them at once."
                    )
                rows = [step.linear for step in cone.exponents]
                for term in series.field.from_terms(cone.parts[0]).summands:
                    context = sides, whole.equations, whole.congruences
                    yield whole.times, context, list(zip(cone.numbers, rows[size:])), rows[:size], term


def _orthants(
    term: Term, exponents: Sequence[Sequence[int]], k: int
) -> Iterator[tuple[Scalar, Polyhedron, list[Row]]]:
    """For each monomial: its scalar, the orthant of parameters and factors' powers, and the exponents."""
    require("matrix_entries", sum(e for _, _, e in term.denominator) ** 2, "The powers in the denominator")
    steps = [m for m, _, e in term.denominator for _ in range(e)]
    orthant = Polyhedron(k + len(steps), frozenset(range(k, k + len(steps))))
    for monomial, scalar in term.numerator.items():
        rows = ([*row[:-1], *(m[i] for m in steps), row[-1] + monomial[i]] for i, row in enumerate(exponents))
        yield scalar, orthant, [sparse(row, orthant.size) for row in rows]


def _solution_sets(
    element: ElliottRational, exponents: Sequence[Sequence[int]], k: int
) -> list[tuple[Scalar, Polyhedron]] | None:
    """Those whose counts add up to the constant term of the element times a monomial."""
    parts = []
    for top, bottom in element.summands:
        if not element.field.scalars.is_rational or any(c not in (1, -1) for _, c, _ in bottom):
            return None
        numerator = expand([(top, 1), *((binomial(m, 1), e) for m, c, e in bottom if c == -1)], RATIONALS)
        factors = tuple((m if c == 1 else tuple(2 * a for a in m), 1, e) for m, c, e in bottom)
        for scalar, orthant, forms in _orthants(Term(numerator, factors), exponents, k):
            parts.append((scalar, orthant._replace(equations=list(filter(None, forms)))))
    return parts


def _require_convergence(
    field: IteratedLaurentField, rows: Sequence[Sequence[int]], forms: Sequence[Sequence[int]], d: int
) -> None:
    for ray in facets([tuple(row[:d]) for row in rows], d)[0]:
        if not field.is_after_one(monomial := tuple([sum(map(mul, form, ray)) for form in forms])):
            divisor = gcd(*monomial) or 1
            culprit = field.monomial(tuple(e // divisor for e in monomial))
            raise DivergenceError(
                f"Ω≥ diverges: the terms run along the powers of {culprit}, which is not small."
            )
