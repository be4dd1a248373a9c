"""The constituents of a quasipolynomial, and the text of one that the ring of formulas does not print."""

from typing import Any

import attrs

from macmahon.algebra.bases import Base
from macmahon.algebra.summaries import Typeset
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import format_scalar, format_terms
from macmahon.notation.writing.spelling import spell
from macmahon.rational.expanding.waves import Wave
from macmahon.terms import Scalar, Term

_COEFFICIENT = {
    "text": "[q^n] ({})",
    "latex": r"[q^{{n}}] \left({}\right)",
    "sympy": "({}).series(q, 0, n + 1).coeff(q, n)",
    "maple": "coeftayl({}, q = 0, n)",
    "mathematica": "SeriesCoefficient[{}, {{q, 0, n}}]",
    "sage": "({}).series(q, n + 1).coefficient(q, n)",
}


def as_coefficient(fraction: Term, format: str) -> str:
    """The coefficient of q^n in a fraction."""
    text = format_terms(["q"], [fraction], format)
    return _COEFFICIENT[format].format(text)


def as_waves(waves: dict[int, Wave], format: str, name: str = "n") -> str:
    """From the highest power of n down, and for each from the shortest table up."""
    write, summands = dialect(format), []
    for k in reversed(range(max(map(len, waves.values()), default=0))):
        for table in [waves[order][k] for order in sorted(waves) if k < len(waves[order])]:
            if not any(table):
                continue
            if all(entry == table[0] for entry in table):
                summands.append(_monomial(table[0], k, format, name))
            else:
                periodic = _periodic([format_scalar(entry, format) for entry in table], format)
                summands.append(periodic + (write.times + write.power("n", k) if k else ""))
    text = "".join(f" - {s[1:]}" if i and s[0] == "-" else f" + {s}" for i, s in enumerate(summands))
    return text[3:] or "0"


def _monomial(scalar: Scalar, k: int, format: str, name: str) -> str:
    return format_terms([name], [Term({(k,): scalar}, ())], format).replace(spell("n", format)[0], "n")


@attrs.frozen(repr=False, getstate_setstate=False)
class Constituents(Typeset):
    """For each residue, what `Quasipolynomial.constituent` gives."""

    _polynomials: list[list[Scalar]]
    _base: Base
    _name: str = "n"
    _start: int = 0

    def __setstate__(self, state: dict[str, Any]) -> None:
        for field in attrs.fields(Constituents):
            object.__setattr__(self, field.name, state.get(field.name, field.default))

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __len__(self) -> int:
        return len(self._polynomials)

    def __getitem__(self, residue: int) -> list[Any]:
        return list(map(self._base.export, self._polynomials[residue]))

    def __format__(self, format: str) -> str:
        write, residues = dialect(format := format or "text"), dict[str, list[str]]()
        name = _monomial(1, 1, format, self._name)
        for r, polynomial in enumerate(self._polynomials):
            text = as_waves({1: [[c] for c in polynomial]}, format, self._name)
            residues.setdefault(text, []).append(write.congruence(name, str(r), len(self)))
        if len(residues) == 1:
            return write.from_on(next(iter(residues)), name, self._start)
        cases = [
            (text, write.connective("or", where) if where[1:] else where[0])
            for text, where in residues.items()
        ]
        return write.from_on(write.cases(cases, has_rest=False), name, self._start)


def _periodic(values: list[str], format: str) -> str:
    """The value with index n modulo their number, for an integer n or a symbolic one."""
    period, cases = len(values), list(enumerate(values))
    match format:
        case "sympy":
            return f"Piecewise({', '.join(f'({v}, Eq(Mod(n, {period}), {r}))' for r, v in cases)})"
        case "mathematica":
            return "Piecewise[{" + ", ".join(f"{{{v}, Mod[n, {period}] == {r}}}" for r, v in cases) + "}]"
        case "maple":
            return f"piecewise({', '.join(f'n - {period}*floor(n/{period}) = {r}, {v}' for r, v in cases)})"
        case "sage":
            return f"cases([{', '.join(f'(n - {period}*floor(n/{period}) == {r}, {v})' for r, v in cases)}])"
    return dialect(format).table(values, "n")
