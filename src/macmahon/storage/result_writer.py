"""Results to JSON data."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Rational
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpz

from macmahon.algebra.factored import as_factored
from macmahon.errors import InputError, NoClosedFormError
from macmahon.limits import require
from macmahon.runtime import Json
from macmahon.terms import RATIONALS

if TYPE_CHECKING:
    from macmahon.algebra import ElliottRational, MonomialOrder


def describe(result: Any, depth: int = 0) -> Json:
    require("nesting", depth, "The depth of a result's lists")
    if isinstance(result, Rational | fmpq | fmpz) and not isinstance(result, bool):
        return RATIONALS.encode(RATIONALS.convert(result))
    if isinstance(result, tuple) and hasattr(result, "point"):
        from macmahon.systems.answers.optimum import Optimum

        if isinstance(result, Optimum):
            return {"kind": "optimum", "value": describe(result.value), "point": describe(result.point)}
    if isinstance(result, list | tuple):
        return [describe(item, depth + 1) for item in result]
    if isinstance(result, Mapping) and all(isinstance(key, str) for key in result):
        return {"kind": "record", "members": {key: describe(item, depth + 1) for key, item in result.items()}}

    from macmahon.algebra import ElliottRational, IteratedLaurentField, IteratedLaurentSeries, Quasipolynomial
    from macmahon.algebra.quasipolynomial_text import Constituents

    if isinstance(result, ElliottRational):
        return _element(result)
    if isinstance(result, Quasipolynomial):
        terms = [] if result.fraction is None else [result.fraction]
        series = IteratedLaurentField("q", base=result.base).from_terms(terms)
        return {"kind": "quasipolynomial", "series": _element(series)}
    if isinstance(result, IteratedLaurentSeries):
        try:
            fraction = result.simplify()
        except NoClosedFormError as error:
            raise InputError(f"A series with no closed form cannot be saved. {error}") from None
        if isinstance(fraction, ElliottRational):
            return _element(fraction)
        field, powers = fraction.field, as_factored(fraction.denominator.value).powers
        factors = [[_element(field.polynomial(unit)), e] for unit, e in powers]
        return {"kind": "fraction", "numerator": _element(fraction.numerator), "denominator": factors}
    if isinstance(result, Constituents):
        return describe(list(result), depth)  # type: ignore[call-overload]

    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
    from macmahon.parametric.quotients import QuasipolynomialQuotient
    from macmahon.parametric.series import ParametricSeries
    from macmahon.storage.formula_data import describe as describe_formula

    if isinstance(result, PiecewiseQuasipolynomial | QuasipolynomialQuotient):
        return describe_formula(result)
    if isinstance(result, ParametricSeries):
        return describe_formula(result) | {"field": _element(result.field(0))}
    raise InputError(
        f"An object of type {type(result).__name__} cannot be saved. Results are rational functions and "
        "numbers, quasipolynomials and formulas in parameters, in lists or in dicts with names as keys."
    )


def version(data: Json) -> int:
    """The oldest version of the format that has its kinds, so that as many releases as possible open it."""
    if isinstance(data, list):
        return max(map(version, data), default=1)
    if isinstance(data, dict) and data["kind"] == "record":
        return version(list(data["members"].values()))
    if isinstance(data, str) or data["kind"] in ("element", "quasipolynomial"):
        return 1
    return 3 if data["kind"] in ("step-polynomials", "product", "quotient", "optimum") else 2


def _element(element: ElliottRational) -> Json:
    field, encode = element.field, element.field.scalars.encode
    return {
        "kind": "element",
        "variables": field.names,
        "order": _order(field.order),
        "base": field.scalars.describe(),
        "terms": [
            {
                "numerator": [{"coefficient": encode(c), "exponents": m} for m, c in numerator.items()],
                "denominator": [
                    {"coefficient": encode(c), "exponents": m, "power": e} for m, c, e in denominator
                ],
            }
            for numerator, denominator in element.summands
        ],
    }


def _order(order: MonomialOrder) -> Json:
    from macmahon.algebra import LexOrder, MatrixOrder, ReverseLexOrder

    if type(order) is MatrixOrder:
        return {"kind": "matrix", "rows": order.rows}
    if type(order) in (ReverseLexOrder, LexOrder):
        return {"kind": "lex" if type(order) is LexOrder else "reverse-lex"}
    return {"kind": "custom", "name": type(order).__name__}
