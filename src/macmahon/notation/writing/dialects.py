"""How each output format writes numbers, powers, products and fractions."""

import re
from collections.abc import Sequence
from math import inf
from typing import ClassVar

from macmahon.errors import InputError
from macmahon.notation.numerals import write_number


class Dialect:
    """Our own text."""

    times, raised, denial = "*", "^", "not ({})"
    longest_sum = inf
    """A longer one is written in groups."""
    undefined = "undefined"
    spellings: ClassVar[dict[str, str]] = {}
    """Of the functions that are not spelled as in our own text."""

    @property
    def is_for_people(self) -> bool:
        return type(self) in (Dialect, _LaTeX)

    def integer(self, value: int) -> str:
        return write_number(value)

    def bracket(self, text: str) -> str:
        return f"({text})"

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}{self.raised}{self.integer(exponent)}"

    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        """A product over a product; either may be empty."""
        above, below = self.times.join(top) or "1", self.times.join(bottom)
        if not bottom:
            return above
        return f"{above}/{below}" if len(bottom) == 1 else f"{above}/({below})"

    def dividend(self, text: str) -> str:
        """A sum that stands alone above a fraction's line."""
        return self.bracket(text)

    def sequence(self, items: Sequence[str]) -> str:
        return f"[{', '.join(items)}]"

    def relation(self, left: str, sign: str, right: str) -> str:
        return f"{left} {sign} {right}"

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"{left} = {right} mod {self.integer(modulus)}"

    def words(self, text: str) -> str:
        return text

    def function(self, name: str, arguments: Sequence[str]) -> str:
        return f"{self.spellings.get(name, name)}({', '.join(arguments)})"

    def rounded(self, kind: str, dividend: str, divisor: int) -> str:
        """The ``floor``, ``ceil`` or ``round`` of a quotient. What is rounded never ends in a half."""
        quotient = self.fraction([dividend], [self.integer(divisor)])
        if kind == "round" and self.spellings.get(kind) == "floor":
            quotient += f" + {self.fraction([], ['2'])}"
        return self.function(kind, [quotient])

    def remainder(self, dividend: str, modulus: int) -> str:
        return f"{dividend} mod {self.integer(modulus)}"

    def table(self, values: Sequence[str], index: str) -> str:
        """The value at the index, modulo their number."""
        return f"[{', '.join(values)}][{self.remainder(index, len(values))}]"

    def where(self, text: str, definitions: Sequence[str]) -> str:
        return f"{text}\nwhere " + ",\n      ".join(definitions)

    def from_on(self, text: str, name: str, start: int) -> str:
        """A formula with the remark from where on it holds, if that is past 0 and the format has remarks."""
        if start <= 0 or not self.is_for_people:
            return text
        gap = r" \quad " if type(self) is _LaTeX else "\n" if "\n" in text else "  "
        return f"{text}{gap}{self.words('for ')}{self.relation(name, '>=', self.integer(start))}"

    def symbolic_power(self, base: str, exponent: str) -> str:
        return f"{base}{self.raised}{exponent}"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        """``and`` or ``or``, of parts that have the brackets that they need."""
        return f" {kind} ".join(parts)

    def negation(self, part: str) -> str:
        return self.denial.format(part)

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        """Pairs of a value and a condition. With ``has_rest``, the value is ``rest`` at some other points."""
        lines = [*((value, f"if {where}") for value, where in cases), *[(rest, "otherwise")] * has_rest]
        width = max(len(value) for value, _ in lines)
        return "\n".join(f"{value:{width if width <= 70 else 0}}  {where}" for value, where in lines)


class _Maple(Dialect):
    """The lower-case connectives would decide an equation in symbols at once, as false."""

    denial = "Not({})"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return f"{kind.title()}({', '.join(parts)})"

    def relation(self, left: str, sign: str, right: str) -> str:
        return super().relation(left, sign.replace("!=", "<>"), right)

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"frac(({left} - ({right}))/{self.integer(modulus)}) = 0"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        return f"piecewise({''.join(f'{where}, {value}, ' for value, where in cases)}{rest})"


class _Sage(Dialect):
    """Its symbolic ring has no connectives, so a condition is written as the number 0 or 1."""

    denial = "(1 - {})"
    spellings: ClassVar = {"round": "floor", "min": "min_symbolic", "max": "max_symbolic"}

    def relation(self, left: str, sign: str, right: str) -> str:
        if sign == "=":
            return f"kronecker_delta({left}, {right})"
        if sign in ("<", ">"):
            return self.negation(self.relation(right, f"{sign}=", left))
        return f"unit_step({right} - ({left}))" if sign == "<=" else f"unit_step({left} - ({right}))"

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"kronecker_delta(frac(({left} - ({right}))/{self.integer(modulus)}), 0)"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return "*".join(parts) if kind == "and" else f"max_symbolic({', '.join(parts)})"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        return " + ".join(f"({where})*({value})" for value, where in cases) or "0"


