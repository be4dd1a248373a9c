"""One reduced fraction from a sum of terms, by trial division and without a general gcd."""

from collections import Counter
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Literal, TypeAlias

from macmahon.rational.combining import dense_sum
from macmahon.rational.combining.numerator_rings import (
    Binomial,
    Denominator,
    DictRing,
    FlintRing,
    Numerator,
    NumeratorRing,
)
from macmahon.rational.polynomials import add_to
from macmahon.rational.scalars import roots
from macmahon.terms import Exponents, Polynomial, Scalars, Term

_Part: TypeAlias = tuple[Numerator, Denominator, int]
"""A fraction, with the bits of the directions in its denominator."""

BATCH = 500
"""The search for the best partner is quadratic, so longer sums are added in batches of neighbours."""

_PULL = 5
"""A pole that only two parts have makes up for so many that they do not share."""

_degree = attrgetter("degree")


def combine(terms: Sequence[Term], scalars: Scalars) -> Term | None:
    """The sum as one fraction, or None if it is zero.

    No binomial of the denominator divides the numerator, or could be replaced by a binomial that divides it.
    A cancellation whose quotient would pass the limit on expansion is left undone.

    >>> from macmahon.terms import RATIONALS
    >>> combine([Term({(0,): 1, (1,): 1}, (((2,), 1, 1),))], RATIONALS)
    Term(numerator={(0,): 1}, denominator=(((1,), 1, 1),))
    """
    return _sum(terms, scalars, "reduced")


def added(terms: Sequence[Term], scalars: Scalars) -> Term | None:
    """The same for a part of a sum, without the cancellations that could make it long."""
    return _sum(terms, scalars, "added")


def vanishes(terms: Sequence[Term], scalars: Scalars) -> bool:
    """Whether a sum is zero as a rational function."""
    return not terms if len(terms) < 2 else _sum(terms, scalars, "zero or not") is None


def _sum(
    terms: Sequence[Term], scalars: Scalars, wanted: Literal["reduced", "added", "zero or not"]
) -> Term | None:
    monomials: list[Exponents] = [factor[0] for term in terms for factor in term.denominator]
    if not monomials:
        total: Polynomial = {}
        for term in terms:
            add_to(total, term.numerator.items())
        return Term(total, ()) if total else None
    for term in terms:
        monomials += term.numerator
    columns = list(zip(*monomials))
    live = [i for i, column in enumerate(columns) if any(column)]
    if not scalars.is_rational:
        ring: NumeratorRing = DictRing(scalars)
    elif len(live) == 1 and len(terms) > 1 and dense_sum.suits(terms, columns[live[0]]):
        fraction = dense_sum.add(terms, live[0])
        return combine([fraction], scalars) if fraction and wanted == "reduced" else fraction
    else:
        ring = FlintRing(terms, columns, live, scalars)
    parts = _add_all([_load(term, ring) for term in terms], ring)
    if not parts:
        return None
    numerator, denominator, _ = parts[0]
    if wanted == "zero or not":
        return terms[0]
    if wanted == "reduced":
        numerator = _reduce(numerator, denominator, ring)
    factors = tuple([(f.monomial, f.scalar, e) for f, e in denominator.items()])
    return Term(ring.dump(numerator, denominator), factors)


def _load(term: Term, ring: NumeratorRing) -> _Part:
    denominator: Denominator = {}
    directions = 0
    for monomial, scalar, exponent in term.denominator:
        factor = ring.binomial(monomial, scalar)
        denominator[factor] = denominator.get(factor, 0) + exponent
        directions |= factor.direction
    return ring.load(term.numerator, denominator), denominator, directions


def _add_all(parts: list[_Part], ring: NumeratorRing) -> list[_Part]:
    """The sum, as one part or none."""
    while len(parts) > BATCH:
        parts.sort(key=lambda part: part[2])
        parts = [p for i in range(0, len(parts), BATCH) for p in _add_all(parts[i : i + BATCH], ring)]
    while len(parts) > 1:
        first, second = _take_pair(parts) if len(parts) > 2 else (parts.pop(), parts.pop())
        if total := _add(first, second, ring):
            parts.append(total)
    return parts


