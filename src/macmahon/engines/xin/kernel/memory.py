"""Blocks of words. Compiled modules call the C functions of ``memory.pxd``, and interpreted ones these."""

from typing import Any, TypeAlias

Block: TypeAlias = list[int]


def zeros(count: int) -> Block:
    return [0] * count


def inside(owner: object, count: int) -> Block:
    """A block that needs no allocation: in C, the owner's last member, which is an array of so many zeros."""
    return [0] * count


def resized(block: Block, count: int) -> Block:
    """A block of so many words, in place of another. The new words hold no particular value."""
    block += [0] * (count - len(block))
    return block


def moved(block: Block, used: int, count: int) -> Block:
    """The same for a block that lies inside its owner, and has so many words in use."""
    return resized(block, count)


def release(block: Block) -> None:
    """Give back a block that was allocated. Python collects a list by itself."""


def hold(block: Block, i: int, thing: Any) -> None:
    """Keep an object in a word that holds none."""
    block[i] = thing


def held(block: Block, i: int) -> Any:
    return block[i]


def drop(block: Block, i: int) -> None:
    """Let go of the object in a word."""


def fitted(number: int, bits: int) -> int:
    """The number itself. The C function raises ``OverflowError`` unless its size is below ``2^bits``."""
    return number


def has_room(total: int, a: int, b: int) -> bool:
    """Whether a word surely holds ``total + a·b``."""
    return True
