"""Bringing any system to equations in nonnegative unknowns, by a bijection of the integer solutions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from math import gcd
from typing import NamedTuple

from macmahon.polyhedra.lattices import triangular_basis
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row, add_to, occurrences, scaled, unknowns_of


class StandardForm(NamedTuple):
    """The nonnegative integer solutions of some equations, each of which stands for one of the system's."""

    unknowns: list[int]
    equations: list[Row]
    quotients: frozenset[int]
    """The unknowns that count multiples of a modulus. The others' signs imply theirs."""
    originals: list[Row]
    """The system's own unknowns, as forms in these."""
    lines: list[list[int]]
    """A basis of the steps that may be added to, and taken from, any solution of the system."""

    def restricted(self, form: Row) -> Row:
        """The part of a form in these unknowns."""
        return {j: form[j] for j in self.unknowns if j in form}

    def blocks(self) -> list[StandardForm]:
        """The parts that share no unknown. Unknowns that are in no equation make up one of them."""
        rows_of = occurrences(self.equations)
        parts = [self._replace(unknowns=[j for j in self.unknowns if j not in rows_of], equations=[])]
        unseen = set(range(len(self.equations)))
        for start in range(len(self.equations)):
            if start in unseen:
                unseen.remove(start)
                rows, unknowns = [start], []
                for i in rows:
                    for j in self.equations[i]:
                        if j in rows_of:
                            unknowns.append(j)
                            found = [k for k in rows_of.pop(j) if k in unseen]
                            unseen.difference_update(found)
                            rows += found
                # By their constants, so that the order in which they were written matters less to the time.
                equations = sorted(
                    (self.equations[i] for i in sorted(rows)), key=lambda row: -abs(row.get(ONE, 0))
                )
                parts.append(self._replace(unknowns=sorted(unknowns), equations=equations))
        return [part for part in parts if part.unknowns]


def standard_form(polyhedron: Polyhedron) -> StandardForm | None:
    """None if the work shows that there is no solution. A form may still have none."""
    try:
        return _Reduction(polyhedron.by_rows()).result()
    except _NoSolution:
        return None


class _NoSolution(Exception):
    pass


