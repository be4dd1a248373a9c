"""A simple factor of degree 1: substitute its root."""

from macmahon.engines.xin.pole import Pole
from macmahon.engines.xin.step import Step


def substitution(step: Step, pole: Pole) -> None:
    numerator, (root, _, _, ((_, direction, _),)), others, rest, sign, _ = pole
    pole.reserve(step.packing)
    step.emit(
        [(m - d * root, c) for m, d, c in numerator],
        [(m - b * root, e) for m, b, e in others] + rest,
        sign * direction,
    )