class _Isl(Dialect):
    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        if not bottom or not top:
            return super().fraction(top, bottom)
        number, rest = (top[0], top[1:]) if top[0].isdigit() else ("1", top)
        return "*".join([f"{number}/{bottom[0]}", *rest])

    def rounded(self, kind: str, dividend: str, divisor: int) -> str:
        return f"{kind}(({dividend})/{self.integer(divisor)})"

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"({left} - ({right})) mod {self.integer(modulus)} = 0"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        return "; ".join(f"({value}) : {where}" for value, where in cases) or "0"


class _SymPy(Dialect):
    raised, denial, undefined = "**", "Not({})", "nan"
    spellings: ClassVar = {"round": "floor", "ceil": "ceiling", "min": "Min", "max": "Max"}
    longest_sum = 100  # Python compiles a sum by recursion

    def integer(self, value: int) -> str:
        # Python refuses decimal literals of over 4300 digits, and takes hexadecimal ones of any length.
        return write_number(value) if value.bit_length() < 14_000 else hex(value)

    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        if len(bottom) == 1 and all(re.fullmatch("[0-9][0-9a-fx]*", part) for part in (*top, *bottom)):
            return f"Rational({top[0] if top else 1}, {bottom[0]})"  # 1/2 would be a float
        return super().fraction(top, bottom)

    def relation(self, left: str, sign: str, right: str) -> str:
        name = {"=": "Eq", "!=": "Ne", ">=": "Ge", "<=": "Le", ">": "Gt", "<": "Lt"}[sign]
        return f"{name}({left}, {right})"

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"Eq(Mod({left} - ({right}), {self.integer(modulus)}), 0)"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return f"{kind.title()}({', '.join(parts)})"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        return f"Piecewise({''.join(f'({value}, {where}), ' for value, where in cases)}({rest}, True))"


class _Mathematica(Dialect):
    denial, undefined = "!({})", "Indeterminate"

    def relation(self, left: str, sign: str, right: str) -> str:
        return super().relation(left, "==" if sign == "=" else sign, right)

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"Mod[{left} - ({right}), {self.integer(modulus)}] == 0"

    def function(self, name: str, arguments: Sequence[str]) -> str:
        return f"{'Ceiling' if name == 'ceil' else name.title()}[{', '.join(arguments)}]"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return (" && " if kind == "and" else " || ").join(parts)

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        return f"Piecewise[{self.sequence(list(map(self.sequence, cases)))}, {rest}]"

    def sequence(self, items: Sequence[str]) -> str:
        return "{" + ", ".join(items) + "}"


class _LaTeX(Dialect):
    times, denial, undefined = " ", r"\lnot ({})", r"\text{undefined}"

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{self.integer(exponent)}}}"

    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        above, below = " ".join(top) or "1", " ".join(bottom)
        if len(bottom) == 1 and below.startswith(r"\left(") and below.endswith(r"\right)"):
            below = below.removeprefix(r"\left(").removesuffix(r"\right)")
        return rf"\frac{{{above}}}{{{below}}}" if bottom else above

    def dividend(self, text: str) -> str:
        return text

    def sequence(self, items: Sequence[str]) -> str:
        return ", ".join(items)

    def relation(self, left: str, sign: str, right: str) -> str:
        return super().relation(left, {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}.get(sign, sign), right)

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return rf"{left} \equiv {right} \pmod{{{self.integer(modulus)}}}"

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}"

    def function(self, name: str, arguments: Sequence[str]) -> str:
        if name == "binomial":
            return rf"\binom{{{arguments[0]}}}{{{arguments[1]}}}"
        if name == "sqrt":
            return rf"\sqrt{{{arguments[0]}}}"
        if name in ("floor", "ceil"):
            return rf"\left\l{name} {arguments[0]} \right\r{name}"
        return (rf"\operatorname{{{name}}}" if name == "round" else rf"\{name}") + self.bracket(
            ", ".join(arguments)
        )

    def remainder(self, dividend: str, modulus: int) -> str:
        return rf"{dividend} \bmod {self.integer(modulus)}"

    def table(self, values: Sequence[str], index: str) -> str:
        return rf"\left[{', '.join(values)}\right]_{{{self.remainder(index, len(values))}}}"

    def where(self, text: str, definitions: Sequence[str]) -> str:
        return (
            rf"\begin{{gathered}} {text} \\ \text{{where }} " + r",\ ".join(definitions) + r" \end{gathered}"
        )

    def symbolic_power(self, base: str, exponent: str) -> str:
        return f"{base}^{{{exponent}}}"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return rf" \l{kind} ".join(parts)

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool, rest: str = "0") -> str:
        lines = [rf"{value} & \text{{if }} {where}" for value, where in cases] + [
            rf"{rest} & \text{{otherwise}}"
        ] * has_rest
        return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"


_DIALECTS = {
    "text": Dialect(),
    "latex": _LaTeX(),
    "sympy": _SymPy(),
    "maple": _Maple(),
    "mathematica": _Mathematica(),
    "sage": _Sage(),
}
FORMATS = tuple(_DIALECTS)
"""The languages in which an expression can be written."""


def dialect(format: str, *, in_parameters: bool = False) -> Dialect:
    """The dialect of a format. isl's is only for answers in parameters."""
    if in_parameters and format == "isl":
        return _Isl()
    if format not in _DIALECTS:
        raise InputError(f"There is no format {format!r}. The formats are {', '.join(FORMATS)}.")
    return _DIALECTS[format]
