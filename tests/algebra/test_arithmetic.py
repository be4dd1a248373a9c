import pickle
from fractions import Fraction
from math import comb, prod

import attrs
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from multipledispatch.conflict import ambiguities

from macmahon import (
    ElliottRational,
    FieldMismatchError,
    InputError,
    IteratedLaurentField,
    LaurentMonomial,
    LaurentPolynomial,
    LimitError,
    Limits,
)
from macmahon.algebra.core import dispatch
from tests.algebra.witnesses import BASES, as_data, build, element, fraction, scalars_of, sums

K = IteratedLaurentField("l x y")
l, x, y = K.gens()
POINT = Fraction(101, 103), Fraction(-107, 109)


def at_point(data):
    return build(data, POINT, Fraction)


@settings(max_examples=60)
@given(sums(), sums())
def test_arithmetic_agrees_with_the_values_at_a_point(a, b):
    f, g, u, v = element(a), element(b), at_point(a), at_point(b)
    for ours, expected in [
        (f + g, u + v),
        (f - g, u - v),
        (f * g, u * v),
        (f**2, u**2),
        (2 - f / 3, 2 - u / 3),
    ]:
        assert at_point(as_data(ours)) == expected


@pytest.mark.parametrize("base", BASES.values(), ids=BASES)
@settings(max_examples=15)
@given(st.data())
def test_equality_and_hash_agree_with_sympy_over_each_base(base, data):
    a, b = (data.draw(sums(scalars=scalars_of(base), terms=2)) for _ in range(2))
    f, g = element(a, base), element(b, base)
    assert (f == g) == (fraction(a, base) == fraction(b, base))
    u, _ = f.field.gens()
    disguised = (f + g).simplify() - g * (1 + u) / (1 - u**2) * (1 - u)
    assert disguised == f and hash(disguised) == hash(f)
    assert disguised + u**50 != f
    assert pickle.loads(pickle.dumps(f)) == f == f.field(str(f))


@pytest.mark.parametrize("number", [0, 1, -1, -2, 10**40, Fraction(-3, 7), Fraction(1, 2**61 - 1)])
def test_a_constant_equals_its_number_and_hashes_as_it_does(number):
    disguised = number * (1 / (1 - x) + 1 / (1 - 1 / x))
    assert disguised == number and number == K(number)
    assert hash(disguised) == hash(number) == hash(K(number))
    assert bool(disguised) == bool(number)


def test_a_product_hashes_as_its_expansion_does():
    assert hash((1 - x) ** 2 * (2 + y)) == hash(K("2 - 4x + 2x^2 + y - 2x*y + x^2*y"))


def test_the_hash_survives_a_pole_at_its_point():
    prime = K.scalars.reduction().size
    disguised = x + (1 / (1 - y ** (prime - 1)) + 1 / (1 + y ** (prime - 1))) - 2 / (1 - y ** (2 * prime - 2))
    assert hash(disguised) == hash(x) and disguised == x
    assert hash(K(Fraction(1, prime))) == hash(Fraction(1, prime))


def test_modulo_a_prime_only_the_least_residue_is_equal():
    field = IteratedLaurentField("x", base=sympy.GF(7))
    assert field(10) == 3 and hash(field(10)) == hash(3)
    assert field(10) != 10 and field(10) == field(-4) == field("1/5")
    assert field("x^7") != field("x") and field("(1 + x)^7") == field("1 + x^7")


def test_arithmetic_gives_the_narrowest_type():
    assert type(2 * x / y**3) is type((x + y) - y) is type(x**0) is LaurentMonomial
    assert type((1 + x) * (1 - y) / x) is type(x - x) is type(1 / (1 / (1 - x))) is LaurentPolynomial
    assert type(1 / (1 - x)) is ElliottRational
    assert type(1 / (1 - x) - 1 / (1 - x) + x) is LaurentMonomial


def test_no_dispatcher_is_ambiguous():
    for operation in (dispatch.add, dispatch.mul, dispatch.div):
        assert operation.funcs and not ambiguities(operation.funcs)


def test_elements_and_fields_are_immutable():
    for value, name in [(x, "field"), (1 / (1 - x), "field"), (K, "names")]:
        with pytest.raises(attrs.exceptions.FrozenInstanceError):
            setattr(value, name, None)


