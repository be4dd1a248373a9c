"""A polyhedron less some hyperplanes, as a signed sum over the flats in which they meet.

Beck and Zaslavsky, "Inside-out polytopes" (2006). The sign of a flat is its Möbius function, which is built
here one hyperplane at a time.
"""

from collections.abc import Iterable
from math import gcd
from random import Random
from typing import TypeAlias

from macmahon import costs
from macmahon.formulas import Form, added, as_form
from macmahon.limits import require
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE
from macmahon.runtime import Run, Steps
from macmahon.systems.logic.cases import OVERESTIMATE, Case, may_have_point

Flat: TypeAlias = frozenset[Form]
"""Equations in reduced echelon form. The pivot of each is its last unknown."""


def signed_flats(case: Case, run: Run) -> Steps[list[tuple[int, Polyhedron]]]:
    if not case.unequal:
        return [(1, case.polyhedron)]
    whole: Flat = frozenset()
    for equation in case.polyhedron.equations:
        whole = _meet(whole, _restricted(as_form(equation), whole))

    def part(flat: Flat) -> Polyhedron:
        equations = [*case.polyhedron.equations, *map(dict, sorted(flat - whole))]
        return case.polyhedron._replace(equations=equations)

    hyperplanes = _cutting(map(as_form, case.unequal), whole)
    if () in hyperplanes:
        return []
    cost = costs.emptiness(case.polyhedron.rows)
    yield from run.spend("cases", len(hyperplanes) * cost)
    hyperplanes = [h for h in hyperplanes if may_have_point(part(_meet(whole, h)))]
    moebius, empty = {whole: 1}, set[Flat]()
    for position, hyperplane in enumerate(hyperplanes):
        for flat, sign in list(moebius.items()):
            trace = _restricted(hyperplane, flat)
            if (trace and trace[-1][0] == ONE) or (smaller := _meet(flat, trace)) in empty:
                continue
            if smaller not in moebius:
                yield from run.spend("cases", cost)
                if not may_have_point(part(smaller)):
                    empty.add(smaller)
                    continue
            moebius[smaller] = moebius.get(smaller, 0) - sign
        moebius = {flat: sign for flat, sign in moebius.items() if sign}
        forecast = 0.0
        if len(moebius) > 200 and len(empty) < len(moebius) / 10:
            forecast = _forecast(hyperplanes[position:] + hyperplanes[:position], whole) / OVERESTIMATE
        require("cases", max(len(moebius), forecast), "The cases of this system")
    return [(sign, part(flat)) for flat, sign in moebius.items()]


def _forecast(hyperplanes: list[Form], flat: Flat) -> float:
    """The number of flats, from a random chain. One of rank ``r`` lies in ``r`` of the rank before."""
    random, total, level, rank = Random(0), 1.0, 1.0, 0
    while total < 1e30 and (hyperplanes := [h for h in _cutting(hyperplanes, flat) if h]):
        rank += 1
        level *= len(hyperplanes) / rank
        total, flat = total + level, _meet(flat, random.choice(hyperplanes))
    return total


def _cutting(hyperplanes: Iterable[Form], flat: Flat) -> list[Form]:
    """The traces on a flat, once each and without the empty one. ``()`` is the whole flat."""
    traces = dict.fromkeys(_restricted(hyperplane, flat) for hyperplane in hyperplanes)
    return [trace for trace in traces if not trace or trace[-1][0] != ONE]


def _restricted(form: Form, equations: Iterable[Form]) -> Form:
    for equation in equations:
        pivot, lead = equation[-1]
        if c := dict(form).get(pivot):
            form = added(added((), form, lead), equation, -c)
    divisor = gcd(*(c for _, c in form)) * (-1 if form and form[-1][1] < 0 else 1)
    return tuple([(j, c // divisor) for j, c in form])


def _meet(flat: Flat, trace: Form) -> Flat:
    return frozenset([trace, *(_restricted(equation, [trace]) for equation in flat)]) if trace else flat
