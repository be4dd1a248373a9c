"""The cones and grids under lazy series, against brute force."""

from itertools import combinations, product
from math import gcd

from flint import fmpz_mat
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from macmahon.algebra.series.grid import Grid, Window
from macmahon.algebra.series.support_cone import SupportCone


def vectors(dimension, degree, **sizes):
    return st.lists(st.tuples(*[st.integers(-degree, degree)] * (dimension - 1), st.integers(1, 2)), **sizes)


@settings(max_examples=60)
@given(vectors(4, 1, min_size=4, max_size=9))
def test_the_facets_are_the_hyperplanes_through_generators_that_leave_none_outside(generators):
    assume(fmpz_mat(generators).rank() == 4)
    expected = set()
    for chosen in combinations(generators, 3):
        kernel, nullity = fmpz_mat(list(chosen)).nullspace()
        normal = [int(kernel[i, 0]) for i in range(4)]
        for sign in (1, -1) if nullity == 1 else ():
            if all(sign * sum(a * b for a, b in zip(normal, g)) >= 0 for g in generators):
                expected.add(tuple(sign * a // gcd(*normal) for a in normal))
    assert set(SupportCone.spanned_by(generators, 4).facets) == expected


@settings(max_examples=60)
@given(vectors(3, 4, min_size=1, max_size=2), vectors(3, 4, min_size=2, max_size=4))
def test_the_grid_of_a_selection_has_exactly_the_selected_points(origins, generators):
    grid, low = Grid.of(origins, generators), Window(((0, 0, 1),), (8,))
    sums = (
        tuple(o[i] + sum(k * g[i] for k, g in zip(powers, generators)) for i in range(3))
        for powers in product(range(8), repeat=len(generators))
        if sum(powers) < 8
        for o in origins
    )
    points = {point for point in sums if point[2] <= 8}
    assert set(grid.constant_in(0).within(low)) == {point for point in points if point[0] == 0}
    assert set(grid.nonnegative_in(0).within(low)) == {point for point in points if point[0] >= 0}
