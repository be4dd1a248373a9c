"""Laurent polynomials in q with integer coefficients of any size, in words.

A coefficient is a sum of signed limbs, ``Σ limb_l·2^(30·l)``. All the limbs of one rank lie side by side in a
*plane*, so a sum of polynomials is a sum of vectors, with no carry. A polynomial knows a bound on its limbs.
Only when that leaves no room are the limbs measured, carried, and given one more plane if they need it.
"""

from __future__ import annotations

from collections.abc import Sequence

from macmahon import costs
from macmahon.engines.xin.limbs import LIMB_BITS, from_limbs, limbs_needed, limbs_of

from . import memory
from .cells import Cells

SLOWDOWN = 1
"""How many times the costs of the compiled kernel this one has."""

_BITS, _MASK, _HALF = LIMB_BITS, (1 << LIMB_BITS) - 1, 1 << LIMB_BITS - 1
_ROOM = 2.0**61
"""For the limbs of each of two summands."""
_CARRIED = 2.0**55
"""What limbs are brought under once they lack room, so that many sums follow before the next carry."""
_HEAVIEST = 2.0**31
"""The greatest weight for which a carry makes room."""
_LONG_WEIGHT = 12
"""Limbs, from which Python multiplies faster."""
_VECTOR = 8
_INSIDE = 4
"""Words of a short polynomial, which lie in the object itself."""
_LIMB_COST = costs.KERNEL.limb


def _add(target: memory.Block, t: int, source: memory.Block, s: int, count: int, weight: int) -> None:
    if weight == 1:
        for i in range(count):
            target[t + i] += source[s + i]
    elif weight == -1:
        for i in range(count):
            target[t + i] -= source[s + i]
    else:
        for i in range(count):
            target[t + i] += weight * source[s + i]


def _differences(cells: memory.Block, start: int, stop: int, step: int) -> None:
    for i in range(start, stop):
        cells[i] = cells[i + step] - cells[i]


def _running_sums(cells: memory.Block, start: int, stop: int, step: int) -> None:
    for i in range(start + step, stop):
        cells[i] += cells[i - step]


def _carry(cells: memory.Block, start: int, stop: int, stride: int) -> None:
    for i in range(start, stop):
        carry = cells[i] + _HALF >> _BITS
        cells[i] -= carry << _BITS
        cells[i + stride] += carry


def _measure(cells: memory.Block, start: int, stop: int, found: memory.Block) -> None:
    seen = 0
    for i in range(start, stop):
        seen |= -cells[i] if cells[i] < 0 else cells[i]
    found[0] |= seen


def _zero(low: int, length: int, limbs: int, before: int, after: int) -> DensePolynomial:
    """With room for so many more coefficients at each end."""
    new = DensePolynomial.__new__(DensePolynomial)
    new.low, new.length, new.limbs, new.bound, new.is_shared = (
        memory.fitted(low, 60),
        length,
        limbs,
        0.0,
        False,
    )
    new.start, new.stride = before, memory.fitted(before + length + after, 31)
    new.is_inside = new.stride * limbs <= _INSIDE
    new.cells = memory.inside(new, _INSIDE) if new.is_inside else memory.zeros(new.stride * limbs)
    return new


def constant(word: int) -> DensePolynomial:
    new = _zero(0, 1, 1, 0, 0)
    new.cells[0], new.bound = word, abs(float(word))
    return new


