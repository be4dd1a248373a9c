"""The meaning of ``exists``, as a statement with no quantifier. ``forall`` comes as its negation."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import product

from flint import fmpq

from macmahon.notation.messages import warn
from macmahon.notation.numerals import Rational
from macmahon.notation.semantics.linear import (
    FunctionValue,
    LinearForm,
    Unknown,
    difference,
    function_of,
    scaled,
)
from macmahon.notation.semantics.meaning import Constraint, Logic, Meaning, Statement, conjuncts, scale_of
from macmahon.notation.semantics.semigroups import in_semigroup
from macmahon.notation.semantics.signs import compared_with_negatives, lower_bounds
from macmahon.notation.tree import Apply, Node, is_a, names_in


class Quantified(Meaning):
    def __init__(self, text: str, free: Collection[str] = ()) -> None:
        super().__init__(text)
        self._free = free
        self.hidden: set[str] = set()
        """The names that a quantifier binds."""
        self.has_projection = False
        """Whether a quantifier did more than spell a floor or a congruence."""

    def statement(self, node: Node) -> Statement:
        if not is_a(node, "exists"):
            return super().statement(node)
        body, outer, names = node.parts[0], self.substitutes, names_in(Apply("list", node.parts[1:]))
        inner = {f"{name}#{node.position}": name for name in names}  # apart from all outer names
        self.hidden.update(names)
        signed = {*self._free, *_said_to_be_integers(body), *names * self.is_isl}
        bound = outer | {name: LinearForm({key: 1}, 0) for key, name in inner.items()}
        self.substitutes = bound.copy()
        whole = self.statement(body)
        pushed = _pushed(whole)
        bounds = lower_bounds(pushed)
        signed |= {inner[key] for key, least in bounds.items() if key in inner and least < 0}
        is_universal = node.relations == ("all",)
        found = None if is_universal else self._by_floors(body, whole, inner, signed)
        self.substitutes = outer
        if found is not None:
            return found
        signs: list[Statement] = [
            Constraint({key: 1}, 0, ">=") for key, name in inner.items() if name not in signed
        ]
        for key in sorted(compared_with_negatives([pushed]).intersection(inner)):
            if inner[key] not in signed and key not in bounds:
                warn(
                    f"{inner[key]} is compared with a negative number, but is nonnegative. Say if it is in Z."
                )
        self.has_projection, whole = True, Logic("and", [whole, *signs])
        if (found := in_semigroup(whole, inner)) is None:
            from macmahon.notation.semantics.projection import projected

            found = projected(whole, inner)
        has_negative_bound = any(least < 0 for least in lower_bounds(found).values())
        return _Derived("not", [Logic("not", [found])]) if has_negative_bound else _Derived("or", [found])

    def _by_floors(
        self, body: Node, whole: Statement, inner: dict[str, str], signed: set[str]
    ) -> Statement | None:
        """The body with each name as the floor that it is forced to be, of either sign, if all are."""
        left, doubted = dict(inner), []
        while left:
            rows = [row for row in conjuncts([whole]) if isinstance(row, Constraint)]
            found = next(((key, floor) for key in left if (floor := _forced(key, rows, left))), None)
            if found is None:
                return None
            name = left.pop(found[0])
            if name not in signed and found[0] not in lower_bounds(whole) and self._may_be_negative(found[1]):
                doubted.append(name)
            self.substitutes[name] = found[1]
            whole = self.statement(body)
        for name in doubted:
            warn(f"{name} is forced, so it is taken to be of either sign. Write {name} >= 0, or {name} in Z.")
        return whole

    def _may_be_negative(self, form: LinearForm, least: int = 0) -> bool:
        match list(form.coefficients):
            case [FunctionValue(kind="floor") as floor] if not form.constant:
                # An equation makes it a whole number, so it is not negative unless it reaches -1.
                return self._may_be_negative(floor.arguments[0], 1 - floor.divisor)
        return form.constant < least or any(
            c < 0 or (c and u in self._free) for u, c in form.coefficients.items()
        )


def _pushed(statement: Statement, *, negated: bool = False) -> Statement:
    """With its negations moved inward, so that the premise of an implication shows its bounds."""
    if isinstance(statement, Constraint) and negated and statement.relation != "=":
        opposite = scaled(LinearForm(dict(statement.coefficients), statement.constant), -1)
        return Constraint(*opposite, ">" if statement.relation == ">=" else ">=")
    if isinstance(statement, Constraint) or statement.kind == "distinct" or isinstance(statement, _Derived):
        return Logic("not", [statement]) if negated else statement
    if statement.kind == "not":
        return _pushed(statement.parts[0], negated=not negated)
    parts = [_pushed(part, negated=negated) for part in statement.parts]
    return Logic("and" if (statement.kind == "and") != negated else "or", parts)


class _Derived(Logic):
    """What an elimination gave. A negative bound in it must free no name, so that is under two negations."""


def _said_to_be_integers(node: Node) -> list[str]:
    if is_a(node, "and"):
        return [name for part in node.parts for name in _said_to_be_integers(part)]
    is_said = is_a(node, "in") and is_a(node.parts[1], "integers") and not node.parts[1].parts
    return names_in(node) if is_said else []


def _mentions(form: Mapping[Unknown, Rational], names: Collection[str]) -> bool:
    return any(
        c
        and (u in names if isinstance(u, str) else any(_mentions(a.coefficients, names) for a in u.arguments))
        for u, c in form.items()
    )


def _forced(name: str, rows: list[Constraint], unsettled: Collection[str]) -> LinearForm | None:
    """The floor that an equation, or two bounds that are less than 1 apart, leave as the name's one value."""
    lower, upper = [], []
    for coefficients, constant, relation, modulus in rows:
        rest = {
            unknown: c
            for unknown, c in coefficients.items()
            if unknown != name and (c or unknown not in unsettled)
        }
        if (c := coefficients.get(name)) and not modulus and not _mentions(rest, unsettled):
            scale = scale_of(LinearForm(dict(coefficients), constant))
            bound = scaled(LinearForm(rest, constant - fmpq(int(relation == ">"), scale)), -1 / fmpq(c))
            lower += [bound] * (c > 0 or relation == "=")
            upper += [bound] * (c < 0 or relation == "=")
    for low, high in product(lower, upper):
        if (width := difference(high, low)).is_constant and width.constant < 1:
            return high if scale_of(high) == 1 else function_of("floor", [high])
    return None
