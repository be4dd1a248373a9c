"""Vectors of residues modulo a prime below 2^48, held exactly in doubles.

A fused multiply-add gives the rounding error of a product, so ``a·b - q·p`` is exact for the integer ``q``
nearest to ``a·b/p`` (van der Hoeven, Lecerf and Quintin, "Modular SIMD arithmetic in Mathemagix", 2016).
Every result is *reduced*: of size below ``p``. A product needs ``|a·b| ≤ 4p²``, and a sum stays exact up to
``32p``.
"""

from array import array
from typing import TYPE_CHECKING, Any

from macmahon.rational.modular.residues import NotInvertible

LONGEST_TOTAL = 128
"""Entries of a vector whose total is taken."""

# C has this function, and Python has it only from 3.13 on.
globals()["fma"] = lambda a, b, c: float(int(a) * int(b) + int(c)) if b % 1 == 0 else a * b + c
if TYPE_CHECKING:
    fma: Any
# ruff: noqa: F821


def _quotient(x: float, reciprocal: float) -> float:
    """The integer nearest to their product: past 2^52 a double has no fraction."""
    return fma(x, reciprocal, 6755399441055744.0) - 6755399441055744.0  # type: ignore[no-any-return]


def _times_plus(a: float, b: float, c: float, prime: float, reciprocal: float) -> float:
    high = a * b
    return fma(-_quotient(fma(a, b, c), reciprocal), prime, high) + (fma(a, b, -high) + c)  # type: ignore[no-any-return]


def _times(a: float, b: float, prime: float, reciprocal: float) -> float:
    high = a * b
    return fma(-_quotient(high, reciprocal), prime, high) + fma(a, b, -high)  # type: ignore[no-any-return]


def _reduced(a: float, prime: float, reciprocal: float) -> float:
    return fma(-_quotient(a, reciprocal), prime, a)  # type: ignore[no-any-return]


def _residue(word: int, prime: int, reciprocal: float) -> float:
    """Of size at most ``1.01·p``."""
    quotient = int(word * reciprocal)
    return float(word - quotient * prime)


def _inverse(value: int, prime: int) -> int:
    rest, factor, earlier = prime, 1, 0
    while value != 0:
        quotient = rest // value
        rest, value, earlier, factor = value, rest - quotient * value, factor, earlier - quotient * factor
    if rest != 1 and rest != -1:
        raise NotInvertible
    return earlier * rest


