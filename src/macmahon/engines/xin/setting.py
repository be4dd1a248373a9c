"""What the steps of one elimination share, and the way between plain terms and packed ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

import attrs

from macmahon.engines.xin.free_factors import Folded, Symbolic, product_of
from macmahon.engines.xin.packed_terms import Denominator, Level, accumulate, turned
from macmahon.engines.xin.symbolic_coefficients import SymbolicCoefficients
from macmahon.packing import Packing
from macmahon.terms import Exponents, Polynomial, Term

Ranking = tuple[tuple[int, int], ...]
"""An order of monomials, as pairs of a variable and a sign. The first variable that occurs decides."""


def is_small_in(ranking: Ranking, exponents: Exponents) -> bool:
    for variable, sign in ranking:
        if exponents[variable]:
            return exponents[variable] * sign > 0
    return False


class Choice(NamedTuple):
    """The variable to eliminate next, and the order to expand in if it is not the setting's own."""

    position: int
    ranking: Ranking | None = None


@attrs.frozen
class Setting:
    packing: Packing
    symbols: SymbolicCoefficients | None
    is_small: Callable[[Exponents], bool] | None
    """The order, on exponents without the symbols. None is the default order."""
    folded: int | None
    """The position of the only variable that stays, if coefficients are polynomials in it."""
    method: str | None

    @property
    def ring(self) -> Symbolic:
        return Symbolic() if self.folded is None else Folded(self.packing, self.folded)

    @property
    def start(self) -> int:
        """The position of the first variable, after the symbols."""
        return len(self.symbols.values) if self.symbols else 0

    def smallness(self, ranking: Ranking | None) -> Callable[[int], bool]:
        """Whether a packed monomial is small. It is not asked of symbols alone."""
        is_small, unpack, start = self.is_small, self.packing.unpack, self.start
        if ranking is not None:
            return cache(lambda m: is_small_in(ranking, unpack(m)[start:]))
        if is_small is not None:
            return cache(lambda m: is_small(unpack(m)[start:]))
        return (0).__lt__

    def wider(self) -> Setting:
        return attrs.evolve(self, packing=self.packing.wider())

    def level(self, terms: Iterable[Term], remaining: Iterable[int]) -> Level:
        """Pack `Problem.symbolic` terms. The variables at the positions ``remaining`` are still to go."""
        pack, is_live, one = self.packing.pack, self.packing.detector(remaining), self.ring.one
        level: Level = {}
        for top, bottom in terms:
            live, free, shift, sign = turned([(pack(m), e) for m, _, e in bottom], is_live, {})
            total = level.setdefault(live, {}).setdefault((one, free), {})
            accumulate(total, [(pack(m) + shift, c * sign) for m, c in top.items()])
        return level

    def unpacked(self, level: Level) -> Iterator[Term]:
        unpack = self.packing.unpack
        for top, bottom in self.unfolded(level):
            yield Term(top, tuple([(unpack(m), 1, e) for m, e in bottom]))

    def unfolded(self, level: Level) -> Iterator[tuple[Polynomial, Denominator]]:
        """Plain numerators, over factors that are still packed."""
        unpack, ring = self.packing.unpack, self.ring
        for live, parts in level.items():
            for (inherited, new), numerator in parts.items():
                settled, plain = ring.unfold(inherited, numerator)
                if monomials := {unpack(m): c for m, c in plain.items() if c}:
                    yield monomials, live + product_of(settled, new)

    def adopted(self, level: Level, source: Setting) -> Level:
        """A sum that was packed with narrower digits."""
        ring, moved = self.ring, cache(lambda m: self.packing.pack(source.packing.unpack(m)))

        def repack(factors: Denominator) -> Denominator:
            return tuple([(moved(m), e) for m, e in factors])

        return {
            repack(live): {
                (ring.repacked(inherited, repack), repack(new)): {moved(m): c for m, c in numerator.items()}
                for (inherited, new), numerator in parts.items()
            }
            for live, parts in level.items()
        }

    def settled(self, level: Level) -> Level:
        """The same sum in as few terms as the ring allows."""
        ring = self.ring
        merged = ((live, ring.settle(parts)) for live, parts in level.items())
        return {live: {(free, ()): numerator for free, numerator in terms} for live, terms in merged if terms}
