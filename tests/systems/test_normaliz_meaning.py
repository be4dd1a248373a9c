"""Questions about Normaliz files. The expected series and volumes are those of Normaliz 3.11."""

from fractions import Fraction

import pytest

from macmahon import DivergenceError, InputError, LinearSystem, verify

pytestmark = pytest.mark.filterwarnings("error")


def read(text):
    return LinearSystem.read(f"amb_space {text}".encode())


@pytest.mark.parametrize(
    ("file", "coefficients"),
    [
        ("2 cone 2 1 0 1 3", [1, 4, 7, 10]),
        ("2 cone 3 1 0 1 3 2 1", [1, 4, 7, 10]),
        ("2 inequalities 2 0 1 3 -1 TestArithOverflowFullCone", [1, 4, 7, 10]),
        ("2 cone_and_lattice 2 2 0 0 2", [1, 2, 3, 4]),
        ("2 congruences 1 1 1 2", [1, 3, 5, 7]),
        ("4 equations 1 1 1 -1 -1", [1, 4, 9, 16]),
        ("3 cone 2 1 0 1 1 2 1 subspace 1 1 1 0", [1, 3, 5, 7]),
        ("3 inequalities 2 1 -1 0 0 1 -1", [1, 2, 3, 4]),
        ("2 cone 3 1 1 -1 -1 0 1 grading -1 1", [1, 1, 1, 1]),
    ],
)
def test_a_series_is_in_the_implicit_grading_and_modulo_lines(file, coefficients):
    series = (system := read(file)).graded_series()
    assert series.coefficients(4) == coefficients
    assert verify(series, system.graded_series, seconds=2).status != "differs"


def test_a_cone_is_measured_and_counted_at_degree_1():
    assert read("2 cone 2 1 0 1 3 Deg1Elements").count() == 4
    assert read("2 cone 2 1 0 1 3").volume() == 3
    assert read("2 cone 2 1 0 0 1 grading 2 2 Volume").volume() == Fraction(1, 2)
    assert read("2 cone 2 1 0 0 1 grading 2 2 Multiplicity").volume() == 1
    assert read("2 cone 2 1 0 1 3 grading 1 0 Integral polynomial x[2]^2;").integral() == 9


def test_what_has_no_answer_there_has_none_here():
    with pytest.raises(InputError, match="no grading"):
        read("2 cone 2 2 1 1 3").volume()
    with pytest.raises(DivergenceError):
        read("2 cone 1 0 1 subspace 1 1 0 grading 1 1").graded_series()
    with pytest.raises(DivergenceError):
        read("2 cone 2 1 0 1 3").count()


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("vertices\n2 3\n1 0 1\n1 2 1\n", "list of vertices"),
        ("2\n2 3\n1 1 0\n1 -1 3\n2 3\n1 1 -5\n1 -1 7\n", "union"),
        ("2 3\n1 1 0\n1 -1 3\n2 3\n1 1 -5\n1 -1 7\n", "union"),
        ("1 4\n1 1 0 0\n1 4\n1 -1 1 0\n0 3\n", "union"),
        ("2 5\n1 1 0 0 0\n0 1 -2 0 0\nE 1\nP 1\n", "existential"),
    ],
)
def test_the_other_files_of_barvinok_are_refused_by_name(file, name):
    with pytest.raises(InputError, match=name):
        LinearSystem.read(file.encode())
