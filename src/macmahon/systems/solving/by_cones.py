"""Solving a block by Brion's theorem, in coordinates on the lattice that its equations leave."""

from collections.abc import Sequence
from operator import add

from flint import fmpz_mat

from macmahon import costs
from macmahon.engines.barvinok import cone_terms, count_points, graded_terms
from macmahon.rational import specialised
from macmahon.rational.polynomials import shifted
from macmahon.runtime import Run, Runner, Steps
from macmahon.systems.solving.blocks import Block, applied
from macmahon.terms import Exponents, Term


class ByCones(Runner[list[Term]]):
    def __init__(self, block: Block) -> None:
        self._block = block

    def forecast(self) -> float:
        """A small share of the work, until elimination has used its budget."""
        return min(20 * (work := super().forecast()), max(self._block.budget, work))

    def steps(self, run: Run) -> Steps[list[Term]]:
        yield from run.spend("preparing", costs.preparation(self._block.size, self._block.dimension))
        if not self._block.ranking.forms:
            if (rows := self._block.counted_rows(run)) is None:
                return []
            count = yield from count_points(rows, self._block.dimension, run)
            return [Term({(): count}, ())] if count else []
        if self._block.chart is None:
            return []
        rows, steps, origin = self._block.chart
        if not any(map(any, steps)):
            count = yield from count_points(rows, len(steps), run)
            return [Term({origin: count}, ())] if count else []
        # One form in several dimensions is a grading. In one, it may be a coordinate that falls along a ray.
        if len(origin) == 1 < len(steps):
            terms = yield from graded_terms(rows, [c for (c,) in steps], run)
            matrix: list[Exponents] = [(1,)]
        else:
            merges = fmpz_mat(steps).rank() < len(steps)  # gradings that do not tell all points apart
            terms = yield from cone_terms(rows, len(steps), run, to_specialise=merges)
            if merges:
                terms = yield from specialised(terms, steps, run)
                return [Term(shifted(top, origin), bottom) for top, bottom in terms]
            matrix = list(zip(*steps))
        return [_moved(term, matrix, origin) for term in terms]


def _moved(term: Term, matrix: Sequence[Exponents], origin: Exponents) -> Term:
    return Term(
        {tuple(map(add, applied(matrix, m), origin)): c for m, c in term.numerator.items()},
        tuple((applied(matrix, m), c, e) for m, c, e in term.denominator),
    )
