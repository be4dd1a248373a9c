"""What the blocks of a Normaliz file mean: the intersection of everything that they describe."""

from collections import defaultdict

import attrs

from macmahon.notation.description import DenseRow, SystemDescription, numbered_names
from macmahon.notation.files.cursor import Matrix
from macmahon.notation.files.latte_cdd import point
from macmahon.notation.files.lattice_generators import lattice_constraints
from macmahon.notation.files.normaliz_syntax import NormalizReader, TypedMatrix
from macmahon.notation.files.normaliz_words import COLUMNS, INTEGRAL
from macmahon.notation.numerals import integer_row

_CONES = ("cone", "cone_and_lattice", "polytope", "rees_algebra", "polyhedron")
_LATTICES = ("lattice", "saturation", "cone_and_lattice")
_INHOMOGENEOUS = (
    *(kind for kind in COLUMNS if kind.startswith(("inhom_", "strict_"))),
    *("vertices", "polyhedron", "offset"),
)
_POINT_GOALS = ("deg1elements", "latticepoints", "numberlatticepoints")
_UNDIVIDED = ("nogradingdenom", "volume", "euclideanvolume", "integral", "euclideanintegral")
_CONFLICTS = [
    (_CONES, _CONES),
    (_LATTICES, _LATTICES),
    (("polytope", "rees_algebra"), (*_INHOMOGENEOUS, "dehomogenization", "subspace")),
    (("polytope",), ("grading",)),
    (("dehomogenization",), _INHOMOGENEOUS),
]


def read_normaliz(text: str) -> SystemDescription:
    """The system of a Normaliz file.

    >>> read_normaliz("amb_space 2 inhom_equations 1 2 3 -12").equations
    ((2, 3, -12),)
    """
    reader = NormalizReader(text)
    return _Meaning(reader, reader.read()).description()


