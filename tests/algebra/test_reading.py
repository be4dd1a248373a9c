from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import InputError, IteratedLaurentField, LimitError, NotElliottError, ParseError
from macmahon.algebra.core.reader import names_of
from tests.algebra.witnesses import BASES, SYMBOLS, X, Y, as_data, build, element, fraction, scalars_of, sums

K = IteratedLaurentField("x y")
x, y = K.gens()


@settings(max_examples=30)
@given(sums())
def test_text_sympy_and_python_give_the_same_element(data):
    expression = build(data, SYMBOLS, sympy.sympify)
    ours = element(data)
    assert K(expression) == K(str(expression)) == ours
    point = {X: sympy.Rational(101, 103), Y: sympy.Rational(-107, 109)}
    assert sympy.sympify(ours).subs(point) == expression.subs(point)


@pytest.mark.parametrize("base", BASES.values(), ids=BASES)
@settings(max_examples=20)
@given(st.data())
def test_a_denominator_may_come_multiplied_out(base, data):
    field = IteratedLaurentField("x y", base=base)
    u, v = field.gens()
    product = 3 * u / v
    for _ in range(data.draw(st.integers(1, 4))):
        a, b = data.draw(st.tuples(st.integers(-2, 2), st.integers(-2, 2)).filter(any))
        m = field(data.draw(st.sampled_from(scalars_of(base)))) * u**a * v**b
        product *= data.draw(st.sampled_from([1 - m, 1 - m, 1 + m + m**2, 1 - m + m**2, 1 - m**2]))
    expanded = field(str(product))
    assert fraction(as_data(1 / expanded), base) == fraction(as_data(expanded), base) ** -1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + x + x^2", "(1 - x)/(1 - x^3)"),
        ("1 + 2*x + 4*x^2", "(1 - 2*x)/(1 - 8*x^3)"),
        ("1 + 2*x + 2*x^2", "(1 - 2*x + 2*x^2)/(1 + 4*x^4)"),
        ("1 + 3*x + 3*x^2", "(1 - 3*x + 6*x^2 - 9*x^3 + 9*x^4)/(1 + 27*x^6)"),
        ("1 - x - x^2 + x^4 + x^5 - x^6", "1/((1 - x)*(1 - x^2)*(1 - x^3))"),
        ("1/(1 - x) + 1/(1 + x)", "1/2 - x^2/2"),
    ],
)
def test_the_reciprocal_of_a_divisor_of_binomials(text, expected):
    assert sympy.cancel(sympy.sympify(expected) * sympy.sympify(text)) == 1
    assert str(1 / K(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "(1 - x)*(1 - x^N)",
        "(1 - 2x)*(1 - 3x^N)^2*(1 + x^(N + 1))",
        "(1 + x + x^2)*(1 - x^N)",
        "(1 + x^N + x^(2N))*(1 - y^N/x)*(1 - y)",
        "(1 - x^N)^3*(1 - x^(N + 1))*(1 - x^(N + 2))",
    ],
)
def test_a_sparse_denominator_is_factored_as_a_sparse_one(text):
    product = K(text.replace("2N", "2*N").replace("N", "(10^40)"))
    assert 1 / K(str(product)) == 1 / product


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1/(1 - x - y)", "1 - x - y"),
        ("x/((1 - x)*(1 - x - x^2)^3)", "1 - x - x^2"),
        ("1/(1 - 2x + x^2 - y + x*y)", "1 - x - y"),
        ("1/(1 - 2x + x^3)", "1 - x - x^2"),
        ("1/(1 - 3x + x^2)", "1 - 3*x + x^2"),
        ("1/(1 + x + 2x^2)", "1 + x + 2*x^2"),
        ("1/(1 - x - x^1000000000)", "1 - x - x^1000000000"),
        ("1/(1/(1 - x) + 1/(1 - y))", "2 - x - y"),
    ],
)
def test_a_denominator_that_is_not_elliott_is_named(text, factor):
    with pytest.raises(NotElliottError) as error:
        K(text)
    assert error.value.factor == factor


@pytest.mark.parametrize(
    "text", ["11 + (y^2 + y^11 + (9^9 + y)^21)^2 + 2*y^2", "2 + 9^900*y + 9^900*y^199 + 2*y^200"]
)
def test_long_coefficients_do_not_delay_the_refusal(text):
    with pytest.raises(NotElliottError):
        1 / K(text)


@pytest.mark.parametrize("scalar", [1, -1, -4, -27, 16, 125, Fraction(1, 64), 3**15])
def test_every_irreducible_factor_of_a_binomial_has_a_reciprocal(scalar):
    for degree in (8, 10, 12, 15, 30):
        for factor, _ in sympy.factor_list(1 - sympy.sympify(scalar) * X**degree)[1]:
            assert (1 / K(factor)).evaluate(x=7) * factor.subs(X, 7) == 1


def test_what_is_elliott_depends_on_the_base():
    fibonacci = [1, 1, 2, 3, 5, 8, 13, 21, 34, 55]
    modular = IteratedLaurentField("x", base=sympy.GF(7))("1/(1 - x - x^2)")
    assert modular.coefficients(10) == [f % 7 for f in fibonacci]
    golden = IteratedLaurentField("x", base=sympy.QQ.algebraic_field(sympy.sqrt(5)))("1/(1 - x - x^2)")
    assert golden.coefficients(10) == fibonacci


def test_a_denominator_too_long_to_factor_is_not_called_non_elliott():
    with pytest.raises(LimitError):
        K("1/(1 + 3x + 2x^1000000000)")


@pytest.mark.parametrize(
    ("text", "position"), [("1 + z", 4), ("x^y", 0), ("1 + x^(1/2)", 4), ("2*exp(x)", 2), ("sqrt(2)*x", 0)]
)
def test_text_that_is_no_element_is_refused_with_its_place(text, position):
    with pytest.raises(ParseError) as error:
        K(text)
    assert error.value.position == position


def test_numbers_in_text_are_exact():
    assert K("0.1*x + sqrt(9/4) + 8^(2/3) + 2^-1 + 0^0") == x / 10 + 7
    assert K("x^(2*3 - 1)/0.5") == 2 * x**5
    assert K("0*x + 0") == 0


def test_ten_thousand_summands_are_read():
    total = K(" + ".join(f"{k}*x^{k}" for k in range(10_000)))
    assert total.evaluate(x=1) == 10_000 * 9_999 // 2


def test_sympy_objects_of_each_kind_convert():
    assert K(sympy.Poly(X**2 - Y, X, Y)) == x**2 - y
    assert K(sympy.Symbol("x", positive=True) / 2) == x * sympy.Rational(1, 2) == x * Fraction(1, 2)
    assert IteratedLaurentField("a_1")(sympy.IndexedBase("a")[1]).exponents == (1,)
    assert names_of(1 / (1 - X * Y)) == ["x", "y"]
    assert sympy.latex(1 / (1 - x)) == r"\frac{1}{1 - x}"
    for expression in (sympy.Float(0.5) * X, sympy.sin(X), sympy.pi * X, sympy.I * X, sympy.Eq(X, 1)):
        with pytest.raises(InputError):
            K(expression)


def test_sympy_keeps_the_structure():
    assert (1 / (1 - x) ** 2 + y / (1 - x * y)).to_sympy() == 1 / (1 - X) ** 2 + Y / (1 - X * Y)
    assert IteratedLaurentField("E gamma")("E*gamma").to_sympy().free_symbols == set(sympy.symbols("E gamma"))
