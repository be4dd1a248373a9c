"""Generating functions with parameters in their exponents."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, product
from math import prod
from typing import Any, Literal

import attrs
from flint import fmpq, fmpq_mpoly_ctx

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.summaries import Typeset
from macmahon.errors import InputError
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import Printer
from macmahon.notation.writing.spelling import spell
from macmahon.parametric.cells import Cell, Selection, cells
from macmahon.parametric.merging import simplified
from macmahon.parametric.piecewise import Piecewise
from macmahon.parametric.regions import point_of
from macmahon.parametric.series_cones import SeriesCone
from macmahon.parametric.series_products import OneFraction, Symbolic, factors_of, symbolic_in_sympy
from macmahon.parametric.short_forms.writing import Builder, Writer
from macmahon.parametric.steps import Step
from macmahon.rational.polynomials import shifted
from macmahon.rational.scalars import power
from macmahon.terms import RATIONALS, Term

_MOST_COMBINED = 30
"""Terms with one symbolic factor that are printed as one fraction."""


@attrs.frozen(repr=False, eq=False, slots=False)
class ParametricSeries(Piecewise):
    """An Elliott-rational function for each value of some integer parameters, which stand in its exponents.

    >>> G = LinearSystem("a <= b <= n", parameters="n").graded_series()
    >>> G
    1/((1 - q)*(1 - q^2)) - q^(n + 1)/(1 - q)^2 + q^(2*n + 3)/((1 - q)*(1 - q^2))
    >>> G(n=2)
    1 + q + 2*q^2 + q^3 + q^4
    """

    field: IteratedLaurentField
    shape: Literal["sum", "fraction", "product"] = attrs.field(default="sum", kw_only=True)
    """How each piece is printed. :meta private:"""

    def simplify(self) -> ParametricSeries:
        """The same series, with each piece printed as one fraction.

        >>> LinearSystem("a <= n", parameters="n").graded_series().simplify()
        (1 - q^(n + 1))/(1 - q)
        """
        return attrs.evolve(self, shape="fraction")

    def factor(self) -> ParametricSeries:
        """The same series, with each piece printed as a product of factors 1 ± monomial, as far as it is one.

        >>> LinearSystem("a <= b <= n", parameters="n").graded_series().factor()
        (1 - q^(n + 1))*(1 - q^(n + 2))/((1 - q)*(1 - q^2))
        """
        return attrs.evolve(self, shape="product")

    def __call__(self, /, *values: Any, **named: Any) -> ElliottRational:
        """The element at a point, as a sum of terms. One that is plainly a short polynomial is that.

        >>> LinearSystem("a >= n", parameters="n").generating_function()(n=10**9)
        a^1000000000/(1 - a)
        """
        point = self._point(values, named)
        return self.total(((f.times, cone) for f in self.families for cone in f.shares_at(point)), point)

    def total(self, cones: Iterable[tuple[int, SeriesCone]], point: Sequence[int]) -> ElliottRational:
        """The sum of some cones at a point. :meta private:"""
        terms, size = [], len(self.field.names)
        for times, cone in cones:
            exponents, position = tuple([step.at(point) for step in cone.exponents]), cone.position.at(point)
            scalar = prod(
                (power(c, e, RATIONALS) for c, e in zip(cone.numbers, exponents[size:])), start=fmpq(times)
            )
            for i, part in enumerate(cone.parts):
                factor = RATIONALS.convert(scalar)
                terms += [
                    Term(shifted(top, exponents[:size], factor), bottom) for top, bottom in part if factor
                ]
                scalar = scalar * (position - i) / (i + 1)
        element = self.field.from_terms(terms)
        heights = [max(map(abs, m), default=0) + 1 for term in terms for m in term.numerator]
        return (
            element.simplify()
            if len(terms) <= _MOST_COMBINED and max(heights, default=0) ** size < 1000
            else element
        )

    def _grouped_cells(self) -> list[tuple[list[Cell], Any]]:
        found = simplified(
            cells(self.families, self.signs),
            self.signs,
            lambda chosen, cell: chosen == cell.selection,
            hash,
        )
        groups: dict[Selection, list[Cell]] = {}
        for cell in found:
            groups.setdefault(cell.selection, []).append(cell)
        return [(group, PieceSeries(self, chosen) if chosen else None) for chosen, group in groups.items()]

    def _zero(self) -> PieceSeries:
        return PieceSeries(self, ())

    def __format__(self, format: str) -> str:
        format = format or "text"
        write = dialect(format, in_parameters=True)
        cases = [(f"{formula:{format}}", f"{region:{format}}") for region, formula in self.pieces if formula]
        if len(self.pieces) == 1:
            return cases[0][0] if cases else "0"
        return write.cases(cases, has_rest=len(cases) < len(self.pieces))

    def __eq__(self, other: object) -> bool:
        """Whether they print alike as sums."""
        if not isinstance(other, ParametricSeries):
            return NotImplemented
        if (self.field, self.names, self.nonnegative) != (other.field, other.names, other.nonnegative):
            return False
        return (
            self.families is other.families
            or len({str(attrs.evolve(G, shape="sum")) for G in (self, other)}) == 1
        )

    def __hash__(self) -> int:
        return hash((self.field, self.names))


@attrs.frozen(repr=False, eq=False, slots=False)
class PieceSeries(Typeset):
    """The formula of one piece. It is meant for the points of that piece's region."""

    _whole: ParametricSeries
    _selection: Selection

    def __call__(self, /, *values: Any, **named: Any) -> ElliottRational:
        point, families = point_of(self._whole.names, values, named), self._whole.families
        groups = ((families[number], group) for number, group in self._selection)
        cones = ((f.times, cone) for f, group in groups if f.is_on_lattice(point) for cone in f.shares(group))
        return self._whole.total(cones, point)

    def __bool__(self) -> bool:
        return bool(self._selection)

    @cached_property
    def _summands(self) -> list[tuple[Symbolic, Term]]:
        groups: dict[Symbolic, list[Term]] = {}
        for number, group in self._selection:
            family = self._whole.families[number]
            for cone in family.shares(group):
                for symbolic, term in self._spread(cone, family.times, self._whole.indicators(family)):
                    groups.setdefault(symbolic, []).append(term)
        sums = ((key, self._whole.field.from_terms(terms)) for key, terms in groups.items())
        return [
            (key, term)
            for key, total in sorted(sums, key=lambda pair: (pair[0].exponents, pair[0].steps))
            for term in (total.simplify() if len(total.summands) <= _MOST_COMBINED else total).summands
        ]

    def _spread(
        self, cone: SeriesCone, times: int, indicators: list[Step]
    ) -> Iterator[tuple[Symbolic, Term]]:
        """With the binomials multiplied out, and the constants of the exponents moved into the fractions."""
        size, k = len(self._whole.field.names), len(self._whole.names)
        cone = cone._replace(
            exponents=[s.canonical() for s in cone.exponents], position=cone.position.canonical()
        )
        atoms = [Step.unit(i, k + 1) for i in range(k)]
        atoms += [Step((0,) * (k + 1), ((1, floor),)) for _, floor in cone.position.floors]
        ring: Any = fmpq_mpoly_ctx.get(("x", len(atoms) + 1), "lex")
        rates, binomial = (
            [*cone.position.linear[:-1], *(c for c, _ in cone.position.floors)],
            ring.constant(times),
        )
        position = sum((c * x for c, x in zip(rates, ring.gens())), ring.constant(cone.position.linear[-1]))
        shift = tuple(step.linear[-1] for step in cone.exponents[:size])
        exponents = tuple(step._replace(linear=(*step.linear[:-1], 0)) for step in cone.exponents[:size])
        numbers = tuple(zip(cone.numbers, cone.exponents[size:]))
        for i, part in enumerate(cone.parts):
            for m, c in binomial.terms():
                steps = (*((step, 1) for step in indicators), *((a, int(e)) for a, e in zip(atoms, m) if e))
                for top, bottom in part:
                    yield (
                        Symbolic(steps, numbers, exponents),
                        Term(shifted(top, shift, RATIONALS.convert(c)), bottom),
                    )
            binomial = binomial * (position - i) / (i + 1)

    def _factored_out(self) -> Iterator[tuple[Symbolic, Term]]:
        """The least power of a variable joins its symbolic exponent, as in ``q^(n + 1)``."""
        for symbolic, (top, bottom) in self._summands:
            lows = [min(c) if any(s.linear) or s.floors else 0 for c, s in zip(zip(*top), symbolic.exponents)]
            exponents = tuple(
                s._replace(linear=(*s.linear[:-1], low)) for s, low in zip(symbolic.exponents, lows)
            )
            yield (
                symbolic._replace(exponents=exponents),
                Term(shifted(top, tuple(-low for low in lows)), bottom),
            )

    @cached_property
    def _fraction(self) -> OneFraction:
        whole, sample = self._whole, None
        if whole.shape == "product":
            regions = [region for region, formula in whole.pieces if formula is self]
            points = list(islice(product((5040, 100800, 0), repeat=len(whole.names)), 100))
            sample = (*next((point for point in points if all(r(*point) for r in regions)), points[0]), 1)
        return OneFraction(whole.names, whole.field, self._summands, sample)

    def to_sympy(self) -> Any:
        if self._whole.shape != "sum":
            return self._fraction.to_sympy()
        build, field = Builder(self._whole.names), self._whole.field
        return build.sympy.Add(
            *(
                symbolic_in_sympy(symbolic, field, build) * field.from_terms([term], oriented=True).to_sympy()
                for symbolic, term in self._factored_out()
            )
        )

    def __format__(self, format: str) -> str:
        if (format := format or "text") == "isl":
            raise InputError("isl has no form for a series.")
        if self._whole.shape != "sum":
            return self._fraction.text(format)
        writer, names = Writer(self._whole.names, format), spell(self._whole.field.names, format)
        printer, summands = Printer(names, format, spelled=True), []
        for symbolic, term in self._factored_out():
            summands += printer.scaled_term(factors_of(symbolic, printer, writer), term)
        return printer.total(summands)
