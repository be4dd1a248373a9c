"""Number fields Q(α), with arithmetic in FLINT and factorisation in SymPy."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from itertools import combinations, count
from typing import Any

import attrs
from flint import ctx, fmpq, fmpq_poly, fmpz, fmpz_poly, nmod, nmod_poly

from macmahon.algebra.bases.base_field import Base, Reduction
from macmahon.algebra.bases.rational import PRIME, RATIONAL_BASE, residue
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.notation.numerals import write_number
from macmahon.notation.writing.algebraic_text import Root
from macmahon.notation.writing.printing import format_scalar
from macmahon.rational.scalars import Coefficients, roots
from macmahon.terms import Scalar

_RADICAL = r"(?:[0-9]+\*\*\([0-9]+/[0-9]+\)|sqrt\([0-9]+\)|I|[0-9]+)"
_IN_RADICALS = rf"-?{_RADICAL}(?:(?:[*/]| [-+] ){_RADICAL})*"
"""The generators that are printed as they are. Any other is called alpha."""


class AlgebraicNumber:
    """A polynomial in the generator of a field, of less than the field's degree."""

    __slots__ = ("field", "value")

    def __init__(self, value: Any, field: NumberField) -> None:
        self.value, self.field = value, field

    def __add__(self, other: Scalar) -> AlgebraicNumber:
        return AlgebraicNumber(self.value + getattr(other, "value", other), self.field)

    def __sub__(self, other: Scalar) -> AlgebraicNumber:
        return AlgebraicNumber(self.value - getattr(other, "value", other), self.field)

    def __rsub__(self, other: Scalar) -> AlgebraicNumber:
        return AlgebraicNumber(other - self.value, self.field)

    def __mul__(self, other: Scalar) -> AlgebraicNumber:
        return AlgebraicNumber(self.value * getattr(other, "value", other) % self.field.modulus, self.field)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> AlgebraicNumber:
        return AlgebraicNumber(-self.value, self.field)

    def __pow__(self, exponent: int) -> AlgebraicNumber:
        result = self.field.convert(1)
        for bit in f"{exponent:b}":
            bits = max(result.value.numer().height_bits(), result.value.denom().bit_length())
            require("digits", 0.6 * bits, "A power of a number")
            result = result * result * self if bit == "1" else result * result
        return result

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AlgebraicNumber | int | fmpq) and not self - other

    def __hash__(self) -> int:
        if self.value.degree() < 1:
            return hash(RATIONAL_BASE.convert(self.value[0]))
        return hash((*self.value.numer().coeffs(), self.value.denom()))

    def __bool__(self) -> bool:
        return bool(self.value)

    def __repr__(self) -> str:
        return format_scalar(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.field.decode, (self.field.encode(self),)

    def as_polynomial(self) -> tuple[str, list[int | fmpq]]:
        return self.field.generator, [RATIONAL_BASE.convert(c) for c in self.value.coeffs()]


@attrs.frozen(slots=False)
class NumberField(Base):
    """Q(α), where α is the root with this index, in the order of SymPy's ``CRootOf``, of its polynomial."""

    minimal_polynomial: tuple[int, ...]
    """From degree 0."""
    root: int
    generator: str = attrs.field(eq=False)
    """How α is printed."""

    characteristic = 0
    is_rational = False

    def __attrs_post_init__(self) -> None:
        require("expansion", self.degree**2 * 100, "The degree of a number field")
        factors = fmpz_poly(list(self.minimal_polynomial)).factor()[1]
        if [(f.degree(), e) for f, e in factors] != [(self.degree, 1)] or not 0 <= self.root < self.degree:
            raise InputError("A number field needs an irreducible polynomial and one of its roots.")
        if not re.fullmatch(f"alpha|{_IN_RADICALS}", self.generator):
            raise InputError(f"{self.generator!r} is not the generator of a number field.")

    def __reduce__(self) -> tuple[Any, ...]:
        return NumberField, (self.minimal_polynomial, self.root, self.generator)

    @staticmethod
    @lru_cache(maxsize=64)
    def of(domain: Any) -> NumberField:
        """The field for one of SymPy's."""
        modulus = fmpq_poly([RATIONAL_BASE.convert(c) for c in reversed(domain.mod.to_list())])
        minimal = tuple([int(c) for c in (modulus / modulus.leading_coefficient()).numer().coeffs()])
        generator = domain.ext.as_expr()
        places = _separating_places(minimal)
        value = _scaled_point(
            generator.evalf(digits := places + len(str(max(map(abs, minimal)))) + 3, maxn=100 * digits),
            places,
        )
        points = [_approximation(minimal, i, places) for i in range(len(minimal) - 1)]
        near = [i for i, point in enumerate(points) if max(abs(a - b) for a, b in zip(point, value)) <= 2]
        if len(near) != 1:
            raise InputError(f"It cannot be told which root of its minimal polynomial {generator} is.")
        (root,) = near
        field = NumberField(
            minimal, root, str(generator) if re.fullmatch(_IN_RADICALS, str(generator)) else "alpha"
        )
        vars(field)["_domain"] = domain  # it keeps the generator as the user wrote it
        return field

    @property
    def degree(self) -> int:
        return len(self.minimal_polynomial) - 1

    @cached_property
    def isolated_root(self) -> Root:
        places = _separating_places(self.minimal_polynomial)
        point = _approximation(self.minimal_polynomial, self.root, places)
        return Root(self.minimal_polynomial, self.root, *point, places)

    @cached_property
    def modulus(self) -> fmpq_poly:
        return fmpq_poly(list(self.minimal_polynomial))

    @cached_property
    def _domain(self) -> Any:
        from sympy import QQ

        return QQ.algebraic_field(_root(self.minimal_polynomial, self.root, True))

    def domain(self) -> Any:
        return self._domain

    def __format__(self, format: str) -> str:
        if self.generator == "alpha" and format in ("", "text"):
            root = self.isolated_root
            return f"{RATIONAL_BASE}(alpha: {root.polynomial('alpha')} = 0 near {root.point('*I')})"
        generator = format_scalar(AlgebraicNumber(fmpq_poly([0, 1]), self), format or "text")
        generator = (
            generator if generator.startswith(("(", r"\left(")) and generator[-1] == ")" else f"({generator})"
        )
        return f"{RATIONAL_BASE:{format}}{generator}"

    def reserved(self) -> list[str]:
        return re.findall("alpha|I", self.generator)

    def coordinates(self, scalar: Scalar) -> list[fmpq]:
        return self.convert(scalar).value.coeffs() or [fmpq()]

    def from_coordinates(self, coordinates: Sequence[int]) -> AlgebraicNumber:
        return AlgebraicNumber(fmpq_poly(list(coordinates)), self)

    def convert(self, number: Any) -> AlgebraicNumber:
        if isinstance(number, AlgebraicNumber):
            return number
        if hasattr(number, "denominator"):
            return AlgebraicNumber(fmpq_poly([RATIONAL_BASE.convert(number)]), self)
        return _from_sympy(number, self)

    def inverse(self, scalar: Scalar) -> AlgebraicNumber:
        if not scalar:
            raise ZeroDivisionError("Division by zero.")
        return AlgebraicNumber(self.convert(scalar).value.xgcd(self.modulus)[1], self)

    def encode(self, scalar: Scalar) -> str:
        return " ".join(map(str, self.convert(scalar).value.coeffs())) or "0"

    def decode(self, text: str) -> AlgebraicNumber:
        return AlgebraicNumber(fmpq_poly([fmpq(part) for part in text.split(" ")]) % self.modulus, self)

    def describe(self) -> dict[str, Any]:
        minimal = [write_number(c) for c in self.minimal_polynomial]
        return {
            "kind": "algebraic",
            "minimal_polynomial": minimal,
            "root": self.root,
            "generator": self.generator,
        }

    def export(self, scalar: Scalar) -> Any:
        value = self.convert(scalar).value
        return (
            RATIONAL_BASE.export(value[0])
            if value.degree() < 1
            else self._domain.to_sympy(self._element(scalar))
        )

    def reduction(self) -> Reduction:
        return _reduction(self.minimal_polynomial)

    def _element(self, scalar: Scalar) -> Any:
        coefficients = reversed(self.convert(scalar).value.coeffs())
        return self._domain([self._domain.dom(int(c.p), int(c.q)) for c in coefficients])

    def number(self, element: Any) -> AlgebraicNumber:
        return AlgebraicNumber(
            fmpq_poly([RATIONAL_BASE.convert(c) for c in reversed(element.to_list())]), self
        )

    def factor(self, polynomial: Coefficients) -> list[tuple[Coefficients, int]]:
        from sympy.polys.factortools import dup_factor_list

        factors = dup_factor_list([self._element(c) for c in reversed(polynomial)], self._domain)[1]
        return [([self.number(c) for c in reversed(factor)], e) for factor, e in factors]

    def roots(self, scalar: Scalar, prime: int) -> list[Scalar]:
        return _roots(self, self.convert(scalar), prime)

    def torsion(self, scalar: Scalar) -> int | None:
        # A root of unity of order k has degree φ(k) > k/6.
        return next((k for k in range(1, 6 * self.degree + 1) if scalar**k == 1), None)


def _root(minimal: tuple[int, ...], index: int, radicals: bool) -> Any:
    from sympy import CRootOf, Poly, Symbol

    return CRootOf(Poly(minimal[::-1], Symbol("x")), index, radicals=radicals)


def _separating_places(minimal: tuple[int, ...]) -> int:
    """Decimal places at which any two roots differ by 100 units or more, by FLINT's certified enclosures."""
    for bits in (64 << k for k in count()):
        with ctx.workprec(bits):
            enclosures: Any = fmpz_poly(list(minimal)).complex_roots()
            roots = [root for root, _ in enclosures]
            gaps = [abs(a - b).lower() for a, b in combinations(roots, 2)]
        if all(gap > 0 for gap in gaps):
            break
    return next(places for places in count(6) if all(gap * 10**places > 150 for gap in gaps))


def _approximation(minimal: tuple[int, ...], index: int, places: int) -> tuple[int, int]:
    """SymPy refines the root inside its isolating interval."""
    size = len(str(max(map(abs, minimal)))) + 1  # by Cauchy's bound
    return _scaled_point(_root(minimal, index, False).eval_approx(places + size + 2), places)


def _scaled_point(number: Any, places: int) -> tuple[int, int]:
    from sympy import Rational

    real, imaginary = (round(Rational(part) * 10**places) for part in number.as_real_imag())
    return int(real), int(imaginary)


@lru_cache(maxsize=1024)
def _from_sympy(number: Any, field: NumberField) -> AlgebraicNumber:
    from sympy.polys.polyerrors import CoercionFailed, NotAlgebraic

    try:
        return field.number(field.domain().from_sympy(number))
    except (CoercionFailed, NotAlgebraic):
        raise InputError(f"{number} is not in {field}.") from None


@lru_cache(maxsize=1024)
def _roots(field: NumberField, scalar: AlgebraicNumber, prime: int) -> list[Scalar]:
    if (
        scalar.value.degree() < 1 and prime > field.degree + 1
    ):  # an irrational root would have too high a degree
        return [field.convert(root) for root in roots(scalar.value[0], prime, RATIONAL_BASE)]
    factors = field.factor([-scalar, *[0] * (prime - 1), 1])
    return [-f[0] * field.inverse(f[1]) for f, _ in factors if len(f) == 2]


@cache
def _reduction(minimal: tuple[int, ...]) -> Reduction:
    """Modulo the first large prime for which the polynomial has a root."""
    prime = PRIME
    while not (fmpz(prime).is_probable_prime() and (found := nmod_poly(list(minimal), prime).roots())):
        prime += 2
    root = found[0][0]

    def image(scalar: Scalar) -> nmod:
        return nmod_poly([residue(c, prime) for c in scalar.value.coeffs()], prime)(root)

    return Reduction(image, lambda n: nmod(n, prime), prime)
