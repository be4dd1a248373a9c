"""The choice of how each floor is written: shifted, reflected, as a ceiling, or by its remainder."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from macmahon.parametric.ring.floors import FloorPolynomial, Terms, affine, rewritten, summed
from macmahon.parametric.short_forms.arrangement import Search, arranged, content_of, size_of
from macmahon.parametric.short_forms.expressions import Expression, FunctionCall, linear
from macmahon.parametric.steps import Floor

_SMALL = 10
"""Monomials. So short a form is measured by arranging it, and a longer one by an estimate."""


class _Spelling(NamedTuple):
    """A floor is the shift plus the scalar times the expression."""

    shift: fmpq_mpoly
    scalar: fmpq
    expression: FunctionCall


def spelled(polynomial: FloorPolynomial, search: Search) -> Expression:
    """The spellings are changed one at a time, for as long as that shortens the whole."""
    floors = sorted(polynomial.floors, key=lambda floor: [not c for c in floor[0][:-1]])
    position = {floor: i for i, floor in enumerate(floors)}
    terms = {tuple(sorted([position[f] for f in p])): c for p, c in polynomial.terms.items()}
    chosen = [_as_floor(floor, 1, (0,) * len(floor[0]), search) for floor in floors]
    if not floors or not search.affords(300 * len(floors) + 100 * size_of(terms)):
        return arranged(terms, [spelling.expression for spelling in chosen], search)
    options = [list(_spellings(floor, search)) for floor in floors]
    starts = [(terms, chosen)]
    if "mod" in search.kinds:
        remainders = [min((s for s in own if s.expression.kind == "mod"), key=_length) for own in options]
        starts.append((rewritten(terms, lambda i: (*remainders[i][:2], i)), remainders))

    def estimate(terms: Terms[int], chosen: Sequence[_Spelling]) -> int:
        numbers = [a for c in terms.values() for a in c.coeffs()]
        content, uses = content_of(numbers), [i for p in terms for i in p]
        longer = sum(_length(spelling) * min(uses.count(i), 2) for i, spelling in enumerate(chosen))
        return sum((a / content).height_bits() // 3 + 6 for a in numbers) + 2 * len(uses) + longer

    def length(terms: Terms[int], chosen: Sequence[_Spelling]) -> int:
        return arranged(terms, [spelling.expression for spelling in chosen], search).length

    found = []
    for i, start in enumerate(starts):
        with search.share(len(starts) - i + 1):
            found.append(_descent(*start, floors, options, estimate, 12, search))
    terms, chosen = min(found, key=lambda state: estimate(*state))
    if size_of(terms) <= _SMALL:
        found.append(_descent(terms, chosen, floors, options, length, 100, search))
    return search.shortest(arranged(terms, [s.expression for s in chosen], search) for terms, chosen in found)


def _length(spelling: _Spelling) -> int:
    return spelling.expression.length


def _descent(
    terms: Terms[int],
    chosen: list[_Spelling],
    floors: Sequence[Floor],
    options: Sequence[Sequence[_Spelling]],
    cost: Callable[[Terms[int], Sequence[_Spelling]], int],
    work: int,
    search: Search,
) -> tuple[Terms[int], list[_Spelling]]:
    """``work`` is what one monomial takes in one trial."""
    least, is_changed = cost(terms, chosen), True
    while is_changed:
        is_changed = False
        for i, own in enumerate(options):
            for new in [*own, *_absorbing(terms, i, chosen[i], floors[i], search)]:
                if not search.affords(work * (size_of(terms) + 3)):
                    return terms, chosen
                old, same = chosen[i], new.shift * 0
                image = (new.shift - old.shift) / old.scalar, new.scalar / old.scalar, i
                moved = rewritten(
                    {p: c for p, c in terms.items() if i in p},
                    lambda j, image=image, same=same: image if j == image[2] else (same, 1, j),  # type: ignore[misc]
                )
                trial = summed([*moved.items(), *((p, c) for p, c in terms.items() if i not in p)])
                spellings = [*chosen[:i], new, *chosen[i + 1 :]]
                if trial and (value := cost(trial, spellings)) < least:
                    terms, chosen, least, is_changed = trial, spellings, value, True
    return terms, chosen


def _as_floor(floor: Floor, sign: int, whole: Sequence[int], search: Search) -> _Spelling:
    """By the floor or ceiling whose value is ``sign·floor + whole``."""
    row, d = floor
    row = tuple([sign * c + d * w for c, w in zip(row, whole)])
    below = row[-1] + (d - 1) * (sign < 0)
    forms = [FunctionCall("floor", (linear((*row[:-1], below), search.symbols),), d)]
    if "ceil" in search.kinds:
        forms.append(FunctionCall("ceil", (linear((*row[:-1], below - d + 1), search.symbols),), d))
    return _Spelling(affine(whole) * -sign, fmpq(sign), min(forms, key=lambda form: form.length))


def _spellings(floor: Floor, search: Search) -> Iterator[_Spelling]:
    """Those whose coefficients are less than the divisor in size, and not all negative."""
    row, d = floor
    for sign in 1, -1:
        reduced = [-(sign * c // d) for c in row[:-1]]
        choices = [(w, w - 1) if c else (w,) for c, w in zip(row, reduced)]
        nearest = tuple(w - (2 * (sign * c % d) > d) for c, w in zip(row, reduced))
        for whole in product(*choices) if sum(map(bool, row[:-1])) < 3 else {tuple(reduced), nearest}:
            if max(form := [sign * c + d * w for c, w in zip(row, whole)]) > 0:
                yield from (_as_floor(floor, sign, (*whole, constant), search) for constant in (0, 1, -1))
                if "mod" in search.kinds:
                    constant = row[-1] if sign > 0 else d - 1 - row[-1]
                    remainder = FunctionCall("mod", (linear((*form, constant), search.symbols),), d)
                    yield _Spelling((affine(row) - (d - 1) * (sign < 0)) / d, fmpq(-sign, d), remainder)


def _absorbing(
    terms: Terms[int], i: int, now: _Spelling, floor: Floor, search: Search
) -> Iterator[_Spelling]:
    """The shift that removes most of the second power of the floor, as in completing a square."""
    e = max((len(p) for p in terms if p == (i,) * len(p)), default=0)
    top, second = terms.get((i,) * e), terms.get((i,) * (e - 1))
    if e and top and second and top.is_constant() and now.expression.kind != "mod":
        size, sign = len(floor[0]) - 1, int(now.scalar.p)
        shift = second / (top.coeffs()[0] * e) - now.shift * sign
        whole = [
            int((shift[tuple([int(j == k) for k in range(size)])] + fmpq(1, 2)).floor())
            for j in range(size + 1)
        ]
        for row in whole, [*whole[:-1], 0]:
            if max(sign * c + floor[1] * w for c, w in zip(floor[0][:-1], row)) > 0:
                yield _as_floor(floor, sign, row, search)
