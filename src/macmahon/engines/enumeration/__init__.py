"""Enumeration: for sets with few points, or with small boxes around them.

- `partial_sums`: dynamic programming, one unknown at a time (Bellman, "Dynamic programming", 1957). It takes
  any formulas, inside the bounds that `boxes` finds, and `stages` plans its steps.
- `halves`: meeting in the middle, for equations in a small box (Horowitz and Sahni, 1974). `cuts` plans it,
  and finds the equations that are interchangeable. `symmetric_order` seeks an order with more of those.
- `interpolation`: the Ehrhart series of a polytope of flows, from such counts of its first dilates.
- `lifting`: project and lift in a reduced basis, for polytopes with few points (the manual of Normaliz).
- `floor_sums`: the count of a polygon, by Euclid's algorithm.
- `dense_recurrence`: the coefficients of a rational function one by one, in the `slabs` of each weight.
"""

from macmahon.engines.enumeration.boxes import bounding_box
from macmahon.engines.enumeration.cuts import in_a_box
from macmahon.engines.enumeration.floor_sums import count_in_plane
from macmahon.engines.enumeration.halves_job import sums_by_halves
from macmahon.engines.enumeration.interpolation import interpolated_series
from macmahon.engines.enumeration.lifting import count_in_hull, ends_of_lines, sum_by_lifting
from macmahon.engines.enumeration.partial_sums import sum_by_states
from macmahon.engines.enumeration.symmetric_order import in_symmetric_order, reordered_if_narrower

__all__ = [
    "bounding_box",
    "count_in_hull",
    "count_in_plane",
    "ends_of_lines",
    "in_a_box",
    "in_symmetric_order",
    "interpolated_series",
    "reordered_if_narrower",
    "sum_by_lifting",
    "sum_by_states",
    "sums_by_halves",
]
