import json
import shlex
import textwrap
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest
import sympy

import macmahon
from macmahon.notation.writing.printing import FORMATS
from macmahon.polyhedra import pivoting
from tests.notation.values import value

CRUDE = "1/((1-l^2*x)*(1-y/l^3))"
CLOSED = "(1 + x^2*y)/((1 - x)*(1 - x^3*y^2))\n"
QUESTIONS = {
    "omega": [CRUDE, "--ge", "l"],
    "gf": ["2x >= 3y"],
    "series": ["2x >= 3y", "--terms", "4", "--quasipolynomial"],
    "count": ["x + y <= 10"],
    "ehrhart": ["2x + y <= 1", "--terms", "4", "--quasipolynomial"],
}


@pytest.mark.parametrize("name", ["", *QUESTIONS])
def test_the_example_in_each_help_is_true(command, name):
    status, text, _ = command(*name.split(), "--help")
    typed, shown = text.partition("  $ macmahon ")[2].split("\n", 1)
    assert status == 0
    assert typed.startswith(name)
    assert command(*shlex.split(typed)) == (0, textwrap.dedent(shown), "")


def test_the_version_is_the_librarys_and_tells_how_the_loops_run(command):
    status, out, _ = command("--version")
    kind = "interpreted" if pivoting.__file__.endswith(".py") else "compiled"
    assert status == 0 and out.startswith(f"macmahon {macmahon.__version__} ({kind} loops")


@pytest.mark.parametrize(
    ("flag", "answer"), [("ge", "3 + x"), ("eq", "2"), ("ct", "2"), ("pt", "2 + l + l*x"), ("res", "5")]
)
def test_each_flag_applies_its_operator(command, flag, answer):
    assert command("omega", "5/l + 2 + l + l*x", f"--{flag}", "l") == (0, answer + "\n", "")


def test_operators_apply_in_the_order_written(command):
    assert command("omega", "1/l + 2 + l", "--pt", "l", "--res", "l").out == "0\n"
    assert command("omega", "1/l + 2 + l", "--res", "l", "--pt", "l").out == "1\n"


def test_the_field_decides_an_expansion_and_by_default_has_the_eliminated_variables_first(command):
    assert command("omega", "x/(x - y)", "--ct", "x", "--field", "x y").out == "1\n"
    assert command("omega", "x/(x - y)", "--ct", "y", "--field", "x y").out == "1\n"
    assert command("omega", "x/(x - y)", "--ct", "y").out == "0\n"


def test_an_eliminated_variable_may_be_spelled_another_way(command):
    assert command("omega", "1/((1−λ₁²x)(1−y/λ₁³))", "--ge", "lambda1") == (0, CLOSED, "")


def test_a_sum_has_the_value_of_the_single_fraction(command):
    x, y = Fraction(1, 2), Fraction(1, 3)
    text = command("omega", CRUDE, "--ge", "l", "--sum").out
    assert value(text, {"x": x, "y": y}) == (1 + x**2 * y) / ((1 - x) * (1 - x**3 * y**2))


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        (["omega", "-l-1", "--ge", "l"], "-2"),
        (["omega", "--ge", "f", "-f*h"], "-h"),
        (["omega", "--ge", "h", "--", "-h"], "-1"),
        (["count", "-2<=x<=1"], "4"),
        (["count", "-f - h >= -1"], "3"),
        (["count", "--x<=3"], "4"),
        (["count", "x <= 1", "--free", "x,y", "-y<=x", "y <= 0"], "3"),
        (["series", "x <= 1", "y <= 0", "--weights", "-1,2"], "1 + 1/q"),
    ],
)
def test_an_input_may_begin_with_a_minus_sign(command, arguments, answer):
    assert command(*arguments) == (0, answer + "\n", "")


@pytest.mark.parametrize("options", [["2,3"], ["[2, 3]"], ["b=3, a=2"], ["3 2", "--variables", "b a"]])
def test_weights_go_by_position_or_by_name(command, options):
    assert command("series", "a = 1", "b <= 1", "--weights", *options).out == "q^2 + q^5\n"


def test_coefficients_begin_where_they_are_asked_to(command):
    series = ["series", "-1 <= x <= 1", "--terms", "3"]
    assert command(*series, "--start", "-2") == (0, "1/q + 1 + q\n[0, 1, 1]\n", "")
    _, out, err = command(*series)
    assert out.endswith("[1, 1, 0]\n")
    assert "--start -1" in err


def test_a_formula_that_fails_at_first_says_where_it_starts(command):
    _, out, err = command("series", "x >= 3", "--quasipolynomial")
    assert out == "q^3/(1 - q)\n1  for n >= 3\n"
    assert "n >= 3" in err


def test_the_input_may_come_from_a_file_or_a_pipe(command):
    Path("crude.txt").write_bytes(f"{CRUDE};\r\n".encode("utf-16"))
    assert command("omega", "-f", "crude.txt", "--ge", "l").out == CLOSED
    assert command("omega", "-f", "-", "--ge", "l", stdin=CRUDE.encode()).out == CLOSED
    assert command("count", "-f", "-", "--free", "x", stdin=b"x + y = 0\ny <= 2").out == "3\n"
    assert command("count", "-f", "-", stdin=b"2 2\n1 2\n1 -3").out == "1\n"
    assert (
        command("count", "-f", "-", "--input-format", "latte-vertices", stdin=b"2 2\n1 2\n1 -3").out == "6\n"
    )


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", QUESTIONS)
def test_every_command_has_every_format(command, name, format):
    status, out, err = command(name, *QUESTIONS[name], "--format", format)
    assert (status, err, out.count("\n")) == (0, "", 3 if "--terms" in QUESTIONS[name] else 1)
    if name != "count":
        assert {"latex": r"\frac", "sympy": "**"}.get(format, "^") in out


