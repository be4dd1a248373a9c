"""Affine forms in the parameters and in floors of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd
from operator import mul
from typing import NamedTuple, TypeAlias

from macmahon.polyhedra.double_description import Vector

Floor: TypeAlias = tuple[Vector, int]
"""A row over a positive divisor. Rows end in their constants, and so points end in 1."""


class Step(NamedTuple):
    linear: Vector
    floors: tuple[tuple[int, Floor], ...] = ()
    """Each with its coefficient."""

    def at(self, point: Sequence[int]) -> int:
        total: int = sum(map(mul, self.linear, point))
        for c, (row, divisor) in self.floors:
            total += c * (sum(map(mul, row, point)) // divisor)
        return total

    def canonical(self) -> Step:
        """With the lesser of two spellings of each floor, by ``floor(x/d) = -floor((d - 1 - x)/d)``."""
        factors, steps = [1], [Step(self.linear)]
        for c, (row, divisor) in self.floors:
            own, mirror = (
                Step.floor(row, divisor),
                Step.floor([*(-a for a in row[:-1]), divisor - 1 - row[-1]], divisor),
            )
            is_least = own.floors <= mirror.floors
            factors.append(c if is_least else -c)
            steps.append(own if is_least else mirror)
        return Step.combination(factors, steps, len(self.linear))

    @staticmethod
    def unit(position: int, size: int) -> Step:
        return Step(tuple([int(i == position) for i in range(size)]))

    @staticmethod
    def floor(row: Sequence[int], divisor: int) -> Step:
        """In lowest terms, and with its whole multiples taken out, so that equal floors look alike."""
        common = gcd(divisor, *row[:-1])
        row, divisor = [c // common for c in row], divisor // common
        rest = tuple([c % divisor for c in row])
        return Step(tuple([c // divisor for c in row]), ((1, (rest, divisor)),) if divisor > 1 else ())

    @staticmethod
    @lru_cache(maxsize=4096)
    def ceiling(row: Vector, divisor: int) -> Step:
        return Step.floor([*row[:-1], row[-1] + divisor - 1], divisor)

    @staticmethod
    def combination(factors: Sequence[int], steps: Sequence[Step], size: int) -> Step:
        floors: dict[Floor, int] = {}
        for factor, step in zip(factors, steps):
            for c, floor in step.floors:
                floors[floor] = floors.get(floor, 0) + factor * c
        linear = [sum(map(mul, factors, column)) for column in zip(*[step.linear for step in steps])]
        return Step(tuple(linear or [0] * size), tuple([(c, f) for f, c in sorted(floors.items()) if c]))

    @staticmethod
    def indicator(row: Sequence[int], modulus: int) -> Step:
        """1 where the row is a multiple of the modulus, and else 0."""
        floors = [Step.floor([*row[:-1], row[-1] - less], modulus) for less in (0, 1)]
        return Step.combination([1, -1], floors, len(row))

    @staticmethod
    def of(data: Sequence[Iterable]) -> Step:  # type: ignore[type-arg]
        """From itself, or from the lists of its JSON."""
        if type(data) is Step:
            return data
        return Step(tuple(data[0]), tuple([(c, (tuple(row), divisor)) for c, (row, divisor) in data[1]]))
