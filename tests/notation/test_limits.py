"""Input past a limit is refused before it costs anything."""

import subprocess
import sys

import pytest

from macmahon.errors import LimitError
from macmahon.limits import Limits
from macmahon.notation.constraints import parse_constraints
from macmahon.notation.expressions import names_in, parse_expression
from macmahon.notation.files import read_system

# Without its guard, each of these runs into the cap on memory or the one on time.
CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
from macmahon.errors import LimitError
from macmahon.notation.constraints import parse_constraints
from macmahon.notation.expressions import parse_expression
from macmahon.notation.files import read_system
try:
    {}
except LimitError as error:
    print(error)
"""
EXCESSES = [
    ("input_size", 'parse_expression("x+" * 30_000_000 + "x")'),
    ("input_size", 'read_system("/dev/zero")'),
    ("nesting", 'parse_expression("(" * 20_000_000)'),
    ("nesting", 'parse_constraints("x^" * 10_000_000)'),
    ("digits", 'parse_constraints("x <= 9^9^9")'),
    ("digits", 'parse_constraints("x <= 2^3000000," * 10_000)'),
    ("digits", 'read_system(b"1 2 1e99999999999 1")'),
    ("digits", 'read_system(b"1 4000 1e-900000" + b" 1" * 3999)'),
    ("matrix_entries", 'parse_constraints([f"x{i} <= 1" for i in range(12_000)])'),
    ("matrix_entries", 'read_system(b"0 99999999999")'),
    ("matrix_entries", 'read_system(b"begin 99999999999 3 integer")'),
    ("matrix_entries", 'read_system(b"amb_space 1000000000 nonnegative")'),
    ("matrix_entries", 'read_system(b"amb_space 4000 cone 100000 sparse" + b";" * 100_000)'),
    ("matrix_entries", 'read_system(b"amb_space 3000" + b" cone unit_matrix" * 1000)'),
]


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
@pytest.mark.parametrize(("limit", "call"), EXCESSES)
@pytest.mark.hard
def test_an_excess_is_refused_under_caps_on_memory_and_time(limit, call):
    child = subprocess.run([sys.executable, "-c", CAPPED.format(call)], capture_output=True, text=True)
    assert f"Limits({limit}=...)" in child.stdout, child.stderr


@pytest.mark.parametrize(
    ("limit", "enough", "read"),
    [
        ("input_size", 6, lambda: parse_constraints("x <= 1")),
        ("input_size", 8, lambda: read_system(b"1 2 1 -1")),
        ("nesting", 3, lambda: parse_expression("(x^(2)) + (x^(2))")),
        ("digits", 51, lambda: parse_constraints("x <= 11^48 + 10^51")),
        ("matrix_entries", 6, lambda: read_system(b"1 2 1 -1")),
    ],
)
def test_a_limit_is_where_it_is_set(limit, enough, read):
    with Limits(**{limit: enough}):
        read()
    with Limits(**{limit: enough - 1}), pytest.raises(LimitError) as caught:
        read()
    assert caught.value.limit == limit


def test_a_raised_limit_on_nesting_meets_no_limit_of_pythons():
    text = "1 + (" * 5000 + "x" + ")" * 5000
    with Limits(nesting=5000):
        assert names_in(parse_expression(text)) == ["x"]
        assert parse_constraints(text + " >= 0").inequalities == ((1, 5000),)


def test_powers_of_zero_and_one_cost_nothing():
    assert parse_constraints("x = (-1)^(10^50) + 0^(10^50) + 1^-(10^50)").equations == ((1, -2),)
