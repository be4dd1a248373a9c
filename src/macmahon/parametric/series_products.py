"""A series with parameters in its exponents as one fraction, where each ``q^n`` is one more variable."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from macmahon.algebra import IteratedLaurentField
from macmahon.algebra.products import in_sympy
from macmahon.notation.writing.printing import Printer
from macmahon.notation.writing.product_text import format_product
from macmahon.notation.writing.spelling import spell
from macmahon.parametric.short_forms.writing import Builder, Writer
from macmahon.parametric.steps import Step
from macmahon.rational import combine
from macmahon.rational.product_forms import product_form
from macmahon.rational.scalars import power
from macmahon.terms import RATIONALS, Exponents, Polynomial, ProductForm, Scalar, Term


class Symbolic(NamedTuple):
    """What multiplies an ordinary fraction: powers of steps, of numbers and of the variables."""

    steps: tuple[tuple[Step, int], ...]
    numbers: tuple[tuple[Scalar, Step], ...]
    exponents: tuple[Step, ...]


class _Unknown(NamedTuple):
    """A variable or a number to the power of a step. With neither, the step itself."""

    step: Step
    variable: int | None = None
    number: Scalar | None = None


def _atoms(step: Step) -> Iterator[tuple[Step, int]]:
    """Its parameters and floors, with their coefficients."""
    size = len(step.linear)
    yield from ((Step.unit(i, size), c) for i, c in enumerate(step.linear[:-1]) if c)
    yield from ((Step((0,) * size, ((1, floor),)), c) for c, floor in step.floors)


def _powers(symbolic: Symbolic) -> Iterator[tuple[_Unknown, int]]:
    yield from ((_Unknown(step), e) for step, e in symbolic.steps)
    yield from ((_Unknown(atom, number=c), e) for c, step in symbolic.numbers for atom, e in _atoms(step))
    yield from (
        (_Unknown(atom, i), e) for i, step in enumerate(symbolic.exponents) for atom, e in _atoms(step)
    )


class OneFraction:
    def __init__(
        self,
        names: Sequence[str],
        field: IteratedLaurentField,
        summands: Sequence[tuple[Symbolic, Term]],
        sample: Sequence[int] | None,
    ) -> None:
        """It is factored if a ``sample`` of the parameters is given, at which each factor begins with 1."""
        self._names, self._field, size = names, field, len(field.names)
        self._unknowns = list(dict.fromkeys(u for symbolic, _ in summands for u, _ in _powers(symbolic)))
        terms, zeros = [], (0,) * len(self._unknowns)
        for symbolic, (top, bottom) in summands:
            extra, scalar = [0] * len(zeros), 1
            for unknown, e in _powers(symbolic):
                extra[self._unknowns.index(unknown)] += e
            for number, step in symbolic.numbers:
                scalar *= power(number, step.linear[-1], RATIONALS)
            numerator = {(*m, *extra): c * scalar for m, c in top.items()}
            terms.append(Term(numerator, tuple((m + zeros, c, e) for m, c, e in bottom)))
        one, fraction = (0,) * size + zeros, combine(terms, RATIONALS)
        if fraction is None:
            self._form = ProductForm(one, 0, [], [])
        elif sample:

            def key(m: Exponents) -> Any:
                return field.order.key(tuple([step.at(sample) for step in self._parts(m).exponents])), m

            self._form = product_form([(fraction.numerator, 1)], fraction.denominator, key)
        else:
            below = [(m, c, -e) for m, c, e in fraction.denominator]
            (monomial, scalar), *more = fraction.numerator.items()
            self._form = (
                ProductForm(one, 1, below, [(fraction.numerator, 1)])
                if more
                else ProductForm(monomial, scalar, below, [])
            )

    def _parts(self, monomial: Exponents) -> Symbolic:
        """A monomial in the variables and the unknowns, with one exponent for each base."""
        size, width = len(self._field.names), len(self._names) + 1
        powers = [(unknown, e) for unknown, e in zip(self._unknowns, monomial[size:]) if e]

        def exponent(constant: int, **base: Any) -> Step:
            own = [(e, u.step) for u, e in powers if u == _Unknown(u.step, **base)]
            factors, steps = zip((constant, Step.unit(width - 1, width)), *own)
            return Step.combination(factors, steps, width)

        numbers = dict.fromkeys(u.number for u, _ in powers if u.number is not None)
        return Symbolic(
            tuple((u.step, e) for u, e in powers if u == _Unknown(u.step)),
            tuple((c, exponent(0, number=c)) for c in numbers),
            tuple(exponent(e, variable=i) for i, e in enumerate(monomial[:size])),
        )

    def text(self, format: str) -> str:
        if not self._form.scalar:
            return "0"
        writer, parts = Writer(self._names, format), self._parts

        class WithParameters(Printer):
            def monomial(
                self,
                exponents: Exponents,
                scalar: Scalar,
                below: Sequence[str] = (),
                above: Sequence[str] = (),
                after: Sequence[str] = (),
            ) -> tuple[bool, str]:
                symbolic = parts(exponents)
                lows = tuple(
                    0 if any(_atoms(step)) else min(step.linear[-1], 0) for step in symbolic.exponents
                )
                rest = tuple(Step((0,)) if low else step for low, step in zip(lows, symbolic.exponents))
                factors = factors_of(symbolic._replace(exponents=rest), self, writer)
                return super().monomial(lows, scalar, below, [*above, *factors], after)

        return format_product(
            WithParameters(spell(self._field.names, format), format, spelled=True), self._form
        )

    def to_sympy(self) -> Any:
        build = Builder(self._names)

        def converted(polynomial: Polynomial) -> Any:
            number = build.sympy.Rational
            return sum(
                number(RATIONALS.encode(c)) * symbolic_in_sympy(self._parts(m), self._field, build)
                for m, c in polynomial.items()
            )

        return in_sympy(self._form, converted)


def factors_of(symbolic: Symbolic, printer: Printer, writer: Writer) -> list[str]:
    """The text of each power that is not 1."""
    write, (steps, numbers, exponents) = writer.dialect, symbolic
    factors = [write.power(writer.step(step, as_factor=True), e) for step, e in steps]
    for base, step in (*((printer.base(c), step) for c, step in numbers), *zip(printer.names, exponents)):
        if step.linear[-1] > 0 and not any(_atoms(step)):
            factors.append(write.power(base, step.linear[-1]))
        elif any(step.linear) or step.floors:
            factors.append(write.symbolic_power(base, writer.step(step, as_factor=printer.format != "latex")))
    return factors


def symbolic_in_sympy(symbolic: Symbolic, field: IteratedLaurentField, build: Builder) -> Any:
    sympy, (steps, numbers, exponents) = build.sympy, symbolic
    powers = [
        *((sympy.Rational(RATIONALS.encode(c)), step) for c, step in numbers),
        *zip(map(sympy.Symbol, field.names), exponents),
    ]
    return sympy.Mul(
        *(build.step(step) ** e for step, e in steps), *(base ** build.step(step) for base, step in powers)
    )
