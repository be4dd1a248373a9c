"""Piecewise quasipolynomials: counts, sums, volumes and integrals in parameters, and their arithmetic."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from math import lcm, prod
from operator import mul
from typing import Any, SupportsIndex, TypeAlias, overload

import attrs
from flint import fmpq

from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.numbers import Number, as_integer, as_rational
from macmahon.algebra.quasipolynomial import Quasipolynomial
from macmahon.algebra.quasipolynomial_text import Constituents
from macmahon.errors import InputError
from macmahon.formulas import joined
from macmahon.limits import require
from macmahon.notation.messages import warn
from macmahon.notation.names import Names, listed
from macmahon.parametric.cases import lines_of
from macmahon.parametric.cells import Cell, Selection, cells
from macmahon.parametric.comparison import Comparison
from macmahon.parametric.cone_sums import WeightedCone
from macmahon.parametric.merging import merged, simplified
from macmahon.parametric.piece_formulas import PieceFormula
from macmahon.parametric.piecewise import Piecewise
from macmahon.parametric.polynomial_cones import StepPolynomial, total_at
from macmahon.parametric.quotients import QuasipolynomialQuotient
from macmahon.parametric.regions import atom
from macmahon.parametric.ring import one_parameter
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.lattices import Congruence, Lattice, lattice_of
from macmahon.parametric.ring.tables import Table, aligned, by_degree, period_of
from macmahon.parametric.short_forms.expressions import ZERO
from macmahon.parametric.short_forms.writing import Line, Writer
from macmahon.parametric.substitution import substituted
from macmahon.polyhedra.double_description import Vector, bits
from macmahon.runtime.documents import to_json

Operand: TypeAlias = "PiecewiseQuasipolynomial | Quasipolynomial | Number"


@attrs.frozen(repr=False, eq=False, slots=False)
class PiecewiseQuasipolynomial(Piecewise):
    """A function of integer parameters that is a polynomial in them and in floors, on each of some regions.

    A call is exact at every integer point, and is 0 where there is no solution. A volume or an integral takes
    fractions too. Formulas can be added, multiplied and divided, and their parameters are joined by name.
    ``==`` is equality as functions, proved. ``format`` takes the languages of an element, and ``isl``.

    >>> f = LinearSystem(["x + y + z = n", "x <= m"], parameters="m n").count()
    >>> f(m=3, n=10**20)
    399999999999999999998
    >>> f.subs(m="2k", n="3k") - 1
    4*k*(k + 1)
    """

    divisor: int = 1
    is_real: bool = False
    """Whether it is a volume or an integral. Any other sum over families is an integer over the divisor."""
    factors: tuple[PiecewiseQuasipolynomial, ...] = attrs.field(default=(), kw_only=True)
    """In place of families, the formulas of independent blocks, whose product it is. :meta private:"""
    table: Table | None = attrs.field(default=None, kw_only=True)
    """In place of families, its polynomials on their cells. :meta private:"""

    @staticmethod
    def of(table: Table) -> PiecewiseQuasipolynomial:
        """The formula with a table's values. :meta private:"""
        return PiecewiseQuasipolynomial(table.names, table.nonnegative, (), 1, table.is_real, table=table)

    def __call__(self, /, *values: Any, **named: Any) -> int | Fraction:
        """The value at a point, given by names or in order: an ``int`` or a ``Fraction``.

        >>> LinearSystem("x + 2y = n", parameters="n").count()(10)
        6
        """
        return RATIONAL_BASE.export(self.at(self._point(values, named)))

    def at(self, point: Sequence[Any]) -> fmpq:
        """The value at a point that ends in 1. :meta private:"""
        if self.table or self.factors:
            return (
                self.table.at(point)
                if self.table
                else prod((f.at(point) for f in self.factors), start=fmpq(1))
            )
        height = lcm(*(int(c.denominator) for c in point))
        whole = [int((c * height).numerator) for c in point]
        shares = ((family.times, share) for family in self.families for share in family.shares_at(whole))
        return total_at(shares, point, is_real=self.is_real) / self.divisor

    @cached_property
    def period(self) -> int:
        """The least number such that each piece is a polynomial on each class of parameters modulo it.

        >>> LinearSystem("1009x + 1013y <= n", parameters="n").count().period
        1022117
        """
        table = self.by_pieces.without(self.congruences)
        return lcm(*(period_of(polynomial) for _, polynomial in table.cells))

    @cached_property
    def degree(self) -> int:
        """The highest total degree of a piece; -1 for the function 0.

        >>> LinearSystem(["2x + 3y = n", "z <= m"], parameters="m n").count().degree
        2
        """
        pieces = (formula.polynomial for _, formula in self.groups if formula)
        return max((next(by_degree(polynomial), (-1,))[0] for polynomial in pieces), default=-1)

    @property
    def start(self) -> int:
        """In one parameter: the least value, not below 0, from which on the last piece's formula holds.

        >>> LinearSystem(["x + y = n", "x <= 5"], parameters="n").count().start
        5
        """
        return one_parameter.start(self._in_one_parameter("start"))

    def constituent(self, residue: int) -> list[int | Fraction]:
        """In one parameter: the coefficients, from degree 0, of the last piece on the class of a residue.

        >>> LinearSystem("2x <= n", parameters="n").count().constituent(1)
        [Fraction(1, 2), Fraction(1, 2)]
        """
        last = one_parameter.last_piece(self._in_one_parameter("constituent"))
        return list(
            map(RATIONAL_BASE.export, one_parameter.constituents(last, [as_integer(residue, "A residue")])[0])
        )

    def constituents(self) -> Constituents:
        """In one parameter: the polynomials of the last piece for all residues. They hold from `start` on.

        >>> LinearSystem("2x <= n", parameters="n").count().constituents()
        n/2 + 1    if n = 0 mod 2
        n/2 + 1/2  if n = 1 mod 2
        """
        last = one_parameter.last_piece(self._in_one_parameter("constituents"))
        require("expansion", (period := period_of(last)) * (last.degree + 2) ** 2, "The list of constituents")
        return Constituents(
            one_parameter.constituents(last, range(period)), RATIONAL_BASE, self.names[0], self.start
        )

    def _in_one_parameter(self, subject: str) -> Table:
        if len(self.names) != 1:
            raise InputError(
                f"{subject} needs one parameter, not {listed(self.names)}. Fix the others with subs."
            )
        return self.as_table.on_integers()

    def subs(
        self, images: Mapping[Any, object] | None = None, /, *, free: Names = None, **named: object
    ) -> PiecewiseQuasipolynomial | int | Fraction:
        """Some parameters replaced, all at once, by numbers or affine forms. With none left, the value.

        A new parameter is nonnegative unless it is named in ``free``.

        >>> LinearSystem("x + 2y <= n", parameters="n").count().subs(n="2k + 1")
        (k + 1)*(k + 2)
        """
        table = substituted(self.as_table, {**(images or {})}, named, free)
        return self.of(table) if table.names else RATIONAL_BASE.export(table.at((1,)))

    def operand(self, other: object, *, warns: bool = True) -> Table | None:
        """The table of another formula or of a number, or None for anything else. :meta private:"""
        if isinstance(other, Quasipolynomial):
            if warns and other.start > 0:
                warn(
                    f"A quasipolynomial serves for all n, but is the coefficient for n >= {other.start} only."
                )
            is_free = "n" in self.names and self.names.index("n") not in self.nonnegative
            other = other.piecewise(is_free=is_free)
        if isinstance(other, PiecewiseQuasipolynomial):
            return other.as_table
        return None if (number := as_rational(other)) is None else self.as_table.constant(number)

    def __add__(self, other: Operand) -> PiecewiseQuasipolynomial:
        return NotImplemented if (table := self.operand(other)) is None else self.of(self.as_table + table)

    def __sub__(self, other: Operand) -> PiecewiseQuasipolynomial:
        return (
            NotImplemented
            if (table := self.operand(other)) is None
            else self.of(self.as_table + table.scaled(-1))
        )

    def __rsub__(self, other: Operand) -> PiecewiseQuasipolynomial:
        return (-self).__add__(other)

    def __mul__(self, other: Operand) -> PiecewiseQuasipolynomial:
        return NotImplemented if (table := self.operand(other)) is None else self.of(self.as_table * table)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> PiecewiseQuasipolynomial:
        return self.of(self.as_table.scaled(-1))

    def __pow__(self, exponent: SupportsIndex) -> PiecewiseQuasipolynomial:
        if (e := as_integer(exponent, "The power of a formula")) < 0:
            raise InputError("The power of a formula cannot be negative. Divide by the positive power.")
        table = self.as_table
        return self.of(
            attrs.evolve(table, cells=[(r, p**e) for r, p in table.cells]) if e else table.constant(1)
        )

    @overload
    def __truediv__(self, other: Number) -> PiecewiseQuasipolynomial: ...
    @overload
    def __truediv__(self, other: PiecewiseQuasipolynomial | Quasipolynomial) -> QuasipolynomialQuotient: ...
    def __truediv__(self, other: Operand) -> PiecewiseQuasipolynomial | QuasipolynomialQuotient:
        if (number := as_rational(other)) is not None:
            return self.of(self.as_table.scaled(1 / fmpq(number)))
        if (table := self.operand(other)) is None:
            return NotImplemented
        if table.is_zero():
            raise ZeroDivisionError("The denominator is 0 for all values of the parameters.")
        return QuasipolynomialQuotient(*map(self.of, aligned(self.as_table, table)))

    def __rtruediv__(self, other: Operand) -> QuasipolynomialQuotient:
        return NotImplemented if (table := self.operand(other)) is None else self.of(table) / self

    def __eq__(self, other: object) -> bool:
        if self is other or (isinstance(other, Quasipolynomial) and not other.base.is_rational):
            return self is other
        if isinstance(other, PiecewiseQuasipolynomial) and self._is_built_like(other):
            return True
        if (table := self.operand(other, warns=False)) is None:
            return NotImplemented
        return (self.as_table + table.scaled(-1)).is_zero()

    def _is_built_like(self, other: PiecewiseQuasipolynomial) -> bool:
        """Whether both are one sum of cones, which then needs no expansion to be compared."""
        ours, theirs = (
            (
                f.names,
                f.nonnegative,
                f.divisor,
                f.is_real,
                [attrs.astuple(x, recurse=False) for x in f.families],
            )
            for f in (self, other)
        )
        return bool(self.families) and to_json(ours) == to_json(theirs)

    def __hash__(self) -> int:
        return hash(self(*[Quasipolynomial.HASHED_AT] * len(self.names)))

    def __format__(self, format: str) -> str:
        writer = Writer(self.names, format := format or "text")
        key = "text" if writer.dialect.is_for_people else format
        if key not in self._lines:
            self._lines[key] = lines_of(self, key)
        lines = [line for line in self._lines[key] if line.value != ZERO]
        if format == "isl":
            signs = [atom(row, ">=") for row in self.signs]
            lines = [Line(value, joined("and", [*signs, condition])) for value, condition in lines]
        return writer.cases(lines, has_rest=len(lines) < len(self._lines[key]))

    @cached_property
    def _lines(self) -> dict[str, list[Line]]:
        return {}

    @property
    def _has_real_parameters(self) -> bool:
        return self.is_real

    @cached_property
    def as_table(self) -> Table:
        """The element of the ring. :meta private:"""
        if self.table or self.factors:
            return self.table or reduce(mul, (factor.as_table for factor in self.factors))
        return self.by_pieces

    @cached_property
    def by_pieces(self) -> Table:
        """The same, with the cells of its pieces, which are merged where they can be. :meta private:"""
        zero, found = FloorPolynomial.constant(len(self.names), 0), []
        for group, formula in self.groups:
            polynomial = formula.lattice.extended(formula.polynomial) if formula else zero
            found += [(cell.rows, polynomial) for cell in group]
        return Table(self.names, self.nonnegative, self.congruences, found, self.is_real)

    @cached_property
    def congruences(self) -> tuple[Congruence, ...]:
        """Those outside which it is 0. :meta private:"""
        return self.as_table.congruences if self.table or self.factors else super().congruences

    @property
    def walls(self) -> list[list[Vector]]:
        """The rows of some polyhedra whose sides are all those of the pieces. :meta private:"""
        return super().walls if self.families else [rows for rows, _ in self.as_table.on_integers().cells]

    def lattice(self, equations: tuple[Vector, ...]) -> Lattice | None:
        """The integer points that meet a cell's equations and the congruences, if any do. :meta private:"""
        size = len(self.names)
        return lattice_of(size, tuple([row[: size + 1] for row in equations]), self.congruences)

    def value(self, selection: Selection, point: Sequence[Any]) -> fmpq:
        """The value at a point of some vertices, or of some cells' polynomials. :meta private:"""
        if self.families:
            return total_at(self.shares(selection, point), point, is_real=self.is_real) / self.divisor
        if any(sum(map(mul, row, point)) % modulus for row, modulus in self.congruences):
            return fmpq()
        return sum((self.as_table.cells[number][1].at(point) for number, _ in selection), fmpq())

    def shares(self, selection: Selection, point: Sequence[int]) -> Iterator[tuple[int, StepPolynomial]]:
        """The shares of the selected vertices that count at a point. :meta private:"""
        for number, group in selection:
            if (family := self.families[number]).is_on_lattice(point):
                yield from ((family.times, share) for share in family.shares(group))

    def cones(self, selection: Selection, lattice: Lattice) -> list[WeightedCone]:
        """The shares of the selected vertices, with their factors. Pieces share them. :meta private:"""
        found = []
        for number, groups in selection if self.families else ():
            family = self.families[number]
            for i in bits(groups):
                if (key := (number, i, lattice)) not in self._cones:
                    weight, indicators = fmpq(family.times, self.divisor), self.indicators(family)
                    self._cones[key] = [
                        WeightedCone((weight, indicators, s), lattice) for s in family.vertices[i][1]
                    ]
                found += self._cones[key]
        return found

    @cached_property
    def _cones(self) -> dict[tuple[int, int, Lattice], list[WeightedCone]]:
        return {}

    def _grouped_cells(self) -> list[tuple[list[Cell], Any]]:
        if self.table or self.factors:
            found = [Cell(rows, ((i, 1),) * bool(p)) for i, (rows, p) in enumerate(self.as_table.cells)]
        else:
            found = cells(self.families, self.cell_signs, is_real=self.is_real)
        if self.lattice(()) is None:
            return [(found, None)]
        comparison, groups = Comparison(self), dict[Selection, list[Cell]]()
        by_value: dict[int, list[Selection]] = {0: [()]}
        merge = merged if self.is_real else simplified
        for cell in merge(found, self.cell_signs, comparison.serves, comparison.fingerprint):
            alike = [(), *by_value.setdefault(comparison.fingerprint(cell.selection), [])]
            keeper = next((other for other in alike if comparison.serves(other, cell)), None)
            if keeper is None:
                by_value[comparison.fingerprint(keeper := cell.selection)].append(cell.selection)
            groups.setdefault(keeper, []).append(cell)
        return [
            (
                group,
                PieceFormula(self, chosen, self.flat_rows(group[0]) * (len(group) == 1)) if chosen else None,
            )
            for chosen, group in groups.items()
        ]

    def _zero(self) -> PieceFormula:
        return PieceFormula(self, (), [])
