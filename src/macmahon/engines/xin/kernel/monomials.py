"""The monomials of one batch, what is known of each, and the count of the work done on them."""

from collections.abc import Callable
from math import inf

from macmahon import costs
from macmahon.engines.xin.rules import OverAllowanceError

from .cells import Cells
from .rows import ExponentRows

_FOLDED_DEGREES = 1024
"""Below this degree in q, a factor is cheaper folded into the coefficients than kept as a factor."""

_ROW_WORD_COST = costs.KERNEL.row_word

_LOOK_EVERY = 2e6
"""Nanoseconds."""


class MonomialTable(ExponentRows):
    """``folded`` is the position of q if coefficients are polynomials in it, and else -1.

    In a denominator a monomial ``m`` stands for ``1 - m``, and is positive, like its last exponent other than
    0. That leaves ``q^-n`` free to stand for the cyclotomic polynomial of order ``n``.
    """

    def __init__(self, size: int, folded: int) -> None:
        ExponentRows.__init__(self, size)
        self.folded, self._powers_of_q = folded, Cells()
        self._positives, self._rays, self._bare = Cells(), Cells(), Cells()
        self.work, self._next_look = 0.0, inf
        self._allowance, self._paid = inf, 0
        self._look: Callable[[], object] | None = None

    def allow(self, allowance: float, look: Callable[[], object]) -> None:
        """Bound the work. ``look`` is a Python function, and calling it now and then lets Ctrl-C through."""
        self._allowance, self._look = allowance, look
        self._next_look = min(allowance, self.work + _LOOK_EVERY)

    def spend(self, nanoseconds: float) -> None:
        """The rows that are new since the last call are paid for too."""
        self.work += nanoseconds
        if self.count != self._paid:
            self.work += (self.count - self._paid) * (self.size + 4) * _ROW_WORD_COST
            self._paid = self.count
        if self.work > self._next_look:
            if self.work > self._allowance:
                raise OverAllowanceError
            self._look()  # type: ignore[misc]
            self._next_look = min(self._allowance, self.work + _LOOK_EVERY)

    def positive(self, m: int) -> int:
        """Whichever of a monomial and its inverse is positive."""
        if not (known := self._positives.get(m)):
            known = m if self.content(m) > 0 else self.product(0, -1, m)
            self._positives.put(m, known)
        return known

    def ray(self, m: int) -> int:
        """The positive monomial of which a monomial is a power, and which is no power itself."""
        if not (known := self._rays.get(m)):
            content = self.content(m)
            known = (
                m if content == 1 else self.positive(m) if content == -1 else self.root(1, m, 0, 0, content)
            )
            self._rays.put(m, known)
        return known

    def bare(self, m: int) -> int:
        """A monomial without its power of q."""
        if self.folded < 0:
            return m
        if not (known := self._bare.get(m)):
            known = 1 + (self.without(m, self.folded, self.folded + 1) if self.entry(m, self.folded) else m)
            self._bare.put(m, known)
        return known - 1

    def folded_degree(self, m: int) -> int:
        """The degree of a power of q that folds into the coefficients, and 0 for any other monomial."""
        if self.folded < 0 or self.bare(m):
            return 0
        degree = self.entry(m, self.folded)
        return degree if degree < _FOLDED_DEGREES else 0

    def power_of_q(self, degree: int) -> int:
        place = 2 * abs(degree) + (degree < 0)
        if not (known := self._powers_of_q.get(place)):
            known = self.number([degree * (i == self.folded) for i in range(self.size)])
            self._powers_of_q.put(place, known)
        return known
