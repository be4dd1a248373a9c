"""The step-polynomial of one piece, from the cones of its vertices or from a table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import attrs
from flint import fmpq

from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.summaries import Typeset
from macmahon.parametric.cells import Selection
from macmahon.parametric.cone_sums import ConeSum, WeightedCone, simplest
from macmahon.parametric.regions import point_of
from macmahon.parametric.ring.floors import FloorPolynomial, polynomials
from macmahon.parametric.ring.lattices import Lattice, all_points
from macmahon.parametric.short_forms.arrangement import FOR_ISL, Search, expanded, search_for
from macmahon.parametric.short_forms.candidates import short_form
from macmahon.parametric.short_forms.expressions import Expression, of_step, plus, summands, times
from macmahon.parametric.short_forms.writing import EVERYWHERE, Builder, Line, Writer
from macmahon.polyhedra.double_description import Vector

if TYPE_CHECKING:
    from fractions import Fraction

    from sympy import Expr

    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial

_MOST_WORK = 5_000_000
"""Where one polynomial in floors would cost more, the sum over the vertices is the shortest form."""


@attrs.frozen(repr=False, eq=False, slots=False)
class PieceFormula(Typeset):
    """The formula of one piece. It is meant for the points of that piece's region."""

    _whole: PiecewiseQuasipolynomial
    _selection: Selection
    _equations: list[Vector]

    def __call__(self, /, *values: Any, **named: Any) -> int | Fraction:
        whole = self._whole
        point = point_of(whole.names, values, named, is_real=whole.is_real)
        return RATIONAL_BASE.export(whole.value(self._selection, point))

    def __bool__(self) -> bool:
        return bool(self._selection)

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def where(self, equations: list[Vector]) -> PieceFormula:
        """The same, for the points that meet these equations alone. :meta private:"""
        return PieceFormula(self._whole, self._selection, equations)

    @cached_property
    def lattice(self) -> Lattice:
        """The integer points of its affine hull. :meta private:"""
        return self._whole.lattice(tuple(self._equations)) or all_points(len(self._whole.names))

    @cached_property
    def _cones(self) -> list[WeightedCone]:
        return self._whole.cones(self._selection, self.lattice)

    @cached_property
    def _sum(self) -> ConeSum:
        return ConeSum(self._cones, self.lattice.rank)

    @property
    def work(self) -> int:
        """The cost of `polynomial`. :meta private:"""
        return self._sum.work

    @cached_property
    def polynomial(self) -> FloorPolynomial:
        """As a function of the coordinates of its lattice. :meta private:"""
        if self._whole.families or not self:
            return self._sum.polynomial()
        found = self.lattice.restricted(self._whole.as_table.cells[self._selection[0][0]][1])
        return found if found.waves else simplest(found)

    @property
    def is_written_by_vertices(self) -> bool:
        """Whether its periods and its dimension are both too large for any other form. :meta private:"""
        return self.work > _MOST_WORK

    def expression(self, search: Search) -> Expression:
        """Its short form as one expression. :meta private:"""
        if not self.is_written_by_vertices:
            return short_form(self.polynomial, self.lattice, search)
        terms = [term for part in _by_vertices(self._cones, search) for term in summands(part)]
        constant = sum((term.number for term in terms if not term.factors), fmpq())
        return plus([*(term for term in terms if term.factors), times(constant)])

    def to_sympy(self) -> Expr:
        search = search_for(self._whole.names, FOR_ISL, len(self._whole.groups))
        return Builder(self._whole.names).expression(self.expression(search))

    def __format__(self, format: str) -> str:
        writer = Writer(self._whole.names, format := format or "text")
        value = self.expression(search_for(self._whole.names, format, len(self._whole.groups)))
        return (
            writer.expression(value)
            if format == "isl"
            else writer.cases([Line(value, EVERYWHERE)], has_rest=False)
        )


def _by_vertices(cones: Iterable[WeightedCone], search: Search) -> Iterator[Expression]:
    for number, indicators, share in (cone.share for cone in cones):
        steps: Sequence[Expression] = [of_step(step, search.symbols) for step in share.steps]
        whole = expanded(polynomials(len(steps)).from_dict(share.monomials()) * number, steps)
        yield times(1, [*((of_step(step, search.symbols), 1) for step in indicators), (whole, 1)])
