"""Formulas of linear arithmetic as plain data: what a system says beyond one polyhedron."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias, assert_never

from macmahon.rows import ONE, Row

Form: TypeAlias = tuple[tuple[int, int], ...]
"""A `Row` that can be hashed: its pairs, in order.

In a system the unknowns come first, and then the values of its functions.
"""
FunctionKind: TypeAlias = Literal["abs", "min", "max", "floor", "mod"]


class Function(NamedTuple):
    """An integer that the positions before it determine. A floor or a remainder has a ``divisor``."""

    kind: FunctionKind
    arguments: tuple[Form, ...]
    divisor: int = 1

    def of(self, values: Sequence[int]) -> int:
        """Its value, from those of its arguments."""
        if self.kind in ("floor", "mod"):
            return divmod(values[0], self.divisor)[self.kind == "mod"]
        return abs(values[0]) if self.kind == "abs" else min(values) if self.kind == "min" else max(values)


class Atom(NamedTuple):
    """The form is ``>=``, ``>``, ``=`` or ``!=`` zero; the last two perhaps to a modulus."""

    form: Form
    relation: str
    modulus: int = 0

    def holds_at(self, value: int) -> bool:
        if self.relation in ("=", "!="):
            return bool(value % self.modulus if self.modulus else value) == (self.relation == "!=")
        return value > 0 or (value == 0 and self.relation == ">=")


class Distinct(NamedTuple):
    forms: tuple[Form, ...]


class Connective(NamedTuple):
    kind: Literal["and", "or", "not"]
    parts: tuple[Formula, ...]


class Partition(Connective):
    """An ``or`` of which no two parts hold at one integer point. Its cases need not deny each other."""


Formula: TypeAlias = Atom | Distinct | Connective


def as_form(row: Row) -> Form:
    return tuple(sorted(pair for pair in row.items() if pair[1]))


def joined(kind: Literal["and", "or"], parts: Sequence[Formula]) -> Formula:
    """With the parts of that same kind spliced in. One part stands for itself."""
    flat = [q for p in parts for q in (p.parts if isinstance(p, Connective) and p.kind == kind else [p])]
    return flat[0] if len(flat) == 1 else Connective(kind, tuple(flat))


def conjuncts(formulas: Iterable[Formula], keeps: type | None = None) -> Iterator[Formula]:
    """The parts under every outer ``and``, except one of the class ``keeps``."""
    for formula in formulas:
        if isinstance(formula, Connective) and formula.kind == "and" and type(formula) is not keeps:
            yield from conjuncts(formula.parts, keeps)
        else:
            yield formula


def leaves_of(formula: Formula) -> Iterator[Atom | Distinct]:
    match formula:
        case Connective(_, parts):
            for part in parts:
                yield from leaves_of(part)
        case _:
            yield formula


def atoms_in(formula: Formula) -> Iterator[Atom]:
    return (leaf for leaf in leaves_of(formula) if isinstance(leaf, Atom))


def forms_in(formula: Formula) -> Iterator[Form]:
    for leaf in leaves_of(formula):
        yield from leaf.forms if isinstance(leaf, Distinct) else [leaf.form]


def mapped(formula: Formula, change: Callable[[Form], Form]) -> Formula:
    """The same formula of other forms."""
    match formula:
        case Connective(_, parts):
            return formula._replace(parts=tuple(mapped(part, change) for part in parts))
        case Distinct(forms):
            return Distinct(tuple(map(change, forms)))
        case Atom():
            return formula._replace(form=change(formula.form))
    assert_never(formula)


def without_truisms(formula: Formula) -> Formula | bool:
    """The formula without the parts that hold, or fail, at every point of every dilate."""
    if isinstance(formula, Atom) and all(j == ONE for j, _ in formula.form):
        constant = value_at(formula.form, ())
        truths = {formula.holds_at(n * constant) for n in (0, 1)}
        return truths.pop() if len(truths) == 1 else formula
    if not isinstance(formula, Connective):
        return formula
    parts = list(map(without_truisms, formula.parts))
    kept = tuple(part for part in parts if not isinstance(part, bool))
    if formula.kind == "not":
        return Connective("not", kept) if kept else not parts[0]
    if (decisive := formula.kind == "or") in parts:
        return decisive
    return Connective(formula.kind, kept) if kept[1:] else kept[0] if kept else not decisive


def added(form: Form, other: Form, factor: int = 1) -> Form:
    """``form + factor·other``."""
    row = dict(form)
    for j, c in other:
        row[j] = row.get(j, 0) + factor * c
    return as_form(row)


def renumbered(form: Form, position: Callable[[int], int]) -> Form:
    """With each unknown at a new position, which several may share."""
    row: Row = {}
    for j, c in form:
        place = j if j == ONE else position(j)
        row[place] = row.get(place, 0) + c
    return as_form(row)


def value_at(form: Form, values: Sequence[int]) -> int:
    return sum(c if j == ONE else c * values[j] for j, c in form)


def extended(point: Iterable[int], functions: Iterable[Function]) -> list[int]:
    """The point, and after it the value of each function there."""
    values = list(point)
    for function in functions:
        values.append(function.of([value_at(form, values) for form in function.arguments]))
    return values


def holds(formula: Formula, values: Sequence[int]) -> bool:
    match formula:
        case Atom():
            return formula.holds_at(value_at(formula.form, values))
        case Distinct(forms):
            return len({value_at(form, values) for form in forms}) == len(forms)
        case Connective(kind, parts):
            truths = (holds(part, values) for part in parts)
            return all(truths) if kind == "and" else any(truths) == (kind == "or")
    assert_never(formula)
