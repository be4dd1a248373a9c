"""Sums over a polyhedron's integer points, block by block, as plain terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from math import prod
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import attrs

from macmahon import costs
from macmahon.errors import DivergenceError, InputError
from macmahon.notation.names import listed
from macmahon.notation.numerals import write_number
from macmahon.polyhedra.lattices import independent
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.simplex import Point, solve
from macmahon.rows import ONE, Row, combination, value
from macmahon.runtime import Race, Run, Runner, Steps
from macmahon.systems.reduction.contraction import Contraction, contract
from macmahon.systems.reduction.recession import Ranking, Ray, rank_by_coordinates, rank_by_degree
from macmahon.systems.reduction.standard_form import StandardForm, standard_form
from macmahon.systems.solving.blocks import Block
from macmahon.terms import Term

Method: TypeAlias = Literal["elimination", "cones", "triangulation", "enumeration"]

Sums = list[list[Term]]
"""A product of sums."""

ZERO: Sums = [[]]


def check_method(method: object) -> None:
    if method is not None and method not in get_args(Method):
        names = ", ".join(f'"{name}"' for name in get_args(Method))
        raise InputError(f"The method is {names} or None, not {method!r}.")


class Engine(NamedTuple):
    """One way to do one kind of task."""

    task: type
    methods: tuple[Method, ...]
    """The values of ``method=`` that choose it."""
    runner: Callable[[Any, Solver], Runner[Any]]
    """How it steps, and what it forecasts that this costs."""
    applies: Callable[[Any], object] = lambda _: True


@attrs.frozen
class Solver:
    """One call's way of working. ``names`` are for its messages, and a floor has none."""

    names: Sequence[str]
    method: Method | None
    run: Run
    engines: Sequence[Engine]
    """In order of promise."""
    is_one_case: bool = False
    """Whether its polyhedra are only parts of the set that was asked about."""
    scope: tuple[int, ...] = ()
    """What tells its answer from those of the other questions that the same call asks."""

    def race(self, task: object, turn: int = costs.SHORTEST_TURN, wait: float = 0.5) -> Steps[Any]:
        """The result of the first engine to finish. A method that does not apply leaves it to the others."""

        def entrants(methods: Sequence[str]) -> Iterator[Runner[Any]]:
            chosen = (
                e for e in self.engines if e.task is type(task) and not set(methods).isdisjoint(e.methods)
            )
            return (engine.runner(task, self) for engine in chosen if engine.applies(task))

        if self.method and (first := next(runners := entrants([self.method]), None)) is not None:
            result = yield from Race(chain([first], runners), costs.SHORTEST_TURN, self.run).attempt()
            if result is not None:
                return result
        return (yield from Race(entrants(self.run.plan.engines), turn, self.run, wait).steps())

    def sum_over(self, form: StandardForm, ranking: Ranking) -> Steps[list[Term]]:
        """The sum over the solutions of one block."""
        if (equations := independent(ranking.equations)) is None:
            return []
        block = Block(form, ranking._replace(equations=equations), self.run.plan.orders_engines)
        terms: list[Term] = yield from self.race(block, costs.ENGINES_TURN, costs.ENGINES_WAIT)
        return terms

    def count(self, polyhedron: Polyhedron) -> Steps[Sums]:
        return self.graded(standard_form(polyhedron), None, _INFINITE)

    def series(self, polyhedron: Polyhedron, weights: Sequence[int]) -> Steps[Sums]:
        return self.graded(standard_form(polyhedron), weights, _LEVEL)

    def dilates(self, cone: Polyhedron, height: int) -> Steps[Sums]:
        """The series by one unknown of the cone over a set."""
        form = standard_form(cone)
        # The cone over an empty set may hold points, all at height 0. That is no dilate of anything.
        if form is None or not _rises(form, form.originals[height]):
            return ZERO
        return (yield from self.graded(form, [0] * height + [1], _UNBOUNDED))

    def graded(self, form: StandardForm | None, weights: Sequence[int] | None, refusal: str) -> Steps[Sums]:
        """The series in one variable, or without weights the number of solutions."""
        if form is None or (found := (yield from self.ranked(form, weights, refusal))) is None:
            return ZERO
        contraction, ranked = found
        grading = contraction.rewritten(combination(weights or (), form.originals))
        return (yield from self.product(ranked, [] if weights is None else [grading]))

    def ranked(
        self, form: StandardForm | None, weights: Sequence[int] | None, refusal: str | None = None
    ) -> Steps[tuple[Contraction, list[tuple[StandardForm, Ranking]]] | None]:
        """The blocks, with the proofs that their sums converge. None if there is no solution."""
        if form is None or (contraction := (yield from self.pointed(form))) is None:
            return None
        grading = contraction.rewritten(combination(weights or (), form.originals))
        ranked = []
        for block in contraction.blocks:
            outcome = rank_by_degree(block, None if weights is None else block.restricted(grading))
            if isinstance(outcome, Ray):
                step = contraction.extended(outcome.step)
                message = (
                    _FALLING
                    if value(grading, outcome.step)
                    else refusal or (_LEVEL if weights else _INFINITE)
                )
                yield from self.diverge(contraction, [value(row, step) for row in form.originals], message)
                return None
            ranked.append((block, outcome))
        return contraction, ranked

    def multigraded(
        self, polyhedron: Polyhedron, lead: Sequence[int], gradings: Sequence[Sequence[int]]
    ) -> Steps[Sums]:
        """One variable for each grading. ``lead`` is a combination of them."""
        if (form := standard_form(polyhedron)) is None or (
            found := (yield from self.ranked(form, lead))
        ) is None:
            return ZERO
        contraction, ranked = found
        forms = [
            contraction.rewritten(combination(grading, form.originals)) for grading in reversed(gradings)
        ]
        ranked = [
            (block, Ranking([*r.leader, *r.forms], list(map(block.restricted, forms)), r.equations))
            for block, r in ranked
        ]
        return (yield from self.product(ranked, forms))

    def listing(self, form: StandardForm | None) -> Steps[Sums]:
        """The sum of one monomial for each solution."""
        if form is None or (contraction := (yield from self.pointed(form))) is None:
            return ZERO
        forms = [contraction.rewritten(row) for row in reversed(form.originals)]
        ranked = [
            (b, rank_by_coordinates(b, [b.restricted(row) for row in forms])) for b in contraction.blocks
        ]
        return (yield from self.product(ranked, forms))

    def pointed(self, form: StandardForm) -> Steps[Contraction | None]:
        """The blocks of a form without lines. None if it is found to have no solution."""
        contraction = contract(form)
        if contraction is not None and form.lines:
            yield from self.diverge(contraction, form.lines[0], _LINE)
            return None
        return contraction

    def product(self, ranked: list[tuple[StandardForm, Ranking]], forms: list[Row]) -> Steps[Sums]:
        shift = tuple(form.get(ONE, 0) for form in reversed(forms))
        factors = [[Term({shift: 1}, ())]] if any(shift) or not ranked else []
        # Small blocks go first: an empty one saves the work on the rest.
        for block, ranking in sorted(ranked, key=lambda pair: len(pair[0].equations)):
            factors.append((yield from self.sum_over(block, ranking)))
            if not factors[-1]:
                return ZERO
        return factors

    def diverge(self, contraction: Contraction, step: Sequence[int], message: str) -> Steps[None]:
        """Refuse, unless there is no solution from which to take the step."""
        if not (yield from self.has_solution(contraction.blocks)):
            return
        moves = [(name, c) for name, c in zip(self.names, step) if c and name]
        shown = listed([f"{write_number(c)} to {name}" for name, c in moves])
        if self.is_one_case:
            message = message.replace("turns any solution", "turns some solution, again and again,")
        raise DivergenceError(message.format(shown), direction=dict(moves))

    def has_solution(self, blocks: list[StandardForm]) -> Steps[bool]:
        pending = blocks.copy()
        while pending:
            block = pending.pop()
            if not any(ONE in row for row in block.equations):
                continue
            corner = solve(block.equations)
            if not isinstance(corner, Point):
                return False
            if corner.coordinates[ONE] == 1:
                continue
            outcome = rank_by_degree(block, None)
            if isinstance(outcome, Ray):
                # Enough steps along a ray mend the signs of its unknowns, so they may as well be free.
                looser = standard_form(_with_free(block, outcome.step))
                if looser is None:
                    return False
                pending += looser.blocks()
            elif not number([(yield from self.sum_over(block, outcome))]):
                return False
        return True


