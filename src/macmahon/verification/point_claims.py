"""Answers that are solutions, or numbers of orbits, against a plain list of the solutions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from math import prod
from operator import mul, sub
from typing import Any

from macmahon.algebra import IteratedLaurentField
from macmahon.algebra.numbers import as_integer, as_rational
from macmahon.errors import DivergenceError, InputError
from macmahon.formulas import extended, holds
from macmahon.notation.writing.printing import format_numbers
from macmahon.systems import LinearSystem
from macmahon.systems.answers.orbits import generators_of
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.summands import Summand
from macmahon.verification.clock import Clock
from macmahon.verification.report import Verification, inconclusive
from macmahon.verification.system_claims import as_element, gradings_and_names

WITH_POINTS = ("maximize", "minimize", "sample", "hilbert_basis")
_MOST_LISTED = 200_000

_Point = tuple[int, ...]


class _Listing:
    """The first solutions, for as long as the time lasts."""

    is_whole = False

    def __init__(self, system: LinearSystem, clock: Clock) -> None:
        self._system, self._clock, self.count = system, clock, 0

    def __iter__(self) -> Iterator[_Point]:
        for point in islice(self._system.solutions(), _MOST_LISTED):
            if self._clock.seconds_left <= 0:
                return
            self.count += 1
            yield point
        self.is_whole = self.count < _MOST_LISTED

    def agreement(self, details: str) -> Verification:
        among = f"{'all' if self.is_whole else 'the first'} {self.count} solutions"
        return Verification(
            status="agrees", compared=self.count, details=f"{details} {among}.", complete=self.is_whole
        )


def _differs(details: str) -> Verification:
    return Verification(status="differs", compared=1, details=details, complete=True)


def _is_solution(region: Region) -> Any:
    formulas = region.formulas()
    return lambda point: all(holds(formula, extended(point, region.functions)) for formula in formulas)


def verify_points(
    result: Any, system: LinearSystem, question: str, given: Mapping[str, Any], clock: Clock
) -> Verification:
    """An optimum, a sample or a Hilbert basis. That a sample is uniform is not tested."""
    system.prepared.refuse_parameters("This check")
    region = system.prepared.region if question == "hilbert_basis" else system.prepared.polytope
    is_optimum, is_solution = question in ("maximize", "minimize"), _is_solution(region)
    try:
        points = [
            tuple(as_integer(c, "A coordinate") for c in p) for p in ([result[1]] if is_optimum else result)
        ]
    except (TypeError, LookupError):
        raise InputError(f"The result must be what {question} gives.") from None
    for point in (p for p in points if len(p) != len(system.variables) or not is_solution(p)):
        return _differs(f"{format_numbers(point)} is no solution.")
    if question == "sample":
        return Verification(
            status="agrees", compared=len(points), details=f"the {len(points)} points are solutions."
        )
    listing = _Listing(system, clock)
    if is_optimum:
        polynomial, divisor, functions = Summand.read(given.get("objective"), system.variables)

        def value(point: _Point) -> Fraction:
            values = extended(point, functions)
            return Fraction(sum(c * prod(map(pow, values, m)) for m, c in polynomial.items()), divisor)

        best, sign = value(points[0]), 1 if question == "maximize" else -1
        if as_rational(result[0]) != as_rational(best):
            return _differs(f"the objective is {best} at {format_numbers(points[0])}, and not {result[0]}.")
        for point in (p for p in listing if sign * value(p) > sign * best):
            return _differs(f"the objective is {value(point)} at {format_numbers(point)}.")
        return listing.agreement("the point has that value, and none is better among")

    def has_part(point: _Point) -> bool:
        return any(other != point and is_solution(tuple(map(sub, point, other))) for other in points)

    for point in (
        p for p in points if clock.seconds_left > 0 and (not any(p) or points.count(p) > 1 or has_part(p))
    ):
        return _differs(f"{format_numbers(point)} is not fundamental, or is listed twice.")
    for point in (p for p in listing if any(p) and p not in points and not has_part(p)):
        return _differs(f"the solution {format_numbers(point)} is no sum of those in the basis.")
    return (
        listing.agreement("the basis is minimal, and generates")
        if listing.count
        else inconclusive("the time ran out")
    )


def verify_orbits(
    result: Any, system: LinearSystem, question: str, given: Mapping[str, Any], clock: Clock
) -> Verification:
    """The orbits are walked one by one."""
    generators, seen = generators_of(given["up_to"], system.variables), set[_Point]()
    weights: Sequence[int] = [0] * len(system.variables)
    if question == "graded_series":
        [weights, *more], names = gradings_and_names(system, given)
        if more or min(weights, default=0) < 0:
            return inconclusive("only orbits by one grading with no negative weight are listed")
        system = system.from_description(system.prepared.description, weights)
    listing, counts = _Listing(system, clock), Counter[int]()
    for start in (point for point in listing if point not in seen):
        orbit = [start]
        seen.add(start)
        for point in orbit:
            orbit += (images := {tuple([point[i] for i in g]) for g in generators} - seen)
            seen |= images
        counts[sum(map(mul, weights, start))] += 1
    if question == "count":
        if not listing.is_whole:
            return inconclusive("the solutions are too many to list")
        return (
            listing.agreement("that many orbits are among")
            if result == counts[0]
            else _differs(f"there are {counts[0]} orbits.")
        )
    series = as_element(result, IteratedLaurentField(names))
    if not listing.is_whole and (not max(counts, default=0) or _is_bounded(system)):
        return inconclusive("the solutions are too many to list")
    length = max(counts, default=0) + 10 * listing.is_whole
    for degree, found in enumerate(series.coefficients(length)):
        if found != counts[degree]:
            return _differs(f"there are {counts[degree]} orbits of degree {degree}, and not {found}.")
    return listing.agreement(f"the orbits of each degree below {length} are those among")


def _is_bounded(system: LinearSystem) -> bool:
    """Then the solutions are listed in lexicographic order, and not by degree."""
    try:
        system.count()
    except DivergenceError:
        return False
    return True