def _take_pair(parts: list[_Part]) -> tuple[_Part, _Part]:
    """The part with the fewest poles, and the partner that is likely to leave their sum the fewest.

    Most poles of the terms are not poles of the whole sum, and cancel once all that have them are added. So
    a shared pole counts for a partner, the more the fewer others have it.
    """
    sizes = [(directions.bit_count(), len(numerator)) for numerator, _, directions in parts]
    first = parts.pop(sizes.index(min(sizes)))
    own = rest = first[2]
    shared = Counter([own & directions for _, _, directions in parts])
    pull = dict.fromkeys(shared, 0.0)
    while pole := rest & -rest:
        holders, rest = [poles for poles in shared if poles & pole], rest ^ pole
        weight = _PULL / (sum(map(shared.__getitem__, holders)) or 1)
        for poles in holders:
            pull[poles] += weight
    left = [(own | directions).bit_count() - pull[own & directions] for _, _, directions in parts]
    return first, parts.pop(left.index(min(left)))


def _add(first: _Part, second: _Part, ring: NumeratorRing) -> _Part | None:
    (a, below_a, directions_a), (b, below_b, directions_b) = first, second
    denominator = below_a.copy()
    for factor, exponent in below_b.items():
        if (missing := exponent - below_a.get(factor, 0)) > 0:
            a, denominator[factor] = ring.times(a, factor, missing), exponent
    for factor, exponent in below_a.items():
        if (missing := exponent - below_b.get(factor, 0)) > 0:
            b = ring.times(b, factor, missing)
    numerator = ring.add(a, b)
    if not numerator:
        return None
    # Only a pole that both have can cancel. Until the end, a quotient must not be much denser.
    shared, room = directions_a & directions_b, 8 * len(numerator) + 1000
    for factor in sorted([f for f in denominator if f.direction & shared], key=_degree, reverse=True):
        numerator = _cancel(numerator, denominator, factor, ring, room)
    directions = 0
    for factor in denominator:
        directions |= factor.direction
    return numerator, denominator, directions


def _cancel(
    numerator: Numerator, denominator: Denominator, factor: Binomial, ring: NumeratorRing, room: int
) -> Numerator:
    """Divide by a factor as often as possible, and take it out of the denominator."""
    while len(numerator) > 1 and (quotient := ring.over(numerator, factor, room)) is not None:
        numerator = quotient
        if not _remove(denominator, factor):
            break
    return numerator


def _remove(denominator: Denominator, factor: Binomial) -> bool:
    """Take out one copy of a factor, and say whether any is left."""
    denominator[factor] -= 1
    if not denominator[factor]:
        del denominator[factor]
    return factor in denominator


def _reduce(numerator: Numerator, denominator: Denominator, ring: NumeratorRing) -> Numerator:
    """Cancel and shrink factors, the highest powers first. The numerator only loses divisors on the way."""
    waiting = sorted(denominator, key=_degree)
    while waiting and len(numerator) > 1:
        factor = waiting.pop()
        numerator = _cancel(numerator, denominator, factor, ring, ring.limit)
        if factor.degree == 1:
            continue
        for divisor in _divisors(factor, len(numerator), ring):
            while factor in denominator:
                quotient = ring.over(ring.times(numerator, divisor, 1), factor, ring.limit)
                if quotient is None:
                    break
                numerator = quotient
                _remove(denominator, factor)
                if divisor not in denominator:
                    waiting = sorted([*waiting, divisor], key=_degree)
                denominator[divisor] = denominator.get(divisor, 0) + 1
    return numerator


def _divisors(factor: Binomial, size: int, ring: NumeratorRing) -> Iterator[Binomial]:
    """The maximal binomial divisors whose cofactor could divide a polynomial of ``size`` monomials.

    A multiple of 1 + u + … + u^(p-1) that is no multiple of 1 - u^p has at least p monomials.
    """
    rest = factor.degree
    for prime in range(2, min(size, rest) + 1):
        if rest % prime == 0:
            while rest % prime == 0:
                rest //= prime
            for root in roots(factor.scalar, prime, ring.scalars):
                yield ring.binomial(tuple([e // prime for e in factor.monomial]), root)
