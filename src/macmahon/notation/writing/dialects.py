"""How each output format writes numbers, powers, products and fractions."""

from collections.abc import Sequence
from math import inf

from macmahon.errors import InputError
from macmahon.notation.numerals import write_number


class Dialect:
    """Our own text."""

    times, raised, denial = "*", "^", "not ({})"
    longest_sum = inf
    """A longer one is written in groups."""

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

    def floor(self, dividend: str, divisor: int) -> str:
        return f"floor({dividend}/{self.integer(divisor)})"

    def symbolic_power(self, base: str, exponent: str) -> str:
        return f"{base}{self.raised}{exponent}"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        """``and`` or ``or``, of parts that have the brackets that they need."""
        return f" {kind} ".join(parts)

    def negation(self, part: str) -> str:
        return self.denial.format(part)

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        """Pairs of a value and a condition. With ``has_rest``, the value is 0 at some other points."""
        lines = [*((value, f"if {where}") for value, where in cases), *[("0", "otherwise")] * has_rest]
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

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        return f"piecewise({''.join(f'{where}, {value}, ' for value, where in cases)}0)"


class _Sage(Dialect):
    """Its symbolic ring has no connectives, so a condition is written as the number 0 or 1."""

    denial = "(1 - {})"

    def relation(self, left: str, sign: str, right: str) -> str:
        if sign == "=":
            return f"kronecker_delta({left}, {right})"
        return f"unit_step({right} - ({left}))" if sign == "<=" else f"unit_step({left} - ({right}))"

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"kronecker_delta(frac(({left} - ({right}))/{self.integer(modulus)}), 0)"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return "*".join(parts) if kind == "and" else f"max_symbolic({', '.join(parts)})"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        return " + ".join(f"({where})*({value})" for value, where in cases) or "0"


class _Isl(Dialect):
    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        if not bottom or not top:
            return super().fraction(top, bottom)
        number, rest = (top[0], top[1:]) if top[0].isdigit() else ("1", top)
        return "*".join([f"{number}/{bottom[0]}", *rest])

    def floor(self, dividend: str, divisor: int) -> str:
        return super().floor(f"({dividend})", divisor)

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"({left} - ({right})) mod {self.integer(modulus)} = 0"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        return "; ".join(f"({value}) : {where}" for value, where in cases) or "0"


class _SymPy(Dialect):
    raised, denial = "**", "Not({})"
    longest_sum = 100  # Python compiles a sum by recursion

    def integer(self, value: int) -> str:
        # Python refuses decimal literals of over 4300 digits, and takes hexadecimal ones of any length.
        return write_number(value) if value.bit_length() < 14_000 else hex(value)

    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        if len(bottom) == 1 and all(part[0].isdigit() for part in (*top, *bottom)):
            return f"Rational({top[0] if top else 1}, {bottom[0]})"  # 1/2 would be a float
        return super().fraction(top, bottom)

    def relation(self, left: str, sign: str, right: str) -> str:
        name = {"=": "Eq", "!=": "Ne", ">=": "Ge", "<=": "Le"}[sign]
        return f"{name}({left}, {right})"

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"Eq(Mod({left} - ({right}), {self.integer(modulus)}), 0)"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return f"{kind.title()}({', '.join(parts)})"

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        return f"Piecewise({''.join(f'({value}, {where}), ' for value, where in cases)}(0, True))"


class _Mathematica(Dialect):
    denial = "!({})"

    def relation(self, left: str, sign: str, right: str) -> str:
        return super().relation(left, "==" if sign == "=" else sign, right)

    def congruence(self, left: str, right: str, modulus: int) -> str:
        return f"Mod[{left} - ({right}), {self.integer(modulus)}] == 0"

    def floor(self, dividend: str, divisor: int) -> str:
        return f"Floor[{dividend}/{self.integer(divisor)}]"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return (" && " if kind == "and" else " || ").join(parts)

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        return f"Piecewise[{self.sequence(list(map(self.sequence, cases)))}, 0]"

    def sequence(self, items: Sequence[str]) -> str:
        return "{" + ", ".join(items) + "}"


class _LaTeX(Dialect):
    times, denial = " ", r"\lnot ({})"

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{self.integer(exponent)}}}"

    def fraction(self, top: Sequence[str], bottom: Sequence[str]) -> str:
        above, below = " ".join(top) or "1", " ".join(bottom)
        if len(bottom) == 1 and below.endswith(r"\right)"):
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

    def floor(self, dividend: str, divisor: int) -> str:
        return rf"\left\lfloor \frac{{{dividend}}}{{{self.integer(divisor)}}} \right\rfloor"

    def symbolic_power(self, base: str, exponent: str) -> str:
        return f"{base}^{{{exponent}}}"

    def connective(self, kind: str, parts: Sequence[str]) -> str:
        return rf" \l{kind} ".join(parts)

    def cases(self, cases: Sequence[tuple[str, str]], *, has_rest: bool) -> str:
        lines = [rf"{value} & \text{{if }} {where}" for value, where in cases] + [
            r"0 & \text{otherwise}"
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
