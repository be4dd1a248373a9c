"""The elimination of a quantifier over a bounded set, by listing its image."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import groupby
from math import prod
from operator import itemgetter

from macmahon import costs
from macmahon.engines.enumeration import bounding_box, sum_by_states
from macmahon.formulas import (
    Atom,
    Connective,
    Form,
    Formula,
    Partition,
    as_form,
    conjuncts,
    forms_in,
    joined,
    mapped,
    renumbered,
)
from macmahon.limits import require
from macmahon.notation.semantics.linear import Unknowns
from macmahon.rows import ONE
from macmahon.runtime import Run, finish
from macmahon.terms import Exponents

_NOWHERE = Connective("or", ())
_FEW_PARTS = 16


class Image:
    """The values of the other unknowns at which some values of the bound ones make a formula true.

    It is right wherever the ``known`` formulas hold. They serve only to bound it.
    """

    def __init__(
        self, formula: Formula, bound: Collection[int], unknowns: Unknowns, known: Sequence[Formula]
    ) -> None:
        self._outer = [j for j in unknowns.names_under(formula) if j not in bound]
        inner = [j for j in unknowns.names_under(formula) if j in bound]
        names, functions = [*inner, *self._outer], unknowns.functions_in([formula])
        place = {j: i for i, j in enumerate([*names, *functions])}

        def placed(form: Form) -> Form:
            return renumbered(tuple(pair for pair in form if pair[1]), place.__getitem__)

        limits = [
            mapped(part, placed)
            for part in conjuncts(known)
            if all(j == ONE or j in self._outer for form in forms_in(part) for j, _ in form)
        ]
        self._formulas, self._kept = list(conjuncts([mapped(formula, placed)])), range(len(inner), len(names))
        self._functions = [
            function._replace(arguments=tuple(map(placed, function.arguments)))
            for function in map(unknowns.functions.__getitem__, functions)
        ]
        self._box = bounding_box(len(names), [*self._formulas, *limits], self._functions)

    def work(self) -> int | None:
        """A guess at that of listing it, or None if it is not seen to be bounded."""
        if self._box is None:
            return None
        lengths = [max(high - low + 1, 0) for low, high in self._box]
        inner, outer = lengths[: self._kept.start], lengths[self._kept.start : self._kept.stop]
        return costs.transitions(min(2 * prod(inner), prod(outer) * sum(inner)), len(self._formulas))

    def formula(self, *, negated: bool) -> Formula:
        """It, or its complement, as a union of boxes."""
        assert self._box is not None
        exponents = [((i, 1),) for i in self._kept]
        with Run(progress=False) as run:
            points = finish(sum_by_states(self._box, self._formulas, self._functions, exponents, run))
        union = _union(sorted(points), self._outer, negated)
        require("cases", sum(1 for _ in forms_in(union)) // 2, "The image of this quantifier")
        return union


def _union(points: list[Exponents], names: list[int], negated: bool) -> Formula:
    """Disjoint boxes that hold just some sorted points, or just all others."""
    if not names:
        return _NOWHERE if bool(points) == negated else Connective("and", ())
    # From each of these values of the first unknown up to the next, the others have the same points.
    steps: list[tuple[int | None, list[Exponents]]] = [(None, [])]
    for value, group in groupby(points, itemgetter(0)):
        if steps[-1][0] == value:
            steps.pop()
        if (fibre := [point[1:] for point in group]) != steps[-1][1]:
            steps.append((value, fibre))
        steps.append((value + 1, []))
    j, parts = names[0], list[tuple[int, Formula]]()
    for (start, fibre), end in zip(steps, [*(start for start, _ in steps[1:]), None]):
        if (rest := _union(fibre, names[1:], negated)) is not _NOWHERE:
            bounds = [] if start is None else [_from(j, start, "=" if end == start + 1 else ">=")]
            bounds += [] if end is None or end - 1 == start else [_below(j, end)]
            parts.append((start or 0, joined("and", [*bounds, rest])))
    return _halved(j, parts) if parts else _NOWHERE


def _halved(j: int, parts: list[tuple[int, Formula]]) -> Formula:
    """Parts with the values of an unknown at which they start, as a tree in which few need be looked at."""
    if len(parts) <= _FEW_PARTS:
        return Partition("or", tuple(part for _, part in parts)) if parts[1:] else parts[0][1]
    middle = parts[half := len(parts) // 2][0]
    early, late = (_below(j, middle), _halved(j, parts[:half])), (_from(j, middle), _halved(j, parts[half:]))
    return Partition("or", (Connective("and", early), Connective("and", late)))


def _from(j: int, value: int, relation: str = ">=") -> Atom:
    return Atom(as_form({ONE: -value, j: 1}), relation)


def _below(j: int, value: int) -> Atom:
    return Atom(as_form({ONE: value - 1, j: -1}), ">=")
