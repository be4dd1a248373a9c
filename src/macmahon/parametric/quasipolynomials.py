"""Piecewise quasipolynomials: counts, sums, volumes and integrals in parameters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations_with_replacement, product
from math import comb, lcm, prod
from operator import mul
from random import Random
from typing import Any

import attrs
from flint import fmpq

from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.summaries import Typeset
from macmahon.errors import InputError
from macmahon.parametric.cells import Cell, Selection, cells, merged
from macmahon.parametric.expressions import Block, Builder, Writer
from macmahon.parametric.normal_form import Weighted, characters, normal_form
from macmahon.parametric.piecewise import Piecewise, point_of
from macmahon.parametric.polynomial_cones import StepPolynomial, fixed_point, total_at
from macmahon.polyhedra.double_description import Vector, bits
from macmahon.polyhedra.fibration import Fibration, fibration
from macmahon.polyhedra.linear_programs import maxima
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.rows import sparse

_MOST_POINTS, _MOST_EVALUATIONS = 200, 200_000
"""A cell with few points is compared point by point. Formulas that take longer to compare stay apart."""


@attrs.frozen(repr=False, eq=False, slots=False)
class PiecewiseQuasipolynomial(Piecewise):
    """A function of integer parameters that is a polynomial in them and in floors, on each of some regions.

    A call is exact at every integer point, and is 0 where there is no solution. ``format`` takes the
    languages of an element, and ``isl``. Two are equal if they print alike.

    >>> f = LinearSystem(["x + y + z = n", "x <= m"], parameters="m n").count()
    >>> f
    (m + 1)*(2*n - m + 2)/2  if n >= m
    (n + 1)*(n + 2)/2        if m >= n + 1
    >>> f(m=3, n=10**20)
    399999999999999999998
    """

    divisor: int = 1
    is_real: bool = False
    """Whether it is a volume or an integral. Any other is an integer over the divisor."""

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        """The value at a point, given by names or in order: an ``int`` or a ``Fraction``.

        >>> LinearSystem("x + 2y = n", parameters="n").count()(10)
        6
        """
        point = self._point(values, named)
        return self.total(((f.times, share) for f in self.families for share in f.shares_at(point)), point)

    def total(self, shares: Iterable[tuple[int, StepPolynomial]], point: Sequence[int]) -> Any:
        """The value of some shares at a point. :meta private:"""
        return RATIONAL_BASE.export(total_at(shares, point, is_real=self.is_real) / self.divisor)

    def shares(self, selection: Selection, point: Sequence[int]) -> Iterator[tuple[int, StepPolynomial]]:
        """The shares of the selected vertices that count at a point. :meta private:"""
        for number, group in selection:
            if (family := self.families[number]).is_on_lattice(point):
                yield from ((family.times, share) for share in family.shares(group))

    def weighted(self, selection: Selection) -> list[Weighted]:
        """The shares of the selected vertices, with their factors. :meta private:"""
        return [
            (fmpq(family.times, self.divisor), self.indicators(family), share)
            for number, group in selection
            for family in [self.families[number]]
            for share in family.shares(group)
        ]

    def lattice(self, equations: Sequence[Vector]) -> Fibration | None:
        """The parameters that meet equations and the common congruences, if any do. :meta private:"""
        k = len(self.names)
        congruences = [(sparse(row, k), modulus) for row, modulus in self._congruences]
        flat = Polyhedron(
            k, frozenset(), equations=[sparse(row, k) for row in equations], congruences=congruences
        )
        return lattice if (lattice := fibration(flat, range(k))) and lattice.steps[0][-1] == 1 else None

    def _grouped_cells(self) -> list[tuple[list[Cell], Any]]:
        comparison, found = _Comparison(self), cells(self.families, self.signs)
        if self.lattice([]) is None:
            return [(found, None)]
        groups: dict[Selection, list[Cell]] = {}
        by_value: dict[int, list[Selection]] = {0: [()]}
        for cell in merged(found, self.signs, comparison.serves, comparison.fingerprint):
            alike = [(), *by_value.setdefault(comparison.fingerprint(cell.selection), [])]
            keeper = next((other for other in alike if comparison.serves(other, cell)), None)
            if keeper is None:
                by_value[comparison.fingerprint(keeper := cell.selection)].append(cell.selection)
            groups.setdefault(keeper, []).append(cell)
        return [
            (
                group,
                PieceFormula(self, selection, self.flat_rows(group[0]) * (len(group) == 1))
                if selection
                else None,
            )
            for selection, group in groups.items()
        ]

    def _zero(self) -> PieceFormula:
        return PieceFormula(self, (), [])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PiecewiseQuasipolynomial):
            return NotImplemented
        return self is other or (self.names, self.nonnegative, str(self)) == (
            other.names,
            other.nonnegative,
            str(other),
        )

    def __hash__(self) -> int:
        return hash(self.names)


@attrs.frozen(repr=False, eq=False, slots=False)
class PieceFormula(Typeset):
    """The formula of one piece. It is meant for the points of that piece's region."""

    _whole: PiecewiseQuasipolynomial
    _selection: Selection
    _equations: list[Vector]

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        point = point_of(self._whole.names, values, named)
        return self._whole.total(self._whole.shares(self._selection, point), point)

    def __bool__(self) -> bool:
        return bool(self._selection)

    @cached_property
    def _blocks(self) -> list[Block]:
        lattice = self._whole.lattice(self._equations)
        return normal_form(self._whole.weighted(self._selection), lattice) if lattice else []

    def to_sympy(self) -> Any:
        return Builder(self._whole.names).formula(self._blocks)

    def __format__(self, format: str) -> str:
        return Writer(self._whole.names, format or "text").formula(self._blocks)


