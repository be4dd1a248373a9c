"""The fields that coefficients may come from: the rationals, prime fields and number fields."""

from typing import Any

from macmahon.algebra.bases.base_field import Base, Coefficient
from macmahon.algebra.bases.rational import RATIONAL_BASE
from macmahon.errors import InputError
from macmahon.notation.numerals import read_number

__all__ = ["RATIONAL_BASE", "Base", "Coefficient", "from_description", "from_domain"]


def from_domain(domain: Any) -> Base:
    """The base for a SymPy domain; the rationals for None."""
    if domain is None:
        return RATIONAL_BASE
    if isinstance(domain, Base):
        return domain
    if getattr(domain, "is_QQ", False):
        return RATIONAL_BASE
    if getattr(domain, "is_FiniteField", False):
        from macmahon.algebra.bases.prime import PrimeField

        return PrimeField(int(domain.characteristic()))
    if getattr(domain, "is_QQ_I", False):
        domain = domain.as_AlgebraicField()
    if getattr(domain, "is_AlgebraicField", False):
        from macmahon.algebra.bases.algebraic import NumberField

        return NumberField.of(domain) if domain.mod.degree() > 1 else RATIONAL_BASE
    raise InputError(
        f"{domain!r} is no base field. Give one of SymPy's QQ, GF(p) or QQ.algebraic_field(...)."
    )


def from_description(description: Any) -> Base:
    """The base whose ``describe()`` is this JSON value.

    >>> from_description({"kind": "prime", "characteristic": "7"}).describe()
    {'kind': 'prime', 'characteristic': '7'}
    """
    from macmahon.algebra.bases.algebraic import NumberField
    from macmahon.algebra.bases.prime import PrimeField

    match description:
        case {"kind": "rationals"}:
            return RATIONAL_BASE
        case {"kind": "prime", "characteristic": str(prime)}:
            return PrimeField(_integer(prime))
        case {"kind": "algebraic", "minimal_polynomial": [*texts], "root": int(root), "generator": str(name)}:
            return NumberField(tuple(map(_integer, texts)), root, name)
    raise InputError("This does not describe a base field.")


def _integer(text: Any) -> int:
    number = read_number(text) if isinstance(text, str) else None
    if not isinstance(number, int):
        raise InputError("The description of a base field holds something other than an integer.")
    return number
