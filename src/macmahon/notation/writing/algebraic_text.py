"""The generator of a number field in each output format."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_ROOT = r"([0-9]+)\*\*\(([0-9]+)/([0-9]+)\)"


class Root(NamedTuple):
    """The one root of a polynomial that is within ``10^-places`` of a point, in either coordinate."""

    coefficients: Sequence[int]
    """From degree 0."""
    position: int
    """In the order of SymPy's ``CRootOf``."""
    real: int
    imaginary: int
    """The point's coordinates, times ``10^places``."""
    places: int

    def decimal(self, scaled: int) -> str:
        whole, fraction = divmod(abs(scaled), 10**self.places)
        return f"{'-' * (scaled < 0)}{whole}.{fraction:0{self.places}}"

    def point(self, unit: str) -> str:
        sign = " - " if self.imaginary < 0 else " + "
        return self.decimal(self.real) + f"{sign}{self.decimal(abs(self.imaginary))}{unit}" * bool(
            self.imaginary
        )

    def polynomial(self, name: str, power: str = "{}^{}", times: str = "*") -> str:
        text = ""
        for k, c in reversed(list(enumerate(self.coefficients))):
            factors = [str(abs(c))] * (abs(c) != 1 or not k) + [power.format(name, k) if k > 1 else name] * (
                k > 0
            )
            text += (" - " if c < 0 else " + ") + times.join(factors) if c else ""
        return text.removeprefix(" + ")


def format_radicals(text: str, format: str) -> str:
    """From a sum of products of roots of integers, as SymPy prints it."""
    match format:
        case "sympy":  # in Python, 1/3 is a float
            return re.sub(r"(?<![0-9])([0-9]+)/([0-9]+)", r"Rational(\1, \2)", text)
        case "latex":
            text = re.sub(_ROOT, lambda m: rf"\sqrt[{m[3]}]{{{m[1]}{f'^{{{m[2]}}}' * (m[2] != '1')}}}", text)
            return re.sub(r"sqrt\(([0-9]+)\)", r"\\sqrt{\1}", text).replace("*", " ").replace("I", "i")
        case "mathematica":
            text = re.sub(r"sqrt\(([0-9]+)\)", r"Sqrt[\1]", text)
    return text.replace("**", "^")


def format_root(root: Root, format: str) -> str:
    """In text it is ``alpha``, which its field reads back and defines."""
    match format:
        case "sympy":
            return f"CRootOf(Poly({list(root.coefficients[::-1])}, Symbol('x')), {root.position})"
        case "latex":
            polynomial = root.polynomial("z", "{}^{{{}}}", " ")
            return rf"\operatorname{{root}}({polynomial}, z \approx {root.point('i')})"
        case "mathematica":
            return f"Root[{{{root.polynomial('#')} &, {root.point('*I')}}}]"
        case "maple":
            return f"RootOf({root.polynomial('_Z')}, {root.point('*I')})"
        case "sage":
            sides = (f"RIF({c - 1}, {c + 1})/10^{root.places}" for c in (root.real, root.imaginary))
            return f"QQbar.polynomial_root(ZZ['x']({list(root.coefficients)}), CIF({', '.join(sides)}))"
    return "alpha"
