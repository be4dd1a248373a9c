"""The elimination of integer quantifiers by isl, which leaves floors in their place.

Verdoolaege, "isl: an integer set library for the polyhedral model" (2010). Its sets are built through its
functions, and never from a user's text.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import reduce
from itertools import combinations
from typing import Any

from flint import fmpq

from macmahon.errors import MacMahonError
from macmahon.limits import current, exceeded
from macmahon.notation.numerals import Rational, common_denominator, read_number, write_number
from macmahon.notation.semantics.linear import (
    FunctionValue,
    LinearForm,
    Unknown,
    difference,
    function_of,
    scaled,
)
from macmahon.notation.semantics.meaning import Constraint, Logic, Statement, constraints_in

_OPERATIONS_PER_CASE = 50


def projected(statement: Statement, names: Collection[str]) -> Statement:
    """That some integers for these names make the statement true."""
    try:
        import islpy
    except ImportError:
        raise MacMahonError(
            "This quantifier needs the package islpy, which has no wheel for Windows."
        ) from None
    used = dict.fromkeys(name for row in constraints_in([statement]) for name in _names_in(row.coefficients))
    outer = [name for name in used if name not in names]
    context = islpy.Context()
    context.set_max_operations(min(current().cases * _OPERATIONS_PER_CASE, 2**31))
    try:
        whole = _Sets(islpy, context, [*outer, *names]).of(statement)
        image = whole.project_out(islpy.dim_type.set, len(outer), len(names)).compute_divs().coalesce()
        parts = [
            _statement(islpy, part, outer)
            for part in image.compute_divs().make_disjoint().compute_divs().get_basic_sets()
        ]
    except islpy.Error as error:
        if "maximal number of operations" not in str(error):
            raise
        raise exceeded("cases", "The elimination of this quantifier") from None
    return Logic("and", [Constraint(dict.fromkeys(outer, 0), 0, "="), Logic("or", parts)])


def _names_in(form: Mapping[Unknown, Rational]) -> Iterator[str]:
    for unknown in form:
        if isinstance(unknown, str):
            yield unknown
        else:
            yield from (name for argument in unknown.arguments for name in _names_in(argument.coefficients))


class _Sets:
    def __init__(self, isl: Any, context: Any, names: list[str]) -> None:
        self._isl, self._context, self._space = isl, context, isl.Space.set_alloc(context, 0, len(names))
        self._local = isl.LocalSpace.from_space(self._space)
        self._values: dict[Unknown, Any] = {
            name: isl.PwAff.var_on_domain(self._local, isl.dim_type.set, i) for i, name in enumerate(names)
        }

    def of(self, statement: Statement) -> Any:
        if isinstance(statement, Constraint):
            coefficients, constant, relation, modulus = statement
            scale = common_denominator([*coefficients.values(), constant])
            value = self._form(
                scaled(LinearForm(dict(coefficients), constant - fmpq(int(relation == ">"), scale)), scale)
            )
            if modulus:
                value = value.mod_val(self._number(modulus * scale))
            return value.zero_set() if relation == "=" else value.nonneg_set()
        if statement.kind == "not":
            return self.of(statement.parts[0]).complement()
        if statement.kind == "distinct":
            forms = [LinearForm(dict(row.coefficients), row.constant) for row in constraints_in([statement])]
            equal: list[Statement] = [Constraint(*difference(a, b), "=") for a, b in combinations(forms, 2)]
            return self.of(Logic("or", equal)).complement()
        sets, Set = map(self.of, statement.parts), self._isl.Set
        if statement.kind == "and":
            return reduce(Set.intersect, sets, Set.universe(self._space))
        return reduce(Set.union, sets, Set.empty(self._space))

    def _number(self, value: Rational) -> Any:
        return self._isl.Val.read_from_str(self._context, write_number(value))

    def _form(self, form: LinearForm) -> Any:
        total = self._isl.PwAff.from_aff(
            self._isl.Aff.val_on_domain(self._local, self._number(form.constant))
        )
        for unknown, c in form.coefficients.items():
            if unknown not in self._values:
                assert isinstance(unknown, FunctionValue)
                self._values[unknown] = self._function(unknown)
            total = total.add(self._values[unknown].scale_val(self._number(c))) if c else total
        return total

    def _function(self, function: FunctionValue) -> Any:
        arguments, divisor = list(map(self._form, function.arguments)), self._number(function.divisor)
        if function.kind in ("floor", "mod"):
            first = arguments[0]
            return first.mod_val(divisor) if function.kind == "mod" else first.scale_down_val(divisor).floor()
        arguments += [arguments[0].neg()] * (function.kind == "abs")
        return reduce(self._isl.PwAff.min if function.kind == "min" else self._isl.PwAff.max, arguments)


def _statement(isl: Any, part: Any, names: list[str]) -> Statement:
    """One of isl's basic sets, all of whose local variables are floors."""
    floors: list[LinearForm] = []

    def form(source: Any) -> LinearForm:
        def coefficient(kind: Any, i: int) -> Any:
            return read_number(str(source.get_coefficient_val(kind, i)))

        kind = isl.dim_type.in_ if isinstance(source, isl.Aff) else isl.dim_type.set
        own: dict[Unknown, Rational] = {
            name: c for i, name in enumerate(names) if (c := coefficient(kind, i))
        }
        total = LinearForm(own, read_number(str(source.get_constant_val())) or 0)
        for i, floor in enumerate(floors):
            if c := coefficient(isl.dim_type.div, i):
                total = difference(total, scaled(floor, -c))
        return total

    for i in range(part.dim(isl.dim_type.div)):
        floors.append(function_of("floor", [form(part.get_div(i))]))
    rows = part.get_constraints()
    return Logic("and", [Constraint(*form(row), "=" if row.is_equality() else ">=") for row in rows])
