"""Systems from Python objects: lists of constraints, matrices, generators and Sage's polyhedra."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import compress
from operator import index
from typing import Any, TypeAlias

from flint import fmpq

from macmahon.algebra.exchange import is_foreign
from macmahon.algebra.numbers import is_number
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.notation.constraints import Let, parse_constraints
from macmahon.notation.description import SystemDescription, numbered_names
from macmahon.notation.names import Names, listed, split_names
from macmahon.notation.numerals import Rational, integer_row, read_number
from macmahon.notation.semantics.assembly import describe
from macmahon.notation.semantics.linear import Unknowns, atom_of
from macmahon.rows import ONE
from macmahon.systems.building.relations import from_relations, is_relation
from macmahon.terms import RATIONALS

Weights: TypeAlias = Iterable[int] | Mapping[Any, int]


def from_constraints(
    constraints: Any, variables: Names, free: Names, parameters: Names, let: Let
) -> SystemDescription:
    if type(constraints).__module__.startswith("sage.geometry.") or hasattr(constraints, "Hrepresentation"):
        if parameters is not None or let:
            raise InputError("A polyhedron of Sage has no parameters. Write its constraints instead.")
        return _from_sage(constraints, variables, free)
    single = isinstance(constraints, str | bytes) or is_relation(constraints)
    items = [constraints] if single or not isinstance(constraints, Iterable) else list(constraints)
    for item in items:
        if isinstance(item, bool):
            raise InputError(
                f"A constraint is {item}: Python has decided it. In SymPy, write Eq(a, b) for a == b."
            )
    variables = list(variables) if isinstance(variables, Iterator) else variables
    symbols = [name for name in variables if is_foreign(name)] if isinstance(variables, list | tuple) else []
    if symbols or any(map(is_relation, items)):
        return from_relations(items, symbols, variables, free, parameters, let)
    return parse_constraints(items, variables, free, parameters, let)


def from_matrices(relations: Mapping[str, Any], variables: Names, free: Names | bool) -> SystemDescription:
    """``relations`` has the keyword arguments of `LinearSystem.from_matrices` that were given."""
    rows: list[Any] = [(name, *row) for name, parts in relations.items() for row in _matrix_rows(name, parts)]
    names = _names(variables, [entries for _, entries, *_ in rows], "row")
    atoms = []
    for name, entries, side, *modulus in rows:
        if modulus and (type(modulus[0]) is not int or modulus[0] < 1):
            raise InputError("A modulus must be a positive integer.")
        sign = -1 if name == "le" else 1
        row = {j: sign * c for j, c in compress(enumerate(entries), entries)} | {ONE: -sign * side}
        atoms.append(atom_of(row, ">=" if name in ("ge", "le") else "=", *modulus))
    signed = (names if free else None) if isinstance(free, bool) else free
    return describe(atoms, Unknowns(names), names, signed)


def from_generators(vertices: Any, rays: Any, variables: Names) -> SystemDescription:
    points, directions = _matrix(() if vertices is None else vertices, "vertices"), _matrix(rays, "rays")
    names = _names(variables, points + directions, "point")
    return SystemDescription(
        names=names,
        vertices=((0,) * len(names),) if vertices is None else tuple(map(tuple, points)),
        rays=tuple(map(integer_row, directions)),
        has_generators=True,
    )


def grading(weights: Weights, names: Sequence[str]) -> tuple[int, ...]:
    """One integer for each unknown. In a mapping, the unknowns that are left out weigh 0."""
    if isinstance(weights, Mapping):
        named = dict(zip(split_names(weights), weights.values()))
        if strangers := named.keys() - set(names):
            raise InputError(f"{min(strangers)} has a weight, but it is not an unknown of the system.")
        weights = [named.get(name, 0) for name in names]
    numbers = _vector(weights, "weights")
    if len(numbers) != len(names):
        raise InputError(
            f"Got {len(numbers)} weights for {len(names)} unknowns ({listed(names)}). Give one for each."
        )
    if any(type(number) is not int for number in numbers):
        raise InputError("The weights must be integers. Multiply them by their common denominator.")
    return tuple(map(int, numbers))


def gradings(weights: Any, names: Sequence[str]) -> list[tuple[int, ...]]:
    """One grading, or a list of them."""
    given = list(weights) if isinstance(weights, Iterator) else weights
    rows = given.tolist() if hasattr(given, "tolist") and len(getattr(given, "shape", ())) == 2 else given
    if isinstance(rows, list | tuple) and rows and all(_is_list(row) and not is_number(row) for row in rows):
        return [grading(row, names) for row in rows]
    return [grading(given, names)]


def series_names(names: Names, count: int) -> tuple[str, ...]:
    default = ["q"] if count == 1 else [f"q{i}" for i in range(1, count + 1)]
    if len(letters := split_names(default if names is None else names)) != count:
        raise InputError(f"Got {len(letters)} names for {count} gradings. Give one for each.")
    return letters


def _from_sage(polyhedron: Any, variables: Names, free: Names) -> SystemDescription:
    if free is not None:
        raise InputError("The unknowns of a polyhedron are free already, so free= has no meaning.")
    if not hasattr(polyhedron, "Hrepresentation"):
        if hasattr(polyhedron, "rays"):  # a Cone
            vertices, rays = [[0] * int(polyhedron.lattice_dim())], list(polyhedron.rays())
        elif hasattr(polyhedron, "lattice_dim"):  # a LatticePolytope
            vertices, rays = list(polyhedron.vertices()), []
        else:
            raise InputError(
                f"Sage's {type(polyhedron).__name__} is no polyhedron, cone or lattice polytope."
            )
        return from_generators(vertices, rays, _names(variables, [range(polyhedron.lattice_dim())], "point"))
    if not polyhedron.base_ring().is_exact():
        return _from_floats(polyhedron, variables)

    def rows(given: Any) -> tuple[tuple[int, ...], ...]:
        return tuple(integer_row([*row, constant]) for constant, *row in _matrix(given, "the polyhedron"))

    size = int(polyhedron.ambient_dim())
    empty = ((0,) * size + (-1,),) * bool(polyhedron.is_empty())
    return SystemDescription(
        names=_names(variables, [range(size)], "point"),
        inequalities=empty or rows(polyhedron.inequalities_list()),
        equations=() if empty else rows(polyhedron.equations_list()),
    )


def _from_floats(polyhedron: Any, variables: Names) -> SystemDescription:
    """Its facets are rounded, so only whole generators are trusted."""
    lists = polyhedron.vertices_list(), polyhedron.rays_list(), polyhedron.lines_list()
    if not all(float(c).is_integer() and abs(c) < 2**53 for rows in lists for row in rows for c in row):
        raise InputError(
            f"The polyhedron is over {polyhedron.base_ring()}, which is not exact. Build it over QQ."
        )
    vertices, rays, lines = ([[int(c) for c in row] for row in rows] for rows in lists)
    names = _names(variables, [range(polyhedron.ambient_dim())], "point")
    return from_generators(vertices, rays + lines + [[-c for c in line] for line in lines], names)


def _names(variables: Names, vectors: Sequence[Sequence[object]], kind: str) -> tuple[str, ...]:
    if variables is None and not vectors:
        raise InputError(f"There is no {kind} to tell the number of unknowns. Name them with variables=.")
    names = numbered_names(len(vectors[0])) if variables is None else split_names(variables)
    for position, vector in enumerate(vectors, 1):
        if len(vector) != len(names):
            raise InputError(
                f"There are {len(names)} unknowns, but {kind} {position} has length {len(vector)}."
            )
    return names


def _matrix_rows(name: str, parts: Any) -> Iterator[tuple[Any, ...]]:
    """Each row of the matrix with its right-hand side, and its modulus if it has one."""
    shape = ("A", "b", "moduli") if name == "congruent" else ("A", "b")
    if not isinstance(parts, tuple | list) or len(parts) != len(shape):
        raise InputError(f"{name}= takes a tuple ({', '.join(shape)}).")
    matrix = _matrix(parts[0], f"the matrix of {name}=")
    vectors = []
    for label, part in zip(shape[1:], parts[1:]):
        where = f"{label} of {name}="
        vectors.append(_vector(part if _is_list(part) else [part] * len(matrix), where))
        if len(vectors[-1]) != len(matrix):
            raise InputError(f"The matrix has {len(matrix)} rows, but {where} has length {len(vectors[-1])}.")
    return zip(matrix, *vectors)


def _is_list(thing: Any) -> bool:
    """Sage's and SymPy's numbers may be iterable, but have no length."""
    return isinstance(thing, Iterator) or (hasattr(thing, "__len__") and not isinstance(thing, str | bytes))


def _matrix(matrix: Any, where: str) -> list[list[Rational]]:
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise InputError(f"Expected a list of rows for {where}, not {type(matrix).__name__}.")
    rows = list(rows)
    require("matrix_entries", sum(len(row) for row in rows if hasattr(row, "__len__")), "The matrix")
    return [_vector(row, where) for row in rows]


def _vector(vector: Any, where: str) -> list[Rational]:
    if not _is_list(vector) or isinstance(vector, set | frozenset | Mapping):
        raise InputError(f"Expected a list of numbers in {where}, not {type(vector).__name__}.")
    return [entry if type(entry) is int else _exact(entry, where) for entry in vector]


def _exact(number: Any, where: str) -> Rational:
    with suppress(TypeError):
        return index(number)
    if isinstance(number, float) and number.is_integer() and abs(number) < 2**53:
        return int(number)
    if isinstance(getattr(number, "denominator", None), int) or isinstance(number, fmpq):
        return RATIONALS.convert(number)
    text = str(number)
    if isinstance(number, float) or ("." in text and not isinstance(number, str | Decimal)):
        raise InputError(
            f'{text} in {where} is not exact and rational. Give a Fraction, or text such as "1/3".'
        )
    if (value := read_number(text.strip())) is None:
        raise InputError(f"{text} in {where} is not a rational number.")
    return value
