"""The quotient of two formulas, such as a probability, and its limit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

import attrs
from flint import fmpq

from macmahon.algebra.numbers import as_integer
from macmahon.algebra.summaries import Typeset
from macmahon.errors import DivergenceError, InputError
from macmahon.formulas import joined
from macmahon.limits import require
from macmahon.notation.names import Names, listed
from macmahon.parametric.cases import on_classes
from macmahon.parametric.cells import Cell
from macmahon.parametric.cone_sums import simplest
from macmahon.parametric.regions import atom
from macmahon.parametric.ring import one_parameter
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.lattices import Congruence, Lattice
from macmahon.parametric.ring.tables import Table, by_degree, overlay, period_of
from macmahon.parametric.ring.waves import CharacterGroup
from macmahon.parametric.short_forms.arrangement import FOR_ISL, Search, as_factor, search_for
from macmahon.parametric.short_forms.candidates import classes_of, short_form
from macmahon.parametric.short_forms.expressions import Expression, Kind, times
from macmahon.parametric.short_forms.writing import Builder, Line, Writer

if TYPE_CHECKING:
    from sympy import Expr

    from macmahon.parametric.quasipolynomials import Operand, PiecewiseQuasipolynomial

_Operand: TypeAlias = "Operand | QuasipolynomialQuotient"

_ALWAYS_LISTED, _MOST_LISTED = 6, 60
"""Classes of residues. Between these numbers they are listed if that is shorter than a quotient in floors."""


@attrs.frozen(repr=False, eq=False, slots=False)
class QuasipolynomialQuotient(Typeset):
    """One formula over another. It has no value where the denominator is 0, and prints in lowest terms.

    >>> pairs = LinearSystem(["x <= n", "y <= n"], parameters="n").count()
    >>> p = LinearSystem("x + y <= n", parameters="n").count() / pairs
    >>> p, p(n=4), p.limit()
    ((n + 2)/(2*(n + 1)), Fraction(3, 5), Fraction(1, 2))
    """

    numerator: PiecewiseQuasipolynomial
    denominator: PiecewiseQuasipolynomial

    def _of(self, top: Table, bottom: Table) -> QuasipolynomialQuotient:
        return self.numerator.of(top) / self.numerator.of(bottom)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters, in the order of a call.

        >>> (1 / LinearSystem("x <= m + n", parameters="n m").count()).parameters
        ('n', 'm')
        """
        return self.numerator.names

    def __call__(self, /, *values: Any, **named: Any) -> Fraction:
        if not (below := self.denominator(*values, **named)):
            raise ZeroDivisionError("The denominator of this quotient is 0 there.")
        return Fraction(self.numerator(*values, **named)) / below

    def limit(self) -> Fraction:
        """The limit as its one parameter grows, over the values at which it is defined.

        >>> count = lambda text: LinearSystem(text, parameters="n").count()
        >>> (count("2x + 3y <= n") / count("x + y <= n")).limit()
        Fraction(1, 6)
        """
        if len(self.parameters) != 1:
            raise InputError(
                f"A limit needs one parameter, not {listed(self.parameters)}. Fix the others with subs."
            )
        top, bottom = (
            one_parameter.last_piece(f.as_table.on_integers()) for f in (self.numerator, self.denominator)
        )
        (i, above), (j, below) = (next(by_degree(p), (-1, p * 0)) for p in (top, bottom))
        if j >= 0 and period_of(below) == 1 and (i != j or period_of(above) == 1):
            growths = {None: (i - j, above.at((1, 1)) / below.at((1, 1)))}
            return self._common_limit(growths, 1)
        period = lcm(period_of(top), period_of(bottom))
        require("expansion", period * (len(top.terms) + len(bottom.terms) + 10), "The classes of this limit")
        classes = enumerate(zip(*(one_parameter.on_class(p, range(period)) for p in (top, bottom))))
        return self._common_limit(
            {r: (len(a) - len(b), a[-1] / b[-1] if a else fmpq()) for r, (a, b) in classes if b}, period
        )

    def _common_limit(self, growths: Mapping[Any, tuple[int, fmpq]], period: int) -> Fraction:
        """Each class has the degree and the coefficient of its leading term."""
        [name], limits = self.parameters, dict[fmpq, str]()
        for residue, (degree, coefficient) in growths.items():
            where = f" for {name} = {residue} mod {period}" * (period > 1)
            if degree > 0:
                raise DivergenceError(f"This quotient has no limit: it is unbounded{where}.")
            limits.setdefault(coefficient * (degree == 0), where)
        if not limits:
            raise ZeroDivisionError(f"The denominator is 0 for all large {name}.")
        if len(limits) > 1:
            first, second = (f"{value}{where}" for value, where in list(limits.items())[:2])
            raise DivergenceError(f"This quotient has no limit: it tends to {first}, and to {second}.")
        [value] = limits
        return Fraction(int(value.p), int(value.q))

    def subs(
        self, images: Mapping[Any, object] | None = None, /, *, free: Names = None, **named: object
    ) -> QuasipolynomialQuotient | Fraction:
        """Both formulas with parameters replaced, as by `PiecewiseQuasipolynomial.subs`.

        >>> (1 / LinearSystem("2x <= n", parameters="n").count()).subs(n="2k")
        1/(k + 1)
        """
        top, bottom = (f.subs(images, free=free, **named) for f in (self.numerator, self.denominator))
        return (Fraction(top) if isinstance(top, int) else top) / bottom  # type: ignore[return-value]

    def _pairs(self, other: object) -> tuple[Table, Table, Table, Table] | None:
        """Its numerator and denominator, and those of another operand."""
        ours = self.numerator.as_table, self.denominator.as_table
        if isinstance(other, QuasipolynomialQuotient):
            return *ours, other.numerator.as_table, other.denominator.as_table
        return None if (table := self.numerator.operand(other)) is None else (*ours, table, table.constant(1))

    def __add__(self, other: _Operand) -> QuasipolynomialQuotient:
        if (pairs := self._pairs(other)) is None:
            return NotImplemented
        a, b, c, d = pairs
        return self._of(a * d + c * b, b * d)

    def __mul__(self, other: _Operand) -> QuasipolynomialQuotient:
        return NotImplemented if (t := self._pairs(other)) is None else self._of(t[0] * t[2], t[1] * t[3])

    def __truediv__(self, other: _Operand) -> QuasipolynomialQuotient:
        return NotImplemented if (t := self._pairs(other)) is None else self._of(t[0] * t[3], t[1] * t[2])

    def __rtruediv__(self, other: Operand) -> QuasipolynomialQuotient:
        return (self**-1).__mul__(other)

    def __neg__(self) -> QuasipolynomialQuotient:
        return QuasipolynomialQuotient(-self.numerator, self.denominator)

    def __sub__(self, other: _Operand) -> QuasipolynomialQuotient:
        return -(-self + other)

    def __rsub__(self, other: Operand) -> QuasipolynomialQuotient:
        return (-self).__add__(other)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: SupportsIndex) -> QuasipolynomialQuotient:
        e = as_integer(exponent, "The power of a quotient")
        top, bottom = self.numerator ** abs(e), self.denominator ** abs(e)
        return top / bottom if e >= 0 else bottom / top

    def __eq__(self, other: object) -> bool:
        """Whether they agree wherever both are defined."""
        if (pairs := self._pairs(other)) is None:
            return NotImplemented
        a, b, c, d = pairs
        difference = a * d + (c * b).scaled(-1)
        return difference.is_zero() or (difference * b * d).is_zero()

    __hash__ = None  # type: ignore[assignment]

    def __reduce__(self) -> tuple[Any, ...]:
        return QuasipolynomialQuotient, (self.numerator, self.denominator)

    @cached_property
    def _known_lines(self) -> dict[frozenset[Kind], list[Line | None]]:
        return {}

    def _lines(self, format: str | frozenset[Kind]) -> list[Line | None]:
        """None stands for points at which it is not defined."""
        kinds = search_for(self.parameters, format).kinds
        if kinds not in self._known_lines:
            self._known_lines[kinds] = list(self._found_lines(kinds))
        return self._known_lines[kinds]

    def _found_lines(self, kinds: frozenset[Kind]) -> Iterator[Line | None]:
        top, bottom = (f.by_pieces for f in (self.numerator, self.denominator))
        cells, lattice = list(overlay(top.without(top.congruences), bottom)), bottom.lattice
        assert lattice is not None
        yield from [None] * bool(bottom.congruences)
        for rows, a, b in cells:
            region = self.numerator.condition([Cell(rows, ())])
            search = search_for(self.parameters, kinds, len(cells) + 1)
            for value, classes in _cases(lattice.restricted(a), lattice.restricted(b), lattice, search):
                yield Line(value, on_classes(region, lattice, classes)) if value else None

    def to_sympy(self) -> Expr:
        """A SymPy expression in plain symbols, in lowest terms on each class.

        >>> (1 / LinearSystem("x <= n", parameters="n").count()).to_sympy()
        Piecewise((1/(n + 1), n >= 0))
        """
        build, signs = Builder(self.parameters), [atom(row, ">=") for row in self.numerator.signs]
        lines = filter(None, self._lines(FOR_ISL))
        cases = [
            (build.expression(value), build.region(joined("and", [*signs, where]))) for value, where in lines
        ]
        return (
            build.sympy.Piecewise(*cases, evaluate=False) if cases[0][1] != build.sympy.true else cases[0][0]
        )

    def _sympy_(self) -> Expr:
        return self.to_sympy()

    def __format__(self, format: str) -> str:
        if (format := format or "text") == "isl":
            raise InputError("isl has no form for a quotient. Write its numerator and its denominator.")
        writer, lines = Writer(self.parameters, format), self._lines(format)
        return writer.cases(list(filter(None, lines)), has_rest=None in lines, rest=writer.dialect.undefined)


