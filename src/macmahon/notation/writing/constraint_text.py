"""Rows and formulas written back as constraints, in text or LaTeX."""

from collections.abc import Sequence

from flint import fmpq

from macmahon.formulas import Atom, Connective, Distinct, Form, Formula, Function, as_form, without_truisms
from macmahon.notation.description import SystemDescription
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import format_scalar, signed_sum
from macmahon.notation.writing.spelling import spell


def format_constraints(system: SystemDescription, format: str = "text") -> list[str]:
    """The rows and conditions of a system, without the signs of its unknowns and its generators."""
    writer = _Writer(system.names, system.functions, format)
    relations = (">=", system.inequalities), (">", system.strict), ("=", system.equations)
    conditions = (c or Atom((), ">") for c in map(without_truisms, system.conditions) if c is not True)
    return [
        *(writer.atom(Atom(_form(row), relation)) for relation, rows in relations for row in rows),
        *(writer.atom(Atom(_form(row), "=", modulus)) for row, modulus in system.congruences),
        *map(writer.formula, conditions),
    ]


def format_formula(names: Sequence[str], formula: Formula, format: str) -> str:
    """The condition of a case, which has no function, in any format."""
    writer = _InWords if dialect(format, in_parameters=True).is_for_people else _Writer
    return writer(names, (), format).formula(formula)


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


class _InWords(_Writer):
    """As a paper states a case: ``n is odd``, ``n = 1, 5 mod 6`` and ``1 <= t < 2``."""

    def atom(self, atom: Atom) -> str:
        form, constant = _split(atom)
        if len(form) == 1 and constant.q > 1:
            sign = form[0][1]
            relation = atom.relation if sign > 0 else atom.relation.replace(">", "<")
            return self.dialect.relation(self.names[form[0][0]], relation, self._number(-sign * constant))
        if atom.modulus != 2:
            return super().atom(atom)
        return self._sum(form) + self.dialect.words(
            " is odd" if (constant.p + (atom.relation == "!=")) % 2 else " is even"
        )

    def formula(self, formula: Formula) -> str:
        if not isinstance(formula, Connective) or formula.kind == "not" or not formula.parts:
            return super().formula(formula)
        texts, parts = [], list(formula.parts)
        while parts:
            first = parts.pop(0)
            text = self.formula(first)
            if isinstance(first, Atom):
                text = (self._chain if formula.kind == "and" else self._list)(first, parts) or text
            is_plain = isinstance(first, Atom) or not (" and " in text or " or " in text)
            texts.append(text if is_plain else f"({text})")
        return self.dialect.words(f" {formula.kind} ").join(texts)

    def _chain(self, atom: Atom, others: list[Formula]) -> str | None:
        """Both bounds of one form, if the other is there. It is taken from the list."""
        opposite = tuple((j, -c) for j, c in _split(atom)[0])
        for other in others if ">" in atom.relation and opposite else ():
            if isinstance(other, Atom) and ">" in other.relation and _split(other)[0] == opposite:
                others.remove(other)
                low, high = (atom, other) if opposite[0][1] < 0 else (other, atom)
                (form, below), above = _split(low), _split(high)[1]
                left = self.dialect.relation(
                    self._number(-below), low.relation.replace(">", "<"), self._sum(form)
                )
                return self.dialect.relation(left, high.relation.replace(">", "<"), self._number(above))
        return None

    def _list(self, atom: Atom, others: list[Formula]) -> str | None:
        """All values or residues of one form. The others are taken from the list."""
        form = _split(atom)[0]
        alike = [
            a for a in others if isinstance(a, Atom) and (_split(a)[0], *a[1:]) == (form, "=", atom.modulus)
        ]
        if atom.relation != "=" or not alike:
            return None
        others[:] = [other for other in others if other not in alike]
        values = ", ".join(map(self._number, sorted(-_split(a)[1] for a in (atom, *alike))))
        if atom.modulus:
            return self.dialect.congruence(self._sum(form), values, atom.modulus)
        return self.dialect.relation(self._sum(form), "=", values)

    def _number(self, value: fmpq) -> str:
        return format_scalar(value, "latex" if self.is_latex else "text")


def _split(atom: Atom) -> tuple[Form, fmpq]:
    """The linear part and the constant. A bound on one name is divided by its coefficient."""
    form, constant = tuple(pair for pair in atom.form if pair[0] >= 0), fmpq(dict(atom.form).get(-1, 0))
    if len(form) != 1 or atom.modulus:
        return form, constant
    [(j, c)] = form
    return ((j, c // abs(c)),), constant / abs(c)
