"""A cone's share of the sum or the integral of a polynomial.

Along its edges the cone is a product of half-lines ``s ≥ k``. The sum of ``s^b·exp(z·s)`` over one is a
derivative of ``1/(1 - exp(z))``, and the integral one of ``-1/z``. With ``z = rate·t`` for a generic
direction, the share is the constant term in ``t`` (Barvinok and Pommersheim, 1999; Lawrence, 1991).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import factorial, gcd, lcm, perm, prod
from operator import mul
from typing import Any, NamedTuple

import attrs
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from macmahon.engines.barvinok.parametric_vertices import MovingCone
from macmahon.limits import require
from macmahon.parametric.steps import Step
from macmahon.polyhedra.fibration import Fibration
from macmahon.rational.products import composed_size, in_pairs
from macmahon.rational.todd import todd_coefficients
from macmahon.runtime import Json
from macmahon.terms import Exponents, Polynomial

_PRECISION = 64


class StepPolynomial(NamedTuple):
    """A polynomial in some steps, over a denominator."""

    steps: Sequence[Step]
    parts: Sequence[tuple[Sequence[int], Sequence[int]]]
    """The exponents of all steps but the first, with a polynomial in the first, highest power first."""
    denominator: int

    @staticmethod
    def of(data: Json) -> StepPolynomial:
        return StepPolynomial(list(map(Step.of, data[0])), data[1], data[2])

    @property
    def degree(self) -> int:
        return max((sum(exponents) + len(top) - 1 for exponents, top in self.parts), default=0)

    def numerator_at(self, point: Sequence[int]) -> int:
        x, total = self.steps[0].at(point), 0
        others = [step.at(point) for step in self.steps[1:]]
        for exponents, coefficients in self.parts:
            value = 0
            for c in coefficients:
                value = value * x + c
            total += value * prod(map(pow, others, exponents)) if others else value
        return total

    def monomials(self) -> Polynomial:
        return {
            (k, *exponents): fmpq(c, self.denominator)
            for exponents, coefficients in self.parts
            for k, c in enumerate(reversed(coefficients))
            if c
        }


@attrs.frozen(slots=False)
class PolynomialShare:
    """The summand is in the polyhedron's own coordinates. None stands for 1."""

    lattice: Fibration
    summand: dict[Exponents, int] | None
    is_real: bool

    @property
    def name(self) -> Json:
        return [self.is_real, self.summand and [sorted(self.summand.items()), *self.lattice[:3]]]

    def __call__(self, cone: MovingCone, direction: list[int]) -> StepPolynomial | None:
        size, rates = len(self.lattice.section[0]), [sum(map(mul, edge, direction)) for edge in cone.edges]
        if not all(rates):
            return None
        # A real corner is its step over the denominator, and an integer one is rounded up.
        scale = cone.denominator if self.is_real else 1
        is_whole = self.is_real or cone.denominator == 1
        if self.summand is None:
            return self._unweighted(cone, rates, scale, is_whole)
        corners = [
            Step(tuple(r)) if is_whole else Step.ceiling(tuple(r), cone.denominator) for r in cone.corners
        ]
        steps = [
            Step.combination(rates, corners, size),
            *corners,
            *(Step.unit(i, size) for i in range(size - 1)),
        ]
        parts = self._weighted(cone, rates, scale)
        below = lcm(*[int(part.denom()) for part in parts.values()])
        whole = ((m, (part * (below * cone.weight)).numer()) for m, part in parts.items() if part)
        return StepPolynomial(steps, [(m, list(map(int, top.coeffs()))[::-1]) for m, top in whole], below)

    def _unweighted(self, cone: MovingCone, rates: list[int], scale: int, is_whole: bool) -> StepPolynomial:
        """Many cones look alike once their rates are made positive, by ``1/(1 - z) = -z⁻¹/(1 - z⁻¹)``."""
        size, turned = len(self.lattice.section[0]), [rate for rate in rates if rate < 0]
        if is_whole:
            step = Step(tuple([sum(map(mul, rates, column)) for column in zip(*cone.corners)]) or (0,) * size)
        else:
            step = Step.combination(
                rates, [Step.ceiling(tuple(r), cone.denominator) for r in cone.corners], size
            )
        if turned and not self.is_real:
            step = Step((*step.linear[:-1], step.linear[-1] - sum(turned)), step.floors)
        weight = -cone.weight if len(turned) % 2 else cone.weight
        top, below = _plain_term(tuple(sorted(map(abs, rates))), weight, scale, self.is_real)
        return StepPolynomial([step], [((), top)], below)

    def _weighted(self, cone: MovingCone, rates: list[int], scale: int) -> dict[Exponents, fmpq_poly]:
        """By the monomials in the corner ``k`` and the parameters, with the summand expanded around ``k``."""
        assert self.summand is not None
        (section, divisor, kernel, *_), d = self.lattice, len(rates)
        ring: Any = fmpq_mpoly_ctx.get(("x", 2 * d + len(section[0])), "lex")
        variables, zero = ring.gens(), ring.constant(0)
        along = [variables[j] + variables[d + j] / scale for j in range(d)]
        free = [sum(map(mul, column, along), zero) for column in zip(*cone.edges)]
        across = [*variables[2 * d : -1], 1]
        images = [
            sum((step[j] * y for step, y in zip(kernel, free)), sum(map(mul, row, across), zero) / divisor)
            for j, row in enumerate(section[: len(next(iter(self.summand)))])
        ]
        source: Any = fmpq_mpoly_ctx.get(("y", len(images)), "lex")
        require("expansion", composed_size(self.summand, images) // 4, "The summand at one vertex")
        moved = source.from_dict(self.summand).compose(*images, ctx=ring)
        require("expansion", len(moved), "The summand at one vertex")
        terms, parts = dict[Exponents, fmpq_poly](), dict[Exponents, fmpq_poly]()
        for monomial, c in moved.terms():
            powers, rest = tuple(map(int, monomial[:d])), tuple(map(int, monomial[d:-1]))
            if powers not in terms:
                terms[powers] = _constant_term(rates, powers, scale, self.is_real)
            parts[rest] = terms[powers] * c + parts.get(rest, 0)
        return parts


def _constant_term(rates: Sequence[int], powers: Sequence[int], scale: int, is_real: bool) -> fmpq_poly:
    """For one monomial, as a polynomial in ``scale`` times the direction's value at the corner."""
    order = len(rates) + sum(powers)
    series = fmpq_poly([fmpq(1, prod(rate ** (b + 1) for rate, b in zip(rates, powers)))])
    for rate, b in zip(rates, powers):
        series = series.mul_low(_half_line(rate, b, 1 if is_real else order + 1), order + 1)
    return fmpq_poly([series[order - i] / (factorial(i) * scale**i) for i in range(order + 1)])


@lru_cache(maxsize=4096)
def _plain_term(rates: tuple[int, ...], weight: int, scale: int, is_real: bool) -> tuple[list[int], int]:
    """`_constant_term` for the monomial 1, as integers from the highest power down, and their denominator."""
    d, series = len(rates), fmpq_poly([(-1) ** (len(rates) * is_real) * weight])
    for rate in () if is_real else rates:
        series = series.mul_low(_half_line(rate, 0, d + 1), d + 1)
    numerator = series.numer()
    top = [int(numerator[k]) * perm(d, k) * scale**k for k in range(d + 1)]
    below = int(series.denom()) * factorial(d) * scale**d * prod(rates)
    common = gcd(below, *top)
    return [c // common for c in top], below // common


@lru_cache(maxsize=4096)
def _half_line(rate: int, b: int, length: int) -> fmpq_poly:
    """``z^(b + 1)`` times the ``b``-th derivative of ``1/(1 - exp(z))``, at ``z = rate·t``."""
    _, *todd = todd_coefficients(length)
    return -fmpq_poly(
        [(-1) ** b * factorial(b), *(c * perm(n, b) * rate ** (n + 1) for n, c in enumerate(todd))]
    )


def fixed_point(shares: Iterable[tuple[int, StepPolynomial]], point: Sequence[int]) -> int:
    """The sum of multiples of shares, with `_PRECISION` binary digits after the point."""
    return sum(
        (times * share.numerator_at(point) << _PRECISION) // share.denominator for times, share in shares
    )


def total_at(shares: Iterable[tuple[int, StepPolynomial]], point: Sequence[int], *, is_real: bool) -> fmpq:
    """The sum of multiples of shares. Those of a sum over integers have huge denominators, which cancel."""
    if is_real:
        parts = [fmpq(times, share.denominator) * share.numerator_at(point) for times, share in shares]
        return in_pairs([fmpq(), *parts], fmpq.__add__)
    return fmpq((fixed_point(shares, point) + (1 << _PRECISION - 1)) >> _PRECISION)
