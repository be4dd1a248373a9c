"""The first monomial of the expansion of a sum."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from operator import add
from typing import Any

from macmahon.rational.combining.single_fraction import combine
from macmahon.terms import Exponents, Scalar, Scalars, Term

_PATIENCE = 2000
"""Steps for each term that the expansions may go on cancelling; they can do so for ever."""


def first_monomial(
    terms: Sequence[Term], key: Callable[[Exponents], Any], scalars: Scalars
) -> Exponents | None:
    """The monomial of least key in the expansion, or None for zero. Every factor must be small."""
    if len(terms) == 1:
        return min(terms[0].numerator, key=key)
    # What arrives at each monomial, by term and by how many of that term's factors it has passed.
    arriving: dict[Exponents, dict[int, dict[int, Scalar]]] = {}
    queue: list[tuple[Any, Exponents]] = []

    def send(monomial: Exponents, term: int, stage: int, scalar: Scalar) -> None:
        if monomial not in arriving:
            arriving[monomial] = {}
            heappush(queue, (key(monomial), monomial))
        stages = arriving[monomial].setdefault(term, {})
        stages[stage] = stages.get(stage, 0) + scalar

    for i, term in enumerate(terms):
        for monomial, scalar in term.numerator.items():
            send(monomial, i, 0, scalar)
    steps = _PATIENCE * len(terms)
    while queue and steps > 0:
        monomial = heappop(queue)[1]
        here = arriving.pop(monomial)
        if sum(sum(stages.values()) for stages in here.values()):
            return monomial
        for i, stages in here.items():
            steps -= sum(factor[2] for factor in terms[i].denominator)
            if steps < 0:
                break
            value = 0
            for stage, (step, ratio) in enumerate(
                (m, c) for m, c, e in terms[i].denominator for _ in range(e)
            ):
                if value := value + stages.get(stage, 0):
                    send(tuple(map(add, monomial, step)), i, stage, value * ratio)
    fraction = combine(terms, scalars)
    return min(fraction.numerator, key=key) if fraction else None
