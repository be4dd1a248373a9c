"""The elimination of integer quantifiers by isl, which leaves floors in their place.

Verdoolaege, "isl: an integer set library for the polyhedral model" (2010). Its sets are built through its
functions, and never from a user's text.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import combinations
from typing import Any

from flint import fmpq

from macmahon import costs
from macmahon.errors import LimitError, MacMahonError
from macmahon.formulas import (
    Atom,
    Connective,
    Distinct,
    Form,
    Formula,
    Function,
    Partition,
    added,
    as_form,
)
from macmahon.limits import current, exceeded
from macmahon.notation.numerals import read_number, write_number
from macmahon.notation.semantics.linear import Unknowns
from macmahon.notation.semantics.meaning import negation, pushed
from macmahon.notation.semantics.semigroups import in_semigroup
from macmahon.rows import ONE, Row, combination

_OPERATIONS_PER_CASE = 50
_SUBJECT = "The elimination of this quantifier"


def projected(
    formula: Formula, bound: Collection[int], unknowns: Unknowns, known: Sequence[Formula], *, negated: bool
) -> Formula:
    """That some integers for the bound unknowns make the formula true, or that none do.

    The result is right wherever the ``known`` formulas hold. If isl is slow, a small image is listed instead.
    """
    most = min(current().cases * _OPERATIONS_PER_CASE, 2**31)

    def by_isl(operations: int) -> Formula:
        attempt = partial(_by_isl, formula, bound, unknowns, min(operations, most), negated)
        if operations <= costs.FEW_ISL_OPERATIONS:
            return attempt()
        from macmahon.runtime.interruptible import in_child

        result, functions = in_child(lambda: (attempt(), unknowns.functions), _SUBJECT)
        unknowns.functions.update(functions)
        return result

    with suppress(LimitError):
        return by_isl(costs.FEW_ISL_OPERATIONS)
    from macmahon.notation.semantics.images import Image

    image = Image(pushed(formula), bound, unknowns, known)
    if (work := image.work()) is not None and work < costs.LONGEST_LISTING:
        if (operations := costs.isl_operations(work)) > costs.FEW_ISL_OPERATIONS:
            with suppress(LimitError):
                return by_isl(operations)
        with suppress(LimitError):
            return image.formula(negated=negated)
    with suppress(LimitError):
        if (found := in_semigroup(formula, bound, unknowns, costs.LONGEST_BASIS)) is not None:
            return negation(found) if negated else found
    return by_isl(most)


def _by_isl(
    formula: Formula, bound: Collection[int], unknowns: Unknowns, operations: int, negated: bool
) -> Formula:
    try:
        import islpy
    except ImportError:
        raise MacMahonError(
            "This quantifier needs the package islpy, which has no wheel for Windows."
        ) from None
    outer, context = [j for j in unknowns.names_under(formula) if j not in bound], islpy.Context()
    context.set_max_operations(operations)
    try:
        whole = _Sets(islpy, context, [*outer, *bound], unknowns.functions).of(formula)
        image = whole.project_out(islpy.dim_type.set, len(outer), len(bound)).compute_divs().coalesce()
        if negated:  # to deny each part in turn would pile up all their floors in every case
            image = image.compute_divs().complement().coalesce()
        reader = _Formulas(islpy, outer, unknowns)
        parts = tuple(
            map(reader.formula, image.compute_divs().make_disjoint().compute_divs().get_basic_sets())
        )
    except islpy.Error:
        if not _is_spent(islpy, context):
            raise
        raise exceeded("cases", _SUBJECT) from None
    return parts[0] if len(parts) == 1 else Partition("or", parts)


def _is_spent(isl: Any, context: Any) -> bool:
    """Whether a context has no operation left. The error that this caused may have named something else."""
    try:
        isl.Space.set_alloc(context, 0, 1)
    except isl.Error:
        return True
    return False


class _Sets:
    """Formulas as isl's sets."""

    def __init__(self, isl: Any, context: Any, names: list[int], functions: dict[int, Function]) -> None:
        self._isl, self._context, self._space = isl, context, isl.Space.set_alloc(context, 0, len(names))
        self._zero = isl.Aff.zero_on_domain(isl.LocalSpace.from_space(self._space))
        self._places, self._functions = {j: i for i, j in enumerate(names)}, functions
        self._values: dict[int, Any] = {}

    def of(self, formula: Formula) -> Any:
        if isinstance(formula, Atom):
            form, relation, modulus = formula
            value = self._form(added(form, ((ONE, -1),)) if relation == ">" else form)
            if modulus:
                value = value.mod_val(self._number(modulus))
            return value.zero_set() if relation == "=" else value.nonneg_set()
        if isinstance(formula, Distinct):
            equal = (Atom(added(a, b, -1), "=") for a, b in combinations(formula.forms, 2))
            return self.of(Connective("or", tuple(equal))).complement()
        sets, Set = [self.of(part) for part in formula.parts], self._isl.Set
        if formula.kind == "not":
            return sets[0].complement()
        if formula.kind == "and":
            return reduce(Set.intersect, sets) if sets else Set.universe(self._space)
        return reduce(Set.union, sets) if sets else Set.empty(self._space)

    def _number(self, value: int) -> Any:
        return self._isl.Val.read_from_str(self._context, write_number(value))

    def _form(self, form: Form) -> Any:
        plain, kind, others = self._zero, self._isl.dim_type.in_, []
        for j, c in form:
            if j == ONE:
                plain = plain.set_constant_val(self._number(c))
            elif c and j in self._places:
                plain = plain.set_coefficient_val(kind, self._places[j], self._number(c))
            elif c:
                if j not in self._values:
                    self._values[j] = self._function(self._functions[j])
                others.append(self._values[j].scale_val(self._number(c)))
        return reduce(self._isl.PwAff.add, others, self._isl.PwAff.from_aff(plain))

    def _function(self, function: Function) -> Any:
        arguments, divisor = list(map(self._form, function.arguments)), self._number(function.divisor)
        if function.kind in ("floor", "mod"):
            first = arguments[0]
            return first.mod_val(divisor) if function.kind == "mod" else first.scale_down_val(divisor).floor()
        arguments += [arguments[0].neg()] * (function.kind == "abs")
        return reduce(self._isl.PwAff.min if function.kind == "min" else self._isl.PwAff.max, arguments)


