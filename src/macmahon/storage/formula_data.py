"""Answers in parameters as JSON data, and back. docs/formats.md describes the members."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from macmahon.algebra import IteratedLaurentField
from macmahon.limits import require
from macmahon.notation.names import split_names
from macmahon.parametric.families import Family
from macmahon.parametric.polynomial_cones import StepPolynomial
from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
from macmahon.parametric.quotients import QuasipolynomialQuotient
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.tables import Table
from macmahon.parametric.series import ParametricSeries
from macmahon.parametric.series_cones import SeriesCone
from macmahon.polyhedra.double_description import bits
from macmahon.runtime import Json
from macmahon.terms import RATIONALS


class Misshapen(ValueError):
    """Its argument is the place of the fault."""


def describe(
    formula: PiecewiseQuasipolynomial | QuasipolynomialQuotient | ParametricSeries,
) -> dict[str, Json]:
    """The data of a formula, without the field of a series."""
    if isinstance(formula, QuasipolynomialQuotient):
        parts = {"numerator": describe(formula.numerator), "denominator": describe(formula.denominator)}
        return {"kind": "quotient", **parts}
    if isinstance(formula, PiecewiseQuasipolynomial) and formula.factors:
        return {"kind": "product", "factors": list(map(describe, formula.factors))}
    if isinstance(formula, PiecewiseQuasipolynomial) and (table := formula.table):
        return {
            "kind": "step-polynomials",
            "parameters": table.names,
            "nonnegative": table.nonnegative,
            "real": table.is_real,
            "congruences": table.congruences,
            "cells": [{"rows": rows, "terms": polynomial.encoded()} for rows, polynomial in table.cells],
        }
    is_series = isinstance(formula, ParametricSeries)
    families = [
        {
            "times": family.times,
            "equations": family.equations,
            "congruences": family.congruences,
            "inside": family.inside,
            "walls": family.walls,
            "vertices": [
                {"walls": list(bits(walls)), "cones": [c.encoded() if is_series else c for c in cones]}
                for walls, cones in family.vertices
            ],
        }
        for family in formula.families
    ]
    shared = {"parameters": formula.names, "nonnegative": formula.nonnegative, "families": families}
    if isinstance(formula, ParametricSeries):
        return {"kind": "parametric-series", **shared}
    return {"kind": "piecewise", **shared, "divisor": formula.divisor, "real": formula.is_real}


def read(data: Json, place: str, field: IteratedLaurentField | None) -> Any:
    """A formula from its data. With a field, it is a series."""
    if data["kind"] in ("quotient", "product"):
        return _of_parts(data, place)
    _require(data.get("parameters"), [lambda name: isinstance(name, str)], f"{place}.parameters")
    names = tuple(data["parameters"])
    if not names or split_names(names) != names or (field and not field.scalars.is_rational):
        raise Misshapen(place)
    row = (_is_integer,) * (len(names) + 1)
    if data["kind"] == "step-polynomials":
        return PiecewiseQuasipolynomial.of(_table(data, names, place))
    step = (row, [(_is_integer, (row, _is_positive))])
    family = {
        "times": _is_integer,
        "equations": [row],
        "congruences": [(row, _is_positive)],
        "inside": row,
        "walls": [lambda wall: _fits(wall, row) and any(wall[:-1])],
        "vertices": [
            {"walls": [_is_natural], "cones": [_series(step, field) if field else _polynomial(step)]}
        ],
    }
    shape: dict[str, Any] = {"kind": bool, "parameters": bool, "families": [family]}
    shape["nonnegative"] = [lambda i: _is_natural(i) and i < len(names)]
    others = {"field": bool} if field else {"divisor": _is_positive, "real": lambda flag: type(flag) is bool}
    _require(data, shape | others, place)
    cone = SeriesCone.of if field else StepPolynomial.of
    families = tuple(_family(f, cone, f"{place}.families[{i}]") for i, f in enumerate(data["families"]))
    if field:
        return ParametricSeries(names, tuple(data["nonnegative"]), families, field)
    return PiecewiseQuasipolynomial(
        names, tuple(data["nonnegative"]), families, data["divisor"], data["real"]
    )


def _of_parts(data: Json, place: str) -> PiecewiseQuasipolynomial | QuasipolynomialQuotient:
    def has_kind(kind: str) -> Callable[[Json], bool]:
        return lambda part: isinstance(part, dict) and part.get("kind") == kind

    if data["kind"] == "product":
        _require(data, {"kind": bool, "factors": [has_kind("piecewise")]}, place)
        parts = [read(part, f"{place}.factors[{i}]", None) for i, part in enumerate(data["factors"])]
    else:
        keys = "numerator", "denominator"
        _require(data, {"kind": bool, **dict.fromkeys(keys, has_kind("step-polynomials"))}, place)
        parts = [read(data[key], f"{place}.{key}", None) for key in keys]
    if len({(part.names, part.nonnegative, part.is_real) for part in parts}) != 1:
        raise Misshapen(place)
    first = parts[0]
    if data["kind"] == "product":
        return PiecewiseQuasipolynomial(
            first.names, first.nonnegative, (), 1, first.is_real, factors=tuple(parts)
        )
    if parts[1] == 0:
        raise Misshapen(f"{place}.denominator")
    return QuasipolynomialQuotient(*parts)


def _table(data: Json, names: tuple[str, ...], place: str) -> Table:
    size, is_real = len(names), data.get("real") is True
    row = (_is_integer,) * (size + 1)
    floor = (lambda _: False) if is_real else (row, _is_positive)
    cell = {
        "rows": [(*row, lambda c: _is_integer(c) and c in (0, -1)) if is_real else row],
        "terms": [([floor], [((_is_natural,) * size, _is_scalar)])],
    }
    shape = {
        "kind": bool,
        "parameters": bool,
        "nonnegative": [lambda i: _is_natural(i) and i < size],
        "real": lambda flag: type(flag) is bool,
        "congruences": [floor],
        "cells": [cell],
    }
    _require(data, shape, place)
    for floors, monomials in (term for c in data["cells"] for term in c["terms"]):
        require("expansion", (len(floors) + max((sum(m) for m, _ in monomials), default=0)) ** 2, "A degree")
    cells = [(list(map(tuple, c["rows"])), FloorPolynomial.decoded(size, c["terms"])) for c in data["cells"]]
    congruences = tuple((tuple(row), modulus) for row, modulus in data["congruences"])
    return Table(names, tuple(data["nonnegative"]), congruences, cells, is_real)


def _family(data: Json, cone: Callable[[Json], Any], place: str) -> Family:
    walls = list(map(tuple, data["walls"]))
    if data["inside"][-1] < 1 or any(i >= len(walls) for group in data["vertices"] for i in group["walls"]):
        raise Misshapen(place)
    groups = [(sum({1 << i for i in g["walls"]}), list(map(cone, g["cones"]))) for g in data["vertices"]]
    congruences = [(tuple(row), modulus) for row, modulus in data["congruences"]]
    return Family(
        data["times"], list(map(tuple, data["equations"])), congruences, data["inside"], walls, groups
    )


def _polynomial(step: Any) -> Callable[[Json], bool]:
    shape = [step], [([_is_natural], [_is_integer])], _is_positive
    return lambda c: _fits(c, shape) and bool(c[0]) and all(len(m) == len(c[0]) - 1 for m, _ in c[1])


def _series(step: Any, field: IteratedLaurentField) -> Callable[[Json], bool]:
    monomial = (_is_integer,) * len(field.names)
    factor = lambda m: _fits(m, monomial) and any(m), _is_scalar, _is_positive
    shape = [step], [_is_scalar], step, [[([(monomial, _is_scalar)], [factor])]]
    return lambda cone: _fits(cone, shape) and len(cone[0]) == len(monomial) + len(cone[1])


def _require(data: Json, shape: Any, place: str) -> bool:
    """A shape is a test, a list of one shape for all items, a tuple of one for each, or a dict of them."""
    if isinstance(shape, dict) and isinstance(data, dict) and data.keys() == shape.keys():
        return all(_require(data[key], shape[key], f"{place}.{key}") for key in shape)
    if isinstance(shape, list | tuple) and isinstance(data, list):
        shapes = shape * len(data) if isinstance(shape, list) else shape
        if len(shapes) == len(data):
            return all(_require(*pair, f"{place}[{i}]") for i, pair in enumerate(zip(data, shapes)))
    if callable(shape) and shape(data):
        return True
    raise Misshapen(place)


def _fits(data: Json, shape: Any) -> bool:
    try:
        return _require(data, shape, "")
    except Misshapen:
        return False


def _is_integer(data: Json) -> bool:
    return type(data) is int


def _is_natural(data: Json) -> bool:
    return type(data) is int and data >= 0


def _is_positive(data: Json) -> bool:
    return type(data) is int and data > 0


def _is_scalar(text: Json) -> bool:
    try:
        return isinstance(text, str) and text != "0" and RATIONALS.encode(RATIONALS.decode(text)) == text
    except (ValueError, ZeroDivisionError):
        return False
