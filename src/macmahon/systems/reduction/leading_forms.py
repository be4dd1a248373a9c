"""An order of monomials in which the generating functions of some polyhedra all expand as they should."""

from collections.abc import Sequence
from itertools import count

from macmahon.errors import DivergenceError
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.simplex import Point, solve
from macmahon.rows import ONE, Row, add_to, primitive, scaled, value
from macmahon.systems.reduction.recession import rays_ascend
from macmahon.systems.reduction.standard_form import standard_form


def leading_form(parts: Sequence[Polyhedron], size: int) -> list[int]:
    """The form in the first unknowns that is to decide first. Empty if the default order will do."""
    if all(_ascends(part, size) for part in parts):
        return []
    positive = positive_on(parts, size)
    return [positive.get(j, 0) for j in range(size)]


def _ascends(part: Polyhedron, size: int) -> bool:
    if (generators := part._replace(congruences=()).generators()) is not None:
        return all(next(filter(None, reversed(g)), 1) > 0 for g in generators)
    form = standard_form(part)
    return form is None or all(rays_ascend(block, form.originals[:size][::-1]) for block in form.blocks())


def positive_on(parts: Sequence[Polyhedron], size: int) -> Row:
    """A form in the first unknowns that grows along every ray of every part.

    By Farkas's lemma it is, for each part, a positive combination of its inequalities plus any of its
    equations.
    """
    if len(parts) == 1 and parts[0].size == size:
        return parts[0].positive_form()
    multipliers, system = count(2 * size), list[Row]()
    for part in parts:
        rows: list[Row] = [{j: -1, size + j: 1} if j < size else {} for j in range(part.size)]
        sides = [*({j: 1} for j in part.nonnegative), *part.inequalities, *part.strict]
        planes = [scaled(row, sign) for row in part.equations for sign in (1, -1)]
        for k, side in enumerate(sides + planes):
            multiplier = {next(multipliers): 1} | ({ONE: 1} if k < len(sides) else {})
            for j, c in side.items():
                if j != ONE:
                    add_to(rows[j], multiplier, c)
        system += rows
    if not isinstance(point := solve(system), Point):
        raise DivergenceError("The solutions run off in opposite directions, so no order expands their sum.")
    return primitive({j: value({j: 1, size + j: -1}, point.coordinates) for j in range(size)})
