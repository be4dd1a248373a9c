"""Unknowns that can be exchanged without changing a region."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise
from math import factorial, prod

from macmahon.formulas import Atom, Distinct, Form, Formula, as_form, conjuncts, forms_in
from macmahon.systems.logic.normal_formulas import normal
from macmahon.systems.logic.regions import Region


def in_order(region: Region, colours: Sequence[Hashable]) -> tuple[int, Region]:
    """The part where interchangeable unknowns that must differ increase, and how many such parts there are.

    Only unknowns of one colour are exchanged.
    """
    conditions = list(conjuncts(map(normal, region.conditions)))
    pairs = {
        pair: k for k, formula in enumerate(conditions) if (pair := _unequal_pair(formula, len(colours)))
    }
    if not pairs:
        return 1, region
    shapes = _Shapes(region._replace(conditions=tuple(conditions)))
    classes: list[list[int]] = []
    for j in sorted({j for pair in pairs for j in pair}):
        for members in classes:
            if (members[0], j) in pairs and colours[members[0]] == colours[j] and shapes.allow(members[0], j):
                members.append(j)
                break
        else:
            classes.append([j])
    if all(len(members) == 1 for members in classes):
        return 1, region
    polyhedron, owner = region.polyhedron, {j: members[0] for members in classes for j in members}
    for members in classes:
        for i, j in pairwise(members):
            polyhedron = polyhedron.cut({i: -1, j: 1}, ">")
    implied = {k for (i, j), k in pairs.items() if owner[i] == owner[j]}
    left = tuple(formula for k, formula in enumerate(conditions) if k not in implied)
    return prod(factorial(len(members)) for members in classes), Region(polyhedron, left, region.functions)


def _unequal_pair(formula: Formula, size: int) -> tuple[int, int] | None:
    match formula:
        case Atom(((i, a), (j, b)), "!=", 0) if i >= 0 and j < size and a == -b:
            return i, j
    return None


class _Shapes:
    """The formulas of a region, in a form that does not depend on how their parts are ordered."""

    def __init__(self, region: Region) -> None:
        self._functions = dict(enumerate(region.functions, region.polyhedron.size))
        self._formulas = region.formulas()
        self._mentions: dict[int, set[int]] = {}
        for k, formula in enumerate(self._formulas):
            forms = list(forms_in(formula))
            for form in forms:
                for j, _ in form:
                    if k not in self._mentions.setdefault(j, set()):
                        self._mentions[j].add(k)
                        forms += self._functions[j].arguments if j in self._functions else ()

    def allow(self, i: int, j: int) -> bool:
        """Whether exchanging two unknowns only permutes the formulas."""
        touched = [self._formulas[k] for k in self._mentions.get(i, set()) | self._mentions.get(j, set())]
        return {self._shape(f, {}) for f in touched} == {self._shape(f, {i: j, j: i}) for f in touched}

    def _shape(self, formula: Formula, swap: dict[int, int]) -> Hashable:
        if isinstance(formula, Atom):
            return self._form(formula.form, swap, signed=">" in formula.relation), *formula[1:]
        assert not isinstance(formula, Distinct)
        return formula.kind, frozenset(self._shape(part, swap) for part in formula.parts)

    def _form(self, form: Form, swap: dict[int, int], *, signed: bool = True) -> Hashable:
        if not signed:
            return frozenset(self._form(as_form({j: s * c for j, c in form}), swap) for s in (1, -1))
        summands: Counter[Hashable] = Counter()
        for j, c in form:
            if function := self._functions.get(j):
                arguments = (self._form(a, swap, signed=function.kind != "abs") for a in function.arguments)
                summands[function.kind, function.divisor, frozenset(arguments)] += c
            else:
                summands[swap.get(j, j)] += c
        return frozenset(summands.items())
