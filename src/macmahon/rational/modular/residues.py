"""Primes of one word, and the way back from residues to integers."""

from collections.abc import Sequence
from random import Random

from flint import fmpq, fmpq_poly, fmpz

PRIME_BITS = 48
"""Products of residues are reduced with a quotient from floating point, which needs a few spare bits."""


class NotInvertible(ArithmeticError):
    """A residue is 0 modulo one of the primes."""


def primes_past(bound: int, attempt: int, bits: int = PRIME_BITS) -> tuple[int, ...]:
    """Primes whose product exceeds the bound, and other ones at each attempt."""
    primes: list[int] = []
    candidate, product = 2**bits - 1 - attempt * 2**30, 1
    while product <= bound:
        if fmpz(candidate).is_prime():
            primes.append(candidate)
            product *= candidate
        candidate -= 2
    return tuple(primes)


def random_direction(dimension: int, attempt: int) -> list[int]:
    """Nonnegative, and almost surely orthogonal to no edge modulo a prime."""
    random = Random(attempt + 1)
    return [random.getrandbits(42) for _ in range(dimension)]


def lifted(residues: Sequence[Sequence[int]], primes: Sequence[int]) -> list[int]:
    """From a list of residues for each prime, the least nonnegative integers that have them (Garner)."""
    values, modulus = [0] * len(residues[0]), 1
    for row, p in zip(residues, primes):
        unit = pow(modulus, -1, p)
        values = [v + modulus * ((r - v) % p * unit % p) for v, r in zip(values, row)]
        modulus *= p
    return values


def inverse(value: int, prime: int) -> int:
    try:
        return pow(value, -1, prime)
    except ValueError:
        raise NotInvertible from None


def residues_of(numbers: Sequence[fmpq], primes: Sequence[int]) -> list[list[int]]:
    """By prime, the residues of rationals whose denominators no prime divides."""
    scale = fmpq_poly(list(numbers)).denom()
    whole = [int(number * scale) for number in numbers]
    return [[c * unit % p for c in whole] for p in primes for unit in [pow(int(scale), -1, p)]]
