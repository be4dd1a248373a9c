"""Volumes by descent in the face lattice, against closed formulas and Lawrence's sum over the vertices."""

from fractions import Fraction
from math import comb, factorial, prod
from random import Random

import pytest

from macmahon import DivergenceError, LimitError, Limits, LinearSystem, families
from macmahon.engines.triangulation import descent_volume
from macmahon.runtime import Run, finish
from macmahon.systems.solving.by_measures import by_descent_from_rows

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")


def by_descent(system):
    volume = finish(by_descent_from_rows(system.prepared.polytope.polyhedron, Run()))
    return None if volume is None else Fraction(int(volume.p), int(volume.q))


def unit(i, size, sign=1, constant=0):
    return (*(sign * (j == i) for j in range(size)), constant)


@pytest.mark.parametrize(("n", "k"), [(3, 1), (5, 2), (8, 3), (9, 4)])
def test_a_hypersimplex_has_an_eulerian_number(n, k):
    eulerian = sum((-1) ** j * comb(n, j) * (k - j) ** (n - 1) for j in range(k))
    S = LinearSystem([f"x_i <= 1 for i = 1..{n}", f"sum(x_i for i = 1..{n}) = {k}"])
    assert by_descent(S) == Fraction(eulerian, factorial(n - 1))


def test_birkhoffs_polytope_has_the_volume_of_chan_and_robbins():
    assert by_descent(families.contingency_tables([1] * 4, [1] * 4)) == Fraction(352, factorial(9))


def test_a_cross_polytope_has_more_sides_than_a_word_has_bits():
    sides = [(*(1 - 2 * (signs >> j & 1) for j in range(7)), 1) for signs in range(128)]
    assert finish(descent_volume(sides, [], Run())) * factorial(7) == 2**7


@pytest.mark.parametrize("bits", [15, 20, 31, 32, 62, 63, 64, 200])
def test_entries_pass_a_word_at_any_stage(bits):
    weights = [(1 << bits) - k for k in (1, 2, 3, 7)]
    simplex = [*(unit(i, 4) for i in range(4)), (*(-w for w in weights), 1)]
    assert finish(descent_volume(simplex, [], Run())) * 24 * prod(weights) == 1
    rows = [[w, w - 5, 3, -w // 3] for w in weights[:2]] + [[1, 1, weights[2], weights[3]]]
    S = LinearSystem.from_matrices(le=(rows, weights[:3]))
    assert by_descent(S) == S.volume(method="cones")


@pytest.mark.parametrize("seed", range(150))
def test_random_sets_agree_with_lawrence_also_if_flat_strict_or_congruent(seed):
    random = Random(seed)
    size, most = random.randint(1, 5), random.choice([1, 1, 2, 9])

    def form(least):
        return " + ".join(f"({random.randint(least, most)})*x{j}" for j in range(size))

    rows = [f"{form(1)} {random.choice(['<=', '<=', '<', '='])} {random.randint(1, 6)}", "2x0 >= -1"]
    for _ in range(random.randint(0, 4)):
        left, right = form(-most), random.randint(0, 2)
        kind = random.choice(["<=", "<=", "<=", "<", "=", "both", "mod"])
        special = {"both": f"{right} <= {left} <= {right}", "mod": f"{left} = {right} mod 3"}
        rows.append(special.get(kind, f"{left} {kind} {right}"))
    S = LinearSystem(rows, free="x0" if seed % 2 else None)
    expected = S.volume(method="cones")
    assert (by_descent(S) or 0) == expected
    assert S.volume() == S.volume(method="triangulation") == expected


@pytest.mark.parametrize("text", ["x <= y", "x = y", "x + y <= 1; x + z >= 0"])
def test_an_unbounded_set_is_left_to_the_engine_that_names_its_direction(text):
    assert by_descent(LinearSystem(text)) is None
    with pytest.raises(DivergenceError, match="unbounded"):
        LinearSystem(text).volume()


@pytest.mark.parametrize("text", ["x + y <= -1", "x + y = 1; x + y = 2", "x + y <= 1; x + y > 1"])
def test_an_empty_set_has_no_volume(text):
    assert LinearSystem(text).volume() == 0


def test_another_engine_answers_where_the_tables_are_too_large():
    S = LinearSystem("sum(x_i for i = 1..12) <= 1")
    with Limits(matrix_entries=500):
        assert S.volume() == Fraction(1, factorial(12))
        with pytest.raises(LimitError, match="faces"):
            by_descent(S)


def test_a_sliced_cube_with_thousands_of_vertices_has_the_volume_of_irwin_and_hall():
    S = LinearSystem(["x_i <= 1 for i = 1..12", "sum(x_i for i = 1..12) <= 9/2"])
    expected = sum((-1) ** k * comb(12, k) * (Fraction(9, 2) - k) ** 12 for k in range(5)) / factorial(12)
    assert S.volume(method="triangulation") == expected
