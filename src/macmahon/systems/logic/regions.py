"""The set that a system describes: a polyhedron, cut down by formulas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from macmahon.errors import InputError
from macmahon.formulas import Atom, Form, Formula, Function, as_form, extended, holds, mapped
from macmahon.notation.description import SystemDescription
from macmahon.notation.numerals import integer_row
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, sparse


class Region(NamedTuple):
    polyhedron: Polyhedron
    conditions: tuple[Formula, ...] = ()
    functions: tuple[Function, ...] = ()

    @classmethod
    def of(cls, system: SystemDescription) -> Region:
        size = len(system.names)
        directions = [*system.rays, *system.lines, *([-c for c in line] for line in system.lines)]
        hull = [
            *(integer_row((*vertex, 1)) for vertex in system.vertices),
            *((*ray, 0) for ray in directions),
        ]
        polyhedron = Polyhedron(
            size,
            system.nonnegative,
            [sparse(row, size) for row in system.inequalities],
            [sparse(row, size) for row in system.strict],
            [sparse(row, size) for row in system.equations],
            [(sparse(row, size), modulus) for row, modulus in system.congruences],
            hull if system.has_generators else None,
        )
        return cls(polyhedron, system.conditions, system.functions)

    def formulas(self) -> list[Formula]:
        """The polyhedron's signs and rows as atoms, and then the conditions."""
        rows = self.polyhedron.by_rows()
        kinds = {">=": rows.inequalities, ">": rows.strict, "=": rows.equations}
        return [
            *(Atom(((j, 1),), ">=") for j in sorted(rows.nonnegative)),
            *(Atom(as_form(row), relation) for relation, kind in kinds.items() for row in kind),
            *(Atom(as_form(row), "=", modulus) for row, modulus in rows.congruences),
            *self.conditions,
        ]

    def holds_origin(self) -> bool:
        values = extended([0] * self.polyhedron.size, self.functions)
        return all(holds(formula, values) for formula in self.formulas())

    def cone(self) -> Region:
        """The set whose slice, where a new last unknown is ``n``, has every constant multiplied by ``n``."""
        if any(function.kind in ("floor", "mod") for function in self.functions):
            raise InputError(
                "A floor or a remainder has no dilate, so this set has no Ehrhart series. "
                "Write the factor as one more unknown, and ask for the series graded by that."
            )
        return self._shifted(self.polyhedron.cone(), self.polyhedron.size)

    def widened(self) -> Region:
        """With one more unknown, which is free."""
        return self._shifted(self.polyhedron.by_rows()._replace(size=self.polyhedron.size + 1), ONE)

    def with_values(self, functions: Sequence[Function]) -> Region:
        """The same points, each followed by the values of some functions as more unknowns."""
        size, region = self.polyhedron.size, self
        for _ in functions:
            region = region.widened()
        first = size + len(functions) + len(self.functions)
        equations = (Atom(((size + i, 1), (first + i, -1)), "=") for i in range(len(functions)))
        return Region(region.polyhedron, (*region.conditions, *equations), (*region.functions, *functions))

    def _shifted(self, polyhedron: Polyhedron, constant: int) -> Region:
        def shift(form: Form) -> Form:
            return as_form({constant if j == ONE else j + (j >= self.polyhedron.size): c for j, c in form})

        return Region(
            polyhedron,
            tuple(mapped(condition, shift) for condition in self.conditions),
            tuple(f._replace(arguments=tuple(map(shift, f.arguments))) for f in self.functions),
        )
