"""Integrals with floors and remainders, against closed formulas and the midpoint rule where that is exact."""

from fractions import Fraction
from itertools import product
from math import ceil, floor

import pytest
import sympy

from macmahon import DivergenceError, InputError, LinearSystem, verify

HALF = Fraction(1, 2)
BILINEAR = {
    "floor(x/2)*y": lambda x, y: floor(x / 2) * y,
    "ceil(x/2) + 7*ceil(y)": lambda x, y: ceil(x / 2) + 7 * ceil(y),
    "(x % 2)*floor(2y)^2": lambda x, y: x % 2 * floor(2 * y) ** 2,
    "floor(abs(x)/2) + abs(floor(x) - y)": lambda x, y: floor(abs(x) / 2) + abs(floor(x) - y),
    "floor(floor(x)/2 + y) - (-x) % (3/2)": lambda x, y: floor(floor(x) * HALF + y) - -x % (3 * HALF),
    "binomial(floor(x % 3), 2)*y": lambda x, y: floor(x % 3) * (floor(x % 3) - 1) * HALF * y,
}


@pytest.mark.parametrize("text", BILINEAR)
def test_an_integrand_that_is_bilinear_on_half_cells_has_the_mean_of_their_midpoints(text):
    midpoints = product(*([Fraction(2 * k + 1, 4) for k in ks] for ks in (range(-5, 8), range(3))))
    expected = sum(BILINEAR[text](x, y) for x, y in midpoints if not 1 < x < 2) / Fraction(4)
    assert LinearSystem("-5/2 <= x <= 4; y <= 3/2; x <= 1 or x >= 2").integral(text) == expected


def test_the_floor_of_a_sum_of_uniform_numbers_has_the_eulerian_distribution():
    S, text = LinearSystem("x, y, z <= 1"), "floor(x + y + z)^2"
    assert S.integral(text) == Fraction(1 * 0 + 4 * 1 + 1 * 4, 6)
    assert verify(Fraction(4, 3), S.integral, text)
    assert not verify(1, S.integral, text)


def test_slabs_are_measured_in_the_dimension_of_the_whole_set():
    assert LinearSystem("x + y = 3").integral("floor(x)") == 0 + 1 + 2
    assert LinearSystem("x = 2; y <= 1").integral("floor(x) + ceil(x/4)") == 3
    assert LinearSystem("x = 5").integral("x % 3") == 2
    assert LinearSystem("x <= 1; x >= 2").integral("floor(x)") == 0


def test_a_ceiling_from_sympy_is_that_of_real_numbers():
    assert LinearSystem("x <= 3").integral(sympy.ceiling(sympy.Symbol("x") / 2)) == 1 + 1 + 2


def test_a_formula_may_have_a_floor_that_stays_bounded():
    f = LinearSystem("x <= t; x <= 3", parameters="t").integral("floor(x)*t")
    g = LinearSystem("x <= 1; t <= 3", parameters="t").integral("floor(t) + 10*ceil(t)")
    for t in (Fraction(k, 2) for k in range(9)):
        assert f(t) == t * sum(max(min(t, 3) - k, 0) for k in (1, 2))
        assert g(t) == (floor(t) + 10 * ceil(t)) * (t <= 3)


@pytest.mark.parametrize(("rows", "text"), [("x <= t", "floor(x/2)"), ("x <= 1; t in Z", "(x + t) % 2")])
def test_a_floor_that_grows_with_a_parameter_is_refused(rows, text):
    with pytest.raises(InputError, match="grow with the parameters"):
        LinearSystem(rows, parameters="t").integral(text)


def test_an_unbounded_set_is_named_as_the_cause():
    with pytest.raises(DivergenceError, match="unbounded"):
        LinearSystem("x >= 1").integral("floor(x)")
