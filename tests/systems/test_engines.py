"""Every engine, and the default, against enumeration and so against each other."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import comb, gcd, prod
from random import Random
from typing import get_args

import attrs
import pytest

from macmahon import LimitError, LinearSystem, costs, families
from macmahon.engines.enumeration import ends_of_lines, sum_by_lifting
from macmahon.engines.triangulation import bottom_terms, decomposed_terms
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE
from macmahon.runtime import Run, finish
from macmahon.systems.reduction.presolve import without_implied_rows
from macmahon.systems.solving.solver import Method, Solver
from tests.benchmarks.agreement import random_example
from tests.benchmarks.hulls import chain_with_implied_rows, random_points, zero_one
from tests.benchmarks.peers import shuffled
from tests.benchmarks.series import as_data, from_data
from tests.systems.examples import dot

METHODS = [None, *get_args(Method)]


def answers(question, *arguments):
    """An engine that is forced on a system that does not suit it may give up, but few do."""
    found = []
    for method in METHODS:
        try:
            found.append(question(*arguments, method=method, max_terms=10_000))
        except LimitError:
            assert method is not None
    assert len(found) >= 3
    return found


@pytest.fixture(params=[False, True], ids=["as written", "presolved"])
def either_course(request, monkeypatch):
    if request.param:
        monkeypatch.setattr(costs, "BEFORE_PRESOLVE", 1)
        monkeypatch.setattr(costs, "SHORT_TASK", 20_000)


@pytest.mark.parametrize("seed", range(25))
def test_all_engines_agree_with_enumeration(seed, either_course):
    example = random_example(Random(seed), bounded=seed % 4 > 0)
    system, low = example.system(), example.least_degree()
    degrees = Counter(dot(example.weights, y) for y in example.points(reach=5))
    for series in answers(system.graded_series):
        assert series.coefficients(5, start=low) == [degrees[low + n] for n in range(5)]
    if seed % 4:
        assert set(answers(system.count)) == {len(example.points())}
    if seed % 4 and len(system.variables) < 4:
        first, *others = answers(system.generating_function)
        assert all(other == first for other in others)
        assert first.subs(dict.fromkeys(system.variables, 1)) == len(example.points())


def in_simplex(point, corners):
    """By Gauss's elimination in fractions. The corners may be dependent, and then it may say no."""
    rows = [[*map(Fraction, row)] for row in (*zip(*corners, point), [1] * (len(corners) + 1))]
    for j in range(len(corners)):
        if (i := next((i for i in range(j, len(rows)) if rows[i][j]), None)) is None:
            return False
        rows[i], rows[j] = rows[j], [c / rows[i][j] for c in rows[i]]
        rows = [r if k == j else [a - r[j] * b for a, b in zip(r, rows[j])] for k, r in enumerate(rows)]
    return all(row[-1] >= 0 if k < len(corners) else not row[-1] for k, row in enumerate(rows))


def points_in_hull(vertices):
    """By Carathéodory's theorem."""
    sides = [range(int(min(column)) - 1, int(max(column)) + 1) for column in zip(*vertices)]
    subsets = [s for k in range(len(sides) + 1, 0, -1) for s in combinations(vertices, k)]
    return [point for point in product(*sides) if any(in_simplex(point, s) for s in subsets)]


@pytest.mark.parametrize("seed", range(12))
def test_hulls_hold_the_points_that_are_convex_combinations(seed, either_course):
    random = Random(seed)
    vertices = [
        [Fraction(c - 1, random.choice([1, 1, 2, 3])) for c in v] for v in random_points(random, 4, 4, 2)
    ]
    vertices = [[*v, v[0] - v[1] + Fraction(seed % 2, 2)] for v in vertices] if seed % 3 == 0 else vertices
    system, points = LinearSystem.from_generators(vertices=vertices), points_in_hull(vertices)
    assert set(answers(system.count)) == {len(points)}
    for function in answers(system.generating_function):
        assert function == sum(prod(map(pow, function.field.gens(), p)) for p in points)
    degrees = Counter(map(sum, points))
    for series in answers(system.graded_series):
        assert series.coefficients(15, start=-5) == [degrees[n] for n in range(-5, 10)]
    doubled = len(points_in_hull([[2 * c for c in v] for v in vertices]))
    for series in answers(system.ehrhart_series):
        assert series.coefficients(3) == [1, len(points), doubled]


