"""One step of the elimination, on machine words.

From the bottom up:

1. `cells`, `rows` and `monomials`: each monomial has a number, and each fact about it is found once.
2. `polynomials`, `numerators` and `terms`: a sum of terms in hash tables, with dense coefficients in q.
3. `folding` and `parcels`: how like terms are added up, and how they travel.
4. `poles`: what a method is given. The methods: `section`, `repeated`, `euclid`, `bezout` and `denumerant`.
5. `selection` and `step`: the choice of a method, and of the side of the partial fractions.
6. `workspace`: all of that as the rest of the engine uses it, with `plain` terms and the `faces` of peeling.

Coefficients grow by limbs. An exponent past about 60 bits, or a power past 31, raises ``OverflowError``. The
batch is then redone by the package `unbounded`, which runs these same files on Python's integers. That is why
they import each other by relative names.
"""
