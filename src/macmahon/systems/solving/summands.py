"""A weight on the solutions: a polynomial in the unknowns, and in functions of them such as floors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple

import attrs
from flint import fmpz_mpoly_ctx

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.core import elliott
from macmahon.algebra.core.field import DEFAULT_ORDER, PlainField
from macmahon.algebra.core.reader import Reader
from macmahon.algebra.exchange import is_foreign, tree_from_sympy
from macmahon.algebra.factored import Factored, is_polynomial, summands
from macmahon.algebra.numbers import is_number
from macmahon.algebra.summaries import brief
from macmahon.errors import InputError, LimitError
from macmahon.formulas import Function
from macmahon.limits import current, exceeded, require
from macmahon.notation.description import SystemDescription
from macmahon.notation.expressions import parse_expression
from macmahon.notation.numerals import common_denominator
from macmahon.notation.semantics.summands import FunctionNamer
from macmahon.notation.tree import Apply, Node, Sum, fold, walk
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.rows import ONE, Row, combination
from macmahon.rational.products import Powers, composed_size, power_size
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.terms import Exponents, Polynomial

_ROOM = 50
"""What a monomial of a summand counts for against the limit on expansion. Each engine expands it further."""
_WRITTEN_OUT = "The summand, multiplied out,"


class Summand(NamedTuple):
    """A polynomial in the first coordinates, over a divisor."""

    polynomial: dict[Exponents, int]
    divisor: int
    functions: tuple[Function, ...] = ()
    """Their values are the coordinates that follow the unknowns, in the polynomial and in each other."""

    @staticmethod
    def read(value: object, names: Sequence[str], *, is_real: bool = False) -> Summand:
        if value is None:
            raise InputError(
                "Give a polynomial in the unknowns. Only a Normaliz file or isl's text may bring its own."
            )
        text = value if isinstance(value, str) else None
        namer = FunctionNamer(names, text or "", is_real=is_real)
        if text is not None or (is_foreign(value) and not is_number(value)):
            tree = (
                tree_from_sympy(value, piecewise=True)
                if text is None
                else parse_expression(text, known=names, is_summand=True)
            )
            tree = namer.plain(tree) if any(isinstance(node, Apply) for node in walk(tree)) else tree
            field = PlainField(tuple(namer.names), DEFAULT_ORDER, RATIONAL_BASE)
            reader = _BoundedReader(field, text)
            with _in_less_room():
                found = reader.elliott(fold(Sum((tree,)), reader.visit))
        else:
            with _in_less_room():
                found = (element := IteratedLaurentField(names)(value)).value
            field = element.field
        with _in_less_room():
            terms = summands(found, RATIONAL_BASE)
            terms = terms if is_polynomial(terms) else elliott.simplified(field, terms)
        top = terms[0].numerator if terms else {}
        require("expansion", _ROOM * len(top), _WRITTEN_OUT)
        if not is_polynomial(terms) or any(e < 0 for m in top for e in m):
            shown = brief(field.names, terms, RATIONAL_BASE) if not namer.functions else text or value
            raise InputError(f"A summand must be a polynomial, and {shown} is none.")
        divisor = common_denominator(list(top.values()))
        require("expansion", max(map(sum, top), default=0) ** 2, "The degree of the summand")
        return Summand(
            {m: int((c * divisor).numerator) for m, c in top.items()}, divisor, tuple(namer.functions)
        )

    @staticmethod
    def of(system: SystemDescription, given: object, *, is_real: bool = False) -> Summand:
        """The summand that is given, or else the system's own."""
        if given is not None or not system.summand:
            return Summand.read(given, system.names, is_real=is_real)
        numbered = [f"x_{j}" for j in range(1, len(system.names) + 1)]
        return Summand.read(
            system.summand, system.names if system.is_isl_weighted else numbered, is_real=is_real
        )

    def divided(self, series: ElliottRational) -> ElliottRational:
        return series if self.divisor == 1 else series / self.divisor

    @property
    def at_origin(self) -> int:
        return sum(c for m, c in self.polynomial.items() if not any(m))


