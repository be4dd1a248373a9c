"""The questions that are answered by a formula in the parameters."""

from __future__ import annotations

from collections.abc import Sequence

from macmahon import costs
from macmahon.errors import DivergenceError, InputError
from macmahon.limits import require
from macmahon.notation.names import listed
from macmahon.notation.numerals import write_number
from macmahon.parametric.families import Body, Family, body, family
from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.tables import Table
from macmahon.parametric.series import ParametricSeries
from macmahon.parametric.series_cones import SeriesCone, SeriesShare
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row, sparse
from macmahon.runtime import Json, Race, Runner, Steps, finish
from macmahon.systems.answers.as_elements import field_led_by
from macmahon.systems.answers.from_series import from_series
from macmahon.systems.answers.gradings import order_of
from macmahon.systems.answers.listing import solutions
from macmahon.systems.answers.sums import Signed, by_cases
from macmahon.systems.logic.regions import Region
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.systems.solving.by_measures import weighted_family
from macmahon.systems.solving.solver import Solver
from macmahon.systems.solving.summands import Summand, with_boxes
from macmahon.terms import RATIONALS


def total(
    region: Region, parameters: range, summand: Summand | None, solver: Solver
) -> PiecewiseQuasipolynomial:
    """The sum of the summand over the solutions, or their number."""
    polynomial, divisor = summand[:2] if summand else (None, 1)

    def add_up(parts: Signed, solver: Solver) -> Steps[list[Family]]:
        families = []
        for times, _, shape in (yield from bodies(parts, parameters, None, solver)):
            if polynomial != {}:
                families.append(
                    (yield from weighted_family(times, shape, polynomial, solver.run, is_real=False))
                )
        return families

    names, signed = domain(region, parameters, solver)

    def by_cones(part: Region) -> Steps[PiecewiseQuasipolynomial]:
        colours = [j if summand or j in parameters else -1 for j in range(part.polyhedron.size)]
        families = yield from by_cases(part, colours, solver, add_up)
        return PiecewiseQuasipolynomial(names, signed, tuple(families), divisor)

    def of(part: Region, number: int = 0) -> PiecewiseQuasipolynomial:
        if (
            len(parameters) > 1
            or not signed
            or solver.method == "cones"
            or not solver.run.plan.splits_measures
        ):
            return finish(by_cones(part))
        runners = [Runner.of(lambda _: by_cones(part))]
        runners.insert(
            not solver.method, Runner.of(lambda _: from_series(part, parameters[0], summand, solver))
        )

        def encode(formula: PiecewiseQuasipolynomial | None) -> Json:
            """Cones are kept by their own jobs."""
            table = formula.table if formula else None
            return table and [table.congruences, [[rows, p.encoded()] for rows, p in table.cells]]

        def decode(data: Json) -> PiecewiseQuasipolynomial | None:
            if not data:
                return None
            cells = [(list(map(tuple, rows)), FloorPolynomial.decoded(1, terms)) for rows, terms in data[1]]
            congruences = tuple((tuple(row), modulus) for row, modulus in data[0])
            return PiecewiseQuasipolynomial.of(Table(names, signed, congruences, cells))

        race: Steps[PiecewiseQuasipolynomial | None] = Race(
            iter(runners), costs.BEFORE_SERIES, solver.run
        ).steps()
        return finish(
            solver.run.once(lambda: ["formula", number, *solver.scope], race, encode, decode)
        ) or finish(by_cones(part))

    if not (summand or region.conditions) and solver.run.plan.splits_measures:
        blocks = _blocks(region.polyhedron.by_rows(), parameters)
        # The whole is checked, since one block may be unbounded where another is empty.
        checked = finish(bodies([(1, region.polyhedron)] * bool(blocks), parameters, None, solver))
        if checked:
            factors = tuple(of(Region(block), number) for number, block in enumerate(blocks))
            return PiecewiseQuasipolynomial(names, signed, (), factors=factors)
    return of(region)


