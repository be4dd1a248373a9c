"""The support of a series in two variables, and the coefficients of one in one."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any

from macmahon.algebra import ElliottRational, IteratedLaurentSeries, Quasipolynomial
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.plots.canvas import ACCENT, FAINT, INK, Span, canvas, lattice_axes, span
from macmahon.rational.polynomials import live_variables
from macmahon.runtime.files import FilePath
from macmahon.terms import Exponents

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CURVES = 12
"""With a longer period, the quasipolynomial is drawn by its values and not by its constituents."""


def support(
    series: IteratedLaurentSeries,
    *,
    xlim: Span | None = None,
    ylim: Span | None = None,
    ax: Axes | None = None,
    path: FilePath | None = None,
) -> Axes:
    """The exponents of the expansion of a series in two variables, coloured by their place in its order.

    The small monomials are shaded. By default ``xlim`` and ``ylim`` go from -8 to 8.

    >>> from macmahon import plots
    >>> plots.support(IteratedLaurentField("x y")("1/(x - y)"), path="support.png").get_xlabel()
    'exponent of x'
    """
    field = _checked(series).field
    live = live_variables(series.summands) if isinstance(series, ElliottRational) else range(len(field.names))
    if len(live) > 2 or len(field.names) < 2:
        listed = ", ".join(field.names[j] for j in live) or "none"
        raise InputError(f"A picture of a support needs two variables, and this series has {listed}.")
    i, j = sorted([*live, *(k for k in reversed(range(len(field.names))) if k not in live)][:2])
    x, y = span(xlim, (-8, 8), "xlim"), span(ylim, (-8, 8), "ylim")
    require("expansion", (x[1] - x[0] + 1) * (y[1] - y[0] + 1), "The picture's lattice")
    columns, rows = range(x[0], x[1] + 1), range(y[0], y[1] + 1)

    def monomial(a: int, b: int) -> Exponents:
        return tuple(a if k == i else b if k == j else 0 for k in range(len(field.names)))

    window = series.window(0, **{field.names[i]: columns, field.names[j]: rows})
    monomials = sorted((m for term in window.summands for m in term.numerator), key=field.order.key)
    small = [[field.is_after_one(monomial(a, b)) for a in columns] for b in rows]
    with canvas(ax, path) as ax:
        edges = (x[0] - 0.5, x[1] + 0.5, y[0] - 0.5, y[1] + 0.5)
        ax.imshow(small, cmap="Greys", vmin=0, vmax=7, origin="lower", extent=edges, aspect="auto")
        size = lattice_axes(ax, tuple(f"exponent of {field.names[k]}" for k in (i, j)), x, y)
        across, up = zip(*product(columns, rows))
        ax.scatter(across, up, s=size / 8, color=FAINT, linewidths=0)
        ax.set_title(f"Support in {field}\n(small monomials are shaded)", fontsize="medium", wrap=True)
        places = range(len(monomials))
        dots = ax.scatter(
            [m[i] for m in monomials], [m[j] for m in monomials], s=size, c=places, label="support"
        )
        if len(monomials) > 1:
            bar = ax.figure.colorbar(dots, ax=ax, shrink=0.6)
            bar.set_ticks([places[0], places[-1]], labels=["earlier", "later"])
    return ax


def coefficients(
    series: IteratedLaurentSeries,
    *,
    n: int = 40,
    start: int = 0,
    ax: Axes | None = None,
    path: FilePath | None = None,
) -> Axes:
    """``n`` coefficients of a series in one variable, with their quasipolynomial if they have one.

    >>> from macmahon import plots
    >>> plots.coefficients(IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))"), path="halves.png").get_title()
    'Coefficients, on a quasipolynomial of degree 1 and period 2'
    """
    if not _checked(series).field.scalars.is_rational:
        raise InputError("A picture of coefficients needs rational ones.")
    values = _floats(series.coefficients(n, start))
    low, high = span(None, (start, start + max(n - 1, 0)), "start")
    indices, formula = range(low, low + len(values)), _quasipolynomial(series)
    with canvas(ax, path) as ax:
        ax.plot(
            indices,
            values,
            "o",
            color=INK,
            markersize=min(5, 1 + 200 / (n + 1)),
            zorder=3,
            label="coefficients",
        )
        ax.set(xlabel="exponent", ylabel="coefficient", title="Coefficients")
        ax.locator_params(axis="x", integer=True)
        if formula is None:
            return ax
        if formula.period <= _MOST_CURVES:
            points = [low + Fraction(k * (high - low), 200) for k in range(201)]
            for residue in range(formula.period):
                polynomial = formula.constituent(residue)
                curve = _floats(sum(c * t**k for k, c in enumerate(polynomial)) for t in points)
                ax.plot(
                    _floats(points),
                    curve,
                    color=ACCENT,
                    linewidth=0.8,
                    label=None if residue else "constituents",
                )
        else:
            ax.plot(
                indices, _floats(map(formula, indices)), color=ACCENT, linewidth=0.8, label="quasipolynomial"
            )
        ax.set_title(
            f"Coefficients, on a quasipolynomial of degree {formula.degree} and period {formula.period}"
        )
        ax.legend(frameon=False)
    return ax


def _checked(series: IteratedLaurentSeries) -> IteratedLaurentSeries:
    if not isinstance(series, IteratedLaurentSeries):
        raise InputError(
            f"This picture needs an element of a field, not an object of type {type(series).__name__}."
        )
    return series


def _quasipolynomial(series: IteratedLaurentSeries) -> Quasipolynomial | None:
    try:
        formula = series.quasipolynomial() if isinstance(series, ElliottRational) else None
    except InputError:
        return None
    return formula if formula is not None and formula.degree >= 0 else None


def _floats(numbers: Iterable[Any]) -> list[float]:
    try:
        return list(map(float, numbers))
    except OverflowError:
        raise InputError("The coefficients are too large to draw. Ask for fewer.") from None
