"""Barvinok's algorithm: sums over the integer points of a polyhedron, as signed sums over unimodular cones.

Barvinok, "A polynomial time algorithm for counting integral points in polyhedra when the dimension is fixed"
(1994), in the dual form of Barvinok and Pommersheim, "An algorithmic theory of lattice points in polyhedra"
(1999).

1. `pushed_polyhedron`: perturb the rows, so that the polyhedron is simple and no cone needs a triangulation.
2. `macmahon.polyhedra.tableau`: enumerate its vertices by reverse search.
3. `tangent_cones`: by Brion's theorem, the cones at the vertices add up to the polyhedron.
4. `short_vectors` and `signed_decomposition`: split each cone until all are unimodular.
5. `macmahon.rational.modular.todd_sums`: evaluate those at 1, modulo primes.
6. `counting`, `slices` or `listing`: lift the residues to a count or a series, or keep the cones as terms.

In go rows of integer coefficients followed by a constant, for ``row · (x, 1) ≥ 0``. The unknowns are free
integers, and the rows leave them no whole line. Out comes a number or a list of terms.
"""

from macmahon.engines.barvinok.counting import count_partitions, count_points
from macmahon.engines.barvinok.listing import cone_terms
from macmahon.engines.barvinok.slices import graded_terms

__all__ = ["cone_terms", "count_partitions", "count_points", "graded_terms"]
