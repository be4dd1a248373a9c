"""Blocks of words. Compiled modules call the C functions of ``memory.pxd``, and interpreted ones these."""

from typing import TypeAlias

Block: TypeAlias = list[int]


def zeros(count: int) -> Block:
    return [0] * count


def resized(block: Block, count: int) -> Block:
    """The block with room for so many words. The new ones hold no particular value."""
    block += [0] * (count - len(block))
    return block


def release(block: Block) -> None:
    """Give a block back. Python collects a list by itself."""


def fitted(number: int, bits: int) -> int:
    """The number itself. The C function raises ``OverflowError`` unless its size is below ``2^bits``."""
    return number
