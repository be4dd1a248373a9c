"""The bounds past which the library refuses to work, and how to raise them."""

from __future__ import annotations

from contextvars import ContextVar
from operator import index
from typing import Any

import attrs

from macmahon.errors import InputError, LimitError


def as_int(value: Any) -> Any:
    """An integer of Sage or NumPy as an ``int``, and anything else as it is."""
    try:
        return value if isinstance(value, bool) else index(value)
    except TypeError:
        return value


def _positive(_: object, attribute: attrs.Attribute[int], value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise InputError(f"The limit {attribute.name} must be a positive integer, not {value!r}.")


def _limit(default: int) -> int:
    return attrs.field(default=default, converter=as_int, validator=_positive)


@attrs.frozen(kw_only=True)
class Limits:
    """The limits in force inside a ``with`` block. Those not named take their defaults.

    >>> with Limits(expansion=100):
    ...     IteratedLaurentField("x y")("(1 + x + y)^50")
    Traceback (most recent call last):
    macmahon.errors.LimitError: ...
    """

    input_size: int = _limit(50_000_000)
    """Characters in one text, or bytes in one file."""
    nesting: int = _limit(100)
    """Depth of brackets and powers in an expression."""
    digits: int = _limit(10_000_000)
    """Decimal digits of a number made by a power."""
    expansion: int = _limit(5_000_000)
    """The size of any one thing that is written out, such as a polynomial or a list of coefficients."""
    matrix_entries: int = _limit(20_000_000)
    """Entries of a system's matrix."""
    indices: int = _limit(1_000_000)
    """Pieces of text that the ranges and dots of one input stand for."""
    cases: int = _limit(200_000)
    """Parts that one question is split into: the polyhedra of its logic, the pieces of a formula, the classes
    of a semigroup, the elements of a group, the values of an integrand's floors, and the monomials or
    residues of a weight. To eliminate a quantifier, isl may take 50 times as many steps."""
    series_steps: int = _limit(100_000)
    """Steps that a lazy series may take to answer one question."""
    terms: int = _limit(1_000_000_000)
    """The work of one call, in units of about 20 µs by the engines' own estimates."""
    memory: int | None = attrs.field(
        default=None, converter=as_int, validator=attrs.validators.optional(_positive)
    )
    """Bytes that one computation may hold; by default, most of what the machine has free."""

    def __enter__(self) -> Limits:
        _STACK.set((*_STACK.get(), self))
        return self

    def __exit__(self, *_: object) -> None:
        _STACK.set(_STACK.get()[:-1])


_STACK: ContextVar[tuple[Limits, ...]] = ContextVar("limits", default=(Limits(),))


def current() -> Limits:
    """The limits in force."""
    return _STACK.get()[-1]


def exceeded(name: str, what: str, bound: int | None = None) -> LimitError:
    """The error for passing a limit; ``what`` is the subject of its first sentence."""
    bound = getattr(current(), name) if bound is None else bound
    return LimitError(
        f"{what} would pass the limit {name} = {bound}. "
        f"Raise it with `with Limits({name}=...):` in Python, or --limit {name}=... on the command line.",
        name,
    )


def require(name: str, amount: float, what: str) -> None:
    """Refuse if ``amount`` is past the limit of that name."""
    if amount > getattr(current(), name):
        raise exceeded(name, what)
