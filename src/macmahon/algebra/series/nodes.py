"""The formula behind a lazy series. Each node knows its grid, and computes coefficients when asked."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Collection
from functools import cached_property, reduce
from typing import Any, TypeAlias

import attrs

from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational
from macmahon.algebra.factored import Elliott
from macmahon.algebra.series.grid import Grid, Window
from macmahon.algebra.series.ratio import Ratio, multiplied
from macmahon.algebra.series.schoolbook import collect, dearest, dot, minus, plus, product, replaced
from macmahon.algebra.series.single_coefficient import coefficient_of
from macmahon.algebra.series.step_limit import cost, spend
from macmahon.terms import Exponents, Factor, Polynomial, Scalar, Term

Selection: TypeAlias = tuple[str, int]
"""``CT``, ``PT`` or ``one``, which sets a variable to 1, and the index of the variable."""


@attrs.define(eq=False, slots=False)
class Node(ABC):
    """Nodes are equal when their formulas are. What they remember never changes their value."""

    field: PlainField

    def __attrs_post_init__(self) -> None:
        self.formula = attrs.astuple(self, recurse=False)
        self._hash = hash((type(self), self.formula))
        self._twin: object = self
        self._known: Polynomial = {}
        self.factors = 1
        self.closed: Rational | None = None

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        # Remembering the last equal node keeps this linear in formulas that use a part twice.
        if other is self or other is self._twin:
            return True
        if type(other) is not type(self) or (self._hash, self.formula) != (hash(other), other.formula):
            return False
        self._twin = other
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.formula

    @cached_property
    def grid(self) -> Grid:
        return self._grid()

    @cached_property
    def ratio(self) -> Ratio | None:
        """The series as a rational function, if its formula shows that it is one."""
        return self._ratio()

    @cached_property
    def is_rational(self) -> bool:
        """Whether it is built by arithmetic and derivatives alone."""
        match self:
            case SumNode():
                return all(part.is_rational for part, _ in self.parts)
            case ProductNode() | Geometric() | Derivative():
                return all(part.is_rational for part in self.formula if isinstance(part, Node))
        return isinstance(self, Leaf)

    @property
    def step(self) -> tuple[Node, list[Selection]] | None:
        """If it is an operator's result: the operand, and what was done to that."""
        return None

    def selected(self, operand: Elliott, steps: list[Selection]) -> Elliott:
        """What steps other than ``one`` make of a closed form. Only an operator's result can tell."""
        raise NotImplementedError

    @abstractmethod
    def _grid(self) -> Grid: ...

    @abstractmethod
    def _compute(self, points: list[Exponents]) -> Polynomial:
        """The coefficients at some points, and perhaps at others. Zeros may be left out."""

    def _ratio(self) -> Ratio | None:
        return None if self.grid.generators else Ratio(self.at(self.grid.origins), Counter())

    def at(self, points: Collection[Exponents]) -> Polynomial:
        """The nonzero terms at some monomials."""
        spend(1 + len(points) // 4)
        if missing := [point for point in points if point not in self._known]:
            wanted = self.grid.plausible(missing)
            found = self._compute(wanted) if wanted else {}
            self._known.update(dict.fromkeys(missing, 0) | found)
        return {point: scalar for point in points if (scalar := self._known[point])}

    def within(self, region: Window) -> Polynomial:
        return self.at(self.grid.within(region))


def by_steps(node: Node) -> dict[tuple[Selection, ...], list[tuple[Node, Scalar]]]:
    """A node as a sum of operators on linear combinations. An operator was shared out over the summands."""
    groups: dict[tuple[Selection, ...], list[tuple[Node, Scalar]]] = {}
    stack: list[tuple[Node, tuple[Selection, ...], Scalar]] = [(node, (), node.field.scalars.convert(1))]
    while stack:
        part, steps, scalar = stack.pop()
        if isinstance(part, SumNode):
            stack += [(summand, steps, scalar * c) for summand, c in part.parts]
        elif part.step:
            stack.append((part.step[0], (*part.step[1], *steps), scalar))
        else:
            groups.setdefault(steps, []).append((part, scalar))
    return groups


@attrs.define(eq=False, slots=False)
class Leaf(Node):
    """A polynomial over binomials ``1 - small``."""

    numerator: frozenset[tuple[Exponents, Scalar]]
    denominator: tuple[Factor, ...] = ()

    def _grid(self) -> Grid:
        return Grid.of((m for m, _ in self.numerator), (m for m, _, _ in self.denominator))

    def _ratio(self) -> Ratio:
        units = (
            Counter({frozenset([*self.field.constant().items(), (m, -c)]): e}) for m, c, e in self.denominator
        )
        return Ratio(dict(self.numerator), sum(units, Counter()))

    def _compute(self, points: list[Exponents]) -> Polynomial:
        terms = dict(self.numerator)
        if not self.denominator:
            return terms
        if len(points) <= max(e for _, _, e in self.denominator):  # fewer than the passes below
            term = Term(terms, self.denominator)
            return {point: coefficient_of(term, point, self.field.scalars) for point in points}
        support = self.grid.within(self.grid.below(points))
        terms = {point: terms.get(point, 0) for point in support}
        for m, c, e in self.denominator:
            for _ in range(e):
                spend(len(support))
                for point in support:
                    if earlier := terms.get(minus(point, m)):
                        spend(cost(earlier))
                        terms[point] += c * earlier
        return terms


@attrs.define(eq=False, slots=False)
class SumNode(Node):
    """A linear combination."""

    parts: frozenset[tuple[Node, Scalar]]

    def _grid(self) -> Grid:
        grids = [part.grid for part, _ in self.parts]
        return Grid.of((o for g in grids for o in g.origins), (m for g in grids for m in g.generators))

    def _ratio(self) -> Ratio | None:
        ratios = []
        for part, scalar in self.parts:
            if part.ratio is None:
                return None
            ratios.append(part.ratio.scaled(scalar))
        return reduce(Ratio.plus, ratios, Ratio({}, Counter()))

    def at(self, points: Collection[Exponents]) -> Polynomial:
        """The parts remember their terms, and their cones are much simpler than that of the sum."""
        return self._compute(list(points))

    def _compute(self, points: list[Exponents]) -> Polynomial:
        return collect((m, c * scalar) for part, scalar in self.parts for m, c in part.at(points).items())


@attrs.define(eq=False, slots=False)
class ProductNode(Node):
    left: Node
    right: Node

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        self.factors = self.left.factors + self.right.factors

    def _grid(self) -> Grid:
        left, right = self.left.grid, self.right.grid
        spend(len(left.origins) * len(right.origins))
        return Grid.of(
            (plus(a, b) for a in left.origins for b in right.origins), left.generators | right.generators
        )

    def _ratio(self) -> Ratio | None:
        if self.left.ratio is None or self.right.ratio is None:
            return None
        return self.left.ratio.times(self.right.ratio)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        region = self.grid.below(points)
        left = self.left.within(region.beside(self.right.grid))
        right = self.right.within(region.beside(self.left.grid))
        few, many = sorted((left, right), key=len)
        spend(len(points) * len(few) * dearest(few, many))
        return {point: _convolution(few, many, point) for point in points}


def _convolution(few: Polynomial, many: Polynomial, point: Exponents) -> Scalar:
    return sum(c * other for m, c in few.items() if (other := many.get(minus(point, m))))


@attrs.define(eq=False, slots=False)
class Geometric(Node):
    """``1/(1 - small)``, where every origin of ``small`` is small."""

    small: Node

    def _grid(self) -> Grid:
        return _powers(self.small)

    def _ratio(self) -> Ratio | None:
        if self.small.ratio is None:
            return None
        top = multiplied(self.field.constant(), self.small.ratio.denominator)
        bottom = collect([*top.items(), *self.small.ratio.scaled(-1).numerator.items()])
        return Ratio(top, Counter([frozenset(bottom.items())]))

    def _compute(self, points: list[Exponents]) -> Polynomial:
        region = self.grid.below(points)
        small = self.small.within(region)
        terms, price = self._known | self.field.constant(), dearest(small)
        for point in self.grid.within(region):
            if point not in terms:
                terms[point] = _convolution(small, terms, point)
                spend(len(small) * max(price, cost(terms[point])))
        return terms


@attrs.define(eq=False, slots=False)
class Composition(Node):
    """``Σ b(i)·small^i``, where every origin of ``small`` is small."""

    small: Node
    b: Callable[[int], Any]

    def _grid(self) -> Grid:
        return _powers(self.small)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        region = self.grid.below(points)
        small = self.small.within(region)
        terms: Polynomial = dict.fromkeys(self.grid.within(region), 0)
        power, i = self.field.constant(), 0
        while power := {m: c for m, c in power.items() if m in terms}:
            if not power.keys() <= self._known.keys():
                b = self.field.scalars.convert(self.b(i))
                spend(len(power) * cost(b))
                for m, c in power.items():
                    terms[m] += b * c
            power, i = product(power, small), i + 1
        return terms | self._known


@attrs.define(eq=False, slots=False)
class Solution(Node):
    """The ``h`` with ``(1 + b·g)·h' = (a·h + c)·g'`` and ``h = 1 - c`` at ``g = 0``, in characteristic 0.

    It is a composition with ``g``, which is ``small``, and costs no more than a product. The derivative is
    the one that multiplies each monomial by its weight.
    """

    small: Node
    a: Scalar
    b: int
    c: int

    def _grid(self) -> Grid:
        return _powers(self.small)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        region, weight = self.grid.below(points), self.grid.cone.weight
        small = self.small.within(region)
        # Since h' has the coefficient w(point) - w(m) beside g[m], the terms in b split in two.
        slope = {m: scalar * dot(weight, m) * (self.a + self.b) for m, scalar in small.items()}
        terms = self._known | {m: scalar - self.c for m, scalar in self.field.constant().items()}
        price = dearest(slope)
        for point in self.grid.within(region):
            if point not in terms:
                terms[point] = (
                    _convolution(slope, terms, point) * self.field.scalars.inverse(dot(weight, point))
                    - (_convolution(small, terms, point) if self.b else 0)
                    + self.c * small.get(point, 0)
                )
                spend((1 + self.b) * len(small) * max(price, cost(terms[point])))
        return terms


def _powers(small: Node) -> Grid:
    return Grid.of(small.field.constant(), small.grid.origins | small.grid.generators)


@attrs.define(eq=False, slots=False)
class Derivative(Node):
    whole: Node
    index: int

    def _moved(self, point: Exponents, by: int) -> Exponents:
        return replaced(point, self.index, point[self.index] + by)

    def _grid(self) -> Grid:
        grid = self.whole.grid
        # An origin free of the variable is lost, and so is all that it leads to without the variable.
        moves = [move for move in grid.generators if move[self.index]]
        origins = (p for o in grid.origins for p in ([o] if o[self.index] else [plus(o, m) for m in moves]))
        return Grid.of((self._moved(origin, -1) for origin in origins), grid.generators)

    def _ratio(self) -> Ratio | None:
        return super()._ratio() if self.whole.ratio is None else self.whole.ratio.derivative(self.index)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        terms = self.whole.at([self._moved(point, 1) for point in points])
        return {self._moved(m, -1): c * m[self.index] for m, c in terms.items()}


Sum, Product = SumNode, ProductNode
"""As the pickles of release 0.2 name them."""
