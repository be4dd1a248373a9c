"""A region as disjoint cases, each a polyhedron less some hyperplanes.

A choice is split into its first part, its second part without the first, and so on. ``abs``, ``min`` and
``max`` are split by the argument that wins. A floor is one more unknown, which the others determine.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from macmahon import costs
from macmahon.formulas import Atom, Connective, Form, Formula, Function, Partition, added, conjuncts
from macmahon.limits import require
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.simplex import Point, solve
from macmahon.rows import ONE, Row, combination, scaled
from macmahon.runtime import Run, Steps
from macmahon.systems.logic.normal_formulas import normal
from macmahon.systems.logic.regions import Region
from macmahon.systems.reduction.standard_form import standard_form

OVERESTIMATE = 5
"""A forecast of the cases leads to a refusal only if it is this many times the limit."""
_SAMPLE = 300
"""Branches to visit before a forecast is trusted."""
_FEW_PARTS = 8
"""Up to this many parts of a choice are each tested for holding already."""


class Case(NamedTuple):
    """The polyhedron's first unknowns are the region's. The forms in ``unequal`` are not 0."""

    polyhedron: Polyhedron
    unequal: tuple[Row, ...] = ()


def may_have_point(polyhedron: Polyhedron) -> bool:
    """False if rounding and a linear program show that it has no integer point."""
    form = standard_form(polyhedron)
    return form is not None and isinstance(solve(form.equations), Point)


def disjoint_cases(region: Region, run: Run, *, convex: bool = False, most: float = inf) -> Steps[list[Case]]:
    """With ``convex``, ``!=`` is split into ``<`` and ``>``, so that no hyperplane is left to remove."""
    splitter, cases = _Splitter(region, convex), list[Case]()
    root = splitter.settled(_Branch(region.polyhedron.by_rows(), (), {}, ()), *map(normal, region.conditions))
    # Each branch has its share of the tree, so the shares done forecast the whole (Kilby et al., 2006).
    stack, visited, done = [(root, 1.0)] if root else [], 0, 0.0
    while stack and len(cases) < most:
        branch, share = stack.pop()
        children = list(filter(None, splitter.children(branch))) if branch.pending else []
        stack += [(child, share / len(children)) for child in reversed(children)]
        visited, done = visited + 1, done + share * (not children)
        if not branch.pending:
            cases.append(Case(branch.polyhedron, branch.unequal))
        forecast = visited / max(done, 1e-100) / 2 / OVERESTIMATE if visited > _SAMPLE and done else 0
        require("cases", max(len(cases), forecast), "The cases of this system")
        yield from run.spend("cases", (1 + len(children)) * costs.emptiness(branch.polyhedron.rows))
    return cases


class _Branch(NamedTuple):
    polyhedron: Polyhedron
    unequal: tuple[Row, ...]
    values: dict[int, Row]
    """Of the functions that are linear here."""
    pending: tuple[Formula, ...]


class _Splitter:
    def __init__(self, region: Region, convex: bool) -> None:
        self._size, self._convex = region.polyhedron.size, convex
        self._functions = dict(enumerate(region.functions, self._size))
        self._denials: dict[int, tuple[Formula, list[Formula]]] = {}
        """Of the parts of each choice, which is kept so that its ``id`` stays its own."""

    def settled(self, branch: _Branch, *formulas: Formula) -> _Branch | None:
        """The branch with all that needs no split taken into its polyhedron. None if it is empty."""
        todo, pending = list(conjuncts([*formulas, *branch.pending]))[::-1], list[Formula]()
        while todo:
            formula = todo.pop()
            if not isinstance(formula, Atom):
                pending.append(formula)
            elif (j := self._open(formula.form, branch)) is None:
                if formula.relation == "!=" and not formula.modulus and self._convex:
                    sides = (Atom(added((), formula.form, sign), ">") for sign in (1, -1))
                    pending.append(Connective("or", tuple(sides)))
                else:
                    branch = _with_row(branch, self._row(formula.form, branch), formula)
            elif (function := self._functions[j]).kind in ("floor", "mod"):
                dividend = self._row(function.arguments[0], branch)
                branch, remainder = _with_quotient(branch, dividend, function.divisor)
                value = remainder if function.kind == "mod" else {branch.polyhedron.size - 1: 1}
                branch = branch._replace(values=branch.values | {j: value})
                todo.append(formula)
            elif bounds := self._bounds(formula, branch):
                todo += bounds
            else:
                pending.append(formula)
        pending.sort(key=lambda formula: formula != Connective("or", ()))
        return branch._replace(pending=tuple(pending)) if may_have_point(branch.polyhedron) else None

    def children(self, branch: _Branch) -> Iterator[_Branch | None]:
        formula = branch.pending[0]
        if isinstance(formula, Atom):
            j = self._open(formula.form, branch)
            assert j is not None
            rivals = _rivals(self._functions[j])
            for k, winner in enumerate(rivals):
                sign = -1 if self._functions[j].kind == "min" else 1
                leads = [
                    Atom(added((), added(winner, rival, -1), sign), ">" if i < k else ">=")
                    for i, rival in enumerate(rivals)
                    if i != k
                ]
                yield self.settled(
                    branch._replace(values=branch.values | {j: self._row(winner, branch)}), *leads
                )
            return
        assert isinstance(formula, Connective)
        rest = branch._replace(pending=branch.pending[1:])
        if isinstance(formula, Partition):
            yield from (self.settled(rest, part) for part in formula.parts)
            return
        if id(formula) not in self._denials:
            self._denials[id(formula)] = formula, [normal(part, negated=True) for part in formula.parts]
        denials = self._denials[id(formula)][1]
        if len(denials) <= _FEW_PARTS and not all(
            self.settled(rest._replace(pending=()), d) for d in denials
        ):
            yield rest
        else:
            yield from (self.settled(rest, part, *denials[:k]) for k, part in enumerate(formula.parts))

    def _open(self, form: Form, branch: _Branch) -> int | None:
        """A function that the form needs and that is not linear yet, though its arguments are."""
        for j, _ in form:
            if j >= self._size and j not in branch.values:
                inner = (self._open(argument, branch) for argument in self._functions[j].arguments)
                return next((i for i in inner if i is not None), j)
        return None

    def _row(self, form: Form, branch: _Branch) -> Row:
        return combination((c for _, c in form), (branch.values.get(j, {j: 1}) for j, _ in form))

    def _bounds(self, atom: Atom, branch: _Branch) -> list[Formula]:
        """``max(a, b) <= c`` as one bound for each argument, if the atom is of that kind."""
        match [(j, c) for j, c in atom.form if j >= self._size and j not in branch.values]:
            case [(j, c)] if ">" in atom.relation:
                function, rest = self._functions[j], added(atom.form, ((j, -c),))
                if function.kind in (("min",) if c > 0 else ("abs", "max")):
                    return [Atom(added(rest, rival, c), atom.relation) for rival in _rivals(function)]
        return []


def _rivals(function: Function) -> tuple[Form, ...]:
    first = function.arguments[0]
    return (first, added((), first, -1)) if function.kind == "abs" else function.arguments


def _with_row(branch: _Branch, row: Row, atom: Atom) -> _Branch:
    if atom.relation != "!=":
        return branch._replace(polyhedron=branch.polyhedron.cut(row, atom.relation, atom.modulus))
    if not atom.modulus:
        return branch._replace(unequal=(*branch.unequal, row))
    branch, remainder = _with_quotient(branch, row, atom.modulus)
    return branch._replace(polyhedron=branch.polyhedron.cut(remainder, ">"))


def _with_quotient(branch: _Branch, dividend: Row, divisor: int) -> tuple[_Branch, Row]:
    """With the floor of a fraction as its last unknown; and the remainder."""
    size = branch.polyhedron.size
    remainder = {**dividend, size: -divisor}
    room = combination([1, divisor - 1], [scaled(remainder, -1), {ONE: 1}])
    return branch._replace(
        polyhedron=branch.polyhedron._replace(size=size + 1).cut(remainder).cut(room)
    ), remainder
