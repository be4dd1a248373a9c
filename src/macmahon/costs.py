"""The cost model: what each step of each engine is expected to take.

Choices between methods rest on these estimates and never on a clock, so a call always takes the same course.
The unit of work is `TERM` nanoseconds. Users' ``max_terms`` is in that unit, so it stays as it is.
``python -m tests.benchmarks.calibrate`` measures the times of the steps. The turns and handicaps of the races
are fitted to ``tests.benchmarks.choice``.
"""

from collections.abc import Iterable, Sequence
from math import comb, exp, inf, isqrt, lgamma, log2, sqrt
from typing import NamedTuple

from macmahon.loops import WHY_INTERPRETED

TERM = 20_000

MONOMIALS_PER_TERM = 8
"""Monomials in a numerator that cost an elimination as much as one more term."""
FOLDED_PER_TERM = 100
"""The same if coefficients are polynomials in one variable. Then monomials merge, and more terms do not."""
PASSES_PER_RESULT = 2
"""Over its coefficients, to make a result of an elimination and to add it to its like."""
LENGTH_PER_MONOMIAL = 150
"""The length of a dense coefficient at which a monomial takes twice the time."""
COEFFICIENTS_PER_TERM = 4000
"""Coefficients that FLINT shifts and adds in one unit of work."""
FLINT_COEFFICIENT = TERM / COEFFICIENTS_PER_TERM
LENGTH_PER_TERM = 150
"""The length of a numerator that FLINT multiplies by a short polynomial in one unit of work."""
BATCH = 2
"""The work of handing one batch of an elimination to its kernel."""
UNBOUNDED_KERNEL = 45
"""How many times longer that kernel takes when it is interpreted."""
RAY_PAIRS_PER_TERM = 100 if WHY_INTERPRETED is None else 5
"""Pairs of rays that the double description screens in one unit of work."""


class Kernel(NamedTuple):
    """Nanoseconds in the compiled kernel of an elimination."""

    term: float
    """To look up a denominator."""
    new_term: float
    factor: float
    """For each factor of that denominator."""
    monomial: float
    """To add a monomial to a numerator."""
    dense: float
    """More for that if its coefficient is dense."""
    limb: float
    """For each word in a pass over a coefficient."""
    fresh: float
    """How many times longer a pass takes that writes to new memory."""
    binomial: float
    """To begin such a pass."""
    fraction: float
    """To bring two fractions to one denominator."""
    pole: float
    weight: float
    """For each product in the residue at a repeated factor."""
    long_weights: float
    """How many times longer that takes past a word."""
    parcel_word: float
    row_word: float
    """For each exponent of a new monomial."""
    queued_face: float
    """For a face of a cone that waits in a queue too long for the cache."""
    python_step: float
    """For each step of a method that is not compiled."""


KERNEL = Kernel(90, 375, 4.5, 90, 135, 0.7, 4, 45, 600, 300, 4.5, 20, 12, 10, 2400, 30_000)


class Loops(NamedTuple):
    """Nanoseconds in the compiled loops."""

    vertex: float
    table_entry: float
    """For each entry of a vertex's table."""
    split: float
    cone_entry: float
    """For each entry of a cone that is written."""
    searched_entry: float
    """For each entry of a vector that the search for a short one tries."""
    product: float
    """Of two residues."""
    long_integers: float
    """How many times longer an entry takes if it is past a word."""
    point_entry: float
    """For each coordinate of a point of a parallelepiped."""
    lifted_row: float
    """For each row that bounds a coordinate."""
    state_digit: float
    """For each digit of a state that a partial sum reaches."""
    cycle_cell: float
    """For each residue that is summed along a cycle."""
    face: float
    """To look up and store the volume of a face."""
    face_entry: float
    """For each entry of its table."""


COMPILED = Loops(3400, 4, 2100, 5, 1, 0.55, 10, 0.8, 3, 3, 3, 1000, 1)
INTERPRETED = Loops(35_000, 80, 2400, 440, 440, 1200, 1, 300, 500, 500, 2000, 30_000, 200)
LOOP = COMPILED if WHY_INTERPRETED is None else INTERPRETED

REDUCTION = 50_000
REDUCED_ENTRY = 2000
"""Nanoseconds for FLINT's LLL, and for each entry of its matrix."""
PREPARED_ENTRY = 2600
"""Nanoseconds for each entry of a polyhedron's rows, on the way to its first vertex."""
SUMMAND_MONOMIAL = 2000
"""Nanoseconds for each monomial of a summand that is expanded around a vertex."""
SPECIALISED_ENTRY = 10_000
"""Nanoseconds for each exponent of a term that is specialised."""

