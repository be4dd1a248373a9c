"""Meeting in the middle, with interchangeable equations, and the series that are interpolated from it."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product
from math import comb, factorial
from random import Random

import pytest

from macmahon import LimitError, Limits, LinearSystem, costs, families
from macmahon.engines.enumeration import in_a_box, in_symmetric_order, sums_by_halves
from macmahon.engines.enumeration.cuts import plan
from macmahon.polyhedra.networks import as_network
from macmahon.rows import ONE, sparse, value
from macmahon.runtime import Run, finish
from macmahon.systems.solving import by_enumeration
from tests.benchmarks.peers import shuffled
from tests.benchmarks.series import as_data, from_data

compiled = pytest.mark.skipif(costs.LOOP is not costs.COMPILED, reason="takes minutes interpreted")


@pytest.fixture(params=[10**8, 100], ids=["whole", "interrupted"])
def tasks(request, monkeypatch):
    monkeypatch.setattr(costs, "task", lambda *_: request.param)


def by_halves(rows, forms=()):
    return finish(sums_by_halves([in_a_box(rows, forms)], Run()))[0]


def by_expansion(rows, forms, size, most):
    """Multiply out one geometric series for each unknown, with no pruning but by the signs of a row."""
    states = Counter({tuple(row.get(ONE, 0) for row in (*rows, *forms)): 1})
    rising = [i for i, row in enumerate(rows) if all(c > 0 for j, c in row.items() if j != ONE)]
    for j in range(size):
        column, following = [row.get(j, 0) for row in (*rows, *forms)], Counter()
        for (state, ways), x in product(states.items(), range(most + 1)):
            moved = tuple(s + x * c for s, c in zip(state, column))
            if all(moved[i] <= 0 for i in rising):
                following[moved] += ways
        states = following
    return {state[len(rows) :]: ways for state, ways in states.items() if not any(state[: len(rows)])}


def graph_rows(random):
    """A graph with twin vertices, some loops, slacks and capacities, and a sum at each vertex."""
    kinds = [random.randrange(3) for _ in range(random.randint(3, 5))]
    weights = {pair: random.choice([0, 1, 1, 1, 2]) for pair in combinations_with_replacement(range(3), 2)}
    rows, size = [{ONE: -random.randint(1, 3)} for _ in kinds], 0
    for a, b in combinations_with_replacement(range(len(kinds)), 2):
        if c := weights[tuple(sorted((kinds[a], kinds[b])))] or a == b:
            rows[a][size] = rows[b][size] = int(c)
            size += 1
    for j in random.sample(range(size), min(random.choice([0, 0, 1, 3]), size)):
        rows.append({j: 1, size: 1, ONE: -1})
        size += 1
    return rows, size


@pytest.mark.parametrize("seed", range(40))
def test_graphs_with_twins_agree_with_the_expansion(seed, tasks):
    random = Random(seed)
    rows, size = graph_rows(random)
    forms = [dict.fromkeys(range(size), 1), sparse([random.randint(-2, 2) for _ in range(size + 1)], size)]
    forms = forms[: seed % 3]
    assert by_halves(rows, forms) == by_expansion(rows, forms, size, 3)


@pytest.mark.parametrize("scale", [3, 10**9, 10**30])
@pytest.mark.parametrize("seed", range(4))
def test_signed_coefficients_of_any_size_agree_with_enumeration(seed, scale, tasks):
    random, size = Random(seed), 6
    pool = [random.randint(-scale, scale) for _ in range(3)]
    rows = [sparse(random.choices(pool, k=size), size) for _ in range(2)]
    rows = [row | {ONE: c} if (c := -value(row, dict.fromkeys(range(size), 1))) else row for row in rows]
    form = sparse(random.choices(pool, k=size), size)
    points = (dict(enumerate(x)) | {ONE: 1} for x in product(range(3), repeat=size))
    expected = Counter((value(form, x),) for x in points if not any(value(row, x) for row in rows))
    assert by_halves(rows + [{j: 1, size + j: 1, ONE: -2} for j in range(size)], [form]) == expected


def test_numbers_of_ways_carry_through_many_limbs():
    assert by_halves([dict.fromkeys(range(150), 1) | {ONE: -100}]) == {(): comb(249, 100)}


def test_the_columns_of_a_table_are_interchangeable_between_its_rows():
    data = shuffled(as_data(families.contingency_tables([5, 6, 7, 8, 9], [4, 8, 11, 12])), Random(0))
    cuts = plan(in_a_box([sparse(row, 20) for row in data["equations"]], ())).cuts
    assert [list(map(len, cuts[k].classes)) for k in (4, 6, 8, 12)] == [[4], [2, 2], [4], [4]]


def test_permutation_matrices_and_derangements():
    assert families.contingency_tables([1] * 12, [1] * 12).count(max_terms=50_000) == factorial(12)
    table = ["sum(x_{i,j}, j=1..7) = 1 for i = 1..7", "sum(x_{i,j}, i=1..7) = 1 for j = 1..7"]
    assert LinearSystem([*table, "x_{i,i} = 0 for i = 1..7"]).count(method="enumeration") == 1854


def test_matrices_of_zeros_and_ones_with_two_in_each_line():
    """By the formula of Anand, Dumir and Gupta."""
    n = 9
    parts = (
        Fraction((-2) ** k * factorial(2 * n - 2 * k), factorial(k) * factorial(n - k) ** 2)
        for k in range(n + 1)
    )
    table = ["sum(x_{i,j}, j=1..9) = 2 for i = 1..9", "sum(x_{i,j}, i=1..9) = 2 for j = 1..9"]
    system = LinearSystem([*table, "x_{i,j} <= 1 for i = 1..9, j = 1..9"])
    assert system.count(max_terms=50_000) == factorial(n) ** 2 * sum(parts) / 4**n


def test_one_end_goes_on_when_the_other_is_past_the_limit():
    rows = [sparse(row, 25) for row in as_data(families.contingency_tables([4] * 5, [4] * 5))["equations"]]
    outcomes = []
    for most in 20, 100, 150, 1000:
        with Limits(expansion=most):
            outcomes.append(finish(sums_by_halves([in_a_box(rows, ())], Run())))
    assert outcomes == [None, *[[{(): 2224955}]] * 3]


def test_it_resumes_in_the_middle_of_a_step(tmp_path, monkeypatch):
    monkeypatch.setattr(costs, "task", lambda *_: 5000)
    rows = [sparse(row, 25) for row in as_data(families.contingency_tables([4] * 5, [4] * 5))["equations"]]
    for stops in range(2000):  # noqa: B007
        try:
            with Run(checkpoint=tmp_path / "saved.json", max_terms=2) as run:
                sums = finish(sums_by_halves([in_a_box(rows, ())], run))
            break
        except LimitError:
            sums = None
    assert stops > 5
    assert sums == [{(): 2224955}]


@pytest.fixture
def interpolated(monkeypatch):
    """The series that were."""
    found, original = [], by_enumeration.interpolated_series

    def recording(*arguments, **options):
        found.append((yield from original(*arguments, **options)))
        return found[-1]

    monkeypatch.setattr(by_enumeration, "interpolated_series", recording)
    return found


def random_network(random):
    """Each edge has two ends, or one. Some have capacities, and the sums are those of a positive flow."""
    count = random.randint(3, 4)
    ends = [*combinations(range(count), 2), *((k,) for k in range(count))]
    is_directed, columns = random.random() < 0.4, []
    for edge in random.choices(ends, k=random.randint(count + 2, count + 3)):
        signs = dict(zip(edge, (1, -1 if is_directed else 1)))
        columns.append([signs.get(k, 0) for k in range(count)])
    flow = [random.randint(1, 2) for _ in columns]
    rows = [row for row in zip(*columns) if any(row)]
    bounded = [j for j in range(len(flow)) if random.random() < 0.3] or [0]
    return LinearSystem.from_matrices(
        eq=(rows, [sum(c * x for c, x in zip(row, flow)) for row in rows]),
        le=(
            [[int(i == j) for i in range(len(flow))] for j in bounded],
            [flow[j] + random.randint(0, 1) for j in bounded],
        ),
    )


def test_the_series_of_networks_are_those_of_the_cones(interpolated):
    for seed in range(200):
        system = random_network(Random(seed))
        assert system.ehrhart_series(method="enumeration") == system.ehrhart_series(method="cones"), seed
    periods = Counter(term.denominator[0][0] for term in interpolated if term)
    assert periods[1,] > 50 and periods[2,] > 3


def test_squares_are_found_however_they_are_written(interpolated):
    """MacMahon's series, by the total of the entries."""
    lines = ["a + b + c", "d + e + f", "g + h + i", "a + d + g", "b + e + h", "c + f + i"]
    series = LinearSystem(" = ".join(lines)).graded_series(method="enumeration")
    assert series == series.field("(1 - q^9)/(1 - q^3)^6")
    assert all(interpolated) and interpolated


