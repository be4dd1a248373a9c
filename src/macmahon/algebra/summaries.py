"""What a prompt or a notebook shows: the whole element if it is short, and else a summary."""

from collections.abc import Sequence
from heapq import nsmallest

from macmahon.algebra.factored import Elliott, summands
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import format_terms
from macmahon.terms import Scalars, Term

SHOWN = 500
"""Monomials and factors; about a screenful."""


def brief(names: Sequence[str], value: Elliott, scalars: Scalars, format: str = "text") -> str:
    """A value as text or LaTeX. A long one is never printed, nor a long product multiplied out."""
    if not isinstance(value, tuple) and not value.is_short(SHOWN):
        if sum(len(polynomial) for polynomial, _ in value.powers) + sum(map(_size, value.terms)) > SHOWN:
            return summary(
                f"a product of {len(value.powers):,} polynomials{' and a fraction' * bool(value.terms)}",
                format,
            )
        write = dialect(format)
        texts = [(format_terms(names, [Term(p, ())], format), e) for p, e in value.powers]
        texts += [(format_terms(names, value.terms, format), 1)] if value.terms else []
        factors = [(write.bracket(text), e) for text, e in texts if text != "1"]
        return write.times.join(write.power(*factor) for factor in factors)
    terms = summands(value, scalars)
    if sum(map(_size, terms[:SHOWN])) + max(len(terms) - SHOWN, 0) <= SHOWN:
        return format_terms(names, terms, format)
    if len(terms) > 1:
        sample = [term for term in terms[:2] if _size(term) <= SHOWN // 10]
        what = f"a sum of {len(terms):,} terms"
    elif terms[0].denominator:
        sample = []
        above, below = map(len, terms[0])
        what = f"a fraction with {above:,} monomials over {below:,} binomials"
    else:
        sample = [Term(dict(nsmallest(4, terms[0].numerator.items(), key=lambda item: sum(item[0]))), ())]
        what = f"a polynomial with {len(terms[0].numerator):,} monomials"
    return summary(what, format, format_terms(names, sample, format) if sample else "")


def summary(what: str, format: str, beginning: str = "") -> str:
    """Words in place of something long, after some of its summands."""
    if format == "latex":
        return (rf"{beginning} + \cdots \quad " if beginning else "") + rf"\text{{({what})}}"
    return f"<{what}{f': {beginning} + ...' if beginning else ''}; print shows it whole>"


def _size(term: Term) -> int:
    return len(term.numerator) + len(term.denominator)


class Typeset:
    """Printing, for a class with ``__format__``."""

    __slots__ = ()

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return self._brief("text")

    def _brief(self, language: str) -> str:
        return format(self, language)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._brief('latex')}$"

    def _latex(self, printer: object) -> str:
        """What ``sympy.latex`` calls."""
        return format(self, "latex")

    def _latex_(self) -> str:
        """What Sage's ``latex`` calls."""
        return format(self, "latex")
