# cython: overflowcheck=True
"""One step of the double description, on a record that holds a cone's facets and then its equations."""

from array import array
from collections.abc import Sequence

from macmahon.loops.words import Checked, Record, narrowed
from macmahon.polyhedra.adjacency import Adjacency


def extended(
    table: Record, supports: list[int], generator: Sequence[int], position: int
) -> tuple[Record, list[int], int]:
    """The table and the supports of its facets after one more generator, and the effort of the tests."""
    size, count, heights = len(generator), len(supports), products(table, generator)
    base, bit = -1, 1
    bit <<= position
    for i in range(count, len(heights)):
        if heights[i] and (base < 0 or abs(heights[i]) < abs(heights[base])):
            base = i
    if base >= 0:
        # The cone gains a dimension. It is a pyramid, and one of the equations becomes its base.
        pairs = [k for i in range(len(heights)) if i != base for k in (i, base)]
        pairs[2 * count : 2 * count] = base, -1
        return _combined(table, size, pairs, heights), [*supports, bit], 0
    # The facets that the generator satisfies stay, and one passes through it for each ridge on its horizon.
    pairs, kept, visible, found = [], [], [], []
    for i in range(count):
        if heights[i] < 0:
            visible.append(i)
            continue
        pairs += i, -1
        found.append(supports[i] | bit if heights[i] else supports[i])
        if heights[i]:
            kept.append(i)
    if not visible:
        return table, found, 0
    adjacency = Adjacency(supports, position, position - size + len(heights) - count + 2)
    others = array("q", kept)
    for i in visible:
        for k in adjacency.neighbours(i, others):
            pairs += i, k
            found.append(supports[i] | supports[k])
    for i in range(count, len(heights)):
        pairs += i, -1
    return _combined(table, size, pairs, heights), found, adjacency.effort


def spanned(table: Record, size: int, generators: Record) -> tuple[Record, list[int]]:
    """From a table of equations alone: the table after all that add a dimension, and their places."""
    work, places = _SPAN.run(joined(table, generators), size + 1, (size,))
    return narrowed(work[: len(table)]), places


def products(table: Record, vector: Sequence[int]) -> list[int]:
    """The value of each row at the vector."""
    used = array("q", [j for j in range(len(vector)) if vector[j]])
    values: list[int] = _PRODUCTS.run(joined(table, vector), 0, (len(vector), used))[1]
    return values


def cheapest(table: Record, facets: int, size: int, generators: Record) -> int:
    """The place of the one that adds the fewest facets, at worst. They all lie in the span."""
    place: int = _CHEAPEST.run(joined(table, generators), 0, (size, len(table) // size, facets))[1]
    return place


def joined(table: Record, more: Sequence[int]) -> Record:
    """A new record, which is in words if both parts fit."""
    tail = narrowed(more)
    return table + tail if type(table) is type(tail) else [*table, *tail]


def _products(work: Record, size: int, used: Sequence[int]) -> list[int]:
    vector, values = len(work) - size, []
    for row in range(vector // size):
        total = 0
        for k in range(len(used)):
            total += work[row * size + used[k]] * work[vector + used[k]]
        values.append(total)
    return values


def _cheapest(work: Record, size: int, rows: int, facets: int) -> int:
    used, best, least = array("q", [0]) * size, 0, facets * facets + 1
    for place in range(len(work) // size - rows):
        vector, count, above, below = (rows + place) * size, 0, 0, 0
        for j in range(size):
            used[count] = j
            count += work[vector + j] != 0
        for row in range(facets):
            total = 0
            for k in range(count):
                total += work[row * size + used[k]] * work[vector + used[k]]
            above += total > 0
            below += total < 0
        if below == 0:
            return place
        if (above - 1) * below < least:
            best, least = place, (above - 1) * below
    return best


def _combined(table: Record, size: int, pairs: Sequence[int], heights: list[int]) -> Record:
    """A row for each pair: the first, tilted along the second to height 0. If that is -1, the first as it is.

    A row counts with the sign that makes its height positive, but for one that is tilted.
    """
    work = _TILT.run(
        joined(table, heights), 1 + len(pairs) // 2 * size, (size, len(heights), array("q", pairs))
    )[0]
    return narrowed(work[len(table) + len(heights) + 1 :])


def _tilt(work: Record, size: int, rows: int, pairs: Sequence[int]) -> None:
    heights, spare = rows * size, rows * size + rows
    for pair in range(len(pairs) // 2):
        _tilt_row(work, size, heights, spare, pairs[2 * pair], pairs[2 * pair + 1], spare + 1 + pair * size)


def _tilt_row(work: Record, size: int, heights: int, spare: int, first: int, second: int, out: int) -> None:
    height = work[heights + first]
    if second < 0 or height == 0:
        for j in range(size):
            work[out + j] = work[first * size + j] * (-1 if height < 0 else 1)
        return
    other = work[heights + second]
    if other < 0:
        height, other = height * -1, other * -1
    for j in range(size):
        work[out + j] = other * work[first * size + j] - height * work[second * size + j]
    work[spare] = content(work, out, size, 1)  # the record gives it its type
    if work[spare] != 1:
        for j in range(size):
            work[out + j] = work[out + j] // work[spare]


def _span(work: Record, size: int) -> list[int]:
    heights, spare = len(work) - size - 1, len(work) - 1
    places: list[int] = []
    for place in range(heights // size - size):
        vector, facets, base, least = (size + place) * size, len(places), -1, 0
        for row in range(size - 1, -1, -1):
            if row < facets and base < 0:
                break
            total = 0
            for j in range(size):
                total += work[row * size + j] * work[vector + j]
            work[heights + row] = total
            if row >= facets and total != 0 and (base < 0 or abs(total) <= least):
                base, least = row, abs(total)
        if base < 0:
            continue
        for row in range(size):
            if row != base and work[heights + row] != 0:
                _tilt_row(work, size, heights, spare, row, base, row * size)
        _tilt_row(work, size, heights, spare, base, -1, base * size)
        for j in range(size):
            work[base * size + j], work[facets * size + j] = work[facets * size + j], work[base * size + j]
        places.append(place)
    return places


def content(work: Record, start: int, count: int, step: int) -> int:
    """The greatest common divisor of so many entries, which lie ``step`` apart."""
    entry = work[start]
    divisor = abs(entry)
    for j in range(1, count):
        if divisor == 1:
            break
        entry = work[start + j * step]
        rest = abs(entry)
        while rest != 0:
            divisor, rest = rest, divisor % rest
    return divisor  # type: ignore[no-any-return]


_PRODUCTS, _CHEAPEST, _TILT, _SPAN = Checked(_products), Checked(_cheapest), Checked(_tilt), Checked(_span)
