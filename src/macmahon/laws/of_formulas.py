"""The laws of formulas in parameters, which hold whatever the field is."""

from __future__ import annotations

from typing import Any

from hypothesis import strategies as st

from macmahon.algebra import IteratedLaurentField
from macmahon.laws.checks import Draw, Law, equal, require
from macmahon.laws.printed import value_of_text
from macmahon.systems import LinearSystem


def _count(draw: Draw) -> Any:
    """Of a triangle in the parameters m and n, perhaps cut by one more row."""
    a, b, c, shift = (draw(st.integers(low, high)) for low, high in ((1, 5), (1, 4), (0, 2), (-3, 3)))
    rows = [f"{a}x + {b}y {draw(st.sampled_from(['<=', '=']))} n + {c}m + {shift + 3} - 3"]
    rows += draw(st.lists(st.sampled_from(["x <= m", "2y <= m + 1", "x >= y", "y <= 2"]), max_size=1))
    return LinearSystem(rows, variables="x y", parameters="m n").count()


def _point(draw: Draw) -> dict[str, int]:
    return {name: draw(st.integers(0, 30) | st.integers(0, 10**12)) for name in "mn"}


def formulas_make_a_commutative_ring(_: IteratedLaurentField, draw: Draw) -> None:
    f, g, h = (_count(draw) for _ in range(3))
    equal(f + g, g + f)
    equal(f * g, g * f)
    equal(f * (g + h), f * g + f * h)
    equal((f + g) - g, f * 1, f + 0)
    require(f + 1 != f, f"{f} is equal to itself plus 1")


def a_value_of_a_formula_respects_arithmetic_and_substitution(_: IteratedLaurentField, draw: Draw) -> None:
    f, g, point = _count(draw), _count(draw), _point(draw)
    equal((3 * f - g * f + g**2)(point), 3 * f(point) - g(point) * f(point) + g(point) ** 2)
    equal(f.subs(m="n + 1", n="2m + n")(point), f(m=point["n"] + 1, n=2 * point["m"] + point["n"]))


def each_printed_form_has_the_values_of_its_formula(_: IteratedLaurentField, draw: Draw) -> None:
    import sympy

    f, point = _count(draw), _point(draw)
    symbols = {sympy.Symbol(name): sympy.Integer(value) for name, value in point.items()}
    equal(f(point), value_of_text(str(f), point), f.to_sympy().xreplace(symbols))


LAWS: list[Law] = [
    formulas_make_a_commutative_ring,
    a_value_of_a_formula_respects_arithmetic_and_substitution,
    each_printed_form_has_the_values_of_its_formula,
]
