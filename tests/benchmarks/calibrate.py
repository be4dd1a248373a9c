"""Measure the constants of `macmahon.costs`, and print each beside its present value.

python -m tests.benchmarks.calibrate

With MACMAHON_INTERPRETED=1 the loops' constants are those of ``INTERPRETED``, and the kernel's units test
``UNBOUNDED_KERNEL``.
"""

from array import array
from random import Random
from time import perf_counter
from timeit import Timer
from unittest import mock

from flint import fmpz_poly

from macmahon import LinearSystem, costs, families
from macmahon.engines.barvinok.cone_records import HEADER, Cone
from macmahon.engines.barvinok.pushed_polyhedron import lll_reduced, pushed, tightened
from macmahon.engines.barvinok.short_vectors import by_reduction, by_search
from macmahon.engines.barvinok.signed_decomposition import split
from macmahon.engines.barvinok.tangent_cones import TangentCones
from macmahon.engines.xin.batch import Batch
from macmahon.invariants import hilbert_series
from macmahon.polyhedra.adjacency import Adjacency
from macmahon.polyhedra.pivoting import children
from macmahon.rational import specialised
from macmahon.rational.modular.residues import primes_past
from macmahon.rational.modular.todd_sums import ToddSums
from macmahon.runtime import Run, finish
from tests.benchmarks.elimination import tesler_matrices
from tests.engines.barvinok.polyhedra import semimagic

RANDOM, PRIMES = Random(0), primes_past(1, 0)
SLOWER = 1 if costs.LOOP is costs.COMPILED else 4


