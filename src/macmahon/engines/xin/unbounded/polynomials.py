"""The kernel's `DensePolynomial` in FLINT."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from flint import fmpz_poly

from macmahon import costs
from macmahon.engines.xin.kernel.cells import Cells
from macmahon.engines.xin.limbs import from_limbs, limbs_needed, limbs_of
from macmahon.rational.cyclotomics import cyclotomic
from macmahon.rational.products import in_pairs

SLOWDOWN = costs.UNBOUNDED_KERNEL


def constant(word: int) -> DensePolynomial:
    return DensePolynomial(0, fmpz_poly(word))


class DensePolynomial:
    __slots__ = ("is_shared", "length", "low", "value")

    def __init__(self, low: int, value: fmpz_poly) -> None:
        self.low, self.value, self.length = low, value, value.length()

    @staticmethod
    def of(low: int, integers: Sequence[int]) -> DensePolynomial:
        return DensePolynomial(low, fmpz_poly(list(integers)))

    def integers(self) -> list[int]:
        return list(map(int, self.value.coeffs()))

    def write(self, shift: int, target: Cells) -> None:
        limbs = limbs_needed(self.value.height_bits())
        planes = zip(*[limbs_of(c, limbs) for c in self.integers()])
        for word in chain((self.low + shift, self.length, limbs), *planes):
            target.append(word)

    @staticmethod
    def read(source: Cells, start: int) -> DensePolynomial:
        low, length, limbs = source.at[start : start + 3]
        cells = source.at[start + 3 : start + 3 + length * limbs]
        return DensePolynomial.of(low, [from_limbs(cells[i::length]) for i in range(length)])

    def words(self) -> int:
        return 4 + 2 * self.length

    def cost(self) -> float:
        return self.length * costs.FLINT_COEFFICIENT / SLOWDOWN

    def plus(self, other: DensePolynomial, weight: int, shift: int) -> DensePolynomial:
        summand = other.value if weight == 1 else other.value * weight
        if (offset := other.low + shift - self.low) >= 0:
            return DensePolynomial(self.low, self.value + (summand.left_shift(offset) if offset else summand))
        return DensePolynomial(self.low + offset, self.value.left_shift(-offset) + summand)

    def multiple(self, weight: int) -> DensePolynomial:
        return DensePolynomial(self.low, self.value * weight)

    def trim(self) -> bool:
        if self.length and not self.value[0]:
            zeros = next(i for i in range(self.length) if self.value[i])
            self.low, self.length, self.value = (
                self.low + zeros,
                self.length - zeros,
                self.value.right_shift(zeros),
            )
        return self.length > 0

    def times_binomials(self, pairs: Cells) -> DensePolynomial | None:
        top, bottom = _binomials(tuple(pairs.at[: pairs.size]))
        quotient, remainder = divmod(self.value * top, bottom) if bottom.degree() else (self.value * top, 0)
        return None if remainder else DensePolynomial(self.low, quotient)

    def may_vanish_at(self, order: int) -> bool:
        return not self.value % cyclotomic(order)


@lru_cache(maxsize=1024)
def _binomials(pairs: tuple[int, ...]) -> tuple[fmpz_poly, fmpz_poly]:
    """The product of ``(1 - q^k)^e`` over the pairs ``k, e``, as a numerator and a denominator."""
    top, bottom = [fmpz_poly(1)], [fmpz_poly(1)]
    for k, e in zip(pairs[::2], pairs[1::2]):
        (top if e > 0 else bottom).append((fmpz_poly([1, -1]) ** abs(e)).inflate(k))
    numerator, denominator = in_pairs(top, fmpz_poly.__mul__), in_pairs(bottom, fmpz_poly.__mul__)
    if numerator.degree() >= denominator.degree():
        quotient, remainder = divmod(numerator, denominator)
        if not remainder:
            return quotient, fmpz_poly(1)
    return numerator, denominator
