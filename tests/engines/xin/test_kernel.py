"""The kernel's storage beside plain integers, in both of its builds."""

import pickle
from collections import Counter
from importlib import import_module
from random import Random

import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from macmahon.loops import WHY_INTERPRETED
from macmahon.terms import Term

BUILDS = ["unbounded"] if WHY_INTERPRETED else ["kernel", "unbounded"]
near_a_boundary = st.builds(
    lambda bits, step, sign: sign * (2**bits + step),
    st.sampled_from([29, 30, 31, 46, 59, 60, 61]),
    st.integers(-1, 1),
    st.sampled_from([1, -1]),
)
words = st.integers(-3, 3) | near_a_boundary | st.integers(-(2**62), 2**62)
integers = words | st.integers(-(2**500), 2**500)
polynomials = st.tuples(st.integers(-9, 9), st.lists(integers, min_size=1, max_size=12))


def part(build, module, name):
    return getattr(import_module(f"macmahon.engines.xin.{build}.{module}"), name)


def coefficients(polynomial):
    return {degree: c for degree, c in enumerate(polynomial.integers(), polynomial.low) if c}


@pytest.mark.parametrize("build", BUILDS)
@given(polynomials, st.lists(st.tuples(polynomials, words, st.integers(-20, 20)), max_size=8))
def test_a_sum_of_dense_polynomials_is_exact(build, first, summands):
    dense = part(build, "polynomials", "DensePolynomial").of
    total, expected = dense(*first), Counter(dict(enumerate(first[1], first[0])))
    for (low, numbers), weight, shift in summands:
        summand = dense(low, numbers)
        total = total.plus(summand, weight, shift)
        expected.update({degree: c * weight for degree, c in enumerate(numbers, low + shift)})
        assert coefficients(summand) == {degree: c for degree, c in enumerate(numbers, low) if c}
        assert total.trim() == any(expected.values())
    assert coefficients(total) == {degree: c for degree, c in expected.items() if c}


@pytest.mark.skipif(WHY_INTERPRETED is not None, reason="needs the binaries")
@given(polynomials, integers)
def test_limbs_multiply_by_a_weight_of_any_size(polynomial, weight):
    product = part("kernel", "polynomials", "DensePolynomial").of(*polynomial).long_multiple(weight)
    assert product.integers() == [c * weight for c in polynomial[1]]


@pytest.mark.parametrize("build", BUILDS)
def test_the_test_for_roots_of_unity_tells_the_cyclotomic_polynomials_apart(build):
    dense = part(build, "polynomials", "DensePolynomial").of
    for order in range(1, 61):
        product = fmpz_poly.cyclotomic(order) * fmpz_poly([3**50, 1])
        polynomial = dense(-4, list(map(int, product.coeffs())))
        assert [n for n in range(1, 61) if polynomial.may_vanish_at(n)] == [order]


TERMS = [
    Term({(1, 0, 3): 2**100, (1, 0, 5): -7, (-2, 1, 0): 1}, (((1, -1, 2), 1, 1), ((0, 0, 2), 1, 3))),
    Term({(0, 0, 10**6): 5, (0, 0, 0): 1}, (((0, 0, 10**5), 1, 2),)),
]


@pytest.mark.parametrize("reader", BUILDS)
@pytest.mark.parametrize("writer", BUILDS)
@pytest.mark.parametrize("folded", [None, 2])
def test_one_build_opens_the_parcels_of_another(reader, writer, folded):
    first, second = (part(build, "workspace", "Workspace")(3, folded) for build in (writer, reader))
    parcels = pickle.loads(pickle.dumps(first.dealt(first.sum_of(TERMS), 1)))
    assert second.terms(second.opened(parcels)) == TERMS


@pytest.mark.parametrize("build", BUILDS)
def test_damaged_bytes_are_refused_or_hold_some_terms(build):
    space, random, refused = part(build, "workspace", "Workspace")(3, None), Random(0), 0
    data = space.dealt(space.sum_of(TERMS), 1)[0].data
    for _ in range(500):
        damaged = bytearray(data[: random.choice([None, None, random.randrange(1, len(data))])])
        damaged[random.randrange(len(damaged))] = random.randrange(256)
        try:
            assert space.opened([space.checked(bytes(damaged))]).count <= len(TERMS)
        except (ValueError, OverflowError):
            refused += 1
    assert 100 < refused < 500


@pytest.mark.parametrize("build", BUILDS)
def test_a_sparse_numerator_stays_sparse_when_it_is_folded(build):
    space, term = (
        part(build, "workspace", "Workspace")(1, 0),
        Term({(3001 * k,): k for k in range(1, 3000)}, ()),
    )
    [parcel] = space.dealt(space.sum_of([term]), 1)
    assert parcel.words < 10 * len(term.numerator)
    assert space.terms(space.opened([parcel])) == [term]
