"""When Ω≥ exists: PT has a sum at ``Λ = 1`` only if each of its factors keeps its direction there."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from macmahon.errors import DivergenceError
from macmahon.rational import certain_pole
from macmahon.terms import Exponents, Factor, Polynomial, Term

if TYPE_CHECKING:
    from macmahon.algebra import ElliottRational, IteratedLaurentField

_MOST_ADJUSTMENTS = 1000
"""Rounds of the search for weights. Giving up costs only time, since Ω≥ then goes as PT."""


def converging_weights(
    field: IteratedLaurentField, terms: Iterable[Term], indices: Collection[int]
) -> dict[int, int] | None:
    """A proof that Ω≥ exists: positive weights on Λ for which each factor in Λ alone has negative weight.

    Every other factor must stay small at ``Λ = 1``. There is no weight if no factor needs one, and the
    answer is None if no proof was found.
    """
    alone = []
    for m in sorted({m for term in terms for m, _, _ in term.denominator}):
        if not any(rest := _without(m, indices)):
            alone.append(m)
        elif not field.is_after_one(rest):
            return None
    if all(max(m) <= 0 for m in alone):
        return {}
    weights = dict.fromkeys(indices, 1)
    for _ in range(_MOST_ADJUSTMENTS if all(min(m) < 0 for m in alone) else 0):
        wrong = next((m for m in alone if sum(m[i] * w for i, w in weights.items()) >= 0), None)
        if wrong is None:
            return weights
        weights = {i: max(w - wrong[i], 1) for i, w in weights.items()}  # the perceptron's rule
    return None


def sum_at_one(positive_part: ElliottRational, indices: Collection[int]) -> ElliottRational:
    """Set Λ to 1 in a series with no negative powers of it, if the sum exists."""
    field = positive_part.field
    sound: list[Term] = []
    suspect: list[Term] = []
    for term in positive_part.summands:
        (suspect if _objection(field, term, indices) else sound).append(term)
    if field.scalars.is_rational:  # a pole that is really there is far quicker to prove than to compute
        for m in sorted({factor[0] for term in suspect if (factor := _objection(field, term, indices))}):
            if pole := certain_pole(positive_part.summands, m):
                raise _divergence(field, pole, indices)
    for term in field.from_terms(suspect).simplify().summands:  # the poles of single terms may cancel
        if objection := _objection(field, term, indices):
            raise _divergence(field, objection, indices)
        sound.append(term)
    terms = []
    for numerator, denominator in sound:
        summed: Polynomial = {}
        for m, c in numerator.items():
            rest = _without(m, indices)
            summed[rest] = summed.get(rest, 0) + c
        if nonzero := {m: field.scalars.convert(c) for m, c in summed.items() if c}:
            terms.append(Term(nonzero, tuple((_without(m, indices), c, e) for m, c, e in denominator)))
    return field.from_terms(terms)


def _objection(field: IteratedLaurentField, term: Term, indices: Collection[int]) -> Factor | None:
    """A factor that is no longer small at ``Λ = 1``."""
    rests = ((factor, _without(factor[0], indices)) for factor in term.denominator)
    return next((factor for factor, rest in rests if not any(rest) or not field.is_after_one(rest)), None)


def _divergence(field: IteratedLaurentField, factor: Factor, indices: Collection[int]) -> DivergenceError:
    m, c, _ = factor
    text = str(1 - field.from_terms([Term({m: c}, ())]))
    if any(_without(m, indices)):
        cause = f"changes direction at {' = '.join(field.names[i] for i in indices if m[i])} = 1"
    else:
        cause = "has no other variable to make it small"
    return DivergenceError(f"Ω≥ diverges: the factor {text} {cause}.", text)


def _without(m: Exponents, indices: Collection[int]) -> Exponents:
    exponents = list(m)
    for i in indices:
        exponents[i] = 0
    return tuple(exponents)
