"""The field operations on formulas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import reduce

import attrs

from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational, Reduced
from macmahon.algebra.factored import summands
from macmahon.algebra.series import schoolbook
from macmahon.algebra.series.grid import Grid
from macmahon.algebra.series.nodes import Geometric, Leaf, Node, ProductNode, SumNode
from macmahon.algebra.series.ratio import Ratio, multiplied
from macmahon.algebra.series.schoolbook import collect, minus, plus, shifted, times
from macmahon.algebra.series.term_search import as_ratio, first_term
from macmahon.terms import Exponents, Factor, Polynomial, Scalar

_EAGER_PRODUCTS = 1000
"""Numerators are multiplied out at once if that takes no more products than this, about a millisecond."""


def leaf(field: PlainField, numerator: Polynomial, denominator: Iterable[Factor] = ()) -> Node:
    powers: Counter[tuple[Exponents, Scalar]] = Counter()
    for m, c, e in denominator if numerator else ():
        powers[m, c] += e
    factors = sorted(((m, c, e) for (m, c), e in powers.items()), key=lambda factor: factor[0])
    return Leaf(field, frozenset(numerator.items()), tuple(factors))


def constant(field: PlainField, number: object) -> Node:
    return leaf(field, field.constant(number))


def node_of(field: PlainField, value: Rational | Node) -> Node:
    """Any value as the formula of a lazy series."""
    if isinstance(value, Reduced):
        return over_units(field, value.top, [unit for unit, e in value.units for _ in range(e)])
    if isinstance(value, Node):
        return value
    return combination(field, [(leaf(field, *term), 1) for term in summands(value, field.scalars)])


def combination(field: PlainField, parts: Iterable[tuple[Node, Scalar]]) -> Node:
    """A flat linear combination, in which equal formulas and numerators over equal denominators are added."""
    numerators: dict[tuple[Factor, ...], list[tuple[Exponents, Scalar]]] = {}
    weights: dict[Node, Scalar] = {}
    for whole, outer in parts:
        for node, inner in whole.parts if isinstance(whole, SumNode) else [(whole, 1)]:
            weight = field.scalars.convert(outer * inner)
            if isinstance(node, Leaf):
                numerators.setdefault(node.denominator, []).extend((m, c * weight) for m, c in node.numerator)
            else:
                weights[node] = weights.get(node, 0) + weight
    for denominator, terms in numerators.items():
        if numerator := collect(terms):
            weights[leaf(field, numerator, denominator)] = field.scalars.convert(1)
    kept = [(node, weight) for node, weight in weights.items() if weight]
    if len(kept) == 1 and kept[0][1] == 1:
        return kept[0][0]
    return SumNode(field, frozenset(kept)) if kept else leaf(field, {})


def product(left: Node, right: Node) -> Node:
    field = left.field
    for number, other in ((left, right), (right, left)):
        if (
            isinstance(number, Leaf)
            and not number.denominator
            and not any(any(m) for m, _ in number.numerator)
        ):
            return combination(field, [(other, c) for _, c in number.numerator])
    if (
        isinstance(left, Leaf)
        and isinstance(right, Leaf)
        and len(left.numerator) * len(right.numerator) <= _EAGER_PRODUCTS
    ):
        numerator = schoolbook.product(dict(left.numerator), dict(right.numerator))
        return leaf(field, numerator, left.denominator + right.denominator)
    if isinstance(left, ProductNode) and left.factors > 8 and left.right.factors == right.factors:
        return product(left.left, ProductNode(field, left.right, right))  # so that a long product is not deep
    return ProductNode(field, left, right)


def geometric(small: Node) -> Node:
    """``1/(1 - small)``."""
    if isinstance(small, Leaf) and not small.denominator and len(small.numerator) <= 1:
        return leaf(small.field, small.field.constant(), [(m, c, 1) for m, c in small.numerator])
    return Geometric(small.field, small)


def reciprocal(node: Node) -> Node:
    field, first = node.field, first_term(node)
    if first is None:
        raise ZeroDivisionError("Division by a series that is 0.")
    top = {times(-1, first[0]): field.scalars.inverse(first[1])}
    ratio = as_ratio(node)
    if ratio is None:
        return product(leaf(field, top), geometric(combination(field, [(tail(node, *first), -1)])))
    unit = frozenset(schoolbook.product(ratio.numerator, top).items())
    return _from_ratio(field, Ratio(multiplied(top, ratio.denominator), Counter([unit])))


def _from_ratio(field: PlainField, ratio: Ratio) -> Node:
    return over_units(field, ratio.numerator, map(dict, ratio.denominator.elements()))


def over_units(field: PlainField, top: Polynomial, units: Iterable[Polynomial]) -> Node:
    smalls = (leaf(field, {m: -c for m, c in unit.items() if any(m)}) for unit in units)
    return reduce(product, map(geometric, smalls), leaf(field, top))


def tail(node: Node, monomial: Exponents, scalar: Scalar) -> Node:
    """The ``g`` in ``node = scalar·monomial·(1 + g)``, given the first term, on a grid with small origins."""
    field, ratio = node.field, as_ratio(node)
    inverse = field.scalars.inverse(scalar)
    if ratio is None:
        return combination(field, [(_Tail(field, node, monomial), inverse)])
    unit = Ratio(shifted(ratio.numerator, times(-1, monomial), inverse), ratio.denominator)
    return _from_ratio(field, unit.plus(Ratio(field.constant(), Counter()).scaled(-1)))


@attrs.define(eq=False, slots=False)
class _Tail(Node):
    """The terms after the first, divided by the first monomial."""

    whole: Node
    first: Exponents

    def _grid(self) -> Grid:
        later = self.whole.grid.after(self.first, self.field.order.key)
        return Grid.of((minus(origin, self.first) for origin in later.origins), later.generators)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        terms = self.whole.at([plus(point, self.first) for point in points if any(point)])
        return {minus(m, self.first): c for m, c in terms.items()}