class _Formulas:
    """isl's basic sets, all of whose local variables are floors, as formulas."""

    def __init__(self, isl: Any, names: list[int], unknowns: Unknowns) -> None:
        self._kinds, self._names, self._unknowns = isl.dim_type, names, unknowns

    def formula(self, part: Any) -> Formula:
        kinds, floors = self._kinds, list[Row]()
        for i in range(part.dim(kinds.div)):
            argument = part.get_div(i)
            divisor = argument.get_denominator_val()
            row = self._row(argument.scale_val(divisor), kinds.in_, floors)
            floor = self._unknowns.function(
                "floor", [{j: fmpq(c, _integer(divisor)) for j, c in row.items()}]
            )
            floors.append({j: int(c.numerator) for j, c in floor.items() if c})
        atoms = (
            Atom(as_form(self._row(row, kinds.set, floors)), "=" if row.is_equality() else ">=")
            for row in part.get_constraints()
        )
        return Connective("and", tuple(plain for atom in atoms for plain in self._plainly(atom)))

    def _row(self, source: Any, kind: Any, floors: list[Row]) -> Row:
        coefficient, local = source.get_coefficient_val, self._kinds.div
        row = {j: _integer(coefficient(kind, i)) for i, j in enumerate(self._names)}
        row[ONE] = _integer(source.get_constant_val())
        factors = [_integer(coefficient(local, i)) for i in range(len(floors))]
        return combination([1, *factors], [{j: c for j, c in row.items() if c}, *floors])

    def _plainly(self, atom: Atom) -> Iterator[Atom]:
        """isl repeats the bounds that define a floor, and spells a congruence by one. Those are undone."""
        row = dict(atom.form)
        for j, c in atom.form:
            if floor := self._unknowns.functions.get(j):
                (dividend,), d = floor.arguments, floor.divisor
                remainder = combination([1, -d], [{i: a for i, a in dividend if a}, {j: 1}])
                # d times the row is -c times the remainder, plus the rest.
                rest = combination([d, c], [row, remainder])
                if rest.keys() <= {ONE}:
                    constant = rest.get(ONE, 0)
                    if atom.relation == ">=" and constant >= max(0, c * (d - 1)):
                        return
                    if atom.relation == "=" and not constant % c and 0 <= constant // c < d:
                        yield Atom(added(dividend, ((ONE, -constant // c),)), "=", d)
                        return
        yield atom


def _integer(value: Any) -> int:
    number = read_number(str(value))
    assert isinstance(number, int)
    return number
