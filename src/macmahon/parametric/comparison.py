"""Whether the formula of one piece serves on another cell too, so that the two can be merged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain
from math import comb
from random import Random
from typing import TYPE_CHECKING

from flint import fmpq

from macmahon.errors import LimitError
from macmahon.parametric.cells import Cell, Selection, few_points
from macmahon.parametric.piece_formulas import PieceFormula
from macmahon.parametric.polynomial_cones import fixed_point, total_at
from macmahon.parametric.ring.lattices import Lattice
from macmahon.parametric.ring.waves import CharacterGroup
from macmahon.parametric.ring.zero_test import vanishes, vanishes_on_reals
from macmahon.polyhedra.double_description import Vector, bits

if TYPE_CHECKING:
    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial

_MOST_POINTS, _MOST_EVALUATIONS = 200, 200_000
"""A cell with few points is compared point by point. Formulas that take longer to compare stay apart."""


class Comparison:
    """Proofs that two formulas agree on a cell. A value at one random point shows that most do not."""

    def __init__(self, whole: PiecewiseQuasipolynomial) -> None:
        self._whole, self._size = whole, len(whole.names)
        self._few_points, self._values = cache(self._points_of), cache(self._values_of)
        self._sum, self._formula = cache(self._sum_of), cache(self._formula_of)

    def fingerprint(self, selection: Selection, equations: tuple[Vector, ...] = ()) -> int:
        return (sum([self._sum(*pair, equations) for pair in selection]) + (1 << 31)) >> 32

    def _sum_of(self, number: int, groups: int, equations: tuple[Vector, ...]) -> int:
        return sum(map(self._values(number, equations).__getitem__, bits(groups)))

    def _values_of(self, number: int, equations: tuple[Vector, ...]) -> list[int]:
        """The value of each group of vertices in a family, or that of a cell of a table."""
        whole, lattice, random = self._whole, self._whole.lattice(equations), Random(0)
        assert lattice is not None
        point = lattice.point([random.getrandbits(30) for _ in lattice.coordinates])
        if not whole.families:
            return [int((whole.value(((number, 1),), point) * (1 << 64)).floor())]
        groups = range(len(whole.families[number].vertices))
        return [fixed_point(whole.shares(((number, 1 << i),), point), point) for i in groups]

    def serves(self, selection: Selection, cell: Cell) -> bool:
        whole, equations = self._whole, tuple(self._whole.flat_rows(cell))
        if selection == cell.selection:
            return True
        if whole.is_real and equations:
            return self._is_proved(selection, cell)
        if (lattice := whole.lattice(equations)) is None:
            return True
        ours, theirs = dict(selection), dict(cell.selection)
        apart = tuple((n, ours.get(n, 0) ^ theirs.get(n, 0)) for n in ours | theirs)
        points: Iterable[Sequence[int]] | None = None
        if not (cell.is_wide or whole.is_real):
            points = self._few_points(tuple(cell.rows))
        if points is None:
            if self.fingerprint(selection, equations) != self.fingerprint(cell.selection, equations):
                return False
            if (points := self._grid(apart, lattice) if whole.families else None) is None:
                return self._is_proved(selection, cell)
        if not whole.families:
            return all(
                whole.value(selection, point) == whole.value(cell.selection, point) for point in points
            )
        gained, lost = (tuple((n, groups & own.get(n, 0)) for n, groups in apart) for own in (ours, theirs))
        return not any(self._change(gained, lost, point) for point in points)

    def _change(self, gained: Selection, lost: Selection, point: Sequence[int]) -> fmpq:
        shares, opposites = self._whole.shares(gained, point), self._whole.shares(lost, point)
        signed = chain(shares, ((-times, share) for times, share in opposites))
        return total_at(signed, point, is_real=self._whole.is_real)

    def _points_of(self, rows: tuple[Vector, ...]) -> list[Vector] | None:
        return few_points([*rows, *self._whole.signs], self._size, _MOST_POINTS)

    def _grid(self, selection: Selection, lattice: Lattice) -> Iterator[Vector] | None:
        """Points whose values determine a quasipolynomial with the periods and the degree of these shares."""
        cones, rank = self._whole.cones(selection, lattice), lattice.rank
        steps = (step for cone in cones for step in (*cone.share[1], *cone.share[2].steps))
        floors = {floor for step in steps for _, floor in step.floors}
        group = CharacterGroup.of(((lattice.row(row), divisor) for row, divisor in floors), rank)
        degree = max((cone.share[2].degree for cone in cones), default=0)
        if group.order * comb(degree + rank, rank) * len(cones) > _MOST_EVALUATIONS // 10:
            return None
        return (lattice.point(point) for point in group.determining_points(degree))

    def _formula_of(self, selection: Selection) -> PieceFormula:
        return PieceFormula(self._whole, selection, [])

    def _is_proved(self, selection: Selection, cell: Cell) -> bool:
        a, b, rows = (
            self._formula(selection),
            self._formula(cell.selection),
            [*cell.rows, *self._whole.cell_signs],
        )
        with suppress(LimitError):
            if a.work + b.work <= _MOST_EVALUATIONS:
                difference = a.lattice.extended(a.polynomial - b.polynomial)
                if self._whole.is_real:
                    return vanishes_on_reals(difference, rows)
                return vanishes(difference, rows, a.lattice)
        return False
