"""The sum of some cones' shares as one step-polynomial, in which the direction of evaluation has cancelled.

There are two ways. The shares may be multiplied out in their floors, at a cost that grows with the dimension.
Or they may be evaluated on each class of residues, at a cost that grows with the periods.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from math import comb
from operator import mul
from typing import Any, TypeAlias

import attrs
from flint import fmpq, fmpq_mpoly

from macmahon.limits import require
from macmahon.parametric.polynomial_cones import StepPolynomial
from macmahon.parametric.ring.floors import FloorPolynomial, polynomials
from macmahon.parametric.ring.lattices import Lattice
from macmahon.parametric.ring.relations import reduced
from macmahon.parametric.ring.waves import (
    CharacterGroup,
    PeriodicParts,
    Values,
    by_group,
    in_floors,
    waves_of,
)
from macmahon.parametric.steps import Step

Weighted: TypeAlias = tuple[fmpq, list[Step], StepPolynomial]
"""A number, some steps that are 0 or 1, and a share: their product."""

_CHEAP = 100_000
"""Work that is always spent on a shorter form. A unit of it takes about a microsecond."""
_EVALUATION = 30


@attrs.frozen(slots=False, eq=False)
class WeightedCone:
    """A weighted share, as a function of the coordinates of a lattice."""

    share: Weighted
    lattice: Lattice

    @cached_property
    def _steps(self) -> list[FloorPolynomial]:
        """The indicators, and then the share's own steps."""
        steps = (*self.share[1], *self.share[2].steps)
        return [self.lattice.restricted(FloorPolynomial.of_step(step)) for step in steps]

    @cached_property
    def group(self) -> CharacterGroup:
        return CharacterGroup.of((floor for step in self._steps for floor in step.floors), self.lattice.rank)

    @cached_property
    def work(self) -> int:
        """The cost of `expanded`."""
        share, floors = self.share[2], len({floor for step in self._steps for floor in step.floors})
        return 2 * len(share.parts) * (floors + 1) * comb(floors + share.degree + 1, floors + 1)

    @cached_property
    def expanded(self) -> FloorPolynomial:
        (number, indicators, share), size = self.share, self.lattice.rank
        first, *others = self._steps[len(indicators) :]
        parts = []
        for exponents, coefficients in share.parts:
            part = FloorPolynomial.constant(size, 0)
            for c in coefficients:
                part = part * first + FloorPolynomial.constant(size, c)
            parts.append(reduce(mul, (step for step, e in zip(others, exponents) for _ in range(e)), part))
        total = FloorPolynomial.total(size, parts) * (number / share.denominator)
        return reduce(mul, self._steps[: len(indicators)], total)

    def on_classes(self, group: CharacterGroup) -> list[fmpq_mpoly]:
        """The polynomial that it is on each class."""
        (number, indicators, share), ring = self.share, polynomials(self.lattice.rank)
        columns = []
        for step in self._steps:
            column = [ring.constant(0)] * group.order
            for floors, c in step.in_remainders().items():
                values = group.remainders(*floors[0], floors[0][0][-1]) if floors else [1] * group.order
                column = [total + c * value for total, value in zip(column, values)]
            columns.append(column)
        source, k = polynomials(len(share.steps)).from_dict(share.monomials()) * number, len(indicators)
        return [
            source.compose(*images[k:], ctx=ring) if all(images[:k]) else ring.constant(0)
            for images in zip(*columns)
        ]


class ConeSum:
    def __init__(self, cones: Sequence[WeightedCone], size: int) -> None:
        self._cones, self._size = cones, size
        self._groups = by_group((cone.group, cone) for cone in cones)
        self._expanding = sum(cone.work for cone in cones)
        self._evaluating = _EVALUATION * sum(group.order * len(own) for group, own in self._groups.items())

    @property
    def work(self) -> int:
        """The cost of `polynomial`, beyond that of writing the shares down."""
        return min(self._expanding, self._evaluating) if any(g.order > 1 for g in self._groups) else 0

    def polynomial(self) -> FloorPolynomial:
        require("expansion", self.work // 4, "This formula, as one polynomial in floors,")
        size = self._size
        if self.work and self._expanding > max(self._evaluating, _CHEAP):
            return in_floors(waves_of((g, _values(g, own), 1) for g, own in self._groups.items()), size)
        return simplest(FloorPolynomial.total(size, (cone.expanded for cone in self._cones)), self.work)


def _values(group: CharacterGroup, cones: Sequence[WeightedCone]) -> Values:
    sums: list[Any] = [
        sum(column[1:], column[0]) for column in zip(*(cone.on_classes(group) for cone in cones))
    ]
    values: Values = {}
    for i, polynomial in enumerate(sums):
        for m, c in polynomial.terms():
            values.setdefault(tuple(map(int, m)), [0] * group.order)[i] = c
    return values


def simplest(polynomial: FloorPolynomial, work: int = 0) -> FloorPolynomial:
    """The same function. It keeps the floors of the vertices, unless another form is far shorter."""
    if not polynomial.floors:
        return polynomial
    size = polynomial.size
    rest = reduced(size, polynomial.in_remainders())
    others = [FloorPolynomial.of_remainders(size, rest)]
    if (parts := PeriodicParts(size, rest)).work <= max(work, _CHEAP):
        others.append(in_floors(parts.waves(), size))
    shortest = min(others, key=lambda other: other.bits)
    return shortest if 3 * shortest.bits < 2 * polynomial.bits else polynomial
