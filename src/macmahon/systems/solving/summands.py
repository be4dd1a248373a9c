"""A weight on the solutions: a polynomial in the unknowns, and in functions of them such as floors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, product
from math import prod
from operator import itemgetter, mul
from typing import Any, NamedTuple

import attrs
from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.core import elliott
from macmahon.algebra.core.field import DEFAULT_ORDER, PlainField
from macmahon.algebra.core.reader import TreeReader
from macmahon.algebra.exchange import is_foreign, tree_from_sympy
from macmahon.algebra.factored import Factored, Scaled, is_polynomial, summands
from macmahon.algebra.numbers import is_number
from macmahon.algebra.summaries import brief
from macmahon.errors import InputError
from macmahon.formulas import Function
from macmahon.limits import current, require
from macmahon.notation.description import SystemDescription
from macmahon.notation.expressions import parse_expression
from macmahon.notation.names import listed
from macmahon.notation.numerals import common_denominator
from macmahon.notation.semantics.summands import FunctionNamer
from macmahon.notation.tree import Apply, Name, Node, Sum, fold, walk, with_values
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rational.products import Powers, composed_size, power_size
from macmahon.rows import ONE, Row, combination
from macmahon.systems.logic.regions import Region
from macmahon.systems.reduction.contraction import contract
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.terms import Exponents, Polynomial

_ROOM = 50
"""What a monomial of a summand, on the set, counts for against the limit on expansion. Engines expand it."""


class Summand(NamedTuple):
    """A polynomial in the first coordinates, over a divisor."""

    polynomial: dict[Exponents, int]
    divisor: int
    functions: tuple[Function, ...] = ()
    """Their values are the coordinates that follow the unknowns, in the polynomial and in each other."""

    @staticmethod
    def read(
        value: object, names: Sequence[str], system: SystemDescription | None = None, *, is_real: bool = False
    ) -> Summand:
        """A system gives letters their values, and may show that a long summand is short on its set."""
        if value is None:
            raise InputError(
                "Give a polynomial in the unknowns. Only a Normaliz file or isl's text may bring its own."
            )
        if isinstance(value, list | tuple | dict):
            raise InputError('Give a polynomial in the unknowns, such as "2x + y", and not its coefficients.')
        text = value if isinstance(value, str) else None
        namer = FunctionNamer(names, text or "", is_real=is_real)
        if text is not None or (is_foreign(value) and not is_number(value)):
            let = dict(system.let if system else ())
            if text is None:
                tree = with_values(tree_from_sympy(value, piecewise=True), let)
            else:
                tree = parse_expression(text, known=names, is_summand=True, let=let)
            tree = namer.plain(tree) if any(isinstance(node, Apply) for node in walk(tree)) else tree
            field = PlainField(tuple(namer.names), DEFAULT_ORDER, RATIONAL_BASE)
            reader = _BoundedReader(field, text)
            reader.system, reader.unknowns = system, names
            found = reader.elliott(fold(Sum((tree,)), reader.visit))
        else:
            element = IteratedLaurentField(names)(value)
            field, found = element.field, element.value
            _refuse_if_long(found, system)
        terms = summands(found, RATIONAL_BASE)
        terms = terms if is_polynomial(terms) else elliott.simplified(field, terms)
        top = terms[0].numerator if terms else {}
        if not is_polynomial(terms) or any(e < 0 for m in top for e in m):
            shown = brief(field.names, terms, RATIONAL_BASE) if not namer.functions else text or value
            raise InputError(f"A summand or an objective must be a polynomial, and {shown} is none.")
        divisor = common_denominator(list(top.values()))
        require("expansion", max(map(sum, top), default=0) ** 2, "The degree of the summand")
        return Summand(
            {m: int((c * divisor).numerator) for m, c in top.items()}, divisor, tuple(namer.functions)
        )

    @staticmethod
    def of(system: SystemDescription, given: object, *, is_real: bool = False) -> Summand:
        """The summand that is given, or else the system's own."""
        if given is not None or not system.summand:
            return Summand.read(given, system.names, system, is_real=is_real)
        numbered = [f"x_{j}" for j in range(1, len(system.names) + 1)]
        return Summand.read(
            system.summand, system.names if system.is_isl_weighted else numbered, system, is_real=is_real
        )

    def divided(self, series: ElliottRational) -> ElliottRational:
        return series if self.divisor == 1 else series / self.divisor

    @property
    def at_origin(self) -> int:
        return sum(c for m, c in self.polynomial.items() if not any(m))


