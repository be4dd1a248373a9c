"""Hilbert series of invariants and covariants, by the Molien–Weyl formula.

The multiplicity of the highest weight λ in the symmetric algebra of a representation with weights μ is the
constant term of ``z^(-λ)·∏(1 - z^(-α))/∏(1 - t·z^μ)``, where α runs over the positive roots.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, Unpack

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.core.elliott import times_product
from macmahon.errors import InputError
from macmahon.invariants.root_systems import LieGroup
from macmahon.operators import CT
from macmahon.polyhedra.lattices import in_own_lattice
from macmahon.rational.polynomials import binomial
from macmahon.runtime import RunOptions
from macmahon.terms import Term

__all__ = ["hilbert_series"]


def hilbert_series(
    group: str,
    *highest_weights: Sequence[int],
    multigraded: bool = False,
    covariant: Sequence[int] | None = None,
    **options: Unpack[RunOptions],
) -> ElliottRational:
    """The series in ``t`` of the invariants of a direct sum of irreducible representations.

    The group is a product of simply connected simple ones, such as ``"A2"`` or ``"A1xG2"``. A highest weight
    has one entry for each fundamental weight, in Bourbaki's numbering. ``multigraded`` gives each summand its
    own variable, ``t1``, ``t2`` and so on. With ``covariant``, it counts the equivariant polynomial maps to
    the representation of that highest weight.

    >>> from macmahon.invariants import hilbert_series
    >>> hilbert_series("A1", [4])
    1/((1 - t^2)*(1 - t^3))
    >>> hilbert_series("A1", [1], [2], multigraded=True)
    1/((1 - t2^2)*(1 - t1^2*t2))
    """
    simple = LieGroup.named(group)
    if not highest_weights:
        raise InputError("Give the highest weight of at least one representation, such as [4] for A1.")
    weights = [simple.weights(simple.highest_weight(given)) for given in highest_weights]
    target = (0,) * simple.rank if covariant is None else simple.highest_weight(covariant)
    names = [f"t{i + 1}" for i in range(len(weights))] if multigraded else ["t"]

    vectors = [*{mu: None for summand in weights for mu in summand}, *simple.positive_roots, target]
    reduced = dict(zip(vectors, in_own_lattice(vectors, len(vectors))))

    def monomial(vector: tuple[int, ...], sign: int, summand: int | None = None) -> tuple[int, ...]:
        return (*(sign * c for c in reduced[vector]), *(int(i == summand) for i in range(len(names))))

    torus = [f"z{i}" for i in range(simple.rank)]
    field, powers = IteratedLaurentField(torus + names), Counter[tuple[int, ...]]()
    for i, summand in enumerate(weights):
        powers.update({monomial(mu, 1, i * multigraded): count for mu, count in summand.items()})
    molien = field.from_terms([Term({monomial(target, -1): 1}, tuple((m, 1, e) for m, e in powers.items()))])
    weyl: Any = [(binomial(monomial(alpha, -1), 1), 1) for alpha in simple.positive_roots]
    return IteratedLaurentField(names)(
        CT(torus)(molien.field.element(times_product(molien.field, molien.value, weyl)), **options).simplify()
    )
