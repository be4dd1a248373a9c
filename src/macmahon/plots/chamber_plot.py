"""The pieces of a formula in two parameters."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING, Any

from macmahon.errors import InputError
from macmahon.parametric.piecewise import Piecewise
from macmahon.plots.canvas import FAINT, Span, canvas, lattice_axes, span
from macmahon.plots.regions import frame
from macmahon.rows import sparse
from macmahon.runtime.files import FilePath

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ALONG, _MOST_NAMED, _LONGEST_NAME = 80, 12, 44
"""Points along an axis, pieces in the legend, and characters for one."""


def chambers(
    formula: Any,
    *,
    xlim: Span | None = None,
    ylim: Span | None = None,
    ax: Axes | None = None,
    path: FilePath | None = None,
) -> Axes:
    """The integer values of two parameters, in one colour for each piece of a formula.

    >>> from macmahon import plots
    >>> f = LinearSystem(["x <= m", "2x <= n"], parameters="m n").count()
    >>> plots.chambers(f, path="chambers.png").get_title()
    '2 pieces'
    """
    if not isinstance(formula, Piecewise) or len(formula.parameters) != 2:
        raise InputError("A picture of chambers needs a formula in two parameters.")
    signs = [sparse(row, 2) for row in formula.signs]
    frames = [frame([*signs, *(sparse(row, 2) for row in rows)]) for rows in formula.walls or [[]]]
    whole = [(min(s[0] for s in spans), max(s[1] for s in spans)) for spans in list(zip(*frames))[:2]]
    x, y = span(xlim, whole[0], "xlim"), span(ylim, whole[1], "ylim")
    lattice = list(product(*(range(a, b + 1, 1 + (b - a) // _MOST_ALONG) for a, b in (x, y))))
    with canvas(ax, path) as ax:
        size, pieces = lattice_axes(ax, formula.parameters, x, y), formula.pieces
        for number, (region, piece) in enumerate(pieces):
            points = [point for point in lattice if region(*point)]
            name = str(piece) if len(pieces) <= _MOST_NAMED else ""
            ax.scatter(
                [a for a, _ in points],
                [b for _, b in points],
                s=max(size * 0.6, 4),
                color=f"C{number % 10}" if piece else FAINT,
                linewidths=0,
                label=name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…",
            )
        if len(pieces) <= _MOST_NAMED:
            ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        ax.set_title(f"{len(pieces)} piece{'s' * (len(pieces) != 1)}")
    return ax
