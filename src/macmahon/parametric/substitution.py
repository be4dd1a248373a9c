"""An affine change of the parameters of a formula, as a user gives it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from macmahon.algebra import IteratedLaurentField, LaurentPolynomial
from macmahon.algebra.exchange import is_foreign, tree_from_sympy
from macmahon.algebra.numbers import is_number
from macmahon.errors import InputError, NotElliottError
from macmahon.notation.expressions import parse_expression
from macmahon.notation.names import Names, listed, split_names
from macmahon.notation.numerals import common_denominator
from macmahon.notation.tree import names_in
from macmahon.parametric.regions import by_name
from macmahon.parametric.ring.tables import Table
from macmahon.terms import Scalar


def substituted(
    table: Table, images: Mapping[Any, object], named: Mapping[str, object], free: Names
) -> Table:
    """The new parameters come in the order in which they are met. One that was free stays so."""
    given = by_name(table.names, [images], named)
    forms = [_form(name, given.get(name, name), table.names) for name in table.names]
    names = tuple(dict.fromkeys(name for form in forms for name in form if name))
    if strangers := [name for name in split_names(free or ()) if name not in names]:
        raise InputError(
            f"{strangers[0]} is named as free, but the new parameters are {listed(names) or 'none'}."
        )
    scale = common_denominator([c for form in forms for c in form.values()])
    if scale > 1 and not table.is_real:
        raise InputError("This formula is one of integers, so a substitution needs whole coefficients.")
    signed = {
        *split_names(free or ()),
        *(name for i, name in enumerate(table.names) if i not in table.nonnegative),
    }
    rows = [tuple(int((form.get(name, 0) * scale).numerator) for name in (*names, "")) for form in forms]
    return table.substituted(
        rows, names, tuple(i for i, name in enumerate(names) if name not in signed), scale
    )


def _form(parameter: str, image: object, known: tuple[str, ...]) -> dict[str, Scalar]:
    """The coefficient of each name, and the constant under the empty name."""
    if isinstance(image, str):
        names = names_in(parse_expression(image, known=known))
    else:
        names = names_in(tree_from_sympy(image)) if is_foreign(image) and not is_number(image) else []
    try:
        element = IteratedLaurentField(names or [parameter])(image).simplify()
    except NotElliottError:
        element = None
    top = element.summands[0].numerator if element is not None and element.summands else {}
    if not isinstance(element, LaurentPolynomial) or any(min(m) < 0 or sum(m) > 1 for m in top):
        raise InputError(
            f"{parameter} can be replaced only by a number or an affine form, and {image} is neither."
        )
    return {names[m.index(1)] if any(m) else "": top[m] for m in sorted(top, reverse=True)}
