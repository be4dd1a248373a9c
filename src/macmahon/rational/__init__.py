"""The normal form of a sum of terms, and the questions that can be asked of one, over any base."""

from macmahon.rational.combining.long_sums import combined, specialised
from macmahon.rational.combining.pole_certificate import certain_pole
from macmahon.rational.combining.single_fraction import combine, vanishes
from macmahon.rational.expanding.series_coefficients import coefficient, coefficients
from macmahon.rational.expanding.specialisation import PoleError, specialise

__all__ = [
    "PoleError",
    "certain_pole",
    "coefficient",
    "coefficients",
    "combine",
    "combined",
    "specialise",
    "specialised",
    "vanishes",
]
