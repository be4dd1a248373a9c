"""The elements of the ring: a step-polynomial on each of some disjoint cells of the parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from math import gcd, lcm
from operator import mul
from typing import Any

import attrs
from flint import fmpq, fmpz

from macmahon.limits import require
from macmahon.parametric.cells import complement, irredundant, sign_rows
from macmahon.parametric.ring.floors import FloorPolynomial, polynomials, summed
from macmahon.parametric.ring.lattices import Congruence, Lattice, lattice_of
from macmahon.parametric.ring.relations import reduced
from macmahon.parametric.ring.zero_test import is_zero, tightened, vanishes, vanishes_on_reals
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import Vector


@attrs.frozen(eq=False)
class Table:
    """The cells cover the parameters that have the right signs. Off the congruences the value is 0."""

    names: tuple[str, ...]
    nonnegative: tuple[int, ...]
    congruences: tuple[Congruence, ...]
    cells: Sequence[tuple[list[Vector], FloorPolynomial]]
    is_real: bool = False
    """Whether the parameters may be rational. The rows are then those of `cells.sign_rows`."""

    @property
    def signs(self) -> list[Vector]:
        return sign_rows(len(self.names), self.nonnegative, is_real=self.is_real)

    @property
    def lattice(self) -> Lattice | None:
        return lattice_of(len(self.names), (), self.congruences)

    def constant(self, value: int | fmpq) -> Table:
        """A constant function of the same parameters."""
        return attrs.evolve(
            self, congruences=(), cells=[([], FloorPolynomial.constant(len(self.names), value))]
        )

    def at(self, point: Sequence[Any]) -> fmpq:
        """The value at a point that ends in 1."""
        height = lcm(*(int(c.denominator) for c in point))
        place = (*(c * height for c in point), 1) if self.is_real else point
        if not any(sum(map(mul, row, point)) % modulus for row, modulus in self.congruences):
            for rows, polynomial in self.cells:
                if all(sum(map(mul, row, place)) >= 0 for row in (*self.signs, *rows)):
                    return polynomial.at(point)
        return fmpq()

    def on_integers(self) -> Table:
        if not self.is_real:
            return self
        cells = [([tightened((*row[:-2], row[-2] + row[-1])) for row in rows], p) for rows, p in self.cells]
        return attrs.evolve(self, cells=cells, is_real=False).pruned()

    def pruned(self) -> Table:
        """With no empty cell and no implied row."""
        cells = ((irredundant(rows, self.signs), polynomial) for rows, polynomial in self.cells)
        return attrs.evolve(
            self, cells=[(rows, polynomial) for rows, polynomial in cells if rows is not None]
        )

    def substituted(
        self, images: Sequence[Vector], names: tuple[str, ...], nonnegative: tuple[int, ...], scale: int = 1
    ) -> Table:
        """Each parameter becomes a row in new ones. Only real parameters may have a scale."""
        size = len(names)
        columns = list(zip(*images, (0,) * size + (scale,)))

        def moved(row: Vector) -> Vector:
            image = [sum(map(mul, row, column)) for column in columns]
            return tightened([*image, row[-1]] if self.is_real else image)

        signs = [moved(row) for row in self.signs[: len(self.nonnegative)]]
        cells = [([*signs, *map(moved, rows)], p.substituted(images, size, scale)) for rows, p in self.cells]
        cells += [(rows, FloorPolynomial.constant(size, 0)) for rows in complement(signs)]
        congruences = (([sum(map(mul, row, c)) % m for c in columns], m) for row, m in self.congruences)
        lowest = tuple(
            (tuple(c // g for c in row), m // g) for row, m in congruences if (g := gcd(m, *row)) < m
        )
        return Table(names, nonnegative, lowest, cells, self.is_real).pruned()

    def without(self, congruences: Sequence[Congruence]) -> Table:
        """The same function, with some of its congruences as factors that are 0 or 1."""
        factors = [FloorPolynomial.of_step(Step.indicator(*c)) for c in self.congruences if c in congruences]
        cells = [(rows, reduce(mul, factors, polynomial)) for rows, polynomial in self.cells]
        return attrs.evolve(
            self, congruences=tuple(c for c in self.congruences if c not in congruences), cells=cells
        )

    def __add__(self, other: Table) -> Table:
        a, b = aligned(self, other)
        apart = set(a.congruences) ^ set(b.congruences)
        return _combined(a.without(list(apart)), b.without(list(apart)), FloorPolynomial.__add__)

    def __mul__(self, other: Table) -> Table:
        return _combined(*aligned(self, other), FloorPolynomial.__mul__)

    def scaled(self, factor: int | fmpq) -> Table:
        return attrs.evolve(self, cells=[(rows, polynomial * factor) for rows, polynomial in self.cells])

    def is_zero(self) -> bool:
        if self.is_real:
            return all(vanishes_on_reals(polynomial, [*rows, *self.signs]) for rows, polynomial in self.cells)
        return all(
            vanishes(polynomial, [*rows, *self.signs], self.lattice) for rows, polynomial in self.cells
        )


def aligned(a: Table, b: Table) -> tuple[Table, Table]:
    """Both in the parameters of either. One is nonnegative unless it is free in a table."""
    if a.is_real != b.is_real:
        a, b = a.on_integers(), b.on_integers()
    if (a.names, a.nonnegative) == (b.names, b.nonnegative):
        return a, b
    names = tuple(dict.fromkeys(a.names + b.names))
    free = {name for t in (a, b) for i, name in enumerate(t.names) if i not in t.nonnegative}
    nonnegative = tuple(i for i, name in enumerate(names) if name not in free)
    first, second = (
        t.substituted([Step.unit(names.index(n), len(names) + 1).linear for n in t.names], names, nonnegative)
        for t in (a, b)
    )
    return first, second


def overlay(a: Table, b: Table) -> Iterator[tuple[list[Vector], FloorPolynomial, FloorPolynomial]]:
    """The common cells of two aligned tables, each with both polynomials."""
    require("cases", len(a.cells) * len(b.cells), "The pairs of pieces of two formulas")
    theirs, signs = {frozenset(rows): polynomial for rows, polynomial in b.cells}, a.signs
    for rows, p in a.cells:
        if (same := theirs.get(frozenset(rows))) is not None:
            yield rows, p, same
            continue
        for others, q in b.cells:
            if (
                both := irredundant([*rows, *others], signs) if rows and others else rows or others
            ) is not None:
                yield both, p, q


def _combined(a: Table, b: Table, operation: Callable[[Any, Any], FloorPolynomial]) -> Table:
    cells = [(rows, operation(p, q)) for rows, p, q in overlay(a, b)]
    return attrs.evolve(a, congruences=tuple(dict.fromkeys(a.congruences + b.congruences)), cells=cells)


def by_degree(polynomial: FloorPolynomial) -> Iterator[tuple[int, FloorPolynomial]]:
    """The parts that are not 0 and grow like one power of the parameters, from the highest down."""
    size, terms = polynomial.size, polynomial.in_remainders()
    for degree in range(polynomial.degree, -1, -1):
        parts = ((p, {m: a for m, a in c.terms() if sum(m) == degree}) for p, c in terms.items())
        part = FloorPolynomial.of_remainders(
            size, summed((p, polynomials(size).from_dict(c)) for p, c in parts)
        )
        if not is_zero(part):
            yield degree, part


def period_of(polynomial: FloorPolynomial) -> int:
    """The least number such that it is a polynomial on each class of the parameters modulo that."""
    size = polynomial.size
    terms = reduced(size, polynomial.in_remainders())
    divisors = {divisor for product in terms for _, divisor in product}
    period, whole = lcm(*divisors), FloorPolynomial.of_remainders(size, terms)

    def repeats(shift: int, i: int) -> bool:
        moved = summed(
            (tuple(sorted(((*row[:-1], row[-1] + shift * row[i]), d) for row, d in product)), c)
            for product, c in terms.items()
        )
        return is_zero(whole - FloorPolynomial.of(size, FloorPolynomial.of_remainders(size, moved).terms))

    for prime in sorted({int(p) for divisor in divisors for p, _ in fmpz(divisor).factor()}):
        while not period % prime and all(repeats(period // prime, i) for i in range(size)):
            period //= prime
    return period
