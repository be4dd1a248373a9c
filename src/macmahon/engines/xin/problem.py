"""A constant term to find, as plain data, and its translation for the kernel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from math import lcm

import attrs

from macmahon.engines.xin.parcel import Parcel
from macmahon.engines.xin.rules import PartitionCounts, Partitions, Ranking
from macmahon.engines.xin.setting import Setting
from macmahon.engines.xin.symbolic_coefficients import SymbolicCoefficients
from macmahon.runtime import Run, Steps
from macmahon.terms import RATIONALS, Exponents, Polynomial, Scalar, Scalars, Term


@attrs.frozen(slots=False)
class Problem:
    """The constant term of a sum in some of its variables. Every factor must be small as it is given."""

    terms: Sequence[Term]
    eliminated: tuple[int, ...]
    scalars: Scalars = RATIONALS
    is_small: Callable[[Exponents], bool] | None = None
    """The order of the field, unless it is the default one."""
    method: str | None = None
    in_order: bool = False
    """Whether the variables must go in the order of ``eliminated``."""
    reorder: bool = True
    """Whether a step may use another order of monomials in which every factor is still small."""
    count_partitions: Callable[[Sequence[int], int, Run], Steps[int]] | None = None
    """Needed where parallel factors, alone in a term, have degrees in the millions."""
    _parcels: dict[Setting, Parcel] = attrs.field(init=False, factory=dict, eq=False)

    @cached_property
    def size(self) -> int:
        return len(next(iter(self.terms[0].numerator)))

    @cached_property
    def factors(self) -> list[Exponents]:
        return list({m: None for term in self.terms for m, _, _ in term.denominator})

    @cached_property
    def kept(self) -> list[int]:
        """The other variables that occur."""
        monomials = chain(self.factors, *(term.numerator for term in self.terms))
        eliminated = set(self.eliminated)
        return [i for i, column in enumerate(zip(*monomials)) if i not in eliminated and any(column)]

    @cached_property
    def scale(self) -> int:
        """What makes the coordinates of all coefficients integers."""
        distinct = {c for term in self.terms for c in term.numerator.values()}
        return lcm(*{int(x.denominator) for c in distinct for x in self.scalars.coordinates(c)})

    @cached_property
    def _supports(self) -> list[dict[int, bool]]:
        """For each factor, whether its exponent is positive in each variable that it has."""
        return [{i: e > 0 for i, e in enumerate(m) if e} for m in self.factors]

    def admits(self, ranking: Ranking) -> bool:
        """Whether every factor expands in this order of the variables as it does in the field."""
        places = {i: (place, i, sign > 0) for place, (i, sign) in enumerate(ranking)}
        for support in self._supports:
            _, i, is_upward = min(map(places.__getitem__, support))
            if support[i] != is_upward:
                return False
        return True

    def setting(self, *, fold: bool = True) -> Setting:
        values = tuple({c: None for term in self.terms for _, c, _ in term.denominator if c != 1})
        is_small = self.is_small
        if is_small and self.reorder and self.admits(tuple((i, 1) for i in reversed(range(self.size)))):
            is_small = None
        fold = fold and self.scalars.is_rational and not values and len(self.kept) == 1
        return Setting(
            len(values) + self.size + (self.scalars.degree > 1),
            SymbolicCoefficients(values, self.scalars) if values else None,
            self.size,
            is_small,
            self.kept[0] if fold else None,
            self.method,
        )

    def parcel(self, setting: Setting) -> Parcel:
        """The terms as the kernel takes them. All plans share one."""
        if setting not in self._parcels:
            self._parcels[setting] = setting.parcel(self.symbolic(setting))
        return self._parcels[setting]

    def symbolic(self, setting: Setting) -> list[Term]:
        """The terms times ``scale``, in integers, with a symbol for each coefficient of a factor."""
        values = setting.symbols.values if setting.symbols else ()
        prefix = {c: tuple(int(c == value) for value in values) for c in values}
        none, suffix = (0,) * len(values), setting.padding
        return [
            Term(
                self.in_integers(
                    {none + m: c for m, c in numerator.items()} if none else numerator, self.scale
                ),
                tuple([(prefix.get(c, none) + m + suffix, 1, e) for m, c, e in denominator]),
            )
            for numerator, denominator in self.terms
        ]

    def in_integers(self, polynomial: Polynomial, scale: int) -> Polynomial:
        """A multiple. Over a number field, one more exponent tells the coordinates of a coefficient apart."""
        coordinates = self.scalars.coordinates
        if self.scalars.degree == 1:
            return {m: int(coordinates(c)[0] * scale) for m, c in polynomial.items()}
        return {
            (*m, k): int(x * scale) for m, c in polynomial.items() for k, x in enumerate(coordinates(c)) if x
        }

    def plain(self, setting: Setting, terms: Iterable[Term]) -> list[Term]:
        """The inverse of `symbolic`."""
        scalars = self.scalars
        one, unit = scalars.convert(1), scalars.inverse(scalars.convert(self.scale))
        if scalars.degree > 1:
            terms = (_over_a_number_field(scalars, term) for term in terms)
        if setting.symbols:
            terms = (_with_values(setting.symbols, term, unit) for term in terms)
        elif self.scale != 1 or not scalars.is_rational:
            terms = (
                Term(
                    {m: scalar for m, c in top.items() if (scalar := scalars.convert(c * unit))},
                    tuple([(m, one, e) for m, _, e in bottom]),
                )
                for top, bottom in terms
            )
        return [term for term in terms if term.numerator]

    def counted(self, wanted: Iterable[Partitions], run: Run) -> Steps[PartitionCounts]:
        assert self.count_partitions is not None
        counts = {}
        for parts, n in sorted(wanted):
            counts[parts, n] = yield from self.count_partitions(parts, n, run)
        return counts


def _over_a_number_field(scalars: Scalars, term: Term) -> Term:
    coordinates: dict[Exponents, list[int]] = {}
    for m, c in term.numerator.items():
        coordinates.setdefault(m[:-1], [0] * scalars.degree)[m[-1]] = c
    numerator = {m: scalars.from_coordinates(vector) for m, vector in coordinates.items()}
    return Term(numerator, tuple([(m[:-1], c, e) for m, c, e in term.denominator]))


def _with_values(symbols: SymbolicCoefficients, term: Term, unit: Scalar) -> Term:
    start, scalars = len(symbols.values), symbols.scalars
    powers: dict[tuple[Exponents, Scalar], int] = {}
    for m, _, e in term.denominator:
        value = symbols.value(m)
        if any(m[start:]):
            powers[m[start:], value] = powers.get((m[start:], value), 0) + e
        else:
            unit = unit * scalars.inverse(1 - value) ** e
    numerator: Polynomial = {}
    for m, c in term.numerator.items():
        numerator[m[start:]] = numerator.get(m[start:], 0) + c * symbols.value(m)
    return Term(
        {m: scalar for m, c in numerator.items() if (scalar := scalars.convert(c * unit))},
        tuple((m, c, e) for (m, c), e in powers.items()),
    )