def _blocks(part: Polyhedron, parameters: range) -> list[Polyhedron]:
    """Several sets whose product this is for all parameters, or none. In each, other unknowns are 0."""
    fibre = part._replace(
        inequalities=[{j: c for j, c in row.items() if j not in parameters} for row in _rows_of(part)],
        strict=(),
        equations=(),
        congruences=(),
    )
    groups = [{*unknowns} for unknowns, _ in fibre.factors() if unknowns and unknowns[0] not in parameters]
    blocks = []
    for own in groups if groups[1:] else ():
        others = set[int]().union(*groups) - own
        blocks.append(
            Polyhedron(
                part.size,
                part.nonnegative,
                [row for row in part.inequalities if others.isdisjoint(row)],
                [row for row in part.strict if others.isdisjoint(row)],
                [
                    *(row for row in part.equations if others.isdisjoint(row)),
                    *({j: 1} for j in sorted(others)),
                ],
                [(row, modulus) for row, modulus in part.congruences if others.isdisjoint(row)],
            )
        )
    return blocks


def _rows_of(part: Polyhedron) -> list[Row]:
    return [*part.inequalities, *part.strict, *part.equations, *(row for row, _ in part.congruences)]


def series(
    region: Region,
    parameters: range,
    gradings: Sequence[Sequence[int]],
    names: Sequence[str],
    summand: Summand | None,
    solver: Solver,
) -> ParametricSeries:
    """In one variable for each grading."""
    if shared := sorted(set(names).intersection(solver.names[j] for j in parameters)):
        raise InputError(
            f"{shared[0]} names both a parameter and the series' variable. Choose another with names=."
        )

    def add_up(parts: Signed, solver: Solver) -> Steps[tuple[list[Family], list[int]]]:
        lead, leader, families = [1], list[int](), []
        if len(gradings) > 1:
            lead, leader = order_of(
                [recession(p, parameters) for _, p in parts if body(p, parameters)], gradings
            )
        weights = [sum(c * g for c, g in zip(lead, column)) for column in zip(*gradings)]
        forms = [sparse(grading, len(grading)) for grading in gradings]
        factor = RATIONALS.inverse(summand.divisor) if summand else 1
        for times, part, shape in (yield from bodies(parts, parameters, weights, solver)):
            for m in summand.polynomial if summand else ():  # each factor doubles the vertices
                if all(any(shape.lattice.restricted({j: 1})) for j, e in enumerate(m) if e):
                    moving = (e for j, e in enumerate(m) if e and any(shape.lattice.restricted({j: 1})[:-1]))
                    require("expansion", 2 ** sum(moving), "The degree of the summand")
            lifted = with_boxes(part, summand.polynomial) if summand else ()
            for c, plain in [(c, body(p, parameters)) for c, p in lifted] if summand else [(1, shape)]:
                if plain:
                    share = SeriesShare(plain.lattice, forms, factor=factor)
                    families.append((yield from family(times * c, plain, share, SeriesCone.of, solver.run)))
        return families, leader

    families, leader = finish(by_cases(region, range(region.polyhedron.size), solver, add_up))
    return ParametricSeries(*domain(region, parameters, solver), tuple(families), field_led_by(names, leader))


def domain(region: Region, parameters: range, solver: Solver) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """The parameters' names, and the positions among them of those that are nonnegative."""
    signed = tuple(i for i, j in enumerate(parameters) if j in region.polyhedron.nonnegative)
    return tuple(solver.names[j] for j in parameters), signed


def bodies(
    parts: Signed, parameters: range, weights: Sequence[int] | None, solver: Solver
) -> Steps[list[tuple[int, Polyhedron, Body]]]:
    """The parts that may have a solution. It is checked that their sums converge for all parameters."""
    found = []
    for times, part in parts:
        if (shape := body(part, parameters)) is None:
            continue
        try:
            yield from solver.ranked(standard_form(recession(part, parameters)), weights)
            found.append((times, part, shape))
        except DivergenceError as error:
            for point in solutions(Region(part), [1] * part.size, solver):
                where = listed([f"{solver.names[j]} = {write_number(point[j])}" for j in parameters])
                message = f"For {where}, t{str(error)[1:]}" if parameters else str(error)
                raise DivergenceError(message, direction=error.direction) from None
    return found


def recession(part: Polyhedron, parameters: Sequence[int]) -> Polyhedron:
    """The cone of the directions in which the unknowns run off, whatever the parameters."""

    def linear(rows: Sequence[Row]) -> list[Row]:
        return [{j: c for j, c in row.items() if j != ONE} for row in rows]

    part = part.by_rows()
    return Polyhedron(
        part.size,
        part.nonnegative,
        linear([*part.inequalities, *part.strict]),
        equations=[*linear(part.equations), *({j: 1} for j in parameters)],
        congruences=list(zip(linear([row for row, _ in part.congruences]), [m for _, m in part.congruences])),
    )
