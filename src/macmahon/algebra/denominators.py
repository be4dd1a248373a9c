"""The place where the pickles of release 0.2 look for a denominator's class."""

from macmahon.algebra.elements import FactoredPolynomial as Denominator

__all__ = ["Denominator"]
