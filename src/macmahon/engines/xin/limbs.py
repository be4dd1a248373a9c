"""An integer as digits of `LIMB_BITS` bits, lowest first, which is how an elimination stores coefficients."""

from collections.abc import Sequence

LIMB_BITS = 30
"""A word then holds the product of a limb and a weight of 31 bits, or the sum of many limbs."""


def limbs_of(number: int, count: int) -> list[int]:
    """So many limbs. The last has the sign, and all that the others cannot hold."""
    if count == 1:
        return [number]
    low = count // 2
    return limbs_of(number & (1 << low * LIMB_BITS) - 1, low) + limbs_of(
        number >> low * LIMB_BITS, count - low
    )


def limbs_needed(bits: int) -> int:
    """For an integer of so many bits. The last limb holds up to twice as many as the others."""
    return max((bits - 1) // LIMB_BITS, 1)


def from_limbs(limbs: Sequence[int]) -> int:
    """The limbs may have any size and sign."""
    if len(limbs) < 3:
        return limbs[0] + (limbs[1] << LIMB_BITS) if len(limbs) == 2 else limbs[0]
    low = len(limbs) // 2
    return from_limbs(limbs[:low]) + (from_limbs(limbs[low:]) << low * LIMB_BITS)
