import subprocess
import sys

import sympy

from macmahon import IteratedLaurentField, LexOrder
from macmahon.terms import Term

K = IteratedLaurentField("x y")


def test_a_notebook_gets_typeset_mathematics():
    assert K._repr_latex_() == r"$\mathbb{Q}\langle\!\langle x, y \rangle\!\rangle$"
    assert K("x/(1 - y)")._repr_latex_() == r"$\displaystyle \frac{x}{1 - y}$"
    assert K("1/(1 - x)^2").quasipolynomial()._repr_latex_() == r"$\displaystyle n + 1$"
    assert (
        repr(IteratedLaurentField("x", order=LexOrder(), base=sympy.GF(5))) == "GF(5)<<x>> under LexOrder()"
    )


def test_a_long_sum_shows_a_summary_and_prints_whole():
    total = K.from_terms([Term({(k, 0): 1}, (((0, k), 1, 1),)) for k in range(1, 5001)], oriented=True)
    for shown in (repr(total), total._repr_latex_()):
        assert "a sum of 5,000 terms" in shown and len(shown) < 200
    assert str(total).count("/") == 5000


def test_a_long_polynomial_or_fraction_shows_a_summary():
    assert "5,151 monomials" in repr(K("(1 + x + y)^100"))
    assert "5,151 monomials over 1 binomial" in repr(K("(1 + x + y)^100/(1 - x)"))


def test_rational_work_imports_no_sympy():
    code = (
        "import sys; from macmahon import IteratedLaurentField as F; f = F('x')('1/(1+x+x^2) + 1/(2-2x)');"
        "print(f.simplify(), hash(f), f.quasipolynomial(), f.evaluate(x=2));"
        "assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_a_long_sum_in_sympys_format_compiles():
    K = IteratedLaurentField("x")
    text = format(K(" + ".join(f"x^{k}" for k in range(4000))), "sympy")
    assert eval(text, {"x": 2}) == 2**4000 - 1
