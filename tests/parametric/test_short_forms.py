"""Printed formulas: that they are those of the literature, and that each has the formula's values."""

import re
from itertools import product
from random import Random

import pytest
import sympy

from macmahon import LinearSystem
from macmahon.laws.printed import value_of_text
from tests.benchmarks.lengths import random_system

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")


def count(text):
    return LinearSystem(text, parameters="m n" if re.search(r"\bm\b", text) else "n").count()


@pytest.mark.parametrize(
    ("constraints", "text"),
    [
        ("101x <= n", "floor(n/101) + 1"),
        ("32t < n; 32u < n; 32v < n", "ceil(n/32)^3"),
        ("3a + 5b = n", "floor(2*n/5) - ceil(n/3) + 1"),
        ("x + y <= n; x <= y", "floor((n + 2)^2/4)"),
        ("a + 2b + 3c = n", "round((n + 3)^2/12)"),
        ("a + 2b + 3c = n; 7x <= n", "round((n + 3)^2/12)*(floor(n/7) + 1)"),
        ("sum(x_i, i=1..20) = n", "binomial(n + 19, 19)"),
        ("x + z = m; y + z = n", "min(m, n) + 1"),
        ("1 <= x <= m; 1 <= y <= m; x + y = n", "max(min(2*m - n + 1, n - 1), 0)"),
        ("3 <= x <= n", "max(n - 2, 0)"),
        ("6x + 3 = n or 6x + 5 = n", "1  if n = 3, 5 mod 6\n0  otherwise"),
    ],
)
def test_a_count_is_printed_as_a_paper_has_it(constraints, text):
    assert str(count(constraints)) == text


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("latex", r"\left\lceil \frac{m}{4} \right\rceil "
                  r"\operatorname{round}\left(\frac{\left(n + 3\right)^{2}}{12}\right)"),
        ("sympy", "ceiling(m/4)*floor((n + 3)**2/12 + Rational(1, 2))"),
        ("maple", "ceil(m/4)*round((n + 3)^2/12)"),
        ("mathematica", "Ceiling[m/4]*Round[(n + 3)^2/12]"),
        ("sage", "ceil(m/4)*floor((SR.symbol('n') + 3)^2/12 + 1/2)"),
    ],
)  # fmt: skip
def test_each_format_has_its_own_functions(language, text):
    assert format(count("a + 2b + 3c = n; 4x < m"), language) == text


def test_maple_gets_connectives_that_wait_for_values():
    text = format(count("2x + 4y = n; n >= 30 or 3 <= n <= 20"), "maple")
    assert re.search(r"And\(.*Or\(", text)
    assert not re.search(r" (and|or) ", text)


def test_the_direction_of_evaluation_leaves_no_trace():
    texts = {
        str(LinearSystem("7x + 11y + 13z <= n", variables=v, parameters="n").count())
        for v in ("x y z", "z x y")
    }
    assert len(texts) == 1
    assert max(map(len, re.findall(r"\d+", format(count("1009x + 1013y + 1019z <= n"), "maple")))) <= 13


def test_cubic_relations_between_floors_leave_no_long_numbers():
    tiles = "a = floor(t/32) and b = floor((2t + i)/32) and c = floor((2t + j)/32)"
    S = LinearSystem(
        f"[m, n] -> {{ [a, b, c] : exists t, i, j : 0 <= t < m and 0 < i, j < n - 1 and {tiles} }}"
    )
    text = str(S.count())
    assert not re.search(r"\d{3}", text)
    for m, n in (32, 3), (47, 36), (70, 21):
        inner = range(1, n - 1)
        met = {
            (t // 32, (2 * t + i) // 32, (2 * t + j) // 32) for t in range(m) for i in inner for j in inner
        }
        assert value_of_text(text, {"m": m, "n": n}) == len(met)


def test_long_periods_in_many_dimensions_are_still_written():
    f = count("100003a + 200003b + 300007c + 400009d + 500009e = n")
    assert value_of_text(str(f), {"n": 700015}) == 3  # 2a + e, a + b + d and 3a + 2b


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(s, marks=pytest.mark.hard) for s in range(8, 40))]
)
def test_each_printed_form_has_the_values_of_a_count_with_no_parameter(seed):
    islpy, random = pytest.importorskip("islpy"), Random(seed)
    names, rows = random_system(random)
    rows += [["z = 0"], [], ["z = 0", "x % 2 = 1"], ["z = 0", "x != y"]][seed % 4]
    f = LinearSystem(rows, variables="x y z", parameters=names).count()
    if is_short := len(str(f)) < 400:
        in_sympy, in_isl = sympy.sympify(format(f, "sympy")), islpy.PwQPolynomial(format(f, "isl"))
    for most in 3, 10, 40, 10**4:
        point = {name: random.randint(0, most) for name in names}
        fixed = [f"{name} = {value}" for name, value in point.items()]
        truth = LinearSystem([*rows, *fixed]).count()
        assert value_of_text(str(f), point) == truth
        if is_short:
            symbols = {sympy.Symbol(name): sympy.Integer(value) for name, value in point.items()}
            place = islpy.Set(f"[{', '.join(names)}] -> {{ : {' and '.join(fixed)} }}").sample_point()
            assert in_sympy.xreplace(symbols) == truth
            assert str(in_isl.eval(place)) == str(truth)


