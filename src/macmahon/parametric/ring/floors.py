"""Polynomials over the rationals in some parameters and in floors of affine forms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from math import prod
from operator import mul
from typing import Any, TypeAlias, TypeVar

import attrs
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from macmahon.limits import require
from macmahon.parametric.steps import Floor, Step
from macmahon.runtime import Json
from macmahon.terms import RATIONALS

Key = TypeVar("Key", bound=Floor | int)
Terms: TypeAlias = dict[tuple[Key, ...], fmpq_mpoly]
"""Sorted products of floors, or of any other unknowns, each with a nonzero polynomial in the parameters."""


def polynomials(size: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("p", size), "deglex")


def affine(row: Sequence[int | fmpq]) -> fmpq_mpoly:
    """The polynomial of a row, which ends in its constant."""
    size = len(row) - 1
    return polynomials(size).from_dict(
        {tuple([int(i == j) for j in range(size)]): c for i, c in enumerate(row)}
    )


def summed(pairs: Iterable[tuple[tuple[Key, ...], fmpq_mpoly]]) -> Terms[Key]:
    total: Terms[Key] = {}
    for product, c in pairs:
        total[product] = total[product] + c if product in total else c
    return {product: c for product, c in total.items() if c}


def rewritten(terms: Terms[Key], images: Callable[[Key], tuple[fmpq_mpoly, Any, Key]]) -> Terms[Key]:
    """Each unknown becomes a polynomial in the parameters, plus a multiple of one other unknown."""

    def expanded(product: tuple[Key, ...], c: fmpq_mpoly) -> Iterable[tuple[tuple[Key, ...], fmpq_mpoly]]:
        parts: list[tuple[tuple[Key, ...], fmpq_mpoly]] = [((), c)]
        for shift, scalar, key in map(images, product):
            parts = [(p, a * shift) for p, a in parts if shift] + [
                (tuple(sorted((*others, key))), a * scalar) for others, a in parts if scalar
            ]
            if len(parts) > 8:
                parts = list(summed(parts).items())
        return parts

    return summed(pair for item in terms.items() for pair in expanded(*item))


@lru_cache(maxsize=4096)
def canonical(row: tuple[int, ...], divisor: int) -> tuple[fmpq_mpoly, int, Floor]:
    """A floor as an affine form plus 0, 1 or -1 times the least floor that can stand for it."""
    step = Step((0,) * len(row), ((1, (row, divisor)),)).canonical()
    sign, floor = step.floors[0] if step.floors else (0, (row, divisor))
    return affine(step.linear), sign, floor


@attrs.frozen(eq=False, slots=False)
class FloorPolynomial:
    """Every floor in it is canonical."""

    size: int
    """The number of parameters."""
    terms: Terms[Floor]
    waves: dict[Any, Any] | None = None
    """The waves that it was made from, if any. They are dear to find again."""

    @staticmethod
    def constant(size: int, value: int | fmpq) -> FloorPolynomial:
        return FloorPolynomial(size, {(): polynomials(size).constant(value)} if value else {})

    @staticmethod
    def of(size: int, terms: Terms[Floor]) -> FloorPolynomial:
        """From terms in any floors."""
        return FloorPolynomial(size, rewritten(terms, lambda floor: canonical(*floor)))

    @staticmethod
    def of_step(step: Step) -> FloorPolynomial:
        size = len(step.linear) - 1
        floors = (((floor,), polynomials(size).constant(c)) for c, floor in step.floors)
        return FloorPolynomial.of(size, summed([((), affine(step.linear)), *floors]))

    @staticmethod
    def total(size: int, parts: Iterable[FloorPolynomial]) -> FloorPolynomial:
        return FloorPolynomial(size, summed(item for part in parts for item in part.terms.items()))

    @staticmethod
    def of_remainders(size: int, terms: Terms[Floor]) -> FloorPolynomial:
        """The inverse of `in_remainders`."""
        return FloorPolynomial(size, rewritten(terms, lambda f: (affine(f[0]), -f[1], f)))

    def in_remainders(self) -> Terms[Floor]:
        """The terms in which a floor stands for its remainder. Their products are periodic."""
        images = {f: (affine(f[0]) / f[1], fmpq(-1, f[1]), f) for f in self.floors}
        return rewritten(self.terms, images.__getitem__)

    @cached_property
    def floors(self) -> list[Floor]:
        return sorted({floor for product in self.terms for floor in product})

    @property
    def degree(self) -> int:
        """As it is written, with each floor of degree 1. The function's degree may be less."""
        return max((len(product) + int(c.total_degree()) for product, c in self.terms.items()), default=-1)

    @property
    def bits(self) -> int:
        """The room that its numbers take, as a measure of how simple it is."""
        return sum(
            a.height_bits() + 8 + 8 * len(product) for product, c in self.terms.items() for a in c.coeffs()
        )

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: FloorPolynomial) -> FloorPolynomial:
        return self.total(self.size, [self, other])

    def __sub__(self, other: FloorPolynomial) -> FloorPolynomial:
        return self + other * -1

    def __mul__(self, other: FloorPolynomial | int | fmpq) -> FloorPolynomial:
        if not isinstance(other, FloorPolynomial):
            return FloorPolynomial(
                self.size, {product: c * other for product, c in self.terms.items() if other}
            )
        ours, theirs = self.terms.items(), other.terms.items()
        require(
            "expansion",
            sum(len(c) for _, c in ours) * sum(len(c) for _, c in theirs),
            "A product of formulas",
        )
        return FloorPolynomial(
            self.size, summed((tuple(sorted(p + q)), a * b) for p, a in ours for q, b in theirs)
        )

    def __pow__(self, exponent: int) -> FloorPolynomial:
        require("expansion", (exponent * max(self.degree, 1)) ** 2, "The power of a formula")
        half = self ** (exponent // 2) if exponent > 1 else self.constant(self.size, 1)
        return half * half * self if exponent % 2 else half * half

    def at(self, point: Sequence[Any]) -> fmpq:
        """The value at a point that ends in 1."""
        values = {floor: sum(map(mul, floor[0], point)) // floor[1] for floor in self.floors}
        arguments = list(map(fmpq, point[:-1]))
        return sum((c(*arguments) * prod(map(values.__getitem__, p)) for p, c in self.terms.items()), fmpq())

    def substituted(self, rows: Sequence[Sequence[int]], size: int, scale: int = 1) -> FloorPolynomial:
        """Each parameter becomes a row in ``size`` new parameters, over the scale."""
        images, ring = [affine(row) / scale for row in rows], polynomials(size)
        columns = list(zip(*rows, (0,) * size + (scale,)))
        floors = {
            (row, d): canonical(tuple([sum(map(mul, row, column)) for column in columns]), d * scale)
            for row, d in self.floors
        }
        terms = {product: c.compose(*images, ctx=ring) for product, c in self.terms.items()}
        return FloorPolynomial(size, rewritten(terms, floors.__getitem__))

    def encoded(self) -> Json:
        return [
            [product, [[list(map(int, m)), RATIONALS.encode(a)] for m, a in c.terms()]]
            for product, c in self.terms.items()
        ]

    @staticmethod
    def decoded(size: int, data: Json) -> FloorPolynomial:
        terms = (
            (
                tuple(sorted((tuple(row), divisor) for row, divisor in product)),
                polynomials(size).from_dict({tuple(m): RATIONALS.decode(a) for m, a in monomials}),
            )
            for product, monomials in data
        )
        return FloorPolynomial.of(size, summed(terms))

    def __reduce__(self) -> tuple[Any, ...]:
        return FloorPolynomial.decoded, (self.size, self.encoded())
