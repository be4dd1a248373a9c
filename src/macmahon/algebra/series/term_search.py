"""What can be asked of a lazy series. Callers open a `question`, which bounds the work."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice

from macmahon.algebra.series.grid import Window
from macmahon.algebra.series.nodes import Node, SumNode
from macmahon.algebra.series.ratio import Ratio, Stream
from macmahon.algebra.series.schoolbook import collect, dot
from macmahon.algebra.series.step_limit import question
from macmahon.algebra.series.support_cone import SupportCone
from macmahon.errors import InputError, LimitError
from macmahon.terms import Exponents, Polynomial, Scalar

_SHORT_SEARCH = 32
"""Enough points to show a series, without first making one fraction of it."""


def as_ratio(node: Node) -> Ratio | None:
    """The series as one fraction, if its formula shows one that is small enough to write down."""
    try:
        with question("Combining a series into one fraction", apart=True):
            return node.ratio
    except LimitError:
        return None


def in_order(node: Node) -> Stream:
    """The terms, earliest first. Long division takes over from the search, which can meet zeros for ever."""
    search, given = _search(node), 0
    for term in _nonzero(islice(search, _SHORT_SEARCH)):
        yield term
        given += 1
    ratio = as_ratio(node)
    yield from (
        _nonzero(search) if ratio is None else islice(ratio.in_order(node.field.order.key), given, None)
    )


def _search(node: Node) -> Stream:
    """Every point of the grid with its coefficient."""
    points, visited = node.grid.in_order(node.field.order.key), 0
    while batch := list(islice(points, 1 + visited // 4)):
        terms = node.at(batch)
        yield from ((point, terms.get(point, 0)) for point in batch)
        visited += len(batch)


def _nonzero(stream: Stream) -> Stream:
    return (term for term in stream if term[1])


def first_term(node: Node) -> tuple[Exponents, Scalar] | None:
    """None if the series is 0."""
    ratio = as_ratio(node)
    if ratio is None:
        return next(_nonzero(_search(node)), None)
    return min(ratio.numerator.items(), key=lambda term: node.field.order.key(term[0]), default=None)


def is_zero(node: Node) -> bool:
    """Search by degree, which reaches every term in the end, as a search in the field's order may not."""
    ratio, grid = as_ratio(node), node.grid
    if ratio is not None:
        return not ratio.numerator
    if not grid.generators:
        return not node.at(grid.origins)
    weight = grid.cone.weight
    [floor], reach = grid.floor((weight,)), 0
    while not node.within(Window((weight,), (floor + reach,))):
        reach += reach // 4 + min(dot(weight, generator) for generator in grid.generators)
    return False


def window(node: Node, box: Mapping[int, range]) -> Polynomial:
    """The terms whose exponent at each index of the box is in its range."""
    if isinstance(node, SumNode):
        return collect((m, c * scalar) for part, scalar in node.parts for m, c in window(part, box).items())
    if not all(box.values()) or not node.grid.origins:
        return {}
    names = node.field.names
    shadows = {tuple(e if i in box else 0 for i, e in enumerate(g)) for g in node.grid.generators}
    cone = SupportCone.spanned_by(sorted(shadows), len(names))
    if not cone.is_pointed:
        unbounded = [name for i, name in enumerate(names) if i not in box]
        raise InputError(f"This window may hold infinitely many terms. Bound {' or '.join(unbounded)} too.")
    forms = tuple(form for form in cone.forms if not any(e for i, e in enumerate(form) if i not in box))
    bounds = tuple(sum(max(f[i] * r[0], f[i] * r[-1]) for i, r in box.items()) for f in forms)
    points = node.grid.within(Window(forms, bounds))
    return node.at([point for point in points if all(point[i] in r for i, r in box.items())])
