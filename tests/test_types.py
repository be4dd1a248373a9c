"""A type checker sees what the public calls give."""

import re
from pathlib import Path

import pytest

EXPECTED = {
    "S.count()": {"int", "PiecewiseQuasipolynomial"},
    "S.sum('x')": {"int", "Fraction", "PiecewiseQuasipolynomial"},
    "S.volume()": {"int", "Fraction", "PiecewiseQuasipolynomial"},
    "S.generating_function()": {"ElliottRational", "ParametricSeries"},
    "S.graded_series()": {"ElliottRational", "ParametricSeries"},
    "S.ehrhart_series()": {"ElliottRational"},
    **{
        text: {"ElliottRational"}
        for text in ("F + F", "F * 2", "F / F", "1 - F", "-F", "F**2", "F.subs(x=1)")
    },
    "F * K.series('exp(x)')": {"IteratedLaurentSeries"},
    "OmegaGE('x')(F)": {"ElliottRational"},
}


def test_mypy_reveals_a_real_type_for_each_answer():
    api = pytest.importorskip("mypy.api")
    start = "from macmahon import *\nS = LinearSystem('x <= 3')\nK = IteratedLaurentField('x')\nF = K('x')\n"
    program = start + "".join(f"reveal_type({text})\n" for text in EXPECTED)
    root = Path(__file__).parents[1]
    settings = ["--config-file=", f"--cache-dir={root / '.mypy_cache'}", "--follow-imports=silent"]
    report, _, status = api.run([*settings, "-c", program])
    revealed = [set(re.findall(r"(\w+)(?: \||$)", kind)) for kind in re.findall(r'is "(.*)"', report)]
    assert (status, revealed) == (0, list(EXPECTED.values())), report
