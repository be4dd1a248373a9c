"""Crude generating functions of small systems, and their answers by plain counting."""

from collections import Counter
from fractions import Fraction

from macmahon import costs
from macmahon.engines.barvinok import count_partitions
from macmahon.engines.xin import Problem, constant_term
from macmahon.loops import WHY_INTERPRETED
from macmahon.runtime import Run, finish
from macmahon.terms import Term

SLOWER = costs.UNBOUNDED_KERNEL if WHY_INTERPRETED else 1
"""How many times more work the same terms count for."""


def crude(rows, constants, weights, **options):
    """Σ q^(weights·x) over x ≥ 0 with rows·x + constants = 0, as a problem in (λ…, q)."""
    columns = Counter(zip(*rows, weights))
    term = Term({(*constants, 0): 1}, tuple((m, 1, e) for m, e in columns.items()))
    return Problem([term], tuple(range(len(rows))), count_partitions=count_partitions, **options)


def solve(problem, **options):
    return finish(constant_term(problem, Run(**options)))


def poset(size, covers):
    """Rows, constants and weights for x_a ≥ x_b, with a slack for each pair. Slacks have weight 0."""
    rows = [
        [(i == b) - (i == a) for i in range(size)] + [int(j == k) for j in range(len(covers))]
        for k, (a, b) in enumerate(covers)
    ]
    return rows, [0] * len(rows), [1] * size + [0] * len(covers)


def counted(rows, constants, weights, length):
    """The number of solutions of each degree below ``length``. Every weight is positive."""
    states = Counter({(*constants, 0): 1})
    for step in zip(*rows, weights):
        grown = Counter()
        for state, count in states.items():
            while state[-1] < length:
                grown[state] += count
                state = tuple(s + t for s, t in zip(state, step))
        states = grown
    return [states[(0,) * len(rows) + (n,)] for n in range(length)]


def expanded(terms, length):
    """The coefficients of q^0 … q^(length - 1) in a sum of terms in the last variable."""
    total = Counter()
    for numerator, denominator in terms:
        series = Counter(
            {m[-1]: Fraction(int(c.numerator), int(c.denominator)) for m, c in numerator.items()}
        )
        for m, _, e in denominator:
            for _ in range(e):
                for n in range(min(series), length):
                    series[n] += series.get(n - m[-1], 0)
        total.update({n: c for n, c in series.items() if n < length})
    assert not any(c for n, c in total.items() if n < 0)
    return [total[n] for n in range(length)]
