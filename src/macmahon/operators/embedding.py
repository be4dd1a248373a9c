"""Every operator as a constant term, in a field with more variables.

``Ω≥ F(λ)`` is the constant term in μ of ``F(1/μ)/(1 - μ)``, and ``PT F(λ)`` is that of ``F(λ/μ)/(1 - μ)``,
where μ is small and matters less than any other variable. Constant terms commute, so the kernel may take
the variables of a composition in any order.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import count
from operator import itemgetter, sub
from typing import TYPE_CHECKING, Literal

import attrs

from macmahon.algebra import ReverseLexOrder
from macmahon.terms import Exponents, Scalar, Term

if TYPE_CHECKING:
    from macmahon.algebra import IteratedLaurentField

Rule = Literal["PT", "CT", "Res", "GE"]


@attrs.frozen(slots=False)
class Embedding:
    """The larger field for some rules: first a μ for each PT and Ω≥, then the variables not set to 1."""

    field: IteratedLaurentField
    rules: dict[int, Rule]
    weights: dict[int, int]
    """Of the μ that stands for each variable. Where only μ's occur, their total weight decides first."""

    @cached_property
    def _twinned(self) -> list[int]:
        return [i for i, rule in self.rules.items() if rule in ("PT", "GE")]

    @cached_property
    def _staying(self) -> list[int]:
        return [i for i in range(len(self.field.names)) if self.rules.get(i) != "GE"]

    @cached_property
    def positions(self) -> dict[int, int]:
        """For each variable with a rule, the one to eliminate in its place."""
        own = {i: k for k, i in enumerate(self._staying, len(self._twinned))}
        own.update((i, k) for k, i in enumerate(self._twinned))
        return {i: own[i] for i in self.rules}

    @property
    def keeps_default_order(self) -> bool:
        return type(self.field.order) is ReverseLexOrder and not self.weights

    def is_small(self, exponents: Exponents) -> bool:
        if any(exponents[len(self._twinned) :]):
            return self.field.is_after_one(self.monomial_back(exponents))
        weight = sum(w * exponents[self.positions[i]] for i, w in self.weights.items())
        return next(filter(None, (weight, *reversed(exponents)))) > 0

    def forward(self, terms: Iterable[Term]) -> list[Term]:
        twinned, staying = self._twinned, self._staying
        size, one = len(twinned) + len(staying), self.field.scalars.convert(1)
        slacks = [((0,) * k + (1,) + (0,) * (size - k - 1), one, 1) for k in range(len(twinned))]
        lift = [int(self.rules.get(i) == "Res") for i in staying]

        def image(m: Exponents, lifted: bool) -> Exponents:
            own = [m[i] + k for i, k in zip(staying, lift)] if lifted else [m[i] for i in staying]
            return (*[-m[i] for i in twinned], *own)

        return [
            Term(
                {image(m, True): c for m, c in numerator.items()},
                (*[(image(m, False), c, e) for m, c, e in denominator], *slacks),
            )
            for numerator, denominator in terms
        ]

    def monomial_back(self, exponents: Exponents, waiting: Collection[int] = ()) -> Exponents:
        """The monomial in the field. The variables ``waiting`` have not had their rule applied yet."""
        image = [0] * len(self.field.names)
        for i, e in zip(self._staying, exponents[len(self._twinned) :]):
            image[i] = e
        for i in waiting:
            if self.rules[i] == "GE":
                image[i] = -exponents[self.positions[i]]
        return tuple(image)

    def back(self, terms: list[Term]) -> list[Term]:
        """Terms of the constant term, in the field."""
        if not self._twinned:
            return terms
        # A variable that was set to 1 reads its exponent from the first μ, where it is 0 by now.
        source = dict(zip(self._staying, count(len(self._twinned))))
        places = [source.get(i, 0) for i in range(len(self.field.names))]
        back = itemgetter(*places) if len(places) > 1 else self.monomial_back
        return [
            Term(
                {back(m): c for m, c in numerator.items()},
                tuple([(back(m), c, e) for m, c, e in denominator]),
            )
            for numerator, denominator in terms
        ]

    def is_slack(self, m: Exponents, c: Scalar, waiting: Collection[int]) -> bool:
        """Whether ``1 - c·m`` is the factor ``1 - μ`` of a variable that is waiting."""
        alone = c == 1 and sum(map(abs, m)) == 1
        return alone and any(i in self._twinned and m[self.positions[i]] == 1 for i in waiting)

    def midway(self, term: Term, waiting: Collection[int]) -> Term:
        """A term of an unfinished elimination, as the function to which the waiting rules still apply."""
        lift = [int(i in waiting and self.rules[i] == "Res") for i in range(len(self.field.names))]
        numerator = {
            tuple(map(sub, self.monomial_back(m, waiting), lift)): c for m, c in term.numerator.items()
        }
        powers = ((m, c, e - self.is_slack(m, c, waiting)) for m, c, e in term.denominator)
        return Term(numerator, tuple((self.monomial_back(m, waiting), c, e) for m, c, e in powers if e))
