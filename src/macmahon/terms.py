"""Elliott-rational functions as plain data, the currency between the layers."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

import attrs
from flint import fmpq

Exponents: TypeAlias = tuple[int, ...]
"""A monomial, as one exponent for each variable of its field."""

Scalar: TypeAlias = Any
"""An element of the base field. Over the rationals, an ``int`` or a ``flint.fmpq``.

Scalars hash and pickle, are false when zero, and support ``+ - * ==`` with each other and with ints, and
``**`` with a nonnegative int. They are never divided with ``/``: see `Scalars.inverse`.
"""

Polynomial: TypeAlias = dict[Exponents, Scalar]
"""A Laurent polynomial, with no zero coefficient. Never changed once it is shared."""

Factor: TypeAlias = tuple[Exponents, Scalar, int]
"""``(m, c, e)`` is ``(1 - c·m)^e``, where ``m`` is not 1, ``c`` is not 0 and ``e`` is positive."""


class ProductForm(NamedTuple):
    """A multiple of a monomial times powers. A negative power is in the denominator."""

    monomial: Exponents
    scalar: Scalar
    binomials: list[Factor]
    others: list[tuple[Polynomial, int]]
    """Polynomials that begin with a positive integer."""


class Term(NamedTuple):
    """A nonzero polynomial over a product of binomials."""

    numerator: Polynomial
    denominator: tuple[Factor, ...]


class Scalars(Protocol):
    """What the lower layers ask of a base field."""

    @property
    def characteristic(self) -> int: ...

    @property
    def is_rational(self) -> bool:
        """Whether this is the field of rationals."""

    @property
    def degree(self) -> int:
        """The dimension over the prime field."""

    def coordinates(self, scalar: Scalar) -> Sequence[int | fmpq]:
        """Those in the basis of powers of a generator, as rationals. Zeros at the end may be left out."""

    def from_coordinates(self, coordinates: Sequence[int]) -> Scalar:
        return self.convert(coordinates[0])

    def convert(self, number: Any) -> Scalar:
        """The scalar for an int, a ``Fraction``, an ``fmpq`` or a scalar."""

    def inverse(self, scalar: Scalar) -> Scalar: ...

    def encode(self, scalar: Scalar) -> str:
        """Text that `decode` reads back, the same in every release."""

    def decode(self, text: str) -> Scalar: ...


@attrs.frozen
class Rationals:
    """The rationals, as ``int`` where possible and ``fmpq`` otherwise."""

    characteristic = 0
    is_rational = True
    degree = 1

    def coordinates(self, scalar: int | fmpq) -> tuple[int | fmpq]:
        return (scalar,)

    def from_coordinates(self, coordinates: Sequence[int]) -> int:
        return coordinates[0]

    def convert(self, number: Any) -> int | fmpq:
        if number.denominator == 1:
            return int(number.numerator)
        return fmpq(int(number.numerator), int(number.denominator))

    def inverse(self, scalar: int | fmpq) -> int | fmpq:
        return self.convert(1 / fmpq(scalar))

    def encode(self, scalar: int | fmpq) -> str:
        return str(fmpq(scalar))

    def decode(self, text: str) -> int | fmpq:
        return self.convert(fmpq(text))


RATIONALS = Rationals()


def encoded(terms: Iterable[Term], scalars: Scalars) -> list[Any]:
    """Terms as JSON data."""
    return [
        [[[m, scalars.encode(c)] for m, c in top.items()], [[m, scalars.encode(c), e] for m, c, e in bottom]]
        for top, bottom in terms
    ]


def decoded(data: Iterable[Any], scalars: Scalars) -> list[Term]:
    """The inverse of `encoded`."""
    return [
        Term(
            {tuple(m): scalars.decode(c) for m, c in top},
            tuple([(tuple(m), scalars.decode(c), e) for m, c, e in bottom]),
        )
        for top, bottom in data
    ]
