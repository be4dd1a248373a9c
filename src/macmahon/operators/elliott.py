"""Elliott's reduction: a second way to eliminate a variable, which shares nothing with partial fractions.

For small monomials A and B, with λ above in A and below in B, Elliott's identity

    1/((1 - A)(1 - B)) = 1/(1 - AB) · (1/(1 - A) + 1/(1 - B) - 1)

trades one of the two for AB, which is small too. It never divides by a scalar or by a difference of
factors, so no order, base, or repeated factor is a special case. In the end λ is on one side only.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from math import comb
from typing import TYPE_CHECKING, TypeAlias

from macmahon import limits
from macmahon.algebra.series.schoolbook import collect, plus, shifted, times
from macmahon.algebra.series.single_coefficient import scalar_power
from macmahon.algebra.series.step_limit import question
from macmahon.terms import Exponents, Factor, Polynomial, Scalar, Term

if TYPE_CHECKING:
    from macmahon.algebra.field import IteratedLaurentField

_Binomial: TypeAlias = tuple[Exponents, Scalar]
_Denominator: TypeAlias = frozenset[tuple[_Binomial, int]]

_SUBJECT = "Elliott's reduction"


def reduce(terms: Iterable[Term], rule: str, index: int, field: IteratedLaurentField) -> list[Term]:
    """PT or CT, as ``rule`` says, in the variable at the index. Every factor is small, and stays so."""
    pieces = (piece for term in _separate(terms, index) for piece in one_sided(term, rule, index))
    numerators: dict[frozenset[Factor], list[tuple[Exponents, Scalar]]] = {}
    for numerator, denominator in pieces:
        numerators.setdefault(frozenset(denominator), []).extend(numerator.items())
    return [
        Term({m: field.scalars.convert(c) for m, c in numerator.items()}, tuple(denominator))
        for denominator, monomials in numerators.items()
        if (numerator := collect(monomials))
    ]


def _separate(terms: Iterable[Term], index: int) -> Iterator[Term]:
    """The same sum, in terms whose factors have λ only above or only below."""
    waiting: dict[_Denominator, list[tuple[Exponents, Scalar]]] = {}
    heap: list[tuple[tuple[int, ...], int, _Denominator]] = []
    tickets, size = count(), 0

    def add(numerator: Polynomial, factors: Counter[_Binomial]) -> None:
        nonlocal size
        size += len(numerator) + len(factors)
        limits.require("expansion", size, _SUBJECT)
        denominator = frozenset(factors.items())
        if denominator not in waiting:
            ticket = next(tickets)
            limits.require("terms", ticket, _SUBJECT)
            heapq.heappush(heap, (_urgency(factors, index), ticket, denominator))
        waiting.setdefault(denominator, []).extend(numerator.items())

    for term in terms:
        add(term.numerator, sum((Counter({(m, c): e}) for m, c, e in term.denominator), Counter()))
    while heap:
        denominator = heapq.heappop(heap)[2]
        numerator, factors = collect(waiting.pop(denominator)), Counter(dict(denominator))
        if not numerator:
            continue
        ranked = sorted(factors, key=lambda binomial: binomial[0][index])
        if not ranked or ranked[0][0][index] >= 0 or ranked[-1][0][index] <= 0:
            yield Term(numerator, tuple((m, c, e) for (m, c), e in factors.items()))
            continue
        below, above = ranked[0], ranked[-1]
        degrees = above[0][index], -below[0][index]
        limits.require("expansion", max(degrees) // min(degrees), _SUBJECT)  # one subtraction at a time
        factors[plus(above[0], below[0]), above[1] * below[1]] += 1
        add(numerator, factors - Counter([below]))
        add(shifted(numerator, *below), factors - Counter([above]))  # 1/(1 - B) - 1 = B/(1 - B)


def _urgency(factors: Counter[_Binomial], index: int) -> tuple[int, ...]:
    """A key that the identity raises, so that a denominator is taken once, with all its numerators."""
    degrees = [m[index] for m, _ in factors.elements()]
    top = max(map(abs, degrees), default=0)
    highest = [degree for degree in degrees if abs(degree) == top]
    return -top, -len(highest), -sum(degree * highest[0] < 0 for degree in degrees)


def one_sided(term: Term, rule: str, index: int) -> Iterator[Term]:
    """PT or CT of a term whose factors have λ on one side, each expanded in powers of its monomial.

    Only finitely many powers of a factor leave a monomial on the side of λ^0 from which it moves away.
    """
    moving = sorted((f for f in term.denominator if f[0][index]), key=lambda f: -abs(f[0][index]))
    still = tuple(factor for factor in term.denominator if not factor[0][index])
    if rule == "PT" and moving and moving[0][0][index] > 0:
        yield from _rising(term.numerator, moving, still, index)
        return
    numerator = term.numerator
    for position, (m, c, e) in enumerate(moving, 1):
        exact = rule == "CT" and position == len(moving)
        reach = {monomial: -monomial[index] // m[index] for monomial in numerator}
        spans = {n: range(k if exact else 0, k + 1) for n, k in reach.items() if k >= 0}
        limits.require("expansion", sum(span.stop - span.start for span in spans.values()), _SUBJECT)
        numerator = collect(
            (plus(n, times(k, m)), numerator[n] * comb(k + e - 1, e - 1) * _power(c, k))
            for n, span in spans.items()
            for k in span
        )
    if kept := {m: c for m, c in numerator.items() if m[index] == 0 or (m[index] > 0 and rule == "PT")}:
        yield Term(kept, still)


def _rising(
    numerator: Polynomial, moving: list[Factor], still: tuple[Factor, ...], index: int
) -> Iterator[Term]:
    """PT when λ is above in every factor, by ``1/(1 - A) = 1 + A + … + A^(k-1) + A^k/(1 - A)``."""
    left = Counter({(m, c): e for m, c, e in moving})
    for m, c in list(left.elements()):
        reach = {n: max(0, -(n[index] // m[index])) for n in numerator}
        arrived = collect((plus(n, times(k, m)), numerator[n] * _power(c, k)) for n, k in reach.items())
        if arrived:
            yield Term(arrived, (*still, *((*binomial, e) for binomial, e in left.items())))
        left -= Counter([(m, c)])
        if left:
            limits.require("expansion", sum(reach.values()), _SUBJECT)
            numerator = collect(
                (plus(n, times(i, m)), numerator[n] * _power(c, i))
                for n, k in reach.items()
                for i in range(k)
            )


def _power(scalar: Scalar, exponent: int) -> Scalar:
    """A power whose digits are within the limit. Roots of unity have any power."""
    if exponent < 1000:
        return scalar**exponent
    with question(_SUBJECT):
        return scalar_power(scalar, exponent)
