from math import comb, gcd

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon.engines.barvinok import count_points, counting
from macmahon.errors import InputError
from macmahon.rational.modular.residues import primes_past
from macmahon.runtime import Run, finish
from tests.engines.barvinok.polyhedra import (
    PATHS,
    counted,
    dot,
    forced,
    payments,
    polytopes,
    purse,
    semimagic,
    units,
)


@pytest.fixture(params=PATHS)
def path(request):
    with forced(PATHS[request.param]):
        yield


@pytest.mark.parametrize("path", PATHS.values(), ids=list(PATHS))
@settings(max_examples=60)
@given(polytopes())
def test_counts_agree_with_enumeration(path, polytope):
    rows, _, expected = polytope
    with forced(path):
        assert counted(rows) == expected


def test_a_space_of_dimension_zero_holds_one_point_or_none(path):
    assert [finish(count_points(rows, 0, Run())) for rows in ([], [[0]], [[3], [0]], [[3], [-1]])] == [
        1,
        1,
        1,
        0,
    ]


def test_cones_of_large_index_give_the_count_of_the_coin_table(path):
    coins = [4099, 5003, 7919, 10007]
    assert counted(purse(coins, 60_000)) == sum(payments(coins, 60_001))


@pytest.mark.parametrize("total", [2**37 - 1, 2**38, 2**53 + 1, 2**63, 10**300])
def test_a_right_hand_side_may_have_any_size(path, total):
    # The series 1/((1 - q)^4 (1 - q^2)) is (1 + q)^4/(1 - q^2)^5.
    expected = sum(comb(4, k) * comb((total - k) // 2 + 4, 4) for k in range(total % 2, 5, 2))
    assert counted(purse([1, 1, 1, 2], total)) == expected


@pytest.mark.parametrize("total", [7, 2**34 + 1, 2**38 - 1, 2**60 + 1])
def test_degenerate_vertices_far_from_the_origin_count_once(path, total):
    rows = [[*row[:-2], row[-2] * total] for row in semimagic(3)[0]]
    assert counted(rows) == comb(total + 4, 4) + comb(total + 3, 4) + comb(total + 2, 4)  # MacMahon


def test_a_lattice_that_is_far_from_cyclic_is_counted(path):
    signs = [[a, b, c, d, 5] for a in (1, -1) for b in (1, -1) for c in (1, -1) for d in (1, -1)]
    assert counted(signs) == sum(2**k * comb(4, k) * comb(5, k) for k in range(5))  # a Delannoy number


@pytest.mark.parametrize("length", [2**59, 2**61, 2**64])
def test_a_long_strip_is_counted_exactly_in_or_past_int64(path, length):
    assert counted([*units(2), [-1, 0, 99], [-1, -1, length]]) == 100 * (length + 1) - comb(100, 2)


def test_a_direction_orthogonal_to_an_edge_costs_only_another_attempt(path, monkeypatch):
    directions, fair = [], counting.random_direction

    def unlucky(dimension, attempt):
        directions.append([primes_past(1, 0)[0]] * dimension if attempt == 0 else fair(dimension, attempt))
        return directions[-1]

    monkeypatch.setattr(counting, "random_direction", unlucky)
    assert counted(purse([1, 1, 1], 10)) == comb(13, 3)
    assert len(directions) == 2


def test_a_coefficient_may_be_one_of_the_primes(path):
    (prime,) = primes_past(1, 0)
    assert counted(purse([prime, prime + 1], 3 * prime + 1)) == 8


@pytest.mark.parametrize("rows", [units(2), [[1, 0, 0], [-1, 0, 4]]])
def test_an_infinite_set_is_refused(rows):
    with pytest.raises(InputError):
        counted(rows)


@settings(max_examples=150)
@given(polytopes(), st.integers(10, 70), st.data())
def test_counts_hold_on_both_sides_of_the_overflow_of_a_word(polytope, bits, data):
    """A move by a long integer vector keeps the count. Entries pass a word before, in or after a pivot."""
    rows, size, expected = polytope
    shift = data.draw(st.lists(st.integers(2 ** (bits - 1), 2**bits), min_size=size, max_size=size))
    assert counted([[*row[:-1], dot(row, shift)] for row in rows]) == expected


@settings(max_examples=40)
@given(st.integers(8, 70).flatmap(lambda bits: st.tuples(*[st.integers(2 ** (bits - 1), 2**bits)] * 2)))
def test_triangles_whose_indices_pass_a_word_obey_picks_theorem(sides):
    a, b = sides
    assert counted(purse([a, b], a * b)) == (a * b + a + b + gcd(a, b)) // 2 + 1
