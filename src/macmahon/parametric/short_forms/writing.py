"""Expressions and regions in parameters, in each output format and in SymPy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from macmahon.formulas import Atom, Connective, Formula
from macmahon.notation.writing.constraint_text import format_formula
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import Printer
from macmahon.notation.writing.spelling import spell
from macmahon.parametric.short_forms.expressions import (
    Expression,
    FunctionCall,
    Plus,
    Symbol,
    Times,
    abbreviations,
    of_step,
    summands,
    symbols_of,
)
from macmahon.parametric.steps import Step

EVERYWHERE = Connective("and", ())


class Line(NamedTuple):
    """One case of a formula."""

    value: Expression
    condition: Formula


class Writer:
    def __init__(self, names: Sequence[str], format: str) -> None:
        self._names, self._format, self.dialect = names, format, dialect(format, in_parameters=True)
        self._spelled, self._printer = spell(names, format), Printer((), format, spelled=True)
        self._known: dict[Expression, str] = {}

    def step(self, step: Step, *, as_factor: bool = False) -> str:
        expression = of_step(step, symbols_of(self._names))
        return self._factor(expression) if as_factor else self.expression(expression)

    def region(self, formula: Formula) -> str:
        return format_formula(self._names, formula, self._format)

    def expression(self, expression: Expression) -> str:
        if expression not in self._known:
            if isinstance(expression, Symbol):
                return self._spelled[expression.position]
            self._known[expression] = (
                self._function(expression)
                if isinstance(expression, FunctionCall)
                else self._printer.total([self._term(term) for term in summands(expression) if term.number])
            )
        return self._known[expression]

    def _factor(self, expression: Expression) -> str:
        text = self.expression(expression)
        return (
            self.dialect.bracket(text)
            if isinstance(expression, Plus | Times) and not text.isdigit()
            else text
        )

    def _dividend(self, expression: Expression) -> str:
        text = self.expression(expression)
        return self.dialect.dividend(text) if isinstance(expression, Plus) else text

    def _term(self, term: Times) -> tuple[bool, str]:
        above, below = (
            [self.dialect.power(self._factor(factor), sign * e) for factor, e in term.factors if sign * e > 0]
            for sign in (1, -1)
        )
        is_alone = len(above) == 1 and abs(term.number.p) == 1 and (below or term.number.q > 1)
        if is_alone and (sole := [factor for factor, e in term.factors if e == 1]):
            above = [self._dividend(sole[0])]
        return self._printer.multiple(term.number, above, below)

    def _function(self, function: FunctionCall) -> str:
        write, (first, *_), number = self.dialect, function.arguments, function.number
        match function.kind:
            case "floor" | "ceil" | "round":
                return write.rounded(function.kind, self._dividend(first), number)
            case "mod":
                return write.bracket(write.remainder(self._operand(first), number))
            case "table":
                return write.table(list(map(write.integer, function.values)), self._operand(first))
            case "binomial":
                return write.function("binomial", [self.expression(first), write.integer(number)])
        return write.function(function.kind, list(map(self.expression, function.arguments)))

    def _operand(self, expression: Expression) -> str:
        return self._factor(expression) if isinstance(expression, Plus) else self.expression(expression)

    def cases(self, lines: Sequence[Line], *, has_rest: bool, rest: str = "0") -> str:
        """A whole formula. With ``has_rest`` the lines leave out some points, where the value is 0."""
        definitions = []
        if self.dialect.is_for_people:
            for step, name in zip(abbreviations([line.value for line in lines])[0], self._spare_names()):
                text = self.expression(step)
                if step.kind == "mod":
                    text = self.dialect.remainder(self._operand(step.arguments[0]), step.number)
                definitions.append(f"{name} = {text}")
                self._known[step] = name
        cases = [(self.expression(value), self.region(condition)) for value, condition in lines]
        if self._format == "isl":
            return f"[{', '.join(self._spelled)}] -> {{ {self.dialect.cases(cases, has_rest=False)} }}"
        is_plain = not lines or lines[0].condition == EVERYWHERE
        text = (
            (cases[0][0] if cases else "0")
            if is_plain
            else self.dialect.cases(cases, has_rest=has_rest, rest=rest)
        )
        return self.dialect.where(text, definitions) if definitions else text

    def _spare_names(self) -> Iterator[str]:
        names = chain("abcdfghjkrstuvw", (f"{letter}_{i}" for i in count(1) for letter in "abc"))
        taken = {name.replace("_", "") for name in self._names}
        return (spell([name], self._format)[0] for name in names if name.replace("_", "") not in taken)


class Builder:
    """Expressions and regions in SymPy, with plain symbols. The only function in them is the floor."""

    def __init__(self, names: Sequence[str]) -> None:
        import sympy

        self.sympy, self._names, self._symbols = sympy, names, [*map(sympy.Symbol, names), sympy.S.One]
        self._floors: dict[FunctionCall, Any] = {}

    def step(self, step: Step) -> Any:
        return self.expression(of_step(step, symbols_of(self._names)))

    def expression(self, expression: Expression) -> Any:
        sympy = self.sympy
        match expression:
            case Symbol(position):
                return self._symbols[position]
            case Plus(terms):
                return sympy.Add(*map(self.expression, terms))
            case Times(number, factors):
                powers = (self.expression(factor) ** e for factor, e in factors)
                return sympy.Mul(sympy.Rational(int(number.p), int(number.q)), *powers)
        assert expression.kind == "floor"
        if expression not in self._floors:
            quotient = self.expression(expression.arguments[0]) / expression.number
            self._floors[expression] = sympy.floor(quotient, evaluate=False)
        return self._floors[expression]

    def region(self, formula: Formula) -> Any:
        sympy = self.sympy
        if isinstance(formula, Connective):
            return getattr(sympy, formula.kind.title())(*map(self.region, formula.parts))
        assert isinstance(formula, Atom)
        form = sympy.Add(*(c * self._symbols[j] for j, c in formula.form))
        value = sympy.Mod(form, formula.modulus) if formula.modulus else form
        relation = {">=": sympy.Ge, ">": sympy.Gt, "=": sympy.Eq, "!=": sympy.Ne}[formula.relation]
        return relation(value, 0, evaluate=False)
