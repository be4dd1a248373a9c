"""Formulas in negation normal form: atoms under ``and`` and ``or`` alone."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from flint import fmpq

from macmahon.formulas import Atom, Connective, Distinct, Formula, Partition, added, conjuncts, leaves_of
from macmahon.limits import require
from macmahon.rows import ONE

_OPPOSITE = {">=": ">", ">": ">=", "=": "!=", "!=": "="}
_SHORT = 12
"""Atoms."""


def normal(formula: Formula, *, negated: bool = False) -> Atom | Connective:
    if isinstance(formula, Atom):
        if not negated:
            return formula
        form = added((), formula.form, -1) if ">" in formula.relation else formula.form
        return Atom(form, _OPPOSITE[formula.relation], formula.modulus)
    if isinstance(formula, Distinct):
        require("indices", len(formula.forms) ** 2 // 2, "The pairs of a distinct")
        pairs = (Atom(added(a, b, -1), "!=") for a, b in combinations(formula.forms, 2))
        formula = Connective("and", tuple(pairs))
    elif formula.kind == "not":
        return normal(formula.parts[0], negated=not negated)
    elif formula.kind == "or":
        formula = _progression(formula) or formula
        # A short choice is denied part by part, since ``!=`` is often cheaper than two cases.
        if formula.kind == "or" and (not negated or sum(1 for _ in leaves_of(formula)) > _SHORT):
            if (ranges := _disjoint_ranges(formula)) and negated:
                return Partition("or", tuple(map(normal, _outside(ranges))))
            formula = Partition(*formula) if ranges else formula
    parts = tuple(normal(part, negated=negated) for part in formula.parts)
    if isinstance(formula, Partition) and not negated:
        return Partition("or", parts)
    return Connective("and" if (formula.kind == "and") != negated or len(parts) == 1 else "or", parts)


class _Range(NamedTuple):
    """A formula as bounds on one position, and its other parts."""

    low: Atom | None
    high: Atom | None
    rest: tuple[Formula, ...]


def _place(bound: Atom) -> tuple[fmpq, int]:
    """The last value that a bound in one position allows. A strict one adds an infinitesimal."""
    c = bound.form[-1][1]
    return fmpq(-dict(bound.form).get(ONE, 0), c), (bound.relation == ">") * (1 if c > 0 else -1)


def _bounded(part: Formula) -> int | None:
    """The position that a formula bounds, if it does nothing else."""
    if isinstance(part, Atom) and part.relation != "!=" and not part.modulus:
        match [j for j, _ in part.form if j != ONE]:
            case [j]:
                return j
    return None


def _range(formula: Formula, j: int) -> _Range:
    ends, rest = dict[bool, Atom](), list[Formula]()
    for part in conjuncts([formula]):
        sides = [part] if isinstance(part, Atom) and _bounded(part) == j else []
        if sides and sides[0].relation == "=":
            sides = [Atom(added((), sides[0].form, sign), ">=") for sign in (1, -1)]
        if not sides or any((side.form[-1][1] > 0) in ends for side in sides):
            rest.append(part)
        else:
            ends |= {side.form[-1][1] > 0: side for side in sides}
    return _Range(ends.get(True), ends.get(False), tuple(rest))


def _disjoint_ranges(choice: Connective) -> list[_Range]:
    """The parts in rising order, if their bounds on one position keep them apart even at real points."""
    for j in dict.fromkeys(map(_bounded, conjuncts(choice.parts[:1]))):
        if j is not None:
            ranges = sorted(
                (_range(part, j) for part in choice.parts), key=lambda r: [_place(r.low)] if r.low else []
            )
            is_proper = all(not (r.low and r.high) or _place(r.low) <= _place(r.high) for r in ranges)
            if is_proper and all(
                a.high and b.low and _place(a.high) < _place(b.low) for a, b in pairwise(ranges)
            ):
                return ranges
    return []


def _outside(ranges: list[_Range]) -> Iterator[Formula]:
    """The disjoint parts of their complement: the gaps between them, and what each leaves of its range."""
    for ends in zip([None, *(r.high for r in ranges)], [*(r.low for r in ranges), None]):
        if any(ends):
            yield Connective("and", tuple(normal(end, negated=True) for end in ends if end))
    for low, high, rest in ranges:
        if rest:
            yield Connective(
                "and", (*filter(None, (low, high)), Connective("not", (Connective("and", rest),)))
            )


def _progression(choice: Connective) -> Connective | None:
    """``e in {1, 3, 5}`` as two bounds and a congruence, which need no cases."""
    forms, values = set(), set()
    for part in choice.parts:
        if not isinstance(part, Atom) or part.relation != "=" or part.modulus:
            return None
        forms.add(tuple(pair for pair in part.form if pair[0] != ONE))
        values.add(-dict(part.form).get(ONE, 0))
    if len(forms) != 1 or len(values) < 2:
        return None
    (form,), (low, *others) = forms, sorted(values)
    step, high = others[0] - low, others[-1]
    if any(value != low + k * step for k, value in enumerate(others, 1)):
        return None
    above = added(form, ((ONE, -low),))
    bounds = Atom(above, ">="), Atom(added(((ONE, high),), form, -1), ">=")
    return Connective("and", bounds + (Atom(above, "=", step),) * (step > 1))