class _Meaning:
    def __init__(self, reader: NormalizReader, dimension: int) -> None:
        self.reader, self.dimension = reader, dimension
        self.rows: dict[str, Matrix] = defaultdict(list)
        self.positions: dict[str, int] = {}
        for block in reader.blocks:
            self._check(block)
            self.rows[block.kind] += block.rows
            if block.rows:
                self.positions.setdefault(block.kind, block.position)

    def _check(self, block: TypedMatrix) -> None:
        kind, rows, position = block
        fault = None
        if kind in INTEGRAL and any(entry.denominator != 1 for row in rows for entry in row):
            fault = f"The entries of {kind} must be integers."
        elif kind.endswith("signs") and any(entry not in (-1, 0, 1) for row in rows for entry in row):
            fault = f"The entries of {kind} must be -1, 0 or 1."
        elif kind.endswith("congruences") and not all(row[-1] for row in rows):
            fault = "A congruence has the modulus 0."
        elif kind in ("grading", "offset", "dehomogenization") and len(self.rows[kind] + rows) > 1:
            fault = f"The file has more than one {kind}."
        elif rows and kind not in self.positions:
            for other in self.positions:
                if any((kind in a and other in b) or (kind in b and other in a) for a, b in _CONFLICTS):
                    fault = f"The types {other} and {kind} cannot be combined."
        if fault:
            raise self.reader.error(fault, position)

    def _integers(self, kind: str, *constant: int) -> list[DenseRow]:
        return [(*integer_row(row), *constant) for row in self.rows[kind]]

    def _unit(self, index: int, sign: int = 1) -> DenseRow:
        return tuple(sign * (i == index) for i in range(self.dimension))

    def _signs(self, kind: str) -> list[tuple[int, int]]:
        return sorted({(i, sign) for row in self._integers(kind) for i, sign in enumerate(row) if sign})

    def description(self) -> SystemDescription:
        signs = self._signs("signs")
        inequalities = [
            *self._integers("inequalities", 0),
            *self._integers("inhom_inequalities"),
            *self._integers("strict_inequalities", -1),
            *((*self._unit(i, sign), -1) for i, sign in self._signs("strict_signs")),
            *((*self._unit(i, sign), 0) for i, sign in signs if sign < 0),
        ]
        equations, congruences = self._lattice()
        equations += self._integers("equations", 0) + self._integers("inhom_equations")
        congruences += [((*row[:-1], 0), abs(row[-1])) for row in self._integers("congruences")]
        congruences += [(row[:-1], abs(row[-1])) for row in self._integers("inhom_congruences")]
        system = self._with_generators(
            SystemDescription(
                names=numbered_names(self.dimension),
                inequalities=tuple(inequalities),
                strict=(*self._integers("excluded_faces", 0), *self._integers("inhom_excluded_faces")),
                equations=(*equations, *self._integers("dehomogenization", -1)),
                congruences=tuple(congruences),
                nonnegative=frozenset(i for i, sign in signs if sign > 0),
                grading=self._grading(),
            )
        )
        # Even an empty matrix of inequalities, or signs that are all 0, stand in for the default orthant.
        bounded = any(block.kind.endswith(("inequalities", "signs")) for block in self.reader.blocks)
        if not (bounded or system.strict or system.has_generators):
            system = attrs.evolve(system, nonnegative=frozenset(range(self.dimension)))
        return self._with_goals(system)

    def _grading(self) -> DenseRow | None:
        """Beside a dehomogenization, Normaliz leaves the last coordinate out of the total degree."""
        if "total_degree" in self.reader.words and self.rows["dehomogenization"]:
            return (1,) * (self.dimension - 1) + (0,)
        return next(iter(self._integers("grading")), None)

    def _with_goals(self, system: SystemDescription) -> SystemDescription:
        """What a count means, and where Normaliz would answer another question."""
        is_cone = not any(self.rows[kind] for kind in (*_INHOMOGENEOUS, "dehomogenization"))
        wants_points = is_cone and not self.reader.words.isdisjoint(_POINT_GOALS)
        doubts = []
        if system.strict:
            doubts.append(
                ("count", "The excluded faces are left out of this count. Normaliz counts their points.")
            )
        if wants_points and system.grading and not system.cone_over_polytope:
            system = attrs.evolve(system, count_by_degree=system.grading)
        traits = {
            "cone": True,
            "points": wants_points,
            "undivided": not self.reader.words.isdisjoint(_UNDIVIDED),
            "multiplicity": "multiplicity" in self.reader.words,
        }
        if is_cone:
            system = attrs.evolve(system, normaliz=frozenset(filter(traits.get, traits)))
        if self.reader.polynomial:
            message = (
                "The polynomial in the file is ignored here: every point has the weight 1. A sum or an "
                "integral uses it, and so does a series with summand=system.summand."
            )
            doubts += [(question, message) for question in ("count", "unweighted")]
        return attrs.evolve(system, doubts=tuple(doubts), summand=self.reader.polynomial)

    def _lattice(self) -> tuple[list[DenseRow], list[tuple[DenseRow, int]]]:
        generators = [row for kind in _LATTICES for row in self._integers(kind)]
        if self.rows["cone_and_lattice"]:
            generators += self._integers("subspace")
        if not generators and not self.rows["offset"]:
            return [], []
        offset = next(iter(self._integers("offset")), (0,) * self.dimension)
        equations, congruences = lattice_constraints(generators, offset)
        return equations, [] if self.rows["saturation"] else congruences

    def _with_generators(self, system: SystemDescription) -> SystemDescription:
        rays = self._integers("cone") + self._integers("cone_and_lattice")
        rays += [integer_row([*row, 1]) for row in self.rows["polytope"] + self.rows["rees_algebra"]]
        rays += [integer_row(row[:-1]) for row in self.rows["polyhedron"] if not row[-1]]
        if self.rows["rees_algebra"]:
            rays += map(self._unit, range(self.dimension - 1))
        vertices = [
            point(self.reader, row[:-1], row[-1], self.positions[kind])
            for kind in ("vertices", "polyhedron")
            for row in self.rows[kind]
            if row[-1] or kind == "vertices"
        ]
        lines = self._integers("subspace")
        if not (vertices or rays or lines):
            return system
        if not vertices and not self.rows["polyhedron"]:
            vertices = [(0,) * self.dimension]
        if self.rows["polytope"]:
            system = attrs.evolve(system, grading=self._unit(self.dimension - 1), cone_over_polytope=True)
        return attrs.evolve(
            system, vertices=tuple(vertices), rays=tuple(rays), lines=tuple(lines), has_generators=True
        )
