"""A cone's share of a generating function whose exponents hold parameters."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

import attrs

from macmahon.engines.barvinok.parametric_vertices import MovingCone
from macmahon.parametric.steps import Step
from macmahon.polyhedra.fibration import Fibration
from macmahon.rational.expanding.curve_expansion import expansion
from macmahon.rational.polynomials import collected
from macmahon.rational.scalars import power
from macmahon.rows import Row
from macmahon.runtime import Json
from macmahon.terms import RATIONALS, Exponents, Scalar, Term, decoded, encoded


class SeriesCone(NamedTuple):
    """A monomial in the variables and in some numbers, times ``Σ binomial(position, i)·parts[i]``."""

    exponents: Sequence[Step]
    """Of the variables, and then of the numbers."""
    numbers: Sequence[Scalar]
    position: Step
    parts: Sequence[list[Term]]

    @staticmethod
    def of(data: Json) -> SeriesCone:
        exponents, numbers, position, parts = data
        terms = [decoded(part, RATIONALS) for part in parts]
        return SeriesCone(
            list(map(Step.of, exponents)), list(map(RATIONALS.decode, numbers)), Step.of(position), terms
        )

    def encoded(self) -> Json:
        parts = [encoded(part, RATIONALS) for part in self.parts]
        return [self.exponents, list(map(RATIONALS.encode, self.numbers)), self.position, parts]


@attrs.frozen
class SeriesShare:
    """A point adds a monomial in variables and then ``numbers``. The ``forms`` are its exponents."""

    lattice: Fibration
    forms: Sequence[Row]
    numbers: Sequence[Scalar] = ()
    factor: Scalar = 1
    is_real = False

    @property
    def name(self) -> Json:
        return [
            list(map(self.lattice.restricted, self.forms)),
            list(map(RATIONALS.encode, [self.factor, *self.numbers])),
        ]

    def __call__(self, cone: MovingCone, direction: list[int]) -> Json:
        """Edges whose monomial is 1 give poles, which cancel between the cones. So those go by a limit."""
        d, scale, size = len(direction), self.lattice.scale, len(self.lattice.section[0])
        forms, count = list(map(self.lattice.restricted, self.forms)), len(self.forms) - len(self.numbers)

        def curve(edge: Exponents) -> tuple[Scalar, Exponents, int]:
            image, value = [sum(map(mul, form, edge)) // scale for form in forms], 1
            for number, exponent in zip(self.numbers, image[count:]):
                value *= power(number, exponent, RATIONALS)
            return value, tuple(image[:count]), sum(map(mul, direction, edge))

        edges = list(map(tuple, cone.edges))
        singular = [rate for value, image, rate in map(curve, edges) if value == 1 and not any(image)]
        if not all(singular):
            return None
        corners = [Step.ceiling(tuple(row), cone.denominator) for row in cone.corners]
        term = Term({(0,) * d: self.factor * cone.weight}, tuple([(edge, 1, 1) for edge in edges]))
        parts: list[list[Term]] = [[] for _ in range(len(singular) + 1)]
        for order, part in expansion(term, curve, slice(None, 1), RATIONALS):
            parts[-order].append(part)
        exponents = [
            Step.combination(
                [1, *(sum(map(mul, form, edge)) // scale for edge in edges)],
                [Step.floor(form[d:], scale), *corners],
                size,
            )
            for form in forms
        ]
        position = Step.combination([curve(edge)[2] * bool(singular) for edge in edges], corners, size)
        return SeriesCone(exponents, self.numbers, position, list(map(collected, parts))).encoded()
