"""Rational and algebraic answers, many coefficients, and guesses."""

import pickle
from fractions import Fraction
from math import comb, factorial
from random import Random

import pytest
import sympy

from macmahon import (
    CT,
    PT,
    ElliottRational,
    InputError,
    IteratedLaurentField,
    LexOrder,
    Limits,
    NoClosedFormError,
    OmegaGE,
    RationalFunction,
    verify,
)
from macmahon.storage import dumps, loads

K = IteratedLaurentField("l t")
FIBONACCI = "l/(1 - l - l^2)*(t/l)/(1 - t/l - t^2/l^2)"


def recurrent(coefficients, count):
    values = [1]
    while len(values) < count:
        values.append(sum(c * a for c, a in zip(coefficients, reversed(values))))
    return values


@pytest.mark.parametrize("seed", range(12))
def test_a_hadamard_product_multiplies_the_coefficients(seed):
    random = Random(seed)
    a, b = ([random.choice([-2, -1, 1, 3]) for _ in range(random.randint(2, 4))] for _ in "ab")
    f, g = (
        " - ".join(["1", *(f"({c})*({z})^{k}" for k, c in enumerate(p, 1))])
        for p, z in ((a, "l"), (b, "t/l"))
    )
    power = 1 + seed % 2
    G = CT("l")(K.series(f"1/(({f})^{power}*({g}))"))
    first, second = recurrent(a, 40), recurrent(b, 40)
    if power == 2:
        first = [sum(x * y for x, y in zip(first, first[n::-1])) for n in range(40)]
    assert G.simplify().coefficients(40) == G.coefficients(40) == [x * y for x, y in zip(first, second)]
    assert G.simplify() == G
    assert hash(G) == hash(G.simplify())


def test_a_fraction_prints_saves_and_computes():
    G = CT("l")(K.series(FIBONACCI)).simplify()
    assert isinstance(G, RationalFunction)
    assert not isinstance(G, ElliottRational)
    assert (str(G), str(G.denominator)) == ("(t - t^2)/((1 + t)*(1 - 3*t + t^2))", "(1 + t)*(1 - 3*t + t^2)")
    assert (
        loads(dumps(G))
        == pickle.loads(pickle.dumps(G))
        == G
        == K.series(format(G, "sympy"))
        == K.series(G.to_sympy())
    )
    assert G * K("1 - 3*t + t^2") == K("(t - t^2)/(1 + t)")
    assert (G + 1) ** 2 / G - 1 / G == G + 2
    assert G.derivative("t").coefficients(5) == [n * f**2 for n, f in enumerate([1, 1, 2, 3, 5], 1)]


def test_the_order_decides_which_roots_are_small():
    text = "1/((1 - l - l^2)*(1 - 2*t/l))"
    assert CT("l")(K.series(text)).simplify() == K.series("1/(1 - 2*t - 4*t^2)")
    assert CT("l")(IteratedLaurentField("l t", order=LexOrder()).series(text)).simplify() == 0


def test_a_prime_field_has_closed_forms_too():
    F = IteratedLaurentField("l t", base=sympy.GF(7))
    assert CT("l")(F.series(FIBONACCI)).simplify().coefficients(9) == [
        f * f % 7 for f in [0, *recurrent([1, 1], 8)]
    ]


def test_an_explanation_names_the_factors_that_contribute():
    [step] = CT("l").explain(K.series(FIBONACCI)).steps
    assert {str(f.binomial): f.contributes for f in step.terms[0].factors} == {
        "1 - l - l^2": True,
        "1 - t/l - t^2/l^2": False,
    }


def test_verify_compares_a_closed_form_with_the_definition():
    F = K.series(FIBONACCI)
    assert verify("t*(1 - t)/((1 + t)*(1 - 3*t + t^2))", CT("l"), F, seconds=1)
    assert verify("t*(1 - t)/((1 + t)*(1 - 3*t + t^2)) + t^7", CT("l"), F).status == "differs"


@pytest.mark.parametrize(
    ("operator", "text", "polynomial"),
    [
        (CT, "1/(1 - l - t/l - t)", "(1 - 6*t + t**2)*y**2 - 1"),
        (
            CT,
            "(1 - l^2)/(1 - t*(l + 1/l)) + 1/(1 - t)",
            "t**2*(y*(1 - t) - 1)**2 - (1 - t)*(y*(1 - t) - 1) + (1 - t)**2",
        ),
        (CT, "1/(1 - l - t/l)^2", "(1 - 4*t)**3*y**2 - 1"),
        (CT, "1/(1 - l - t/l^2)", "(4 - 27*t)*y**3 - 3*y - 1"),
        (OmegaGE, "(1 - 1/l^2)/(1 - t*(l + 1/l))", "t*(1 - 2*t)*y**2 + (1 - 2*t)*y - 1"),
        (CT, "(l - 1/l)/(1 - t*(l + 1/l)) + t", "y - t"),
    ],
)
def test_a_minimal_polynomial_is_the_known_one(operator, text, polynomial):
    found = operator("l")(K.series(text)).minimal_polynomial("y")
    assert sympy.cancel(found / sympy.sympify(polynomial)).is_Rational


