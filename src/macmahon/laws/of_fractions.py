"""The laws of rational functions with any denominator."""

from math import prod
from typing import Any

from hypothesis import assume
from hypothesis import strategies as st

from macmahon.algebra import IteratedLaurentField, RationalFunction
from macmahon.errors import NoClosedFormError
from macmahon.laws.checks import Draw, Law, alike, equal, require
from macmahon.laws.strategies import polynomials
from macmahon.operators import CT, PT, OmegaGE, Res


def _fraction(K: IteratedLaurentField, draw: Draw, factors: int) -> Any:
    units = [1 - draw(polynomials(K, terms=2, degree=1, small=True)) for _ in range(factors)]
    return prod((1 / K.series(unit) for unit in units), start=draw(polynomials(K, terms=2, degree=1)))


def _has_closed_forms(K: IteratedLaurentField) -> bool:
    return K.scalars.is_rational or bool(K.scalars.characteristic)


def a_simplified_fraction_is_the_same_series(K: IteratedLaurentField, draw: Draw) -> None:
    f = _fraction(K, draw, 1) + _fraction(K, draw, 1)
    require(isinstance(f, RationalFunction), f"{f} is not seen to be rational")
    if _has_closed_forms(K):
        alike(f.simplify(), f)
        equal(f.simplify() * f.denominator, f.numerator)
        equal(hash(f.simplify()), hash(f))


def a_closed_form_expands_to_the_series_of_the_definition(K: IteratedLaurentField, draw: Draw) -> None:
    f, names = _fraction(K, draw, 2), draw(st.permutations(K.names))[: draw(st.integers(1, 2))]
    result = draw(st.sampled_from([CT, PT, Res, OmegaGE]))(" ".join(names))(f)
    try:
        alike(result.simplify(), result)
    except NoClosedFormError:
        assume(not _has_closed_forms(K))


def a_minimal_polynomial_vanishes_at_its_series(K: IteratedLaurentField, draw: Draw) -> None:
    operator = draw(st.sampled_from([CT, PT, Res, OmegaGE]))(draw(st.sampled_from(K.names)))
    result = operator(_fraction(K, draw, 1))
    if K.scalars.is_rational:
        polynomial, value = result.minimal_polynomial("root"), K.series(0)
        [root] = [symbol for symbol in polynomial.free_symbols if symbol.name == "root"]
        for coefficient in polynomial.as_poly(root).all_coeffs():
            value = value * result + K(coefficient)
        equal(value.window(1), 0)


LAWS: list[Law] = [
    a_simplified_fraction_is_the_same_series,
    a_closed_form_expands_to_the_series_of_the_definition,
    a_minimal_polynomial_vanishes_at_its_series,
]