class _Reduction:
    """Equations, and the forms of the original unknowns, under changes of unknowns."""

    def __init__(self, polyhedron: Polyhedron) -> None:
        size = polyhedron.size
        self.fresh = count(size)
        self.signed = set(polyhedron.nonnegative)
        self.free = set(range(size)) - self.signed
        self.quotients: set[int] = set()
        self.originals: list[Row] = [{j: 1} for j in range(size)]
        self.equations = [dict(row) for row in polyhedron.equations]
        self.lines: list[list[int]] = []

        # A bound is used first, as a mere shift. Equations come next: solving one brings in no slack.
        inequalities = self.with_slacks(_tightest(polyhedron))
        bounds = [row for row in inequalities if len(row) - (ONE in row) == 2]
        bounds.sort(key=lambda row: next(iter(row.values())) < 0)
        others = [row for row in inequalities if len(row) - (ONE in row) > 2]
        congruences = [self.with_quotient(row, modulus) for row, modulus in polyhedron.congruences]
        self.equations = bounds + sorted(self.equations, key=len) + sorted(others, key=len) + congruences
        self.rows_with: defaultdict[int, dict[int, Row]] = defaultdict(dict)  # filled on first use

    def result(self) -> StandardForm:
        self.solve_for_free_unknowns()
        if self.free:
            self.turn_free_unknowns_into_quotients()
        self.fix_forced_unknowns()
        equations = [row for row in self.equations if row]
        quotients = frozenset(self.quotients)
        return StandardForm(sorted(self.signed), equations, quotients, self.originals, self.lines)

    def with_slacks(self, inequalities: dict[frozenset[tuple[int, int]], int]) -> list[Row]:
        """The inequalities that say something, as equations. Two that pin a form make one, with no slack."""
        rows = []
        for form, constant in inequalities.items():
            row = dict(sorted(form))
            if constant:
                row[ONE] = constant
            opposite = inequalities.get(frozenset((j, -c) for j, c in form))
            if opposite is not None and constant + opposite <= 0:
                if constant + opposite < 0:
                    raise _NoSolution
                if min(form)[1] > 0:
                    self.equations.append(row)
            elif constant < 0 or any(c < 0 or j not in self.signed for j, c in form):
                if len(form) == 1 and min(form)[1] > 0:
                    self.free.add(min(form)[0])  # this lower bound takes the place of its sign
                slack = next(self.fresh)
                self.signed.add(slack)
                rows.append({**row, slack: -1})
        self.signed -= self.free
        return rows

    def with_quotient(self, row: Row, modulus: int) -> Row:
        quotient = next(self.fresh)
        self.free.add(quotient)
        return {**row, quotient: modulus}

    def substitute(self, unknown: int, form: Row) -> list[Row]:
        """Replace an unknown everywhere. Gives the rows that changed."""
        if not self.rows_with:
            for row in self.equations + self.originals:
                for j in row:
                    self.rows_with[j][id(row)] = row
        changed = []
        for row in self.rows_with.pop(unknown, {}).values():
            if c := row.pop(unknown, 0):
                for j in form:
                    self.rows_with[j][id(row)] = row
                add_to(row, form, c)
                changed.append(row)
        self.signed.discard(unknown)
        self.free.discard(unknown)
        return changed

    def solve_for_free_unknowns(self) -> None:
        """Use up the equations in which a free unknown has coefficient ±1. This keeps the others sparse."""
        left = None
        while self.free and len(self.free) != left:
            left = len(self.free)
            for row in self.equations:
                _divide_by_content(row)
                j = next((j for j, c in row.items() if j in self.free and abs(c) == 1), None)
                if j is not None:
                    form = scaled(row, -row.pop(j))
                    row.clear()
                    self.substitute(j, form)

    def turn_free_unknowns_into_quotients(self) -> None:
        """Shift each free unknown ``k`` until ``d·k = a·y - b`` with ``0 ≤ a, b < d``. Then ``k ≥ 0``."""
        self.equations = [row for row in self.equations if row]
        self.rows_with.clear()
        pivots, self.lines = triangular_basis(self.equations, self.originals, sorted(self.free))
        for j, row in pivots:
            modulus, constant = row[j], row.get(ONE, 0)
            shift = {k: -c // modulus for k, c in row.items() if k not in (j, ONE)}
            shift[ONE] = -(constant // modulus)
            shift = {k: c for k, c in shift.items() if c}
            self.substitute(j, {**shift, j: 1})
            self.signed.add(j)
            self.quotients.add(j)

    def fix_forced_unknowns(self) -> None:
        """Give their values to the unknowns that a single equation determines."""
        is_equation = set(map(id, self.equations))
        pending = self.equations[::-1]
        while pending:
            for j, forced in _forced(pending.pop()):
                changed = self.substitute(j, {ONE: forced} if forced else {})
                pending += [row for row in changed if id(row) in is_equation]


def _tightest(polyhedron: Polyhedron) -> dict[frozenset[tuple[int, int]], int]:
    """For each primitive form ``a`` that is bounded below, the least ``c`` with ``a·x + c ≥ 0``."""
    found: dict[frozenset[tuple[int, int]], int] = {}
    for gap, rows in enumerate((polyhedron.inequalities, polyhedron.strict)):
        for row in rows:
            form = dict(row)
            constant = form.pop(ONE, 0) - gap
            if divisor := gcd(*form.values()):
                key = frozenset((j, c // divisor) for j, c in form.items())
                found[key] = min(constant // divisor, found.get(key, constant // divisor))
            elif constant < 0:
                raise _NoSolution
    return found


def _divide_by_content(equation: Row) -> None:
    divisor = gcd(*(c for j, c in equation.items() if j != ONE))
    if divisor != 1 and equation:
        if not divisor or equation.get(ONE, 0) % divisor:
            raise _NoSolution
        for j in equation:
            equation[j] //= divisor


def _forced(equation: Row) -> Iterable[tuple[int, int]]:
    _divide_by_content(equation)
    unknowns = unknowns_of(equation)
    if len({equation[j] > 0 for j in unknowns}) != 1:
        return ()
    total = -equation.get(ONE, 0) * (1 if equation[unknowns[0]] > 0 else -1)
    if total < 0:
        raise _NoSolution
    if len(unknowns) == 1:
        return [(unknowns[0], total)]
    return [(j, 0) for j in unknowns if abs(equation[j]) > total]
