"""A field as the algorithms need it: its names, its order and its scalars."""

from collections.abc import Callable, Iterable
from functools import cached_property

import attrs

from macmahon.algebra.bases import Base
from macmahon.algebra.orders import MonomialOrder, ReverseLexOrder, smallness
from macmahon.errors import InputError
from macmahon.notation.names import canonical_name
from macmahon.rational.polynomials import collected
from macmahon.rational.polynomials import oriented as oriented_term
from macmahon.terms import Exponents, Polynomial, Term

DEFAULT_ORDER = ReverseLexOrder()


@attrs.frozen(repr=False, slots=False)
class PlainField:
    """What `IteratedLaurentField` is without its elements."""

    names: tuple[str, ...]
    order: MonomialOrder = attrs.field(hash=False)
    scalars: Base

    def __repr__(self) -> str:
        text = f"{self.scalars}<<{', '.join(self.names)}>>"
        return text if self.order == DEFAULT_ORDER else f"{text} under {self.order!r}"

    @cached_property
    def is_after_one(self) -> Callable[[Exponents], bool]:
        """Tells from its exponents whether a monomial is small."""
        return smallness(self.order, self.names)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    def position(self, name: object) -> int:
        """The position of the variable that prints as this name."""
        if (index := self.positions.get(canonical_name(str(name)))) is None:
            raise InputError(f"{name} is not a variable of {self}.")
        return index

    def unit(self, index: int) -> Exponents:
        """The exponents of one variable."""
        return (0,) * index + (1,) + (0,) * (len(self.names) - index - 1)

    def constant(self, number: object = 1) -> Polynomial:
        scalar = self.scalars.convert(number)
        return {(0,) * len(self.names): scalar} if scalar else {}

    def in_base(self, term: Term) -> Term:
        """The term with its numbers as scalars of this field, less those that are 0 here."""
        convert = self.scalars.convert
        return Term(
            {m: scalar for m, c in term.numerator.items() if (scalar := convert(c))},
            tuple([(m, scalar, e) for m, c, e in term.denominator if (scalar := convert(c))]),
        )

    def sum_of(self, terms: Iterable[Term], *, oriented: bool = False) -> tuple[Term, ...]:
        """The terms as an element holds them. ``oriented`` promises small factors, none twice in a term."""
        if not self.scalars.is_rational:
            terms = map(self.in_base, terms)
        if not oriented:
            terms = collected(oriented_term(term, self.is_after_one, self.scalars) for term in terms)
        summands = tuple([term for term in terms if term.numerator])
        if len(summands) < 2 or any(term.denominator for term in summands):
            return summands
        return tuple(collected(summands))
