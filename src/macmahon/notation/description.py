"""A linear system as it was written, in plain data."""

from typing import Any, TypeAlias

import attrs
from flint import fmpq

from macmahon.formulas import Formula, Function
from macmahon.notation.numerals import write_number

DenseRow: TypeAlias = tuple[int, ...]
"""Integer coefficients of the unknowns, then the constant. Scaled to integers, never rounded."""

PRINTED_SYSTEM = r"\s*+LinearSystem(?:\.(from_generators))?\("
"""How the text of a printed system begins."""


@attrs.frozen(kw_only=True)
class SystemDescription:
    """The integer points that meet every row and, if there are generators, lie in their hull."""

    names: tuple[str, ...]
    inequalities: tuple[DenseRow, ...] = ()
    """``row·(x, 1) ≥ 0``."""
    strict: tuple[DenseRow, ...] = ()
    """``row·(x, 1) > 0``. Apart from the others, because the dilates of ``> 0`` and ``≥ 1`` differ."""
    equations: tuple[DenseRow, ...] = ()
    """``row·(x, 1) = 0``."""
    congruences: tuple[tuple[DenseRow, int], ...] = ()
    """``row·(x, 1) ≡ 0`` to a positive modulus."""
    nonnegative: frozenset[int] = frozenset()
    """Positions of the unknowns that are at least 0. The others are free."""
    vertices: tuple[tuple[int | fmpq, ...], ...] = ()
    rays: tuple[tuple[int, ...], ...] = ()
    lines: tuple[tuple[int, ...], ...] = ()
    has_generators: bool = False
    """Whether the set lies in conv(vertices) + cone(rays) + span(lines). A cone has the vertex 0."""
    grading: tuple[int, ...] | None = None
    cone_over_polytope: bool = False
    """Whether a count or an Ehrhart series means the slice where the last unknown is 1."""
    conditions: tuple[Formula, ...] = ()
    """What else holds, and is no row."""
    functions: tuple[Function, ...] = ()
    """Those that the conditions use."""
    count_by_degree: tuple[int, ...] = ()
    """A grading, if a count means the solutions of degree 1, as Normaliz's ``Deg1Elements`` does."""
    parameters: int = 0
    """How many of the last names are parameters."""
    summand: str = ""
    """The polynomial of a Normaliz file, in ``x[1], x[2], …``, or the weight of an isl text."""
    is_isl_weighted: bool = False
    """Whether the summand is isl's. Then it is in the names, and the unknowns that it has are free."""
    real: frozenset[int] = frozenset()
    """Positions of the names that are said to be real. Then the set can be measured, but not counted."""
    has_projection: bool = attrs.field(default=False, eq=False)
    """Whether a quantifier over the integers was eliminated. The rows are then right only for integers."""
    let: tuple[tuple[str, int], ...] = attrs.field(default=(), eq=False)
    """The letters that were given values, which a summand or an objective may use too."""
    normaliz: frozenset[str] = attrs.field(default=frozenset(), eq=False)
    """Empty, or for a cone from a Normaliz file the word ``cone``, and what its goals ask for.

    That is any of ``points``, ``multiplicity`` and degrees ``undivided`` by their gcd.
    """
    doubts: tuple[tuple[str, str], ...] = attrs.field(default=(), eq=False)
    """Questions to which a file's own program would give another answer, each with a warning."""

    @property
    def parameter_positions(self) -> range:
        return range(len(self.names) - self.parameters, len(self.names))

    def identity(self) -> dict[str, Any]:
        """What tells the checkpoint of this system from another's. Stored files fix the members."""
        always = "names inequalities strict equations congruences rays lines has_generators grading"
        found = {name: getattr(self, name) for name in [*always.split(), "cone_over_polytope"]}
        for name in "conditions", "functions", "count_by_degree", "parameters":
            found |= {name: getattr(self, name)} if getattr(self, name) else {}
        vertices = [list(map(write_number, vertex)) for vertex in self.vertices]
        return found | {"nonnegative": sorted(self.nonnegative), "vertices": vertices}

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the later fields."""
        SystemDescription.__init__(self, **state)


def numbered_names(count: int) -> tuple[str, ...]:
    """``x1, x2, …``, for the unknowns of a matrix."""
    return tuple(f"x{i}" for i in range(1, count + 1))
