"""A block as the engines are given it: as equations, and in coordinates on the lattice that those leave."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from operator import mul
from typing import NamedTuple

from macmahon import costs
from macmahon.polyhedra.lattices import parametrisation
from macmahon.rows import ONE
from macmahon.runtime import Run
from macmahon.systems.reduction.recession import Ranking, Ray, rank_by_degree
from macmahon.systems.reduction.standard_form import StandardForm
from macmahon.terms import Exponents


class Chart(NamedTuple):
    """Dense rows in free coordinates. Exponents are those at the origin, plus a step for each coordinate."""

    rows: list[tuple[int, ...]]
    steps: list[Exponents]
    origin: Exponents


class Block:
    """The sum over its solutions has one variable for each of the ranking's forms, from last to first."""

    def __init__(self, form: StandardForm, ranking: Ranking, is_estimated: bool) -> None:
        self.form, self.ranking = form, ranking
        self.size = len(form.unknowns) - len(form.quotients.intersection(form.unknowns))
        self.dimension = len(form.unknowns) - len(ranking.equations)
        self.steepness = costs.steepness([c for j, c in row.items() if j != ONE] for row in ranking.equations)
        self.budget = costs.elimination_budget(self.size, self.dimension, len(ranking.forms), self.steepness)
        is_promising = self.budget > costs.SHORTEST_TURN or (bool(ranking.forms) and self.steepness < 10)
        self.elimination_leads = is_promising or not is_estimated or not ranking.equations
        self.is_graded_cone = len(ranking.forms) == 1 and not any(ONE in row for row in ranking.equations)

    @cached_property
    def chart(self) -> Chart | None:
        """None if the equations have no integer solution."""
        block, forms = self.form, self.ranking.forms[::-1]
        if not (coordinates := parametrisation(block.equations, block.unknowns)):
            return None
        weights = [[form.get(j, 0) for j in block.unknowns] for form in forms]
        *steps, start = [applied(weights, step) for step in zip(*coordinates)]
        return Chart(
            self._signed(coordinates), steps, tuple(c + form.get(ONE, 0) for c, form in zip(start, forms))
        )

    def counted_rows(self, run: Run) -> list[tuple[int, ...]] | None:
        """The rows of a chart. A small count needs no reduced one, unless a checkpoint is named after it."""
        if run.has_checkpoint or costs.reduction_pays(self.dimension, self.steepness):
            return self.chart and self.chart.rows
        coordinates = parametrisation(self.form.equations, self.form.unknowns, reduced=False)
        return coordinates and self._signed(coordinates)

    def _signed(self, coordinates: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
        return [row for j, row in zip(self.form.unknowns, coordinates) if j not in self.form.quotients]

    @cached_property
    def is_bounded(self) -> bool:
        if not self.ranking.forms:
            return True
        has_constant = any(ONE in row for row in self.form.equations)
        return has_constant and not isinstance(rank_by_degree(self.form, None), Ray)


def applied(matrix: Sequence[Sequence[int]], vector: Sequence[int]) -> Exponents:
    return tuple([sum(map(mul, row, vector)) for row in matrix])
