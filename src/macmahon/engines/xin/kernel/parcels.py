"""Terms on their way from one batch to another, in a form that needs no table.

As bytes they are a run of integers, each in the zigzag form of LEB128: the numbers of monomials and of terms;
the exponents of each monomial; for each term its numbers of factors and of monomials, each factor as a
monomial and a power, and each monomial; and then every coefficient as `DensePolynomial.write` gives it.
"""

from __future__ import annotations

from macmahon import costs

from . import memory
from .cells import Cells
from .numerators import Numerator
from .polynomials import DensePolynomial
from .terms import FactorStack, TermTable

_WORD_COST = costs.KERNEL.parcel_word
_POLYNOMIAL_WORDS = 10
"""What a coefficient takes beside its limbs."""


class PackedTerms:
    """Terms with the rows of their monomials. The coefficients are shared with the table that they came from."""

    def __init__(self) -> None:
        self.count = self.words = self.monomials = 0
        self.rows, self.body = Cells(), Cells()
        self.coefficients: list[DensePolynomial] = []

    def add_to(self, target: TermTable, every: int) -> None:
        """Add the terms to a sum: all of them, or as a sample one in so many."""
        table, body, stack, numbers = target.table, self.body, FactorStack(target.table), Cells()
        table.spend(_WORD_COST * (self.rows.size + body.size))
        numbers.pad(self.monomials)
        i = first = 0
        for term in range(self.count):
            factors, size = body.at[i], body.at[i + 1]
            i += 2
            if every == 1 or not term % every:
                stack.unwind(0)
                for k in range(factors):
                    stack.push(self._number(body.at[i + 2 * k], numbers, target), body.at[i + 2 * k + 1])
                numerator = target.numerator(stack)
                for k in range(size):
                    m = self._number(body.at[i + 2 * factors + k], numbers, target)
                    numerator.add(m, self.coefficients[first + k], 1)
            i, first = i + 2 * factors + size, first + size

    def _number(self, own: int, numbers: Cells, target: TermTable) -> int:
        if not numbers.at[own]:
            numbers.at[own] = 1 + target.table.read(self.rows, own * target.table.size)
        return numbers.at[own] - 1

    def encoded(self) -> bytes:
        data, head = bytearray(), Cells()
        head.append(self.monomials)
        head.append(self.count)
        _write(head, data)
        _write(self.rows, data)
        _write(self.body, data)
        head.size = 0
        for c in self.coefficients:
            c.write(head)
            if head.size > 1000:
                _write(head, data)
                head.size = 0
        _write(head, data)
        return bytes(data)


def _write(numbers: Cells, data: bytearray) -> None:
    for i in range(numbers.size):
        code = 2 * numbers.at[i] if numbers.at[i] >= 0 else -2 * numbers.at[i] - 1
        while code > 127:
            data.append(code & 127 | 128)
            code >>= 7
        data.append(code)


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


def _taken(source: Cells, start: int, count: int, target: Cells) -> int:
    """Append so many numbers from a place in the source, and give the place after them."""
    if not 0 <= count <= source.size - start:
        raise ValueError("The terms end too soon.")
    for i in range(start, start + count):
        target.append(source.at[i])
    return start + count


def _counted(source: Cells, i: int, least: int, most: int) -> int:
    """The number at a place, which must lie in this range."""
    if i >= source.size or not least <= source.at[i] <= most:
        raise ValueError("The terms hold a number that is out of range.")
    return source.at[i]


def decoded(data: bytes, size: int) -> PackedTerms:
    """The inverse of `PackedTerms.encoded`, for rows of so many exponents. Other bytes raise ``ValueError``."""
    packed, numbers = PackedTerms(), _read(data)
    packed.monomials = _counted(numbers, 0, 0, numbers.size)
    packed.count = _counted(numbers, 1, 0, numbers.size)
    i, coefficients = _taken(numbers, 2, packed.monomials * size, packed.rows), 0
    for _ in range(packed.count):
        factors, length = _counted(numbers, i, 0, numbers.size), _counted(numbers, i + 1, 1, numbers.size)
        start, i = i + 2, _taken(numbers, i, 2 + 2 * factors + length, packed.body)
        for k in range(2 * factors + length):
            if k < 2 * factors and k & 1:
                _counted(numbers, start + k, 1, numbers.at[start + k])
            else:
                _counted(numbers, start + k, 0, packed.monomials - 1)
        coefficients += length
    packed.words = packed.rows.size + packed.body.size
    for _ in range(coefficients):
        length = _counted(numbers, i + 1, 1, numbers.size)
        limbs = _counted(numbers, i + 2, 1, (numbers.size - i - 3) // length)
        c = DensePolynomial.read(numbers, i)
        packed.coefficients.append(c)
        packed.words += _POLYNOMIAL_WORDS + c.words()
        i += 3 + length * limbs
    return packed


def packed(source: TermTable, terms: list[int]) -> PackedTerms:
    """Some terms of a sum, whose numerators must be tidy."""
    new, numbers = PackedTerms(), Cells()
    body = new.body
    for term in terms:
        numerator = source.numerators[term]
        body.append(source.starts.at[term + 1] - source.starts.at[term])
        body.append(numerator.size)
        for i in range(source.starts.at[term], source.starts.at[term + 1]):
            body.append(_own_number(source.monomial(i), numbers, source, new))
            body.append(source.power(i))
        for i in range(numerator.size):
            body.append(_own_number(numerator.monomials[i], numbers, source, new))
            c = numerator.coefficients[i]
            c.is_shared = True
            new.coefficients.append(c)
            new.words += _POLYNOMIAL_WORDS + c.words()
    new.count = len(terms)
    new.words += new.rows.size + body.size
    source.table.spend(_WORD_COST * (new.rows.size + body.size))
    return new


def _own_number(m: int, numbers: Cells, source: TermTable, target: PackedTerms) -> int:
    if not (known := numbers.get(m)):
        source.table.write(m, target.rows)
        target.monomials = known = target.monomials + 1
        numbers.put(m, known)
    return known - 1


def dealt(source: TermTable, count: int) -> list[list[int]]:
    """The terms other than 0, in so many buckets. Like terms get the same bucket in every table."""
    buckets: list[list[int]] = [[] for _ in range(count)]
    for term in range(source.count):
        numerator = source.numerators[term]
        if numerator.tidy():
            buckets[(source.unfolded_key(term) >> 40) % count if count > 1 else 0].append(term)
    return buckets
