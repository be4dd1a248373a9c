"""Hilbert series of invariants, against classical results."""

from math import comb, prod

import pytest

from macmahon import InputError, LimitError
from macmahon.invariants import hilbert_series
from macmahon.invariants.root_systems import LieGroup

FUNDAMENTAL = {  # the dimensions, in Bourbaki's order
    "A4": [5, 10, 10, 5],
    "B3": [7, 21, 8],
    "C3": [6, 14, 14],
    "D5": [10, 45, 120, 16, 16],
    "E6": [27, 78, 351, 2925, 351, 27],
    "E7": [133, 912, None, None, None, 1539, 56],
    "E8": [3875, *[None] * 6, 248],
    "F4": [52, 1274, 273, 26],
    "G2": [7, 14],
}


@pytest.mark.parametrize("name", FUNDAMENTAL)
def test_the_weights_of_a_fundamental_representation_add_up_to_its_dimension(name):
    group = LieGroup.named(name)
    for i, dimension in enumerate(FUNDAMENTAL[name]):
        highest = tuple(int(i == j) for j in range(group.rank))
        assert (
            dimension is None or sum(group.weights(highest).values()) == group.dimension(highest) == dimension
        )


@pytest.mark.parametrize(("name", "highest"), [("G2", (2, 1)), ("B3", (1, 1, 1)), ("A1xC2", (3, 2, 1))])
def test_freudenthals_multiplicities_add_up_to_weyls_dimension(name, highest):
    group = LieGroup.named(name)
    assert sum(group.weights(highest).values()) == group.dimension(highest)


@pytest.mark.parametrize(
    ("group", "weights", "degrees"),
    [
        ("A2", [[3, 0]], [4, 6]),
        ("A3", [[1, 0, 1]], [2, 3, 4]),
        ("B2", [[0, 2]], [2, 4]),
        ("C3", [[0, 1, 0]], [2, 3]),
        ("D4", [[0, 0, 0, 1]], [2]),
        ("G2", [[0, 1]], [2, 6]),
        ("G2", [[1, 0], [1, 0]], [2, 2, 2]),
        ("A1xA1xA1", [[1, 1, 1]], [4]),
        ("A1xA1", [[0, 0], [1, 1]], [1, 2]),
    ],
)
def test_a_free_ring_of_invariants_has_its_classical_degrees(group, weights, degrees):
    H = hilbert_series(group, *weights)
    assert H * prod(1 - H.field("t") ** d for d in degrees) == 1


def test_the_binary_sextic_has_one_skew_invariant():
    shown = "(1 + t^15)/((1 - t^2)*(1 - t^4)*(1 - t^6)*(1 - t^10))"
    assert str(hilbert_series("A1", [6]).with_denominator(2, 4, 6, 10)) == shown


def test_covariants_of_all_orders_fill_the_polynomial_ring():
    series = [hilbert_series("A1", [3], covariant=[k]).coefficients(4) for k in range(10)]
    assert [sum((k + 1) * s[n] for k, s in enumerate(series)) for n in range(4)] == [
        comb(n + 3, 3) for n in range(4)
    ]
    assert str(hilbert_series("A2", [1, 0], covariant=[1, 0])) == "t"


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (("E9", [1]), InputError, "no simple group"),
        (("A2", [1]), InputError, "list of 2"),
        (("A1", [-1]), InputError, "negative"),
        (("A1",), InputError, "at least one"),
        (("E8", [9] * 8), LimitError, "weights"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, error, cause):
    with pytest.raises(error, match=cause):
        hilbert_series(*arguments)