@pytest.mark.parametrize("seed", range(10))
def test_a_hull_is_triangulated_in_the_lattice_of_its_congruences(seed, monkeypatch):
    random = Random(seed)
    vertices = [
        [Fraction(c - 1, random.choice([1, 1, 2])) for c in v] for v in random_points(random, 4, 4, 2)
    ]
    vertices = [[*v, v[0] - v[1] + 1] for v in vertices] if seed % 3 == 0 else vertices
    size = len(vertices[0])
    congruences = [([random.randint(0, 5) for _ in range(size + 1)], m) for m in (4, 3)[: 1 + seed % 2]]
    system = LinearSystem.from_description(
        attrs.evolve(LinearSystem.from_generators(vertices=vertices)._description, congruences=congruences)
    )

    def dilate(n):
        points = points_in_hull([[n * c for c in v] for v in vertices])
        return [p for p in points if not any(dot(row, (*p, n)) % m for row, m in congruences)]

    monkeypatch.delattr(Polyhedron, "steps_to_rows")
    points, method = dilate(1), {"method": "triangulation"}
    assert system.count(**method) == system.count(method="enumeration") == len(points)
    function = system.generating_function(**method)
    assert function == sum(prod(map(pow, function.field.gens(), p)) for p in points)
    degrees = Counter(map(sum, points))
    assert system.graded_series(**method).coefficients(20, start=-5) == [degrees[n] for n in range(-5, 15)]
    assert system.ehrhart_series(**method).coefficients(3) == [1, len(points), len(dilate(2))]


