"""A group of permutations of the unknowns, and the sets that Burnside's lemma averages over."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from macmahon.errors import InputError
from macmahon.formulas import Atom, Connective, Form, Formula, as_form, mapped
from macmahon.limits import require
from macmahon.notation.names import listed, split_names
from macmahon.notation.writing.printing import format_numbers
from macmahon.systems.answers.listing import inhabited_cases, solutions
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.solver import Solver

Permutation: TypeAlias = tuple[int, ...]


def generators_of(group: Any, names: Sequence[str]) -> list[Permutation]:
    """From text in cycles of names, a list of such texts, or a permutation group of SymPy."""
    if hasattr(group, "generators") and hasattr(group, "degree"):
        if group.degree != len(names):
            raise InputError(
                f"The group permutes {group.degree} things, and the system has {len(names)} unknowns."
            )
        return [tuple(map(int, generator.array_form)) for generator in group.generators]
    texts = [group] if isinstance(group, str) else list(group) if isinstance(group, list | tuple) else [None]
    generators = []
    for text in texts:
        if not isinstance(text, str) or not re.fullmatch(r"(?:\s*+\([^()]*+\))++\s*+", text):
            raise InputError(
                'up_to takes permutations in cycles, as in ["(a b)", "(a b c)"], or a SymPy group.'
            )
        images, cycles = {}, [split_names(cycle) for cycle in re.findall(r"\(([^()]*+)\)", text)]
        for name, image in (pair for cycle in cycles for pair in zip(cycle, (*cycle[1:], *cycle[:1]))):
            if name not in names or name in images:
                fault = "is in two cycles" if name in names else f"is not among the unknowns, {listed(names)}"
                raise InputError(f"In {text}, {name} {fault}.")
            images[name] = image
        generators.append(tuple(names.index(images.get(name, name)) for name in names))
    return generators


def conjugacy_classes(generators: Sequence[Permutation], size: int) -> list[tuple[Permutation, int]]:
    """One element of each class, with the size of the class. The identity is the first."""
    elements = [tuple(range(size))]
    seen = set(elements)
    for element in elements:
        for product in {tuple([g[i] for i in element]) for g in generators} - seen:
            seen.add(product)
            elements.append(product)
        require("cases", len(elements), "The order of the group")
    classes, inverses = [], [sorted(range(size), key=g.__getitem__) for g in generators]
    for start in (element for element in sorted(elements) if element in seen):
        members = [start]
        seen.remove(start)
        for member in members:
            conjugates = {
                tuple([g[member[i]] for i in inverse]) for g, inverse in zip(generators, inverses)
            } & seen
            seen -= conjugates
            members += conjugates
        classes.append((start, len(members)))
    return classes


def fixed_rows(permutation: Permutation, size: int) -> Iterator[tuple[int, ...]]:
    """Equations that say that a point of so many coordinates is fixed."""
    for i, j in enumerate(permutation):
        if i != j:
            yield tuple(int(k == i) - int(k == j) for k in range(size + 1))


def require_invariance(
    region: Region, permutation: Permutation, gradings: Sequence[Sequence[int]], solver: Solver
) -> None:
    """Refuse a permutation that takes some solution out of the set, or changes a degree."""
    size, count, names = region.polyhedron.size, len(region.functions), solver.names

    def moved(form: Form) -> Form:
        return as_form(
            {
                j + count if j >= size else permutation[j] if 0 <= j < len(permutation) else j: c
                for j, c in form
            }
        )

    formulas = region.formulas()
    images = [mapped(formula, moved) for formula in formulas]
    changes = [
        as_form({j: g[j] - g[permutation.index(j)] for j in range(len(permutation))}) for g in gradings
    ]
    claims: list[Formula] = [image for image in images if image not in formulas]
    claims += [Atom(change, "=") for change in changes if change]
    functions = (
        *region.functions,
        *(f._replace(arguments=tuple(map(moved, f.arguments))) for f in region.functions),
    )
    for claim in claims:
        failing = Region(region.polyhedron, (*region.conditions, Connective("not", (claim,))), functions)
        for case in inhabited_cases(failing, solver):
            point = next(solutions(Region(case.polyhedron), [1] * case.polyhedron.size, solver))[:size]
            image = [*(point[i] for i in permutation), *point[len(permutation) :]]
            fault = "is no solution" if claim in images else "has another degree"
            raise InputError(
                f"The group does not preserve the system. In {listed(names)}, it takes the solution "
                f"{format_numbers(point)} to {format_numbers(image)}, which {fault}."
            )
