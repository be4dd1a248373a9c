"""Stanley's decomposition: sums over a polyhedron that is given by its vertices and rays.

Stanley, "Decompositions of rational convex polytopes" (1980), as in Bruns, Ichim and Söger, "The power of
pyramid decomposition in Normaliz" (2016).

1. `placing`: triangulate the cone over the polyhedron, and make the simplicial cones half-open, so that they
   are disjoint.
2. `parallelepipeds`: list the points of each one's fundamental parallelepiped. They are its numerator.
3. `simplex_job`: add those up, by their denominators.
4. `primal_decomposition`: where determinants are large, split the cones at the vertices by Barvinok's method.
5. `bottom`: or, for a graded cone with long rays, subdivide it at lower points.

`hilbert_bases` reduces the points of the parallelepipeds, or completes a basis with no triangulation.
Its compiled loop is `reducers`. `descent` finds a volume from the rows, with the loop `pyramids`.

In go generators: ``(q·v, q)`` for a vertex ``v`` and ``(r, 0)`` for a ray. They span no line. Out come terms.
"""

from macmahon.engines.triangulation.bottom import bottom_terms
from macmahon.engines.triangulation.descent import descent_volume
from macmahon.engines.triangulation.primal_decomposition import decomposed_terms, hull_volume
from macmahon.engines.triangulation.simplex_job import hull_terms

__all__ = ["bottom_terms", "decomposed_terms", "descent_volume", "hull_terms", "hull_volume"]
