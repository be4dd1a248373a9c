"""The items that dots stand for, where the items around them fix the pattern.

An item is a coefficient times a shape whose slots hold numbers: subscripts, exponents and constants. The
slots go on in equal steps. A pattern that could go on in two ways is refused.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from macmahon.errors import InputError
from macmahon.notation.messages import warn
from macmahon.notation.tree import (
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Reciprocal,
    children,
    names_in,
    with_children,
)
from macmahon.terms import RATIONALS

_UNCLEAR = "The items around these dots do not fix what they stand for. Write more of them, or use an index."


class _Item(NamedTuple):
    coefficient: Fraction
    shape: Node
    slots: list[Fraction]
    subscripts: list[int]
    """Which of the slots are subscripts."""


class Gap(NamedTuple):
    items: list[Node]
    direction: int
    """Whether the leading slot rises or falls. If it is 0, the items on both sides are one and the same."""


def gap(before: Sequence[Node], after: Sequence[Node], sign: int, reserve: Callable[[int], None]) -> Gap:
    """``sign`` is that before the dots of a sum, or 0. ``reserve`` is told the number of items beforehand."""
    if not before or not after:
        raise InputError("Dots need an item on either side.")
    leading, trailing = _alike(before[:-5:-1]), _alike(after[:3])
    first, last = leading[0], trailing[0]
    if repr(first.shape) != repr(last.shape):
        raise InputError(_UNCLEAR)
    changing = [j for j in (*first.subscripts, *range(len(first.slots))) if first.slots[j] != last.slots[j]]
    if not changing:
        if first.coefficient != last.coefficient:
            raise InputError(_UNCLEAR)
        return Gap([], 0)
    j = changing[0]
    distance = last.slots[j] - first.slots[j]
    if len(leading) > 1 and (first.slots[j] - leading[1].slots[j]) * distance > 0:
        length = distance / (first.slots[j] - leading[1].slots[j])
    else:
        leading, length = [first], abs(distance)
        _require_unit_step(first, last, trailing, j)
    if length.denominator != 1:
        raise InputError(_UNCLEAR)
    n = int(length)
    reserve(n)

    def slots(k: int) -> list[Fraction]:
        return [a + (b - a) * k / n for a, b in zip(first.slots, last.slots)]

    if any(item.slots != slots(-k) for k, item in enumerate(leading)) or any(
        slots(1)[i].denominator != 1 for i in first.subscripts
    ):
        raise InputError(_UNCLEAR)
    samples = {-k: item.coefficient for k, item in enumerate(leading)}
    samples |= {n + k: item.coefficient for k, item in enumerate(trailing) if item.slots == slots(n + k)}
    coefficient = _progression(samples, n, lambda k: slots(k)[j], sign)
    ends = [divmod(item.slots[j], 10) for item in (first, last)]
    may_be_pairs = all(0 < row < 10 and column for row, column in ends) and ends[0][0] != ends[1][0]
    if first.subscripts == [j] and n == abs(distance) and may_be_pairs:
        stem = names_in(first.shape)[0].partition("{")[0].rstrip("_")
        warn(
            f"The subscripts from {first.slots[j]} to {last.slots[j]} are read as numbers. For rows and "
            f"columns, write sum({stem}_{{i,j}}, i = 1..m, j = 1..n)."
        )
    items = [_scaled(_built(first.shape, iter(slots(k))), coefficient(k)) for k in range(1, n)]
    return Gap(items, 1 if distance > 0 else -1)


def overlap(before: Sequence[Node], after: Sequence[Node]) -> tuple[int, int] | None:
    """How many items on each side are too many, if the row is shorter than the items that show its pattern.

    With k = 1, ``x_1 + x_2 + ... + x_k`` loses ``x_2`` before the dots and ``x_k`` after them.
    """
    leading, trailing = _alike(before[:-5:-1])[::-1], _alike(after[:3])
    if repr(leading[0].shape) != repr(trailing[0].shape):
        return None
    left, right = list(map(_place, leading)), list(map(_place, trailing))
    step = left[-1] - left[-2] if len(left) > 1 else right[1] - right[0] if len(right) > 1 else 0
    if not step or step < -1 or (right[0] - left[-1]) * step > 0:
        return None
    skipped = 1
    while (
        skipped < len(right)
        and right[skipped] - right[skipped - 1] == step
        and right[skipped - 1] != left[-1]
    ):
        skipped += 1
    cut = int((left[-1] - right[skipped - 1]) / step)
    if not 0 <= cut < len(left) or leading[-1 - cut].slots != trailing[skipped - 1].slots:
        return None
    return (cut, skipped) if leading[-1 - cut].coefficient == trailing[skipped - 1].coefficient else None


def is_falling(items: Sequence[Node]) -> bool:
    """Whether the last two items show a pattern that goes down."""
    leading = _alike(items[:-3:-1])
    return len(leading) > 1 and _place(leading[0]) < _place(leading[1])


def _place(item: _Item) -> Fraction:
    """A number that goes on in equal steps along a row of items."""
    return sum([item.slots[j] for j in item.subscripts] or item.slots, Fraction())


def _require_unit_step(first: _Item, last: _Item, trailing: list[_Item], j: int) -> None:
    """With one item before the dots, everything that changes must plainly go by ones."""
    distance = last.slots[j] - first.slots[j]
    changes = [abs(b - a) for a, b in zip(first.slots, last.slots) if a != b]
    is_clear = set(changes) == {abs(distance)}
    if j in first.subscripts:
        text = repr(first.shape)
        in_one_name = [i for i in first.subscripts if first.slots[i] != last.slots[i]]
        is_clear &= not ("{}_{}" in text and any(i + 1 in in_one_name for i in in_one_name))
    elif not isinstance(first.shape, Number):
        is_clear &= min(first.slots[j], last.slots[j]) in (0, 1)
    if len(trailing) > 1 and (step := trailing[1].slots[j] - last.slots[j]) * distance > 0 and abs(step) != 1:
        is_clear &= bool(distance % step) or distance == step
    if not is_clear:
        raise InputError(_UNCLEAR)


def _progression(
    samples: dict[int, Fraction], n: int, index: Callable[[int], Fraction], sign: int
) -> Callable[[int], Fraction]:
    """The coefficient of the ``k``-th item, from some that include those of 0 and ``n``."""
    a, b = abs(samples[0]), abs(samples[n])
    if not (a and b):
        sizes: list[Callable[..., Any]] = [lambda k: a + (b - a) * k / n]
    elif len(samples) == 2:
        sizes = [
            lambda k: a,
            *(lambda k, e=e: a * (index(k) / index(0)) ** e for e in (1, -1) if index(0) * index(n) > 0),
            *([lambda k: a + (b - a) * k / n] if abs(b - a) == n else []),
            *([lambda k: 1 / (1 / a + (1 / b - 1 / a) * k / n)] if abs(1 / b - 1 / a) == n else []),
        ]
    else:
        ratio = a / abs(samples[-1]) if samples.get(-1) else abs(samples.get(n + 1, b)) / b
        sizes = [
            lambda k: a + (b - a) * k / n,
            lambda k: 1 / (1 / a + (1 / b - 1 / a) * k / n or 1),
            *([lambda k: a * ratio**k] if ratio and n < 10_000 else []),
            *([lambda k: a * (index(k) / index(0)) ** 2] if index(0) else []),
        ]
    lead = -1 if samples[0] < 0 or (not a and samples[n] < 0) else 1
    laws: list[Callable[..., Fraction]] = [
        lambda k, size=size, turn=turn: lead * turn ** (k % 2) * size(k)
        for size in sizes
        for turn in ((1, -1) if len(samples) > 2 else (1,))
    ]
    fitting = [law for law in laws if all(law(k) == c for k, c in samples.items()) and law(1) * sign >= 0]
    if not fitting and samples[0] == samples[n] and samples[0] * sign >= 0:
        return lambda k: samples[0]  # the items further out are no part of the pattern
    if not fitting or len({law(1) for law in fitting}) > 1:
        raise InputError(_UNCLEAR)
    return fitting[0]


def _alike(nodes: Sequence[Node]) -> list[_Item]:
    """The first of the nodes, and those after it for as long as they have its shape."""
    items = [_item(nodes[0])]
    for item in map(_item, nodes[1:]):
        if repr(item.shape) != repr(items[0].shape):
            break
        items.append(item)
    return items


def _item(node: Node) -> _Item:
    coefficient, factors = _factors(node)
    if not factors:
        return _Item(Fraction(1), Number(0), [coefficient], [])
    slots: list[Fraction] = []
    subscripts: list[int] = []

    def shape(part: Node, is_raised: bool = False) -> Node:
        if isinstance(part, Number):
            slots.append(_fraction(part))
            return Number(0)
        if isinstance(part, Name):
            for digits in re.findall("[0-9]{1,18}", part.name):
                subscripts.append(len(slots))
                slots.append(Fraction(digits))
            name = Name(re.sub("[0-9]{1,18}", "{}", part.name))
            return name if is_raised else Power(name, shape(Number(1)))
        parts = [shape(child, isinstance(part, Power) and i == 0) for i, child in enumerate(children(part))]
        return with_children(part, parts)._replace(position=0)

    whole = factors[0] if len(factors) == 1 else Product(tuple(factors))
    return _Item(coefficient, shape(whole), slots, subscripts)


def _factors(node: Node) -> tuple[Fraction, list[Node]]:
    """The product of the factors that are numbers, and the other factors."""
    match node:
        case Number():
            return _fraction(node), []
        case Power(Number(base), Number(int(exponent))) if (
            base and abs(exponent) < 1000 and -(2**64) < base < 2**64
        ):
            return _fraction(Number(base)) ** exponent, []
        case Reciprocal(Number(value)) if value:
            return 1 / _fraction(Number(value)), []
        case Negative() | Product():
            coefficient, others = Fraction(-1 if isinstance(node, Negative) else 1), list[Node]()
            for number, rest in map(_factors, children(node)):
                coefficient, others = coefficient * number, others + rest
            return coefficient, others
    return Fraction(1), [node]


def _fraction(number: Number) -> Fraction:
    return Fraction(int(number.value.numerator), int(number.value.denominator))


def _built(shape: Node, slots: Iterator[Fraction]) -> Node:
    if isinstance(shape, Number):
        return Number(RATIONALS.convert(next(slots)))
    if isinstance(shape, Name):
        return Name(shape.name.format(*[next(slots) for _ in range(shape.name.count("{}"))]))
    node = with_children(shape, [_built(child, slots) for child in children(shape)])
    return node.base if isinstance(node, Power) and node.exponent == Number(1) else node


def _scaled(node: Node, coefficient: Fraction) -> Node:
    return node if coefficient == 1 else Product((Number(RATIONALS.convert(coefficient)), node))
