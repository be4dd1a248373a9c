"""Sums of coefficients of a rational function, by the recurrence that its denominator gives.

A weight that is positive on every monomial of the denominator cuts the support into slabs, each of which
follows from a few before it. Only the exponents that lie between the numerator and a wanted monomial are
visited, in a reduced basis of their own lattice. Integers go modulo as many primes as a majorant asks for.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from math import gcd, prod
from operator import mul, sub
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mat, fmpz_mat

from macmahon import costs, loops
from macmahon.engines.enumeration.slabs import ResidueCells, Slab
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector, facets
from macmahon.polyhedra.lattices import in_own_lattice, integers
from macmahon.polyhedra.linear_programs import inner_ray, spanning_rows
from macmahon.rational.modular.residues import lifted, primes_past
from macmahon.runtime import Run, Steps
from macmahon.terms import Polynomial, Scalar

Ranges: TypeAlias = dict[int, tuple[int, int | None]]
"""For some variables, the least and the greatest exponent, if there is one."""

_LARGEST = 1 << 28
"""Of a coordinate or a coefficient, so that no form overflows a word."""
_BYTES, _MOST_LANES = 1 << 28, 16
"""The memory that the residues for several primes may fill together, and the most of them."""


class _Recurrence(NamedTuple):
    """Points are a weight and then the coordinates in a slab. Forms end in their constants."""

    top: dict[Vector, Scalar]
    units: list[dict[Vector, Scalar]]
    """Each is 1 less these terms."""
    region: list[Vector]
    wanted: list[Vector]
    number: Vector
    """Over the divisor, the position in the answer."""
    divisor: int
    boxes: dict[int, tuple[list[int], list[int]]]


def coefficient_sums(
    top: Polynomial, units: Sequence[Polynomial], ranges: Ranges, index: int, powers: range, run: Run
) -> Steps[list[Scalar] | None]:
    """For each power of one variable, the sum over the ranges of all the others. Each unit has the term 1.

    None if the region is unbounded, or its numbers are too large.
    """
    if not top or not powers:
        return [0] * len(powers)
    recurrence = _prepared(top, units, ranges | {index: (powers[0], powers[-1])}, index)
    if recurrence is None or not recurrence.boxes:
        return recurrence and [0] * len(powers)
    numbers = [c for polynomial in (top, *units) for c in polynomial.values()]
    is_small = (
        all(type(c) is int for c in numbers)
        and (norm := max(sum(map(abs, u.values())) for u in units)) < _LARGEST
    )
    if not is_small or loops.WHY_INTERPRETED:
        return (yield from _totals(recurrence, len(powers), (), run)).exact  # type: ignore[no-any-return]
    primes = primes_past(2 * _majorant(recurrence), 0, bits=51 - norm.bit_length())
    depth = sum(max(unit)[0] + 1 for unit in recurrence.units)
    lanes, residues = (
        min(max(_BYTES // (8 * depth * _largest_box(recurrence)), 1), _MOST_LANES),
        list[list[int]](),
    )
    for batch in (primes[i : i + lanes] for i in range(0, len(primes), lanes)):
        totals = list(map(int, (yield from _totals(recurrence, len(powers), batch, run)).residues))
        residues += [totals[i : -1 : len(batch)] for i in range(len(batch))]
    modulus = prod(primes)
    return [value - modulus * (2 * value > modulus) for value in lifted(residues, primes)]


def _prepared(top: Polynomial, units: Sequence[Polynomial], ranges: Ranges, index: int) -> _Recurrence | None:
    if not (moves := sorted({m for unit in units for m in unit if any(m)})):
        return None
    origin = min(top)
    vectors = [*moves, *(tuple(map(sub, m, origin)) for m in top)]
    points = _with_weights(in_own_lattice(vectors, len(moves)), len(moves))
    basis = spanning_rows(points, len(points[0]))
    inverse = fmpq_mat(fmpz_mat([points[i] for i in basis])).solve(
        fmpq_mat(fmpz_mat([vectors[i] for i in basis]))
    )
    back, divisor = inverse.transpose().numer_denom()
    # The exponents are times the divisor. A slab needs a coordinate, so it may get one that is 0.
    padding = (0,) * (len(points[0]) == 1)
    exponents = [(*row, *padding, int(divisor) * e) for row, e in zip(integers(back), origin)]
    points = [(*point, *padding) for point in points]
    wanted = [
        (*(sign * c for c in exponents[i][:-1]), sign * (exponents[i][-1] - int(divisor) * end))
        for i, ends in ranges.items()
        for sign, end in zip((1, -1), ends)
        if end is not None
    ]
    steps, starts = points[: len(moves)], points[len(moves) :]
    height = (0,) * len(points[0]) + (1,)
    targets = _dual([*wanted, height])
    region = _dual([*((*p, 1) for p in starts), *((*p, 0) for p in steps)])
    region += (
        _dual([*targets, *((*(-c for c in p), 0) for p in steps)])
        if any(t[-1] for t in targets)
        else [(*height[:-1], -1)]
    )
    corners = _dual([*region, height])
    number = (*exponents[index][:-1], exponents[index][-1] - int(divisor) * ranges[index][0])
    if any(corner[-1] for corner in corners):
        if (
            not all(c[-1] for c in corners)
            or max(abs(c) for row in (*region, *wanted, *corners, *points) for c in row) > _LARGEST
        ):
            return None
    else:
        corners = []
    moved = dict(zip(moves, steps))
    smalls = [{moved[m]: -c for m, c in unit.items() if any(m)} for unit in units]
    boxes = dict(_boxes(corners)) if corners else {}
    return _Recurrence(dict(zip(starts, top.values())), smalls, region, wanted, number, int(divisor), boxes)


def _with_weights(points: list[list[int]], moves: int) -> list[Vector]:
    """A weight that is positive on the first points takes the place of one coordinate, and comes first."""
    weight, _ = inner_ray(points[:moves])
    weight = [c // gcd(*weight) for c in weight]
    _, lost = min((abs(c), j) for j, c in enumerate(weight) if c)
    return [(sum(map(mul, weight, point)), *point[:lost], *point[lost + 1 :]) for point in points]


def _dual(generators: Sequence[Vector]) -> list[Vector]:
    rays, lines = facets(generators, len(generators[0]))
    return [*rays, *lines, *(tuple(-c for c in line) for line in lines)]


def _boxes(corners: list[Vector]) -> Iterator[tuple[int, tuple[list[int], list[int]]]]:
    """For each weight, from the polytope's shadows on the planes of the weight and one coordinate."""
    shadows = [_dual([(c[0], c[i], c[-1]) for c in corners]) for i in range(1, len(corners[0]) - 1)]
    weights = range(min(-(-c[0] // c[-1]) for c in corners), max(c[0] // c[-1] for c in corners) + 1)
    require("expansion", len(weights), "The weights on the way to these coefficients")
    for w in weights:
        low = [max(-((a * w + c) // b) for a, b, c in sides if b > 0) for sides in shadows]
        yield w, (low, [min((a * w + c) // -b for a, b, c in sides if b < 0) for sides in shadows])


def _largest_box(recurrence: _Recurrence) -> int:
    return max(1, *(prod(max(b - a + 1, 0) for a, b in zip(*box)) for box in recurrence.boxes.values()))


def _majorant(recurrence: _Recurrence) -> int:
    """A bound on the sum of the absolute values of all the coefficients."""
    sums = dict.fromkeys(recurrence.boxes, 0)
    for point, c in recurrence.top.items():
        if point[0] in sums:
            sums[point[0]] += abs(c)
    for unit in recurrence.units:
        for w in sums:
            sums[w] += sum(abs(c) * sums.get(w - move[0], 0) for move, c in unit.items())
    return 1 + sum(sums.values())


def _totals(recurrence: _Recurrence, count: int, primes: Sequence[int], run: Run) -> Steps[ResidueCells]:
    """With no primes, exactly."""
    require(
        "expansion",
        _largest_box(recurrence) // (8 if primes else 1),
        "One weight's exponents on the way to these coefficients",
    )
    lanes, longest = len(primes), max(1, *(high[-1] - low[-1] + 1 for low, high in recurrence.boxes.values()))
    moduli = array("d", [*primes] * longest + [1]), array("d", [1 / p for p in primes] * longest + [1])
    totals, earlier = ResidueCells(count, lanes, *moduli), [dict[int, Slab]() for _ in recurrence.units]
    starts: dict[int, list[Vector]] = {}
    for point in recurrence.top:
        starts.setdefault(point[0], []).append(point)
    for w, (low, high) in recurrence.boxes.items():
        before: list[tuple[Slab, Vector, Scalar]] = []
        for unit, slabs in zip(recurrence.units, earlier):
            slab = Slab(array("q", low), array("q", high), _at(w, recurrence.region))
            parts = before + [(slabs[w - m[0]], m[1:], c) for m, c in unit.items() if w - m[0] in slabs]
            yield from run.spend("coefficients", costs.recurrence(slab.size * len(parts), lanes))
            old = slabs.pop(w - max(unit)[0] - 1, None)
            cells = (
                old.cells
                if old and old.cells.size >= slab.size
                else ResidueCells(slab.size * 9 // 8, lanes, *moduli)
            )
            shifts = _words(c for _, move, _ in parts for c in move)
            slab.fill([source for source, _, _ in parts], shifts, [c for _, _, c in parts], cells)
            for point in () if before else starts.get(w, ()):
                if (cell := slab.cell(point[1:])) >= 0:
                    _add(cells, cell, recurrence.top[point], primes)
            slabs[w], before = slab, [(slab, (0,) * len(low), 1)]
        slab.collect(_at(w, recurrence.wanted), _at(w, [recurrence.number]), recurrence.divisor, totals)
    return totals


def _add(cells: ResidueCells, cell: int, scalar: Scalar, primes: Sequence[int]) -> None:
    if not primes:
        cells.exact[cell] += scalar
    for i, prime in enumerate(primes, cell * len(primes)):
        cells.residues[i] = (int(cells.residues[i]) + scalar) % prime


def _at(weight: int, forms: Sequence[Vector]) -> Any:
    return _words(c for form in forms for c in (*form[1:-1], form[0] * weight + form[-1]))


def _words(numbers: Iterable[int]) -> Any:
    """With one more, since compiled code takes no empty array."""
    return array("q", [*numbers, 0])
