"""Roots and weights of the simple groups, in the basis of the fundamental weights.

The numbering is Bourbaki's. Multiplicities are by Freudenthal's formula; see Humphreys, "Introduction to Lie
algebras and representation theory", section 22.3.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from math import prod
from operator import add, mul
from typing import Any

import attrs
from flint import fmpq_mat, fmpz_mat

from macmahon.algebra.numbers import as_integer
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import integers

_RANKS = {
    "A": (1, None),
    "B": (2, None),
    "C": (2, None),
    "D": (3, None),
    "E": (6, 8),
    "F": (4, 4),
    "G": (2, 2),
}


def _diagram(kind: str, n: int) -> tuple[list[tuple[int, int]], list[int]]:
    """The edges of Dynkin's diagram, and half the squared length of each simple root."""
    chain = [(i, i + 1) for i in range(n - 1)]
    edges = {"D": [*chain[:-1], (n - 3, n - 1)], "E": [(0, 2), (1, 3), *chain[2:]]}.get(kind, chain)
    lengths = {"B": [2] * (n - 1) + [1], "C": [1] * (n - 1) + [2], "F": [2, 2, 1, 1], "G": [1, 3]}
    return edges, lengths.get(kind, [1] * n)


@attrs.frozen(slots=False)
class LieGroup:
    name: str
    simple_roots: list[Vector]
    lengths: list[int]

    @staticmethod
    def named(name: Any) -> LieGroup:
        edges, lengths = list[tuple[int, int]](), list[int]()
        for word in re.split(r"\s*[x×*]\s*", name.strip()) if isinstance(name, str) else [""]:
            match = re.fullmatch(r"([A-G])_?([0-9]{1,9})", word)
            least, most = _RANKS[match[1]] if match else (0, 0)
            if not match or not least <= int(match[2]) <= (most or int(match[2])):
                raise InputError(
                    f"{word or name!r} is no simple group. The types are A1, A2, …, B2, …, C2, …, D3, …, "
                    "E6, E7, E8, "
                    'F4 and G2, and a product is written "A1xA2".'
                )
            require("expansion", (len(lengths) + int(match[2])) ** 4, f"The roots of {name}")
            own, sizes = _diagram(match[1], int(match[2]))
            edges, lengths = edges + [(i + len(lengths), j + len(lengths)) for i, j in own], lengths + sizes
        cartan = [[2 * (i == j) for j in range(len(lengths))] for i in range(len(lengths))]
        for i, j in [*edges, *(edge[::-1] for edge in edges)]:
            cartan[i][j] = -max(lengths[i], lengths[j]) // lengths[j]
        return LieGroup(name, list(map(tuple, cartan)), lengths)

    @property
    def rank(self) -> int:
        return len(self.lengths)

    def highest_weight(self, given: Any) -> Vector:
        entries = list(given) if hasattr(given, "__iter__") and not isinstance(given, str) else None
        if entries is None or len(entries) != self.rank:
            raise InputError(
                f"A highest weight of {self.name} is a list of {self.rank} integers, not {given!r}."
            )
        if min(weight := tuple(as_integer(c, "An entry of a highest weight") for c in entries)) < 0:
            raise InputError(f"{list(weight)} is no highest weight, since an entry is negative.")
        return weight

    @cached_property
    def positive_roots(self) -> list[Vector]:
        """A simple reflection permutes those other than its own root."""
        roots, seen = list(self.simple_roots), set(self.simple_roots)
        for root in roots:
            for image in (self._reflected(root, i) for i in range(self.rank) if root[i] < 0):
                if image not in seen:
                    seen.add(image)
                    roots.append(image)
        return roots

    def dimension(self, highest: Vector) -> int:
        """Weyl's formula."""
        above, below = (
            prod(self._product([c + 1 for c in weight], root) for root in self.positive_roots)
            for weight in (highest, (0,) * self.rank)
        )
        return above // below

    def weights(self, highest: Vector) -> dict[Vector, int]:
        """With their multiplicities. They are found level by level, from the highest down."""
        require(
            "expansion", self.dimension(highest) * len(self.positive_roots), f"The weights of {list(highest)}"
        )
        found, level, top = {highest: 1}, [highest], self._casimir(highest)
        while level:
            lower = {
                tuple(a - b for a, b in zip(mu, root)): None for mu in level for root in self.simple_roots
            }
            for mu in lower:
                if (i := next((i for i, c in enumerate(mu) if c < 0), None)) is not None:
                    multiplicity = found.get(self._reflected(mu, i), 0)
                else:
                    multiplicity = (
                        2
                        * sum(self._string(found, mu, r) for r in self.positive_roots)
                        // (top - self._casimir(mu))
                    )
                if multiplicity:
                    found[mu] = multiplicity
            level = [mu for mu in lower if mu in found]
        return found

    def _string(self, found: dict[Vector, int], mu: Vector, root: Vector) -> int:
        total = 0
        while (mu := tuple(map(add, mu, root))) in found:
            total += found[mu] * self._product(mu, root)
        return total

    def _casimir(self, weight: Vector) -> int:
        return self._product(weight, [c + 2 for c in weight])

    def _reflected(self, weight: Vector, i: int) -> Vector:
        return tuple([a - weight[i] * b for a, b in zip(weight, self.simple_roots[i])])

    def _product(self, a: Sequence[int], b: Sequence[int]) -> int:
        return sum(x * sum(map(mul, row, b)) for x, row in zip(a, self._form) if x)

    @cached_property
    def _form(self) -> list[list[int]]:
        """A multiple of the invariant one."""
        inverse, _ = fmpq_mat(fmpz_mat(self.simple_roots)).inv().numer_denom()
        return [list(map(mul, row, self.lengths)) for row in integers(inverse)]
