from fractions import Fraction
from math import comb

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import InputError, IteratedLaurentField, LexOrder, MatrixOrder
from macmahon.rational import coefficient
from tests.algebra.witnesses import BASES, element, fraction, scalars_of, sums

K = IteratedLaurentField("x y")
x, y = K.gens()


def long_division(ratio, start, stop):
    above, below = ({m[0]: c for m, c in p.terms()} for p in (ratio.above, ratio.below))
    low, zero, series = min(below), ratio.above.ring.domain.zero, {}
    for n in range(min(start, -low), stop):
        known = sum((c * series.get(n + low - k, zero) for k, c in below.items() if k > low), zero)
        series[n] = (above.get(n + low, zero) - known) / below[low]
    return [series[n] for n in range(start, stop)]


@pytest.mark.parametrize("base", BASES.values(), ids=BASES)
@settings(max_examples=20)
@given(st.data())
def test_coefficients_agree_with_long_division(base, data):
    terms, start = data.draw(sums(1, scalars_of(base))), data.draw(st.integers(-10, 40))
    series = element(terms, base, "x")
    expected = [
        series.field(base.to_sympy(c)) for c in long_division(fraction(terms, base, 1), start, start + 8)
    ]
    assert list(map(series.field, series.coefficients(8, start))) == expected
    by_halving = sum(coefficient(term, start, series.field.scalars) for term in series.summands)
    assert series.field(by_halving) == expected[0]


def test_coefficients_are_pythons_numbers():
    values = K("1/(2 - 2x) + x/2").coefficients(3)
    assert values == [Fraction(1, 2), 1, Fraction(1, 2)]
    assert list(map(type, values)) == [Fraction, int, Fraction]


def test_a_coefficient_far_out():
    n = 10**30
    assert K("1/(1 - y)^5").coefficient(y**n) == comb(n + 4, 4)
    assert K("1/((1 - y)^3*(1 - y^2)^3)*(1 + y)^3").coefficients(2, n) == [comb(n + 5, 5), comb(n + 6, 5)]
    assert K("1/(1 - y)^1000000").coefficients(3) == [1, 10**6, comb(10**6 + 1, 2)]
    assert (y**-n / (1 - y) ** 2).coefficients(2) == [n + 1, n + 2]
    assert K("1/(1 - y)").coefficient(x * y) == 0
    assert IteratedLaurentField("x", base=sympy.GF(7))("1/(1 - 3x)").coefficients(1, n) == [pow(3, n, 7)]
    assert (1 / (1 - y) / (1 - y**10**20)).coefficient(y**n) == 10**10 + 1


def test_a_large_variable_has_its_series_in_negative_powers():
    field = IteratedLaurentField("x", order=MatrixOrder([[-1]]))
    assert field("1/(1 - 2x)").coefficients(4, -3) == [Fraction(-1, 8), Fraction(-1, 4), Fraction(-1, 2), 0]


def test_one_variable_must_be_left_once_the_sum_is_simplified():
    assert (1 / (1 - x) + 1 / (1 - y) - y / (1 - y)).coefficients(3) == [2, 1, 1]
    assert (
        K(7).coefficients(3, -1) == [0, 7, 0] and K(0).coefficients(2) == [0, 0] and x.coefficients(0) == []
    )
    with pytest.raises(InputError, match="x, y are left"):
        (x / (1 - y)).coefficients(3)


@pytest.mark.parametrize("order", [None, LexOrder(), MatrixOrder([[1, 1], [0, -1]])], ids=repr)
@settings(max_examples=25)
@given(sums(), sums(terms=1))
def test_ord_is_the_first_monomial_above_over_the_first_below(order, data, noise):
    ratio, extra = fraction(data), element(noise, order=order)
    value = (element(data, order=order) + extra).simplify() - extra
    if not ratio.above:
        with pytest.raises(InputError):
            value.ord()
        return
    above, below = (min(p.monoms(), key=value.field.order.key) for p in (ratio.above, ratio.below))
    assert value.ord().exponents == (above[0] - below[0], above[1] - below[1])


def test_ord_passes_infinitely_many_cancellations():
    assert (1 / (1 - x) - (1 + x) / (1 - x**2) + y).ord() == y
    with pytest.raises(InputError):
        (1 / (1 - x) - (1 + x) / (1 - x**2)).ord()
