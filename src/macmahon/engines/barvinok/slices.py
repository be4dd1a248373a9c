"""The series of a polyhedron by degree, from the counts of its slices.

Past the last vertex the slices keep their shape, so each of their vertices adds a quasipolynomial in the
degree ``n``, whose period is the degree of an extreme ray. Those give a denominator, and the counts give its
numerator.
"""

from collections.abc import Sequence
from math import gcd
from operator import mul

from flint import nmod_poly

from macmahon import costs, limits
from macmahon.engines.barvinok.counting import brion_sum, count_bound, count_points
from macmahon.engines.barvinok.listing import cone_terms
from macmahon.engines.barvinok.pushed_polyhedron import lll_reduced, pushed, tightened
from macmahon.engines.barvinok.tally import LONGEST_PERIOD, Tally
from macmahon.errors import InputError
from macmahon.polyhedra.lattices import Matrix, graded_basis
from macmahon.polyhedra.tableau import Basis
from macmahon.rational import specialised
from macmahon.rational.combining.dense_sum import from_coefficients, in_lowest_terms
from macmahon.rational.modular.residues import lifted
from macmahon.runtime import Run, Steps
from macmahon.terms import Term

MOST_EARLY_SLICES = 100
"""Each slice below the last vertex is a count of its own. Past this many, it is cheaper to list the cones."""


def graded_terms(rows: Matrix, grading: Sequence[int], run: Run) -> Steps[list[Term]]:
    """The sum of ``q^(grading · x)`` over the integer points. The grading is positive on every ray."""
    size, step = len(grading), gcd(*grading)
    if not step:
        total = yield from count_points(rows, size, run)
        return [Term({(0,): total}, ())] if total else []
    yield from run.spend("cones", costs.preparation(len(rows), size))
    term = yield from _by_slices(_with_degree_last(rows, grading), size - 1, step, run)
    if term is not None:
        return [term] if term.numerator else []
    terms = yield from cone_terms(rows, size, run, to_specialise=True)
    return (yield from specialised(terms, [(g,) for g in grading], run))


def _with_degree_last(rows: Matrix, grading: Sequence[int]) -> list[list[int]]:
    """The rows in integer coordinates of which the last is the primitive multiple of the grading."""
    size, steps = len(grading), graded_basis(grading)
    changed = [[*(sum(map(mul, step, row)) for step in steps), row[-1]] for row in rows]
    return lll_reduced(tightened(changed), size - 1)


def _by_slices(rows: list[list[int]], d: int, step: int, run: Run) -> Steps[Term | None]:
    """The sum of ``q^(step·n)`` for the last unknown ``n``. None if its numerator would be too long."""
    lowest = _lowest_degree(rows, d) if any(row[-1] for row in rows) else 0
    if lowest is None:
        return Term({}, ())
    rows = [[*row[:-1], row[-1] + lowest * row[d]] for row in rows]
    slices = pushed(rows, d, [[0] * (d + 2)])
    if slices is None:
        return None
    root, bound = slices.basis(slices.root), count_bound(slices)
    slacks = [root.row(i)[d : d + 2] for i in range(root.shape.loose)]
    threshold = max((-(constant // slope) for slope, constant in slacks if constant < 0), default=0)
    if threshold > MOST_EARLY_SLICES:
        return None
    guess = bound(threshold + _length_guess(root))
    job = yield from brion_sum(["slices", rows], slices, guess, lambda tally: bound(_length(tally, d)), run)
    tally, primes = job.tally, job.moduli
    length, poles = _length(tally, d), _poles(tally, d)
    if tally.obstacle or tally.threshold > MOST_EARLY_SLICES or length > limits.current().expansion:
        return None
    yield from run.spend("cones", costs.expansion(length * len(poles) * len(primes), d))
    counts = lifted([_expansion(tally, i, p, d, length) for i, p in enumerate(primes)], primes)
    for n in range(tally.threshold):
        counts[n] = yield from count_points([[*row[:d], row[d] * n + row[-1]] for row in rows], d, run)
    return in_lowest_terms(from_coefficients(counts, poles, lowest, step))


def _length_guess(root: Basis) -> int:
    """A period divides an index, and the coefficients of a table are the indices of the bases around it."""
    d = root.shape.dimension
    largest = max([root.determinant, *(abs(c) for i in range(root.shape.loose) for c in root.row(i)[:d])])
    return (d + 1) * (1 if largest == 1 else 16 * min(largest, LONGEST_PERIOD))


def _lowest_degree(rows: Matrix, d: int) -> int | None:
    """The least ``n`` whose slice is not empty as a real polytope, rounded up. None if all are."""
    polyhedron = pushed(rows, d + 1, [[0] * d + [-1, 0]])
    if polyhedron is None:
        return None
    optimum = polyhedron.basis(polyhedron.root).maximize(-1)
    if optimum is None:
        raise InputError("The degree falls without bound on the polyhedron.")
    return -(optimum.row(-1)[d + 1] // optimum.determinant)


def _poles(tally: Tally, d: int) -> dict[int, int]:
    """A denominator for the series, as the exponent of each ``1 - q^period``.

    The product over the extreme rays is one, each ray has its period for degree, and no pole has an order
    above ``d + 1``.
    """
    return {period: min(vertices, d + 1) for period, vertices in sorted(tally.vertices.items())}


def _length(tally: Tally, d: int) -> int:
    """How many counts determine the numerator."""
    return tally.threshold + sum(period * order for period, order in _poles(tally, d).items())


def _expansion(tally: Tally, prime_number: int, p: int, d: int, length: int) -> list[int]:
    """The first values of the quasipolynomial modulo ``p``, from its values in ``d + 1`` periods."""
    total, inverse = nmod_poly([], p), nmod_poly([1, -1], p) ** (d + 1)
    for period, sums in tally.sums.items():
        values, monomial = sums[prime_number], nmod_poly([0] * period + [1], p)
        numerator = nmod_poly(values, p).mul_low(inverse.compose(monomial), len(values))
        series = inverse.inverse_series_trunc(length // period + 1)
        total += numerator.mul_low(series.compose(monomial), length)
    return [int(c) for c in total.coeffs()] + [0] * (length - total.length())
