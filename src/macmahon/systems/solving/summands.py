"""A weight on the solutions: a polynomial in the unknowns, and in functions of them such as floors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.core import elliott
from macmahon.algebra.core.field import DEFAULT_ORDER, PlainField
from macmahon.algebra.core.reader import evaluate_tree
from macmahon.algebra.exchange import is_foreign, tree_from_sympy
from macmahon.algebra.factored import is_polynomial, summands
from macmahon.algebra.numbers import is_number
from macmahon.algebra.summaries import brief
from macmahon.errors import InputError
from macmahon.formulas import Function
from macmahon.limits import require
from macmahon.notation.expressions import parse_expression
from macmahon.notation.numerals import common_denominator
from macmahon.notation.semantics.summands import FunctionNamer
from macmahon.notation.tree import Apply, walk
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.rows import ONE, Row, combination
from macmahon.rational.products import composed_size
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.terms import Exponents


class Summand(NamedTuple):
    """A polynomial in the first coordinates, over a divisor."""

    polynomial: dict[Exponents, int]
    divisor: int
    functions: tuple[Function, ...] = ()
    """Their values are the coordinates that follow the unknowns, in the polynomial and in each other."""

    @staticmethod
    def read(value: object, names: Sequence[str]) -> Summand:
        if value is None:
            raise InputError("Give a polynomial in the unknowns. Only a Normaliz file may bring its own.")
        text = value if isinstance(value, str) else None
        namer = FunctionNamer(names, text or "")
        if text is not None or (is_foreign(value) and not is_number(value)):
            tree = (
                tree_from_sympy(value, piecewise=True)
                if text is None
                else parse_expression(text, known=names, is_summand=True)
            )
            tree = namer.plain(tree) if any(isinstance(node, Apply) for node in walk(tree)) else tree
            field = PlainField(tuple(namer.names), DEFAULT_ORDER, RATIONAL_BASE)
            terms = summands(evaluate_tree(field, tree, text), RATIONAL_BASE)
        else:
            element = IteratedLaurentField(names)(value)
            field, terms = element.field, element.summands
        terms = terms if is_polynomial(terms) else elliott.simplified(field, terms)
        top = terms[0].numerator if terms else {}
        if not is_polynomial(terms) or any(e < 0 for m in top for e in m):
            shown = brief(field.names, terms, RATIONAL_BASE) if not namer.functions else text or value
            raise InputError(f"A summand must be a polynomial, and {shown} is none.")
        divisor = common_denominator(list(top.values()))
        require("expansion", max(map(sum, top), default=0) ** 2, "The degree of the summand")
        return Summand(
            {m: int((c * divisor).numerator) for m, c in top.items()}, divisor, tuple(namer.functions)
        )

    def divided(self, series: ElliottRational) -> ElliottRational:
        return series if self.divisor == 1 else series / self.divisor

    @property
    def at_origin(self) -> int:
        return sum(c for m, c in self.polynomial.items() if not any(m))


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
    weights = {
        tuple(map(int, m[:-1])): int(c)
        for m, c in source.from_dict(polynomial).compose(*images, ctx=ring).terms()
    }
    for j in range(len(form.unknowns)):
        weights = _in_binomials(weights, j)
        require("cases", len(weights), "The monomials of the summand")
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
