"""Every operator, by every method, agrees with its definition on random input.

MACMAHON_EXAMPLES sets the number of draws for each test, for a longer run.
"""

import os
from collections import Counter
from fractions import Fraction
from functools import reduce
from math import prod
from operator import matmul

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import macmahon
from macmahon import DivergenceError, IteratedLaurentField, LexOrder, MatrixOrder, MonomialOrder
from macmahon.engines.xin import METHODS
from tests.operators.definition import KEEPS, Expansion, Problem, dot, is_small

EXAMPLES = int(os.environ.get("MACMAHON_EXAMPLES", 40))
COEFFICIENTS = st.sampled_from([1, 1, 1, 1, 1, -1, -1, 2, -3, Fraction(1, 2)])
DEGREES = {
    1: [1, -1, 2, -2, 3, -3, 0, 5, -5, 4, -7],
    2: [1, -1, 0, 2, -2, 1, -1, 0, 2, -2, 3, -3],
    3: [1, -1, 0, 1, -1, 0, 1, -1, 0, 2, -2],
}
"""Lower for more eliminated variables, since the answer grows with the determinants of these."""
WAYS = [{"method": method, "reorder": reorder} for method in (None, *METHODS) for reorder in (True, False)]


class Opaque(MonomialOrder):
    """An order that shows the library nothing but its keys."""

    def __init__(self, rows):
        self.rows = rows

    def key(self, exponents):
        return [dot(row, exponents) for row in self.rows]


@st.composite
def orders(draw, size):
    """The rows of an order, and the options that give it to a field."""
    identity = [[int(i == j) for j in range(size)] for i in range(size)]
    kind = draw(st.sampled_from(["default"] * 4 + ["lex", "matrix", "opaque"]))
    if kind == "default":
        return identity[::-1], {}
    if kind == "lex":
        return identity, {"order": LexOrder()}
    rows = [
        [
            draw(st.sampled_from([1, -1, 2])) if i == j else draw(st.integers(-1, 2)) * (j < i)
            for j in range(size)
        ]
        for i in reversed(range(size))
    ]
    return rows, {"order": MatrixOrder(rows) if kind == "matrix" else Opaque(rows)}


@st.composite
def problems(draw, names, most=3, longest=5):
    """A problem in which at least one term is selected, and the options of its field."""
    count, others = draw(st.integers(1, most)), draw(st.sampled_from([1, 1, 1, 2, 2, 0]))
    size = count + others
    places = draw(st.just(list(range(size))) | st.permutations(range(size)))
    rules = {index: draw(st.sampled_from(names)) for index in places[:count]}
    rows, options = draw(orders(size))
    factors = []
    for _ in range(draw(st.integers(2, longest))):
        kind = draw(st.sampled_from(["new"] * 4 + ["repeated", "parallel"])) if factors else "new"
        if kind == "new":
            m = [
                draw(st.sampled_from(DEGREES[count] if i in rules else [1, 1, 1, 0, 2, -1]))
                for i in range(size)
            ]
            m[0] += not any(m)
            factors.append((tuple(e if is_small(rows, m) else -e for e in m), draw(COEFFICIENTS)))
            continue
        m, c = draw(st.sampled_from(factors))
        k = draw(st.integers(1, 2)) if kind == "parallel" and max(map(abs, m)) * count <= 4 else 1
        c = c if kind == "repeated" else draw(st.just(c**k) | COEFFICIENTS)
        factors.append((tuple(k * e for e in m), c))
    numerator = {}
    for _ in range(draw(st.integers(1, 2))):
        powers = [draw(st.sampled_from([0, 0, 0, 1])) for _ in factors]
        monomial = [draw(st.integers(-1, 1)) for _ in range(size)]
        for i, rule in rules.items():
            landing = draw(st.sampled_from([e for e in (0, -1, 1, 3) if KEEPS[rule](e)]))
            monomial[i] = landing - dot(powers, [m[i] for m, _ in factors])
        numerator[tuple(monomial)] = draw(COEFFICIENTS)
    problem = Problem(rows, rules, numerator, factors)
    if not problem.converges():  # with no signs nothing cancels, so the sum does diverge
        positive = {m: abs(c) for m, c in numerator.items()}
        problem = Problem(rows, rules, positive, [(m, abs(c)) for m, c in factors])
    return problem, options


