"""The real set on which an integrand with floors is a polynomial: a slab for each value of a floor."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz_mat

from macmahon.errors import InputError
from macmahon.formulas import Atom, Connective, Function
from macmahon.limits import require
from macmahon.parametric.families import Body
from macmahon.polyhedra.lattices import intrinsic
from macmahon.polyhedra.linear_programs import maxima
from macmahon.rows import ONE, Row, combination, scaled
from macmahon.runtime import finish
from macmahon.systems.answers.measures import largest_parts
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.solver import Solver


def in_slabs(region: Region, parameters: range, functions: Sequence[Function], solver: Solver) -> Region:
    """Like `Region.with_values` for real points, where a floor cannot be an unknown that is said to be whole.

    Each quotient is its least value plus some binary digits. These are further unknowns that are 0 or 1, so
    the cases of the result are the slabs.
    """
    floors: list[tuple[Row, int, Row]] = []
    for j, function in enumerate(functions, region.polyhedron.size):
        if function.kind not in ("floor", "mod"):
            region = region.with_values([function])
            continue
        dividend, divisor = dict(function.arguments[0]), function.divisor
        remainder = {j: 1} if function.kind == "mod" else {**dividend, j: -divisor}
        region, room = region.widened(), combination([-1, divisor], [remainder, {ONE: 1}])
        region = region._replace(polyhedron=region.polyhedron.cut(remainder).cut(room, ">"))
        floors.append((dividend, divisor, remainder))
    if not floors:
        return region
    shapes = [shape for _, shape in finish(largest_parts(region, parameters, solver))]
    ranges = [_quotients(shapes, dividend, divisor) for dividend, divisor, _ in floors]
    for shape in shapes:
        count = _slab_count(shape, [dividend for dividend, *_ in floors], ranges)
        require("cases", count, "The values of the floors in the integrand")
    for (dividend, divisor, remainder), (least, greatest) in zip(floors, ranges):
        quotient = {ONE: least} if least else {}
        for place in reversed(range((greatest - least).bit_length())):
            j, region = region.polyhedron.size, region.widened()
            digit = Connective("or", (Atom(((j, 1),), "="), Atom(((ONE, -1), (j, 1)), "=")))
            polyhedron = region.polyhedron.cut({j: 1}).cut({j: -1, ONE: 1})
            region, quotient[j] = (
                Region(polyhedron, (*region.conditions, digit), region.functions),
                1 << place,
            )
        division = combination([1, -divisor, -1], [dividend, quotient, remainder])
        region = region._replace(polyhedron=region.polyhedron.cut(division, "="))
    return region


def _quotients(shapes: Sequence[Body], dividend: Row, divisor: int) -> tuple[int, int]:
    """Bounds on the floor of a fraction, over all the parts."""
    values = []
    for shape in shapes:
        rows = [*shape.rows, *(shape.lattice.restricted(scaled(dividend, sign)) for sign in (1, -1))]
        rows = [(*left, row[-1]) for left, row in zip(intrinsic([row[:-1] for row in rows]), rows)]
        try:
            extremes = maxima(rows[:-2], rows[-2:]) or []
        except InputError:  # the dividend varies along a line of parameters
            extremes = [None]
        for sign, extreme in zip((1, -1), extremes):
            if extreme is None:
                raise InputError(
                    "An integrand's floor or remainder must be of a bounded expression, and one here can "
                    "grow with the parameters. Bound the parameters, or give them values with let."
                )
            values.append(int((sign * extreme / (shape.lattice.scale * divisor)).floor()))
    return min(values, default=0), max(values, default=0)


def _slab_count(shape: Body, dividends: Sequence[Row], ranges: Sequence[tuple[int, int]]) -> int:
    """An estimate. The numbers of values multiply where the dividends are linearly independent on the set."""
    total, basis = 1, list[Sequence[int]]()
    for (least, greatest), dividend in sorted(zip(ranges, dividends), key=lambda p: p[0][0] - p[0][1]):
        larger = [*basis, shape.lattice.restricted(dividend)[:-1]]
        if fmpz_mat(larger).rank() == len(larger):
            total, basis = total * (greatest - least + 1), larger
    return total
