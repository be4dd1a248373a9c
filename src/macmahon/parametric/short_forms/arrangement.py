"""One polynomial in parameters and some further unknowns, factored and collected to be short."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import factorial, gcd, lcm
from typing import Final

from flint import fmpq, fmpq_mpoly

from macmahon.parametric.ring.floors import Key, Terms, polynomials
from macmahon.parametric.short_forms.expressions import (
    ZERO,
    Expression,
    FunctionCall,
    Kind,
    Plus,
    Symbol,
    Times,
    abbreviations,
    plus,
    summands,
    symbols_of,
    times,
)

FOR_ISL: Final[frozenset[Kind]] = frozenset({"floor"})
FOR_PROGRAMS: Final[frozenset[Kind]] = FOR_ISL | {"ceil", "round", "binomial", "min", "max"}
FOR_PEOPLE: Final[frozenset[Kind]] = FOR_PROGRAMS | {"mod", "table"}
_KINDS: Final = {"isl": FOR_ISL, "text": FOR_PEOPLE, "latex": FOR_PEOPLE}

_WORK = 300_000
"""For the short forms of one formula. It is counted, not timed, so that the text is always the same."""
_MOST_FACTORED, _MOST_UNKNOWNS = 3000, 16
"""Monomials and floors. Factoring takes long on more, and nobody reads the result."""


class Search:
    """The symbols and functions that a form may use, and the work that is left, in about microseconds."""

    def __init__(self, symbols: Sequence[Expression], kinds: frozenset[Kind], work: int) -> None:
        self.symbols, self.kinds, self.work = symbols, kinds, work

    def affords(self, work: int) -> bool:
        """Whether so much work is left. If so, it is spent."""
        if is_left := work <= self.work:
            self.work -= work
        return is_left

    @contextmanager
    def share(self, parts: int) -> Iterator[None]:
        """Inside the block, only one of so many parts of the work is left."""
        saved = self.work - self.work // parts
        self.work -= saved
        yield
        self.work += saved

    def length(self, *expressions: Expression) -> int:
        if self.kinds == FOR_PEOPLE:
            return abbreviations(expressions)[1]
        return sum(expression.length for expression in expressions)

    def shortest(self, expressions: Iterable[Expression]) -> Expression:
        return min(expressions, key=self.length)


def search_for(names: Sequence[str], format: str | frozenset[Kind], pieces: int = 1) -> Search:
    """The search for one of so many pieces, in a format or with the functions given."""
    kinds = format if isinstance(format, frozenset) else _KINDS.get(format, FOR_PROGRAMS)
    return Search(symbols_of(names), kinds, _WORK // max(1, pieces - 1))


def size_of(terms: Terms[Key]) -> int:
    return sum(map(len, terms.values()))


def content_of(numbers: Sequence[fmpq]) -> fmpq:
    """The greatest positive number of which all are multiples."""
    return fmpq(gcd(*(int(a.p) for a in numbers)), lcm(*(int(a.q) for a in numbers)))


def arranged(terms: Terms[int], unknowns: Sequence[Expression], search: Search) -> Expression:
    """The keys of the terms are positions among the unknowns."""
    if not terms:
        return ZERO
    plain = _collected(terms, unknowns, search)
    content = content_of([a for c in terms.values() for a in c.coeffs()])
    options = [plain]
    if content != 1:
        primitive = _collected({p: c / content for p, c in terms.items()}, unknowns, search)
        options.append(_multiple(content, primitive))
    if terms.keys() != {()} and (split := factors_of(terms, search)):
        options.insert(
            0, product_of(split[0], [(arranged(f, unknowns, search), e) for f, e in split[1]], search)
        )
    return min(options, key=lambda option: option.length)


def _collected(terms: Terms[int], unknowns: Sequence[Expression], search: Search) -> Expression:
    """By Horner's rule, with the most frequent unknown first."""
    parts, terms = [], dict(terms)
    while (counts := Counter(i for product in terms for i in set(product))) and max(counts.values()) > 1:
        i = max(counts, key=lambda i: (counts[i], -i))
        inner = {p[: p.index(i)] + p[p.index(i) + 1 :]: terms.pop(p) for p in list(terms) if i in p}
        content = content_of([a for c in inner.values() for a in c.coeffs()])
        rest = _collected({p: c / content for p, c in inner.items()}, unknowns, search)
        parts.append(times(1, [(unknowns[i], 1), (_multiple(content, rest), 1)]))
    for product, c in sorted(terms.items(), key=lambda item: item[0]):
        parts.append(
            times(
                1, [(polynomial(c, search, is_factor=bool(product)), 1), *((unknowns[i], 1) for i in product)]
            )
        )
    return plus(parts)


