import pickle
from fractions import Fraction
from math import lcm

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import InputError, IteratedLaurentField
from tests.algebra.witnesses import X, element, lowest_terms, sums

K = IteratedLaurentField("q")


def coins(*values):
    return K("1/(" + "*".join(f"(1 - q^{a})" for a in values) + ")")


@settings(max_examples=40)
@given(sums(count=1, scalars=[1, 1, -1]))
def test_it_gives_the_coefficients_from_its_start_with_the_least_period(data):
    series = element(data, names="x")
    formula, denominator = series.quasipolynomial(), lowest_terms(data, count=1).below.as_expr()
    start = formula.start
    assert [formula(n) for n in range(start, start + 40)] == series.coefficients(40, start)
    assert start <= 0 or formula(start - 1) != series.coefficients(1, start - 1)[0]
    factors = {f: e for f, e in sympy.factor_list(denominator)[1] if f != X}
    orders = [next(d for d in range(1, 17) if sympy.cyclotomic_poly(d, X) == f) for f in factors]
    assert (formula.period, formula.degree) == (lcm(*orders), max(factors.values(), default=0) - 1)
    n = 10**30 + 7
    assert (
        formula(n)
        == series.coefficients(1, n)[0]
        == sum(c * n**k for k, c in enumerate(formula.constituent(n)))
    )


@pytest.mark.parametrize(
    ("base", "scalars"), [(sympy.GF(2), [1]), (sympy.GF(5), [1, 2, -1]), (sympy.QQ_I, [1, sympy.I])], ids=str
)
@settings(max_examples=12)
@given(st.data())
def test_over_other_bases_each_constituent_gives_the_coefficients(base, scalars, data):
    series = element(data.draw(sums(count=1, scalars=scalars, terms=2, lowest=0)), base, "x")
    formula, field = series.quasipolynomial(), series.field
    for n in (formula.start, formula.start + 1, formula.start + 5 * formula.period + 2, 10**12):
        value = sum((field(c) * n**k for k, c in enumerate(formula.constituent(n))), field(0))
        assert value == field(formula(n)) == field(series.coefficients(1, n)[0])


def test_partitions_into_three_parts_are_the_nearest_integer_to_a_square():
    formula = coins(1, 2, 3).quasipolynomial()
    for n in (*range(-20, 20), 10**30, -(10**30)):
        assert formula(n) == round(Fraction((n + 3) ** 2, 12))


@pytest.mark.parametrize(("a", "b"), [(7, 11), (1009, 1013), (10007, 10009)])
def test_two_coins_follow_popoviciu_whatever_the_period(a, b):
    formula = coins(a, b).quasipolynomial()
    assert (formula.period, formula.degree, formula.start) == (a * b, 1, 0)
    for n in (a * b - a - b, 10**30, -(10**30)):
        parts = Fraction(n * pow(b, -1, a) % a, a) + Fraction(n * pow(a, -1, b) % b, b)
        assert formula(n) == Fraction(n, a * b) - parts + 1
    assert len(repr(formula)) < 400


def test_a_period_past_any_table_is_written_by_its_cones_or_as_a_coefficient():
    formula = K("q/(1 - q^(10^40))").quasipolynomial()
    assert (formula.period, formula(10**41 + 1), formula(10**41)) == (10**40, 1, 0)
    assert str(formula) == f"1  if n = 1 mod {10**40}\n0  otherwise"
    assert str(coins(1, 2, 3, 10007).quasipolynomial()).startswith("[q^n] (1/((1 - q)*")


@pytest.mark.parametrize("values", [(1, 2, 2), (10007, 10009), (1, 2, 3, 10007), (3, 4, 5, 7)])
def test_the_text_for_sympy_is_a_formula_in_n_whatever_the_period(values):
    counts = [1] + [0] * 21000
    for coin in values:
        for n in range(coin, len(counts)):
            counts[n] += counts[n - coin]
    formula = coins(*values).quasipolynomial()
    for closed in sympy.sympify(format(formula, "sympy")), formula.to_sympy():
        for n in 0, 1, 5, 10007, 20016, 20999:
            assert closed.xreplace({sympy.Symbol("n"): sympy.Integer(n)}) == counts[n]
    with pytest.raises(InputError):
        format(formula, "fortran")


def test_tables_serve_a_base_that_is_not_the_rationals():
    half = IteratedLaurentField("q", base=sympy.GF(5))("1/(1 + q)").quasipolynomial()
    assert format(half, "latex") == r"\left[1, -1\right]_{n \bmod 2}"
    assert format(half, "mathematica") == "Piecewise[{{1, Mod[n, 2] == 0}, {-1, Mod[n, 2] == 1}}]"
    assert format(half, "maple") == "piecewise(n - 2*floor(n/2) = 0, 1, n - 2*floor(n/2) = 1, -1)"
    assert half * half + half == half + 1


def test_quasipolynomials_are_values():
    formula = coins(1, 2).quasipolynomial()
    same = (coins(1, 2) + K("q^5")).quasipolynomial()
    assert formula == same == pickle.loads(pickle.dumps(formula)) and hash(formula) == hash(same)
    assert formula != coins(1, 3).quasipolynomial()


def test_other_series_have_none():
    with pytest.raises(InputError, match=r"1 - 2\*q"):
        K("1/(1 - 2q)").quasipolynomial()
    with pytest.raises(InputError, match="x, y are left"):
        IteratedLaurentField("x y")("x/(1 - y)").quasipolynomial()
    assert K("(1 - 2q)/(1 - 4q^2)*(1 + 2q)/(1 - q)").quasipolynomial()(5) == 1
