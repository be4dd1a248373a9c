"""The questions that a system answers, each with its comparison."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

import attrs

from macmahon.algebra import ElliottRational, IteratedLaurentField, IteratedLaurentSeries
from macmahon.algebra.numbers import as_rational
from macmahon.errors import InputError, LimitError
from macmahon.notation.description import SystemDescription
from macmahon.notation.numerals import write_number
from macmahon.rows import dense
from macmahon.systems import LinearSystem, questions
from macmahon.systems.building import sources
from macmahon.systems.logic.regions import Region
from macmahon.systems.prepared import Question
from macmahon.systems.solving.summands import Summand
from macmahon.terms import RATIONALS
from macmahon.verification import definitions
from macmahon.verification.clock import Clock, OutOfReach
from macmahon.verification.lattice_sums import LatticeSum
from macmahon.verification.recomputation import within
from macmahon.verification.report import Verification
from macmahon.verification.series_check import verify_series

USAGE = (
    "verify takes a result, the call that gave it, and that call's arguments: verify(G, op, F), "
    "verify(n, S.count), verify(H, S.graded_series, weights), verify(E, S.ehrhart_series), "
    "verify(G, S.generating_function), verify(s, S.sum, summand) or verify(v, S.volume)."
)
LAZY = "only closed forms can be verified, and this is a lazy series"

Claim: TypeAlias = tuple[Any, Callable[[Clock], Verification]]
"""The result as a number or an element, and its comparison with the definition."""

_ARGUMENTS = {
    "count": ("up_to",),
    "maximize": ("objective",),
    "minimize": ("objective",),
    "sample": ("size", "seed"),
    "hilbert_basis": (),
    "generating_function": (),
    "volume": (),
    "sum": ("summand",),
    "integral": ("integrand",),
    "graded_series": ("weights", "names", "summand", "up_to"),
    "ehrhart_series": ("summand",),
}


def by_name(question: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a call that are not None."""
    known = _ARGUMENTS.get(question)
    if known is None or len(arguments) > (
        question in ("sum", "integral", "graded_series", "maximize", "minimize", "sample")
    ):
        raise InputError(USAGE)
    if not set(keywords) <= set(known[len(arguments) :]):
        raise InputError(USAGE)
    return {name: value for name, value in [*zip(known, arguments), *keywords.items()] if value is not None}


def gradings_and_names(system: LinearSystem, given: Mapping[str, Any]) -> tuple[Any, Sequence[str]]:
    gradings = (
        sources.gradings(given["weights"], system.variables) if "weights" in given else [system.weights]
    )
    return gradings, sources.series_names(given.get("names"), len(gradings))


def require_count(result: object) -> None:
    if isinstance(result, bool) or not hasattr(result, "__index__"):
        raise InputError(f"A count is an integer, not an object of type {type(result).__name__}.")


def of_system(
    result: Any, system: LinearSystem, question: str, given: Mapping[str, Any], dimension: int | None = None
) -> Claim:
    """A volume is in the set's own dimension, unless one is given."""
    polynomial, summand = given.get("summand", given.get("integrand")), None
    if polynomial is not None or question in ("sum", "integral"):
        summand = Summand.of(system.prepared.description, polynomial, is_real=question == "integral")
    meant = system.prepared.meant_by(_question(system, question, given, summand)).description
    description = attrs.evolve(meant, doubts=())  # they concern the caller's question, and not the check's
    system = system.from_description(description)
    gradings, letters = gradings_and_names(system, given) if question == "graded_series" else ((), ())
    if summand and summand.functions:
        region = (
            system.prepared.ask(questions.Slabs(summand.functions), None, {"progress": False})
            if question == "integral"
            else system.prepared.region.with_values(summand.functions)
        )
        description = _described(region, description.names)
        gradings = [[*grading, *[0] * (len(description.names) - len(grading))] for grading in gradings]
        system, summand = system.from_description(description), summand._replace(functions=())
    if question == "count":
        require_count(result)
    if question in ("count", "sum", "volume", "integral"):
        if (number := as_rational(result)) is None:
            raise InputError(
                f"A {question} is a rational number, not an object of type {type(result).__name__}."
            )
        if question in ("count", "sum"):
            return number, partial(_verify_sum, number, system, summand)
        return number, partial(_verify_integral, number, system, summand, dimension)
    define: Callable[[Clock], definitions.Definition]
    names: Sequence[str]
    if question == "generating_function":
        names, define = system.variables, partial(definitions.of_generating_function, description)
    elif question == "graded_series":
        names, define = letters, partial(definitions.of_graded_series, description, gradings)
    else:
        system.prepared.polytope.cone()  # refuses what has no dilates
        names, define = ("q",), partial(definitions.of_ehrhart_series, description)
    element = as_element(result, IteratedLaurentField(names))

    def compare(clock: Clock) -> Verification:
        definition = define(clock)
        return verify_series(element, definition._replace(sums=_weighted(definition.sums, summand)), clock)

    return element, compare