class DensePolynomial:
    """It has ``length`` coefficients from the degree ``low``. In each plane they begin at ``start``, and the
    other cells hold 0. One that `is_shared` keeps its value for good."""

    low: int
    length: int
    limbs: int
    start: int
    stride: int
    bound: float
    is_shared: bool
    is_inside: bool
    cells: memory.Block

    def __dealloc__(self) -> None:
        if not self.is_inside:
            memory.release(self.cells)

    @staticmethod
    def of(low: int, integers: Sequence[int]) -> DensePolynomial:
        new = _zero(low, len(integers), limbs_needed(max(map(int.bit_length, integers))), 0, 0)
        for i in range(new.length):
            if new.limbs == 1:
                new.cells[i] = integers[i]
            else:
                for plane, limb in enumerate(limbs_of(integers[i], new.limbs)):
                    new.cells[plane * new.stride + i] = limb
        new.bound = new.largest(0)
        return new

    def integers(self) -> list[int]:
        if self.limbs == 1:
            return [self.cells[i] for i in range(self.start, self.start + self.length)]
        return [
            from_limbs([self.cells[plane * self.stride + i] for plane in range(self.limbs)])
            for i in range(self.start, self.start + self.length)
        ]

    def write(self, shift: int, target: Cells) -> None:
        """Append the lowest degree after a shift, the length, the number of planes, and each plane."""
        target.append(self.low + shift)
        target.append(self.length)
        target.append(self.limbs)
        for plane in range(self.limbs):
            for i in range(self.start, self.start + self.length):
                target.append(self.cells[plane * self.stride + i])

    @staticmethod
    def read(source: Cells, start: int) -> DensePolynomial:
        new = _zero(source.at[start], source.at[start + 1], source.at[start + 2], 0, 0)
        _add(new.cells, 0, source.at, start + 3, new.length * new.limbs, 1)
        new.bound = new.largest(0)
        return new

    def words(self) -> int:
        words = self.length
        return words * self.limbs

    def cost(self) -> float:
        """Nanoseconds for one pass over the coefficients."""
        return _LIMB_COST * self.words()

    def largest(self, first_plane: int) -> float:
        """A bound on the limbs from this plane up, of less than twice the greatest."""
        found = memory.zeros(1)
        _measure(self.cells, first_plane * self.stride, self.limbs * self.stride, found)
        bound = float(found[0])
        memory.release(found)
        return bound

    def make_room(self, limit: float) -> None:
        """Bring all limbs under a limit of ``2^30`` or more."""
        self.bound = self.largest(0)
        if self.bound <= limit:
            return
        plane = 0
        while plane < self.limbs - 1 or self.largest(plane) > limit:
            if plane == self.limbs - 1:
                self.add_plane()
            _carry(self.cells, plane * self.stride, (plane + 1) * self.stride, self.stride)
            plane += 1
        while self.limbs > 1 and not self.largest(self.limbs - 1):
            self.limbs -= 1
        self.bound = max(float(_HALF), self.largest(self.limbs - 1))

    def add_plane(self) -> None:
        used = self.limbs * self.stride
        if not self.is_inside:
            self.cells = memory.resized(self.cells, used + self.stride)
        elif used + self.stride > _INSIDE:
            self.cells = memory.moved(self.cells, used, used + self.stride)
            self.is_inside = False
        self.limbs += 1
        for i in range(used, used + self.stride):
            self.cells[i] = 0

    def copy(self, limbs: int, before: int, after: int) -> DensePolynomial:
        new = _zero(self.low, self.length, limbs, before, after)
        new.bound = self.bound
        new.add_planes(self, 1, before, 0)
        return new

    def add_planes(self, other: DensePolynomial, weight: int, start: int, first_plane: int) -> None:
        target, source = first_plane * self.stride + start, other.start
        for _ in range(other.limbs):
            if other.length < _VECTOR:
                for i in range(other.length):
                    self.cells[target + i] += weight * other.cells[source + i]
            else:
                _add(self.cells, target, other.cells, source, other.length, weight)
            target, source = target + self.stride, source + other.stride

    def plus(self, other: DensePolynomial, weight: int, shift: int) -> DensePolynomial:
        """The sum with ``weight·q^shift·other``. This polynomial is used up, unless it is shared."""
        return self.plus_from(other, weight, shift, 0)

    def plus_from(self, other: DensePolynomial, weight: int, shift: int, plane: int) -> DensePolynomial:
        """The same with the other's limbs raised by so many planes."""
        size = abs(float(weight))
        if other.bound * size > _ROOM:
            other.make_room(min(_CARRIED, _ROOM / min(size, _HEAVIEST)))
            if other.bound * size > _ROOM:
                total = self.plus_from(other, weight & _MASK, shift, plane)
                return total.plus_from(other, weight >> _BITS, shift, plane + 1)
        if self.bound > _ROOM:
            self.make_room(_CARRIED)
        total, offset = self, other.low + shift - self.low
        before, after = max(-offset, 0), max(offset + other.length - self.length, 0)
        if (
            self.is_shared
            or other.limbs + plane > self.limbs
            or before > self.start
            or self.start + self.length + after > self.stride
        ):
            # A long sum of short summands gets spare room, or each of them would cost a copy.
            spare = self.length // 2 if self.length > 2 * other.length else 0
            limbs = max(self.limbs, other.limbs + plane)
            total = self.copy(limbs, before + spare * (before > 0), after + spare * (after > 0))
        total.low, total.start = memory.fitted(total.low - before, 60), total.start - before
        total.length += before + after
        total.add_planes(other, weight, total.start + before + offset, plane)
        total.bound += other.bound * size
        return total

    def multiple(self, weight: int) -> DensePolynomial:
        """A new polynomial."""
        new = _zero(self.low, self.length, self.limbs, 0, 0)
        if (bound := self.bound * abs(float(weight))) > _ROOM:
            return new.plus_from(self, weight, 0, 0)
        new.bound = bound
        new.add_planes(self, weight, 0, 0)
        return new

    def long_multiple(self, weight: int) -> DensePolynomial:
        """A new polynomial, this one times an integer of any size."""
        count = limbs_needed(weight.bit_length())
        if count > _LONG_WEIGHT:
            return DensePolynomial.of(self.low, [c * weight for c in self.integers()])
        total = _zero(self.low, self.length, self.limbs + count - 1, 0, 0)
        for plane, limb in enumerate(limbs_of(weight, count)):
            total = total.plus_from(self, limb, 0, plane)
        return total

    def clear_if_zero(self, i: int) -> bool:
        """Whether the limbs in this cell of each plane add up to 0. If so, they all become 0."""
        carry = 0
        for plane in range(self.limbs):
            carry += self.cells[plane * self.stride + i]
            if carry & _MASK:
                return False
            carry >>= _BITS
        if carry:
            return False
        for plane in range(self.limbs):
            self.cells[plane * self.stride + i] = 0
        return True

    def trim(self) -> bool:
        """Drop the zeros at both ends. False if nothing is left."""
        while self.length and self.clear_if_zero(self.start + self.length - 1):
            self.length -= 1
        while self.length and self.clear_if_zero(self.start):
            self.start, self.low, self.length = self.start + 1, self.low + 1, self.length - 1
        return self.length > 0

    def times_binomials(self, pairs: Cells) -> DensePolynomial | None:
        """A new polynomial, this times ``(1 - q^k)^e`` for each pair ``k, e``. None if that is a fraction."""
        growth = 0
        for i in range(0, pairs.size, 2):
            growth += pairs.at[i] * max(pairs.at[i + 1], 0)
        new = self.copy(self.limbs, growth, 0)
        for i in range(0, pairs.size, 2):
            for _ in range(pairs.at[i + 1]):
                new.multiply(pairs.at[i])
        for i in range(0, pairs.size, 2):
            for _ in range(-pairs.at[i + 1]):
                if not new.divide(pairs.at[i]):
                    return None
        return new

    def multiply(self, k: int) -> None:
        """By ``1 - q^k``, in place. The product begins ``k`` cells earlier, so the loop only reads ahead."""
        if self.bound > _ROOM:
            self.make_room(_CARRIED)
        self.start, self.length, self.bound = self.start - k, self.length + k, 2 * self.bound
        for plane in range(self.limbs):
            start = plane * self.stride + self.start
            _differences(self.cells, start, start + self.length - k, k)
            for i in range(start + self.length - k, start + self.length):
                self.cells[i] = -self.cells[i]

    def divide(self, k: int) -> bool:
        """By ``1 - q^k``, in place. False if there is a remainder, and then the polynomial is spoilt."""
        summands = float(self.length // k + 1)
        if self.bound * summands > _ROOM:
            self.make_room(min(_CARRIED, _ROOM / summands))
        self.bound *= summands
        for plane in range(self.limbs):
            start = plane * self.stride + self.start
            _running_sums(self.cells, start, start + self.length, k)
        for _ in range(min(k, self.length)):
            if not self.clear_if_zero(self.start + self.length - 1):
                return False
            self.length -= 1
        return True

    def may_vanish_at(self, order: int) -> bool:
        """False only if the primitive roots of unity of this order are no roots. The test is modulo ``2^30``.

        They are roots just if the polynomial, times ``1 - q^(order/p)`` for each prime ``p`` that divides the
        order, is a multiple of ``1 - q^order``.
        """
        if order > 6 * self.length:  # the degree of their cyclotomic polynomial is over a fifth of the order
            return False
        folded = memory.zeros(2 * order)
        start = 0
        while start < self.length:
            for i in range(min(order, self.length - start)):
                folded[i] += self.cells[self.start + start + i]
            start += order
        rest, prime, seen = order, 2, 0
        while rest > 1:
            prime = prime if prime * prime <= rest else rest
            if not rest % prime:
                for i in range(order):
                    folded[order + i] = folded[i]
                _differences(folded, 0, order, order // prime)
            while not rest % prime:
                rest //= prime
            prime += 1
        for i in range(order):
            seen |= folded[i] & _MASK
        memory.release(folded)
        return not seen
