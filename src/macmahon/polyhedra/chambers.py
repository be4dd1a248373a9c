"""The chamber complex: the common refinement of the cones on which each basis is a vertex.

Clauss and Loechner, "Parametric analysis of polyhedral iteration spaces" (1998). The chambers meet face to
face, so a walk across their walls finds them all. A set of walls or of cones is the bits of an
integer.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from operator import and_, mul, or_
from typing import NamedTuple

from macmahon.polyhedra.adjacency import holders
from macmahon.polyhedra.double_description import Hull, Vector, bits


class Chamber(NamedTuple):
    cones: int
    """Those that hold it."""
    walls: list[int]
    outer: list[int]
    """Those of its walls that have no chamber behind them."""


def is_positive_near(wall: Vector, point: Sequence[int]) -> bool:
    """At the point, moved a little along the first axis, then less along the second, and so on."""
    return (sum(map(mul, wall, point)) or next(filter(None, wall))) > 0


def chambers(walls: Sequence[Vector], cones: Sequence[int], inside: Sequence[int]) -> Iterator[Chamber]:
    """Each cone is where some walls are not negative. Their union is convex, and has this point inside."""
    users, everyone = holders(cones, len(walls)) if walls else [], (1 << len(cones)) - 1

    def holding(broken: int) -> int:
        return everyone & ~reduce(or_, map(users.__getitem__, bits(broken)), 0)

    @cache
    def negative(ray: Vector) -> int:
        return sum([1 << i for i, wall in enumerate(walls) if sum(map(mul, wall, ray)) < 0])

    @cache
    def around(ray: Vector) -> int:
        return holding(negative(ray))

    def node(hull: Hull) -> tuple[Hull, int]:
        """The dual of a cone that holds some chambers, and the walls that cut that cone."""
        lines = [tuple([s * c for c in line]) for line in hull.equations for s in (1, -1)]
        return hull, reduce(or_, map(negative, [*hull.inequalities, *lines]), 0)

    # Chambers that begin with the same walls share those steps of the double description.
    tree: dict[Vector, tuple[Hull, int]] = {
        (-1,): node(Hull.of_nothing(len(inside)).extended((0,) * (len(inside) - 1) + (1,)))
    }
    queue = [holding(sum(1 << i for i, wall in enumerate(walls) if not is_positive_near(wall, inside)))]
    seen = set(queue)
    for active in queue:
        own = sum([1 << i for i, using in enumerate(users) if using & active])
        path: Vector = (-1,)
        hull, cutting = tree[path]
        while cutting & own:
            if (path := (*path, next(bits(cutting & own)))) not in tree:
                tree[path] = node(hull.extended(walls[path[-1]]))
            hull, cutting = tree[path]
        rays, chamber = hull.inequalities, Chamber(active, [], [])
        away = holders(hull.supports, len(path))  # for each wall, the rays that are off it
        for i, off in zip(path[1:], away[1:]):
            if not any(other & off == other != off for other in away):
                chamber.walls.append(i)
                on_wall = (around(ray) for k, ray in enumerate(rays) if not off >> k & 1)
                if not (behind := reduce(and_, on_wall, everyone) & ~users[i]):
                    chamber.outer.append(i)
                elif behind not in seen:
                    seen.add(behind)
                    queue.append(behind)
        yield chamber
