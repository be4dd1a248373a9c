"""The way between plain terms, with integer coefficients and binomials ``1 - m``, and the kernel's tables."""

from collections.abc import Iterable

from macmahon.terms import Exponents, Factor, Polynomial, Term

from . import folding
from .monomials import MonomialTable
from .numerators import Numerator
from .terms import FactorStack, TermTable


def add_polynomial(target: Numerator, polynomial: Polynomial, shift: int, sign: int) -> None:
    table, one = target.table, Numerator(target.table)
    one.append_word(0, 0, 1)
    for exponents, c in polynomial.items():
        target.add_long(one, 0, 1, table.number(exponents), shift, c * sign)


def table_of(terms: Iterable[Term], table: MonomialTable) -> TermTable:
    total, stack = TermTable(table), FactorStack(table)
    for top, bottom in terms:
        stack.unwind(0)
        for exponents, _, e in bottom:
            stack.divide(table.number(exponents), e)
        add_polynomial(total.numerator(stack), top, stack.shift, stack.sign)
    return total


def terms_of(source: TermTable) -> list[Term]:
    """The sum in as few terms as folding allows, each with its factors in order. The source is used up."""
    source = folding.settled(source)
    table, found, words = source.table, [], set()
    for term in range(source.count):
        numerator, bottom = source.numerators[term], []
        if not numerator.tidy():
            continue
        for i in range(source.starts.at[term], source.starts.at[term + 1]):
            if not table.folded_degree(source.monomial(i)):
                bottom.append(source.factors.at[i])
        if table.folded >= 0:
            fraction = folding.folded_part(source, term)
            bottom += [e << 32 | table.power_of_q(k) for k, e in fraction.over_binomials()]
            numerator = fraction.numerator
        if top := _polynomial(numerator):
            words.update(bottom)
            found.append((top, bottom))
    # Terms have few factors between them, so each is made and ranked once.
    ranked = sorted([(table.exponents(word & 2**32 - 1)[::-1], word) for word in words])
    ranks = {word: rank for rank, (_, word) in enumerate(ranked)}
    factors: list[Factor] = [(exponents[::-1], 1, word >> 32) for exponents, word in ranked]
    return [
        Term(top, tuple([factors[rank] for rank in sorted([ranks[word] for word in bottom])]))
        for top, bottom in found
    ]


def _polynomial(numerator: Numerator) -> Polynomial:
    table = numerator.table
    total: dict[Exponents, int] = {}
    for i in range(numerator.size):
        c, exponents = numerator.coefficient(i), table.exponents(numerator.monomial(i))
        if table.folded < 0:
            total[exponents] = c.integers()[0]
            continue
        before, after = exponents[: table.folded], exponents[table.folded + 1 :]
        for degree, integer in enumerate(c.integers(), c.low + numerator.shift(i)):
            if integer := integer + total.pop(key := (*before, degree, *after), 0):
                total[key] = integer
    return total
