"""A path down the face lattice of a pointed cone, on sets held as bits.

A face goes by its *support*: the inequalities that are not equations on it. The faces on a path differ in
rank, so each keeps its rays and its facets in the place for its rank.
"""

from array import array
from collections.abc import Sequence
from functools import reduce
from operator import or_

from macmahon.polyhedra import adjacency
from macmahon.polyhedra.adjacency import words


def _greedy_order(left: array, width: int) -> list[int]:  # type: ignore[type-arg]
    """Again and again, the support of the ray that brings the fewest new inequalities. They are used up."""
    order: list[int] = []
    while True:
        best, least = -1, 64 * width + 1
        for ray in range(len(left) // width):
            size = 0
            for w in range(width):
                size += adjacency.bit_count(left[ray * width + w])
            if 0 < size < least or (size == least and left[ray * width] < left[best * width]):
                best, least = ray, size
        if best < 0:
            return order
        for w in range(width):
            taken = left[best * width + w]
            for i in range(64):
                if taken >> i & 1:
                    order.append(64 * w + i)
            for ray in range(len(left) // width):
                left[ray * width + w] &= ~taken


def _permuted(supports: Sequence[int], width: int, order: Sequence[int]) -> list[int]:
    """Each set as the number whose digits, from the first, are its bits in this order."""
    numbers = []
    for ray in range(len(supports) // width):
        number = word = 0
        for i in range(len(order)):
            word = word << 1 | supports[ray * width + (order[i] >> 6)] >> (order[i] & 63) & 1
            if i & 63 == 63:
                number, word = number << 64 | word, 0
        numbers.append(number << 64 | word if number else word)
    return numbers


class FacePath:
    """It starts at the whole cone, whose rays have these supports among ``count`` inequalities.

    The *apex* of a face is its ray with the lexicographically least support. That choice, with the
    inequalities in the order of `_greedy_order`, meets fewer faces than the ray that is on the most walls.
    """

    def __init__(self, supports: Sequence[int], count: int, rank: int) -> None:
        self._count, self._width, self._room = count, count // 64 + 1, len(supports)
        walls = array("q", _greedy_order(words(supports, self._width), self._width))
        keys = _permuted(words(supports, self._width), self._width, walls)
        order = sorted(range(len(supports)), key=keys.__getitem__)
        # The rays of a face are one list for each word of their supports, and then the list of their numbers.
        in_words = words([supports[ray] for ray in order], self._width)
        lists = b"".join([bytes(in_words[w :: self._width]) for w in range(self._width)])
        self._rays = array("Q", lists + bytes(array("Q", order))) * (rank + 1)
        self._faces = words([reduce(or_, supports)], self._width) * (rank + 1)
        self._facets = array("Q", [0]) * ((rank + 1) * count * self._width)
        self._walls, self._places = (
            array("q", [0]) * ((rank + 1) * count),
            array("q", [0]) * ((rank + 1) * count),
        )
        self.sizes = array("q", [len(order)]) * (rank + 1)

    def apex(self, rank: int) -> int:
        return self._rays[self._list(rank, self._width)]

    def _list(self, rank: int, word: int) -> int:
        return (rank * (self._width + 1) + word) * self._room

    def find_facets(self, rank: int) -> int:
        """Store the facets that miss the apex, and count them."""
        width, first, found = self._width, rank * self._count, 0
        for wall in range(self._count):
            if not self._rays[self._list(rank, wall >> 6)] >> (wall & 63) & 1:
                continue
            missing = 0
            for w in range(width):
                support = self._on_wall(rank, wall, w)
                self._facets[(first + found) * width + w] = support
                missing |= (support | self._rays[self._list(rank, w)]) ^ self._faces[rank * width + w]
            self._walls[first + found] = wall
            found += not missing
        kept = 0
        for place in range(first, first + found):
            if self._is_largest(place, first, first + found):
                self._places[first + kept] = place
                kept += 1
        return kept

    def _on_wall(self, rank: int, wall: int, word: int) -> int:
        """One word in the support of the part of a face that is on a wall."""
        tested, listed, shift, support = self._list(rank, wall >> 6), self._list(rank, word), wall & 63, 0
        for i in range(self.sizes[rank]):
            support |= self._rays[listed + i] & ((self._rays[tested + i] >> shift & 1) - 1)
        return support

    def _is_largest(self, place: int, start: int, stop: int) -> bool:
        """Whether no other of those parts holds more, and no earlier one is the same."""
        width = self._width
        for other in range(start, stop):
            beyond = lacking = 0
            for w in range(width):
                beyond |= self._facets[place * width + w] & ~self._facets[other * width + w]
                lacking |= self._facets[other * width + w] & ~self._facets[place * width + w]
            if not beyond and (lacking or other < place):
                return False
        return True

    def choose(self, rank: int, facet: int) -> int:
        """Put one of the stored facets on the path, as yet without its rays. Gives its wall."""
        place = self._places[rank * self._count + facet]
        for w in range(self._width):
            self._faces[(rank - 1) * self._width + w] = self._facets[place * self._width + w]
        return self._walls[place]

    def key(self, rank: int) -> int:
        """What tells the face from all others."""
        first = self._faces[rank * self._width]
        bits = first ^ first >> 11  # a dictionary looks at the low bits first
        for w in range(1, self._width):
            bits = bits << 64 | self._faces[rank * self._width + w]
        return bits  # type: ignore[no-any-return]

    def enter(self, rank: int, wall: int) -> None:
        """List the rays of the facet that was chosen."""
        tested, shift, kept = self._list(rank, wall >> 6), wall & 63, 0
        for w in range(self._width + 1):
            source, target, kept = self._list(rank, w), self._list(rank - 1, w), 0
            for i in range(self.sizes[rank]):
                self._rays[target + kept] = self._rays[source + i]
                kept += 1 - (self._rays[tested + i] >> shift & 1)
        self.sizes[rank - 1] = kept
