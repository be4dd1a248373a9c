"""An operator's result that is algebraic of degree 2, written with its square root."""

from __future__ import annotations

from collections.abc import Callable
from math import gcd, lcm, prod
from typing import Any, NamedTuple

from flint import fmpq

from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import ring_of, units_of
from macmahon.algebra.exchange import to_sympy
from macmahon.algebra.factored import of_polynomial
from macmahon.notation.writing.printing import Printer, signed_sum
from macmahon.notation.writing.product_text import format_product
from macmahon.rational.general.quotients import Flint
from macmahon.rational.polynomials import raised, shifted
from macmahon.rational.product_forms import product_form
from macmahon.terms import RATIONALS, Exponents, Polynomial, ProductForm


class Radical(NamedTuple):
    """``(rational + factor·sqrt(radicand))/denominator``. The radicand is 1 plus small terms."""

    field: PlainField
    rational: Polynomial
    factor: Polynomial
    radicand: Polynomial
    denominator: Polynomial

    def _quotient(self, top: Polynomial, *more: Polynomial) -> ProductForm:
        """A product of polynomials over the denominator, in lowest terms."""
        ring = ring_of(self.field)
        quotient = ring.quotient(top)
        for polynomial in more:
            quotient = quotient.times(ring.quotient(polynomial))
        above, units = units_of(
            self.field, quotient.times(ring.quotient(self.denominator).inverse()).cancelled()
        )
        return product_form([(above, 1), *((unit, -e) for unit, e in units)], (), self.field.order.key)

    def text(self, format: str) -> str:
        """The shortest of one fraction, and of a sum with the root above or below."""
        printer = Printer(self.field.names, format)
        write, one = printer.dialect, (0,) * len(self.field.names)
        root = write.function("sqrt", [printer.total(printer.polynomial(self.radicand))])
        rational = [format_product(printer, self._quotient(self.rational))] if self.rational else []
        parts = [
            format_product(printer, self._quotient(self.factor), above=[root]),
            format_product(printer, self._quotient(self.factor, self.radicand), below=[root]),
        ]
        signed = ([(text[0] == "-", text.removeprefix("-")) for text in (*rational, part)] for part in parts)
        texts = [signed_sum(sorted(summands, key=lambda summand: summand[0])) for summands in signed]
        if self.rational:
            factor = product_form([(self.factor, 1)], (), self.field.order.key)
            second = format_product(printer, factor, above=[root])
            top = printer.total(
                [*printer.polynomial(self.rational), (second[0] == "-", second.removeprefix("-"))]
            )
            below = self._quotient({one: 1})
            is_bare = below.scalar.numerator == 1
            texts.append(
                format_product(printer, below, above=[(write.dividend if is_bare else write.bracket)(top)])
            )
        return min(texts, key=len)

    def to_sympy(self) -> Any:
        import sympy

        rational, factor, radicand, denominator = (to_sympy(self.field, of_polynomial(p)) for p in self[1:])
        if self.rational:
            return (rational + factor * sympy.sqrt(radicand)) / denominator
        return sympy.cancel(factor * radicand / denominator) / sympy.sqrt(radicand)


def radical_of(field: PlainField, coefficients: list[Flint], value: Callable[[Exponents], Any]) -> Radical:
    """The root of ``c + b·y + a·y²`` whose coefficients are given by ``value``.

    ``2a·y + b`` is a square root of the discriminant, and its first term tells which.
    """
    ring, (c, b, a) = ring_of(field), coefficients
    number, factors = (b * b - 4 * a * c).factor_squarefree()
    square = prod((factor ** (e // 2) for factor, e in factors), start=a * 0 + 1)
    rest = ring.polynomial(prod((factor for factor, e in factors if e % 2), start=a * 0 + number))
    first = min(rest, key=field.order.key)
    radicand = shifted(rest, raised(first, -1), RATIONALS.inverse(rest[first]))
    lead = fmpq(rest[first])
    factor = shifted(
        ring.polynomial(square), tuple([e // 2 for e in first]), fmpq(lead.p.isqrt(), lead.q.isqrt())
    )
    start, double, linear = min(factor, key=field.order.key), ring.polynomial(2 * a), ring.polynomial(b)
    found = linear.get(start, 0) + sum(
        k * value(tuple([x - y for x, y in zip(start, m)])) for m, k in double.items()
    )
    parts = [ring.polynomial(-b), {m: k * (found / factor[start]) for m, k in factor.items()}, double]
    numbers = [fmpq(k) for part in parts for k in part.values()]
    scale = fmpq(lcm(*(int(k.q) for k in numbers)), gcd(*(int(k.p) for k in numbers)))
    scale *= 1 if double[min(double, key=field.order.key)] > 0 else -1
    rational, factor, double = ({m: RATIONALS.convert(k * scale) for m, k in part.items()} for part in parts)
    return Radical(field, rational, factor, radicand, double)
