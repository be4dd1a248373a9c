"""What the answers in parameters share: their calls, their pieces and their text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs

from macmahon.algebra.summaries import Typeset, summary
from macmahon.formulas import Formula, joined
from macmahon.notation.messages import warn
from macmahon.notation.names import listed
from macmahon.parametric.cells import Cell, sign_rows
from macmahon.parametric.families import Family
from macmahon.parametric.regions import ParameterRegion, atom, conjunction, point_of
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import Vector

_MOST_SHOWN, _LONGEST_SHOWN = 300, 5000
"""Cones, and characters. A prompt sums up a longer answer."""


@attrs.frozen(repr=False, eq=False, slots=False)
class Piecewise(Typeset):
    names: tuple[str, ...]
    nonnegative: tuple[int, ...]
    families: tuple[Family, ...]

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        raise NotImplementedError

    @property
    def parameters(self) -> tuple[str, ...]:
        """Their names, in the order of a call.

        >>> LinearSystem("x <= m + n", parameters="n m").count().parameters
        ('n', 'm')
        """
        return self.names

    @property
    def pieces(self) -> tuple[tuple[ParameterRegion, Any], ...]:
        """Pairs of a region and its formula. The regions are disjoint, and cover the parameters.

        Both can be called like the whole answer, printed in each format, and turned ``to_sympy()``.

        >>> LinearSystem(["x <= m", "x <= n"], parameters="m n").count().pieces
        ((n > m, m + 1), (m >= n, n + 1))
        """
        return self._pieces

    @cached_property
    def groups(self) -> list[tuple[list[Cell], Any]]:
        """The cells with one formula, and that formula, or None if it is 0. :meta private:"""
        return sorted(self._grouped_cells(), key=lambda group: sorted(group[0][0].rows))

    @cached_property
    def _pieces(self) -> tuple[tuple[ParameterRegion, Any], ...]:
        signs = tuple(atom(row, ">=") for row in self.signs)
        on_lattice, pieces = [atom(row, "=", m) for row, m in self.congruences], []
        nothing: list[Formula] = [atom(row, "!=", m) for row, m in self.congruences]
        for cells, formula in self.groups:
            if formula is None:
                nothing.append(self.condition(cells))
            else:
                region = joined("and", [self.condition(cells), *on_lattice])
                pieces.append((ParameterRegion(self.names, signs, region), formula))
        rest = [(ParameterRegion(self.names, signs, joined("or", nothing)), self._zero())] if nothing else []
        return (*pieces, *rest)

    def _grouped_cells(self) -> list[tuple[list[Cell], Any]]:
        raise NotImplementedError

    def _zero(self) -> Any:
        raise NotImplementedError

    @cached_property
    def signs(self) -> list[Vector]:
        """The rows that say which parameters are nonnegative. :meta private:"""
        return sign_rows(len(self.names), self.nonnegative)

    @property
    def _has_real_parameters(self) -> bool:
        return False

    @cached_property
    def cell_signs(self) -> list[Vector]:
        """The signs in the coordinates of the cells. :meta private:"""
        return sign_rows(len(self.names), self.nonnegative, is_real=self._has_real_parameters)

    @property
    def walls(self) -> list[list[Vector]]:
        """The rows of some polyhedra whose sides are all those of the pieces. :meta private:"""
        return [
            [row for i, row in enumerate(family.walls) if walls >> i & 1]
            for family in self.families
            for walls, _ in family.vertices
        ]

    @cached_property
    def congruences(self) -> tuple[tuple[Vector, int], ...]:
        """Those that all families share, which belong to the regions and not the formulas. :meta private:"""
        first, *others = [family.congruences for family in self.families] or [[]]
        return tuple(congruence for congruence in first if all(congruence in other for other in others))

    def indicators(self, family: Family) -> list[Step]:
        """A step that is 0 or 1 for each of a family's own congruences. :meta private:"""
        return [Step.indicator(*pair) for pair in family.congruences if pair not in self.congruences]

    def flat_rows(self, cell: Cell) -> list[Vector]:
        """The equations of a cell, one side of which may be a sign. :meta private:"""
        return cell._replace(rows=[*cell.rows, *self.cell_signs]).equations

    def condition(self, cells: Sequence[Cell]) -> Formula:
        """The union of some cells, without the signs and the congruences. :meta private:"""
        is_real = self._has_real_parameters
        return joined("or", [conjunction(cell.rows, self.flat_rows(cell), is_real=is_real) for cell in cells])

    def _point(self, values: Sequence[Any], named: Mapping[str, Any]) -> tuple[Any, ...]:
        point = point_of(self.names, values, named, is_real=self._has_real_parameters)
        for name in (self.names[i] for i in self.nonnegative if point[i] < 0):
            warn(f"There is no solution, because {name} is nonnegative by default. Name it as free.")
        return point

    def to_sympy(self) -> Any:
        """A SymPy ``Piecewise`` in plain symbols, which is right wherever a call is.

        >>> LinearSystem("2x <= n", parameters="n").count().to_sympy()
        Piecewise((floor(n/2) + 1, n >= 0), (0, True))
        """
        import sympy

        cases = [(formula.to_sympy(), region.to_sympy()) for region, formula in self.pieces if formula]
        if not cases or cases[0][1] is sympy.true:
            return cases[0][0] if cases else sympy.S.Zero
        return sympy.Piecewise(*cases, (0, True), evaluate=False)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    @property
    def size(self) -> int:
        """The number of its cones. :meta private:"""
        return sum(len(shares) for family in self.families for _, shares in family.vertices)

    def _brief(self, language: str) -> str:
        cones = self.size
        if cones <= _MOST_SHOWN and len(text := format(self, language)) <= _LONGEST_SHOWN:
            return text
        return summary(f"a formula in {listed(self.names)}{f' from {cones:,} cones' * bool(cones)}", language)

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(
            {f.name: f.default for f in attrs.fields(type(self)) if f.default is not attrs.NOTHING}
        )
        self.__dict__.update({name.lstrip("_"): value for name, value in state.items()})  # as 0.2 named them
