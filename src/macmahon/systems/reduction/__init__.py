"""From a polyhedron to blocks of equations whose sums are proved to converge."""
