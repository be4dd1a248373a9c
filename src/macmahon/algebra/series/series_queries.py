"""The answers about a lazy series, with their arguments checked and their work bounded."""

from collections.abc import Iterator, Mapping

from macmahon.algebra.core.reader import exponents_of
from macmahon.algebra.numbers import as_integer
from macmahon.algebra.series import term_search
from macmahon.algebra.series.composition import FIRST_TERM
from macmahon.algebra.series.nodes import Node, SumNode
from macmahon.algebra.series.step_limit import question
from macmahon.errors import InputError
from macmahon.terms import Exponents, Polynomial, Scalar


def first_monomial(node: Node) -> Exponents:
    with question(FIRST_TERM):
        first = term_search.first_term(node)
    if first is None:
        raise InputError("0 has no first monomial.")
    return first[0]


def support(node: Node) -> Iterator[tuple[Exponents, Scalar]]:
    stream = term_search.in_order(node)
    while True:
        with question("Looking for the next term of a series that may have no more"):
            term = next(stream, None)
        if term is None:
            return
        yield term


def coefficient(node: Node, monomial: object) -> Scalar:
    """Each summand is a question of its own, since there may be any number of them."""
    point, total = exponents_of(node.field, monomial), 0
    for part, scalar in node.parts if isinstance(node, SumNode) else [(node, 1)]:
        with question("Computing this coefficient"):
            total += scalar * part.at([point]).get(point, 0)
    return total


def window(node: Node, radius: int | range | None, radii: Mapping[str, int | range]) -> Polynomial:
    field = node.field
    box = {} if radius is None else dict.fromkeys(range(len(field.names)), _range(radius))
    box |= {field.position(name): _range(extent) for name, extent in radii.items()}
    with question("Computing this window"):
        return {m: field.scalars.convert(c) for m, c in term_search.window(node, box).items()}


def _range(extent: int | range) -> range:
    if isinstance(extent, range):
        return extent
    radius = as_integer(extent, "A window's radius")
    if radius < 0:
        raise InputError("A window's radius cannot be negative. For other bounds, give a range.")
    return range(-radius, radius + 1)