def test_a_product_of_forty_binomials_is_never_multiplied_out():
    field = IteratedLaurentField([f"x{i}" for i in range(40)])
    with Limits(expansion=50):
        product = prod((1 - v) ** 10 for v in field.gens())
        inverse = pickle.loads(pickle.dumps(1 / (2 * product)))
        assert repr(product).startswith("(1 - x0)^10*(1 - x1)^10")
        assert product != 0 and product != 2 * product and hash(product) == hash(1 * product)
        assert inverse * product == Fraction(1, 2)
        assert (
            1 / (1 / inverse) == inverse == field("1/2/(" + "*".join(f"(1-x{i})^10" for i in range(40)) + ")")
        )
    assert [e for _, _, e in inverse.summands[0].denominator] == [10] * 40


def test_exponents_may_have_any_size():
    n = 10**40
    assert ((1 + x**n / y) ** 9).coefficient(x ** (4 * n) / y**4) == comb(9, 4)
    assert (1 - x ** (2 * n)) / (1 - x**n) == 1 + x**n
    assert (1 - x**n) / (1 - x) != 1 / (1 - x)
    assert str(K(f"x^{'9' * 5000}")) == f"x^{'9' * 5000}"


def test_a_long_sum_keeps_every_term():
    total = sum(x**k / (1 - y**k) for k in range(1, 301))
    assert total.coefficient(x**150 * y**300) == 1 and len(total.terms) == 300


def test_a_whole_exponent_may_have_any_type():
    assert x ** Fraction(4, 2) == x ** sympy.Integer(2) == x ** fmpq(2) == x * x
    assert (x**2) ** fmpq(1, 2) == x


@pytest.mark.parametrize(
    "divide", [lambda: x / 0, lambda: 1 / (x - x), lambda: (1 / (1 - x) - x / (1 - x) - 1) ** -1]
)
def test_division_by_zero_is_refused(divide):
    with pytest.raises(ZeroDivisionError):
        divide()


def test_two_fields_do_not_mix_but_convert_on_purpose():
    other = IteratedLaurentField("y x z")
    with pytest.raises(FieldMismatchError, match=r"x is in Q<<l, x, y>> and z is in Q<<y, x, z>>"):
        x + other("z")
    assert other("x") != x
    assert other(1 / (x - y)) == other("1/(x - y)") and other(1 / (x - y)).ord() == other("1/y")
    assert other(x + 1 / (1 - l) - l / (1 - l)) == other("1 + x")
    with pytest.raises(InputError, match="l is not a variable"):
        other(l)


@pytest.mark.parametrize("attempt", [lambda: x * 0.5, lambda: K(1j), lambda: x ^ 2, lambda: K(None)])
def test_what_is_not_exact_arithmetic_is_refused(attempt):
    with pytest.raises(InputError):
        attempt()


@pytest.mark.parametrize(
    ("attempt", "limit"),
    [
        (lambda: K("(1 + x + y)^1000000"), "expansion"),
        (lambda: (1 + x + y) ** 1000000, "expansion"),
        (lambda: K("(1 + x)^1000000"), "expansion"),
        (lambda: K("(1 + x)^(10^400)"), "expansion"),
        (lambda: K("(1 + x + y)^1000 * (1 + l + 1/x)^1000").terms, "expansion"),
        (lambda: K("9^9^9"), "digits"),
        (lambda: K("(2*x)^(10^400)"), "digits"),
        (lambda: K("1/(2 - x)^(10^12)"), "digits"),
        (lambda: K("x^(10^40)").evaluate(x=2), "digits"),
        (lambda: K("1/(1 - 2*x)").coefficient(x**10**30), "digits"),
        (lambda: K("1/(1 - x)").coefficients(10**12), "expansion"),
        (lambda: K("1/(1 - x)^(10^9) + y").simplify(), "expansion"),
        (lambda: K("1/(1 - x)^(10^9) + x").simplify(), "expansion"),
    ],
)
def test_what_is_too_large_is_refused(attempt, limit):
    with pytest.raises(LimitError) as error:
        attempt()
    assert error.value.limit == limit


def test_a_power_in_few_directions_is_not_mistaken_for_a_large_one():
    with Limits(expansion=1000):
        power = sum((x * y * l) ** (7 * k) for k in range(10)) ** 100
        assert power.evaluate(l=1, x=1, y=1) == 10**100
