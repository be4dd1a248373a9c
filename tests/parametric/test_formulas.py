"""Formulas in parameters, against a search at every point of a box."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import pytest
import sympy

from macmahon import DivergenceError, InputError, LimitError, LinearSystem, StorageError, verify
from macmahon.storage import dumps, loads
from tests.systems.formulas import formula

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")
SEEDS = [*range(6), *(pytest.param(seed, marks=pytest.mark.hard) for seed in range(6, 40))]
BOX = list(product(range(-2, 5), repeat=2))
QUICK_IN_SYMPY = 3000  # characters


def random_system(seed):
    """In x, y and the parameters m, n, with its solutions at each point of the box."""
    random = Random(seed)
    if seed % 3:
        rows = [[random.randint(-2, 3) for _ in range(5)] for _ in range(random.randint(1, 3))]
        signs = [random.choice([">=", ">=", ">=", "="]) for _ in rows]
        texts = ["({})*x + ({})*y + ({})*m + ({})*n + ({}) {} 0".format(*r, s) for r, s in zip(rows, signs)]

        def holds(point, _):
            values = [sum(c * v for c, v in zip(row, (*point, 1))) for row in rows]
            return all(v == 0 if sign == "=" else v >= 0 for v, sign in zip(values, signs))
    else:
        text, holds = formula(random, ["x", "y", "m", "n"], depth=0)
        texts = [text]
    S = LinearSystem(
        [*texts, "-1 <= x <= m + 1", "2y <= n + 3"], variables="x y", parameters="m n", free="m n"
    )
    square = {(m, n): product(range(-1, m + 2), range((n + 3) // 2 + 1)) for m, n in BOX}
    return S, {p: [x for x in points if holds((*x, *p), 1)] for p, points in square.items()}


def value_of(expression, m, n):
    return expression.xreplace({sympy.Symbol("m"): sympy.Integer(m), sympy.Symbol("n"): sympy.Integer(n)})


@pytest.mark.parametrize("seed", SEEDS)
def test_a_count_is_that_of_a_search_and_each_point_is_in_one_piece(seed):
    S, found = random_system(seed)
    f = S.count()
    for point, solutions in found.items():
        [piece] = [piece for region, piece in f.pieces if region(*point)]
        assert f(*point) == piece(*point) == len(solutions)
    for closed in (f.to_sympy(), sympy.sympify(format(f, "sympy"))) if len(str(f)) < QUICK_IN_SYMPY else ():
        assert all(value_of(closed, *point) == len(found[point]) for point in BOX[seed % 4 :: 4])
    for copy in loads(dumps(f)), pickle.loads(pickle.dumps(f)):
        assert [copy(*point) for point in BOX] == [len(found[point]) for point in BOX]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sum_is_that_of_a_search(seed):
    S, found = random_system(seed)
    f = S.sum("x^2*y/2 - n*x + 3")
    for (m, n), solutions in found.items():
        assert f(m, n) == sum(Fraction(x * x * y, 2) - n * x + 3 for x, y in solutions)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_series_is_that_of_a_search(seed):
    S, found = random_system(seed)
    G, H, W = S.generating_function(), S.graded_series([1, seed % 3]), S.graded_series(summand="x/2 + m")
    closed, H = H.to_sympy() if len(dumps(H)) < 2 * QUICK_IN_SYMPY else None, loads(dumps(H))
    for point in BOX[seed % 5 :: 5]:
        solutions, m = found[point], point[0]
        assert G(*point) == G.field(" + ".join(["0", *(f"x^({x})*y^{y}" for x, y in solutions)]))
        degrees = Counter(x + seed % 3 * y for x, y in solutions)
        assert H(*point).coefficients(16, start=-2) == [degrees[k] for k in range(-2, 14)]
        at_three = sum(c * Fraction(3) ** k for k, c in degrees.items())
        assert closed is None or value_of(closed, *point).subs("q", 3) == at_three
        weights = [sum(Fraction(x, 2) + m for x, y in solutions if x + y == k) for k in range(-2, 10)]
        assert W(*point).coefficients(12, start=-2) == weights


@pytest.mark.parametrize(
    ("constraints", "text"),
    [
        ("x + y <= n", "(n + 1)*(n + 2)/2"),
        ("2x + 4y = n", "floor(n/4) + 1  if n is even\n0               otherwise"),
        ("|x - 3| + y <= n + 3 and x >= 3", "(n + 4)*(n + 5)/2"),
        (["x <= n", "x <= 2n", "x <= n + 5"], "n + 1"),
    ],
)
def test_a_formula_reads_as_a_person_would_write_it(constraints, text):
    assert str(LinearSystem(constraints, parameters="n").count()) == text


def test_a_huge_period_stays_in_floors():
    a, b, n = 10**6 + 3, 10**6 + 33, 10**50
    f = LinearSystem(f"{a}x + {b}y = n", parameters="n").count()
    popoviciu = (
        Fraction(n, a * b) - Fraction(pow(b, -1, a) * n % a, a) - Fraction(pow(a, -1, b) * n % b, b) + 1
    )
    assert f(n) == popoviciu == value_of(sympy.sympify(format(f, "sympy")), 0, n)
    assert len(str(f)) < 500


def test_dice_follow_inclusion_and_exclusion():
    f = LinearSystem(["sum(x_i, i=1..6) = n", "x_i <= m for i = 1..6"], parameters="m n").count()
    m, n = 10**50, 33 * 10**49
    assert f(n=n, m=m) == sum((-1) ** k * comb(6, k) * comb(n - k * (m + 1) + 5, 5) for k in range(4))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: LinearSystem("n*x <= 5", parameters="n"), InputError, "parameter n is multiplied"),
        (lambda: LinearSystem("x <= m + n", parameters="m n").count()(m=2), InputError, "No value .* n"),
        (lambda: LinearSystem("x <= n", parameters="n").count()(k=2), InputError, "k is not among"),
        (lambda: LinearSystem("x <= n", parameters="n").count()(0.5), InputError, "value of n"),
        (lambda: LinearSystem("x <= n or n >= 7", parameters="n").count(), DivergenceError, "For n = 7"),
        (lambda: LinearSystem("x <= n", parameters="n").ehrhart_series(), InputError, "Give n a value"),
        (lambda: LinearSystem("x <= 3").sum("1/x"), InputError, "must be a polynomial"),
        (lambda: LinearSystem("x <= q", parameters="q").graded_series(), InputError, "names both"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_workers_checkpoints_and_limits_serve_a_formula(tmp_path):
    S = LinearSystem("101a + 211b + 307c + 401d + 499e = n", parameters="n")
    counts = [1] + [0] * 3000
    for coin in 101, 211, 307, 401, 499:
        for n in range(coin, 3001):
            counts[n] += counts[n - coin]
    with pytest.raises(LimitError):
        S.count(max_terms=1)
    for options in {"workers": 2}, {"max_terms": 200}:
        assert (
            list(map(S.count(checkpoint=tmp_path / "state", **options), range(2990, 3001))) == counts[2990:]
        )


def test_verify_tells_a_formula_from_a_wrong_one_and_says_that_it_sampled():
    S, T = (LinearSystem(["x + y <= n", f"x <= m + {k}"], parameters="m n") for k in (0, 1))
    for question, arguments in ("count", ()), ("sum", ["x*m"]), ("graded_series", ()), ("volume", ()):
        right, wrong = (getattr(system, question)(*arguments) for system in (S, T))
        report = verify(right, getattr(S, question), *arguments, seconds=0.7)
        assert report
        assert not report.complete
        assert verify(wrong, getattr(S, question), *arguments).status == "differs"


def test_a_damaged_formula_is_refused():
    S = LinearSystem("2x + 4y = n", parameters="n")
    for text in dumps(S.count()), dumps(S.graded_series()):
        assert '"version":2' in text
        for old, new in ('"inside":[', '"inside":[1,'), ('"cones":[[', '"cones":[[1,'), ('"times"', '"time"'):
            with pytest.raises(StorageError, match="damaged"):
                loads(text.replace(old, new))
