"""The questions that a system answers, each as a value. What only formulas need is loaded on first use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

import attrs

from macmahon.algebra import ElliottRational
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.errors import InputError
from macmahon.formulas import Function
from macmahon.notation.description import SystemDescription
from macmahon.runtime import Json
from macmahon.systems.answers import sums
from macmahon.systems.answers.as_elements import in_variables
from macmahon.systems.building import as_normaliz
from macmahon.systems.logic.regions import Region
from macmahon.systems.prepared import Prepared, Question
from macmahon.systems.solving.solver import Solver
from macmahon.systems.solving.summands import Summand

if TYPE_CHECKING:
    from macmahon.operators import OmegaOperator
    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
    from macmahon.parametric.series import ParametricSeries

Total: TypeAlias = "int | Fraction | PiecewiseQuasipolynomial"
Series: TypeAlias = "ElliottRational | ParametricSeries"


def _named(summand: Summand | None) -> list[Json]:
    return [sorted(summand.polynomial.items()), *summand.functions] if summand else []


def _under(region: Region, summand: Summand | None) -> Region:
    """The set on which a summand is a polynomial."""
    return region.with_values(summand.functions) if summand and summand.functions else region


class Count(Question["int | PiecewiseQuasipolynomial"]):
    is_number = True

    def name(self) -> Json:
        return "count"

    def doubts(self) -> Sequence[str]:
        return ["count"]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "count", is_weighted=False)

    def answer(self, system: Prepared, solver: Solver) -> int | PiecewiseQuasipolynomial:
        if not system.parameters:
            return sums.count(system.polytope, solver)
        from macmahon.systems.answers.in_parameters import total

        return total(system.polytope, system.parameters, None, solver)


@attrs.frozen
class WeightedSum(Question[Total]):
    summand: Summand
    is_number = True

    def name(self) -> Json:
        return ["sum", *_named(self.summand)]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "count", is_weighted=True)

    def answer(self, system: Prepared, solver: Solver) -> Total:
        from macmahon.systems.answers import in_parameters, measures

        region = _under(system.polytope, self.summand)
        if system.parameters:
            return in_parameters.total(region, system.parameters, self.summand, solver)
        return RATIONAL_BASE.export(measures.plain_sum(region, self.summand, solver))


@attrs.frozen
class Integral(Question[Total]):
    integrand: Summand | None
    """None for the volume."""
    is_number = is_measure = True

    def name(self) -> Json:
        return ["integral", *_named(self.integrand)] if self.integrand else "volume"

    def doubts(self) -> Sequence[str]:
        return [] if self.integrand else ["volume"]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "volume", is_weighted=bool(self.integrand))

    def answer(self, system: Prepared, solver: Solver) -> Total:
        from macmahon.systems.answers import measures

        region = Slabs(self.integrand.functions).answer(system, solver) if self.integrand else system.polytope
        if system.parameters:
            return measures.integral(region, system.parameters, self.integrand, solver)
        return RATIONAL_BASE.export(measures.plain_integral(region, self.integrand, solver))


@attrs.frozen
class Slabs(Question[Region]):
    """The real set on which an integrand with these functions is a polynomial."""

    functions: Sequence[Function]
    is_measure = True

    def answer(self, system: Prepared, solver: Solver) -> Region:
        from macmahon.systems.answers.slabs import in_slabs

        return in_slabs(system.polytope, system.parameters, self.functions, solver)


class Dimension(Question[int]):
    """The dimension in which a volume is measured, for general values of the parameters."""

    is_measure = True

    def answer(self, system: Prepared, solver: Solver) -> int:
        from macmahon.systems.answers.measures import general_dimension

        return general_dimension(system.polytope, system.parameters, solver)


@attrs.frozen
class GradedSeries(Question[Series]):
    gradings: Sequence[Sequence[int]]
    names: Sequence[str]
    summand: Summand | None = None
    is_default: bool = False
    """Whether the grading is the system's own, which a Normaliz file may leave to be found."""

    def name(self) -> Json:
        return ["series", *self.gradings, *_named(self.summand)]

    def doubts(self) -> Sequence[str]:
        return [] if self.summand else ["unweighted"]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        gradings = None if self.is_default else self.gradings
        return as_normaliz.for_series(cone, gradings, is_weighted=bool(self.summand))

    def answer(self, system: Prepared, solver: Solver) -> Series:
        region, summand = _under(system.region, self.summand), self.summand
        gradings = [system.description.grading or self.gradings[0]] if self.is_default else self.gradings
        if system.parameters:
            from macmahon.systems.answers.in_parameters import series

            return series(region, system.parameters, gradings, self.names, summand, solver)
        if len(gradings) == 1 and not summand:
            return in_variables(self.names, sums.series(region, gradings[0], solver))
        found = in_variables(self.names, *sums.weighted_series(region, gradings, summand, solver))
        return summand.divided(found) if summand else found


class GeneratingFunction(Question[Series]):
    def name(self) -> Json:
        return "generating function"

    def doubts(self) -> Sequence[str]:
        return ["points"]

    def answer(self, system: Prepared, solver: Solver) -> Series:
        if not system.parameters:
            return in_variables(system.variables, *sums.listing(system.region, solver))
        positions = range(len(system.variables))
        units = [[int(i == j) for j in positions] for i in positions]
        return GradedSeries(units, system.variables).answer(system, solver)


@attrs.frozen
class EhrhartSeries(Question[ElliottRational]):
    summand: Summand | None
    is_measure, without_parameters = True, "An Ehrhart series"

    def name(self) -> Json:
        return ["Ehrhart series", *_named(self.summand)] if self.summand else "Ehrhart series"

    def doubts(self) -> Sequence[str]:
        return [] if self.summand else ["unweighted"]

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "ehrhart", is_weighted=bool(self.summand))

    def answer(self, system: Prepared, solver: Solver) -> ElliottRational:
        if self.summand and self.summand.functions:
            raise InputError(
                "The summand of an Ehrhart series must be a polynomial. For any other, write the factor as "
                "one more unknown, and ask for the series graded by that."
            )
        found = in_variables("q", sums.ehrhart(system.polytope, solver, self.summand))
        return self.summand.divided(found) if self.summand else found


@attrs.frozen
class Solutions(Question[Iterator[tuple[int, ...]]]):
    weights: Sequence[int]
    without_parameters = "A list of solutions"

    def meant(self, cone: SystemDescription) -> SystemDescription:
        return as_normaliz.for_polytope(cone, "count", is_weighted=True)

    def answer(self, system: Prepared, solver: Solver) -> Iterator[tuple[int, ...]]:
        from macmahon.systems.answers.listing import solutions

        return solutions(system.polytope, self.weights, solver)


class Crude(Question["tuple[OmegaOperator, ElliottRational]"]):
    without_parameters = "A crude generating function"

    def answer(self, system: Prepared, solver: Solver) -> tuple[OmegaOperator, ElliottRational]:
        from macmahon.systems.answers.crude import crude

        if system.region.conditions:
            raise InputError(
                "A crude generating function is that of plain equations, inequalities and congruences. "
                "This system has logic or functions; generating_function() takes those."
            )
        return crude(system.region.polyhedron, solver)
