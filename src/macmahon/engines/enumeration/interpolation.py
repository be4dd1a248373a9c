"""The Ehrhart series of a polytope of flows, from the counts of its first dilates.

Its denominator is known. The counts give the first half of the numerator, and the counts of interior points
give the second, by Ehrhart–Macdonald reciprocity (Macdonald, "Polynomials associated with finite
cell-complexes", 1971). Where the interior of one dilate is a shift of another, one count serves both.
"""

from macmahon import costs
from macmahon.engines.enumeration.cuts import Equations, in_a_box
from macmahon.engines.enumeration.halves_job import sums_by_halves
from macmahon.engines.enumeration.symmetric_order import in_symmetric_order, reordered_if_narrower
from macmahon.polyhedra.networks import Network
from macmahon.rational.combining.dense_sum import from_coefficients
from macmahon.rows import ONE
from macmahon.runtime import Run, Steps
from macmahon.terms import Term


def interpolated_series(
    network: Network, dimension: int, codegree: int, run: Run, *, is_symmetric: bool = False
) -> Steps[Term | None]:
    """No dilate below the codegree has a point at which all unknowns are positive, but some dilate has.

    None if the counts are out of reach, or if the symmetric order that is asked for gains nothing.
    """
    rows, step, period = network
    poles, length = {period: dimension + 1}, period * (dimension + 1)
    closed = max((length - codegree + 2) // 2, 1)
    dilates = [(n, n, 0) for n in range(1, closed)]
    dilates += [(n - codegree, n, 1) for n in range(codegree, length - closed + 1)]
    systems: dict[tuple[int, ...], Equations] = {}
    names = {}
    for _, n, least in sorted(dilates, reverse=True):
        shifts = (least * (sum(row.values()) - row.get(ONE, 0)) for row in rows)
        constants = names[n, least] = tuple(n * row.get(ONE, 0) + c for row, c in zip(rows, shifts))
        if constants not in systems:
            yield from run.spend("preparing", costs.propagation(sum(map(len, rows))))
            moved = [{j: c for j, c in (row | {ONE: b}).items() if c} for row, b in zip(rows, constants)]
            system = in_a_box(moved, ())
            if system and is_symmetric:  # the largest dilate comes first, and decides
                system = (
                    in_symmetric_order(system) if systems else (yield from reordered_if_narrower(system, run))
                )
            if system is None:
                return None
            systems[constants] = system
    order = list(dict.fromkeys(reversed(names.values())))
    if (sums := (yield from sums_by_halves([systems[name] for name in order], run))) is None:
        return None
    by_name = {name: total.get((), 0) for name, total in zip(order, sums)}
    counts = {dilate: by_name[name] for dilate, name in names.items()} | {(0, 0): 1}
    first = from_coefficients([counts[n, 0] for n in range(closed)], poles, 0, step)
    last = from_coefficients([counts.get((n, 1), 0) for n in range(length - closed + 1)], poles, 0, step)
    return Term(
        first.numerator | {(step * length - k,): c for (k,), c in last.numerator.items()}, first.denominator
    )
