"""The commands that answer with formulas."""

import pytest

from macmahon.storage import loads

TRIANGLE = b"3 5\n1 1 0 0 0\n1 0 1 0 0\n1 -1 -1 1 0\n\n1 3\n1 1 0\n"


@pytest.mark.parametrize(
    ("words", "printed"),
    [
        (["count", "x + y <= n", "--parameters", "n"], "(n + 1)*(n + 2)/2"),
        (["count", "x + y + z = n", "x <= m", "--parameters", "m n", "--at", "m=3,n=10"], "38"),
        (["count", "x <= n", "--parameters", "n", "--format", "isl"], "[n] -> { (n + 1) : n >= 0 }"),
        (["sum", "x/2", "x <= 5"], "15/2"),
        (["minimize", "-x/2", "x <= 5", "--format", "mathematica"], "-5/2\n{5}"),
        (["series", "a, b <= 1", "--up-to", "(a b)"], "1 + q + q^2"),
        (["volume", "x + y <= t", "--parameters", "t", "--at", "t=1/2"], "1/8"),
        (["omega", "1/(1-l-t/l)", "--ct", "l"], "1/sqrt(1 - 4*t)"),
        (
            ["series", "a <= b <= n", "--parameters", "n"],
            "(1 - q^(n + 1))*(1 - q^(n + 2))/((1 - q)*(1 - q^2))",
        ),
        (["volume", "x + y <= 1", "--format", "latex"], r"\frac{1}{2}"),
        (["volume", "x <= n", "--parameters", "n", "--integrand", "x"], "n^2/2"),
        (["series", "a <= n", "--parameters", "n", "--at", "n=1", "--terms", "3"], "1 + q\n[1, 1, 0]"),
        (["series", "a <= b", "--weights", "1,0;0,1", "--names", "u v"], "1/((1 - v)*(1 - u*v))"),
        (["ehrhart", "x <= 1", "--summand", "x"], "q/(1 - q)^3"),
        (["omega", "l^(-k)/(1 - l*x)", "--ge", "l", "--parameters", "k"], "x^k/(1 - x)"),
        (["omega", "1/((1-l-l^2)*(1-2*x/l))", "--ct", "l", "--terms", "3"], "1/(1 - 2*x - 4*x^2)\n[1, 2, 8]"),
        (["omega", "1/(1-l-t/l)", "--ct", "l", "--terms", "4"], "[1, 2, 6, 20]"),
    ],
)
def test_a_command_prints_its_formula(command, words, printed):
    assert command(*words) == (0, printed + "\n", "")


def test_a_polylib_file_is_counted_in_its_parameter(command):
    f = loads(command("count", "-f", "-", "--format", "json", stdin=TRIANGLE).out)
    assert [f(n) for n in range(5)] == [1, 3, 6, 10, 15]


def test_chambers_are_drawn(command, tmp_path):
    assert command("count", "x <= m", "x <= n", "--parameters", "m n", "--plot", "pieces.png").status == 0
    assert (tmp_path / "pieces.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["count", "x <= 3", "--at", "n=1"], "--parameters"),
        (["count", "x <= m + n", "--parameters", "m n", "--at", "n=1"], "No value is given for m"),
        (["series", "x <= n", "--parameters", "n", "--terms", "3"], "--at"),
        (["sum", "x <= 3"], "polynomial first"),
        (["maximize", "x <= 3"], "objective first"),
        (["basis", "x <= 3"], "a constant term"),
        (["omega", "1/(1-l-t/l^2)", "--ct", "l"], "root y of"),
    ],
)
def test_a_misuse_is_named(command, words, cause):
    status, _, said = command(*words)
    assert status == 2
    assert cause in said