@contextmanager
def _in_less_room() -> Iterator[None]:
    """Gives the arithmetic on a summand, whose estimates come before its work, a lower limit."""
    try:
        with attrs.evolve(current(), expansion=max(current().expansion // _ROOM, 1)):
            yield
    except LimitError as error:
        raise (exceeded("expansion", _WRITTEN_OUT) if error.limit == "expansion" else error) from None


class _BoundedReader(Reader):
    """Evaluates the tree of a summand, and refuses a long one before its products are multiplied out."""

    _monomials = 0
    """An estimate of those in the products so far. They count together, since each takes its time."""

    def visit(self, node: Node, values: list[Any]) -> Any:
        if isinstance(node, Sum):  # products and powers stay as they are until they are added
            for factored in (value for value in values if isinstance(value, Factored)):
                self._monomials += _least_room(factored.powers)
                require("expansion", self._monomials, _WRITTEN_OUT)
        return super().visit(node, values)


def _least_room(powers: Powers) -> int:
    """The size of the part of a product that is plain at sight. The rest is checked factor by factor.

    Factors with the same monomials, as a binomial coefficient has, grow like a power of one of them. Sizes
    multiply where factors share no unknown.
    """
    alike: dict[frozenset[Exponents], tuple[Polynomial, int]] = {}
    for p, e in powers:
        alike[frozenset(p)] = p, e + alike.get(frozenset(p), (p, 0))[1]
    sizes = [(power_size(p, e, RATIONAL_BASE), p) for p, e in alike.values() if len(p) > 1]
    total, taken = 1, set[int]()
    for size, p in sorted(sizes, key=itemgetter(0), reverse=True):
        if taken.isdisjoint(unknowns := {j for m in p for j, e in enumerate(m) if e}):
            total, taken = total * size, taken | unknowns
    return total


def unweighted(
    polyhedron: Polyhedron, polynomial: dict[Exponents, int], gradings: Sequence[Row]
) -> Iterator[tuple[int, Polyhedron, list[Row]]]:
    """Polyhedra with multiplicities and gradings, whose plain series add up to the weighted one.

    Written as a sum of ``b + 1`` new unknowns, a nonnegative one has the weight ``binomial(x + b, b)``. Those
    weights are a basis of the polynomials.
    """
    if not polynomial or (form := standard_form(polyhedron)) is None:
        return
    place = {j: i for i, j in enumerate(form.unknowns)} | {ONE: ONE}
    ring: Any = fmpz_mpoly_ctx.get(("x", len(place)), "lex")
    variables = [*ring.gens()[:-1], ring.constant(1)]
    originals = [{place[j]: c for j, c in row.items()} for row in form.originals]
    images = [sum((c * variables[j] for j, c in row.items()), ring.constant(0)) for row in originals]
    images = images[: len(next(iter(polynomial)))]
    source: Any = fmpz_mpoly_ctx.get(("y", len(images)), "lex")
    require("expansion", composed_size(polynomial, images) // 4, "The summand in nonnegative unknowns")
    # A monomial becomes one binomial coefficient for each of its divisors, as if each form had a constant.
    shifted = [image + 1 - row.get(ONE, 0) for image, row in zip(images, originals)]
    require("cases", composed_size(polynomial, shifted), "The monomials of the summand")
    weights = {
        tuple(map(int, m[:-1])): int(c)
        for m, c in source.from_dict(polynomial).compose(*images, ctx=ring).terms()
    }
    for j in range(len(form.unknowns)):
        weights = _in_binomials(weights, j)
    equations = [{place[j]: c for j, c in row.items()} for row in form.equations]
    degrees = [
        combination([grading.get(j, 0) for j in range(polyhedron.size)], originals) for grading in gradings
    ]
    for powers, times in weights.items():
        copies = [*range(len(powers)), *(j for j, b in enumerate(powers) for _ in range(b))]
        rows = [
            {i: row[j] for i, j in [*enumerate(copies), (ONE, ONE)] if j in row}
            for row in equations + degrees
        ]
        part = Polyhedron(len(copies), frozenset(range(len(copies))), equations=rows[: len(equations)])
        yield times, part, rows[len(equations) :]


def with_boxes(
    polyhedron: Polyhedron, polynomial: dict[Exponents, int], *, is_real: bool = False
) -> Iterator[tuple[int, Polyhedron]]:
    """Like `unweighted`, in the polyhedron's own coordinates and some more, so that parameters stay apart.

    A factor ``x`` of a monomial is its sign times the number of integers from 1 to ``|x|``, or for real
    unknowns the length from 0 to there.
    """
    polyhedron = polyhedron.by_rows()
    for monomial, c in polynomial.items():
        factors = [j for j, e in enumerate(monomial) for _ in range(e)]
        choices = [(1, -1) if e and j not in polyhedron.nonnegative else (1,) for j, e in enumerate(monomial)]
        for signs in product(*choices):
            rows = [
                row
                for u, j in enumerate(factors, polyhedron.size)
                for row in ({u: 1} if is_real else {u: 1, ONE: -1}, {j: signs[j], u: -1})
            ]
            size, inequalities = polyhedron.size + len(factors), [*polyhedron.inequalities, *rows]
            yield (
                c * prod(signs[j] for j in factors),
                polyhedron._replace(size=size, inequalities=inequalities),
            )


def _in_binomials(weights: dict[Exponents, int], j: int) -> dict[Exponents, int]:
    """By ``x·B(b) = (b + 1)·(B(b + 1) - B(b))`` for ``B(b) = binomial(x + b, b)``."""
    powers, changed = [[1]], dict[Exponents, int]()
    for m, c in weights.items():
        while len(powers) <= m[j]:
            last = [0, *powers[-1], 0]
            powers.append([b * last[b] - (b + 1) * last[b + 1] for b in range(len(last) - 1)])
        for b, factor in enumerate(powers[m[j]]):
            key = (*m[:j], b, *m[j + 1 :])
            changed[key] = changed.get(key, 0) + c * factor
    return {m: c for m, c in changed.items() if c}
