"""MacMahon's crude generating function, with the operator that refines it."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from flint import fmpz_mat

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.operators import OmegaEQ, OmegaGE, OmegaOperator
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import Row, columns, occurrences, scaled, slack_of
from macmahon.runtime import finish
from macmahon.systems.answers.as_elements import field_led_by
from macmahon.systems.reduction.recession import is_ranked
from macmahon.systems.reduction.standard_form import StandardForm, standard_form
from macmahon.systems.solving.by_elimination import crude_term
from macmahon.systems.solving.solver import Solver


def crude(polyhedron: Polyhedron, solver: Solver) -> tuple[OmegaOperator, ElliottRational]:
    form = standard_form(polyhedron)
    if form is None or form.lines:
        finish(solver.listing(form))  # refuses a line, unless there is no solution
        marker = _markers("l", 1, solver.names)
        return OmegaGE(marker), IteratedLaurentField([*marker, *solver.names])(0)

    unknowns, inequalities, equations = _without_slacks(form)
    ranked = is_ranked([*form.originals[::-1], *equations[::-1], *inequalities[::-1]])
    if not ranked:
        # Ω≥ sets its variables to 1, which may turn a factor round in another order. Ω= is safe in any.
        unknowns, inequalities, equations = form.unknowns, [], form.equations
    if not inequalities and not equations:
        equations = [{}]
    lambdas, mus = _markers("l", len(inequalities), solver.names), _markers("m", len(equations), solver.names)
    names, rows = [*lambdas, *mus, *solver.names], [*inequalities, *equations, *form.originals]
    field = IteratedLaurentField(names) if ranked else field_led_by(names, _positive(columns(rows, unknowns)))
    operator = (
        OmegaGE(lambdas) @ OmegaEQ(mus) if lambdas and mus else OmegaEQ(mus) if mus else OmegaGE(lambdas)
    )
    return operator, field.from_terms([crude_term(unknowns, rows)])


def _without_slacks(form: StandardForm) -> tuple[list[int], list[Row], list[Row]]:
    """The unknowns, inequalities and equations that are left when each slack is dropped."""
    rows_of = occurrences([*form.equations, *form.originals])
    inequalities, equations, slacks = [], [], set()
    for row in form.equations:
        slack = slack_of(row, rows_of)
        if slack is None:
            equations.append(row)
        else:
            slacks.add(slack)
            inequalities.append(scaled({j: c for j, c in row.items() if j != slack}, -row[slack]))
    return [j for j in form.unknowns if j not in slacks], inequalities, equations


def _positive(vectors: list[tuple[int, ...]]) -> list[int]:
    """A linear form with the same positive value on each of some independent vectors."""
    matrix = fmpz_mat(vectors)
    gram: Any = matrix * matrix.transpose()
    form = gram.solve(fmpz_mat([[1]] * len(vectors))).transpose() * matrix
    return [int(c) for c in form.numer_denom()[0].entries()]


def _markers(letter: str, number: int, taken: Sequence[str]) -> list[str]:
    """Names such as ``l1, l2``, or ``ll1, ll2`` if the unknowns have those."""
    suffixes = [""] if number == 1 else range(1, number + 1)
    choices = ([f"{letter * length}{suffix}" for suffix in suffixes] for length in count(1))
    return next(names for names in choices if set(names).isdisjoint(taken))
