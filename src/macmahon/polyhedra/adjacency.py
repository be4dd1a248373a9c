"""The combinatorial test for adjacent rays of a cone, on sets held as bits.

The *support* of a ray is the set of the inequalities that are strict on it. Two rays are adjacent if no third
has its support within theirs (Fukuda and Prodon, "Double description method revisited", 1996).
"""

from array import array
from collections.abc import Sequence
from sys import byteorder

from macmahon.loops import let_signals_through

_ONES = 0x0101010101010101
_PAIRS, _QUADS, _OCTETS = 0x55 * _ONES, 0x33 * _ONES, 0x0F * _ONES
_WITNESSES = 32


def holders(supports: Sequence[int], count: int) -> list[int]:
    """For each of the inequalities, the rays whose support holds it, as bits."""
    top = int("1" + "0" * count, 2)
    digits = "".join([bin(top | support) for support in reversed(supports)])
    return [int("0" + digits[count + 2 - i :: count + 3], 2) for i in range(count)]


def words(sets: Sequence[int], length: int) -> array:  # type: ignore[type-arg]
    """Each set of bits as so many words, the lowest first."""
    if length == 1:
        return array("Q", sets)
    found = array("Q", b"".join([bits.to_bytes(8 * length, "little") for bits in sets]))
    if byteorder != "little":
        found.byteswap()
    return found


def bit_count(word: int) -> int:
    word -= word >> 1 & _PAIRS
    word = (word & _QUADS) + (word >> 2 & _QUADS)
    return (((word + (word >> 4)) & _OCTETS) * _ONES) >> 56 & 127


class Adjacency:
    """Of the rays of a cone with ``count`` inequalities, whose 2-faces have supports of ``most`` at most."""

    def __init__(self, supports: Sequence[int], count: int, most: int) -> None:
        self._count, self._most = count, most
        self._width, self._length = width, length = count // 64 + 1, (len(supports) + 63) // 64
        self._supports = words(supports, width)
        self._holders, self._everyone = array("Q", [0]) * (count * length), array("Q", [0]) * length
        self._transpose(len(supports))
        self._tight = array("q", [0]) * (count + 1)
        self._witnesses, self._known = array("q", [0]) * _WITNESSES, 0
        """Rays that stood between the present one and another. They tend to do so again."""
        self.effort = 0
        """The words that it has looked at, for pairs whose supports are small enough."""

    def _transpose(self, rays: int) -> None:
        width, length = self._width, self._length
        for ray in range(rays):
            bit = 1
            bit <<= ray & 63
            self._everyone[ray >> 6] |= bit
            for i in range(self._count):
                self._holders[i * length + (ray >> 6)] |= bit * (
                    self._supports[ray * width + (i >> 6)] >> (i & 63) & 1
                )

    def neighbours(self, first: int, others: Sequence[int]) -> list[int]:
        """Rays go by their positions. ``others`` is an ``array("q")``."""
        found, width, self._known = [], self._width, 0
        if len(others) > 500:
            let_signals_through()
        supports, own, most = self._supports, self._supports[first * width], self._most
        for k in range(len(others)):
            second = others[k]
            if (size := bit_count(supports[second * width] | own)) > most:
                continue
            for i in range(1, width):
                size += bit_count(supports[second * width + i] | supports[first * width + i])
            if size <= most and not self._has_witness(first, second) and self._are_alone(first, second):
                found.append(second)
        return found

    def _has_witness(self, first: int, second: int) -> bool:
        width = self._width
        for k in range(self._known):
            third, outside = self._witnesses[k], 0
            for i in range(width):
                union = self._supports[first * width + i] | self._supports[second * width + i]
                outside |= self._supports[third * width + i] & ~union
            if not outside and third != second:
                self._witnesses[k], self._witnesses[k // 2] = self._witnesses[k // 2], third
                self.effort += 2 * k + 4
                return True
        self.effort += self._known
        return False

    def _are_alone(self, first: int, second: int) -> bool:
        tight = 0
        self.effort += self._count
        for i in range(self._count):
            union = (
                self._supports[first * self._width + (i >> 6)]
                | self._supports[second * self._width + (i >> 6)]
            )
            self._tight[tight] = i * self._length
            tight += not union >> (i & 63) & 1
        for k in range(self._length):
            rays, i = self._everyone[k], 0
            while rays and i < tight:
                rays, i = rays & ~self._holders[self._tight[i] + k], i + 1
            self.effort += i + 2
            while rays:
                third = 64 * k + bit_count(~rays & (rays - 1))
                if third != first and third != second:
                    self._known = min(self._known + 1, _WITNESSES)
                    self._witnesses[self._known - 1] = third
                    return False
                rays &= rays - 1
        return True
