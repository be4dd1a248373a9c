"""What the algebra asks of a base field, beyond the kernel's `Scalars`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from macmahon.terms import Scalar, Scalars

if TYPE_CHECKING:
    from sympy import Expr

Coefficient: TypeAlias = "int | Fraction | Expr"
"""A scalar as users get it. It is a SymPy number only if it is irrational."""


class Reduction(NamedTuple):
    """A homomorphism to a large finite field."""

    image: Callable[[Scalar], Any]
    """May divide by zero."""
    element: Callable[[int], Any]
    """An element for each integer, spread over the whole finite field."""
    size: int


class Base(Scalars, ABC):
    """A field of coefficients."""

    @abstractmethod
    def __format__(self, format: str) -> str:
        """Its short name, as text or LaTeX."""

    @abstractmethod
    def domain(self) -> Any:
        """The same field as a SymPy domain."""

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """JSON that `from_description` reads back, the same in every release."""

    @abstractmethod
    def export(self, scalar: Scalar) -> Coefficient: ...

    @abstractmethod
    def reduction(self) -> Reduction: ...

    def reserved(self) -> list[str]:
        """The names that stand for numbers when scalars are printed."""
        return []
