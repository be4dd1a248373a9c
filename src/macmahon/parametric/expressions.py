"""Formulas and regions in parameters, as SymPy expressions and in each output format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly_ctx

from macmahon.formulas import Atom, Connective, Formula
from macmahon.notation.writing.constraint_text import format_formula
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import Printer, signed_sum
from macmahon.notation.writing.spelling import spell
from macmahon.parametric.steps import Step
from macmahon.terms import Polynomial

_MOST_FACTORED = 3000
"""Monomials. Factoring takes long on more, and nobody reads the result."""


class Block(NamedTuple):
    """A polynomial in some steps. A formula is a sum of these."""

    steps: Sequence[Step]
    polynomial: Polynomial


class Writer:
    def __init__(self, names: Sequence[str], format: str) -> None:
        self._names, self._format, self.dialect = names, format, dialect(format, in_parameters=True)
        self._spelled = spell(names, format)

    def step(self, step: Step, *, as_factor: bool = False) -> str:
        floors = [self.dialect.floor(self._dividend(row), divisor) for _, (row, divisor) in step.floors]
        printer, coefficients = (
            Printer([*self._spelled, *floors], self._format, spelled=True),
            step.linear[:-1],
        )
        multiples = zip([*coefficients, *(c for c, _ in step.floors), step.linear[-1]], [*printer.names, ""])
        summands = [printer.multiple(c, [name] * bool(name), []) for c, name in multiples if c]
        summands = _positive_first(summands)
        is_plain = len(summands) == 1 and summands[0][1] in printer.names and not summands[0][0]
        return (
            self.dialect.bracket(signed_sum(summands)) if as_factor and not is_plain else signed_sum(summands)
        )

    def _dividend(self, row: Sequence[int]) -> str:
        text = self.step(Step(tuple(row)))
        return text if text in self._spelled else self.dialect.dividend(text)

    def formula(self, blocks: Sequence[Block]) -> str:
        printer = Printer((), self._format, spelled=True)
        return printer.total([s for block in blocks for s in self._block(block, is_alone=len(blocks) == 1)])

    def _block(self, block: Block, *, is_alone: bool) -> list[tuple[bool, str]]:
        printer = Printer(
            [self.step(step, as_factor=True) for step in block.steps], self._format, spelled=True
        )

        def summands(polynomial: Polynomial) -> list[tuple[bool, str]]:
            order = sorted(polynomial, key=lambda m: (sum(m), m), reverse=True)
            return [printer.monomial(m, polynomial[m]) for m in order]

        plain = summands(block.polynomial)
        if not is_alone or not 1 < len(plain) <= _MOST_FACTORED:
            return plain
        ring: Any = fmpq_mpoly_ctx.get(("x", len(block.steps)), "deglex")
        content, factors = ring.from_dict(block.polynomial).factor()
        texts = []
        for factor, power in sorted(
            factors, key=lambda pair: (len(pair[0]), pair[0].total_degree(), pair[0].coeffs())
        ):
            if content < 0 and power % 2 and min(factor.coeffs()) < 0:
                content, factor = -content, -factor
            parts = _positive_first(summands({tuple(map(int, m)): c for m, c in factor.terms()}))
            inner = printer.total(parts)
            texts.append(self.dialect.power(self.dialect.bracket(inner) if len(parts) > 1 else inner, power))
        factored = [printer.multiple(content, texts, [])]
        is_product = len(factors) > 1 or factors[0][1] > 1
        return factored if is_product and _length(factored) <= _length(plain) else plain

    def region(self, formula: Formula) -> str:
        return format_formula(self._names, formula, self._format)


def _positive_first(summands: list[tuple[bool, str]]) -> list[tuple[bool, str]]:
    first = next((i for i, (is_negative, _) in enumerate(summands) if not is_negative), 0)
    return [*summands[first : first + 1], *summands[:first], *summands[first + 1 :]]


def _length(summands: list[tuple[bool, str]]) -> int:
    text = signed_sum(summands).replace(r"\left", "").replace(r"\right", "")
    return sum(c not in " ()*" for c in text)


class Builder:
    """The same in SymPy, with plain symbols."""

    def __init__(self, names: Sequence[str]) -> None:
        import sympy

        self.sympy, self._symbols = sympy, [*map(sympy.Symbol, names), sympy.S.One]
        self._floors: dict[Any, Any] = {}

    def step(self, step: Step) -> Any:
        sympy = self.sympy
        for _, floor in step.floors:
            if floor not in self._floors:
                self._floors[floor] = sympy.floor(self.step(Step(floor[0])) / floor[1], evaluate=False)
        linear = (c * symbol for c, symbol in zip(step.linear, self._symbols))
        return sympy.Add(*linear, *(c * self._floors[floor] for c, floor in step.floors))

    def formula(self, blocks: Sequence[Block]) -> Any:
        sympy, summands = self.sympy, []
        for steps, polynomial in blocks:
            values = list(map(self.step, steps))
            for m, c in polynomial.items():
                powers = (value if e == 1 else sympy.Pow(value, e) for value, e in zip(values, m) if e)
                summands.append(sympy.Mul(sympy.Rational(int(fmpq(c).p), int(fmpq(c).q)), *powers))
        return sympy.Add(*summands)

    def region(self, formula: Formula) -> Any:
        sympy = self.sympy
        if isinstance(formula, Connective):
            return getattr(sympy, formula.kind.title())(*map(self.region, formula.parts))
        assert isinstance(formula, Atom)
        form = sympy.Add(*(c * self._symbols[j] for j, c in formula.form))
        value = sympy.Mod(form, formula.modulus) if formula.modulus else form
        return {">=": sympy.Ge, "=": sympy.Eq, "!=": sympy.Ne}[formula.relation](value, 0, evaluate=False)
