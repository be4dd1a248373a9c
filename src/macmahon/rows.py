"""Sparse affine forms with integer coefficients."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from math import gcd
from typing import TypeAlias

Row: TypeAlias = dict[int, int]
"""The nonzero coefficients of a form, by the number of their unknown. Its constant is under `ONE`."""

ONE = -1


def sparse(entries: Sequence[int], size: int) -> Row:
    """The form with these coefficients of ``size`` unknowns, and then perhaps a constant."""
    row = {j: entries[j] for j in compress(range(size), entries)}
    if len(entries) > size and entries[size]:
        row[ONE] = entries[size]
    return row


def dense(row: Row, size: int) -> tuple[int, ...]:
    """The coefficients of ``size`` unknowns, which are all that the form has, and then its constant."""
    entries = [0] * (size + 1)
    for j, c in row.items():
        entries[j] = c
    return tuple(entries)


def unit(position: int, size: int) -> list[int]:
    """The dense vector with one entry 1."""
    entries = [0] * size
    entries[position] = 1
    return entries


def unknowns_of(row: Row) -> list[int]:
    return [j for j in row if j != ONE]


def scaled(row: Row, factor: int) -> Row:
    return {j: factor * c for j, c in row.items()}


def add_to(row: Row, other: Row, factor: int = 1) -> None:
    """Add a nonzero multiple of ``other`` to ``row``, in place."""
    for j, c in other.items():
        if total := row.get(j, 0) + factor * c:
            row[j] = total
        else:
            del row[j]


def combination(factors: Iterable[int], rows: Iterable[Row]) -> Row:
    total: Row = {}
    for factor, row in zip(factors, rows):
        if factor:
            add_to(total, row, factor)
    return total


def primitive(row: Row) -> Row:
    """The row divided by the gcd of its entries."""
    divisor = gcd(*row.values())
    return {j: c // divisor for j, c in row.items()} if divisor > 1 else row


def value(row: Row, point: Mapping[int, int]) -> int:
    """The value at a point. The constant counts only if the point has a 1 under `ONE`."""
    return sum(c * point.get(j, 0) for j, c in row.items())


def occurrences(rows: Iterable[Row]) -> defaultdict[int, list[int]]:
    """For each unknown, the positions of the rows that hold it."""
    found = defaultdict(list)
    for i, row in enumerate(rows):
        for j in row:
            found[j].append(i)
    found.pop(ONE, None)
    return found


def slack_of(row: Row, rows_of: Mapping[int, list[int]]) -> int | None:
    """An unknown with coefficient ±1 that is in no other row, given the `occurrences`."""
    return next((j for j, c in reversed(row.items()) if j != ONE and abs(c) == 1 == len(rows_of[j])), None)


def columns(rows: Sequence[Row], unknowns: Iterable[int]) -> list[tuple[int, ...]]:
    """The dense column of each unknown."""
    found = {j: [0] * len(rows) for j in unknowns}
    for i, row in enumerate(rows):
        for j, c in row.items():
            if j in found:
                found[j][i] = c
    return [tuple(column) for column in found.values()]
