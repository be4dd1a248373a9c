"""A group that is alone in its term: its contribution counts partitions.

All its factors are ``1 - w^k`` for one monomial ``w``, and the contribution of ``w^-n`` is the
quasipolynomial that, for ``n >= 0``, counts the partitions of ``n`` into the parts ``k``. Halving ``n``
finds that in time linear in the sum of the parts and in the digits of ``n``, whatever their common multiple.
"""

from collections.abc import Sequence

from flint import fmpz_poly

from macmahon import costs

from .bezout import in_one_monomial
from .numerators import Numerator
from .poles import Contributions, Pole
from .polynomials import SLOWDOWN

_LONGEST = 2_000_000
"""Polynomials twice as long take hundreds of megabytes. Past that, the caller does the counting."""


def denumerant(step: Contributions, pole: Pole) -> None:
    table, (w, degree, parts, lift, sign) = step.table, in_one_monomial(step, pole.group)
    total, wanted = sum(parts), []
    for i in range(pole.numerator.size):
        if not (d := step.degree(pole.numerator.monomial(i))) % degree:
            n = -d // degree - lift
            # By reciprocity, the value at n < 0 is ± the value at -n - total, which is 0 between.
            n, unit = (n, 1) if n >= 0 else (-n - total, 1 if len(parts) % 2 else -1)
            if n >= 0:
                wanted.append((i, n, -d // degree, unit))
    counts: dict[int, int] = {}
    for window in _windows(sorted({n for _, n, _, _ in wanted}), min(total, _LONGEST)):
        low, high = window[0], window[-1]
        length = min(total + high - low, high)
        words = 1 + len(parts) * (high // total).bit_length() // 64  # in each coefficient
        rounds = len(parts) * high.bit_length() * words
        if length > 2 * _LONGEST:
            counts.update((n, step.count_of((parts, n))) for n in window)
        else:
            table.spend(
                costs.KERNEL.python_step + (length + 100) * rounds * costs.FLINT_COEFFICIENT / SLOWDOWN
            )
            values = _partition_counts(parts, low, high)
            counts.update((n, int(values[n - low])) for n in window)
    numerator = Numerator(table)
    for i, n, k, unit in wanted:
        numerator.add_long(pole.numerator, i, k, w, 0, unit * counts[n])
    step.divide_by(pole.rest)
    step.emit(numerator, 0, pole.sign * sign)


def _windows(numbers: list[int], length: int) -> list[list[int]]:
    """Increasing numbers in runs that each span at most ``length``."""
    windows: list[list[int]] = []
    for n in numbers:
        if windows and n - windows[-1][0] <= length:
            windows[-1].append(n)
        else:
            windows.append([n])
    return windows


def _partition_counts(parts: Sequence[int], low: int, high: int) -> fmpz_poly:
    """The coefficients of ``x^low … x^high`` in ``1/∏(1 - x^k)``.

    That is ``∏ (1 + x^k)`` over the odd parts, times a series of the same kind in ``x²``.
    """
    rounds = []
    while high:
        parts = [k for k in parts if k <= high]
        odd = [k for k in parts if k % 2]
        below = max(0, low - sum(odd) + 1) // 2
        rounds.append((odd, low - 2 * below, high - 2 * below + 1))
        parts, low, high = [k if k % 2 else k // 2 for k in parts], below, high // 2
    values = fmpz_poly(1)
    for odd, start, stop in reversed(rounds):
        values = values.inflate(2)
        for k in odd:
            values += values.truncate(max(stop - k, 0)).left_shift(k)
        values = values.right_shift(start) if start >= 0 else values.left_shift(-start)
    return values
