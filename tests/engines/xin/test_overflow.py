"""Each width of the kernel at its boundary: 30 bits in a limb, 31 in a power, and 60 to 64 in a word."""

from fractions import Fraction
from math import comb, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import CT, IteratedLaurentField, OmegaGE
from macmahon.engines.xin import METHODS, Problem, setting
from macmahon.terms import Term
from tests.engines.xin.witnesses import solve

K = IteratedLaurentField("l m x y")
l, m, x, y = K.gens()
BITS = [29, 30, 31, 32, 59, 60, 61, 62, 63, 64, 90, 128]
BOUNDARIES = [2**bits + step for bits in BITS for step in (-1, 0, 1)]


def value(terms, point, prime=2**89 - 1):
    """That of plain terms modulo a prime, where exponents of any size are cheap."""

    def at(exponents, c):
        c = Fraction(int(c.numerator), int(c.denominator))
        powers = prod(pow(u, e, prime) for u, e in zip(point, exponents))
        return c.numerator * pow(c.denominator, -1, prime) * powers % prime

    return (
        sum(
            sum(at(*monomial) for monomial in top.items())
            * prod(pow(1 - at(n, c), -e, prime) for n, c, e in bottom)
            for top, bottom in terms
        )
        % prime
    )


def agree(first, second):
    return value(first.summands, (1, 1, 3, 5)) == value(second.summands, (1, 1, 3, 5)) != 0


@pytest.mark.parametrize("n", BOUNDARIES)
@pytest.mark.parametrize("other", ["x", "y"], ids=["folded", "unfolded"])
def test_exponents_of_the_variables_that_stay(n, other):
    F = K(f"(l + {other}^{n}/l^2)/((1 - l^2*x^{n})*(1 - {other}/l)^2*(1 - m*x^{n // 3}/l^3)*(1 - x*l/m))")
    assert agree(CT("l m")(F), CT("l m")(F, method="elliott"))


@pytest.mark.parametrize("n", BOUNDARIES)
def test_exponents_of_the_variable_that_goes(n):
    """A power of the variable in its place leaves the constant term as it is."""

    def crude(u):
        return (1 + u**-2) / ((1 - u**2 * x) * (1 - y / u**3) ** 2 * (1 - u * x * y))

    assert agree(CT("l")(crude(l**n)), CT("l")(crude(l), method="elliott"))


@pytest.mark.parametrize("n", BOUNDARIES)
def test_coefficients_and_weights(n):
    """The sums and the binomial weights of a triple pole carry these across the boundary."""
    F = (n * l - (n - 2) * x / l + n * x**2) / ((1 - l * x) ** 3 * (1 - x / l**2) ** 3 * (1 - x**2 / l))
    assert CT("l")(F) == CT("l")(F, method="elliott")
    assert CT("l")(l**-n / (1 - l * x) ** 3) == comb(n + 2, 2) * x**n


@pytest.mark.parametrize("n", BOUNDARIES)
def test_powers_of_factors(n):
    """For the coefficients a_k of the first factor, these are Σ a_k·y^k and Σ (k + 1)·a_k·y^k."""
    assert agree(CT("l")(1 / ((1 - l * x) ** n * (1 - y / l))), 1 / (1 - x * y) ** n)
    twice = 1 / (1 - x * y) ** n + n * x * y / (1 - x * y) ** (n + 1)
    assert agree(CT("l")(1 / ((1 - l * x) ** n * (1 - y / l) ** 2)), twice)


@pytest.mark.parametrize("order", [30, 33, 36, 70])
def test_weights_that_pass_a_word_in_the_middle_of_a_residue(order):
    F = 1 / ((1 - l * x) ** order * (1 - x / l) ** order * (1 - x**2 / l) ** 2)
    up, down = ([comb(k + order - 1, k) for k in range(12)] for _ in range(2))
    expected = [
        sum(up[i + j] * down[i] * (j + 1) for i in range(6) for j in range(4) if 2 * i + 3 * j == degree)
        for degree in range(12)
    ]
    assert OmegaGE("m")(CT("l")(F)).coefficients(12) == expected


degrees = st.integers(-5, 5)
weights = st.integers(1, 3) | st.integers(1, 10**6) | st.sampled_from(BOUNDARIES)
factors = st.tuples(
    st.tuples(degrees, degrees, degrees | weights, weights),
    st.sampled_from([1, 1, 1, -1]),
    st.sampled_from([1, 1, 1, 2]),
)
monomials = st.tuples(degrees, degrees, *[degrees | st.sampled_from(BOUNDARIES)] * 2)


@settings(max_examples=60)
@given(monomials, st.lists(factors, min_size=2, max_size=4), st.sampled_from([None, *METHODS]))
def test_words_give_the_sum_that_integers_of_any_size_give(monomial, denominator, method):
    case = Problem([Term({monomial: 1}, tuple(denominator))], (0, 1), method=method)
    in_words = solve(case)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(setting, "WHY_INTERPRETED", "a test")
        assert value(solve(case), (1, 1, 3, 5)) == value(in_words, (1, 1, 3, 5))


@pytest.mark.parametrize("coefficient", [1, 2])
def test_parallel_factors_whose_common_multiple_passes_a_word(coefficient):
    """The powers of l*x that they give are the sums of the primes, and y/l takes each back."""
    primes = [53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101]
    ways = [1] + [0] * 300
    for prime in primes:
        for n in range(prime, 301):
            ways[n] += ways[n - prime]
    F = 1 / prod(1 - (l * x) ** prime for prime in primes)
    assert CT("l")(F / l**300) == ways[300] * x**300
    assert CT("l")(F / (1 - coefficient * y / l)) == F.subs(l=coefficient * y)
