"""From formulas to signed sums of polyhedra."""
