"""A product of powers in each format. In LaTeX a run of factors is a q-Pochhammer symbol."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import add, sub

from macmahon.notation.writing.printing import Printer, signed_sum
from macmahon.terms import Exponents, Factor, ProductForm, Scalar

_SHORTEST_RUN, _NEIGHBOURS = 4, 8


def format_product(
    printer: Printer, form: ProductForm, *, above: Sequence[str] = (), below: Sequence[str] = ()
) -> str:
    """A product, with any further factors that are text."""
    write, sides = printer.dialect, []
    for sign in 1, -1:
        binomials = [(m, c, sign * e) for m, c, e in form.binomials if sign * e > 0]
        runs, binomials = _runs(printer, binomials) if printer.format == "latex" else ([], binomials)
        others = [(printer.total(printer.polynomial(p)), sign * e) for p, e in form.others if sign * e > 0]
        texts = [text for _, text in sorted(map(printer.factor, binomials))]
        sides.append([*runs, *texts, *(write.power(write.bracket(text), e) for text, e in sorted(others))])
    above, below = [*sides[0], *above], [*sides[1], *below]
    is_alone = len(above) == 1 and not any(e > 0 for e in form.monomial) and abs(form.scalar.numerator) == 1
    has_line = below or any(form.monomial) or form.scalar.denominator > 1
    if is_alone and (has_line or form.scalar == 1) and (inner := _unbracketed(printer, above[0])):
        above = [write.dividend(inner) if has_line else inner]
    return signed_sum([printer.monomial(form.monomial, form.scalar, below, after=above)])


def _unbracketed(printer: Printer, text: str) -> str | None:
    opening, closing = printer.dialect.bracket("#").split("#")
    return text[len(opening) : -len(closing)] if text.startswith(opening) and text.endswith(closing) else None


def _runs(printer: Printer, binomials: list[Factor]) -> tuple[list[str], list[Factor]]:
    """The symbols of the progressions among the exponents, longest first, and the other factors."""
    left = Counter({(m, c): e for m, c, e in sorted(binomials, key=lambda f: (sum(f[0]), f[0]))})
    symbols = Counter[str]()
    while len(run := max(_progressions(left), key=len, default=[])) >= _SHORTEST_RUN:
        (first, c), (second, _) = run[:2]
        start, ratio = (
            signed_sum([printer.monomial(*m)]) for m in ((first, c), (tuple(map(sub, second, first)), 1))
        )
        symbols[f"({start}; {ratio})_{{{len(run)}}}"] += (e := min(left[factor] for factor in run))
        left -= Counter(dict.fromkeys(run, e))
    return [printer.dialect.power(*pair) for pair in symbols.items()], [
        (m, c, e) for (m, c), e in left.items()
    ]


def _progressions(factors: Counter[tuple[Exponents, Scalar]]) -> Iterator[list[tuple[Exponents, Scalar]]]:
    for i, (first, c) in enumerate(factors):
        for second, _ in islice(factors, i + 1, i + _NEIGHBOURS):
            step, run = tuple(map(sub, second, first)), [(first, c)]
            while any(step) and (following := (tuple(map(add, run[-1][0], step)), c)) in factors:
                run.append(following)
            yield run
