"""Specialising and combining a long sum a batch at a time, so that the work is shared out and saved."""

from collections.abc import Callable, Sequence
from functools import partial

from macmahon import costs
from macmahon.rational.combining import single_fraction
from macmahon.rational.expanding.specialisation import Image, generic_weights, limits_along, tidy
from macmahon.runtime import Json, Run, Steps
from macmahon.runtime.map_job import Codec, mapped
from macmahon.terms import RATIONALS, Exponents, Scalars, Term, decoded, encoded

_SPECIALISED_TOGETHER = 8


def specialised(terms: Sequence[Term], monomials: Sequence[Exponents], run: Run) -> Steps[list[Term]]:
    """With these monomials for the variables, in a sum over the rationals that has no true pole there."""
    images, terms = [(1, monomial) for monomial in monomials], tidy(terms, RATIONALS)
    work = partial(_limits, images, generic_weights(terms, images, RATIONALS))
    parts = yield from _by_batches("specialising", images, work, terms, _SPECIALISED_TOGETHER, RATIONALS, run)
    return tidy(parts, RATIONALS)


def combined(terms: Sequence[Term], scalars: Scalars, base: Json, run: Run) -> Steps[list[Term]]:
    """The sum as one reduced fraction, or as none if it is 0. ``base`` describes the scalars."""
    size = single_fraction.BATCH
    while True:
        is_last = len(terms) <= size
        work = partial(_sum, single_fraction.combine if is_last else single_fraction.added, scalars)
        terms = yield from _by_batches("simplifying", base, work, terms, size, scalars, run)
        if is_last:
            return terms


def _limits(images: Sequence[Image], weights: list[int], terms: list[Term]) -> tuple[list[Term], int]:
    return limits_along(terms, images, weights, RATIONALS), 1 + costs.specialisation(len(terms), len(images))


def _sum(
    add: Callable[[list[Term], Scalars], Term | None], scalars: Scalars, terms: list[Term]
) -> tuple[list[Term], int]:
    total = add(terms, scalars)
    return [total] if total else [], costs.addition([[m for m, _, _ in bottom] for _, bottom in terms])


def _by_batches(
    stage: str,
    setting: Json,
    work: Callable[[list[Term]], tuple[list[Term], int]],
    terms: Sequence[Term],
    size: int,
    scalars: Scalars,
    run: Run,
) -> Steps[list[Term]]:
    """Neighbours in a batch share their highest factors. Workers may have left the terms in any order."""
    terms = sorted(terms, key=lambda term: sorted([(m, e) for m, _, e in term.denominator], reverse=True))
    batches = [terms[i : i + size] for i in range(0, len(terms), size)]
    codec = Codec(partial(encoded, scalars=scalars), partial(decoded, scalars=scalars))

    def name() -> Json:
        return [stage, setting, [list(map(sorted, term)) for term in encoded(terms, scalars)]]

    return [term for part in (yield from mapped(name, stage, work, batches, run, codec)) for term in part]
