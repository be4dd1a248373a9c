"""A lattice given by generators, as equations and congruences."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat

from macmahon.notation.description import DenseRow
from macmahon.notation.numerals import integer_row


def lattice_constraints(
    generators: Sequence[Sequence[int]], offset: Sequence[int]
) -> tuple[list[DenseRow], list[tuple[DenseRow, int]]]:
    """The equations of the span of ``offset + Z·generators``, and the congruences that cut it from its span.

    >>> lattice_constraints([(2, 4)], (1, 0))
    ([(2, -1, -2)], [((1, 0, -1), 2)])
    """
    dimension = len(offset)
    basis = [row for row in fmpz_mat(generators).hnf().tolist() if any(row)] if generators else []
    pivots = [next(j for j, entry in enumerate(row) if entry) for row in basis]
    # A point of the span is y·basis, and its pivot coordinates alone give y.
    inverse = fmpq_mat(len(basis), len(basis), [row[j] for row in basis for j in pivots]).inv()
    span = inverse * fmpq_mat(len(basis), dimension, [entry for row in basis for entry in row])

    def form(matrix: fmpq_mat, column: int, unknown: int | None = None) -> tuple[DenseRow, int]:
        """A column as a form in the pivots, less an unknown, at ``x - offset``; and its scale to integers."""
        entries = {j: matrix[i, column] for i, j in enumerate(pivots)}
        *row, scale = integer_row([*(entries.get(j, -(j == unknown)) for j in range(dimension)), 1])
        return (*row, -sum(a * b for a, b in zip(row, offset))), scale

    equations = [form(span, j, j)[0] for j in sorted(set(range(dimension)).difference(pivots))]
    congruences = [form(inverse, i) for i in range(len(basis))]
    return equations, [(row, modulus) for row, modulus in congruences if modulus > 1]
