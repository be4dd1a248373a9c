"""Xin's algorithm: constant terms of Elliott-rational functions, read off their partial fractions.

Xin, "A fast algorithm for MacMahon's partition analysis" (2004). In a field of iterated Laurent series each
factor expands one way, so the constant term in a variable is a sum over the factors of one side.

1. `plan_race` and `planner`: choose the order of the variables, and of the monomials.
2. `elimination` and `term_pool`: take the variables one by one, and bring like terms together between them.
3. `batch`: merge some terms, and hand them to the kernel.
4. `kernel`: split a term's factors into the two sides, and find the partial fractions on the cheaper.

`pruned_products` is the other way, for long numerators and for answers that are polynomials.
`linear_residues` is the continuous form, for volumes and integrals.

In goes a `Problem`, a sum of terms whose factors are all small. Out comes a list of terms.
"""

from macmahon.engines.xin.fractional_parts import fractional_part
from macmahon.engines.xin.plan_race import constant_term
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.rules import METHODS

__all__ = ["METHODS", "Problem", "constant_term", "fractional_part"]
