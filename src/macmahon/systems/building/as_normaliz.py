"""What a question about the cone of a Normaliz file means to Normaliz, as a plain system.

Normaliz works modulo the lines of a cone, finds a missing grading, and measures a cone at degree 1.
"""

from collections.abc import Sequence

import attrs

from macmahon.errors import InputError
from macmahon.notation.description import DenseRow, SystemDescription
from macmahon.notation.messages import warn
from macmahon.polyhedra.graded_cones import degree_step, implicit_grading, lines_of, section
from macmahon.systems.logic.regions import Region

_NO_GRADING = "The file has no grading, and none gives all its extreme rays degree 1"


def grading_of(system: SystemDescription) -> tuple[DenseRow, int] | None:
    """The form whose quotient by a divisor is the degree, if a cone has one."""
    if system.grading is not None:
        return system.grading, 1
    if not system.normaliz:
        return None
    lines = lines_of(Region.of(system).polyhedron)
    return implicit_grading(Region.of(_across(system) if lines else system).polyhedron, lines)


def for_series(
    system: SystemDescription, gradings: Sequence[Sequence[int]] | None, *, is_weighted: bool
) -> SystemDescription:
    """With its own grading, unless others are given. A grading with a divisor becomes one more unknown."""
    divisor = 1
    if gradings is None:
        _warn_of_step(system)
        if found := grading_of(system):
            system, divisor = attrs.evolve(system, grading=found[0]), found[1]
        else:
            warn(f"{_NO_GRADING}, so the sum of the coordinates is used. Add a grading, or give weights.")
        gradings = [system.grading or (1,) * len(system.names)]
    system = system if is_weighted else _without_lines(system, gradings)
    return system if divisor == 1 else _with_degree(system, divisor)


def for_polytope(system: SystemDescription, question: str, *, is_weighted: bool) -> SystemDescription:
    """For a ``count``, a ``volume`` or an ``ehrhart`` series. Of a cone, they mean its part of degree 1."""
    if system.cone_over_polytope or (question == "count" and "points" not in system.normaliz):
        return system
    if not (found := grading_of(system)):
        raise InputError(f"{_NO_GRADING}. Add one, to say which points have degree 1.")
    grading, level = found
    if question == "count":
        _warn_of_step(system)
    elif "undivided" in system.normaliz:
        level = 1
    elif question == "volume" and "multiplicity" in system.normaliz and system.grading is not None:
        level = degree_step(Region.of(system).polyhedron, grading)
    system = system if is_weighted else _without_lines(system, [grading])
    if level == 1:
        return attrs.evolve(system, count_by_degree=grading)
    return attrs.evolve(system, count_by_degree=(), equations=(*system.equations, (*grading, -level)))


def _warn_of_step(system: SystemDescription) -> None:
    if system.grading and "undivided" not in system.normaliz:
        step = degree_step(Region.of(system).polyhedron, system.grading) if len(system.names) < 100 else 1
        if step > 1:
            warn(f"Every degree is a multiple of {step}. Normaliz divides by that, and we do not.")


def _without_lines(system: SystemDescription, gradings: Sequence[Sequence[int]]) -> SystemDescription:
    """Modulo its lines, if they leave every degree as it is."""
    lines = lines_of(Region.of(system).polyhedron)
    is_level = not any(sum(w * c for w, c in zip(grading, line)) for grading in gradings for line in lines)
    return _across(system) if lines and is_level else system


def _across(system: SystemDescription) -> SystemDescription:
    return attrs.evolve(system, equations=(*system.equations, *section(Region.of(system).polyhedron)))


def _with_degree(system: SystemDescription, divisor: int) -> SystemDescription:
    """The cone with one more unknown, which is the quotient of its grading and has all the weight."""
    grading = system.grading or ()

    def widened(rows: Sequence[DenseRow]) -> tuple[DenseRow, ...]:
        return tuple((*row[:-1], 0, row[-1]) for row in rows)

    def lifted(rays: Sequence[DenseRow]) -> tuple[DenseRow, ...]:
        return tuple((*(divisor * c for c in ray), sum(w * c for w, c in zip(grading, ray))) for ray in rays)

    return attrs.evolve(
        system,
        names=(*system.names, max(system.names, key=len) + "_degree"),
        inequalities=widened(system.inequalities),
        strict=widened(system.strict),
        equations=(*widened(system.equations), (*grading, -divisor, 0)),
        congruences=tuple((widened([row])[0], modulus) for row, modulus in system.congruences),
        vertices=tuple((*vertex, 0) for vertex in system.vertices),
        rays=lifted(system.rays),
        lines=lifted(system.lines),
        grading=(*[0] * len(grading), 1),
        count_by_degree=(),
    )