def posed(problem, options):
    """The problem as the library's operator and element."""
    field = IteratedLaurentField([f"x{i}" for i in range(len(problem.rows))], **options)

    def term(m, c):
        return prod((x**e for x, e in zip(field.gens(), m)), start=field(c))

    element = sum(term(m, c) for m, c in problem.numerator.items())
    for m, c in problem.factors:
        element /= 1 - term(m, c)
    names = sorted(set(problem.rules.values()), key=lambda name: (name != "OmegaGE", name))
    parts = [
        getattr(macmahon, name)(" ".join(f"x{i}" for i, rule in problem.rules.items() if rule == name))
        for name in names
    ]
    return reduce(matmul, parts), element


def judge(problem, operator, element, ways):
    """Check every way of computing, and say what kind of answer was due."""
    if not problem.converges():
        for way in ways:
            with pytest.raises(DivergenceError):
                operator(element, **way)
        return "divergent"
    expansion = Expansion(problem)
    for way in ways:
        assert expansion.of(operator(element, **way).summands) == expansion.series, (operator, element, way)
    return "nonzero" if expansion.series else "zero"


def tally(strategy, check, examples=EXAMPLES):
    outcomes = Counter()

    @settings(max_examples=examples)
    @given(strategy, st.data())
    def run(drawn, data):
        outcomes[check(*drawn, data)] += 1

    run()
    return outcomes


def by_every_method(problem, options, _):
    return judge(problem, *posed(problem, options), WAYS)


@pytest.mark.parametrize("name", ["PT", "CT", "Res", "OmegaEQ"])
def test_every_method_selects_the_terms_of_the_definition(name):
    outcomes = tally(problems([name]), by_every_method)
    assert outcomes["nonzero"] > 0.8 * outcomes.total()


def test_every_method_sums_omega_ge_exactly_when_it_converges():
    outcomes = tally(problems(["OmegaGE"]), by_every_method, 3 * EXAMPLES)
    assert outcomes["nonzero"] > 4 * outcomes["zero"]
    assert min(outcomes["nonzero"], outcomes["divergent"]) > 0.15 * outcomes.total()


def test_a_composition_is_one_operator_after_another():
    outcomes = tally(problems(list(KEEPS)), by_every_method)
    assert outcomes["nonzero"] > 0.5 * outcomes.total()


def test_a_pole_that_cancels_between_terms_changes_nothing():
    def check(problem, options, data):
        operator, element = posed(problem, options)
        gens = element.field.gens()
        u = prod(gens[i] ** data.draw(st.integers(-1, 2)) for i in problem.rules)
        u = data.draw(COEFFICIENTS) * (gens[min(problem.rules)] if u == 1 else u)
        disguised = element / (1 - u) - element * (1 + u) * u / (1 - u**2)
        return judge(problem, operator, disguised, WAYS[:2])

    outcomes = tally(problems(["OmegaGE"], most=2, longest=3), check)
    assert outcomes["nonzero"] > 0.15 * outcomes.total()


def test_elliotts_reduction_agrees_with_the_definition():
    def check(problem, options, _):
        return judge(problem, *posed(problem, options), [{"algorithm": "elliott"}])

    outcomes = tally(problems(list(KEEPS), most=2), check, 2 * EXAMPLES)
    assert outcomes["nonzero"] > 0.5 * outcomes.total()


def test_the_comparison_tells_a_wrong_answer_from_the_right_one():
    problem = Problem(
        [[0, 0, 1], [0, 1, 0], [1, 0, 0]], {0: "OmegaGE"}, {(0, 0, 0): 1}, [((2, 1, 0), 1), ((-3, 0, 1), 1)]
    )
    expansion, denominator = Expansion(problem), (((0, 1, 0), 1, 1), ((0, 3, 2), 1, 1))
    assert expansion.of([({(0, 0, 0): 1, (0, 2, 1): 1}, denominator)]) == expansion.series
    assert expansion.of([({(0, 0, 0): 1, (0, 2, 1): 1, (0, 5, 3): 1}, denominator)]) != expansion.series