def test_a_thin_piece_has_plain_conditions_or_joins_its_neighbour():
    pytest.importorskip("islpy")
    image = LinearSystem("[m, n] -> { [x] : exists i, j : 1 <= i <= m and 1 <= j <= n and x = 6i + 9j - 7 }")
    conditions = {str(region) for region, formula in image.count().pieces if formula}
    assert conditions == {"1 <= m <= 2 and n >= 2", "n = 1 and m >= 1", "m >= 3 and n >= 2"}
    window = LinearSystem(
        "[k, m, n] -> { [a, b] : exists i, j, u, v : 0 <= i < m and 0 <= j < n and 0 <= u, v < k "
        "and a = 2i + u and b = 2j + v }"
    )
    assert str(window.count()).splitlines() == [
        "m*n                          if k = 1 and m >= 1 and n >= 1",
        "(k + 2*m - 2)*(k + 2*n - 2)  if k >= 2 and m >= 1 and n >= 1",
        "0                            otherwise",
    ]


def test_a_piece_of_a_few_layers_is_written_layer_by_layer():
    pytest.importorskip("islpy")
    lines = LinearSystem(
        "[k, n] -> { [l] : exists i, u : 0 <= i < n and 0 <= u < k and l = floor((3i + 20u)/8) }"
    )
    text = str(lines.count())
    assert "k if n = 1, 2 and k >= 2" in [" ".join(line.split()) for line in text.splitlines()]
    for k, n in product(range(9), repeat=2):
        size = len({(3 * i + 20 * u) // 8 for i in range(n) for u in range(k)})
        assert value_of_text(text, {"k": k, "n": n}) == size


def test_the_parts_of_a_projection_are_counted_as_they_are():
    """Were each cut by the denials of the others, there would be 10,000 cones."""
    pytest.importorskip("islpy")
    text = "[m, n] -> { [x] : exists i, j : 1 <= i <= m and 0 <= j <= n + 2i and x = floor((3i + 4j)/2) }"
    assert LinearSystem(text).count().size < 1000
    gaps = text.replace("exists", "0 <= x <= 3m + 2n and not (exists").replace(" }", ") }")
    assert LinearSystem(gaps).count().size < 3000


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(s, marks=pytest.mark.hard) for s in range(12, 160))]
)
def test_the_pieces_of_an_image_part_the_parameters_and_have_its_size(seed):
    pytest.importorskip("islpy")
    random = Random(seed)
    a, b, c, d, low = (random.randint(*ends) for ends in [(1, 4), (1, 5), (-2, 2), (1, 3), (0, 1)])
    f = LinearSystem(
        f"[m, n] -> {{ [x] : exists i, j : {low} <= i <= m and 0 <= j <= n + {c}i "
        f"and x = floor(({a}i + {b}j)/{d}) }}".replace("+ -", "- ")
    ).count()
    for m, n in product(range(-1, 8), repeat=2):
        size = len({(a * i + b * j) // d for i in range(low, m + 1) for j in range(n + c * i + 1)})
        assert [formula(m, n) for region, formula in f.pieces if region(m, n)] == [size]
        assert value_of_text(str(f), {"m": m, "n": n}) == size
