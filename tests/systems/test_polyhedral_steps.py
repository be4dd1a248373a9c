"""The exact routines under a system: linear programs, convex hulls and the standard form."""

from itertools import combinations, product
from random import Random

import pytest
from flint import fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import LimitError, Limits, LinearSystem
from macmahon.polyhedra.double_description import facets
from macmahon.polyhedra.lattices import parametrisation
from macmahon.polyhedra.linear_programs import maxima
from macmahon.polyhedra.projection import shadows
from macmahon.polyhedra.simplex import Point, solve
from macmahon.rows import ONE, combination, sparse, value
from macmahon.systems.reduction.standard_form import standard_form
from tests.systems.examples import dot, examples, small


def matrices(columns, **sizes):
    return st.lists(st.tuples(*[small] * columns), **sizes)


@settings(max_examples=200)
@given(matrices(7, min_size=1, max_size=5))
def test_a_linear_program_proves_its_answer(matrix):
    equations = [sparse(row, 6) for row in matrix]
    outcome = solve(equations)
    if isinstance(outcome, Point):
        assert outcome.coordinates[ONE] > 0
        assert min(outcome.coordinates.values()) >= 0
        assert not any(value(row, outcome.coordinates) for row in equations)
    else:
        total = combination(outcome.multipliers, equations)
        assert total[ONE] > 0
        assert min(total.values()) > 0


@settings(max_examples=100)
@given(matrices(4, min_size=1, max_size=9))
def test_the_facets_are_the_hyperplanes_through_generators_with_the_rest_on_one_side(generators):
    inequalities, equations = facets(generators, 4)
    rank = fmpz_mat(generators).rank()
    assert len(equations) == 4 - rank
    assert not equations or fmpz_mat(equations).rank() == len(equations)
    assert not any(dot(e, g) for e in equations for g in generators)
    assert all(dot(a, g) >= 0 for a in inequalities for g in generators)
    expected = set()
    for chosen in combinations(generators, rank - 1) if rank else ():
        normals, nullity = fmpz_mat([*chosen, *equations, (0,) * 4]).nullspace()
        heights = [dot(g, normals.transpose().tolist()[0]) for g in generators]
        if nullity == 1 and (min(heights) >= 0 or max(heights) <= 0):
            expected.add(tuple(h == 0 for h in heights))
    assert sorted(tuple(dot(a, g) == 0 for g in generators) for a in inequalities) == sorted(expected)


def test_a_hull_with_too_many_facets_is_refused():
    cross = [(*(s * (i == j) for j in range(9)), 1) for i in range(9) for s in (1, -1)]
    assert len(facets(cross, 10)[0]) == 2**9
    with Limits(matrix_entries=1000), pytest.raises(LimitError, match="facets"):
        facets(cross, 10)


@pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")
@settings(max_examples=150)
@given(examples(bounded=True, most=3))
def test_the_standard_form_has_the_same_solutions_once_each(example):
    expected = sorted(map(example.visible_point, example.points()))
    form = standard_form(example.system().prepared.region.polyhedron)
    coordinates = form and parametrisation(form.equations, form.unknowns)
    if coordinates is None:
        assert not expected
        return
    found = []
    for x in product(*(range(min(c) - 1, max(c) + 2) for c in zip(*expected))) if expected else ():
        pins = [combination([1, -c], [row, {ONE: 1}]) for row, c in zip(form.originals, x)]
        preimages = parametrisation(form.equations + pins, form.unknowns)
        if preimages is not None:
            assert all(len(row) == 1 for row in preimages)
            y = dict(zip(form.unknowns, (c for (c,) in preimages)))
            if all(c >= 0 for j, c in y.items() if j not in form.quotients):
                assert all(y[j] >= 0 for j in form.quotients)
                found.append(x)
    assert found == expected


@pytest.mark.parametrize("seed", range(150))
def test_a_shadow_has_the_bounds_of_a_linear_program(seed):
    random, d = Random(seed), 3 + seed % 2
    rows = [
        [random.choice([-1, 0, 0, 1, 3]) for _ in range(d)] + [random.randint(0, 1)] for _ in range(d + 2)
    ]
    rows += [[int(i == j) for j in range(d + 1)] for i in range(d)]
    *_, last = shadows(rows, d, 10**6)
    assert maxima(last, [[1, 0], [-1, 0]]) == maxima(rows, [[sign] + [0] * d for sign in (1, -1)])


def test_the_solutions_end_where_a_shadow_has_one_row_from_two_sources():
    S = LinearSystem(["x >= 0", "y >= 0", "abs(floor(x/3)) > x + y - 2"])
    assert list(S.solutions()) == [(0, 0), (0, 1), (1, 0)]
