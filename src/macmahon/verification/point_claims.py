"""Answers that are solutions, or numbers of orbits, against a plain list of the solutions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from math import prod
from operator import mul, sub
from typing import Any

import attrs

from macmahon.algebra import IteratedLaurentField
from macmahon.algebra.numbers import as_integer, as_rational
from macmahon.errors import DivergenceError, InputError, LimitError
from macmahon.formulas import extended, holds
from macmahon.notation.writing.printing import format_numbers
from macmahon.systems import LinearSystem
from macmahon.systems.answers.orbits import generators_of
from macmahon.systems.logic.regions import Region
from macmahon.systems.more_questions import Best, HilbertBasis, Sample
from macmahon.systems.prepared import Question
from macmahon.systems.solving.summands import Summand
from macmahon.verification.clock import Clock
from macmahon.verification.recomputation import within
from macmahon.verification.report import Verification, inconclusive
from macmahon.verification.system_claims import as_element, gradings_and_names, require_count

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
        if not (self.count or self.is_whole):
            return inconclusive("the time ran out")
        among = f"{'all' if self.is_whole else 'the first'} {self.count} solutions"
        return Verification(
            status="agrees", compared=self.count, details=f"{details} {among}.", complete=self.is_whole
        )


def _whole(system: LinearSystem) -> LinearSystem:
    """The system that lists all of a file's cone, and not just its part of degree 1."""
    plain = attrs.evolve(system.prepared.description, cone_over_polytope=False, count_by_degree=())
    return system.from_description(attrs.evolve(plain, normaliz=frozenset()))


def _differs(details: str) -> Verification:
    return Verification(status="differs", compared=1, details=details, complete=True)


def _is_solution(region: Region) -> Any:
    formulas = region.formulas()
    return lambda point: all(holds(formula, extended(point, region.functions)) for formula in formulas)


def verify_points(
    result: Any, system: LinearSystem, question: str, given: Mapping[str, Any], clock: Clock
) -> Verification:
    """An optimum, a sample or a Hilbert basis. That a sample is uniform is not tested."""
    is_optimum, sign = question in ("maximize", "minimize"), -1 if question == "minimize" else 1
    asked: Question[Any] = HilbertBasis()
    if is_optimum:
        description = system.prepared.description
        asked = Best(Summand.read(given.get("objective"), description.names, description), sign)
    elif question == "sample":
        asked = Sample.of(given.get("size", 1), given.get("seed"))
    system.prepared.require_sense(asked)
    meant = system.prepared.meant_by(asked)
    if isinstance(asked, HilbertBasis):
        asked.form_of(meant)
        system = _whole(system)
    is_solution = _is_solution(meant.region if question == "hilbert_basis" else meant.polytope)
    try:
        claimed, listed = result if is_optimum else (0, result)
        points = [
            tuple(as_integer(c, "A coordinate") for c in p) for p in ([listed] if is_optimum else listed)
        ]
    except (TypeError, ValueError):
        claimed = None
    if as_rational(claimed) is None:
        raise InputError(f"The result must be what {question} gives.")
    for point in (p for p in points if len(p) != len(system.variables) or not is_solution(p)):
        return _differs(f"{format_numbers(point)} is no solution.")
    if isinstance(asked, Sample):
        if len(points) != asked.size:
            return _differs(f"the sample has {len(points)} points, and not {asked.size}.")
        if not points:
            return inconclusive("the sample has no point")
        with suppress(LimitError):
            if not _is_bounded(partial(within, clock.seconds_left, system.count, None)):
                return _differs("the system has infinitely many solutions, and so no uniform sample.")
        return Verification(
            status="agrees", compared=len(points), details=f"the {len(points)} points are solutions."
        )
    listing = _Listing(system, clock)
    if isinstance(asked, Best):
        polynomial, divisor, functions = asked.objective

        def value(point: _Point) -> Fraction:
            values = extended(point, functions)
            return Fraction(sum(c * prod(map(pow, values, m)) for m, c in polynomial.items()), divisor)

        best = value(points[0])
        if as_rational(claimed) != as_rational(best):
            return _differs(f"the objective is {best} at {format_numbers(points[0])}, and not {claimed}.")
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
    return listing.agreement("the basis is minimal, and generates")


def verify_orbits(
    result: Any, system: LinearSystem, question: str, given: Mapping[str, Any], clock: Clock
) -> Verification:
    """The orbits are walked one by one."""
    generators, seen = generators_of(given["up_to"], system.variables), set[_Point]()
    weights: Sequence[int] = [0] * len(system.variables)
    if "summand" in given:
        raise InputError("A series of orbits takes no summand.")
    if question == "count":
        require_count(result)
    else:
        [weights, *more], names = gradings_and_names(system, given)
        if more or min(weights, default=0) < 0:
            return inconclusive("only orbits by one grading with no negative weight are listed")
        system = system.from_description(_whole(system).prepared.description, weights)
    listing, counts = _Listing(system, clock), Counter[int]()
    is_solution = _is_solution(system.prepared.polytope)
    for start in (point for point in listing if point not in seen):
        orbit = [start]
        seen.add(start)
        for point in orbit:
            orbit += (images := {tuple([point[i] for i in g]) for g in generators} - seen)
            seen |= images
        degree = sum(map(mul, weights, start))
        for point in (p for p in orbit if not is_solution(p) or sum(map(mul, weights, p)) != degree):
            raise InputError(
                f"The group does not preserve the system and its grading: it takes the solution "
                f"{format_numbers(start)} to {format_numbers(point)}."
            )
        counts[degree] += 1
    if question == "count":
        if not listing.is_whole:
            return inconclusive("the solutions are too many to list")
        return (
            listing.agreement("that many orbits are among")
            if result == counts[0]
            else _differs(f"there are {counts[0]} orbits.")
        )
    series = as_element(result, IteratedLaurentField(names))
    if not listing.is_whole and (not max(counts, default=0) or _is_bounded(system.count)):
        return inconclusive("the solutions are too many to list")
    length = max(counts, default=0) + 10 * listing.is_whole
    first = min(0, *counts, sum(series.ord().exponents) if series else 0)
    for degree, found in enumerate(series.coefficients(length - first, start=first), first):
        if found != counts[degree]:
            return _differs(f"there are {counts[degree]} orbits of degree {degree}, and not {found}.")
    if listing.is_whole and series != series.field.polynomial({(k,): n for k, n in counts.items()}):
        return _differs(f"there is no orbit of degree {length} or more.")
    return listing.agreement(f"the orbits of each degree below {length} are those among")


def _is_bounded(count: Callable[[], object]) -> bool:
    """Whether the solutions are finitely many. Then they are listed in lexicographic order, not by degree."""
    try:
        count()
    except DivergenceError:
        return False
    return True