def nanoseconds(action):
    timer = Timer(action)
    number = max(timer.autorange()[0] // 4, 1)
    return min(timer.repeat(3, number)) / number * 1e9


def line(small, large):
    """The fixed cost and the cost of a unit, from two pairs of a size and a time."""
    slope = (large[1] - small[1]) / (large[0] - small[0])
    return max(small[1] - slope * small[0], 0), slope


def numbers(count, bound):
    return [RANDOM.randrange(1, bound) for _ in range(count)]


def kernel_units():
    """Nanoseconds for a unit of the kernel's work, on eliminations that stress different constants."""
    questions = {
        "terms and factors": lambda: families.semimagic_squares(4).generating_function(method="elimination"),
        "weights": lambda: tesler_matrices(10 - SLOWER // 2).count(method="elimination"),
        "dense coefficients": lambda: hilbert_series("A2", [5 - SLOWER // 4, 0]),
        "limbs": lambda: families.lecture_hall(30 - 3 * SLOWER).graded_series(method="elimination"),
        "fractions and parcels": lambda: families.semimagic_squares(6 - SLOWER // 4).graded_series(
            method="elimination"
        ),
    }
    for name, question in questions.items():
        seconds, work = [], []

        def timed(batch, perform=Batch.__call__, seconds=seconds, work=work):
            began = perf_counter()
            outcome = perform(batch)
            seconds.append(perf_counter() - began)
            work.append(outcome.work)
            return outcome

        with mock.patch.object(Batch, "__call__", timed):
            for _ in range(3):
                question()
        yield name, sum(seconds) / sum(work) * 1e9


def coefficient():
    polynomial = fmpz_poly(numbers(10_000, 1000))
    return nanoseconds(lambda: polynomial - polynomial.left_shift(7)) / 10_000


def dense_coefficient():
    """One more coefficient in a term's polynomial, which a step multiplies by a short one."""
    polynomial, short = fmpz_poly(numbers(10_000, 2**70)), fmpz_poly([1, 0, -1])
    return nanoseconds(lambda: polynomial * short + polynomial) / 10_000


def birkhoff(n):
    return [[*row[:-2], 10 * row[-2]] for row in semimagic(n)[0]], (n - 1) ** 2


def vertex(n, kind=lambda record: record):
    rows, d = birkhoff(n)
    polytope = pushed(rows, d, [[*numbers(d, 2**40), 0]])
    basis, shape = polytope.basis(polytope.root, in_limbs=True)
    bases, cones = [basis], TangentCones(shape, polytope.congruences, 0, PRIMES)
    for basis in bases:
        if len(bases) < 200:
            bases += children(basis, shape)
    bases = list(map(kind, bases))
    pivots = sum(len(children(basis, shape)) for basis in bases) / len(bases)
    time = nanoseconds(lambda: [(cones.at(basis, 1), children(basis, shape)) for basis in bases])
    return shape.height * shape.width, time / len(bases) / max(pivots, 1)


def splitting(d):
    cone = Cone(1, 3, [numbers(d + 1, 3)], [numbers(d + 2, 2**40)]).record(d, PRIMES)
    scratch = array("q")

    def once():
        return split(cone, d, 1, 0, [], array("q"), scratch)

    return once(), nanoseconds(once)


def short_vector(find, d, index):
    congruence = array("q", [1, *numbers(d, index)])
    return nanoseconds(lambda: find(congruence, 1, d + 1, d, index))


def residue_product(d):
    size = HEADER + d + 3
    records, todd, sums = array("q", numbers(64 * size, 2**40)), ToddSums(d, 1, PRIMES), array("q", [0])
    time = nanoseconds(lambda: todd.add(sums, records, size, HEADER, d + 3, 1))
    return time / 64 / (costs.todd_series(d, 1) / costs.LOOP.product)


def prepared_entry():
    rows, d = birkhoff(5)
    return nanoseconds(lambda: pushed(lll_reduced(tightened(rows), d), d, [[0] * (d + 1)])) / (len(rows) * d)


def specialised_entry():
    terms = families.kgons(6).generating_function(method="cones").summands
    size = len(terms[0].denominator)
    return nanoseconds(lambda: finish(specialised(terms, [(1,)] * size, Run()))) / (len(terms) * size**2)


def ray_pair():
    supports = numbers(1000, 2**80)
    adjacency, others = Adjacency(supports, 80, 55), array("q", range(1000))
    return nanoseconds(lambda: adjacency.neighbours(0, others)) / 1000


def simplex_of_large_index():
    return LinearSystem.from_generators(vertices=[numbers(7, 12 // SLOWER + 3) for _ in range(8)])


def sliced_cube(n):
    """It has so many vertices that its faces cost what their rays do."""
    return LinearSystem([f"x_i <= 1 for i = 1..{n - 6}", f"sum(x_i for i = 1..{n - 6}) <= 9/2"])


def ball():
    rows = [[RANDOM.randint(-99, 99) for _ in range(6)] for _ in range(60)]
    return LinearSystem.from_matrices(le=(rows, 1500 // SLOWER), free=True)


def scaled(name, question, method):
    """A constant that makes up nearly all of a question's cost, from that question's time and work."""
    with mock.patch.object(Run, "__exit__", autospec=True, return_value=None) as ended:
        time = nanoseconds(lambda: question(method=method))
    return getattr(costs.LOOP, name) * time / (ended.call_args.args[0].work * costs.TERM)


def main():
    unit, entry = costs.TERM, coefficient()
    for name, value in kernel_units():
        print(f"KERNEL, {name}: a unit takes {value:.3g}, and is to take {unit}")
    measured = {
        "COEFFICIENTS_PER_TERM": unit / entry,
        "LENGTH_PER_TERM": unit / dense_coefficient(),
        "RAY_PAIRS_PER_TERM": unit / ray_pair(),
        "PREPARED_ENTRY": prepared_entry(),
        "SPECIALISED_ENTRY": specialised_entry(),
    }
    measured["REDUCTION"], measured["REDUCED_ENTRY"] = line(
        *[(d * d, short_vector(by_reduction, d, 100_003)) for d in (4, 12)]
    )
    for name, value in measured.items():
        print(f"{name} = {value:.3g}, and is {getattr(costs, name)}")
    loops = costs.Loops(
        *line(vertex(3), vertex(6)),
        *line(splitting(3), splitting(30)),
        short_vector(by_search, 10, 10_007) / (10 * 10_007 / 2),
        residue_product(16),
        vertex(6, list)[1] / vertex(6)[1],
        scaled("point_entry", simplex_of_large_index().ehrhart_series, "triangulation"),
        scaled("lifted_row", ball().count, "enumeration"),
        scaled("state_digit", families.contingency_tables(*[[12 // SLOWER] * 7] * 2).count, "enumeration"),
        scaled("cycle_cell", families.knapsack(10**9, numbers(12, 20_000 // SLOWER**4)).count, "cones"),
        scaled("face", families.contingency_tables(*[[1] * (5 - SLOWER // 4)] * 2).volume, "triangulation"),
        scaled("face_entry", sliced_cube(20 - SLOWER).volume, "triangulation"),
    )
    for name, value, present in zip(loops._fields, loops, costs.LOOP):
        print(f"LOOP.{name} = {value:.3g}, and is {present}")


if __name__ == "__main__":
    main()
