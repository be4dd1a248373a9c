"""Comparing a closed form with the lazy series of its definition."""

from macmahon.algebra import IteratedLaurentSeries
from macmahon.algebra.series.grid import Grid, Window
from macmahon.algebra.series.step_limit import question
from macmahon.errors import LimitError
from macmahon.notation.writing.printing import format_scalar
from macmahon.verification.clock import Clock
from macmahon.verification.report import Verification, inconclusive

_ENOUGH = 200


def verify_by_definition(
    result: IteratedLaurentSeries, series: IteratedLaurentSeries, clock: Clock
) -> Verification:
    """By a weight that gives both finitely many terms of each degree."""
    nodes, compared, reach, seconds = (result.node(), series.node()), 0, 0, clock.seconds_left
    try:
        with question("Verifying"):
            grids = [node.grid for node in nodes]
            grid = Grid.of(grids[0].origins | grids[1].origins, grids[0].generators | grids[1].generators)
            weight = grid.cone.weight if grid.generators else (0,) * len(result.field.names)
            [floor] = grid.floor((weight,))
            while clock.seconds_left > seconds / 2 and compared < _ENOUGH and reach < 100 * _ENOUGH:
                points = grid.within(Window((weight,), (floor + reach,)))
                found, expected = (node.at(points) for node in nodes)
                for m in (m for m in points if found.get(m, 0) != expected.get(m, 0)):
                    details = (
                        f"the coefficient of {result.field.monomial(m)} is "
                        f"{format_scalar(found.get(m, 0))} in "
                        f"the result, but {format_scalar(expected.get(m, 0))} by direct expansion."
                    )
                    return Verification(status="differs", compared=len(expected), details=details)
                compared, reach = len(expected), reach + reach // 2 + 1
    except LimitError:
        pass
    if not compared:
        return inconclusive("the expansion met no term that is not 0")
    details = f"the first coefficients are those found by direct expansion ({compared} are not 0)."
    return Verification(status="agrees", compared=compared, details=details)
