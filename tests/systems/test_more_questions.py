"""Optima, samples, Hilbert bases and orbits, against searches."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import comb
from operator import sub
from random import Random

import pytest
from sympy.combinatorics import DihedralGroup

from macmahon import (
    DivergenceError,
    InputError,
    LimitError,
    LinearSystem,
    Optimum,
    StorageError,
    families,
    verify,
)
from macmahon.storage import dumps, loads
from tests.systems.formulas import formula

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")


def random_set(seed):
    text, holds = formula(Random(seed), ["x", "y", "z"], depth=seed % 2)
    S = LinearSystem([text, "-2 <= x <= 4", "y + z <= 5"], variables="x y z")
    return S, [p for p in product(range(-2, 5), range(6), range(6)) if p[1] + p[2] <= 5 and holds(p, 1)]


@pytest.mark.parametrize("seed", range(30))
def test_an_optimum_is_that_of_a_search(seed):
    (S, points), (a, b, c) = random_set(seed), (Random(seed + i).randint(-9, 9) for i in range(3))
    values = {p: Fraction(a * p[0], 2) + b * p[1] + c * abs(p[2] - 2) + 1 for p in points}
    for call, best in (S.maximize, max), (S.minimize, min):
        if not points:
            with pytest.raises(InputError, match="no solution"):
                call("x")
            continue
        value, point = call(f"({a})*x/2 + ({b})*y + ({c})*abs(z - 2) + 1")
        assert value == values[point] == best(values.values())


def test_an_optimum_may_be_huge_or_on_an_unbounded_set():
    assert LinearSystem("10007a + 10009b <= 10^30").maximize("10007a + 10009b").value == 10**30
    assert LinearSystem("7a = 5b + 1").minimize("a + b") == (7, (3, 4))
    assert LinearSystem("2x - 2y <= 5", free="x y").maximize("x - y").value == 2
    for S in LinearSystem("a = 2b"), LinearSystem("a <= 3 or a != b"), LinearSystem("a - b = 1", free="a b"):
        with pytest.raises(DivergenceError, match="no optimum"):
            S.maximize("a")
    with pytest.raises(InputError, match="must be linear"):
        LinearSystem("a <= 3").maximize("a^2")


def chi_square_fits(drawn, cells):
    """The statistic is within five deviations of its mean."""
    counts, mean = Counter(drawn), len(drawn) / len(cells)
    statistic = sum((counts[cell] - mean) ** 2 / mean for cell in cells)
    return set(counts) <= set(cells) and statistic <= len(cells) + 5 * (2 * len(cells)) ** 0.5


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("trials", [1, 2000])
def test_a_sample_with_logic_is_uniform_by_descent_and_by_rejection(seed, trials, monkeypatch):
    monkeypatch.setattr("macmahon.systems.answers.sampling._MOST_TRIALS", trials / 1000)
    S, points = random_set(seed)
    assert not points or chi_square_fits(S.sample(30 * len(points), seed=seed), points)
    assert not chi_square_fits([(0,)] * 45 + [(1,)] * 15, [(0,), (1,)])


def test_the_draws_are_independent_and_repeatable():
    S = LinearSystem("x + y <= 1 or x = 2; y <= 1")
    drawn = S.sample(2000, seed=3)
    assert chi_square_fits(list(zip(drawn[::2], drawn[1::2])), list(product(S.solutions(), repeat=2)))
    assert drawn == S.sample(2000, seed=3) != S.sample(2000, seed=4)


def test_a_thin_set_that_is_too_large_to_list_has_the_marginal_of_its_counts():
    drawn = LinearSystem("sum(x_i, i=1..9) = 10^12").sample(60, seed=0)
    assert {sum(point) for point in drawn} == {10**12}
    median = 10**12 * (1 - 0.5 ** (1 / 8))  # of Beta(1, 8)
    assert chi_square_fits([(x < median,) for point in drawn for x in point], [(True,), (False,)])


def fundamental(is_solution, size, reach):
    points = sorted((p for p in product(range(reach + 1), repeat=size) if any(p) and is_solution(p)), key=sum)
    basis = []
    for p in points:
        rests = (tuple(map(sub, p, q)) for q in basis)
        basis += [p] * (not any(min(rest) >= 0 and is_solution(rest) for rest in rests))
    return sorted(basis)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("method", [None, "triangulation", "enumeration"])
def test_a_hilbert_basis_is_that_of_a_search(seed, method):
    random = Random(seed)
    row, other = ([random.randint(-3, 3) for _ in range(3)] for _ in range(2))
    relation, m = random.choice([">=", "="]), random.randint(1, 3)
    forms = [" + ".join(f"({c})*{x}" for c, x in zip(r, "xyz")) for r in (row, other)]
    S = LinearSystem([f"{forms[0]} {relation} 0", f"{forms[1]} = 0 mod {m}"])

    def is_solution(p):
        value = sum(map(int.__mul__, row, p))
        return (value >= 0 if relation == ">=" else value == 0) and sum(map(int.__mul__, other, p)) % m == 0

    assert S.hilbert_basis(method=method) == fundamental(is_solution, 3, 12)


@pytest.mark.parametrize("method", ["enumeration", "triangulation"])
def test_a_basis_with_large_entries_is_that_of_a_search(method):
    expected = fundamental(lambda p: 37 * p[0] + 23 * p[1] == 41 * p[2], 3, 42)  # Huet's bound
    assert LinearSystem("37x + 23y = 41z").hilbert_basis(method=method) == expected


def test_lecture_halls_have_a_fundamental_solution_for_each_subset():
    assert (
        len(families.lecture_hall(9).hilbert_basis()) == 2**8
    )  # Beck, Braun, Köppe, Savage, Zafeirakopoulos


def test_entries_past_a_word_are_left_to_the_triangulation():
    S = LinearSystem("a >= 10^30 b")
    assert S.hilbert_basis() == [(1, 0), (10**30, 1)]
    with pytest.raises(LimitError, match=r"below 2\^61"):
        S.hilbert_basis(method="enumeration")


def test_squares_have_the_bases_of_birkhoff_and_of_ahmed_de_loera_and_hemmecke():
    assert len(families.semimagic_squares(4).hilbert_basis()) == 24
    assert [len(families.magic_squares(n).hilbert_basis()) for n in (3, 4)] == [5, 20]
    assert LinearSystem("x >= 0; x + 2y >= 0; y <= x", free="y").hilbert_basis() == [(1, 0), (1, 1), (2, -1)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a >= b + 1", "a constant"),
        ("a > b", "strict"),
        ("a = b or a = 0", "logic"),
        ("a - b >= 0; a, b in Z", "line"),
    ],
)
def test_a_basis_of_what_is_no_pointed_cone_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        LinearSystem(text).hilbert_basis()


def test_orbits_are_those_of_a_search(tmp_path):
    S, names = LinearSystem("a + b + c + d + e = 7; max(a, b, c, d, e) >= 3"), "abcde"
    points = [p for p in product(range(8), repeat=5) if sum(p) == 7 and max(p) >= 3]
    turns = [[(i + k) % 5 for i in range(5)] for k in range(5)]
    groups = [
        ("(a b c d e)", turns),
        (DihedralGroup(5), turns + [g[::-1] for g in turns]),
        (["(a b)", f"({' '.join(names)})"], list(permutations(range(5)))),
    ]
    for k, (group, elements) in enumerate(groups):
        expected = len({min(tuple(p[i] for i in g) for g in elements) for p in points})
        assert [S.count(up_to=group, checkpoint=tmp_path / str(k)) for _ in "ab"] == [expected] * 2


def test_unordered_triples_are_partitions_also_in_a_parameter():
    group = ["(a b)", "(a b c)"]
    S = LinearSystem("a + b + c = n", parameters="n")
    assert verify(f := S.count(up_to=group), S.count, up_to=DihedralGroup(3), seconds=0.3)
    assert [f(n) for n in range(20)] == [round((n + 3) ** 2 / 12) for n in range(20)]
    series = LinearSystem("a, b, c <= 4").graded_series(up_to=group)
    assert sum(series.coefficients(13)) == comb(7, 3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: LinearSystem("a + 2b <= 4").count(up_to="(a b)"),
            r"solution \[\d, \d\] to \[\d, \d\], which is no",
        ),
        (lambda: LinearSystem("a + b <= 4").graded_series([1, 2], up_to="(a b)"), "another degree"),
        (lambda: LinearSystem("a + b <= 4").count(up_to="(a c)"), "c is not among"),
        (lambda: LinearSystem("a + b <= 4").count(up_to="(a b)(b a)"), "in two cycles"),
        (lambda: LinearSystem("a + b <= 4").count(up_to="a b"), "in cycles"),
        (lambda: LinearSystem("a + b <= 4").count(up_to=DihedralGroup(5)), "permutes 5"),
        (lambda: LinearSystem("a + b <= 4").graded_series(summand="a", up_to="(a b)"), "no summand"),
        (lambda: LinearSystem("a + b < 0").sample(), "no solution"),
        (lambda: LinearSystem("a <= n", parameters="n").maximize("a"), "Give n a value"),
    ],
)
def test_a_misuse_is_refused_with_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_verify_tells_each_answer_from_a_wrong_one():
    S, cone, group = LinearSystem("2a + 2b + 3c <= 12"), LinearSystem("2a >= 3b"), "(a b)"
    free = LinearSystem("a + b >= c")
    claims = [
        (S.maximize, ["a + 2c"], {}, [(7, (1, 0, 3)), (9, (0, 0, 4)), (10, (0, 0, 5))]),
        (S.sample, [3], {}, [[(7, 0, 0)]]),
        (cone.hilbert_basis, [], {}, [[(1, 0), (2, 1)], [(1, 0), (2, 1), (3, 2), (3, 1)]]),
        (S.count, [], {"up_to": group}, [S.count()]),
        (free.graded_series, [], {"up_to": group}, [free.graded_series()]),
    ]
    for call, arguments, keywords, wrong in claims:
        assert verify(loads(dumps(call(*arguments, **keywords))), call, *arguments, **keywords, seconds=0.3)
        assert all(verify(w, call, *arguments, **keywords, seconds=0.3).status == "differs" for w in wrong)


def test_verify_refuses_arguments_that_the_question_would_refuse():
    S, shifted, line = LinearSystem("a + b <= 2"), LinearSystem("a >= 1"), LinearSystem("a <= b <= 1")
    for result, call, arguments, keywords, cause in [
        ([(0, 0)], S.sample, ["x"], {}, "size of a sample"),
        ([], S.sample, [-1], {}, "negative"),
        ([(0, 0)], S.sample, [], {"seed": "x"}, "seed"),
        ([(0,)], LinearSystem("a <= 1; a in R; a >= 0").sample, [], {}, "real"),
        ((4, (2, 0)), S.maximize, ["a^2"], {}, "linear"),
        ((0, (0, 0), 7), S.minimize, ["a"], {}, "what minimize gives"),
        ((None, (0, 0)), S.minimize, ["a"], {}, "what minimize gives"),
        ([(1,)], shifted.hilbert_basis, [], {}, "constant term"),
        (3, line.count, [], {"up_to": "(a b)"}, "does not preserve"),
        (True, LinearSystem("a + b = 1").count, [], {"up_to": "(a b)"}, "integer"),
        ("1 + q + 2q^2", S.graded_series, [], {"up_to": "(a b)", "summand": "a + b"}, "no summand"),
        ("1 + q^2 + q^3", S.graded_series, [[1, 2]], {"up_to": "(a b)"}, "does not preserve"),
    ]:
        with pytest.raises(InputError, match=cause):
            verify(result, call, *arguments, **keywords, seconds=0.3)


def test_verify_compares_the_size_of_a_sample_and_every_degree_of_orbits():
    S = LinearSystem("a + b <= 2")
    assert [verify([(0, 1)] * n, S.sample, 2).status for n in (1, 2, 3)] == ["differs", "agrees", "differs"]
    assert verify([], S.sample, 0).status == "inconclusive"
    assert verify([(0, 1)], LinearSystem("a <= b").sample, 1).status == "differs"
    reports = [
        verify(f"1 + q + 2q^2 + {more}", S.graded_series, up_to="(a b)") for more in (0, "q^99", "1/q")
    ]
    assert [report.status for report in reports] == ["agrees", "differs", "differs"]


def test_a_cone_from_generators_has_its_hilbert_basis():
    cone = LinearSystem.from_generators(vertices=[[0, 0]], rays=[[1, 0], [3, 2]])
    assert cone.hilbert_basis() == [(1, 0), (2, 1), (3, 2)]
    reeve = LinearSystem.read(b"amb_space 4 polytope 4  0 0 0  1 0 0  0 1 0  1 1 2")
    vertices = [(0, 0, 0, 1), (0, 1, 0, 1), (1, 0, 0, 1), (1, 1, 2, 1)]
    assert reeve.hilbert_basis() == sorted([*vertices, (1, 1, 1, 2)])
    assert verify(vertices, reeve.hilbert_basis, seconds=2).status == "differs"


def test_an_optimum_is_saved_pickled_and_written_as_one():
    best = LinearSystem("a + 2b <= 7").maximize("a/2")
    for copy in (loads(text := dumps(best)), pickle.loads(pickle.dumps(best))):
        assert type(copy) is Optimum
        assert copy == (Fraction(7, 2), (7, 0))
    assert f"{best}" == "Optimum(value=Fraction(7, 2), point=(7, 0))"
    assert (f"{best:maple}", f"{best:mathematica}") == ("[7/2, [7, 0]]", "{7/2, {7, 0}}")
    assert best._repr_latex_() == r"$\frac{7}{2} \text{ at } \left(7, 0\right)$"
    assert str(Optimum(10**5000, (1,))) == f"Optimum(value=1{'0' * 5000}, point=(1,))"
    with pytest.raises(StorageError, match="point is not a list of integers"):
        loads(text.replace('"0"', '"1/2"'))


@pytest.mark.parametrize(
    ("objective", "message"),
    [([1, 2], "not its coefficients"), ({"x": 1}, "not its coefficients"), ("z", "z is not in the system")],
)
def test_an_objective_that_is_no_form_in_the_unknowns_is_refused(objective, message):
    with pytest.raises(InputError, match=message):
        LinearSystem("x + y <= 3").maximize(objective)