class _Comparison:
    """Proofs that two formulas agree on a cell. A value at one random point shows that most do not."""

    def __init__(self, whole: PiecewiseQuasipolynomial) -> None:
        self._whole, self._lattice = whole, cache(whole.lattice)
        self._few_points, self._values = cache(self._points_of), cache(self._values_of)
        self._sum = cache(self._sum_of)

    def fingerprint(self, selection: Selection, equations: tuple[Vector, ...] = ()) -> int:
        return (sum([self._sum(*pair, equations) for pair in selection]) + (1 << 31)) >> 32

    def _sum_of(self, number: int, groups: int, equations: tuple[Vector, ...]) -> int:
        return sum(map(self._values(number, equations).__getitem__, bits(groups)))

    def _values_of(self, number: int, equations: tuple[Vector, ...]) -> list[int]:
        """Of each group of vertices in a family."""
        lattice, random = self._lattice(equations), Random(0)
        assert lattice is not None
        point = _on(lattice, [random.getrandbits(30) for _ in lattice.coordinates])
        groups = range(len(self._whole.families[number].vertices))
        return [fixed_point(self._whole.shares(((number, 1 << i),), point), point) for i in groups]

    def serves(self, selection: Selection, cell: Cell) -> bool:
        equations = tuple(self._whole.flat_rows(cell))
        if selection == cell.selection or (lattice := self._lattice(equations)) is None:
            return True
        points: Iterable[Sequence[int]] | None = None if cell.is_wide else self._few_points(tuple(cell.rows))
        if points is None and self.fingerprint(selection, equations) == self.fingerprint(
            cell.selection, equations
        ):
            ours, theirs = dict(selection), dict(cell.selection)
            points = self._grid(tuple((n, ours.get(n, 0) ^ theirs.get(n, 0)) for n in ours | theirs), lattice)
        total, shares = self._whole.total, self._whole.shares
        return points is not None and all(
            total(shares(selection, point), point) == total(shares(cell.selection, point), point)
            for point in points
        )

    def _points_of(self, rows: tuple[Vector, ...]) -> list[Vector] | None:
        k, sides = len(self._whole.names), [*rows, *self._whole.signs]
        if not all({-1, 1} <= {(row[j] > 0) - (row[j] < 0) for row in sides} for j in range(k)):
            return None
        try:
            ends = (
                maxima(sides, [[s * (i == j) for j in range(k + 1)] for i in range(k) for s in (-1, 1)]) or []
            )
        except InputError:  # it holds a line
            return None
        whole = [int(end.floor()) for end in ends if end is not None]
        if len(whole) < 2 * k or prod(a + b + 1 for a, b in zip(whole[::2], whole[1::2])) > _MOST_POINTS:
            return None
        box = product(*(range(-a, b + 1) for a, b in zip(whole[::2], whole[1::2])), [1])
        return [point for point in box if all(sum(map(mul, row, point)) >= 0 for row in sides)]

    def _grid(self, selection: Selection, lattice: Fibration) -> Iterator[Vector] | None:
        """Points whose values determine a quasipolynomial with the periods and the degree of these shares."""
        shares, rank = self._whole.weighted(selection), len(lattice.coordinates)
        period = lcm(*(m for share in shares for _, m in characters(share, lattice)))
        degree = max((sum(m) + len(top) - 1 for *_, share in shares for m, top in share.parts), default=0)
        if period**rank * comb(degree + rank, rank) * len(shares) > _MOST_EVALUATIONS:
            return None
        return (
            _on(lattice, [r + period * moves.count(i) for i, r in enumerate(residues)])
            for moves in combinations_with_replacement(range(rank + 1), degree)
            for residues in product(range(period), repeat=rank)
        )


def _on(lattice: Fibration, multiples: Sequence[int]) -> Vector:
    return tuple([sum(map(mul, (1, *multiples), column)) for column in zip(*lattice.steps)])
