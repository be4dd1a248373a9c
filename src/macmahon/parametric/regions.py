"""Points and regions of parameters, as users give and see them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import gcd
from typing import TYPE_CHECKING, Any

import attrs

from macmahon.algebra.numbers import as_integer, as_rational
from macmahon.algebra.summaries import Typeset
from macmahon.errors import InputError
from macmahon.formulas import Atom, Formula, as_form, holds, joined
from macmahon.notation.names import canonical_name, listed
from macmahon.parametric.cells import negated
from macmahon.parametric.short_forms.writing import EVERYWHERE, Builder, Writer
from macmahon.polyhedra.double_description import Vector

if TYPE_CHECKING:
    from sympy import Basic


def by_name(names: Sequence[str], values: Sequence[Any], named: Mapping[str, Any]) -> dict[str, Any]:
    """What a call gives for some parameters: in order, in a dict or by keywords."""
    if len(values) == 1 and isinstance(values[0], Mapping):
        named = {str(name): value for name, value in values[0].items()} | dict(named)
        values = []
    if len(values) > len(names):
        raise InputError(f"Got {len(values)} values for the parameters {listed(names)}.")
    given = dict(zip(names, values))
    for name, value in ((canonical_name(name), value) for name, value in named.items()):
        if name in given or name not in names:
            fault = "has two values" if name in given else f"is not among the parameters, {listed(names)}"
            raise InputError(f"{name} {fault}.")
        given[name] = value
    return given


def point_of(
    names: Sequence[str], values: Sequence[Any], named: Mapping[str, Any], *, is_real: bool = False
) -> tuple[Any, ...]:
    """The values of a call in the parameters' order, and then 1. Only real ones may be fractions."""
    given = by_name(names, values, named)
    if missing := [name for name in names if name not in given]:
        raise InputError(f"No value is given for {listed(missing)}.")
    for name in (name for name in names if is_real and isinstance(given[name], float)):
        raise InputError(f"The value of {name} must be exact. Write {given[name]} as a Fraction.")
    rationals = (as_rational(given[name]) if is_real else None for name in names)
    return (*(r or as_integer(given[name], f"The value of {name}") for name, r in zip(names, rationals)), 1)


@attrs.frozen(repr=False)
class ParameterRegion(Typeset):
    """Where a piece holds. Calling it tells whether a point is there. Its text leaves out the signs."""

    names: tuple[str, ...]
    signs: tuple[Formula, ...]
    _formula: Formula

    def __call__(self, /, *values: Any, **named: Any) -> bool:
        point = point_of(self.names, values, named, is_real=True)
        return all(holds(formula, point) for formula in (*self.signs, self._formula))

    def to_sympy(self) -> Basic:
        return Builder(self.names).region(joined("and", [*self.signs, self._formula]))

    def __format__(self, format: str) -> str:
        has_signs = self._formula == EVERYWHERE or format == "isl"
        return Writer(self.names, format or "text").region(
            joined("and", [*self.signs * has_signs, self._formula])
        )


@lru_cache(maxsize=4096)
def atom(row: Vector, relation: str, modulus: int = 0) -> Atom:
    """A congruence comes in lowest terms, with a first coefficient of 1 if it can."""
    if modulus:
        common = gcd(modulus, *row)
        row, modulus = tuple([c // common for c in row]), modulus // common
        unit = next((pow(c, -1, modulus) for c in row[:-1] if gcd(c, modulus) == 1), 1)
        row = (*(c * unit % modulus for c in row[:-1]), -(-row[-1] * unit % modulus))
    return Atom(as_form(dict(enumerate([row[-1], *row[:-1]], -1))), relation, modulus)


def conjunction(rows: Sequence[Vector], equations: Sequence[Vector], *, is_real: bool) -> Formula:
    """The condition of a cell. One side of an equation may be among its rows, or both."""
    sides = sorted((r for r in rows if r not in equations and negated(r) not in equations), reverse=True)
    if is_real:
        atoms = [atom(row[:-1], ">" if row[-1] else ">=") for row in sides]
        return joined("and", [*(atom(row[:-1], "=") for row in equations), *atoms])
    atoms = [
        atom((*row[:-1], 0), ">") if row[-1] == -1 and min(row[:-1]) < 0 < max(row) else atom(row, ">=")
        for row in sides
    ]
    return joined("and", [*(atom(row, "=") for row in equations), *atoms])
