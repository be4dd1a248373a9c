"""One step of the elimination, on machine words.

From the bottom up:

1. `cells`, `rows` and `monomials`: each monomial has a number, and each fact about it is found once.
2. `polynomials`, `numerators` and `terms`: a sum of terms in hash tables, with dense coefficients in q.
3. `folding` and `parcels`: how like terms are added up, and how they travel.
4. `poles`: what a method is given. `section`, `repeated`, `euclid`, `bezout` and `denumerant` are the methods.
5. `selection` and `step`: the choice of a method, and of the side of the partial fractions.

Coefficients grow by limbs. An exponent past 62 bits, or a power past 31, raises ``OverflowError``. The batch is
then redone by the package `unbounded`, which runs these same files on Python's integers. That is why they
import each other by relative names.
"""