@pytest.mark.parametrize("text", ["1/(1 - t*(l^2 + l + 1/l + 1/l^2))", "1/((1 - l - t/l)*(1 - 2*l - t/l))"])
def test_a_minimal_polynomial_with_several_small_roots_vanishes(text):
    G = CT("l")(K.series(text))
    polynomial, t = sympy.Poly(G.minimal_polynomial("y"), sympy.Symbol("y")), sympy.Symbol("t")
    start = sympy.Poly([G.coefficient(f"t^{k}") for k in range(16)][::-1], t)
    assert (
        sum(start**k * c for k, c in enumerate(polynomial.all_coeffs()[::-1])).rem(sympy.Poly(t**16)).is_zero
    )


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: CT("l")(K.series("1/(1 - l - t/l)")).simplify(), "minimal_polynomial"),
        (lambda: K.series("exp(t)").to_sympy(), "coefficients"),
        (
            lambda: CT("a b")(
                IteratedLaurentField("a b t").series("1/(1 - a - b - t/a/b)")
            ).minimal_polynomial(),
            "guess",
        ),
    ],
)
def test_what_has_no_closed_form_says_what_to_ask(call, advice):
    with pytest.raises(NoClosedFormError, match=advice):
        call()


def test_a_root_may_not_be_named_after_a_variable_of_the_series():
    with pytest.raises(InputError, match="name"):
        K.series("1/(1 - t - t^2)").minimal_polynomial("t")


def test_a_denominator_can_be_chosen_or_the_missing_factor_is_named():
    H = K("(1 + t^15)/((1 - t^2)*(1 - t^4)*(1 - t^6)*(1 - t^10))").simplify()
    assert str(H.with_denominator(2, 4, 6, 10)) == "(1 + t^15)/((1 - t^2)*(1 - t^4)*(1 - t^6)*(1 - t^10))"
    assert H.numerator / H.denominator == H
    with pytest.raises(InputError, match=r"lacks the factor \(1 \+ t\^2\)"):
        H.with_denominator(2, 2, 6, 10)


def test_aperys_numbers_and_walks_are_not_refused_for_their_steps():
    with Limits(series_steps=2000):
        F = IteratedLaurentField("a b c t").series("1/((1 - a - b)*(1 - c - t/(a*b*c)) - t)")
        apery = [sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1)) for n in range(25)]
        assert CT("a b c")(F).coefficients(25) == apery
        W = IteratedLaurentField("x y t").series("(1 - 1/x^2)*(1 - 1/y^2)/(1 - t*(x + 1/x)*(y + 1/y))")
        assert OmegaGE("x y")(W).coefficients(120) == [comb(n, n // 2) ** 2 for n in range(120)]


@pytest.mark.parametrize("seed", range(40))
def test_many_coefficients_are_those_found_one_by_one(seed):
    random, F = Random(seed), IteratedLaurentField("a b t", base=sympy.GF(101) if seed % 8 == 7 else None)

    def steps():
        numbers = [1, -1, 2, "1/2" if seed % 3 == 0 else 3]
        terms = ((random.choice(numbers), *map(random.randint, (-2, -1, 1), (2, 1, 2))) for _ in range(3))
        return " + ".join("({})*a^({})*b^({})*t^{}".format(*term) for term in terms)

    operator = random.choice([CT("a b"), OmegaGE("a b"), OmegaGE("a") @ CT("b"), PT("t") @ CT("a b")])
    G = operator(F.series(f"(1/t - 2*a)/(1 - ({steps()}))/(1 - ({steps()}) - 1/b*t) + 1/(1 - t^2)"))
    assert G.coefficients(8, start=-2) == [G.coefficient(f"t^({k})") for k in range(-2, 6)]


@pytest.mark.parametrize(
    ("text", "coefficient"),
    [
        ("(1 - sqrt(1 - 4*t))/(2*t)", lambda n: comb(2 * n, n) // (n + 1)),
        ("exp(2*t) + log(1/(1 - t))/t", lambda n: Fraction(2**n, factorial(n)) + Fraction(1, n + 1)),
        ("((1 - 3*t)^(1/3))^(-3)", lambda n: 3**n),
    ],
)
def test_a_long_list_in_one_variable_is_the_known_one(text, coefficient):
    assert K.series(text).coefficients(600) == list(map(coefficient, range(600)))


def test_a_guess_says_that_it_is_one_and_needs_its_held_back_terms_to_agree():
    guess = CT("l")(K.series("1/(1 - l - t/l - t)")).guess_recurrence()
    assert guess.coefficients == ((1, 1), (-9, -6), (2, 1))  # Delannoy's
    assert "not proved" in str(guess)
    with pytest.raises(NoClosedFormError, match="No recurrence"):
        (K("1/(1 - t)") + K("t^27")).guess_recurrence(30)


@pytest.mark.parametrize("text", ["1/(1 - x^30)", "1 + x^3", "x^20/(1 - 2x^21)"])
def test_a_guessed_recurrence_rests_on_terms_that_are_not_zero(text):
    series = IteratedLaurentField("x")(text)
    polynomials, a = series.guess_recurrence().coefficients, series.coefficients(300)
    for n in range(250):
        assert not sum(c * n**k * a[n + i] for i, p in enumerate(polynomials) for k, c in enumerate(p))
