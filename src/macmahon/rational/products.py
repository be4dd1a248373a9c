"""Multiplying out products and powers, within the limits."""

from collections.abc import Callable, Iterable, Sequence
from math import comb, gcd, log2, prod
from operator import add
from typing import Any, TypeVar

from flint import fmpz_mat

from macmahon.limits import current, require
from macmahon.rational.polynomials import FlintPolynomials, add_to, raised, shifted
from macmahon.rational.scalars import power
from macmahon.terms import Exponents, Polynomial, Scalars

Powers = Sequence[tuple[Polynomial, int]]
"""A product of positive powers of nonzero polynomials."""
_Item = TypeVar("_Item")

_SMALL = 64
"""Up to this many products of monomials, the trip to FLINT and back costs more than it saves."""
_BITS = 1024
"""A coefficient counts against the limit on expansion as one monomial for each this many bits."""


def in_pairs(items: list[_Item], join: Callable[[_Item, _Item], _Item]) -> _Item:
    """Join one or more items, neighbour with neighbour, so that large operands meet only a few times."""
    while len(items) > 1:
        items = [*map(join, items[::2], items[1::2]), *items[len(items) & ~1 :]]
    return items[0]


def multiply(a: Polynomial, b: Polynomial, scalars: Scalars) -> Polynomial:
    """The product of two nonzero polynomials."""
    if len(a) < len(b):
        a, b = b, a
    if len(b) == 1:
        return shifted(a, *next(iter(b.items())))
    if len(a) * len(b) > _SMALL:
        if scalars.is_rational:
            return _in_flint([(a, 1), (b, 1)])
        if scalars.characteristic:
            lifted = _in_flint([({m: int(c) for m, c in p.items()}, 1) for p in (a, b)])
            return {m: residue for m, c in lifted.items() if (residue := scalars.convert(c))}
        require("expansion", len(a) * len(b), "A product of polynomials over a number field")
    total: Polynomial = {}
    for monomial, scalar in b.items():
        add_to(total, ((tuple(map(add, m, monomial)), c * scalar) for m, c in a.items()))
    return total


def expand(powers: Powers, scalars: Scalars) -> Polynomial:
    """A product of one or more powers, multiplied out."""
    powers = [(_monomial_power(p, e, scalars), 1) if len(p) == 1 and e > 1 else (p, e) for p, e in powers]
    for polynomial, exponent in powers:
        if exponent > 1:
            require("expansion", power_size(polynomial, exponent, scalars), "A power of a polynomial")
    if scalars.is_rational and prod(len(p) ** min(e, 7) for p, e in powers) > _SMALL:
        return _in_flint(powers)
    total: Polynomial | None = None
    for square, exponent in powers:
        while exponent:
            if exponent & 1:
                total = square if total is None else multiply(total, square, scalars)
            if exponent := exponent >> 1:
                square = multiply(square, square, scalars)
    assert total is not None
    return total


def power_size(polynomial: Polynomial, exponent: int, scalars: Scalars) -> int:
    """A bound on the monomials in a power, where one with a long coefficient counts as several."""
    weight = 1
    if scalars.is_rational:
        norm = sum(abs(int(c.numerator)) * int(c.denominator) for c in polynomial.values())
        weight += exponent * int(log2(norm) + 1) // _BITS
    return product_size([(polynomial, exponent)], weight)


def _monomial_power(polynomial: Polynomial, exponent: int, scalars: Scalars) -> Polynomial:
    return {raised(m, exponent): power(c, exponent, scalars) for m, c in polynomial.items()}


def product_size(powers: Powers, weight: int = 1) -> int:
    """A bound on ``weight`` times the monomials in a product. It is refined only if it passes the limit."""
    size = weight * prod(comb(min(e, 1 << 64) + len(p) - 1, len(p) - 1) for p, e in powers)
    if size <= current().expansion:
        return size
    # The product lies in a box, and is known from its shadow on any coordinates that span its directions.
    steps = [[a - b for a, b in zip(m, first)] for p, _ in powers for first in [next(iter(p))] for m in p]
    echelon, _, rank = (fmpz_mat(steps).transpose() * fmpz_mat(steps)).rref()
    box = weight
    spanning = [next(i for i, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]
    for i in spanning:
        width = sum(e * (max(m[i] for m in p) - min(m[i] for m in p)) for p, e in powers)
        box *= width // gcd(*[step[i] for step in steps]) + 1
    # The shadow also lies in a simplex, at the box's lowest corner.
    degree = 0
    for p, e in powers:
        shadow = [[m[i] for i in spanning] for m in p]
        degree += e * (max(map(sum, shadow)) - sum(map(min, zip(*shadow))))
    return min(size, box, weight * comb(degree + rank, rank))


def _in_flint(powers: Powers) -> Polynomial:
    count = len(next(iter(powers[0][0])))
    flint = FlintPolynomials(count, slice(0, count), (c for p, _ in powers for c in p.values()))
    limit, total, shift = current().expansion, flint.context.constant(1), (0,) * count
    for done, (polynomial, exponent) in enumerate(powers):
        low = tuple(map(min, zip(*polynomial)))
        factor = flint.load(polynomial, low) ** exponent
        if len(total) * len(factor) > limit:
            require("expansion", product_size(powers[: done + 1]), "A product of polynomials")
        total *= factor
        shift = tuple(map(add, shift, raised(low, exponent)))
    return flint.dump(total, shift)


def composed_size(monomials: Iterable[Exponents], images: Sequence[Any]) -> int:
    """A bound on the length of a polynomial in some affine forms, which are FLINT's polynomials."""
    monomials = list(monomials)
    used = [image for image, exponents in zip(images, zip(*monomials)) if any(exponents)]
    variables = sum(map(any, zip(*([e > 0 for e in image.degrees()] for image in used))))
    dense, total = comb(variables + max(map(sum, monomials), default=0), variables), 0
    for monomial in monomials:
        if (total := total + prod(comb(len(x) + e - 1, e) for x, e in zip(images, monomial) if e)) > dense:
            break
    return min(total, dense)
