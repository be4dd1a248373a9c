"""Small polyhedra with their points found by enumeration, and the ways to force each path of the engine."""

from contextlib import ExitStack, contextmanager
from itertools import product
from operator import mul
from unittest.mock import patch

from hypothesis import strategies as st

from macmahon.engines.barvinok import count_points, graded_terms
from macmahon.runtime import Run, finish

SHORT_TASKS = {"costs.SHORT_TASK": 20_000}
PATHS = {
    "as it comes": {},
    "as waves": {"costs.splitting": lambda *_: float("inf"), "costs.cycles_from": lambda _: 1},
    "with no waves": {"costs.cycles_from": lambda _: float("inf")},
    "short tasks": SHORT_TASKS,
    "short vectors by LLL": {"costs.searched_index": lambda dimension, in_words: 0},
    "tables past a word": {"engines.barvinok.pushed_polyhedron.PUSH_BITS": 62},
    "ties": {"engines.barvinok.pushed_polyhedron.PUSH_BITS": 0},
}


@contextmanager
def forced(settings):
    with ExitStack() as stack:
        for name, value in settings.items():
            stack.enter_context(patch(f"macmahon.{name}", value))
        yield


def dot(row, point):
    return sum(map(mul, row, (*point, 1)))


def units(size, constant=0, sign=1):
    return [[sign * (i == j) for j in range(size)] + [constant] for i in range(size)]


def points(rows, size, values):
    return [x for x in product(values, repeat=size) if all(dot(row, x) >= 0 for row in rows)]


def cuts(size, constants):
    """Some rows, of which some are halves of an equation."""
    row = st.tuples(st.lists(st.integers(-5, 5), min_size=size, max_size=size), constants, st.integers(0, 7))
    return st.lists(row, max_size=4).map(
        lambda drawn: [
            [s * a for a in [*r, c]] for r, c, kind in drawn for s in ((1, -1) if kind == 7 else (1,))
        ]
    )


@st.composite
def sheared(draw, rows, size):
    """The rows after a change of coordinates that maps the integer points onto themselves."""
    rows = [list(row) for row in rows]
    for i in range(size - 1):
        factor = draw(st.integers(-3, 3))
        for row in rows:
            row[i] += factor * row[i + 1]
    return rows


@st.composite
def polytopes(draw, *, is_sheared=True):
    """Rows, their dimension and their count. Many are degenerate, flat or empty."""
    size = draw(st.sampled_from([3, 4, 2, 1]))
    weights = draw(st.lists(st.integers(2, 7), min_size=size, max_size=size))
    rows = [*units(size), [-w for w in weights] + [draw(st.integers(5, 13))]]
    rows += draw(cuts(size, st.integers(-3, 9)))
    return draw(sheared(rows, size)) if is_sheared else rows, size, len(points(rows, size, range(7)))


@st.composite
def graded_polyhedra(draw, length=9):
    """Rows, a grading, and how many points have each degree below the length."""
    size = draw(st.sampled_from([3, 4, 2, 1]))
    grading = draw(st.lists(st.integers(1, 3), min_size=size, max_size=size))
    rows = units(size) + draw(cuts(size, st.sampled_from(draw(st.sampled_from([[0], [-2, -1, 0, 1, 4]])))))
    degrees = [dot(grading, x) for x in points(rows, size, range(length))]
    *rows, grading = draw(sheared([*rows, grading], size))
    return rows, grading, [degrees.count(n) for n in range(length)]


def expansion(terms, length):
    """The first coefficients of a sum in one variable that has no negative power."""
    total = dict.fromkeys(range(length), 0)
    for numerator, denominator in terms:
        series = {n: c for (n,), c in numerator.items()}
        for (k,), _, exponent in denominator:
            for _ in range(exponent):
                if k < 0:
                    series = {n - k: -c for n, c in series.items()}
                for n in range(min(series), length):
                    series[n] = series.get(n, 0) + series.get(n - abs(k), 0)
        for n, c in series.items():
            total[n] = total.get(n, 0) + c
    assert not any(c for n, c in total.items() if n < 0)
    return [total[n] for n in range(length)]


def counted(rows, **options):
    with Run(**options) as run:
        return finish(count_points(rows, len(rows[0]) - 1, run))


def series(rows, grading, length, **options):
    with Run(**options) as run:
        return expansion(finish(graded_terms(rows, grading, run)), length)


def purse(coins, total):
    """The ways to pay at most the total."""
    return [*units(len(coins)), [-c for c in coins] + [total]]


def payments(coins, length):
    """The ways to pay each total below the length, by the usual table."""
    ways = [1] + [0] * (length - 1)
    for coin in coins:
        for n in range(coin, length):
            ways[n] += ways[n - coin]
    return ways


def semimagic(n):
    """The cone of semimagic squares, in the entries off the last row and column, and then the sum."""
    cells = list(product(range(n - 1), repeat=2))
    lines = [[-(cell[axis] == k) for cell in cells] + [1, 0] for axis in (0, 1) for k in range(n - 1)]
    return [*units(len(cells) + 1)[:-1], *lines, [1] * len(cells) + [2 - n, 0]], [0] * len(cells) + [1]
