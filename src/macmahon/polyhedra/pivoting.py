# cython: overflowcheck=True
"""The steps of the simplex method on an integer table: Bareiss's pivot, and the lexicographic ratio test.

A basis is one record: its index, the labels of its tight rows, those of its loose rows, and its table.
`macmahon.polyhedra.tableau` says what they mean.
"""

from macmahon.loops.words import Checked, Record, narrowed


class Shape:
    """The sizes that all bases of one polyhedron share. ``table`` is where the table starts in a record."""

    def __init__(self, dimension: int, loose: int, height: int, width: int) -> None:
        self.dimension, self.loose, self.height, self.width = dimension, loose, height, width
        self.table = 1 + dimension + loose

    def __reduce__(self) -> tuple[type, tuple[int, int, int, int]]:
        return Shape, (self.dimension, self.loose, self.height, self.width)


def pivot(basis: Record, shape: Shape, row: int, column: int) -> None:
    """Exchange a loose row for a tight one, in place."""
    _eliminate(basis, shape, shape.height, row, column)
    leaving = basis[1 + column]
    basis[1 + column] = basis[1 + shape.dimension + row]
    basis[1 + shape.dimension + row] = leaving


def enter(basis: Record, shape: Shape) -> None:
    """Write a table of forms in the coordinates anew, in the slacks of the tight rows.

    Those rows follow the table, the first of them last.
    """
    for column in range(shape.dimension):
        row, other = shape.height + shape.dimension - 1 - column, column
        while other < shape.dimension and basis[shape.table + row * shape.width + other] == 0:
            other += 1
        if other == shape.dimension:
            raise ZeroDivisionError("The tight rows are dependent.")
        for i in range(row + 1 if other != column else 0):
            start = shape.table + i * shape.width
            basis[start + column], basis[start + other] = basis[start + other], basis[start + column]
        _eliminate(basis, shape, row, row, column)


def _eliminate(basis: Record, shape: Shape, height: int, row: int, column: int) -> None:
    """Put a row's slack in the place of a column, in so many rows. Every division is exact."""
    index, own = basis[0], shape.table + row * shape.width
    sign = 1 if basis[own + column] > 0 else -1
    new_index = sign * basis[own + column]
    for i in range(height):
        other = shape.table + i * shape.width
        entry = sign * basis[other + column]
        if i != row and (entry != 0 or new_index != index):
            for j in range(shape.width):
                value = basis[other + j] * new_index - entry * basis[own + j]
                basis[other + j] = value if index == 1 else value // index
            basis[other + column] = entry
    for j in range(shape.width):
        basis[own + j] = basis[own + j] * -sign
    basis[0], basis[own + column] = new_index, sign * index


def ratio_test(basis: Record, shape: Shape, column: int) -> int:
    """The loose row that ends the edge along which a column's slack grows, or -1 if the edge is a ray."""
    best = -1
    for row in range(shape.loose):
        if basis[shape.table + row * shape.width + column] < 0 and (
            best < 0 or _blocks_sooner(basis, shape, column, row, best)
        ):
            best = row
    return best


def _blocks_sooner(basis: Record, shape: Shape, column: int, row: int, rival: int) -> bool:
    """Compare two slacks, each over its rate of fall: by the constants, and then by the powers of ε."""
    ours, theirs = shape.table + row * shape.width, shape.table + rival * shape.width
    our_rate, their_rate = basis[ours + column], basis[theirs + column]
    for j in range(shape.dimension, shape.width):
        lead = basis[ours + j] * their_rate - basis[theirs + j] * our_rate
        if lead != 0:
            return bool(lead > 0)
    # A loose row's own power of ε is in its slack alone, and those of the tight rows are in both.
    first, label = basis[1 + shape.dimension + row], basis[1 + shape.dimension + rival]
    first, is_sooner = min(first, label), label < first
    for j in range(shape.dimension):
        lead = basis[theirs + j] * our_rate - basis[ours + j] * their_rate
        if lead != 0 and basis[1 + j] < first:
            first, is_sooner = basis[1 + j], bool(lead > 0)
    return bool(is_sooner)


def reverse_pivots(basis: Record, shape: Shape) -> list[tuple[int, int]]:
    """The row and column of each pivot that Bland's rule would undo at once."""
    costs, pivots = shape.table + shape.loose * shape.width, []
    for column in range(shape.dimension):
        cost = basis[costs + column]
        row = ratio_test(basis, shape, column) if cost > 0 else -1
        if row >= 0:
            own, entering = shape.table + row * shape.width, basis[1 + shape.dimension + row]
            for j in range(shape.dimension):
                if basis[1 + j] < entering and cost * basis[own + j] < basis[costs + j] * basis[own + column]:
                    break
            else:
                pivots.append((row, column))
    return pivots


def children(basis: Record, shape: Shape) -> list[Record]:
    """The neighbours of a vertex that reverse search reaches from it."""
    found = []
    for row, column in _REVERSE_PIVOTS.run(basis, 0, (shape,))[1]:
        found.append(narrowed(_PIVOT.run(basis, 0, (shape, row, column))[0]))
    return found


_PIVOT, _REVERSE_PIVOTS = Checked(pivot), Checked(reverse_pivots)
