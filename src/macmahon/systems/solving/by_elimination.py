"""Solving a block as MacMahon does: the constant term of its crude generating function."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from macmahon import costs
from macmahon.engines.barvinok import count_partitions
from macmahon.engines.xin import Problem, constant_term
from macmahon.rows import ONE, Row, columns
from macmahon.runtime import Run, Runner, Steps
from macmahon.systems.solving.blocks import Block
from macmahon.terms import Term


def crude_term(unknowns: Sequence[int], rows: Sequence[Row]) -> Term:
    """The sum, over all values of the unknowns, of the monomial whose exponents are the rows."""
    constants, *steps = columns(rows, [ONE, *unknowns])
    return Term({constants: 1}, tuple((step, 1, power) for step, power in Counter(steps).items()))


class ByElimination(Runner[list[Term]]):
    """With one variable to eliminate for each equation."""

    def __init__(self, block: Block) -> None:
        self._block, self._ranking = block.form, block.ranking
        self._budget, self._steepness = block.budget, block.steepness

    def forecast(self) -> float:
        """Its plans foresee too much at first, so they are not heard until it has run a while."""
        overdue = max(self.spent - self._budget, 0) * costs.overdraft(self.spent, self._steepness)
        return overdue + (super().forecast() if self.spent > costs.SHORT_TASK // costs.TERM else self.spent)

    def steps(self, run: Run) -> Steps[list[Term]]:
        leader, forms, equations = self._ranking
        rank = len(equations)
        yield from run.spend("preparing", costs.crude_term(len(self._block.unknowns), rank))
        crude = crude_term(self._block.unknowns, [*leader, *forms, *equations][::-1])
        terms = yield from constant_term(
            Problem([crude], tuple(range(rank)), count_partitions=count_partitions), run
        )
        # The leader's exponent follows from the others, so setting its variable to 1 merges nothing.
        kept = slice(rank, rank + len(forms))
        shortened = cache(lambda factor: (factor[0][kept], *factor[1:]))  # many terms share each factor
        return [
            Term({m[kept]: c for m, c in top.items()}, tuple(map(shortened, bottom))) for top, bottom in terms
        ]
