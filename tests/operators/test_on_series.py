"""The operators on series that are not Elliott-rational."""

import pickle
from fractions import Fraction
from math import comb, factorial

import pytest

from macmahon import CT, PT, IteratedLaurentField, LimitError, OmegaEQ, OmegaGE, Res

K = IteratedLaurentField("l m x")
WALKS = K.series("1/(1 - x*(l + 1/l))")


def test_closed_walks_are_counted_by_central_binomial_coefficients():
    assert CT("l")(WALKS).coefficients(41) == [0 if n % 2 else comb(n, n // 2) for n in range(41)]


def test_closed_walks_in_the_plane_are_counted_by_their_squares():
    walks = OmegaEQ("l m")(K.series("1/(1 - x*(l + 1/l + m + 1/m))"))
    assert walks.coefficients(13)[::2] == [comb(2 * n, n) ** 2 for n in range(7)]


def test_omega_ge_counts_the_walks_that_end_on_the_right():
    expected = [sum(comb(n, k) for k in range(n + 1) if 2 * k >= n) for n in range(20)]
    assert OmegaGE("l")(WALKS).coefficients(20) == expected


def test_pt_keeps_the_variable():
    assert PT("l")(WALKS).window(x=3) == K("1 + l*x + (2 + l^2)*x^2 + (3*l + l^3)*x^3")


def test_a_residue_gives_a_bessel_function():
    bessel = Res("l")(K.series("exp(x*(l + 1/l))"))
    assert bessel.coefficients(10)[1::2] == [Fraction(1, factorial(k) * factorial(k + 1)) for k in range(5)]


def test_the_constant_term_is_walked_without_the_powers_of_its_variable():
    diagonal = CT("l")(K.series("1/(1 - l - x/l)"))
    assert repr(diagonal**2) == "1 + 4*x + 16*x^2 + 64*x^3 + 256*x^4 + 1024*x^5 + ..."
    assert (1 / diagonal**2).coefficients(8) == [1, -4, 0, 0, 0, 0, 0, 0]


def test_a_constant_term_with_finitely_many_terms_is_known_whole():
    assert CT("l")(K.series("exp(l)*(x + 1/l)^2")) == K("x^2 + 2*x + 1/2")
    assert OmegaGE("l")(K.series("l^2*exp(x/l)")) == K("1 + x + x^2/2")
    assert CT("l")(K.series("l*exp(l)")) == PT("l")(K.series("exp(x/l)/l")) == 0


@pytest.mark.parametrize("text", ["exp(l)", "1/(1 - l - x)", "1/(1 - 2*l)", "1/(1 - l*m - x)"])
def test_omega_ge_refuses_a_sum_that_it_cannot_show_to_exist(text):
    with pytest.raises(LimitError, match="not small at"):
        OmegaGE("l m")(K.series(text))


def test_omega_ge_sums_what_another_variable_holds_down():
    assert OmegaGE("l m")(K.series("l^2*exp(m/l)")) == Fraction(5, 2)


def test_the_result_pickles():
    assert pickle.loads(pickle.dumps(OmegaGE("l")(WALKS))).coefficients(5) == [1, 1, 3, 4, 11]