class _BoundedReader(TreeReader):
    """Evaluates the tree of a summand, and refuses a long one before its products are multiplied out."""

    system: SystemDescription | None = None
    unknowns: Sequence[str] = ()

    def visit(self, node: Node, values: list[Any]) -> Any:
        for value in values if isinstance(node, Sum) else ():  # products stay as they are until added
            _refuse_if_long(value, self.system)
        if isinstance(node, Name) and node.name not in self.field.positions:
            raise self.error(node, f"{node.name} is not in the system, which has {listed(self.unknowns)}.")
        return super().visit(node, values)


def _refuse_if_long(value: object, system: SystemDescription | None) -> None:
    """Refuses a product that no engine could take, since it is long even on the system's affine hull."""
    if not isinstance(value, Factored | Scaled) or _ROOM * _least_room(value.powers) <= current().expansion:
        return
    powers = value.powers
    require("expansion", sum(e * max(map(sum, p)) for p, e in powers) ** 2, "The degree of the summand")
    size = _least_room(_on_hull(powers, system) if system else powers)
    require("expansion", _ROOM * size, "The summand, multiplied out,")


def _on_hull(powers: Powers, system: SystemDescription) -> Powers:
    """The factors in coordinates on the set, for fixed parameters. There are none if it may be tiny."""
    from macmahon.parametric.families import body

    if system.conditions or not (shape := body(Region.of(system).polyhedron, system.parameter_positions)):
        return []
    d, size = shape.dimension, len(next(iter(powers[0][0])))
    ring: Any = fmpq_mpoly_ctx.get(("x", d + size - len(system.names)), "lex")
    source: Any = fmpq_mpoly_ctx.get(("y", size), "lex")
    forms, variables = (shape.lattice.restricted({j: 1}) for j in range(len(system.names))), ring.gens()
    images = [sum(map(mul, form[:d], variables), ring.constant(form[-1])) for form in forms]
    moved = (
        (source.from_dict(p).compose(*images, *variables[d:], ctx=ring), e)
        for p, e in powers
        if d and min(map(min, p)) >= 0
    )
    return [({tuple(map(int, m)): c for m, c in p.terms()}, e) for p, e in moved]


def _least_room(powers: Powers) -> int:
    """The size of the part of a product that is plain at sight. The rest is checked factor by factor.

    Factors with the same monomials, as a binomial coefficient has, grow like a power of one of them. Sizes
    multiply where factors share no unknown.
    """
    alike: dict[frozenset[Exponents], tuple[Polynomial, int]] = {}
    for p, e in powers:
        alike[frozenset(p)] = p, e + alike.get(frozenset(p), (p, 0))[1]
    with attrs.evolve(current(), expansion=current().expansion // _ROOM + 1):  # sizes past it are refined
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
    require("cases", composed_size(polynomial, shifted) // 4, "The monomials of the summand")
    if (degree := max(map(sum, polynomial))) ** 3 > 100 * current().expansion and (core := contract(form)):
        # An unknown that stays in an equation gives a pole of each order up to its degree.
        bound = {j for block in core.blocks for row in block.equations for j in row} - {ONE}
        stays = [not bound.isdisjoint(core.rewritten(row)) for row in form.originals]
        degree = max(sum(compress(m, stays)) for m in polynomial)
        require("expansion", degree**3 // 100, "The degree of the summand")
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
