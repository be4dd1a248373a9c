# cython: overflowcheck=True
"""Barvinok's signed decomposition of a simplicial cone, in the dual space.

Barvinok, "A polynomial time algorithm for counting integral points in polyhedra when the dimension is fixed"
(1994). A consequence ``m·s + r ≡ 0`` of the congruences, divided by the index, is a new integer form that
vanishes at the apex up to rounding. It replaces each slack in turn, which gives cones of index
``|m_j| ≤ index/2`` with the signs of the ``m_j``. What is left over holds a line, and so sums to 0.

In the loops, ``work`` begins with the cone's record: its sign, index, period and number of congruences.
"""

from macmahon.engines.barvinok.cone_records import HEADER
from macmahon.engines.barvinok.short_vectors import by_reduction, by_search
from macmahon.loops.words import Checked, Record, narrowed
from macmahon.polyhedra import howell_form
from macmahon.rational.modular.residues import PRIME_BITS

_RESIDUE, _WORD, _HEADER = 1 << PRIME_BITS, 1 << 62, HEADER


def echelon_form(cone: Record, dimension: int, forms: int) -> Record:
    """The same cone with one congruence of full order, if it has one, and else with all in Howell's form."""
    width = dimension + cone[2]
    start = _HEADER + forms * (width + 2)
    work, count = _ECHELON.run(cone, min(dimension, cone[1].bit_length()) * width, (dimension, start, width))
    work[3] = count
    return work[:start] + work[len(cone) : len(cone) + count * width]


def split(
    cone: Record,
    dimension: int,
    forms: int,
    searched_index: int,
    cones: list[Record],
    leaves: Record,
    scratch: Record,
) -> int:
    """Split a cone in `echelon_form`. Its unimodular parts extend ``leaves``, and the others go to ``cones``.

    Returns the number of entries written.
    """
    index, width, count = cone[1], dimension + cone[2], cone[3]
    start = leaf = _HEADER + forms * (width + 2)
    if count == 1 and index <= 3:
        multipliers = [1]
    else:
        find = by_search if index <= searched_index else by_reduction
        multipliers = find(cone[start:], count, width, dimension, index)
    first = len(cone) + width + 1
    others = first + dimension * leaf
    room = others + dimension * (len(cone) + width) - len(cone)
    work, (leaves_end, end, size) = _SPLIT.run_in(scratch, cone, room, (dimension, start, width, multipliers))
    leaves.extend(work[first:leaves_end])
    for child in range(others, end, size):
        cones.append(narrowed(work[child : child + size]))
    return int(leaves_end - first + end - others)


def _short_congruence(
    work: Record, dimension: int, start: int, width: int, short: int, multipliers: list[int]
) -> None:
    """The combination, with least coefficients, one of them positive, and constants in ``(-index, 0]``."""
    index, sign = work[1], -1
    for j in range(width):
        work[short + j] = 0
    for i in range(len(multipliers)):
        work[short + width] = multipliers[i]
        for j in range(width):
            work[short + j] = (work[short + j] + work[short + width] * work[start + i * width + j]) % index
    work[short + width] = 0  # the column of a form's gain
    for j in range(dimension):
        if work[short + j] > index // 2:
            work[short + j] -= index
        elif work[short + j] > 0:
            sign = 1
    for j in range(width):
        value = sign * work[short + j]
        work[short + j] = value - index if j >= dimension and value > 0 else value


def _split(
    work: Record, dimension: int, start: int, width: int, multipliers: list[int]
) -> tuple[int, int, int]:
    """Where the unimodular parts end, where the others end, and the size of each of those."""
    index, count = work[1], work[3]
    short = start + count * width
    _short_congruence(work, dimension, start, width, short, multipliers)
    common = index
    for j in range(dimension):
        rest = work[short + j]
        while rest != 0 and common != 1 and common != -1:
            common, rest = rest, common % rest
    kept = 0 if common == 1 or common == -1 else count
    leaves = short + width + 1
    others, size = leaves + dimension * start, start + (1 + kept) * width
    for column in range(dimension):
        pivot = work[short + column]
        if pivot == 0:
            continue
        sign = 1 if pivot > 0 else -1
        new_index = sign * pivot
        if new_index == 1:
            child, leaves = leaves, leaves + start
        else:
            child, others = others, others + size
        work[child], work[child + 1], work[child + 2] = sign * work[0], new_index, work[2]
        bound = _WORD if new_index == 1 else _RESIDUE  # a unimodular cone is reduced when it is evaluated
        form = _HEADER
        while form < start:
            modulus = work[child + form + width + 1] = work[form + width + 1]
            _exchange(work, form, child + form, width + 1, short, column)
            for j in range(child + form, child + form + width + 1):
                if modulus == 0:
                    work[j] = work[j] // index
                elif work[j] > bound or work[j] < -bound:
                    work[j] = work[j] % modulus
            form += width + 2
        if new_index > 1:
            work[child + 3] = 1 + kept
            for j in range(width):  # the slack that was replaced is an integer
                work[child + start + j] = (0 - index if j == column else work[short + j]) % new_index
            for i in range(kept):
                row = child + start + (i + 1) * width
                _exchange(work, start + i * width, row, width, short, column)
                for j in range(row, row + width):
                    work[j] = work[j] // index % new_index
    return leaves, others, size


def _exchange(work: Record, row: int, target: int, width: int, short: int, column: int) -> None:
    """A row times the pivot, once the short congruence over the index has replaced that column's slack."""
    pivot, entry = work[short + column], work[row + column]
    for j in range(width):
        work[target + j] = work[row + j] * pivot - entry * work[short + j]
    work[target + column] = entry * work[1]


_ECHELON, _SPLIT = Checked(howell_form.echelon), Checked(_split)