def _described(region: Region, names: Sequence[str]) -> SystemDescription:
    """The system of a region whose first unknowns have these names."""
    polyhedron, conditions, functions = region
    size, stem = polyhedron.size, "u" * max(map(len, names), default=1)

    return SystemDescription(
        names=(*names, *(f"{stem}{i}" for i in range(size - len(names)))),
        inequalities=tuple(dense(row, size) for row in polyhedron.inequalities),
        strict=tuple(dense(row, size) for row in polyhedron.strict),
        equations=tuple(dense(row, size) for row in polyhedron.equations),
        congruences=tuple((dense(row, size), modulus) for row, modulus in polyhedron.congruences),
        nonnegative=polyhedron.nonnegative,
        conditions=conditions,
        functions=functions,
    )


def _question(
    system: LinearSystem, name: str, given: Mapping[str, Any], summand: Summand | None
) -> Question[Any]:
    if name == "graded_series":
        return questions.GradedSeries(*gradings_and_names(system, given), summand, "weights" not in given)
    if name in ("count", "sum"):
        return questions.WeightedSum(summand) if summand else questions.Count()
    if name == "generating_function":
        return questions.GeneratingFunction()
    return questions.EhrhartSeries(summand) if name == "ehrhart_series" else questions.Integral(summand)


def as_element(result: Any, field: IteratedLaurentField) -> ElliottRational:
    """The result as a rational function. It stays in its own field if only the order differs."""
    if not isinstance(result, IteratedLaurentSeries):
        return field(result)
    if not isinstance(result, ElliottRational):
        raise OutOfReach(LAZY)
    is_alike = (result.field.names, result.field.scalars) == (field.names, field.scalars)
    return result if is_alike else field(result)


def _weighted(sums: Sequence[LatticeSum], summand: Summand | None) -> Sequence[LatticeSum]:
    if summand is None:
        return sums
    scale = RATIONALS.inverse(summand.divisor)
    return [part._replace(summand=summand.polynomial, coefficient=scale) for part in sums]


def _verify_sum(result: Any, system: LinearSystem, summand: Summand | None, clock: Clock) -> Verification:
    parts = _weighted(definitions.of_count(system.prepared.description, clock), summand)
    total = RATIONALS.convert(sum(part.total(clock).get((), 0) for part in parts))
    counted = f"counts {write_number(total)} solution{'s' * (total != 1)}"
    return _compared(result, total, f"enumeration {f'gives {write_number(total)}' if summand else counted}.")


def _verify_integral(
    result: Any, system: LinearSystem, integrand: Summand | None, dimension: int | None, clock: Clock
) -> Verification:
    """Over the ``n``-th dilate, a form of degree ``k`` sums to about its integral times ``n^(d + k)``."""

    def growth(summand: Any) -> list[Any]:
        try:
            series = within(clock.seconds_left, partial(system.ehrhart_series, summand=summand), None)
        except LimitError:
            raise OutOfReach("the Ehrhart series took too long") from None
        return list(series.quasipolynomial().constituent(0))

    d = len(growth(None)) - 1 if dimension is None else dimension
    field, total = IteratedLaurentField(system.prepared.description.names), Fraction()
    polynomial, divisor, _ = integrand or Summand({(0,) * len(field.names): 1}, 1)
    for k in {sum(m) for m in polynomial} if d >= 0 else ():
        form = field.polynomial({m: c for m, c in polynomial.items() if sum(m) == k})
        total += Fraction(sum(growth(form if integrand else None)[d + k : d + k + 1]), divisor)
    value = RATIONALS.convert(total)
    return _compared(
        result, value, f"the leading coefficient of the Ehrhart function is {write_number(value)}."
    )


def _compared(result: Any, expected: Any, found: str) -> Verification:
    if result == expected:
        return Verification(status="agrees", compared=1, details=found, complete=True)
    details = f"the result is {write_number(result)}, but {found}"
    return Verification(status="differs", compared=1, details=details, complete=True)
