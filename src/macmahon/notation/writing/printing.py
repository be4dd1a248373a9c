"""Terms and numbers written as a mathematician writes them."""

import re
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import TypeAlias

from flint import fmpq, fmpz

from macmahon.notation.numerals import Rational, common_denominator
from macmahon.notation.writing.algebraic_text import format_radicals, format_root
from macmahon.notation.writing.dialects import FORMATS, dialect
from macmahon.notation.writing.spelling import spell
from macmahon.terms import Exponents, Factor, Polynomial, Scalar, Term

__all__ = [
    "FORMATS",
    "Printer",
    "format_numbers",
    "format_quotient",
    "format_scalar",
    "format_terms",
    "signed_sum",
]

_Signed: TypeAlias = tuple[bool, str]
"""Whether a summand is subtracted, and its text without that sign."""
_Rank: TypeAlias = tuple[int, Exponents, str]


def format_terms(names: Sequence[str], terms: Sequence[Term], format: str = "text") -> str:
    """A sum of terms. The text does not depend on the order of monomials, factors or terms.

    >>> term = Term({(2, 1): 1, (0, 0): 1}, (((3, 2), 1, 1), ((1, 0), 1, 1)))
    >>> format_terms(["x", "y"], [term])
    '(1 + x^2*y)/((1 - x)*(1 - x^3*y^2))'
    """
    printer = Printer(names, format)
    return printer.total([s for _, summands in sorted(map(printer.term, terms)) for s in summands])


def format_quotient(
    names: Sequence[str], top: Polynomial | None, units: Iterable[tuple[Polynomial, int]], format: str
) -> str:
    """A polynomial over powers of others, each of which has the term 1. With no ``top``, their product."""
    printer, one = Printer(names, format), (0,) * len(names)
    write, factors = printer.dialect, []
    for unit, e in units:
        rest = sorted(unit.keys() - {one}, key=_reading_order)
        text = printer.total([(False, "1"), *(printer.monomial(m, unit[m]) for m in rest)])
        factors.append(
            ((len(rest), sum(sum(map(abs, m)) for m in rest)), write.power(write.bracket(text), e))
        )
    below = [text for _, text in sorted(factors)]
    return write.times.join(below) if top is None else signed_sum(printer.over(top, below))


def format_scalar(scalar: Scalar, format: str = "text") -> str:
    """One number of any length."""
    return signed_sum([Printer((), format).monomial((), scalar)])


def format_numbers(scalars: Iterable[Scalar], format: str = "text") -> str:
    """A list of numbers.

    >>> format_numbers([1, -2], "mathematica")
    '{1, -2}'
    """
    printer = Printer((), format)
    return printer.dialect.sequence([signed_sum([printer.monomial((), scalar)]) for scalar in scalars])


def signed_sum(summands: Iterable[_Signed]) -> str:
    text = "".join((" - " if negative else " + ") + summand for negative, summand in summands)
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"


def _as_rational(scalar: Scalar) -> Rational | None:
    if isinstance(scalar, int | fmpq):
        return scalar
    if isinstance(scalar, fmpz):
        return int(scalar)
    constant, *others = scalar.as_polynomial()[1] or [0]
    return None if any(others) else constant


def _reading_order(exponents: Exponents) -> tuple[int, Exponents]:
    """By total degree, and within it with the earlier variables first."""
    return sum(exponents), tuple([-e for e in exponents])