_INFINITE = "There are infinitely many solutions: adding {} turns any solution into another."
_UNBOUNDED = "An Ehrhart series needs a bounded set, but adding {} turns any solution into another."
_LINE = "There is a whole line of solutions: adding {}, or the opposite, turns any solution into another."
_LEVEL = "There are infinitely many solutions of one degree: adding {} to a solution keeps its degree."
_FALLING = "The degrees have no lower bound: adding {} to a solution gives another of lower degree."


def number(product: Sums) -> int:
    """The value of a product with no variable."""
    return prod(int(sum(c for term in terms for c in term.numerator.values())) for terms in product)


def _rises(form: StandardForm, height: Row) -> bool:
    """Whether a cone has a rational point of height 1 or more."""
    contraction = contract(form)
    if contraction is None:
        return False
    height = contraction.rewritten(height)
    equations = [row for block in contraction.blocks for row in block.equations]
    excess = max(form.unknowns, default=0) + 1
    return isinstance(solve([*equations, combination([1, -1], [height, {excess: 1, ONE: 1}])]), Point)


def _with_free(block: StandardForm, free: Row) -> Polyhedron:
    number = {j: i for i, j in enumerate(block.unknowns)} | {ONE: ONE}
    equations = [{number[j]: c for j, c in row.items()} for row in block.equations]
    signed = frozenset(number[j] for j in block.unknowns if j not in free)
    return Polyhedron(len(block.unknowns), signed, equations=equations)
