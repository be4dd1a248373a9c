"""Coefficients of binomials as symbols: ``1 - 3·x`` is ``1 - t·x`` for a variable ``t`` that stands for 3.

An identity between rational functions of the symbols stays true for their values unless a denominator
vanishes. So the kernel knows binomials with coefficient 1 only, and the values matter in one place: two
factors that look coprime may share a root, as ``1 - t·λ`` and ``1 - u·λ²`` do when ``u = t²``.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

import attrs

from macmahon.rational.scalars import power
from macmahon.terms import Exponents, Scalar, Scalars


@attrs.frozen
class SymbolicCoefficients:
    """The values of the symbols, which take the first places in a row of exponents."""

    values: tuple[Scalar, ...]
    scalars: Scalars

    def value(self, exponents: Sequence[int]) -> Scalar:
        """The coefficient that the first exponents of a monomial stand for."""
        product: Scalar = 1
        for base, exponent in zip(self.values, exponents):
            if exponent:
                product = product * power(base, exponent, self.scalars)
        return self.scalars.convert(product)

    def share_a_root(self, m: Exponents, a: int, n: Exponents, b: int) -> bool:
        """Whether ``1 - m`` and ``1 - n``, of these degrees and parallel but for symbols, share a root."""
        common = gcd(a, b)
        return bool(self.value([(b * x - a * y) // common for x, y in zip(m, n)]) == 1)