SHORT_TASK, SHORT_SEARCH = 100_000_000, 3_000_000
"""Nanoseconds."""
_LONGEST_CYCLES, _CACHED_CELLS = 1 << 20, 1 << 18
SHORTEST_TURN = 50
ENGINES_TURN = 110
"""Long enough for a small count to end in its first turn."""
MEASURES_TURN = 150
"""Long enough for a small polytope to be triangulated in its first turn."""
ENGINES_WAIT = 0.9
"""After ``k`` engines, the next enters when this many times ``k²`` turns have passed."""
LONG_RUN = 50_000
"""Terms, after which it pays to wait for workers."""
CROWDED = 200_000
BEFORE_PRESOLVE = 250
BEFORE_SERIES = 1000
"""The cones have so long a turn at a formula in one parameter, since they know the floors of its vertices."""
FEW_ISL_OPERATIONS = 8000
"""They take at most about a tenth of a second."""
LONGEST_LISTING, LONGEST_BASIS = 1_000_000, 25_000
"""The work up to which the image of a quantifier may be listed, and its generators be sought."""
SORTED_AT_ONCE = 100
"""Unknowns. More are put in canonical order only with the presolve."""
HANDICAP_OF_HALVES, HANDICAP_OF_LIFTING, HANDICAP_OF_FACETS, HANDICAP_OF_TRIANGULATION = 0.5, 1, 3, 8
HANDICAP_OF_INTERPOLATION, HANDICAP_OF_SHADOWS, HANDICAP_OF_DILATES = 0.2, 0.5, 1
HANDICAP_OF_DEGENERATE_VERTICES, HANDICAP_OF_SYMMETRY, HANDICAP_OF_RESIDUES = 8, 0.1, 0.3
HANDICAP_OF_DESCENT = 0.2
"""How many times the work of these engines counts against them. Each also foresees much of what is ahead."""


def crude_term(unknowns: int, equations: int) -> int:
    """The work of writing a system as a crude generating function, and of planning its elimination."""
    return unknowns * equations // 8


def carrying(lengths: Sequence[int], size: int) -> int:
    """The work of carrying terms with so many factors and monomials through one step of an elimination."""
    slowdown = 1 if WHY_INTERPRETED is None else UNBOUNDED_KERNEL // 3
    return BATCH + 1 + slowdown * (sum(lengths) * (100 + 3 * size) + 1000 * len(lengths)) // TERM


def rankings(factors: int) -> float:
    """The work of finding the other orders of monomials in which so many factors stay small."""
    return 1 + factors / 10


