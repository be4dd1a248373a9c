"""A polyhedron with a lattice, in the description that it came with."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from macmahon.polyhedra.double_description import Vector, cut_steps, facet_steps
from macmahon.rows import ONE, Row, add_to, combination, dense, scaled, sparse, unknowns_of, value
from macmahon.runtime import Steps, finish


class Polyhedron(NamedTuple):
    """The integer points in ``size`` unknowns that meet every row, and lie in the hull if there is one."""

    size: int
    nonnegative: frozenset[int]
    inequalities: Sequence[Row] = ()
    strict: Sequence[Row] = ()
    equations: Sequence[Row] = ()
    congruences: Sequence[tuple[Row, int]] = ()
    hull: Sequence[Vector] | None = None
    """Generators of the cone over a set: ``(q·v, q)`` for a vertex ``v``, and ``(r, 0)`` for a ray."""

    @property
    def rows(self) -> int:
        return len(self.inequalities) + len(self.strict) + len(self.equations) + len(self.congruences)

    def weak_inequalities(self) -> list[Row]:
        """Its inequalities other than signs, with the strict ones as they are on the integers."""
        return [*self.inequalities, *(combination([1, -1], [row, {ONE: 1}]) for row in self.strict)]

    def by_rows(self) -> Polyhedron:
        """The same set, with the hull's facets and equations in place of its generators."""
        return self if self.hull is None else finish(self.steps_to_rows(lambda _: ()))

    def steps_to_rows(self, spend: Callable[[int], Iterable[None]]) -> Steps[Polyhedron]:
        if self.hull is None:
            return self
        sides, planes = yield from facet_steps(self.hull, self.size + 1, spend)
        if not any(generator[-1] for generator in self.hull):  # with no vertex the set is empty
            sides.append((0,) * self.size + (-1,))
        return self._replace(
            inequalities=[*self.inequalities, *(sparse(row, self.size) for row in sides)],
            equations=[*self.equations, *(sparse(row, self.size) for row in planes)],
            hull=None,
        )

    def steps_to_hull(self, spend: Callable[[int], Iterable[None]]) -> Steps[Polyhedron | None]:
        """The same set with its signs, weak inequalities and equations taken into its hull.

        None if the hull holds a line, or if no vertex is left.
        """
        rows = [*self.equations, *(scaled(row, -1) for row in self.equations), *self.inequalities]
        rows += [{j: 1} for j in sorted(self.nonnegative)]
        cuts = [dense(row, self.size) for row in rows]
        hull = self.hull and (yield from cut_steps(self.hull, cuts, spend))
        if not hull or not any(generator[-1] for generator in hull):
            return None
        return self._replace(nonnegative=frozenset(), inequalities=(), equations=(), hull=hull)

    def generators(self) -> Sequence[Vector] | None:
        """Those of the whole set, if it is a hull or a bounded slice of a cone that is one.

        Rows that hold on the whole hull are no obstacle.
        """
        if self.hull is None or not self.rows + len(self.nonnegative):
            return self.hull

        def values(row: Row) -> Iterator[int]:
            return (sum(c * generator[j] for j, c in row.items()) for generator in self.hull or ())

        signs = ({j: 1} for j in self.nonnegative)
        if (
            self.strict
            or self.congruences
            or any(v < 0 for row in (*self.inequalities, *signs) for v in values(row))
        ):
            return None
        if not (cuts := [row for row in self.equations if any(values(row))]):
            return self.hull
        if len(cuts) > 1 or any(g[-1] and any(g[:-1]) for g in self.hull):
            return None
        rays, (row,) = [g[:-1] for g in self.hull if any(g[:-1])], cuts
        degrees = [value(row, dict(enumerate(ray))) for ray in rays]
        if row.get(ONE) != -1 or min(degrees, default=0) <= 0 or not any(g[-1] for g in self.hull):
            return None
        return [(*ray, degree) for ray, degree in zip(rays, degrees)]

    def cone(self) -> Polyhedron:
        """The cone over the set. The slice where its new last unknown is ``n`` is the ``n``-th dilate."""

        def lifted(row: Row) -> Row:
            return {self.size if j == ONE else j: c for j, c in row.items()}

        rows = self.by_rows()
        return Polyhedron(
            self.size + 1,
            self.nonnegative | {self.size},
            [lifted(row) for row in rows.inequalities],
            [lifted(row) for row in rows.strict],
            [lifted(row) for row in rows.equations],
            [(lifted(row), modulus) for row, modulus in rows.congruences],
        )

    def cut(self, row: Row, relation: str = ">=", modulus: int = 0) -> Polyhedron:
        """The part where a form is ``>=``, ``>`` or ``=`` zero, or ``=`` zero to a modulus."""
        if modulus:
            return self._replace(congruences=[*self.congruences, (row, modulus)])
        if relation == "=":
            return self._replace(equations=[*self.equations, row])
        if relation == ">":
            return self._replace(strict=[*self.strict, row])
        return self._replace(inequalities=[*self.inequalities, row])

    def factors(self) -> list[tuple[list[int], Polyhedron]]:
        """The sets whose product this one is, each with its unknowns. Rows with no unknown are left out."""
        kinds = [*self.inequalities, *self.strict, *self.equations, *(row for row, _ in self.congruences)]
        group = {j: [j] for j in range(self.size)}
        for row in kinds:
            for a, b in pairwise(unknowns_of(row)):
                if group[a] is not group[b]:
                    small, large = sorted((group[a], group[b]), key=len)
                    large += small
                    group.update(dict.fromkeys(small, large))
        groups = sorted({id(members): sorted(members) for members in group.values()}.values())
        return [(members, self._on(members)) for members in groups] if groups[1:] else [(list(group), self)]

    def _on(self, unknowns: list[int]) -> Polyhedron:
        place = {j: i for i, j in enumerate(unknowns)}

        def own(rows: Iterable[Row]) -> list[Row]:
            kept = (row for row in rows if not place.keys().isdisjoint(row))
            return [{place.get(j, ONE): c for j, c in row.items()} for row in kept]

        congruences = [(moved, modulus) for row, modulus in self.congruences for moved in own([row])]
        signed = frozenset(place[j] for j in unknowns if j in self.nonnegative)
        return Polyhedron(
            len(place), signed, own(self.inequalities), own(self.strict), own(self.equations), congruences
        )

    def positive_form(self) -> Row:
        """A linear form that grows along every ray of the set, if the set holds no line."""
        form = dict.fromkeys(self.nonnegative, 1)
        for row in (*self.by_rows().inequalities, *self.strict):
            add_to(form, row)
        form.pop(ONE, None)
        return form
