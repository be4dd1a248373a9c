from fractions import Fraction
from math import prod

import pytest
from hypothesis import given, settings

from macmahon.engines.barvinok import cone_terms, graded_terms
from macmahon.runtime import Run, finish
from macmahon.terms import Term
from tests.engines.barvinok.polyhedra import (
    PATHS,
    expansion,
    forced,
    graded_polyhedra,
    payments,
    points,
    polytopes,
    purse,
    semimagic,
    series,
    units,
)

SERIES_PATHS = PATHS | {
    "by listing": {"engines.barvinok.slices.MOST_EARLY_SLICES": -1},
    "periods too long": {"engines.barvinok.traversal.LONGEST_PERIOD": 2},
}


@pytest.mark.parametrize("name", SERIES_PATHS)
@settings(max_examples=35)
@given(graded_polyhedra())
def test_series_agree_with_enumeration(name, polyhedron):
    rows, grading, expected = polyhedron
    with forced(SERIES_PATHS[name]):
        assert series(rows, grading, len(expected)) == expected


@pytest.mark.parametrize("name", SERIES_PATHS)
def test_the_series_holds_far_past_the_counts_that_it_was_made_from(name):
    coins = [6, 10, 15, 77]
    with forced(SERIES_PATHS[name]):
        assert series(units(4), coins, 2000) == payments(coins, 2000)


@pytest.mark.parametrize("name", PATHS)
def test_semimagic_squares_of_order_four_have_their_known_numerator(name):
    known = Term({(n,): c for n, c in enumerate([1, 14, 87, 148, 87, 14, 1])}, (((1,), 1, 10),))
    with forced(PATHS[name]):
        assert finish(graded_terms(*semimagic(4), Run())) == [known]


def test_too_few_primes_cost_only_another_attempt():
    coins = [1] * 15 + [97]
    with forced({"engines.barvinok.slices._length_guess": lambda root: 0}):
        assert series(units(16), coins, 400) == payments(coins, 400)


def test_degrees_may_start_anywhere():
    far = 10**30
    assert finish(graded_terms([[1, far]], [3], Run())) == [Term({(-3 * far,): 1}, (((3,), 1, 1),))]


def test_a_huge_weight_leaves_the_numerator_short():
    terms = finish(graded_terms(units(2), [1, 10**20], Run()))
    assert expansion(terms, 5) == [1] * 5
    assert sum(len(term.numerator) for term in terms) < 10


def test_vertices_of_distant_degrees_are_summed():
    rows = [*units(2), [1, 1, 0], [-1, 0, 150]]
    assert series(rows, [1, 1], 200) == [min(n, 150) + 1 for n in range(200)]


def test_a_zero_grading_counts():
    assert finish(graded_terms(purse([1, 1], 3), [0, 0], Run())) == [Term({(0,): 10}, ())]


def value(terms, point):
    def at(exponents):
        return prod(Fraction(x) ** e for x, e in zip(point, exponents))

    return sum(
        sum(c * at(m) for m, c in numerator.items()) / prod((1 - c * at(m)) ** e for m, c, e in denominator)
        for numerator, denominator in terms
    )


@settings(max_examples=40)
@given(polytopes(is_sheared=False))
def test_cone_terms_sum_to_one_monomial_for_each_point(polytope):
    rows, size, _ = polytope
    monomials = [Term(dict.fromkeys(points(rows, size, range(7)), 1), ())]
    assert value(finish(cone_terms(rows, size, Run())), [2, 3, 5, 7]) == value(monomials, [2, 3, 5, 7])


def test_cone_terms_of_an_unbounded_set_give_its_rational_function():
    rows = [[2, -3, 0], [0, 1, 0]]
    known = [Term({(0, 0): 1, (2, 1): 1}, (((1, 0), 1, 1), ((3, 2), 1, 1)))]
    assert value(finish(cone_terms(rows, 2, Run())), [2, 3]) == value(known, [2, 3])
