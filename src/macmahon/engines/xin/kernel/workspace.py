"""The kernel as the rest of the engine uses it: one table of monomials, and what is done with it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from math import inf

from macmahon import costs
from macmahon.engines.xin.parcel import Parcel
from macmahon.engines.xin.rules import StepRules
from macmahon.loops import let_signals_through
from macmahon.terms import Polynomial, Term

from . import folding, parcels, plain
from .faces import FaceWalk
from .monomials import MonomialTable
from .numerators import Numerator
from .poles import live_factor
from .polynomials import SLOWDOWN
from .step import EliminationStep
from .terms import TermTable

_NANOSECONDS = costs.TERM / SLOWDOWN
"""On the kernel's meter, for one unit of work."""


class Workspace:
    """Rows have ``size`` exponents. Work past the allowance raises `OverAllowanceError`."""

    IS_COMPILED = SLOWDOWN == 1

    def __init__(self, size: int, folded: int | None, allowance: float = inf) -> None:
        self._table = MonomialTable(size, -1 if folded is None else folded)
        self._table.allow(allowance * _NANOSECONDS, let_signals_through)

    def allow_all(self) -> None:
        self._table.allow(inf, let_signals_through)

    @property
    def work(self) -> float:
        return self._table.work / _NANOSECONDS

    @staticmethod
    def has_packed(parcel: Parcel) -> bool:
        return type(parcel.contents) is parcels.PackedTerms

    def opened(self, given: Iterable[Parcel], every: int = 1) -> TermTable:
        """The sum of the terms of some parcels: of all, or as a sample of one in so many."""
        total = TermTable(self._table)
        for parcel in given:
            contents = parcel.contents
            if not isinstance(contents, parcels.PackedTerms):
                contents = parcels.decoded(parcel.data, self._table.size)
            contents.add_to(total, every)
        return total

    def checked(self, data: bytes) -> Parcel:
        """Bytes from outside as a parcel. Those that hold no terms raise ``ValueError``."""
        packed = parcels.decoded(data, self._table.size)
        return Parcel(packed.count, packed.words, data)

    def parcel(self, total: TermTable, terms: list[int]) -> Parcel:
        packed = parcels.packed(total, terms)
        return Parcel(packed.count, packed.words, packed)

    def dealt(self, total: TermTable, buckets: int) -> list[Parcel]:
        """A parcel for each bucket. Like terms get the same bucket in every workspace."""
        return [self.parcel(total, terms) for terms in parcels.dealt(total, buckets)]

    def sum_of(self, terms: Iterable[Term]) -> TermTable:
        return plain.table_of(terms, self._table)

    def terms(self, total: TermTable) -> list[Term]:
        """The sum as plain terms. It is used up."""
        return plain.terms_of(total)

    def settled(self, total: TermTable) -> TermTable:
        """The sum in as few terms as folding allows. It is used up."""
        return folding.settled(total)

    def step(self, rules: StepRules) -> EliminationStep:
        return EliminationStep(TermTable(self._table), rules)

    def estimate(self, rules: StepRules, sample: TermTable) -> float:
        """About how many terms a step would make of these."""
        self._table.spend(costs.KERNEL.python_step / 4 / SLOWDOWN)
        return self.step(rules).estimate(sample)

    def apply(self, step: EliminationStep, total: TermTable, classes: list[list[int]], enough: float) -> int:
        """Take the step on classes of like terms, until the work is enough. Gives how many it took."""
        return step.apply_to(total, classes, enough * _NANOSECONDS)

    def contributions(self, term: Term, chosen: Collection[int], rules: StepRules) -> list[Term]:
        """The sum of ``A(0)`` over the factors at these places, which are coprime to the others."""
        step, table = self.step(rules), self._table
        factors = [live_factor(table.number(m), m[rules.position], e) for m, _, e in term.denominator]
        inside = [factor for i, factor in enumerate(factors) if factor.degree and i in chosen]
        outside = [factor for i, factor in enumerate(factors) if factor.degree and i not in chosen]
        rest = [factor for factor in factors if not factor.degree]
        step.contribute_all(self._numerator(term.numerator), inside, outside, rest, 1)
        return self.terms(step.out)

    def is_small(self, step: EliminationStep, exponents: Sequence[int]) -> bool:
        return step.is_small(self._table.number(exponents))

    def face_walk(self, top: Polynomial, rays: list[int], degrees: list[int], holders: list[int]) -> FaceWalk:
        return FaceWalk(self._numerator(top), rays, degrees, holders)

    def walk(self, faces: FaceWalk, work: float) -> TermTable | None:
        """Go on for so much work. Gives the sum once it is complete."""
        return faces.advance(self._table.work + work * _NANOSECONDS)

    def _numerator(self, polynomial: Polynomial) -> Numerator:
        numerator = Numerator(self._table)
        plain.add_polynomial(numerator, polynomial, 0, 1)
        return numerator
