from array import array
from math import gcd
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon.rational.modular.residue_vectors import ResidueVectors
from macmahon.rational.modular.residues import lifted, primes_past

(PRIME,) = primes_past(1, 0)
edges = st.integers(0, 2**30).map(lambda gap: 2**63 - 1 - gap)
near_multiples = st.tuples(st.integers(-(2**14), 2**14), st.integers(-2, 2)).map(
    lambda p: p[0] * PRIME + p[1]
)
words = st.lists(
    edges | edges.map(int.__neg__) | near_multiples | st.integers(-PRIME, PRIME), min_size=5, max_size=5
)


def loaded(*rows):
    vectors = ResidueVectors(len(rows) + 1, len(rows[0]))
    vectors.set_prime(PRIME)
    for i, row in enumerate(rows, 1):
        vectors.load(i, array("q", row), 0, 1)
    return vectors


def result(vectors):
    entries = [vectors.entry(0, i) for i in range(vectors.length)]
    assert max(map(abs, entries)) < PRIME
    return [c % PRIME for c in entries]


@settings(max_examples=150)
@given(words, words)
def test_products_of_any_words_are_exact_and_stay_small(a, b):
    vectors = loaded(a, b)
    vectors.multiply(0, 1, 2)
    assert result(vectors) == [x * y % PRIME for x, y in zip(a, b)]
    vectors.combine(0, 1, -3, 2)
    vectors.multiply_add(0, 0, 0, 1)
    assert result(vectors) == [((x - 3 * y) ** 2 + x) % PRIME for x, y in zip(a, b)]


@given(words, words)
def test_power_series_multiply(a, b):
    vectors = loaded(a, b)
    vectors.convolve(0, 1, 2)
    assert result(vectors) == [sum(a[i] * b[k - i] for i in range(k + 1)) % PRIME for k in range(5)]


@pytest.mark.parametrize(("length", "step"), [(2, 1), (12, 8), (12, 5), (90_001, 1), (40_000, 39_998)])
def test_sums_along_cycles_undo_differences(length, step):
    random, cycles = Random(length), gcd(length, step)
    wanted = [random.randrange(PRIME) for _ in range(length - cycles)]
    wanted += [-sum(wanted[first::cycles]) % PRIME for first in range(cycles)]
    vectors = loaded([(c - wanted[i - step]) % PRIME for i, c in enumerate(wanted)])
    vectors.scale(0, 1, 1)
    vectors.sum_along_cycles(0, step)
    assert result(vectors) == wanted


@given(st.lists(st.integers(1, PRIME - 1), min_size=1, max_size=128))
def test_all_entries_are_inverted_at_once(a):
    vectors = loaded(a)
    vectors.invert(0, 1)
    assert result(vectors) == [pow(c, -1, PRIME) for c in a]
    assert vectors.total(1) % PRIME == sum(a) % PRIME


@given(st.integers(1, 10**100))
def test_a_number_within_the_bound_is_recovered_from_its_residues(number):
    primes = primes_past(number, 0)
    assert lifted([[number % p] for p in primes], primes) == [number]
