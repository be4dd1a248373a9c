"""JSON data to results. Whatever `describe` could not have written is refused, with its place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import attrs

from macmahon.algebra import (
    ElliottRational,
    IteratedLaurentField,
    LexOrder,
    MatrixOrder,
    MonomialOrder,
    ReverseLexOrder,
)
from macmahon.algebra.bases import RATIONAL_BASE, Base, from_description
from macmahon.algebra.core import fractions
from macmahon.errors import InputError, StorageError
from macmahon.limits import require
from macmahon.runtime import Json
from macmahon.terms import Exponents, Scalar, Term

_RATIONAL = "-?[0-9]++(?:/[1-9][0-9]*+)?"
_SCALAR = re.compile(f"{_RATIONAL}(?: {_RATIONAL})*+")


@attrs.frozen
class ResultReader:
    source: str
    custom_order: MonomialOrder | None

    def value(self, data: Json, place: str, depth: int = 0) -> Any:
        require("nesting", depth, "The depth of a result's lists")
        match data:
            case str():
                return RATIONAL_BASE.export(self._scalar(data, RATIONAL_BASE, place))
            case list():
                return [self.value(item, where, depth + 1) for item, where in self._items(data, place)]
            case {"kind": "record", "members": dict(members), **others} if not others:
                return {key: self.value(item, f"{place}.{key}", depth + 1) for key, item in members.items()}
            case {"kind": "element"}:
                return self._element(data, place)
            case {"kind": "quasipolynomial", "series": {"kind": "element"} as series, **others} if not others:
                element = self._element(series, f"{place}.series")
                with self._blaming(place):
                    return element.quasipolynomial()
            case {"kind": "optimum"}:
                return self._optimum(data, place)
            case {"kind": "fraction"}:
                return self._fraction(data, place)
            case {"kind": "piecewise" | "step-polynomials" | "product" | "quotient"}:
                return self._formula(data, place, None)
            case {"kind": "parametric-series", "field": {"kind": "element"} as zero}:
                return self._formula(data, place, self._element(zero, f"{place}.field").field)
        raise self._damaged(place, "is no number, list, record, element or quasipolynomial")

    def _optimum(self, data: Json, place: str) -> Any:
        from macmahon.systems.answers.optimum import Optimum

        _, value, point = self._members(data, place, "kind value point")
        numbers = [(value, f"{place}.value"), *self._items(point, f"{place}.point")]
        best, *entries = (RATIONAL_BASE.export(self._scalar(c, RATIONAL_BASE, where)) for c, where in numbers)
        if not _are_integers(entries):
            raise self._damaged(f"{place}.point", "is not a list of integers")
        return Optimum(best, tuple(map(int, entries)))

    def _fraction(self, data: Json, place: str) -> Any:
        _, top, bottom = self._members(data, place, "kind numerator denominator")
        fraction: Any = self._element(top, f"{place}.numerator")
        for item, where in self._items(bottom, f"{place}.denominator"):
            is_pair = isinstance(item, list) and len(item) == 2 and type(item[1]) is int and item[1] > 0
            if not is_pair or not (factor := self._element(item[0], where)) or factor.field != fraction.field:
                raise self._damaged(where, "is not a nonzero element of the same field with a positive power")
            with self._blaming(where):
                inverse = fractions.div(factor.field, factor.field(1).value, factor.value)
                fraction *= factor.field.element(inverse) ** item[1]
        return fraction

    def _formula(self, data: Json, place: str, field: IteratedLaurentField | None) -> Any:
        from macmahon.storage.formula_data import Misshapen, read

        try:
            with self._blaming(place):
                return read(data, place, field)
        except Misshapen as fault:
            raise self._damaged(str(fault), "is not as the format has it") from None

    def _element(self, data: Json, place: str) -> ElliottRational:
        _, names, order, base, terms = self._members(data, place, "kind variables order base terms")
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise self._damaged(f"{place}.variables", "is not a list of names")
        with self._blaming(place):
            field = IteratedLaurentField(
                names, order=self._order(order, f"{place}.order"), base=from_description(base)
            )
        if list(field.names) != names or field.scalars.describe() != base or bool in map(type, base.values()):
            raise self._damaged(place, "does not spell its variables and base in the standard way")
        summands = [self._term(term, field, where) for term, where in self._items(terms, f"{place}.terms")]
        return field.from_terms(summands, oriented=True)

    def _order(self, data: Json, place: str) -> MonomialOrder:
        match data:
            case {"kind": "reverse-lex" | "lex" as kind, **others} if not others:
                return LexOrder() if kind == "lex" else ReverseLexOrder()
            case {"kind": "matrix", "rows": list(rows), **others} if not others and all(
                map(_are_integers, rows)
            ):
                return MatrixOrder(rows)
            case {"kind": "custom", "name": str(name), **others} if not others:
                if isinstance(self.custom_order, MonomialOrder):
                    return self.custom_order
                raise StorageError(
                    f"{self.source} holds an element under the order {name[:100]!r}, which is not built in. "
                    "Pass an instance of it as order=."
                )
        raise self._damaged(place, "is not an order")

    def _term(self, data: Json, field: IteratedLaurentField, place: str) -> Term:
        monomials, factors = self._members(data, place, "numerator denominator")
        numerator, powers = {}, {}
        for item, where in self._items(monomials, f"{place}.numerator"):
            exponents, coefficient = self._members(item, where, "exponents coefficient")
            monomial, scalar = self._monomial(exponents, coefficient, field, where)
            numerator[monomial] = scalar
        for item, where in self._items(factors, f"{place}.denominator"):
            exponents, coefficient, power = self._members(item, where, "exponents coefficient power")
            binomial = self._monomial(exponents, coefficient, field, where)
            if type(power) is not int or power < 1:
                raise self._damaged(where, "has a power that is not a positive integer")
            if not field.is_after_one(binomial[0]):
                raise StorageError(
                    f"{self.source} is damaged, or was saved under another order: "
                    f"{where} is not small in {field}."
                )
            powers[binomial] = power
        if not numerator or len(numerator) < len(monomials) or len(powers) < len(factors):
            raise self._damaged(place, "has an empty numerator, or lists a monomial or a factor twice")
        return Term(numerator, tuple((m, c, e) for (m, c), e in powers.items()))

    def _monomial(
        self, exponents: Json, coefficient: Json, field: IteratedLaurentField, place: str
    ) -> tuple[Exponents, Scalar]:
        if not _are_integers(exponents) or len(exponents) != len(field.names):
            raise self._damaged(place, "does not have one integer exponent for each variable")
        if not (scalar := self._scalar(coefficient, field.scalars, place)):
            raise self._damaged(place, "has the coefficient 0")
        return tuple(exponents), scalar

    def _scalar(self, text: Json, base: Base, place: str) -> Scalar:
        if isinstance(text, str) and _SCALAR.fullmatch(text):
            try:
                if base.encode(scalar := base.decode(text)) == text:
                    return scalar
            except (TypeError, ValueError):
                pass
        raise self._damaged(place, f"does not hold a number of {base} as a string, in lowest terms")

    def _members(self, data: Json, place: str, names: str) -> list[Json]:
        keys = names.split()
        if not isinstance(data, dict) or data.keys() != set(keys):
            raise self._damaged(place, f"is not an object with just the members {', '.join(keys)}")
        return [data[key] for key in keys]

    def _items(self, data: Json, place: str) -> Iterator[tuple[Json, str]]:
        if not isinstance(data, list):
            raise self._damaged(place, "is not a list")
        return ((item, f"{place}[{i}]") for i, item in enumerate(data))

    @contextmanager
    def _blaming(self, place: str) -> Iterator[None]:
        """The algebra's complaints about its arguments are complaints about the file."""
        try:
            yield
        except StorageError:
            raise
        except InputError as error:
            raise StorageError(f"{self.source} is damaged at {place}. {error}") from error

    def _damaged(self, place: str, fault: str) -> StorageError:
        return StorageError(f"{self.source} is damaged: {place} {fault}.")


def _are_integers(data: Json) -> bool:
    return isinstance(data, list) and all(type(entry) is int for entry in data)
