"""The sums over a region: case by case, in a race with enumeration."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from operator import index
from typing import TypeAlias

import attrs

from macmahon import costs
from macmahon.engines.enumeration import bounding_box, sum_by_states
from macmahon.errors import DivergenceError
from macmahon.formulas import Form, as_form, conjuncts
from macmahon.limits import require
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rational import specialised
from macmahon.rows import ONE
from macmahon.runtime import Json, Race, Run, Runner, Steps, finish
from macmahon.runtime.job import Result
from macmahon.systems.answers.gradings import Series, order_of, weighted
from macmahon.systems.logic.cases import disjoint_cases
from macmahon.systems.logic.inside_out import signed_flats
from macmahon.systems.logic.regions import Region
from macmahon.systems.logic.symmetry import in_order
from macmahon.systems.reduction.leading_forms import leading_form
from macmahon.systems.solving import descriptions
from macmahon.systems.solving.solver import Solver, Sums
from macmahon.systems.solving.summands import Summand
from macmahon.terms import RATIONALS, Polynomial, Term, decoded, encoded

Signed: TypeAlias = list[tuple[int, Polyhedron]]
"""Polyhedra with multiplicities, which add up to a region."""

_TRIED_FIRST = 20


def count(region: Region, solver: Solver) -> int:
    return finish(solver.run.once(lambda: ["answer", *solver.scope], counted(region, solver), int, index))


def counted(region: Region, solver: Solver) -> Steps[int]:
    def add_up(parts: Signed, solver: Solver) -> Steps[int]:
        return sum(times * value for times, value in (yield from each(parts, solver, descriptions.count)))

    cases = by_cases(region, [0] * region.polyhedron.size, solver, add_up)
    return raced(cases, region, [], lambda total: total.get((), 0), solver)


def series(region: Region, weights: Sequence[int], solver: Solver) -> Series:
    def add_up(parts: Signed, solver: Solver) -> Steps[Series]:
        return each(parts, solver, lambda solver, part: descriptions.series(solver, part, weights))

    degree = as_form(dict(enumerate(weights)))
    return _once(
        raced(by_cases(region, weights, solver, add_up), region, [degree], _as_series, solver), solver
    )


def weighted_series(
    region: Region, gradings: Sequence[Sequence[int]], summand: Summand | None, solver: Solver
) -> tuple[Series, list[int]]:
    """With a form that the order of its field must begin with, if it needs one."""

    def add_up(parts: Signed, solver: Solver) -> Steps[tuple[Series, list[int]]]:
        lead, leader = order_of([part for _, part in parts], gradings) if len(gradings) > 1 else ([1], [])
        polynomial = summand and summand.polynomial
        sums = yield from each(
            parts, solver, lambda solver, part: weighted(solver, part, gradings, lead, polynomial)
        )
        return _flattened(sums), leader

    colours = range(region.polyhedron.size) if summand else list(zip(*gradings))
    return _once_with_order(by_cases(region, colours, solver, add_up), solver)


def _flattened(sums: list[tuple[int, Series]]) -> Series:
    return [(times * c, product) for times, series in sums for c, product in series]


def ehrhart(region: Region, solver: Solver, summand: Summand | None = None) -> Series:
    if not region.conditions and summand is None:
        return _once(each([(1, region.polyhedron)], solver, descriptions.ehrhart), solver)
    cone, height = region.cone(), region.polyhedron.size
    # A case that lies at height 0 is no dilate, so the cases are found above it. They are summed as cones,
    # which is quicker, and then the origin is counted once.
    above = {height: 1, ONE: -1}
    degree, weight = [[0] * height + [1]], 1 if summand is None else summand.at_origin

    def add_up(parts: Signed, solver: Solver) -> Steps[Series]:
        cones = [
            (c, p._replace(inequalities=[r for r in p.inequalities if r is not above])) for c, p in parts
        ]
        total = yield from each(
            cones, solver, lambda solver, part: descriptions.dilates(solver, part, height)
        )
        origins = sum(c for (_, part), (c, p) in zip(cones, total) if all(p) and Region(part).holds_origin())
        is_empty = not any(all(product) for _, product in total)
        if summand is not None:
            met = [pair for pair, (_, product) in zip(cones, total) if all(product)]
            total = _flattened(
                (
                    yield from each(
                        met, solver, lambda s, part: weighted(s, part, degree, [1], summand.polynomial)
                    )
                )
            )
        return [
            *total,
            (weight * ((cone.holds_origin() and not is_empty) - origins), [[Term({(0,): 1}, ())]]),
        ]

    raised = cone._replace(polyhedron=cone.polyhedron.cut(above))
    return _once(
        by_cases(raised, range(height + 1) if summand else [0] * height + [1], solver, add_up), solver
    )


def listing(region: Region, solver: Solver) -> tuple[Series, list[int]]:
    """The sum of one monomial for each solution, and its `leading_form`."""
    size = region.polyhedron.size

    def in_unknowns(solver: Solver, part: Polyhedron) -> Steps[Sums]:
        product = yield from descriptions.listing(solver, part)
        if part.size > size and all(product):  # a quotient is left out of the answer
            images = [tuple(int(i == j) for i in range(size)) for j in range(part.size)]
            for k, terms in enumerate(product):
                product[k] = yield from specialised(terms, images, solver.run)
        return product

    def add_up(parts: Signed, solver: Solver) -> Steps[tuple[Series, list[int]]]:
        series = yield from each(parts, solver, in_unknowns)
        return series, leading_form([part for (_, part), (_, p) in zip(parts, series) if all(p)], size)

    units = [((j, 1),) for j in range(size)]
    cases = by_cases(region, range(size), solver, add_up)
    return _once_with_order(
        raced(cases, region, units, lambda total: (_as_series(total), []), solver), solver
    )


def by_cases(
    region: Region,
    colours: Sequence[Hashable],
    solver: Solver,
    add_up: Callable[[Signed, Solver], Steps[Result]],
) -> Steps[Result]:
    """A sum that is the same under exchanging unknowns of one colour."""
    if not region.conditions:
        return (yield from add_up([(1, region.polyhedron)], solver))
    times, region = in_order(region, colours)
    solver, run = attrs.evolve(solver, is_one_case=True), solver.run
    cases, parts = (yield from disjoint_cases(region, run)), Signed()
    for case in cases:
        parts += [(times * sign, flat) for sign, flat in (yield from signed_flats(case, run))]
        require("cases", len(parts), "The cases of this system")
    try:
        return (yield from add_up(parts, solver))
    except DivergenceError:  # what diverges may be among what is subtracted
        if not any(case.unequal for case in cases):
            raise
    # Orderings may be too many to list, so the first are tried alone: one that diverges settles the question.
    first = yield from disjoint_cases(region, run, convex=True, most=_TRIED_FIRST)
    total = yield from add_up([(times, case.polyhedron) for case in first], solver)
    if len(first) < _TRIED_FIRST:
        return total
    cases = yield from disjoint_cases(region, run, convex=True)
    return (yield from add_up([(times, case.polyhedron) for case in cases], solver))


def each(
    parts: Signed, solver: Solver, question: Callable[[Solver, Polyhedron], Steps[Result]]
) -> Steps[list[tuple[int, Result]]]:
    answers = []
    for times, part in parts:
        yield from solver.run.spend("cases", costs.emptiness(part.rows) * solver.is_one_case)
        answers.append((times, (yield from question(solver, part))))
    return answers


def _once(steps: Steps[Series], solver: Solver) -> Series:
    return finish(solver.run.once(lambda: ["answer", *solver.scope], steps, _encoded, _decoded))


def _once_with_order(steps: Steps[tuple[Series, list[int]]], solver: Solver) -> tuple[Series, list[int]]:
    return finish(
        solver.run.once(
            lambda: ["answer", *solver.scope],
            steps,
            lambda pair: [_encoded(pair[0]), pair[1]],
            lambda data: (_decoded(data[0]), data[1]),
        )
    )


def _encoded(series: Series) -> Json:
    return [[times, [encoded(terms, RATIONALS) for terms in product]] for times, product in series]


def _decoded(data: Json) -> Series:
    return [(times, [decoded(terms, RATIONALS) for terms in product]) for times, product in data]


def _as_series(polynomial: Polynomial) -> Series:
    return [(1, [[Term(polynomial, ())] if polynomial else []])]


def raced(
    cases: Steps[Result],
    region: Region,
    exponents: Sequence[Form],
    read: Callable[[Polynomial], Result],
    solver: Solver,
) -> Steps[Result]:
    """The sum by cases, in a race with an enumeration that tallies the values of some forms."""
    if not region.conditions or solver.method not in (None, "enumeration"):
        return (yield from cases)

    def enumerated(run: Run) -> Steps[Result | None]:
        formulas = list(conjuncts(region.formulas()))
        if (box := bounding_box(region.polyhedron.size, formulas, region.functions)) is None:
            return None
        return read((yield from sum_by_states(box, formulas, region.functions, exponents, run)))

    if solver.method and (total := (yield from enumerated(solver.run))) is not None:
        return total
    runners = [Runner.of(lambda _: cases), Runner.of(enumerated)]
    return (yield from Race(iter(runners), costs.SHORTEST_TURN, solver.run).steps())
