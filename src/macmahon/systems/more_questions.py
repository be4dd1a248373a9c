"""The questions after "how many": the best solution, random ones, the fundamental ones, and orbits."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

import attrs
from flint import fmpq

from macmahon import costs
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.numbers import as_integer
from macmahon.engines.triangulation.hilbert_bases import by_completion, by_parallelepipeds
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.notation.description import SystemDescription
from macmahon.notation.writing.printing import format_numbers
from macmahon.rows import ONE, value
from macmahon.runtime import Json, Race, Runner, finish
from macmahon.systems.answers import orbits
from macmahon.systems.answers.listing import Solution
from macmahon.systems.answers.optimum import Optimum, greatest
from macmahon.systems.answers.sampling import samples
from macmahon.systems.building import as_normaliz
from macmahon.systems.prepared import Prepared, Question
from macmahon.systems.questions import Count, GradedSeries
from macmahon.systems.reduction.standard_form import StandardForm, standard_form
from macmahon.systems.solving.solver import Solver
from macmahon.systems.solving.summands import Summand


@attrs.frozen
class Best(Question[Optimum]):
    objective: Summand
    sign: int
    """1 for the greatest value, and -1 for the least."""
    without_parameters = "An optimum"

    def name(self) -> Json:
        return ["optimum", self.sign, sorted(self.objective.polynomial.items()), self.objective.functions]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "count", is_weighted=True)

    def __attrs_post_init__(self) -> None:
        if any(sum(m) > 1 for m in self.objective.polynomial):
            raise InputError(
                "An objective must be linear in the unknowns, and in their floors, abs, min and max."
            )

    def answer(self, system: Prepared, solver: Solver) -> Optimum:
        polynomial, divisor, functions = self.objective
        row = {m.index(1) if any(m) else ONE: self.sign * c for m, c in polynomial.items()}
        best, point = greatest(system.polytope.with_values(functions), row, solver)
        return Optimum(RATIONAL_BASE.export(fmpq(self.sign * best, divisor)), point[: len(system.variables)])


@attrs.frozen
class Sample(Question[list[Solution]]):
    size: int
    seed: int | None
    without_parameters = "A sample"

    @staticmethod
    def of(size: object, seed: object) -> Sample:
        if (number := as_integer(size, "The size of a sample")) < 0:
            raise InputError("The size of a sample cannot be negative.")
        require("expansion", number, "The sample")
        return Sample(number, None if seed is None else as_integer(seed, "A seed"))

    def name(self) -> Json:
        return "sample"

    def doubts(self) -> Sequence[str]:
        return ["points"]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "count", is_weighted=True)

    def answer(self, system: Prepared, solver: Solver) -> list[Solution]:
        return samples(system.polytope, self.size, Random(self.seed), solver)


class HilbertBasis(Question[list[Solution]]):
    without_parameters = "A Hilbert basis"

    def name(self) -> Json:
        return "Hilbert basis"

    @staticmethod
    def form_of(system: Prepared) -> StandardForm:
        """The system in nonnegative unknowns. It is refused unless it is a pointed cone."""
        cone = system.region.polyhedron.by_rows()  # a hull's rows include 1 >= 0
        cone = cone._replace(inequalities=[r for r in cone.inequalities if _linear(r) or r.get(ONE, 0) < 0])
        rows = (*cone.inequalities, *cone.equations)
        has_constant = any(row.get(ONE) for row in rows) or any(
            row.get(ONE, 0) % m for row, m in cone.congruences
        )
        for is_there, fault in (
            (has_constant, "a constant term"),
            (cone.strict, "a strict inequality"),
            (system.region.conditions, "logic or a function"),
        ):
            if is_there:
                raise InputError(f"A Hilbert basis is that of a cone, and this system has {fault}.")
        form = standard_form(cone._replace(congruences=[(_linear(row), m) for row, m in cone.congruences]))
        assert form is not None, "0 is a solution"
        if form.lines:
            raise InputError(
                f"A Hilbert basis is that of a pointed cone, and this one holds the line through "
                f"{format_numbers(form.lines[0])}."
            )
        return form

    def answer(self, system: Prepared, solver: Solver) -> list[Solution]:
        form, run = self.form_of(system), solver.run
        ways = {"enumeration": by_completion, "triangulation": by_parallelepipeds}
        chosen = [way for name, way in ways.items() if solver.method in (name, None, "cones", "elimination")]
        basis: list[Solution] = []
        for block in form.blocks():
            equations = [tuple(row.get(j, 0) for j in block.unknowns) for row in block.equations]
            runners: list[Runner[Any]] = [
                Runner.of(partial(way, equations, len(block.unknowns))) for way in chosen
            ]
            found = finish(Race(iter(runners), costs.MEASURES_TURN, run).attempt())
            found = finish(by_completion(equations, len(block.unknowns), run)) if found is None else found
            points = (dict(zip(block.unknowns, vector)) for vector in found)
            basis += (tuple([value(row, point) for row in form.originals]) for point in points)
        return sorted(basis)


def _linear(row: dict[int, int]) -> dict[int, int]:
    return {j: c for j, c in row.items() if j != ONE}


@attrs.frozen
class Orbits(Question[Any]):
    """Burnside's lemma: the average over a group of the answer for the solutions that each element fixes."""

    inner: Count | GradedSeries
    generators: Sequence[orbits.Permutation]

    def name(self) -> Json:
        return ["orbits", self.generators, self.inner.name()]

    def doubts(self) -> Sequence[str]:
        return self.inner.doubts()

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return self.inner.meant(cone)

    def answer(self, system: Prepared, solver: Solver) -> Any:
        inner, whole = self.inner, system.description
        region, gradings = system.polytope, list[Sequence[int]]()
        if isinstance(inner, GradedSeries):
            system.refuse_parameters("A series of orbits")
            if inner.summand:
                raise InputError("A series of orbits takes no summand.")
            region, gradings = system.region, [*inner.gradings]
            gradings[0] = (inner.is_default and whole.grading) or gradings[0]
        for generator in self.generators:
            orbits.require_invariance(region, generator, gradings, solver)
        classes, total = orbits.conjugacy_classes(self.generators, len(system.variables)), None
        for number, (element, size) in enumerate(classes):
            fixed = attrs.evolve(
                whole, equations=(*whole.equations, *orbits.fixed_rows(element, len(whole.names)))
            )
            part: Any = inner.answer(Prepared(fixed), attrs.evolve(solver, scope=(number,)))
            total = part * size if total is None else total + part * size
        average: Any = total * Fraction(1, sum(size for _, size in classes))  # type: ignore[operator]
        return int(average) if isinstance(average, Fraction) else average
