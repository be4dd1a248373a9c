"""Expressions in parameters as trees, each with the length that it has as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Literal, TypeAlias

import attrs
from flint import fmpq

from macmahon.parametric.steps import Step

Kind: TypeAlias = Literal["floor", "ceil", "round", "mod", "table", "binomial", "min", "max"]

_ABBREVIATED = 160
"""The length from which floors that recur may get names."""


def digits(number: int | fmpq) -> int:
    """About the length of a positive integer."""
    return len(str(number)) if number < 10**20 else int(number).bit_length() * 3 // 10


@attrs.frozen(slots=False, cache_hash=True)
class Symbol:
    position: int
    length: int
    degree = 1


@attrs.frozen(slots=False, cache_hash=True)
class Times:
    """A number times powers. A negative power goes below the line."""

    number: fmpq
    factors: tuple[tuple[Expression, int], ...] = ()

    @cached_property
    def length(self) -> int:
        """Without the sign."""
        above, below = abs(int(self.number.p)), int(self.number.q)
        parts = [
            f.length + 2 * isinstance(f, Plus) + (abs(e) > 1) * (1 + digits(abs(e))) for f, e in self.factors
        ]
        parts += [digits(above)] * (above != 1 or not self.factors) + [digits(below)] * (below > 1)
        return sum(parts) + len(parts) - 1

    @cached_property
    def degree(self) -> int:
        return sum(factor.degree * e for factor, e in self.factors)


@attrs.frozen(slots=False, cache_hash=True)
class Plus:
    terms: tuple[Times, ...]

    @cached_property
    def length(self) -> int:
        return sum(term.length + 3 for term in self.terms) - 3 + (self.terms[0].number < 0)

    @cached_property
    def degree(self) -> int:
        return max(term.degree for term in self.terms)


@attrs.frozen(slots=False, cache_hash=True)
class FunctionCall:
    """The number is a divisor, a modulus or the lower index of a binomial. A table has its values too."""

    kind: Kind
    arguments: tuple[Expression, ...]
    number: int = 1
    values: tuple[int, ...] = ()

    @cached_property
    def length(self) -> int:
        inner = sum(argument.length + 2 for argument in self.arguments) + digits(self.number)
        if self.kind == "table":
            return inner + 5 + sum(digits(abs(value)) + 2 + (value < 0) for value in self.values)
        is_bracketed = self.kind not in ("binomial", "min", "max") and isinstance(self.arguments[0], Plus)
        return (
            inner
            + {"mod": 5, "binomial": 10, "min": 2, "max": 2}.get(self.kind, len(self.kind) + 1)
            + 2 * is_bracketed
        )

    @cached_property
    def degree(self) -> int:
        times = {"mod": 0, "table": 0, "binomial": self.number}.get(self.kind, 1)
        return times * max(argument.degree for argument in self.arguments)


Expression: TypeAlias = Symbol | Times | Plus | FunctionCall
ZERO = Times(fmpq())


def times(number: int | fmpq, factors: Iterable[tuple[Expression, int]] = ()) -> Expression:
    """A product, with those inside it opened."""
    scalar, powers = fmpq(number), Counter[Expression]()
    for factor, e in factors:
        if isinstance(factor, Times):
            scalar *= factor.number**e
        for inner, k in factor.factors if isinstance(factor, Times) else [(factor, 1)]:
            powers[inner] += k * e
    pairs = tuple((factor, e) for factor, e in powers.items() if e and scalar)
    return pairs[0][0] if scalar == 1 and len(pairs) == 1 and pairs[0][1] == 1 else Times(scalar, pairs)


def summands(expression: Expression) -> tuple[Times, ...]:
    if isinstance(expression, Plus):
        return expression.terms
    return (expression if isinstance(expression, Times) else Times(fmpq(1), ((expression, 1),)),)


def _opened(term: Times) -> Iterable[Times]:
    """A sum with only a sign before it needs no brackets."""
    match term.factors:
        case ((Plus(inner), 1),) if abs(term.number) == 1:
            return (Times(term.number * part.number, part.factors) for part in inner)
    return [term]


def plus(parts: Iterable[Expression]) -> Expression:
    """A sum from the highest degree down, which begins with a positive term if it has one."""
    terms = [term for part in parts for summand in summands(part) for term in _opened(summand) if term.number]
    terms.sort(key=lambda term: (-term.degree, not term.factors))
    first = next((i for i, term in enumerate(terms) if term.number > 0), 0)
    if len(terms) < 2:
        return times(1, [(terms[0], 1)]) if terms else ZERO
    return Plus((terms[first], *terms[:first], *terms[first + 1 :]))


def linear(row: Sequence[int | fmpq], symbols: Sequence[Expression]) -> Expression:
    """The form of a row that ends in its constant."""
    return plus([*(times(c, [(symbol, 1)]) for c, symbol in zip(row, symbols) if c), times(row[-1])])


def of_step(step: Step, symbols: Sequence[Expression]) -> Expression:
    floors = (
        times(c, [(FunctionCall("floor", (linear(row, symbols),), d), 1)]) for c, (row, d) in step.floors
    )
    return plus([linear(step.linear, symbols), *floors])


def symbols_of(names: Sequence[str]) -> list[Expression]:
    return [Symbol(i, len(name)) for i, name in enumerate(names)]


def _steps_in(expression: Expression) -> Iterator[FunctionCall]:
    match expression:
        case Plus(terms):
            for term in terms:
                yield from _steps_in(term)
        case Times(_, factors):
            for factor, _ in factors:
                yield from _steps_in(factor)
        case FunctionCall(kind, arguments) if kind in ("floor", "ceil", "mod") and arguments[0].degree < 2:
            yield expression
        case FunctionCall(_, arguments):
            for argument in arguments:
                yield from _steps_in(argument)


def abbreviations(expressions: Sequence[Expression]) -> tuple[list[FunctionCall], int]:
    """The floors and remainders that deserve a name, and the total length with those names."""
    length = sum(expression.length for expression in expressions)
    counts = (
        Counter(step for e in expressions for step in _steps_in(e)) if length > _ABBREVIATED else Counter()
    )
    gains = {step: gain for step, k in counts.items() if (gain := (k - 1) * step.length - k - 6) > 0}
    shorter = length - sum(gains.values())
    return (list(gains), max(shorter, _ABBREVIATED)) if 4 * shorter < 3 * length else ([], length)
