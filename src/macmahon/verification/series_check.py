"""Verifying a series: the comparisons to make, and their report."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from macmahon.notation.numerals import write_number
from macmahon.notation.writing.printing import format_terms
from macmahon.terms import Exponents, Scalar, Term
from macmahon.verification.clock import Clock, OutOfReach
from macmahon.verification.comparison import Extent, compare, is_finite, separating
from macmahon.verification.definitions import Definition
from macmahon.verification.fingerprints import Curve
from macmahon.verification.report import Verification, inconclusive

if TYPE_CHECKING:
    from macmahon.algebra import ElliottRational


def verify_series(result: ElliottRational, definition: Definition, clock: Clock) -> Verification:
    """Compare single coefficients; if several variables stop that early, go on by fingerprints."""
    terms, sums, scalars = result.summands, definition.sums, result.field.scalars
    weights = next((w for w in definition.gradings if is_finite(sums, w, clock)), None)
    if weights is None:
        raise OutOfReach("the definition has infinitely many terms of one degree")
    used = {j for part in sums for j, form in enumerate(part.exponents) if form != ({}, 0)}
    has_fingerprints = scalars.is_rational and len(used) > 1

    share = Clock(clock.seconds_left / 2) if has_fingerprints else clock
    try:
        exact = compare(terms, sums, separating(terms, sums, weights, share), scalars.inverse, share)
    except OutOfReach as obstacle:
        exact = Extent(weights, obstacle=str(obstacle))
    coarse = Extent(weights)
    if has_fingerprints and exact.obstacle:
        with suppress(ZeroDivisionError, OutOfReach):
            curve = Curve(weights, clock)
            curve_terms, curve_sums = list(map(curve.term, terms)), list(map(curve.sum, sums))
            coarse = compare(curve_terms, curve_sums, (1,), lambda c: 1 / c, clock)
            coarse.weights = weights
    return _Wording(result.field.names, sorted(used), definition.method).report(exact, coarse)


class _Wording:
    def __init__(self, names: tuple[str, ...], used: list[int], method: str) -> None:
        self.names, self.used, self.method = names, used, method

    def report(self, exact: Extent, coarse: Extent) -> Verification:
        compared = exact.compared + coarse.compared
        if exact.difference is not None:
            monomial, found, expected = exact.difference
            details = (
                f"the coefficient of {self._text(1, monomial)} is {self._text(found)} in the result, "
                f"but {self._text(expected)} by {self.method}."
            )
            return Verification(status="differs", compared=compared, details=details)
        if coarse.difference is not None:
            degree = self._degree(coarse.difference.monomial[0], coarse.weights)
            details = f"the result's terms of {degree} are not those found by {self.method}."
            return Verification(status="differs", compared=compared, details=details)
        if exact.is_zero:
            details = f"{self.method} gives 0, as does the result up to {self._reach(exact)}."
            return Verification(status="agrees", compared=0, details=details)
        if compared:
            return Verification(status="agrees", compared=compared, details=self._agreement(exact, coarse))
        if exact.depth is None:
            return inconclusive(exact.obstacle)
        return inconclusive(f"both the result and {self.method} give only zeros up to {self._reach(exact)}")

    def _agreement(self, exact: Extent, coarse: Extent) -> str:
        sentences = []
        if exact.compared:
            sentences.append(
                f"the coefficients up to {self._reach(exact)} are those found by {self.method} "
                f"({exact.compared} {'is' if exact.compared == 1 else 'are'} not 0)."
            )
        if coarse.compared:
            sentences.append(
                f"{'The' if sentences else 'the'} sums of the terms of each degree up to "
                f"{self._reach(coarse)} are those found by {self.method}, at a random point modulo a prime."
            )
        fruitful = [extent for extent in (exact, coarse) if extent.compared]
        if all(extent.unreached is not None for extent in fruitful):
            last = fruitful[-1]
            sentences.append(
                f"The result's numerators go on to {self._degree(last.unreached, last.weights)}, "
                f"but {last.obstacle}."
            )
        return " ".join(sentences)

    def _reach(self, extent: Extent) -> str:
        return self._degree(extent.depth, extent.weights)

    def _degree(self, degree: int | None, weights: Exponents) -> str:
        listed = ", ".join(f"{self.names[j]}: {write_number(weights[j])}" for j in self.used)
        is_plain = all(weights[j] == 1 for j in self.used)
        return f"degree {write_number(degree or 0)}" + ("" if is_plain else f" (weights {listed})")

    def _text(self, scalar: Scalar, monomial: Exponents | None = None) -> str:
        numerator = {monomial or (0,) * len(self.names): scalar}
        return format_terms(self.names, [Term(numerator, ())] if scalar else [])
