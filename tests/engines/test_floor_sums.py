from itertools import product
from math import gcd

from hypothesis import given
from hypothesis import strategies as st

from macmahon import LinearSystem
from macmahon.engines.enumeration.floor_sums import count_in_plane, floor_sum

small = st.integers(-30, 30)


@given(st.integers(0, 40), small, small, st.integers(1, 30))
def test_a_floor_sum_is_the_sum_of_its_terms(n, a, b, m):
    assert floor_sum(n, a, b, m) == sum((a * x + b) // m for x in range(n))


@given(st.integers(0, 2), st.lists(st.tuples(small, small, st.integers(-40, 200)), min_size=1, max_size=6))
def test_a_cut_box_holds_the_points_that_meet_its_rows(dimension, cuts):
    box = [[sign * (i == j) for j in range(dimension)] + [9] for i in range(dimension) for sign in (1, -1)]
    rows = [*(cut[2 - dimension :] for cut in cuts), *box]
    points = product(range(-9, 10), repeat=dimension)
    expected = sum(all(sum(a * x for a, x in zip(row, (*p, 1))) >= 0 for row in rows) for p in points)
    assert count_in_plane(rows) == expected


def test_a_huge_triangle_obeys_picks_theorem():
    a, b = 3**400 * 10, 7**200 * 15
    boundary = a + b + gcd(a, b)
    assert LinearSystem(f"{a}x + {b}y <= {a * b}").count(max_terms=1) == (a * b + boundary) // 2 + 1
