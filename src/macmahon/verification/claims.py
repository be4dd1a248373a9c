"""`verify`: which definition a call stands for."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from numbers import Real
from typing import Any

import attrs

from macmahon.algebra import ElliottRational, IteratedLaurentSeries, RationalFunction
from macmahon.algebra.series.algebraic_answers import radical
from macmahon.errors import InputError, LimitError
from macmahon.limits import as_int
from macmahon.operators import OmegaOperator
from macmahon.parametric.series import ParametricSeries
from macmahon.systems import LinearSystem
from macmahon.systems.building.system_text import as_lines
from macmahon.systems.questions import Dimension
from macmahon.verification import definitions
from macmahon.verification.at_points import verify_at_points
from macmahon.verification.clock import Clock, OutOfReach
from macmahon.verification.lazy_check import verify_by_definition
from macmahon.verification.point_claims import WITH_POINTS, verify_orbits, verify_points
from macmahon.verification.recomputation import FOR_OPERATORS, FOR_SYSTEMS, completed
from macmahon.verification.report import Verification, inconclusive
from macmahon.verification.series_check import verify_series
from macmahon.verification.system_claims import (
    LAZY,
    USAGE,
    Claim,
    as_element,
    by_name,
    gradings_and_names,
    of_system,
)

_SHOWN = 30


def verify(
    result: Any, call: Callable[..., Any], /, *arguments: Any, seconds: float = 5, **keywords: Any
) -> Verification:
    """Check that ``result`` is what ``call(*arguments, **keywords)`` means.

    The call is an operator, or a method of a system. The result is compared with a direct expansion or
    enumeration, and then, whole, with the answers of two methods, as far as about ``seconds`` allow. A
    formula in parameters is compared at many points. The result may be given as text, so one from elsewhere
    can be checked too.

    >>> F = IteratedLaurentField("l x y")("1/((1 - l^2*x)*(1 - y/l^3))")
    >>> verify(OmegaGE("l")(F), OmegaGE("l"), F)
    Agrees: the coefficients up to degree ... are those found by direct expansion ...
    All of the answer was compared.
    >>> verify("1/((1 - q)*(1 - q^3))", LinearSystem("a <= b").graded_series)
    DIFFERS: the coefficient of q^2 is 1 in the result, but 2 by enumeration.
    The system was read as: b >= a; in the nonnegative integers a, b.
    """
    if isinstance(seconds, bool) or not isinstance(as_int(seconds), Real) or not float(seconds) > 0:
        raise InputError(f"seconds must be a positive number, not {seconds!r}.")
    clock, system = Clock(float(seconds)), getattr(call, "__self__", None)
    if isinstance(call, OmegaOperator) and len(arguments) == 1 and not keywords:
        return _verify_operator(result, call, arguments[0], clock)
    if not isinstance(system, LinearSystem):
        raise InputError(USAGE)
    question, given = call.__name__, by_name(call.__name__, arguments, keywords)
    report = (_verify_formula if system.parameters and question not in WITH_POINTS else _verify_system)(
        result, system, question, given, clock
    )
    lines = as_lines(system.prepared.description)
    if len(lines) > _SHOWN:
        lines[_SHOWN - 2 : -1] = [f"{len(lines) - _SHOWN + 1} more"]
    return attrs.evolve(report, system="; ".join(lines))


def _verified(
    read: Callable[[], Claim], call: Callable[..., Any], methods: Mapping[str, str], clock: Clock
) -> Verification:
    try:
        result, enumerate_ = read()
    except OutOfReach as obstacle:
        return inconclusive(str(obstacle))
    try:
        report = enumerate_(Clock(clock.seconds_left / (1 + bool(methods))))
    except OutOfReach as obstacle:
        report = inconclusive(str(obstacle))
    return completed(report, result, call, methods, clock)


def _verify_operator(result: Any, operator: OmegaOperator, function: Any, clock: Clock) -> Verification:
    if isinstance(function, IteratedLaurentSeries) and not isinstance(function, ElliottRational):
        field = function.field
        if isinstance(result, IteratedLaurentSeries) and not isinstance(result, RationalFunction):
            if not (root := radical(result.node())):
                return inconclusive(LAZY)
            result = root.text("text")  # read again, so that what is compared is what is printed
        return verify_by_definition(field.series(result), operator(field.series(function)), clock)
    if isinstance(function, ParametricSeries):
        return verify_at_points(
            result,
            function.parameters,
            lambda value, point, clock: _verify_operator(value, operator, function(*point), clock),
            clock,
        )
    return _verified(
        partial(_of_operator, result, operator, function), partial(operator, function), FOR_OPERATORS, clock
    )


def _of_operator(result: Any, operator: OmegaOperator, function: Any) -> Claim:
    if not isinstance(function, ElliottRational):
        raise InputError(f"The operator's input must be an element of a field. {USAGE}")
    field = function.field
    steps = [(field.index(name), rule) for name, rule in operator.steps]
    try:
        definition = definitions.of_operator(steps, function.summands, len(field.names))
    except LimitError:
        raise OutOfReach("the product is too long to multiply out") from None
    element = as_element(result, field)
    return element, partial(verify_series, element, definition)


def _verify_system(
    result: Any,
    system: LinearSystem,
    question: str,
    given: Mapping[str, Any],
    clock: Clock,
    dimension: int | None = None,
) -> Verification:
    if question in WITH_POINTS or "up_to" in given:
        return (verify_points if question in WITH_POINTS else verify_orbits)(
            result, system, question, given, clock
        )
    methods = {} if question in ("sum", "volume", "integral") else FOR_SYSTEMS
    read = partial(of_system, result, system, question, given, dimension)
    return _verified(read, partial(getattr(system, question), **given), methods, clock)


def _verify_formula(
    result: Any, system: LinearSystem, question: str, given: Mapping[str, Any], clock: Clock
) -> Verification:
    """At a point, the parameters are unknowns that are fixed, and have degree 0."""
    size, dimension, unknowns = len(system.variables), None, system.variables
    if hasattr(group := given.get("up_to", ()), "generators"):  # at a point, the parameters are unknowns too
        cycles = (
            [" ".join(unknowns[i] for i in cycle) for cycle in g.full_cyclic_form] for g in group.generators
        )
        given = {**given, "up_to": [f"({')('.join(parts)})" for parts in cycles]}
    if question == "generating_function":
        units = [[int(i == j) for j in range(size)] for i in range(size)]
        question, given = "graded_series", {"weights": units, "names": system.variables}
    if question == "graded_series":
        gradings, names = gradings_and_names(system, given)
        given = {**given, "weights": [[*w, *[0] * len(system.parameters)] for w in gradings], "names": names}
    if question in ("volume", "integral"):
        dimension = system.prepared.ask(Dimension(), None, {"progress": False})
    return verify_at_points(
        result,
        system.parameters,
        lambda value, point, clock: _verify_system(
            value, system.from_description(system.prepared.at(point)), question, given, clock, dimension
        ),
        clock,
    )
