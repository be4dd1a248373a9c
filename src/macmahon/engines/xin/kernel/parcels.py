"""Terms on their way from one batch to another, in a form that needs no table.

As bytes they are a run of integers, each in the zigzag form of LEB128: the numbers of monomials and of terms,
and the exponents of each monomial. Then comes each term: its numbers of factors and of entries, each factor
as a monomial and a power, and each entry as a monomial and what `DensePolynomial.write` gives.
"""

from __future__ import annotations

from macmahon import costs

from . import memory
from .cells import Cells
from .numerators import Numerator
from .polynomials import DensePolynomial
from .terms import FactorStack, TermTable

_MONOMIAL = 2**32 - 1
_WORD_COST = costs.KERNEL.parcel_word
_POLYNOMIAL_WORDS = 12
"""What a dense coefficient takes beside its limbs."""


class PackedTerms:
    """Terms with the rows of their own monomials. Dense coefficients are shared with the terms' source.

    ``body`` has for each term its numbers of factors and of entries, and its factors.
    """

    def __init__(self) -> None:
        self.count = self.words = self.monomials = 0
        self.rows, self.body = Cells(), Cells()
        self.entries = Numerator(None)  # type: ignore[arg-type]

    def add_to(self, target: TermTable, every: int) -> None:
        """Add the terms to a sum: all of them, or as a sample one in so many."""
        body, entries, stack, numbers = self.body, self.entries, FactorStack(target.table), Cells()
        target.table.spend(_WORD_COST * (self.rows.size + body.size) / every)
        numbers.pad(self.monomials)
        start = first = 0
        for term in range(self.count):
            stop, size = start + 2 + body.at[start], body.at[start + 1]
            if every == 1 or not term % every:
                stack.unwind(0)
                for i in range(start + 2, stop):
                    stack.push(self._number(body.at[i] & _MONOMIAL, numbers, target), body.at[i] >> 32)
                numerator = target.numerator(stack)
                is_new = not numerator.size
                for i in range(first, first + size):
                    m = self._number(entries.monomial(i), numbers, target)
                    if is_new and size > 8:
                        numerator.append_as(m, entries.shift(i), entries, i)
                    else:
                        numerator.add_as(m, entries.shift(i), entries, i, 1)
            start, first = stop, first + size

    def _number(self, own: int, numbers: Cells, target: TermTable) -> int:
        if not numbers.at[own]:
            numbers.at[own] = 1 + target.table.read(self.rows, own * target.table.size)
        return numbers.at[own] - 1

    def count_words(self) -> None:
        self.words = self.rows.size + self.body.size + 3 * self.entries.size
        for i in range(self.entries.size):
            if self.entries.is_dense(i):
                self.words += _POLYNOMIAL_WORDS + self.entries.coefficient(i).words()

    def encoded(self) -> bytes:
        data, numbers, body, entries = bytearray(), Cells(), self.body, self.entries
        numbers.append(self.monomials)
        numbers.append(self.count)
        _write(numbers, data)
        _write(self.rows, data)
        numbers.size = start = first = 0
        for _ in range(self.count):
            stop, size = start + 2 + body.at[start], body.at[start + 1]
            numbers.append(body.at[start])
            numbers.append(size)
            for i in range(start + 2, stop):
                numbers.append(body.at[i] & _MONOMIAL)
                numbers.append(body.at[i] >> 32)
            for i in range(first, first + size):
                numbers.append(entries.monomial(i))
                entries.coefficient(i).write(entries.shift(i), numbers)
                if numbers.size > 1000:
                    _write(numbers, data)
                    numbers.size = 0
            start, first = stop, first + size
        _write(numbers, data)
        return bytes(data)


def _write(numbers: Cells, data: bytearray) -> None:
    end = len(data)
    for i in range(numbers.size):
        code = 2 * numbers.at[i] if numbers.at[i] >= 0 else -2 * numbers.at[i] - 1
        while True:
            if end == len(data):
                data += bytes(2 * (numbers.size - i))
            data[end], end, code = code & 127 | 128 * (code > 127), end + 1, code >> 7
            if not code:
                break
    del data[end:]


