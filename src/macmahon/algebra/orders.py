"""Total orders on monomials that are compatible with multiplication."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import pairwise, product
from operator import add, index, mul, neg, sub
from typing import Any

import attrs
from flint import fmpz_mat

from macmahon.errors import InputError
from macmahon.notation.writing.printing import format_numbers, format_terms
from macmahon.rational.polynomials import primitive
from macmahon.terms import Exponents, Term

Rows = tuple[tuple[int, ...], ...]


class MonomialOrder(ABC):
    """The order in which a series lists its monomials. A monomial is small if it comes after 1.

    A subclass needs only `key`. Two instances are equal if they have the same class and attributes.

    >>> class ByDegree(MonomialOrder):
    ...     def key(self, exponents):
    ...         return sum(exponents), exponents
    >>> IteratedLaurentField("x y", order=ByDegree())("x^2 + y^3").ord()
    x^2
    """

    __slots__ = ()

    @abstractmethod
    def key(self, exponents: Exponents) -> Any:
        """A value that compares as the monomial does: the larger key comes later.

        >>> LexOrder().key((1, 0)) > LexOrder().key((0, 5))
        True
        """

    def __eq__(self, other: object) -> bool:
        return self is other or (type(self) is type(other) and self.__getstate__() == other.__getstate__())

    def __hash__(self) -> int:
        return hash(type(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    def _matrix(self, count: int) -> Rows | None:
        """Integer rows whose products with the exponents compare as the keys do, if any are known."""
        return None

    def _check(self, names: Sequence[str]) -> None:
        """Try the axioms on a sample of monomials. No sample can prove them."""
        try:
            sample = sorted(_sample(len(names)), key=self.key)
        except (TypeError, ValueError, IndexError) as error:
            raise InputError(
                f"{self!r} cannot compare the monomials in {len(names)} variables: {error}"
            ) from error
        for (a, b), c in zip(pairwise(sample), reversed(sample)):
            if not self.key(a) < self.key(b):
                raise self._not_total(names, a, b)
            for shift in (tuple(map(neg, a)), tuple(map(neg, b)), c):
                if not self.key(tuple(map(add, a, shift))) < self.key(tuple(map(add, b, shift))):
                    raise self._not_compatible(names, a, b, shift)

    def _is_small(self, names: Sequence[str], monomial: Exponents) -> bool:
        """Whether a monomial comes after 1, with a check that its reciprocal says the opposite."""
        one = (0,) * len(monomial)
        inverse = tuple(map(neg, monomial))
        key, middle, opposite = self.key(monomial), self.key(one), self.key(inverse)
        if opposite < middle < key or key < middle < opposite or monomial == one:
            return bool(middle < key)
        if middle < key:
            raise self._not_compatible(names, one, monomial, inverse)
        if key < middle:
            raise self._not_compatible(names, monomial, one, inverse)
        raise self._not_total(names, one, monomial)

    def _not_total(self, names: Sequence[str], a: Exponents, b: Exponents) -> InputError:
        first, second = _show(names, a), _show(names, b)
        return InputError(f"{self!r} is not a total order: neither of {first} and {second} comes first.")

    def _not_compatible(self, names: Sequence[str], a: Exponents, b: Exponents, c: Exponents) -> InputError:
        first, second, third, fourth = (
            _show(names, m) for m in (a, b, tuple(map(add, a, c)), tuple(map(add, b, c)))
        )
        return InputError(
            f"{self!r} is not compatible with multiplication: {first} comes before {second}, but after "
            f"multiplying both by {_show(names, c)}, {third} does not come before {fourth}."
        )


def _show(names: Sequence[str], monomial: Exponents) -> str:
    return format_terms(names, [Term({monomial: 1}, ())])


def _sample(count: int) -> list[Exponents]:
    """A small box, or for many variables the units, some quotients of them and scattered points."""
    if count <= 3:
        radius = 2 if count == 3 else 5
        return list(product(range(-radius, radius + 1), repeat=count))
    units = [tuple([k * (i == j) for i in range(count)]) for j in range(count) for k in (1, -1, 2)]
    quotients = [tuple(map(sub, a, b)) for a, b in zip(units, units[3:])]
    scattered = [tuple([hash((i, j)) % 1009 % 5 - 2 for i in range(count)]) for j in range(100)]
    return list(dict.fromkeys([(0,) * count, *units, *quotients, *scattered]))


class _BuiltIn(MonomialOrder):
    """An order given by a matrix, unless a subclass has another key."""

    __slots__ = ()

    @abstractmethod
    def _rows(self, count: int) -> Rows: ...

    def _has_own_key(self) -> bool:
        return type(self).key not in (ReverseLexOrder.key, LexOrder.key, MatrixOrder.key)

    def _matrix(self, count: int) -> Rows | None:
        return None if self._has_own_key() else self._rows(count)

    def _check(self, names: Sequence[str]) -> None:
        if self._has_own_key():
            super()._check(names)


class ReverseLexOrder(_BuiltIn):
    """The default: each variable is smaller than any power of those before it.

    >>> K = IteratedLaurentField("x y", order=ReverseLexOrder())
    >>> K("x^100 + y").ord()
    x^100
    """

    __slots__ = ()

    def key(self, exponents: Exponents) -> Any:
        """The exponents from the last to the first.

        >>> ReverseLexOrder().key((1, 2))
        (2, 1)
        """
        return exponents[::-1]

    def _rows(self, count: int) -> Rows:
        return LexOrder()._rows(count)[::-1]


class LexOrder(_BuiltIn):
    """Each variable is smaller than any power of those after it.

    >>> IteratedLaurentField("x y", order=LexOrder())("x + y^100").ord()
    y^100
    """

    __slots__ = ()

    def key(self, exponents: Exponents) -> Any:
        """The exponents themselves.

        >>> LexOrder().key((1, 2))
        (1, 2)
        """
        return exponents

    def _rows(self, count: int) -> Rows:
        return tuple([(0,) * i + (1,) + (0,) * (count - i - 1) for i in range(count)])


def _integer_rows(rows: Iterable[Iterable[int]]) -> Rows:
    try:
        matrix = tuple([tuple(map(index, row)) for row in getattr(rows, "tolist", lambda: rows)()])
    except TypeError:
        raise InputError(
            "A MatrixOrder takes rows of integers. For other weights, subclass MonomialOrder."
        ) from None
    if len(set(map(len, matrix))) > 1:
        raise InputError("The rows of a MatrixOrder must all have the same length.")
    return matrix


@attrs.frozen(repr=False)
class MatrixOrder(_BuiltIn):
    """Monomials are compared by their weights under the first row; each later row breaks the ties left.

    >>> IteratedLaurentField("x y", order=MatrixOrder([[2, 3], [1, 0]]))("x^2 + y").ord()
    y
    >>> IteratedLaurentField("x y", order=MatrixOrder([[2, 3]]))
    Traceback (most recent call last):
    macmahon.errors.InputError: MatrixOrder([[2, 3]]) is not a total order: neither of y^2 and x^3 ...
    """

    rows: Rows = attrs.field(converter=_integer_rows)

    def key(self, exponents: Exponents) -> Any:
        """The weight under each row.

        >>> MatrixOrder([[1, 1], [0, 1]]).key((2, 3))
        (5, 3)
        """
        return tuple([sum(map(mul, row, exponents)) for row in self.rows])

    def __repr__(self) -> str:
        return f"{type(self).__name__}([{', '.join(map(format_numbers, self.rows))}])"

    def _rows(self, count: int) -> Rows:
        return self.rows

    def _check(self, names: Sequence[str]) -> None:
        if self.rows and len(self.rows[0]) != len(names):
            raise InputError(f"{self!r} has {len(self.rows[0])} columns for {len(names)} variables.")
        if self._has_own_key():
            return super()._check(names)
        kernel, nullity = fmpz_mat(
            len(self.rows), len(names), [e for row in self.rows for e in row]
        ).nullspace()
        if nullity:
            tie = primitive(tuple([int(kernel[i, 0]) for i in range(len(names))]))[0]
            a, b = sorted([tuple([max(e, 0) for e in tie]), tuple([max(-e, 0) for e in tie])])
            raise self._not_total(names, a, b)
        return None


def check(order: MonomialOrder, names: Sequence[str]) -> None:
    """Refuse an order that is seen not to be a monomial order on these variables."""
    order._check(names)


def matrix_of(order: MonomialOrder, count: int) -> Rows | None:
    """The linear forms that a built-in order compares in turn. None for a user's order."""
    return order._matrix(count)


def smallness(order: MonomialOrder, names: Sequence[str]) -> Callable[[Exponents], bool]:
    """The quickest test of whether a monomial comes after 1."""
    key, one = order.key, (0,) * len(names)
    if order == ReverseLexOrder():
        return lambda monomial: monomial[::-1] > one
    if order._matrix(len(one)) is None:
        return lru_cache(maxsize=1 << 16)(partial(order._is_small, names))
    middle = key(one)
    return lambda monomial: key(monomial) > middle
