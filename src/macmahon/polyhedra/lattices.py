"""The steps that need integer normal forms, from FLINT."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat

from macmahon.rows import ONE, Row, columns, occurrences, scaled, slack_of, unit, unknowns_of

Matrix = Sequence[Sequence[int]]


def triangular_basis(
    equations: list[Row], originals: list[Row], free: list[int]
) -> tuple[list[tuple[int, Row]], list[list[int]]]:
    """Change the free unknowns, in place, so that their columns are in Hermite normal form.

    Gives each new unknown with the first equation that holds it, where its coefficient is positive and no
    later one occurs. Those that no equation holds are left out; the second result has their steps.
    """
    rows = equations + originals
    hermite = integers(fmpz_mat(columns(rows, free)).hnf())
    for row in rows:
        for j in row.keys() & free:
            del row[j]
    pivots, lines = [], []
    for j, column in zip(free, hermite):
        first = next(i for i, c in enumerate(column) if c)
        if first < len(equations):
            pivots.append((j, equations[first]))
            for row, c in zip(rows, column):
                if c:
                    row[j] = c
        else:
            lines.append(column[len(equations) :])
    return pivots, lines


def parametrisation(
    equations: Sequence[Row], unknowns: Sequence[int], *, reduced: bool = True
) -> list[tuple[int, ...]] | None:
    """Each unknown as a dense form, constant last, in parameters that list the integer solutions once each.

    Their steps are LLL-reduced, if that is asked for. None if there is no integer solution, of any sign.
    """
    # A slack is a form in the other unknowns already, so only the rest need a normal form.
    rows_of = occurrences(equations)
    slacks = {j: row for row in equations if (j := slack_of(row, rows_of)) is not None}
    solved = set(map(id, slacks.values()))
    core = [row for row in equations if id(row) not in solved]
    keys = [ONE, *(j for j in unknowns if j not in slacks)]
    augmented = [[*column, *unit(i, len(keys))] for i, column in enumerate(columns(core, keys))]
    kernel = [row[len(core) :] for row in integers(fmpz_mat(augmented).hnf()) if not any(row[: len(core)])]
    if not kernel or kernel[0][0] != 1:
        return None
    if slacks:
        forms = [scaled(slacks[j], -slacks[j][j]) if j in slacks else {j: 1} for j in unknowns]
        origin, *steps = integers(fmpz_mat(kernel) * fmpz_mat(columns(forms, keys)))
    else:
        origin, *steps = (row[1:] for row in kernel)
    return list(zip(*(integers(fmpz_mat(steps).lll()) if steps and reduced else steps), origin))


def on_lattice(rows: Sequence[Row], equations: Sequence[Row], size: int) -> list[list[int]] | None:
    """The rows, dense, in the `parametrisation` of the equations."""
    if not (coordinates := parametrisation(equations, range(size))):
        return None
    steps = [[*step, 0] for step in zip(*coordinates)]
    steps[-1][ONE] = 1
    return [[sum(c * step[j] for j, c in row.items()) for step in steps] for row in rows]


def independent(equations: Sequence[Row]) -> list[Row] | None:
    """The equations that do not follow from earlier ones. None if one contradicts the earlier ones."""
    # An equation with an unknown of its own is in no relation. Setting those aside keeps the matrix small.
    rows_of = occurrences(equations)
    uses = {j: len(rows) for j, rows in rows_of.items()}
    core = set(range(len(equations)))
    private = [j for j, n in uses.items() if n == 1]
    for j in private:
        for i in core.intersection(rows_of[j]):
            core.remove(i)
            for k in unknowns_of(equations[i]):
                uses[k] -= 1
                if uses[k] == 1:
                    private.append(k)
    if not core:
        return list(equations)
    order = sorted(core)
    *matrix, constants = columns([equations[i] for i in order], [*(j for j, n in uses.items() if n), ONE])
    echelon, _, rank = fmpz_mat(matrix).rref()
    if any(constants) and fmpz_mat([*matrix, constants]).rank() > rank:
        return None
    position = 0
    for k in range(rank):
        while not echelon[k, position]:
            position += 1
        core.remove(order[position])
    return [row for i, row in enumerate(equations) if i not in core]


def graded_basis(grading: Sequence[int]) -> list[list[int]]:
    """A basis of the integer vectors. The last has the least positive degree, and the others have degree
    0."""
    size = len(grading)
    hermite = fmpz_mat([[g, *unit(i, size)] for i, g in enumerate(grading)]).hnf()
    return [step[1:] for step in reversed(integers(hermite))]


def intrinsic(vectors: Matrix) -> list[list[int]]:
    """The vectors in coordinates on the lattice of all integer vectors in their span."""
    forms = fmpz_mat(list(vectors)).transpose()
    if (rank := forms.rank()) == forms.nrows():
        return [list(vector) for vector in vectors]
    return integers(fmpz_mat(forms.hnf().tolist()[:rank]).lll().transpose())


def in_own_lattice(vectors: Matrix, first: int) -> list[list[int]]:
    """The vectors in coordinates on the lattice that they generate, which are small on the ``first`` ones."""
    basis = [row for row in integers(fmpz_mat(list(vectors)).hnf()) if any(row)]
    pivots = [next(j for j, c in enumerate(row) if c) for row in basis]
    square, given = (fmpz_mat([[row[j] for row in rows] for j in pivots]) for rows in (basis, vectors))
    forms = fmpq_mat(square).solve(fmpq_mat(given)).numer_denom()[0]
    stressed = fmpz_mat([[c << 20 * (j < first) for j, c in enumerate(row)] for row in integers(forms)])
    return integers((stressed.lll(True)[1] * forms).transpose())


def adjugate(rows: Matrix, index: int) -> fmpz_mat:
    """The inverse of a matrix times its index, which is the absolute value of its determinant."""
    matrix, denominator = fmpq_mat(fmpz_mat(list(rows))).inv().numer_denom()
    return matrix * (index // denominator)


def integers(matrix: fmpz_mat) -> list[list[int]]:
    return [list(map(int, row)) for row in matrix.tolist()]