def _read(data: bytes) -> Cells:
    numbers, code, shift = Cells(), 0, 0
    for byte in data:
        memory.fitted(shift + 1, 6)  # nine bytes fill a word
        digit = byte & 127
        code |= digit << shift
        shift += 7
        if byte < 128:
            numbers.append(~(code >> 1) if code & 1 else code >> 1)
            code = shift = 0
    return numbers


def _counted(source: Cells, i: int, least: int, most: int) -> int:
    """The number at a place, which must lie in this range."""
    if i >= source.size or not least <= source.at[i] <= most:
        raise ValueError("The terms hold a number that is out of range.")
    return source.at[i]


def decoded(data: bytes, size: int) -> PackedTerms:
    """The inverse of `PackedTerms.encoded`, for rows of so many exponents. Damage raises ``ValueError``."""
    packed, numbers = PackedTerms(), _read(data)
    packed.monomials = _counted(numbers, 0, 0, numbers.size)
    packed.count = _counted(numbers, 1, 0, numbers.size)
    i = 2 + packed.monomials * size
    if i > numbers.size:
        raise ValueError("The terms end too soon.")
    for k in range(2, i):
        packed.rows.append(numbers.at[k])
    for _ in range(packed.count):
        factors, entries = _counted(numbers, i, 0, numbers.size), _counted(numbers, i + 1, 1, numbers.size)
        packed.body.append(factors)
        packed.body.append(entries)
        i += 2
        for _ in range(factors):
            m = _counted(numbers, i, 0, packed.monomials - 1)
            _counted(numbers, i + 1, 1, numbers.get(i + 1))
            packed.body.append(memory.fitted(numbers.at[i + 1], 31) << 32 | m)
            i += 2
        for _ in range(entries):
            m, length = (
                _counted(numbers, i, 0, packed.monomials - 1),
                _counted(numbers, i + 2, 1, numbers.size),
            )
            limbs = _counted(numbers, i + 3, 1, (numbers.size - i - 4) // length)
            if length * limbs == 1:
                packed.entries.append_word(m, numbers.at[i + 1], numbers.at[i + 4])
            else:
                packed.entries.append_dense(m, 0, DensePolynomial.read(numbers, i + 1))
            i += 4 + length * limbs
    packed.count_words()
    return packed


def packed(source: TermTable, terms: list[int]) -> PackedTerms:
    """Some terms of a sum, whose numerators must be tidy. They are used up."""
    new, numbers = PackedTerms(), Cells()
    for term in terms:
        numerator = source.taken(term)
        new.body.append(source.starts.at[term + 1] - source.starts.at[term])
        new.body.append(numerator.size)
        for i in range(source.starts.at[term], source.starts.at[term + 1]):
            m = source.factors.at[i] & _MONOMIAL
            new.body.append(source.factors.at[i] - m + _own_number(m, numbers, source, new))
        for i in range(numerator.size):
            m = _own_number(numerator.monomial(i), numbers, source, new)
            new.entries.append_as(m, numerator.shift(i), numerator, i)
    new.count = len(terms)
    new.count_words()
    source.table.spend(_WORD_COST * (new.rows.size + new.body.size + 6 * new.entries.size + 10 * new.count))
    return new


def _own_number(m: int, numbers: Cells, source: TermTable, target: PackedTerms) -> int:
    if m < numbers.size and numbers.at[m]:
        return numbers.at[m] - 1
    source.table.write(m, target.rows)
    target.monomials += 1
    numbers.put(m, target.monomials)
    return target.monomials - 1


def dealt(source: TermTable, count: int) -> list[list[int]]:
    """The terms other than 0, in so many buckets. Like terms get the same bucket in every table."""
    buckets: list[list[int]] = [[] for _ in range(count)]
    for term in range(source.count):
        numerator = source.numerators[term]
        if numerator.tidy():
            buckets[source.neighbourhood(term, 3) % count if count > 1 else 0].append(term)
    return buckets