@compiled
def test_the_volume_of_birkhoffs_polytope_is_that_of_beck_and_pixton():
    system = from_data(shuffled(as_data(families.semimagic_squares(6)), Random(1)))
    leading = system.graded_series(max_terms=30_000).quasipolynomial().constituent(0)[-1]
    assert 6**5 * leading == Fraction(9700106723, 1319281996032000000)


def test_diagonals_are_no_network():
    rows = [sparse(row, 17) for row in as_data(families.magic_squares(4))["equations"][1:]]
    assert as_network(rows, {16: 1}, range(17)) is None
    assert as_network(rows[:-2], {16: 1}, range(17))[1:] == (1, 1)


@pytest.mark.parametrize("seed", range(60))
def test_the_symmetric_order_keeps_the_sum_with_capacities_signs_and_a_grading(seed):
    random, size = Random(seed), 4
    edges = [(a, b) for a, b in combinations(range(size + 1), 2) if b == a + 1 or random.random() < 0.7]
    signs, supplies = ([random.choice(values) for _ in range(size)] for values in ([1, -1], [0, 1, 1, 2]))
    rows = [
        {
            j: c
            for j, c in [
                *((j, s * ((a == i) - (b == i))) for j, (a, b) in enumerate(edges)),
                (-1, -s * supplies[i]),
            ]
            if c
        }
        for i, s in enumerate(signs)
    ]
    capped, degree = random.randrange(len(edges)), {0: 1, len(edges) - 1: seed % 3 + 1}
    expected = Counter()

    def fill(point, rests):
        if len(point) == len(edges):
            expected[sum(c * point[j] for j, c in degree.items()),] += (
                not any(rests[:size]) and point[capped] <= 1
            )
            return
        a, b = edges[len(point)]
        for flow in range(rests[a] + 1):
            fill([*point, flow], [rest + flow * ((i == b) - (i == a)) for i, rest in enumerate(rests)])

    fill([], [*supplies, 0])
    system = in_symmetric_order(in_a_box([*rows, {capped: 1, len(edges): 1, -1: -1}], [degree]))
    with Run() as run:
        assert finish(sums_by_halves([system], run)) == [dict(+expected)]