def _cases(
    top: FloorPolynomial, bottom: FloorPolynomial, lattice: Lattice, search: Search
) -> list[tuple[Expression | None, list[Congruence]]]:
    """The quotient of two functions of a lattice's coordinates, on all of it or on each class of residues."""
    top, bottom = simplest(top), simplest(bottom)
    group = CharacterGroup.of([*top.floors, *bottom.floors], lattice.rank)
    whole = [(_reduced(top, bottom, lattice, search), list[Congruence]())]
    cyclic = (
        [c for c in group.cyclic_subgroups() if c[1] == group.order]
        if 1 < group.order <= _MOST_LISTED
        else []
    )
    for character in cyclic:
        cases: dict[Expression | None, list[Congruence]] = {}
        for congruence, coset in classes_of(character, lattice):
            a, b = (coset.restricted(lattice.extended(p)) for p in (top, bottom))
            cases.setdefault(_reduced(a, b, coset, search), []).append(congruence)
        length = sum(value.length + 20 for value in cases if value)
        if len(cases) <= _ALWAYS_LISTED or (whole[0][0] and length < whole[0][0].length):
            return [(value, classes * (len(cases) > 1)) for value, classes in cases.items()]
    return whole


def _reduced(
    top: FloorPolynomial, bottom: FloorPolynomial, lattice: Lattice, search: Search
) -> Expression | None:
    if not bottom:
        return None
    if top and not top.floors and not bottom.floors:
        common = top.terms[()].gcd(bottom.terms[()])
        top, bottom = (FloorPolynomial(p.size, {(): p.terms[()] / common}) for p in (top, bottom))
    above, below = (as_factor(short_form(p, lattice, search)) for p in (top, bottom))
    return times(1, [(above, 1), (below, -1)])
