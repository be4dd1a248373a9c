"""The solutions of a system in two unknowns."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from macmahon.errors import InputError
from macmahon.formulas import extended, holds
from macmahon.plots.canvas import FAINT, INK, Span, canvas, lattice_axes, span
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.projection import shadows
from macmahon.rows import ONE, Row, dense, scaled, sparse
from macmahon.runtime import Run, finish
from macmahon.runtime.files import FilePath
from macmahon.systems import LinearSystem
from macmahon.systems.logic.cases import disjoint_cases

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point: TypeAlias = tuple[int | Fraction, int | Fraction]

_MOST_POINTS = 40_000
"""More would run together."""
_REACH = 12
"""How far the picture follows an unbounded region past its corners, at least."""


class _Polygon(NamedTuple):
    """A polygon that holds one case of the system."""

    sides: list[Row]
    strict: Sequence[Row]

    @classmethod
    def of(cls, case: Polyhedron) -> _Polygon:
        sides = [*case.inequalities, *({j: 1} for j in case.nonnegative), *case.equations]
        sides += [*(scaled(row, -1) for row in case.equations), *case.strict]
        if case.size > 2:
            rows = [list(dense(row, case.size)) for row in sides]
            sides = [sparse(row, 2) for row in list(shadows(rows, case.size, sys.maxsize))[-2]]
        return cls(sides, case.strict)


def solutions(
    system: LinearSystem,
    *,
    xlim: Span | None = None,
    ylim: Span | None = None,
    ax: Axes | None = None,
    path: FilePath | None = None,
) -> Axes:
    """The solutions of a system in two unknowns, over its region. The edge of a strict inequality is dashed.

    >>> from macmahon import plots
    >>> plots.solutions(LinearSystem(["2a >= 3b", "a + b < 10"]), path="solutions.png").get_title()
    '24 solutions'
    """
    if not isinstance(system, LinearSystem) or len(system.variables) != 2:
        raise InputError("A picture of solutions needs a LinearSystem in two unknowns.")
    system.prepared.refuse_parameters("A picture of solutions")
    region = system.prepared.region
    cases = [case.polyhedron for case in finish(disjoint_cases(region, Run()))] if region.conditions else []
    parts = list(map(_Polygon.of, cases or [region.polyhedron.by_rows()]))
    frames = [frame(part.sides) for part in parts]
    whole_x, whole_y = (
        (min(f[0] for f in spans), max(f[1] for f in spans)) for spans in list(zip(*frames))[:2]
    )
    x, y, formulas = span(xlim, whole_x, "xlim"), span(ylim, whole_y, "ylim"), region.formulas()

    def is_solution(point: tuple[int, int]) -> bool:
        values = extended(point, region.functions)
        return all(holds(formula, values) for formula in formulas)

    with canvas(ax, path) as ax:
        size = lattice_axes(ax, system.variables, x, y)
        beyond = 1 + min(x[1] - x[0], y[1] - y[0]) // 20
        for part in parts:
            polygon = _clipped((x[0] - beyond, x[1] + beyond), (y[0] - beyond, y[1] + beyond), part.sides)
            if polygon:
                ax.fill(*_columns(polygon), color=INK, alpha=0.12, linewidth=0)
            for row in part.sides:
                if len(edge := [p for p in polygon if _value(row, p) == 0]) > 1 and row.keys() - {ONE}:
                    style = "dashed" if row in part.strict else "solid"
                    ax.plot(*_columns([min(edge), max(edge)]), color=INK, linewidth=1, linestyle=style)
        if (x[1] - x[0] + 1) * (y[1] - y[0] + 1) > _MOST_POINTS:
            ax.set_title("The region; it has too many lattice points to draw")
            return ax
        lattice = list(product(range(x[0], x[1] + 1), range(y[0], y[1] + 1)))
        points = list(filter(is_solution, lattice))
        ax.scatter(*_columns(lattice), s=size / 6, color=FAINT, linewidths=0)
        ax.scatter(*_columns(points), s=size * 0.6, color=INK, linewidths=0, zorder=3, label="solutions")
        are_all = all(is_bounded for _, _, is_bounded in frames) and (x, y) == (whole_x, whole_y)
        ax.set_title(f"{len(points)} solution{'s' * (len(points) != 1)}{'' if are_all else ' in view'}")
    return ax


def _value(row: Row, point: Point) -> int | Fraction:
    return row.get(0, 0) * point[0] + row.get(1, 0) * point[1] + row.get(ONE, 0)


def _columns(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [float(x) for x, _ in points], [float(y) for _, y in points]


def _clipped(x: Span, y: Span, sides: Sequence[Row]) -> list[Point]:
    """The corners of a rectangle cut by half-planes, in order around it."""
    polygon: list[Point] = [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]
    for row in sides:
        corners, polygon = polygon, []
        for p, q in zip(corners, corners[1:] + corners[:1]):
            a, b = _value(row, p), _value(row, q)
            if a >= 0:
                polygon.append(p)
            if a * b < 0:
                t = Fraction(a) / (a - b)
                polygon.append((p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])))
    return polygon


def frame(sides: Sequence[Row]) -> tuple[Span, Span, bool]:
    """A window on all the region's corners, and whether the region is bounded."""
    far = 2 * max((abs(c) for row in sides for c in row.values()), default=1) ** 2 + 1  # by Cramer's rule
    polygon = _clipped((-far, far), (-far, far), sides)
    corners = [p for p in polygon if far not in p and -far not in p]
    ends = [p for p in polygon if p not in corners]
    if not corners:  # the region is empty or holds a line; show where its sides cross an axis
        for row in sides:
            if j := [j for j in (0, 1) if j in row]:
                crossing = Fraction(-row.get(ONE, 0), row[j[0]])
                corners.append((0, crossing) if j[0] else (crossing, 0))
    spans = [(floor(min(column)), ceil(max(column))) for column in zip(*corners or [(0, 0)])]
    reach = max(_REACH, *((high - low) // 2 for low, high in spans))
    x, y = (
        (
            low - (reach if any(p[j] < low for p in ends) else 1),
            high + (reach if any(p[j] > high for p in ends) else 1),
        )
        for j, (low, high) in enumerate(spans)
    )
    return x, y, not ends
