"""What the answers in parameters share: their calls, their regions and their text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

import attrs

from macmahon.algebra.numbers import as_integer
from macmahon.algebra.summaries import Typeset, summary
from macmahon.errors import InputError
from macmahon.formulas import Atom, Connective, Formula, as_form, holds
from macmahon.notation.messages import warn
from macmahon.notation.names import canonical_name, listed
from macmahon.notation.writing.spelling import spell
from macmahon.parametric.cells import Cell, negated
from macmahon.parametric.expressions import Builder, Writer
from macmahon.parametric.families import Family
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import Vector

_MOST_SHOWN, _LONGEST_SHOWN = 300, 5000
"""Cones, and characters. A prompt sums up a longer answer."""


def point_of(names: Sequence[str], values: Sequence[Any], named: Mapping[str, Any]) -> tuple[int, ...]:
    """The values of a call in the parameters' order, and then 1."""
    if len(values) == 1 and isinstance(values[0], Mapping):
        named = {str(name): value for name, value in values[0].items()} | dict(named)
        values = []
    if len(values) > len(names):
        raise InputError(f"Got {len(values)} values for the parameters {listed(names)}.")
    given = dict(zip(names, values))
    for name, value in ((canonical_name(name), value) for name, value in named.items()):
        if name in given or name not in names:
            fault = "has two values" if name in given else f"is not among the parameters, {listed(names)}"
            raise InputError(f"{name} {fault}.")
        given[name] = value
    if missing := [name for name in names if name not in given]:
        raise InputError(f"No value is given for {listed(missing)}.")
    return (*(as_integer(given[name], f"The value of {name}") for name in names), 1)


@attrs.frozen(repr=False)
class ParameterRegion(Typeset):
    """Where a piece holds. Calling it tells whether a point is there. Its text leaves out the signs."""

    names: tuple[str, ...]
    signs: tuple[Formula, ...]
    _formula: Formula

    def __call__(self, /, *values: Any, **named: Any) -> bool:
        point = point_of(self.names, values, named)
        return all(holds(formula, point) for formula in (*self.signs, self._formula))

    def to_sympy(self) -> Any:
        return Builder(self.names).region(_joined("and", [*self.signs, self._formula]))

    def __format__(self, format: str) -> str:
        is_whole = self._formula == Connective("and", ())
        formula = _joined("and", [*self.signs * (is_whole or format == "isl"), self._formula])
        return Writer(self.names, format or "text").region(formula)


def _joined(kind: Any, parts: Sequence[Formula]) -> Formula:
    flat = [q for p in parts for q in (p.parts if isinstance(p, Connective) and p.kind == kind else [p])]
    return flat[0] if len(flat) == 1 else Connective(kind, tuple(flat))


@lru_cache(maxsize=4096)
def _atom(row: Vector, relation: str, modulus: int = 0) -> Atom:
    return Atom(as_form(dict(enumerate([row[-1], *row[:-1]], -1))), relation, modulus)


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
        ((n >= m + 1, m + 1), (m >= n, n + 1))
        """
        return self._pieces

    @cached_property
    def _pieces(self) -> tuple[tuple[ParameterRegion, Any], ...]:
        signs, common = tuple(_atom(row, ">=") for row in self.signs), self._congruences
        on_lattice, pieces = [_atom(row, "=", m) for row, m in common], []
        nothing: list[Formula] = [_atom(row, "!=", m) for row, m in common]
        for cells, formula in sorted(self._grouped_cells(), key=lambda group: sorted(group[0][0].rows)):
            parts = [self._conjunction(cell) for cell in cells]
            if formula is None:
                nothing += parts
            else:
                region = _joined("and", [_joined("or", parts), *on_lattice])
                pieces.append((ParameterRegion(self.names, signs, region), formula))
        rest = [(ParameterRegion(self.names, signs, _joined("or", nothing)), self._zero())] if nothing else []
        return (*pieces, *rest)

    def _grouped_cells(self) -> list[tuple[list[Cell], Any]]:
        """Those with one formula, and that formula. It is None if it is 0."""
        raise NotImplementedError

    def _zero(self) -> Any:
        raise NotImplementedError

    @cached_property
    def signs(self) -> list[Vector]:
        """The rows that say which parameters are nonnegative. :meta private:"""
        return [Step.unit(i, len(self.names) + 1).linear for i in self.nonnegative]

    @cached_property
    def _congruences(self) -> list[tuple[Vector, int]]:
        """Those that all families share. They belong to the regions, and the others to the formulas."""
        first, *others = [family.congruences for family in self.families] or [[]]
        return [congruence for congruence in first if all(congruence in other for other in others)]

    def indicators(self, family: Family) -> list[Step]:
        """A step that is 0 or 1 for each of a family's own congruences. :meta private:"""
        return [Step.indicator(*pair) for pair in family.congruences if pair not in self._congruences]

    def flat_rows(self, cell: Cell) -> list[Vector]:
        """The equations of a cell, one side of which may be a sign. :meta private:"""
        return cell._replace(rows=[*cell.rows, *self.signs]).equations

    def _conjunction(self, cell: Cell) -> Formula:
        equations = self.flat_rows(cell)
        sides = sorted(
            (r for r in cell.rows if r not in equations and negated(r) not in equations), reverse=True
        )
        return _joined("and", [*(_atom(row, "=") for row in equations), *(_atom(row, ">=") for row in sides)])

    def _point(self, values: Sequence[Any], named: Mapping[str, Any]) -> tuple[int, ...]:
        point = point_of(self.names, values, named)
        for name in (self.names[i] for i in self.nonnegative if point[i] < 0):
            warn(f"There is no solution, because {name} is nonnegative by default. Name it as free.")
        return point

    def to_sympy(self) -> Any:
        """A SymPy ``Piecewise`` in plain symbols, which is right at every integer point.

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

    def __format__(self, format: str) -> str:
        format = format or "text"
        write = Writer(self.names, format).dialect
        cases = [(f"{formula:{format}}", f"{region:{format}}") for region, formula in self.pieces if formula]
        if format == "isl":
            return f"[{', '.join(spell(self.names, format))}] -> {{ {write.cases(cases, has_rest=False)} }}"
        if len(self.pieces) == 1:
            return cases[0][0] if cases else "0"
        return write.cases(cases, has_rest=len(cases) < len(self.pieces))

    def _brief(self, language: str) -> str:
        cones = sum(len(shares) for family in self.families for _, shares in family.vertices)
        if cones <= _MOST_SHOWN and len(text := format(self, language)) <= _LONGEST_SHOWN:
            return text
        return summary(f"a formula in {listed(self.names)} from {cones:,} cones", language)

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({name.lstrip("_"): value for name, value in state.items()})  # as 0.2 named them
