"""Whether a grading has finitely many solutions in each degree: a proof that it has, or a ray that shows not.

By Gordan's theorem, either the degree plus some combination of the equations is positive in every unknown,
or the solutions run off along a ray on which the degree does not rise. A count is graded by zero.
"""

from collections.abc import Sequence
from typing import NamedTuple

from macmahon.polyhedra.simplex import Point, solve
from macmahon.rows import ONE, Row, combination, occurrences, primitive, scaled, unknowns_of
from macmahon.systems.reduction.standard_form import StandardForm


class Ray(NamedTuple):
    """A nonzero, nonnegative integer step that keeps the equations."""

    step: Row


class Ranking(NamedTuple):
    """Forms and equations in which, read in turn, the first nonzero coefficient of each unknown is positive.

    With one variable for each, this makes every factor of the crude generating function small.
    """

    leader: list[Row]
    """More forms, which come first, where the others cannot be arranged so. Usually none."""
    forms: list[Row]
    """Equal on the solutions to those that were given."""
    equations: list[Row]
    """Equivalent to those that were given."""


def rank_by_degree(block: StandardForm, grading: Row | None) -> Ranking | Ray:
    """Rank the unknowns by a grading, or by none for a count. Most systems need no linear program for it."""
    forms = [] if grading is None else [grading]
    if grading is None or _leads(grading):
        return _by_equations(block, forms)
    sigma = max(block.unknowns) + 1  # the degree falls by σ along the ray
    outcome = _ray_or_multipliers([*block.equations, {**grading, sigma: 1}], set(block.unknowns), sigma)
    if isinstance(outcome, Ray):
        return outcome
    # The form u·equations + d·grading is positive. Whole multipliers near u/d often are as good.
    *multipliers, d = outcome
    leader = combination(outcome, [*block.equations, grading])
    if d:
        multipliers = [(2 * u + d) // (2 * d) for u in multipliers]
    else:
        times = max(-(grading.get(j, 0) // leader[j]) for j in block.unknowns)
        multipliers = [times * u for u in multipliers]
    regraded = combination([*multipliers, 1], [*block.equations, grading])
    if _leads(regraded):
        return _by_equations(block, [regraded])
    return Ranking([primitive(block.restricted(leader))], forms, block.equations)


def rank_by_coordinates(block: StandardForm, forms: list[Row]) -> Ranking:
    """Rank the unknowns by forms that together tell any two solutions apart."""
    if is_ranked(forms) and isinstance(ranking := _by_equations(block, forms), Ranking):
        return ranking
    return Ranking([dict.fromkeys(block.unknowns, 1)], forms, block.equations)


def is_ranked(forms: Sequence[Row]) -> bool:
    """Whether the first nonzero coefficient of every unknown that occurs is positive."""
    first: Row = {}
    for form in reversed(forms):
        first.update(form)
    return _leads(first)


def rays_ascend(block: StandardForm, forms: Sequence[Row]) -> bool:
    """Whether along every ray the first form to change rises."""
    if is_ranked(forms):
        return True
    level = [block.restricted(row) for row in block.equations]
    for form in filter(None, map(block.restricted, forms)):
        if not _leads(form) and isinstance(solve([*level, {**form, ONE: 1}]), Point):
            return False
        level.append(form)
    return True


def _leads(form: Row) -> bool:
    return all(c > 0 for j, c in form.items() if j != ONE)


def _by_equations(block: StandardForm, forms: list[Row]) -> Ranking | Ray:
    """Take, for as long as there is one, an equation whose unranked unknowns all have one sign."""
    equations, unranked = block.equations, set(block.unknowns).difference(*forms)
    rows_of = occurrences(equations)
    signs = [[0, 0] for _ in equations]
    for j in unranked:
        for i in rows_of[j]:
            signs[i][equations[i][j] > 0] += 1
    ranked: dict[int, Row] = {}
    pending = list(range(len(equations)))
    for i in pending:
        negative, positive = signs[i]
        if bool(negative) != bool(positive):
            ranked[i] = equations[i] if positive else scaled(equations[i], -1)
            for j in unranked.intersection(equations[i]):
                unranked.remove(j)
                for k in rows_of[j]:
                    signs[k][equations[k][j] > 0] -= 1
                    if not signs[k][equations[k][j] > 0]:
                        pending.append(k)
    rest = [row for i, row in enumerate(equations) if i not in ranked]
    if not unranked:
        return Ranking([], forms, [*ranked.values(), *sorted(rest, key=len)])
    # In few dimensions a few of many rows bound the set, and then each other row bounds its own slack.
    count = 8 * max(len(unranked) - len(rest), 1)
    while 4 * count < len(rest):
        some = rest[:: len(rest) // count]
        met = unranked & {j for row in some for j in row}
        if met and not isinstance(outcome := _ray_or_multipliers(some, met), Ray):
            kept = [row for row in rest if not any(row is other for other in some)]
            equations = [*ranked.values(), *_with_combination(some, outcome), *kept]
            return _by_equations(block._replace(equations=equations), forms)
        count *= 2
    if isinstance(outcome := _ray_or_multipliers(rest, unranked), Ray):
        return outcome
    positive_row, *rest = _with_combination(rest, outcome)
    return Ranking([], forms, [*ranked.values(), positive_row, *sorted(rest, key=len)])


def _with_combination(rows: list[Row], multipliers: list[int]) -> list[Row]:
    """It replaces the row with the least multiplier, which keeps the lattice if that is ±1."""
    _, replaced = min((abs(c), i) for i, c in enumerate(multipliers) if c)
    return [primitive(combination(multipliers, rows)), *rows[:replaced], *rows[replaced + 1 :]]


def _ray_or_multipliers(equations: list[Row], unknowns: set[int], *spare: int) -> Ray | list[int]:
    """A ray in these unknowns alone, or multipliers that make the equations' sum positive in them all."""
    allowed = unknowns.union(spare)
    rows = [{j: row[j] for j in unknowns_of(row) if j in allowed} for row in equations]
    outcome = solve([*rows, {**dict.fromkeys(sorted(unknowns), 1), ONE: -1}])
    if isinstance(outcome, Point):
        return Ray(primitive({j: c for j, c in outcome.coordinates.items() if j in unknowns}))
    return outcome.multipliers[:-1]