def as_factor(expression: Expression) -> Expression:
    """A sum gives its common number away."""
    content = content_of([term.number for term in summands(expression)]) or fmpq(1)
    return _multiple(
        content, plus(Times(term.number / content, term.factors) for term in summands(expression))
    )


def _multiple(number: fmpq, expression: Expression) -> Expression:
    """A sum of negative terms gives its sign away."""
    if isinstance(expression, Plus) and expression.terms[0].number < 0:
        number, expression = -number, _negative(expression)
    return times(number, [(expression, 1)])


def _negative(expression: Expression) -> Expression:
    return plus(Times(-term.number, term.factors) for term in summands(expression))


def expanded(c: fmpq_mpoly, symbols: Sequence[Expression]) -> Expression:
    return plus(times(a, [(x, int(e)) for x, e in zip(symbols, m) if e]) for m, a in c.terms())


def polynomial(c: fmpq_mpoly, search: Search, *, is_factor: bool = False) -> Expression:
    """A polynomial in the parameters alone."""
    if len(c) < 2:
        return expanded(c, search.symbols)
    content = content_of(c.coeffs())
    options = [_multiple(content, expanded(c / content, search.symbols))]
    if content != 1 and not is_factor:
        options.insert(0, expanded(c, search.symbols))
    if c.total_degree() > 1 and len(c) <= _MOST_FACTORED:
        number, factors = c.factor()
        if len(factors) > 1 or factors[0][1] > 1:
            options.insert(
                0, product_of(number, [(expanded(f, search.symbols), int(e)) for f, e in factors], search)
            )
    return min(options, key=lambda option: option.length - (len(summands(option)) == 1) * option.length // 4)


def factors_of(terms: Terms[Key], search: Search) -> tuple[fmpq, list[tuple[Terms[Key], int]]] | None:
    """A number and powers of irreducible polynomials. None if there is one, or the work is too much."""
    keys, size = sorted({key for product in terms for key in product}), size_of(terms)
    if len(keys) > _MOST_UNKNOWNS or not 1 < size <= _MOST_FACTORED or not search.affords(50 + 15 * size):
        return None
    k = next(iter(terms.values())).context().nvars()
    whole: dict[tuple[int, ...], fmpq] = {}
    for product, c in terms.items():
        whole |= {(*monomial, *map(product.count, keys)): a for monomial, a in c.terms()}
    number, factors = polynomials(k + len(keys)).from_dict(whole).factor()
    if len(factors) == 1 and factors[0][1] == 1:
        return None
    found = []
    for factor, e in factors:
        parts: dict[tuple[Key, ...], dict[tuple[int, ...], fmpq]] = {}
        for m, a in factor.terms():
            parts.setdefault(tuple(key for key, n in zip(keys, m[k:]) for _ in range(n)), {})[m[:k]] = a
        found.append(({p: polynomials(k).from_dict(c) for p, c in parts.items()}, int(e)))
    return number, found


def product_of(number: fmpq, factors: Sequence[tuple[Expression, int]], search: Search) -> Expression:
    """Short factors go first, and a run of consecutive ones becomes a binomial coefficient."""
    powers = Counter[Expression]()

    def rank(factor: Expression) -> tuple[object, ...]:
        return len(summands(factor)), factor.degree, factor.length, _positions(factor), abs(_constant(factor))

    for factor, e in sorted(factors, key=lambda pair: rank(pair[0])):
        if number < 0 and e % 2 and isinstance(factor, Plus) and any(t.number < 0 for t in factor.terms):
            number, factor = -number, _negative(factor)
        powers[factor] += e
    best = times(number, powers.items())
    while "binomial" in search.kinds and len(run := _longest_run(powers)) > 1:
        powers = Counter({FunctionCall("binomial", (run[0],), len(run)): 1}) + (powers - Counter(run))
        number *= factorial(len(run))
        if (shorter := times(number, powers.items())).length < best.length - 1:
            best = shorter
    return best


def _positions(expression: Expression) -> list[int]:
    if isinstance(expression, Symbol):
        return [expression.position]
    if isinstance(expression, FunctionCall):
        return _positions(expression.arguments[0])
    return [position for term in summands(expression) for f, _ in term.factors for position in _positions(f)]


def _constant(expression: Expression) -> fmpq:
    return sum((term.number for term in summands(expression) if not term.factors), fmpq())


def _longest_run(factors: Iterable[Expression]) -> list[Expression]:
    """Factors that go down by 1."""
    known = {
        (frozenset(term for term in summands(factor) if term.factors), _constant(factor)): factor
        for factor in factors
        if factor.degree == 1
    }
    longest: list[Expression] = []
    for rest, constant in known:
        run: list[Expression] = []
        while (rest, constant - len(run)) in known:
            run.append(known[rest, constant - len(run)])
        longest = max(longest, run, key=len)
    return longest
