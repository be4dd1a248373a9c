"""Guessing a linear recurrence with polynomial coefficients, from the kernel of a matrix of terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import gcd
from typing import Any

import attrs
from flint import fmpq, fmpq_mat, fmpz_poly

from macmahon.algebra.numbers import as_integer
from macmahon.algebra.summaries import Typeset
from macmahon.errors import InputError, NoClosedFormError
from macmahon.notation.writing.printing import Printer, signed_sum

_TRIED, _HELD_BACK = (30, 60, 100), 10


@attrs.frozen(repr=False)
class GuessedRecurrence(Typeset):
    """``Σ coefficients[i](n)·a(n + i) = 0`` on the terms that were seen. Nothing proves it for the others.

    >>> guess = IteratedLaurentField("x").series("exp(x)").guess_recurrence()
    >>> guess.coefficients, guess.confirmed, guess.to_sympy()
    (((-1,), (1, 1)), 10, Eq((n + 1)*a(n + 1) - a(n), 0))
    """

    coefficients: tuple[tuple[int, ...], ...]
    """Polynomials, from degree 0."""
    fitted: int
    """How many terms it was made from."""
    confirmed: int
    """How many further terms agree. An equation among terms that are all 0 is not counted."""

    def to_sympy(self) -> Any:
        """An equation in ``a(n)``.

        >>> IteratedLaurentField("x")("1/(1 - 2*x)").guess_recurrence().to_sympy()
        Eq(-2*a(n) + a(n + 1), 0)
        """
        import sympy

        n, a = sympy.Symbol("n"), sympy.Function("a")
        parts = (sum(c * n**k for k, c in enumerate(p)) * a(n + i) for i, p in enumerate(self.coefficients))
        return sympy.Eq(sum(parts), 0)

    def __format__(self, format: str) -> str:
        printer, summands = Printer(["n"], format or "text", spelled=True), []
        for i, polynomial in reversed(list(enumerate(self.coefficients))):
            if polynomial:
                sign = -1 if polynomial[-1] < 0 else 1
                parts = [printer.monomial((k,), sign * c) for k, c in enumerate(polynomial) if c][::-1]
                factor = printer.dialect.bracket(signed_sum(parts)) if parts[1:] else parts[0][1]
                term = ("a[{}]" if format == "mathematica" else "a({})").format(f"n + {i}" if i else "n")
                summands.append((sign < 0, printer.dialect.times.join([factor] * (factor != "1") + [term])))
        if format == "latex":
            return (
                rf"{signed_sum(summands)} = 0 \quad \text{{(guessed; {self.confirmed} further terms agree)}}"
            )
        if format not in ("", "text"):
            return signed_sum(summands) + (
                " (* = 0, guessed *)" if format == "mathematica" else "  # = 0, guessed"
            )
        return (
            f"Guessed, not proved: {signed_sum(summands)} = 0 for n >= 0.\n"
            f"It was fitted to {self.fitted} terms, and {self.confirmed} further terms agree."
        )


def guess(
    first: Callable[[int], Sequence[Any]], terms: int | None, ends_before: Callable[[int], bool]
) -> GuessedRecurrence:
    """From the ``first`` so many coefficients. Zeros confirm only a series that ``ends_before`` them."""
    for count in _TRIED if terms is None else [as_integer(terms, "terms")]:
        if (fitted := count - max(_HELD_BACK, count // 5)) < 2:
            raise InputError(
                f"Give at least {_HELD_BACK + 2} terms, since {_HELD_BACK} are held back as a test."
            )
        values = [fmpq(c.numerator, c.denominator) for c in first(count)]
        for polynomials in _fitting(values[:fitted]):
            equations = [
                [p(n) * values[n + i] for i, p in enumerate(polynomials)]
                for n in range(count - len(polynomials) + 1)
            ]
            confirmed = sum(map(any, equations[fitted - count :]))
            if not any(map(sum, equations)) and (confirmed or ends_before(fitted)):
                coefficients = tuple(tuple(map(int, p.coeffs())) for p in polynomials)
                return GuessedRecurrence(coefficients, fitted, confirmed or count - fitted)
    raise NoClosedFormError(f"No recurrence fits {count} terms and passes the test. Try more, with terms=.")


def _fitting(values: Sequence[fmpq]) -> Iterator[list[fmpz_poly]]:
    """The recurrences that the values meet, from the lowest order up."""
    for order in range(len(values) // 2):
        rows = range(len(values) - order)
        for degree in range(len(rows) // (order + 1)):
            table = [
                [values[n + i] * n**k for i in range(order + 1) for k in range(degree + 1)] for n in rows
            ]
            kernel, nullity = fmpq_mat(table).numer_denom()[0].nullspace()
            if nullity:
                vector = [int(kernel[j, 0]) for j in range(kernel.nrows())]
                divisor = gcd(*vector) * (1 if next(filter(None, reversed(vector))) > 0 else -1)
                starts = range(0, max(j for j, c in enumerate(vector) if c) + 1, degree + 1)
                yield [fmpz_poly([c // divisor for c in vector[j : j + degree + 1]]) for j in starts]
                break
