"""Rows and formulas written back as constraints, in text or LaTeX."""

from collections.abc import Sequence

from macmahon.formulas import Atom, Distinct, Form, Formula, Function, as_form
from macmahon.notation.description import SystemDescription
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import signed_sum
from macmahon.notation.writing.spelling import spell


def format_constraints(system: SystemDescription, format: str = "text") -> list[str]:
    """The rows and conditions of a system, without the signs of its unknowns and its generators."""
    writer = _Writer(system.names, system.functions, format)
    relations = (">=", system.inequalities), (">", system.strict), ("=", system.equations)
    return [
        *(writer.atom(Atom(_form(row), relation)) for relation, rows in relations for row in rows),
        *(writer.atom(Atom(_form(row), "=", modulus)) for row, modulus in system.congruences),
        *map(writer.formula, system.conditions),
    ]


def format_constraint(
    names: Sequence[str], row: Sequence[int], relation: str, format: str = "text", modulus: int | None = None
) -> str:
    """``row·(x, 1)`` is ``>=``, ``>`` or ``=`` zero, with unknowns where they are positive.

    >>> format_constraint("ab", (2, -3, 0), ">="), format_constraint("ab", (-1, -1, 10), ">")
    ('2*a >= 3*b', 'a + b < 10')
    """
    return _Writer(names, (), format).atom(Atom(_form(row), relation, modulus or 0))


def format_formula(names: Sequence[str], formula: Formula, format: str) -> str:
    """One with no function, in any format."""
    return _Writer(names, (), format).formula(formula)


def _form(row: Sequence[int]) -> Form:
    return as_form(dict(enumerate([row[-1], *row[:-1]], -1)))


class _Writer:
    def __init__(self, names: Sequence[str], functions: Sequence[Function], format: str) -> None:
        self.dialect, self.is_latex, self.names = (
            dialect(format, in_parameters=True),
            format == "latex",
            [*spell(names, format)],
        )
        for function in functions:
            self.names.append(self._function(function))

    def _function(self, function: Function) -> str:
        arguments, divisor = list(map(self._sum, function.arguments)), self.dialect.integer(function.divisor)
        if not self.is_latex:
            if function.kind == "floor":
                return f"floor(({arguments[0]})/{divisor})"
            return f"{function.kind}({', '.join(arguments + [divisor] * (function.kind == 'mod'))})"
        match function.kind:
            case "abs":
                return rf"\left|{arguments[0]}\right|"
            case "floor":
                return rf"\left\lfloor \frac{{{arguments[0]}}}{{{divisor}}} \right\rfloor"
            case "mod":
                return rf"\left(({arguments[0]}) \bmod {divisor}\right)"
        return rf"\{function.kind}({', '.join(arguments)})"

    def _sum(self, form: Form) -> str:
        write, summands = self.dialect, []
        for j, c in sorted(form, key=lambda pair: pair[0] < 0):
            factors = [write.integer(abs(c))] * (abs(c) != 1 or j < 0) + ([self.names[j]] if j >= 0 else [])
            summands.append((c < 0, write.times.join(factors)))
        return signed_sum(summands)

    def atom(self, atom: Atom) -> str:
        form, relation, modulus = atom
        if not any(c > 0 for j, c in form if j >= 0):
            form, relation = tuple((j, -c) for j, c in form), relation.replace(">", "<")
        left = self._sum(tuple((j, c) for j, c in form if c > 0 and j >= 0))
        right = self._sum(tuple((j, -c) for j, c in form if c < 0 or j < 0))
        if modulus:
            congruence = self.dialect.congruence(left, right, modulus)
            return self.dialect.negation(congruence) if relation == "!=" else congruence
        return self.dialect.relation(left, relation, right)

    def formula(self, formula: Formula) -> str:
        if isinstance(formula, Atom):
            return self.atom(formula)
        if isinstance(formula, Distinct):
            return f"{self._word('distinct')}({', '.join(map(self._sum, formula.forms))})"
        if not formula.parts:
            return self.atom(Atom((), ">=" if formula.kind == "and" else ">"))
        match formula.kind, formula.parts[0]:
            case "not", Atom(relation="=", modulus=0) as equation:
                return self.atom(equation._replace(relation="!="))
        if formula.kind == "not":
            return self.dialect.negation(self.formula(formula.parts[0]))
        parts = [(self.formula(part), isinstance(part, Atom) and not part.modulus) for part in formula.parts]
        return self.dialect.connective(
            formula.kind, [text if is_plain else f"({text})" for text, is_plain in parts]
        )

    def _word(self, word: str) -> str:
        return rf"\operatorname{{{word}}}" if self.is_latex else word
