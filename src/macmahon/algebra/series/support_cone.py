"""The cone spanned by some monomials, described by linear forms."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from math import gcd
from typing import NamedTuple

from macmahon.algebra.series.schoolbook import dot, minus, times
from macmahon.algebra.series.step_limit import spend
from macmahon.rows import unit
from macmahon.terms import Exponents


class SupportCone(NamedTuple):
    """The points at which every equation vanishes and no facet is negative."""

    equations: tuple[Exponents, ...]
    facets: dict[Exponents, int]
    """Each facet's form, and the set of generators on that facet as bits."""
    generators: tuple[Exponents, ...]

    @classmethod
    def spanned_by(cls, generators: Iterable[Exponents], dimension: int) -> SupportCone:
        axes = tuple(tuple(unit(i, dimension)) for i in range(dimension))
        return reduce(SupportCone.extended, generators, cls(axes, {}, ()))

    @property
    def forms(self) -> tuple[Exponents, ...]:
        """Forms that are all nonnegative on the cone and nowhere else."""
        return (*self.facets, *self.equations, *(times(-1, equation) for equation in self.equations))

    @property
    def weight(self) -> Exponents:
        """A form that is positive on every generator, if any form is."""
        return tuple(map(sum, zip(*self.forms)))

    @property
    def is_pointed(self) -> bool:
        """Whether no product of generators is 1."""
        return all(any(dot(facet, generator) for facet in self.facets) for generator in self.generators)

    def extended(self, generator: Exponents) -> SupportCone:
        """The cone with one more generator: a step of Motzkin's double description."""
        bit, generators = 1 << len(self.generators), (*self.generators, generator)
        spend(len(self.equations) + len(self.facets))
        pivot = next((equation for equation in self.equations if dot(equation, generator)), None)
        if pivot is not None:
            wall = pivot if dot(pivot, generator) > 0 else times(-1, pivot)
            equations = tuple(_through(generator, wall, e) for e in self.equations if e is not pivot)
            facets = {_through(generator, wall, facet): on | bit for facet, on in self.facets.items()}
            return SupportCone(equations, facets | {wall: bit - 1}, generators)
        height = {facet: dot(facet, generator) for facet in self.facets}
        kept = {f: on if height[f] else on | bit for f, on in self.facets.items() if height[f] >= 0}
        for below in (facet for facet in self.facets if height[facet] < 0):
            for above in (facet for facet in self.facets if height[facet] > 0):
                spend(1 + len(self.facets) // 8)
                ridge = self.facets[above] & self.facets[below]
                if sum(ridge & on == ridge for on in self.facets.values()) == 2:
                    kept[_through(generator, above, below)] = ridge | bit
        return SupportCone(self.equations, kept, generators)


def _through(point: Exponents, positive: Exponents, other: Exponents) -> Exponents:
    """The combination of two forms that vanishes at a point, where the first is positive."""
    form = minus(times(dot(positive, point), other), times(dot(other, point), positive))
    content = gcd(*form)
    return tuple(entry // content for entry in form)