class Printer:
    """With ``spelled``, the names are already text of the format, such as floors."""

    def __init__(self, names: Sequence[str], format: str, *, spelled: bool = False) -> None:
        self.format, self.dialect = format, dialect(format, in_parameters=spelled)
        self.names = names if spelled else spell(names, format)
        self.factors: dict[Factor, tuple[_Rank, str]] = {}

    def total(self, summands: list[_Signed]) -> str:
        while len(summands) > (most := self.dialect.longest_sum):
            groups = (summands[i : i + int(most)] for i in range(0, len(summands), int(most)))
            summands = [(False, self.dialect.bracket(signed_sum(group))) for group in groups]
        return signed_sum(summands)

    def term(self, term: Term) -> tuple[tuple[int, list[_Rank]], list[_Signed]]:
        """A key that sorts the term among others, and its summands."""
        factors = sorted(map(self.factor, term.denominator))
        rank = len(factors), [rank for rank, _ in factors]
        return rank, self.over(term.numerator, [text for _, text in factors])

    def over(self, numerator: Polynomial, below: list[str]) -> list[_Signed]:
        """A polynomial over some factors that are text."""
        if len(numerator) == 1:
            [(exponents, scalar)] = numerator.items()
            return [self.monomial(exponents, scalar, below)]
        if not below or not numerator:
            return self.polynomial(numerator)
        scale = common_denominator([c for c in numerator.values() if isinstance(c, fmpq)])
        if scale > 1:
            numerator, below = (
                {m: c * scale for m, c in numerator.items()},
                [self.dialect.integer(scale), *below],
            )
        summands = self.polynomial(numerator)
        negative = summands[0][0]
        above = self.dialect.dividend(self.total([(sign != negative, text) for sign, text in summands]))
        return [(negative, self.dialect.fraction([above], below))]

    def scaled_term(self, factors: list[str], term: Term) -> list[_Signed]:
        """A term times some factors that are text."""
        if not factors:
            return self.term(term)[1]
        below = [text for _, text in sorted(map(self.factor, term.denominator))]
        if len(term.numerator) > 1:
            inner = self.dialect.bracket(self.total(self.polynomial(term.numerator)))
            return [(False, self.dialect.fraction([*factors, inner], below))]
        [(exponents, scalar)] = term.numerator.items()
        return [self.monomial(exponents, scalar, below, factors)]

    def base(self, number: Rational) -> str:
        """A number that is to be raised to a power."""
        text = signed_sum([self.multiple(number, [], [])])
        return text if text.isdigit() else self.dialect.bracket(text)

    def factor(self, factor: Factor) -> tuple[_Rank, str]:
        if factor not in self.factors:
            exponents, scalar, power = factor
            binomial = self.dialect.bracket(signed_sum([(False, "1"), self.monomial(exponents, -scalar)]))
            text = self.dialect.power(binomial, power)
            rank = sum(map(abs, exponents)), _reading_order(exponents)[1], text.replace("+", ".")
            self.factors[factor] = rank, text  # "." sorts after "-", so 1 + x follows 1 - x
        return self.factors[factor]

    def polynomial(self, polynomial: Polynomial) -> list[_Signed]:
        summands = [self.monomial(m, polynomial[m]) for m in sorted(polynomial, key=_reading_order)]
        # A binomial reads as it does in a denominator: 1 - y/l^3.
        return summands[::-1] if summands[1:] == [(False, "1")] else summands

    def monomial(
        self,
        exponents: Exponents,
        scalar: Scalar,
        below: Sequence[str] = (),
        above: Sequence[str] = (),
        after: Sequence[str] = (),
    ) -> _Signed:
        """A multiple of a monomial between the factors ``above`` and ``after``, over those ``below``."""
        rational = _as_rational(scalar)
        number, top = self.algebraic(scalar) if rational is None else (rational, [])
        top, bottom = [*top, *above], list[str]()
        for name, e in compress(zip(self.names, exponents), exponents):
            (top if e > 0 else bottom).append(self.dialect.power(name, abs(e)))
        return self.multiple(number, [*top, *after], [*bottom, *below])

    def multiple(self, number: Rational, top: list[str], bottom: list[str]) -> _Signed:
        if abs(number.numerator) != 1:
            top = [self.dialect.integer(abs(int(number.numerator))), *top]
        if number.denominator != 1:
            bottom = [self.dialect.integer(int(number.denominator)), *bottom]
        return bool(number < 0), self.dialect.fraction(top, bottom)

    def algebraic(self, scalar: Scalar) -> tuple[Rational, list[str]]:
        """An irrational scalar, as a rational times one factor."""
        text, coefficients = scalar.as_polynomial()
        if text == "alpha":
            generator = (
                text if self.format == "text" else format_root(scalar.field.isolated_root, self.format)
            )
        else:
            generator = format_radicals(text, self.format)
            if not re.fullmatch(r"\w+(\([^()]*\))?", text):
                generator = self.dialect.bracket(generator)
        parts = [
            (c, [self.dialect.power(generator, k)] if k else []) for k, c in enumerate(coefficients) if c
        ]
        if len(parts) == 1:
            return parts[0]
        sign = -1 if parts[0][0] < 0 else 1
        return sign, [self.dialect.bracket(signed_sum(self.multiple(sign * c, top, []) for c, top in parts))]


def latex_name(name: str) -> str:
    return format_terms((name,), [Term({(1,): 1}, ())], "latex")