def test_sympy_reads_a_series_its_coefficients_and_their_formula(command):
    out = command("ehrhart", "2x + y <= 1", "--terms", "7", "--quasipolynomial", "--format", "sympy").out
    series, coefficients, formula = map(sympy.sympify, out.splitlines())
    expected = [sum(n - 2 * x + 1 for x in range(n // 2 + 1)) for n in range(7)]
    q, n = sympy.symbols("q n")
    assert series == 1 / ((1 - q) ** 2 * (1 - q**2))
    assert coefficients == [formula.subs(n, k) for k in range(7)] == expected


def test_json_is_a_saved_result(command):
    def loaded(name):
        Path("answer.json").write_text(out := command(name, *QUESTIONS[name], "--format", "json").out)
        assert json.loads(out)["version"] == 1
        return macmahon.load("answer.json")

    assert f"{loaded('omega')}\n" == f"{loaded('gf')}\n" == CLOSED
    assert loaded("count") == 66
    assert loaded("series")["coefficients"] == [1, 1, 1, 2]
    assert loaded("ehrhart")["quasipolynomial"](3) == 6


def test_an_answer_of_any_length_is_printed(command):
    assert command("count", "x < 1" + "0" * 5000).out == "1" + "0" * 5000 + "\n"


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_check_is_reported_beside_the_answer(command, name):
    status, out, err = command(name, *QUESTIONS[name], "--verify")
    assert (status, out) == (0, command(name, *QUESTIONS[name]).out)
    assert "agree" in err.lower()


def test_a_check_that_compares_nothing_is_no_success(command, monkeypatch):
    monkeypatch.setattr("macmahon.verification.verify", partial(macmahon.verify, seconds=0.001))
    status, out, err = command(
        "count", " + ".join(f"{n**3 + 1}x{n}" for n in range(9, 18)) + " = 10^12", "--verify"
    )
    assert (status, out.strip().isdigit()) == (3, True)
    assert "nothing was compared" in err


def test_a_wrong_answer_fails_its_check(command, monkeypatch):
    monkeypatch.setattr("macmahon.systems.answers.sums.count", lambda *_: 65)
    assert command("count", "x + y <= 10", "--verify").status == 1


@pytest.mark.parametrize(
    "arguments",
    [["omega", *QUESTIONS["omega"]], ["gf", "2x >= 3y"], ["count", "x + y + z = 4"], ["ehrhart", "2x <= 1"]],
)
def test_a_picture_is_saved(command, arguments):
    assert command(*arguments, "--plot", "picture.svg").status == 0
    assert "<svg" in Path("picture.svg").read_text()


def test_the_options_of_a_run_reach_it(command):
    assert (
        command("omega", CRUDE, "--ge", "l", "--workers", "2", "--checkpoint", "saved", "--no-progress").out
        == CLOSED
    )
    Path("notes").write_text("not a checkpoint")
    assert command("omega", CRUDE, "--ge", "l", "--checkpoint", "notes").status == 2
    assert Path("notes").read_text() == "not a checkpoint"


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        (["x + y + xy", "--ct", "x"], "write x*y"),
        (["1/((1 - lx)*(1 - mu/l))", "--ge", "l"], "write l*x"),
        (["1/(1 - mu)", "--ge", "m"], "does not contain m"),
    ],
)
def test_a_warning_is_one_line_beside_the_answer(command, arguments, warning):
    status, out, err = command("omega", *arguments)
    assert (status, out.count("\n"), err.count("\n")) == (0, 1, 1)
    assert warning in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "name a command"),
        ("solve x", "invalid choice"),
        ("count", "give the input"),
        ("count x=1 ''", "empty"),
        ("count x=1 -f x", "give the input"),
        ("count x=1 --term 3", "unrecognized"),
        ("count x=1 --format tex", "latex"),
        ("count x=1 --input-format latte", "there is none"),
        ("count -f absent", "Cannot read absent"),
        ("count -f -", "empty"),
        ("count x*y=1", "not linear"),
        ("count x>=y", "infinitely many"),
        ("count x=1 --free z", "z is named as free"),
        ("count x=1 --workers 0", "not positive"),
        ("count x=1 --workers -2", "not positive"),
        ("count x=1 --limit depth=3", "nesting"),
        ("count x=1 --limit memory=lots", "not an integer"),
        ("count x=((1)) --limit nesting=1 --limit memory=4G", "--limit nesting="),
        ("count x=1 --plot picture.doc", "png"),
        ("count x=1 --scheduler ''", "address"),
        ("series x=1 --weights 1,2", "weights"),
        ("series x=1 --weights 1.5", "not an integer"),
        ("series x=1 --weights x=1,x=2", "one weight"),
        ("series x=1 --terms -1", "negative"),
        ("series x=1 --terms 10^12", "limit"),
        ("series x=1 --start 1", "--terms"),
        ("omega x", "--ge"),
        ("omega x --ge l m", "in quotes"),
        ("omega x --ge ''", "variable"),
        ("omega 1/2x --ge x", "1/(2*x)"),
        ("omega 1/(x-x) --ge x", "zero"),
        ("omega 9^9^9 --ge x", "digits"),
        ("omega 1/(1-x-y) --ge x", "diverges"),
        ("omega 1/(1-2*l) --ge l", "diverges"),
        ("omega x+y --ge x --field x", "y"),
        ("omega 1/((1-l^7*x)*(1-l^5*z)*(1-y/l^3)*(1-w/l^2)) --ge l --max-terms 1", "terms"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(command, line, cause):
    status, out, err = command(*shlex.split(line))
    assert (status, out) == (2, "")
    assert cause in err