def ranked_rays(rays: int, factors: int) -> int:
    """The work of sorting the rays of a cone by degree, before its faces are peeled."""
    return rays * (1 + factors // 100) // 8


def task(turn: float, done: int, words: int = 0) -> float:
    """Nanoseconds for a job's next task: a tenth of a second, and up to a second as the job proves long.

    One that carries many words to a worker is long beside that journey.
    """
    return min(max(SHORT_TASK, min(done / 50, 10 * SHORT_TASK), words * 300), (turn + 1) * TERM)


def longest_step(usual: float) -> float:
    """Nanoseconds for a step that cannot be interrupted, where the other way would be dearer."""
    return min(8 * usual, 80 * SHORT_TASK)


def left_for_others(pieces: int, done: int) -> int:
    """Once a job has proved long, a task leaves the older half of its pieces to other workers."""
    return pieces // 2 if done > SHORT_TASK else 0


def preparation(rows: int, dimension: int) -> int:
    """The work before the first cone."""
    return 20 + rows * dimension * PREPARED_ENTRY // TERM


def reduction_pays(dimension: int, bits: int) -> bool:
    """Whether LLL should shorten coefficients of so many bits. Its first call costs 0.4 ms."""
    return dimension > 9 or (dimension > 2 and bits > 40)


def polygon(rows: int) -> int:
    return 5 + rows * rows // 50


def propagation(entries: int) -> int:
    """The work of bounding each unknown by intervals."""
    return 5 + entries // 2


def sorting_pays(unknowns: int, rows: int, entries: int, *, is_series: bool) -> bool:
    """A canonical order helps elimination, which seldom wins a count, and finds its own way along a tree."""
    return unknowns >= (8 if is_series else 20) and entries > unknowns + rows


def presolve_pays(inequalities: int, unknowns: int) -> bool:
    """Whether there are so many rows that some are likely to be implied, and finding those is quick."""
    is_quick = linear_programs(inequalities, inequalities, unknowns) < BEFORE_PRESOLVE
    return is_quick and inequalities > 4 * unknowns + 8


def refinement(entries: int) -> int:
    """The work of one round of colour refinement."""
    return 1 + entries // 25


def dense_system(rows: int) -> int:
    """The work before the first engine starts on so many facets."""
    return rows * rows // 2


def hull_step(facets: int, size: int, effort: int = 0, rivals: int = 0) -> int:
    """The work of adding one generator to a double description, and of choosing it among so many."""
    entries = facets * (size * (12 + rivals // 2) + 200) + 10 * size * rivals
    return 2 + int((entries / 5 + effort / 3) * LOOP.table_entry) // TERM


def hull_steps_ahead(work: int, steps: int, growth: float) -> float:
    """The work of so many more steps, after one that multiplied the facets by ``growth``.

    Once they have ceased to grow, a costly step is an exception.
    """
    return work * (steps * min(growth, 2) ** 2 if growth > 1.05 else sqrt(steps))


def sublattice(forms: int, equations: int, size: int) -> int:
    """The work of writing forms in a basis of the solutions of some equations."""
    return 2 + int((forms + equations) * size * (25 + equations) * LOOP.table_entry) // TERM


def face_lattice(rays: int, forms: int, size: int) -> int:
    """The work before the first face."""
    return 2 + (rays * (1000 + 30 * size) + 4 * forms * size * size) // TERM


def face(forms: int, *, in_words: bool) -> tuple[int, int, int]:
    """Nanoseconds for a face, for each entry of its table, and for each ray of the face above it."""
    entry = LOOP.face_entry * (1 if in_words else 2 * LOOP.long_integers)
    return int(LOOP.face), int(entry), int(LOOP.face_entry * (3 + forms // 8) * (1 + forms // 64))


def faces_ahead(faces: int, nanoseconds: int, milestones: Sequence[int], rank: int) -> float:
    """The work that a descent still needs, if it goes on growing from rank to rank as in the last four.

    In the long run a rank at most doubles it, and the first faces tell nothing. The guess may be far out, so
    its geometric mean with the work so far is taken.
    """
    if faces < 2000:
        return 0
    work = milestones[1:][-5:]
    total: float = work[-1] * min(work[-1] / work[0], 16) ** min((rank + 1 - len(milestones)) / 4, 20)
    return sqrt(max(total - nanoseconds, nanoseconds / 4) * nanoseconds) / (2 * TERM)


def simple_descent(vertices: int, excess: int, rank: int) -> float:
    """The work of a descent if few vertices are degenerate, or else 0. Then Lawrence's sum is the cheaper.

    ``excess`` counts the rows through the vertices, beyond the dimension at each.
    """
    return 4 * vertices * rank * LOOP.face / TERM if 10 * excess < vertices else 0


def linear_programs(count: int, rows: int, dimension: int, largest: int = 1) -> int:
    """The work of maximising so many forms on one polyhedron, none of whose coefficients is larger."""
    entries = (rows + count) * dimension * (8 if largest.bit_length() * dimension > 80 else 1)
    return preparation(rows + count, dimension) + count * dimension * (1000 + entries) // 4000


def projection(pairs: int, rows: int) -> int:
    """The work of one step of Fourier–Motzkin elimination."""
    return 1 + rows // 2 + pairs // 40


def lifting(lines: float, points: float, rows: int) -> float:
    """The work of finding so many lines of points, and of listing so many points."""
    return (lines * rows * LOOP.lifted_row + points * 300) / TERM


def state_structure(unknowns: int, rows: int) -> int:
    """The work of ordering the unknowns of a dynamic program, and of finding what is interchangeable."""
    return unknowns * (20 + rows) // 20


def symmetric_order(unknowns: int, rows: int) -> int:
    """The work of the search for an order in which the equations are interchangeable."""
    return state_structure(unknowns, rows) + unknowns * rows * rows // 100


def state_plan(unknowns: int, rows: int) -> float:
    """Nanoseconds to find the ranges of its states."""
    return unknowns * (3000 + 400 * rows)


def state_stage(rows: int, words: int) -> float:
    """Nanoseconds to set out from one cut for the next, with tables of so many words."""
    return 20_000 + 1200 * rows + 15 * words


def state_step(digits: int, limbs: int, *, in_words: bool) -> float:
    """Nanoseconds to go from one state to another."""
    return LOOP.state_digit * (5 + digits + limbs) * (1 if in_words else 3 * LOOP.long_integers - 2)


def matching(states: int, found: int, pairs: int) -> float:
    """Nanoseconds to join two tables of states, of which so many find a partner."""
    return 200 * states + 1500 * found + 250 * pairs


def simplicial_cone(height: int, width: int) -> float:
    """Nanoseconds to reach one cone of a triangulation."""
    return 2 * LOOP.vertex + LOOP.table_entry * height * width


def parallelepiped_point(dimension: int) -> float:
    return LOOP.point_entry * (dimension + 3)


def listed_point(dimension: int) -> float:
    """Nanoseconds to write out a point's exponents."""
    return 1000 + 150 * dimension


def numerator(length: int, dimension: int) -> float:
    """Nanoseconds to make a term of a tally of this length."""
    return 40 * length + 1000 * dimension


def addition(denominators: Sequence[Sequence[tuple[int, ...]]]) -> int:
    """The work of adding up terms that have these factors, which `simplify` will be asked for."""
    factors = {m for denominator in denominators for m in denominator}
    degree = sum(sum(map(abs, m)) for m in factors)
    return len(denominators) * (3 + min(degree, 10**9) // LENGTH_PER_TERM)


def listed_index(dimension: int, copies: int) -> int:
    """Up to this index, listing a primal cone's parallelepiped so many times beats splitting the cone."""
    return int(1500 * dimension / (1 + copies / 4) * COMPILED.point_entry / LOOP.point_entry) + 1


def primal_cone(dimension: int, index: int, copies: int) -> float:
    """Nanoseconds to sum a primal cone, with all the parts that it is split into."""
    stop, parts = listed_index(dimension, copies), 1.0
    while index > stop and parts < 1e30:
        index, parts = _smaller_index(dimension, index), parts * dimension
    return parts * (15_000 + copies * (8000 + index * 8 * LOOP.point_entry)) * (dimension + 2) / 2


def _smaller_index(dimension: int, index: int) -> int:
    """That of a typical part after one of Barvinok's splits."""
    return int(2 ** min(log2(index) * (1 - 1 / dimension), 1000) / 3) + 1


def unimodular_cones(support: int, index: int) -> float:
    """Into about so many a dual cone splits, if its congruences are random in so many slacks."""
    depth = 0.7 * log2(index)
    return exp(min(lgamma(support + depth + 1) - lgamma(support + 1) - lgamma(depth + 1), 70))


def vertex_cone(dimension: int, index: int) -> float:
    """Nanoseconds to sum a dual cone, at least."""
    leaves, parts = unimodular_cones(min(dimension, index.bit_length()), index), 1.0
    while index > _LONGEST_CYCLES and parts < 1e30:
        index, parts = _smaller_index(dimension, index), parts * dimension
    return min(leaves * LOOP.split / 32, parts * cycle_sum(dimension, index, 1, 1))


def emptiness(rows: int) -> int:
    """The work of bringing a system to its standard form and finding a rational point."""
    return 3 + rows + rows * rows // 16


def transitions(count: int, width: int) -> int:
    """The work of so many steps between states of partial sums, each of so many numbers."""
    return count * (40 + width) // 400


def checked_transition(atoms: int, width: int) -> int:
    """How many of those steps one costs that evaluates a formula of so many atoms."""
    return 1 + 10 * atoms // (40 + width)


def specialisation(terms: int, size: int) -> int:
    return terms * size * size * SPECIALISED_ENTRY // TERM


def expansion(coefficients: int, dimension: int) -> int:
    """The work of turning so many values of a quasipolynomial into a numerator."""
    return coefficients * (dimension + 20) // COEFFICIENTS_PER_TERM


def lattice_reduction(dimension: int, index: int) -> float:
    """Nanoseconds to find a short vector by LLL."""
    return (REDUCTION + REDUCED_ENTRY * dimension**2) * (1 + index.bit_length() / 64)


def searched_index(dimension: int, *, in_words: bool) -> int:
    """Up to this index, trying every vector beats LLL. Lists of cones are the same in every build."""
    if not in_words:
        return 256
    return min(int(2 * lattice_reduction(dimension, 1) / (LOOP.searched_entry * max(dimension, 1))), 30_000)


def todd_series(dimension: int, points: int) -> float:
    """Nanoseconds to evaluate one unimodular cone at so many apexes, modulo one prime."""
    return LOOP.product * (dimension + 4) * (5 * dimension / 8 + 3 + points / 2)


def lawrence_term(height: int, width: int, bits: int) -> float:
    """Nanoseconds to reach a vertex and add its share, if a pivot's products have so many bits."""
    entry = LOOP.table_entry * (1 if bits < 62 else 4 * LOOP.long_integers)
    return 2 * LOOP.vertex + entry * height * width + 300 * width


def moving_cones(count: int, dimension: int) -> int:
    """The work of a vertex with parameters, and of so many cones at it."""
    return (2 + count) * (2 + dimension // 2)


def recurrence(products: int, primes: int) -> int:
    """The work of so many products of a coefficient and a cell. With no primes they are exact."""
    return 1 + products * (primes or 100) // TERM


def pruned_product(monomials: int) -> int:
    """The work of a product of so many pairs of monomials in FLINT, and of pruning it."""
    return 1 + 60 * monomials // TERM


def wave_sum(dimension: int, waves: Iterable[tuple[int, int]], points: int, primes: int) -> float:
    """Nanoseconds to sum a cone at so many apexes, by waves of these orders and poles."""
    cells = products = 0.0
    for order, poles in waves:
        divisions = (dimension - poles) * (poles + 1)
        cells += (divisions + 1) * (order + 30) * (1 + order * (poles + 1) / _CACHED_CELLS) ** 0.7
        products += divisions * poles / 2 * order + poles * (poles + 8) ** 2 + points * (poles + 6) + 1000
    return 25_000 + primes * (LOOP.cycle_cell * cells + LOOP.product * products)


def cycle_sum(dimension: int, index: int, points: int, primes: int) -> float:
    """The same if its congruence has no structure. There is no bound for a cone that is too large to hold."""
    if index > _LONGEST_CYCLES:
        return inf
    return wave_sum(dimension, [(index, 0), (index // 2, 0), (1, dimension)], points, primes)


def cycles_from(dimension: int) -> float:
    """Up to this index times its period, a cone is split without a look at its cycles."""
    return 10 if dimension > 4 else 100


def splitting(dimension: int, support: int, index: int, points: int, primes: int) -> float:
    """Nanoseconds to split a cone, and to sum each of its parts in the quicker way."""
    search = min(
        LOOP.searched_entry * dimension * min(index, 1 << 30) / 2, lattice_reduction(dimension, index)
    )
    whole = unimodular_cones(support, index) * (primes * todd_series(dimension, points) + LOOP.split / 4)
    return search + min(
        whole, support * cycle_sum(dimension, _smaller_index(support or 1, index), points, primes)
    )


def steepness(equations: Iterable[Sequence[int]]) -> int:
    """The bits of large coefficients, which cost elimination dearly. Two in an equation are harmless."""
    return sum(sum(sorted([abs(c).bit_length() - 1 for c in row])[:-2]) for row in equations)


def overdraft(work: int, steepness: int) -> float:
    """How many times more the work of elimination counts once it is past its budget.

    Each unit of its work holds up to a kilobyte, where its rivals hold nothing. So past `CROWDED` units it is
    dearer still.
    """
    return min(4 + steepness / 2, 30) * min(max(work / CROWDED, 1) ** 8, 32)


def elimination_budget(rows: int, dimension: int, variables: int, steepness: int) -> float:
    """The work after which elimination is no longer expected to beat the cones.

    The cones' cost goes with a root of McMullen's bound on the number of vertices. A count seldom comes near
    that bound, and its cones are the cheapest to evaluate.
    """
    d = dimension - bool(variables)
    if d < 1 or rows > 6 * dimension:  # each row is a variable to eliminate, but costs the cones little
        return 1
    vertices = comb(rows - (d + 1) // 2, d // 2) + comb(max(rows - d // 2 - 1, 0), (d - 1) // 2)
    if variables:
        bits = 2 * log2(dimension) + log2(vertices + 1) / 2 - 3.5
    else:
        bits = 3 * log2(dimension) + log2(vertices + 1) / 2.5 - 7.5
    return 2 ** min(bits, 100) / (1 + steepness / 4) ** 2


def flags(steps: int, columns: int, rank: int) -> int:
    """The work of some steps in the search for the bases of an iterated residue."""
    return 1 + steps * (15_000 + columns * rank * 150) // TERM


def residue(monomials: int, entries: int) -> int:
    """The work of one iterated residue, which makes so many monomials from a matrix of so many entries."""
    return 3 + (monomials * 120 + entries * 700) // TERM


def reductions(vectors: int, size: int) -> int:
    """The work of testing so many vectors against those of a Hilbert basis."""
    return 1 + vectors * (600 + 100 * size) // TERM


def completions(pairs: int, size: int, comparisons: int) -> int:
    """The work of adding so many pairs of vectors, and of reducing the sums, in a compiled loop."""
    return 1 + (pairs * (20 + 2 * size) + 3 * comparisons) // TERM


def isl_operations(work: int) -> int:
    """As many of isl's operations as may take so long. Its numbers grow, so its time goes with the square."""
    return isqrt(work * TERM)