@pytest.mark.parametrize("seed", range(12))
def test_a_hull_that_is_cut_holds_the_points_that_meet_the_cuts(seed):
    random = Random(seed)
    vertices = random_points(random, 4 + seed % 4 // 2, 2 + (seed % 4 == 2), 2 + seed % 2)
    vertices = [[*v, v[0] - v[1] + 1] for v in vertices] if seed % 4 == 0 else vertices
    cuts = [[random.randint(-2, 2) for _ in vertices[0]] for _ in range(3)]
    cuts = [(*row, random.randint(0, 2) - dot(row, vertices[0])) for row in cuts]
    equations = cuts[2:] if seed % 3 == 0 else []
    hull = LinearSystem.from_generators(vertices=vertices)._description
    system = LinearSystem.from_description(attrs.evolve(hull, inequalities=cuts[:2], equations=equations))

    def dilate(n):
        points = [(*p, n) for p in points_in_hull([[n * c for c in v] for v in vertices])]
        kept = (p for p in points if min(dot(row, p) for row in cuts[:2]) >= 0)
        return [p[:-1] for p in kept if not any(dot(row, p) for row in equations)]

    points = dilate(1)
    assert set(answers(system.count)) == {len(points)}
    function = system.generating_function(method="triangulation")
    assert function == sum(prod(map(pow, function.field.gens(), p)) for p in points)
    expected = [len(points), len(dilate(2))]
    assert system.ehrhart_series(method="triangulation").coefficients(2, start=1) == expected


@pytest.mark.parametrize("seed", range(10))
def test_hulls_with_rays_agree(seed):
    random = Random(seed)
    rays = [ray for ray in random_points(random, 3, 3, 3) if any(ray)]
    vertices = [[Fraction(c - 2, 2) for c in v] for v in random_points(random, 1 + seed % 3, 4, 3)]
    system = LinearSystem.from_generators(vertices=vertices if seed % 2 else None, rays=rays)
    for question in system.graded_series, system.generating_function:
        first, *others = answers(question)
        assert all(other == first for other in others)


@pytest.mark.parametrize("seed", range(8))
def test_the_primal_decomposition_gives_what_the_dual_one_does(seed, monkeypatch):
    monkeypatch.setattr(costs, "listed_index", lambda *_: 1 + 7 * (seed % 2))
    random = Random(seed)
    generators = [(*v, random.choice([1, 2, 3])) for v in random_points(random, 5, 9, 2 + seed % 2)]
    system = LinearSystem.from_generators(vertices=[[Fraction(c, g[-1]) for c in g[:-1]] for g in generators])
    series = system.ehrhart_series(method="cones")
    assert series.field.from_terms(finish(decomposed_terms(generators, True, Run()))) == series
    assert finish(decomposed_terms(generators, False, Run()))[0].numerator == {(): series.coefficients(2)[1]}


@pytest.mark.parametrize("seed", range(12))
def test_subdividing_at_the_bottom_keeps_the_series(seed, monkeypatch):
    monkeypatch.setattr(costs, "simplicial_cone", lambda *_: 1)
    random, step = Random(seed), 1 + seed % 2
    rays = [(*v, step * random.choice([3, 4, 5, 7])) for v in random_points(random, 4 + seed % 3, 25, 3)]
    rays = [(ray[0] - 2 * ray[1], *ray) for ray in rays] if seed % 4 == 0 else rays
    cone = LinearSystem.from_generators(rays=rays)
    series = cone.graded_series([0] * (len(rays[0]) - 1) + [1], method="cones")
    assert series.field.from_terms(finish(bottom_terms(rays, ends_of_lines, Run()))) == series


def steep_cone():
    """The simplex ``4 ≥ a ≥ b ≥ c ≥ d ≥ 0`` and a little more, on rays of degrees up to 13."""
    corners = [[4 * (j < i) for j in range(4)] for i in range(5)]
    return [
        (*(k * c + 5 * (c // 4) - 5 + j for j, c in enumerate(corner, 1)), k)
        for corner, k in zip(corners, (7, 9, 11, 12, 13))
    ]


def test_the_sum_over_a_bottom_resumes(tmp_path, monkeypatch):
    monkeypatch.setattr(costs, "SHORT_TASK", 100_000)
    monkeypatch.setattr(costs, "simplicial_cone", lambda *_: 3000)
    rays, stops = steep_cone(), 0
    while True:
        try:
            with Run(checkpoint=tmp_path / "saved.json", max_terms=3 * 2**stops) as run:
                terms = finish(bottom_terms(rays, ends_of_lines, run))
            break
        except LimitError:
            stops += 1
    series = LinearSystem.from_generators(rays=rays).graded_series([0, 0, 0, 0, 1], method="cones")
    assert series.field.from_terms(terms) == series
    assert stops > 1


def test_a_triangle_with_a_huge_determinant_obeys_picks_theorem():
    (a, b), (c, d) = corners = (10**15 + 37, 10**9), (12345678, 10**14 + 31)
    boundary = gcd(a, b) + gcd(c, d) + gcd(a - c, b - d)
    system = LinearSystem.from_generators(vertices=[(0, 0), *corners])
    assert system.count(method="triangulation") == (a * d - b * c + boundary) // 2 + 1


def test_few_vertices_with_steep_facets():
    """Normaliz gives the same number."""
    rows = "3 1 4 15 9, 5 35 8 9 7, 32 3 8 4 6, 4 33 8 32 7, 5 0 28 8 41, 7 16 9 3 9, 7 4 9 44 5"
    system = LinearSystem.from_generators(vertices=[row.split() for row in rows.split(",")])
    assert system.count(max_terms=10_000) == system.count(method="triangulation") == 64_670


def test_equations_in_a_small_box():
    system = zero_one(Random(0), 2, 14)
    rows = as_data(system)["equations"]
    expected = sum(not any(dot(row, (*x, 1)) for row in rows) for x in product((0, 1), repeat=14))
    assert system.count(max_terms=5000) == expected > 0


def test_implied_rows_cost_little():
    partitions = [1, 1, 2, 3, 5, 7, 11, 15, 22, 30]
    pairs = families.poset_partitions(combinations(range(30), 2))
    assert pairs.graded_series(max_terms=1000).coefficients(10) == partitions
    budget = 2000 if costs.LOOP is costs.COMPILED else 20_000
    function = chain_with_implied_rows(Random(0), 4, 60).generating_function(max_terms=budget)
    assert function == function.field("1/((1 - x4)*(1 - x3*x4)*(1 - x2*x3*x4)*(1 - x1*x2*x3*x4))")


@pytest.mark.parametrize("seed", range(5))
def test_orders_with_gaps_are_reduced_rightly(seed):
    random = Random(seed)
    edges = [(*sorted(random.sample(range(5), 2)), random.randint(0, 1)) for _ in range(9)]
    text = [f"x{a} + {gap} <= x{b}" for a, b, gap in edges] + [f"x{i} <= 4" for i in range(5)]
    expected = sum(all(x[a] + gap <= x[b] for a, b, gap in edges) for x in product(range(5), repeat=5))
    assert LinearSystem(text).count() == expected


def test_the_work_does_not_depend_on_the_order_of_writing(monkeypatch):
    seen, series = [], Solver.series
    monkeypatch.setattr(
        Solver, "series", lambda solver, part, w: seen.append(part) or series(solver, part, w)
    )
    data = as_data(families.plane_partitions(3, 4))
    for seed in range(3):
        assert from_data(shuffled(data, Random(seed))).graded_series().coefficients(4) == [1, 1, 3, 6]
    assert len(seen) == 3
    assert seen[0] == seen[1] == seen[2]


@pytest.mark.parametrize("method", METHODS)
def test_a_finished_call_does_no_work(method, tmp_path):
    system, path = LinearSystem("a + b + c + d + e <= 30"), tmp_path / "saved.json"
    assert system.count(method=method, checkpoint=path) == comb(35, 5)
    series = families.semimagic_squares(3).graded_series
    assert series(method=method, checkpoint=tmp_path / "series.json").coefficients(3) == [1, 6, 21]
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(Run, "steps")
        patch.delattr(Run, "spend")
        assert system.count(checkpoint=path) == comb(35, 5)
        assert series(checkpoint=tmp_path / "series.json").coefficients(3) == [1, 6, 21]


@pytest.mark.parametrize("method", ["triangulation", "enumeration"])
@pytest.mark.parametrize("scale", [1, 5])
def test_the_engines_for_hulls_resume(method, scale, tmp_path, monkeypatch):
    monkeypatch.setattr(costs, "SHORT_TASK", 100_000)
    vertices = [[scale * c for c in v] for v in random_points(Random(1), 7, 25, 4)]
    system, stops = LinearSystem.from_generators(vertices=vertices), 0
    while True:
        try:
            total = system.count(method=method, checkpoint=tmp_path / "saved.json", max_terms=3 * 2**stops)
            break
        except LimitError:
            stops += 1
    assert total == system.count(method="cones")
    assert stops or scale == 1


@pytest.mark.parametrize("seed", range(6))
def test_lifting_with_coefficients_that_are_rounded_to_words(seed):
    random = Random(seed)
    rows = [[random.randint(-(10**25), 10**25) for _ in range(4)] for _ in range(4)]
    rows += [[-c for c in row] for row in rows]
    sides = [[sign * (i == j) for j in range(4)] for i in range(4) for sign in (1, -1)]
    bounds = [random.randint(10**25, 3 * 10**25) for _ in rows]
    points = [x for x in product(range(-4, 5), repeat=4) if all(dot(r, x) <= b for r, b in zip(rows, bounds))]
    table = [[*(-c for c in row), b] for row, b in zip(rows + sides, bounds + [4] * 8)]
    assert finish(sum_by_lifting(table, 4, [], Run())) == {(): len(points)}


def test_a_hull_keeps_its_generators_beside_rows_that_they_satisfy():
    hull = Polyhedron(2, frozenset({0}), hull=[(0, 0, 1), (2, 2, 1)])
    assert hull.cut({0: 1, 1: -1}, "=").cut({0: -1, ONE: 2}).generators() == hull.hull
    for row, relation in ({0: -1, ONE: 1}, ">="), ({0: 1}, ">"), ({0: 1, ONE: -1}, "="):
        assert hull.cut(row, relation).generators() is None


def test_the_cones_give_a_series_over_its_usual_denominator():
    series = chain_with_implied_rows(Random(0), 4, 60).graded_series(method="cones").simplify()
    assert str(series) == "1/((1 - q)*(1 - q^2)*(1 - q^3)*(1 - q^4))"


@pytest.mark.parametrize("seed", range(5))
def test_rows_that_only_touch_a_cone_go_in_any_order(seed):
    data = shuffled(as_data(chain_with_implied_rows(Random(seed), 4 + seed, 40)), Random(seed))
    tidy = finish(without_implied_rows(from_data(data).prepared.region.polyhedron, Run()))
    assert [sorted(row.values()) for row in tidy.inequalities] == [[-1, 1]] * (3 + seed)