class ResidueVectors:
    """Numbered vectors, of which the first ``length`` entries are in use. A target may be an operand."""

    def __init__(self, count: int, length: int) -> None:
        self.length = self._stride = length
        self._spare = count * length
        self._cells = array("d", [0]) * (self._spare + 3 * length + 24)

    def reshape(self, length: int) -> None:
        """The same cells as vectors of another length, for the methods that work in no spare vector."""
        self.length = self._stride = length

    def set_prime(self, prime: int) -> None:
        self.prime, self._modulus, self._reciprocal = prime, float(prime), 1.0 / prime

    def fill(self, target: int, value: float) -> None:
        t = target * self._stride
        for i in range(self.length):
            self._cells[t + i] = value

    def load(self, target: int, source: Any, start: int, step: int) -> None:
        """From the words ``source[start::step]``."""
        t, p, r = target * self._stride, self.prime, self._reciprocal
        for i in range(self.length):
            self._cells[t + i] = _residue(source[start + i * step], p, r)

    def gather(self, target: int, source: "ResidueVectors", vector: int, places: Any, start: int) -> None:
        """The entries of another's vector at the negatives of ``places[start:]``, modulo its length."""
        t, x = target * self._stride, vector * source._stride
        for i in range(self.length):
            self._cells[t + i] = source._cells[x + -places[start + i] % source.length]

    def add_at_multiples(self, target: int, step: int, value: float) -> None:
        t = target * self._stride
        for i in range(self.length // step):
            self._cells[t + i * step] += value

    def sum_along_cycles(self, target: int, step: int) -> None:
        """Divide by ``1 - z^step`` modulo ``z^length - 1``. Every cycle sums to 0, before and after."""
        t, n, p, r = target * self._stride, self.length, self.prime, self._reciprocal
        cycles, rest = n, step
        while rest:
            cycles, rest = rest, cycles % rest
        share = float(_inverse(n // cycles, p))
        for first in range(cycles):
            i, running, total = first, 0, 0
            for k in range(n // cycles):
                i = i + step if i < n - step else i + step - n
                entry = int(self._cells[t + i])
                running += entry
                self._cells[t + i] = residue = _residue(running, p, r)
                entry = int(residue)
                total += entry
                if k & 4095 == 4095:  # both must stay in words
                    running, total = entry, total % p
            mean = _times(_residue(total, p, r), share, self._modulus, r)
            for k in range(n // cycles):
                i = t + first + k * cycles
                self._cells[i] = _reduced(self._cells[i] - mean, self._modulus, r)

    def entry(self, vector: int, i: int) -> int:
        return int(self._cells[vector * self._stride + i])

    def total(self, vector: int) -> int:
        """The sum of the entries, not reduced."""
        self._fold(vector)
        total = 0
        for i in range(min(self.length, 8)):
            part = int(self._cells[self._spare + i])
            total += part
        return total

    def _fold(self, vector: int) -> None:
        """Add up every eighth entry, into the spare vector."""
        x, s, n = vector * self._stride, self._spare, self.length
        for i in range(min(n, 8)):
            self._cells[s + i] = self._cells[x + i]
        for k in range(1, n >> 3):
            for i in range(8):
                self._cells[s + i] += self._cells[x + 8 * k + i]
        for i in range(max(n & ~7, 8), n):
            self._cells[s + (i & 7)] += self._cells[x + i]

    def combine(self, target: int, a: int, factor: float, b: int) -> None:
        """``a + factor·b``."""
        t, x, y = target * self._stride, a * self._stride, b * self._stride
        p, r = self._modulus, self._reciprocal
        for i in range(self.length):
            self._cells[t + i] = _times_plus(factor, self._cells[y + i], self._cells[x + i], p, r)

    def scale(self, target: int, a: int, factor: float) -> None:
        """A residue times a vector that need not be reduced."""
        t, x, p, r = target * self._stride, a * self._stride, self._modulus, self._reciprocal
        for i in range(self.length):
            self._cells[t + i] = _times(_reduced(self._cells[x + i], p, r), factor, p, r)

    def multiply(self, target: int, a: int, b: int) -> None:
        t, x, y = target * self._stride, a * self._stride, b * self._stride
        p, r = self._modulus, self._reciprocal
        for i in range(self.length):
            self._cells[t + i] = _times(self._cells[x + i], self._cells[y + i], p, r)

    def multiply_into(self, target: int, a: int, b: int, total: int) -> None:
        """Multiply, and add the product to another vector, which is not reduced."""
        t, x, y, z = target * self._stride, a * self._stride, b * self._stride, total * self._stride
        p, r = self._modulus, self._reciprocal
        for i in range(self.length):
            product = _times(self._cells[x + i], self._cells[y + i], p, r)
            self._cells[z + i] += product
            self._cells[t + i] = product

    def multiply_add(self, target: int, a: int, b: int, c: int) -> None:
        """``a·b + c``, entry by entry."""
        t, x, y, z = target * self._stride, a * self._stride, b * self._stride, c * self._stride
        p, r = self._modulus, self._reciprocal
        for i in range(self.length):
            self._cells[t + i] = _times_plus(self._cells[x + i], self._cells[y + i], self._cells[z + i], p, r)

    def invert(self, target: int, a: int) -> None:
        """Into another vector, by Montgomery's trick along every eighth entry and then across those."""
        t, x, n = target * self._stride, a * self._stride, self.length
        lanes, p, r = min(n, 8), self._modulus, self._reciprocal
        self._running_products(t, x)
        product = 1.0
        for i in range(lanes):
            self._cells[self._spare + i] = product
            product = _times(product, self._cells[t + n - lanes + i], p, r)
        product = float(_inverse(int(product), self.prime))
        for i in range(lanes - 1, -1, -1):
            last = self._cells[t + n - lanes + i]
            self._cells[t + n - lanes + i] = _times(product, self._cells[self._spare + i], p, r)
            product = _times(product, last, p, r)
        self._unwind_products(t, x)

    def _running_products(self, t: int, x: int) -> None:
        p, r = self._modulus, self._reciprocal
        for i in range(min(self.length, 8)):
            self._cells[t + i] = self._cells[x + i]
        for i in range(8, self.length):
            self._cells[t + i] = _times(self._cells[t + i - 8], self._cells[x + i], p, r)

    def _unwind_products(self, t: int, x: int) -> None:
        p, r = self._modulus, self._reciprocal
        for i in range(self.length - 1, 7, -1):
            inverse = self._cells[t + i]
            self._cells[t + i] = _times(inverse, self._cells[t + i - 8], p, r)
            self._cells[t + i - 8] = _times(inverse, self._cells[x + i], p, r)

    def dilate(self, target: int, a: int, rate: int) -> None:
        """The power series ``a(rate·t)``, for any word ``rate``."""
        t, x, p, r = target * self._stride, a * self._stride, self._modulus, self._reciprocal
        power, factor = 1.0, _residue(rate, self.prime, r)
        for i in range(self.length):
            self._cells[t + i] = _times(self._cells[x + i], power, p, r)
            power = _times(power, factor, p, r)

    def convolve(self, target: int, a: int, b: int) -> None:
        """The product of two power series."""
        t, x, y = target * self._stride, a * self._stride, b * self._stride
        p, r = self._modulus, self._reciprocal
        # With zeros before b, every product is a whole number of the widest vector instructions.
        n, total = (self.length + 7) & ~7, self._spare
        padded = total + 2 * n
        for k in range(n):
            self._cells[total + k] = self._cells[padded - n + k] = 0.0
            self._cells[padded + k] = self._cells[y + k] if k < self.length else 0.0
        for i in range(self.length):
            factor = self._cells[x + i]
            for k in range(i & ~7, n):
                self._cells[total + k] += _times(factor, self._cells[padded + k - i], p, r)
            for k in range(n if i & 15 == 15 else 0):
                self._cells[total + k] = _reduced(self._cells[total + k], p, r)
        for k in range(self.length):
            self._cells[t + k] = _reduced(self._cells[total + k], p, r)
