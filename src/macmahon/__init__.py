"""MacMahon's partition analysis: exact generating functions, counts and Ehrhart series.

>>> LinearSystem(["2a >= 3b"]).generating_function().simplify()
(1 + a^2*b)/((1 - a)*(1 - a^3*b^2))
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from macmahon.algebra import (
    ElliottRational,
    IteratedLaurentField,
    IteratedLaurentSeries,
    LaurentMonomial,
    LaurentPolynomial,
    LexOrder,
    MatrixOrder,
    MonomialOrder,
    Quasipolynomial,
    RationalFunction,
    ReverseLexOrder,
)
from macmahon.algebra.field import Polyhedral as _Polyhedral
from macmahon.errors import (
    DivergenceError,
    FieldMismatchError,
    InputError,
    LimitError,
    MacMahonError,
    NoClosedFormError,
    NotationWarning,
    NotElliottError,
    ParseError,
    StorageError,
)
from macmahon.limits import Limits
from macmahon.operators import CT, PT, OmegaEQ, OmegaGE, OmegaOperator, Res, omega_eq, omega_ge
from macmahon.systems import LinearSystem
from macmahon.version import __version__ as __version__

if TYPE_CHECKING:
    from macmahon.operators.partial_fractions import PartialFractions
    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
    from macmahon.parametric.quotients import QuasipolynomialQuotient
    from macmahon.parametric.series import ParametricSeries
    from macmahon.storage import load, save
    from macmahon.systems.answers.optimum import Optimum
    from macmahon.verification import Verification, verify

__all__ = [
    "CT",
    "PT",
    "DivergenceError",
    "ElliottRational",
    "FieldMismatchError",
    "InputError",
    "IteratedLaurentField",
    "IteratedLaurentSeries",
    "LaurentMonomial",
    "LaurentPolynomial",
    "LexOrder",
    "LimitError",
    "Limits",
    "LinearSystem",
    "MacMahonError",
    "MatrixOrder",
    "MonomialOrder",
    "NoClosedFormError",
    "NotElliottError",
    "NotationWarning",
    "OmegaEQ",
    "OmegaGE",
    "OmegaOperator",
    "Optimum",
    "ParametricSeries",
    "ParseError",
    "PartialFractions",
    "PiecewiseQuasipolynomial",
    "Quasipolynomial",
    "QuasipolynomialQuotient",
    "RationalFunction",
    "Res",
    "ReverseLexOrder",
    "StorageError",
    "Verification",
    "load",
    "omega_eq",
    "omega_ge",
    "save",
    "verify",
]

# What no computation needs is loaded on first use, to keep the command quick to start.
_ON_FIRST_USE = {
    "Optimum": "systems.answers.optimum",
    "PartialFractions": "operators.partial_fractions",
    "ParametricSeries": "parametric.series",
    "PiecewiseQuasipolynomial": "parametric.quasipolynomials",
    "QuasipolynomialQuotient": "parametric.quotients",
    "Verification": "verification",
    "load": "storage",
    "save": "storage",
    "verify": "verification",
}


def _polyhedral() -> _Polyhedral:
    """The sums over polyhedra that elements ask for. :meta private:"""
    from macmahon.systems import symbolic_exponents

    return symbolic_exponents


IteratedLaurentField.polyhedral = Quasipolynomial.polyhedral = staticmethod(_polyhedral)


def __dir__() -> list[str]:
    return [*__all__, "__version__", "families", "invariants"]


if not TYPE_CHECKING:  # so that a type checker still catches a misspelt name

    def __getattr__(name: str) -> Any:
        if name in ("families", "invariants", "laws", "plots", "storage"):
            return import_module(f"macmahon.{name}")
        if name in _ON_FIRST_USE:
            return getattr(import_module(f"macmahon.{_ON_FIRST_USE[name]}"), name)
        raise AttributeError(f"module 'macmahon' has no attribute {name!r}")
