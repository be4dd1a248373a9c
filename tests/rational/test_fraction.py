import subprocess
import sys
from fractions import Fraction
from math import gcd

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import IteratedLaurentField
from macmahon.rational import combine, vanishes
from macmahon.terms import RATIONALS, Term
from tests.algebra.witnesses import (
    BASES,
    as_data,
    build,
    element,
    factors_of,
    fraction,
    polynomial_part,
    scalars_of,
    sums,
)

K = IteratedLaurentField("x y")
x, y = K.gens()


def binomial_divisors(monomial, scalar, base):
    """Every (m, d) for which 1 - d·m is a proper divisor of 1 - scalar·monomial."""
    for k in sympy.divisors(gcd(*monomial))[1:]:
        for factor in factors_of(k, scalar, base):
            if max(factor) == 1:
                yield tuple(e // k for e in monomial), -factor[1]


def assert_simplified(data, base, count):
    result = as_data(element(data, base, "x y"[: 2 * count - 1]).simplify())
    assert len(result) <= 1 and fraction(result, base, count) == fraction(data, base, count)

    def binomial(monomial, scalar):
        return polynomial_part({(0,) * count: 1, monomial: -scalar}, base, count)

    for numerator, factors in result:
        above = polynomial_part(numerator, base, count)
        for monomial, scalar, _ in factors:
            assert above.rem(binomial(monomial, scalar))
            for divisor in binomial_divisors(monomial, scalar, base):
                assert (above * binomial(*divisor)).rem(binomial(monomial, scalar))


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("base", BASES.values(), ids=BASES)
@settings(max_examples=15)
@given(st.data())
def test_no_binomial_cancels_or_could_be_smaller(base, count, data):
    terms = data.draw(sums(count, scalars_of(base), terms=2))
    # Multiplying by a divisor of some factor gives the simplification something to find.
    for numerator, factors in terms[:1]:
        for monomial, scalar, _ in factors[:1]:
            for divisor in list(binomial_divisors(monomial, scalar, base))[-1:]:
                terms.append(
                    (
                        {
                            tuple(a + b for a, b in zip(m, divisor[0])): c * divisor[1]
                            for m, c in numerator.items()
                        },
                        factors,
                    )
                )
    assert_simplified(terms, base, count)


@settings(max_examples=40)
@given(sums(1, [1, 1, -1], terms=6))
def test_sums_with_poles_at_roots_of_unity_are_simplified_too(data):
    assert_simplified(data, sympy.QQ, 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(1 + x + x^2)/(1 - x^3)^2", "1/((1 - x)*(1 - x^3))"),
        ("(1 - x)/(1 - x^2)", "1/(1 + x)"),
        ("(1 + 2y/x)/(1 - 4y^2/x^2)", "1/(1 - 2*y/x)"),
        ("(1 + x + x^2 + x^3 + x^4 + x^5)/(1 - x^6)", "1/(1 - x)"),
        ("(1 - x^2)/(1 - x^6)", "(1 - x^2)/(1 - x^6)"),
        ("x/((1 - x)*(x - y)) + y/((1 - y)*(y - x))", "1/((1 - x)*(1 - y))"),
    ],
)
def test_known_fractions(text, expected):
    assert str(K(text).simplify()) == expected


def test_huge_exponents_cancel_sparsely_or_not_at_all():
    n = 10**40
    assert str(((1 + x**n) / (1 - x ** (2 * n))).simplify()) == f"1/(1 - x^{n})"
    assert str(((1 - x**n - x + x ** (n + 1)) / (1 - x) ** 2).simplify()) == f"(1 - x^{n})/(1 - x)"
    assert str((1 / (1 - 2 * x) + x**n / (1 - 2 * x)).simplify()) == f"(1 + x^{n})/(1 - 2*x)"
    assert len(((1 - x**1000 * y**2000) / (1 - x * y**2)).simplify().summands[0].numerator) == 1000


@pytest.mark.parametrize("step", [x, x * y], ids=["dense", "sparse"])
def test_a_long_sum_telescopes(step):
    # Each term is 1/(1 - u^k) - 1/(1 - u^(k+1)).
    u, ks = step.exponents, range(1, 121)
    power = {k: tuple(k * e for e in u) for k in range(1, 122)}
    terms = [Term({power[k]: 1, power[k + 1]: -1}, ((power[k], 1, 1), (power[k + 1], 1, 1))) for k in ks]
    assert K.from_terms([combine(terms, RATIONALS)]) == 1 / (1 - step) - 1 / (1 - step**121)


def test_more_terms_than_one_batch_cancel():
    terms = []
    for k in range(1, 400):
        terms += [Term({(0, 0): 1, (k, 1): 1}, (((2 * k, 2), 1, 1),)), Term({(0, 0): -1}, (((k, 1), 1, 1),))]
    assert vanishes(terms, RATIONALS)
    assert not vanishes(terms[1:], RATIONALS)


@settings(max_examples=40)
@given(sums(1, [1, -1], terms=4))
def test_factors_may_point_either_way(data):
    total = combine([Term(numerator, tuple(factors)) for numerator, factors in data], RATIONALS)
    point = [Fraction(3, 7)]
    assert build([total] if total else [], point, Fraction) == build(data, point, Fraction)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_a_trial_division_does_not_walk_along_a_huge_exponent():
    """The low degree in y does not bound the division by y - x. FLINT would abort the process."""
    script = """
import resource
from macmahon import IteratedLaurentField
G = IteratedLaurentField("x y")("(x^(10^9) + 2*y^3)/(1 - y/x)")
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
print(G.simplify())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert done.stdout == "(2*y^3 + x^1000000000)/(1 - y/x)\n"
