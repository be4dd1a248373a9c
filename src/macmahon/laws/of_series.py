"""The laws of the field: the paper's section 2."""

from fractions import Fraction

from hypothesis import strategies as st

from macmahon.algebra import IteratedLaurentField
from macmahon.algebra.series.schoolbook import plus, times
from macmahon.errors import DivergenceError
from macmahon.laws.checks import Draw, Law, alike, equal, refuses, require
from macmahon.laws.strategies import (
    elliott_rationals,
    exponents,
    lazy_series,
    monomials,
    polynomials,
    scalars,
)


def the_order_is_total(K: IteratedLaurentField, draw: Draw) -> None:
    centre = times(10 ** draw(st.integers(0, 30)), draw(exponents(K)))
    offsets = [
        *draw(st.lists(exponents(K, 30), max_size=8)),
        *(x.exponents for x in K.gens()),
        times(0, centre),
    ]
    points = sorted({plus(centre, offset) for offset in offsets}, key=K.order.key)
    for i, a in enumerate(points):
        for b in points[i + 1 :]:
            before, after = K.order.key(a) < K.order.key(b), K.order.key(b) < K.order.key(a)
            require(before and not after, f"The order is not total: it does not rank {a} and {b}.")


def the_order_is_compatible_with_multiplication(K: IteratedLaurentField, draw: Draw) -> None:
    scale = 10 ** draw(st.integers(0, 30))
    a, b = sorted([draw(exponents(K, 3)), draw(exponents(K, 3))], key=K.order.key)
    for shift in draw(st.lists(exponents(K, 3), min_size=4, max_size=4)):
        for c in (shift, times(scale, shift)):
            require(
                a == b or K.order.key(plus(a, c)) < K.order.key(plus(b, c)),
                f"The order does not respect products: {a} is before {b}, but not once {c} is added.",
            )


def elliott_rational_functions_form_a_ring(K: IteratedLaurentField, draw: Draw) -> None:
    f, g, h = (draw(elliott_rationals(K, factors=2)) for _ in range(3))
    equal((f + g) + h, f + (h + g))
    equal((f * g) * h, f * (h * g))
    equal(f * (g + h), f * g + f * h)
    equal(f, f + 0, 1 * f, (f + g) - g)
    alike(f * g + h, K.series(f) * K.series(g) + K.series(h))


def series_form_a_field(K: IteratedLaurentField, draw: Draw) -> None:
    f, g, h = (draw(lazy_series(K)) for _ in range(3))
    alike((f + g) + h, f + (h + g))
    alike((f * g) * h, f * (h * g))
    alike(f * (g + h), f * g + f * h)
    alike(f, f + 0, 1 * f, (f + g) - g)
    alike(f * (1 / f), K(1))


def ord_is_multiplicative(K: IteratedLaurentField, draw: Draw) -> None:
    f, g = (draw(elliott_rationals(K) | lazy_series(K)) for _ in range(2))
    equal((f * g).ord(), f.ord() * g.ord())


def the_support_is_walked_in_order(K: IteratedLaurentField, draw: Draw) -> None:
    f = draw(elliott_rationals(K))
    terms = [term for _, term in zip(range(5), f.support())]
    equal(f.ord(), terms[0][0])
    for (earlier, _), (later, scalar) in zip(terms, terms[1:]):  # noqa: RUF007
        require(K.is_small(later / earlier), f"{later} was given after {earlier}")
        equal(f.coefficient(later), scalar)


def the_composition_law_holds(K: IteratedLaurentField, draw: Draw) -> None:
    """Σ b_i·f^i exists for a small f, and taking b to it respects products."""
    f = K.series(draw(polynomials(K, terms=2, degree=1, small=True)))
    c = draw(scalars(K))
    alike(f.compose(lambda i: c**i), 1 / (1 - c * f))
    alike(f.compose(lambda i: i + 1), f.compose(lambda _: 1) ** 2)
    alike(f.compose([1, c, 0, 1]), 1 + c * f + f**3)
    large = f + 1 / draw(monomials(K, small=True))
    require(refuses(DivergenceError, lambda: large.compose(lambda _: 1)), f"{large} was taken for small")


def exp_log_and_roots_obey_their_equations(K: IteratedLaurentField, draw: Draw) -> None:
    f, g = (K.series(draw(polynomials(K, terms=terms, degree=1, small=True))) for terms in (2, 1))
    q = 3 if K.scalars.characteristic == 2 else 2
    alike(((1 + f) ** Fraction(1, q)) ** q, 1 + f)
    if not K.scalars.characteristic:
        alike((f + g).exp(), f.exp() * g.exp())
        alike((1 + f).log().exp(), 1 + f)


def derivatives_obey_the_product_rule(K: IteratedLaurentField, draw: Draw) -> None:
    f, g, x = draw(elliott_rationals(K, factors=2)), draw(lazy_series(K)), draw(st.sampled_from(K.names))
    alike((f * g).derivative(x), f.derivative(x) * g + f * g.derivative(x))


LAWS: list[Law] = [
    the_order_is_total,
    the_order_is_compatible_with_multiplication,
    elliott_rational_functions_form_a_ring,
    series_form_a_field,
    ord_is_multiplicative,
    the_support_is_walked_in_order,
    the_composition_law_holds,
    exp_log_and_roots_obey_their_equations,
    derivatives_obey_the_product_rule,
]
