"""The five operators of the paper."""

from macmahon.operators.omega import Elementary


class PT(Elementary):
    """The terms with no negative power of the variables.

    >>> PT("l")(IteratedLaurentField("l x y")("1/((1 - l*x)*(1 - y/l))")).simplify()
    1/((1 - l*x)*(1 - x*y))
    """

    __slots__ = ()
    rule, symbol = "PT", r"\mathrm{PT}"


class CT(Elementary):
    """The constant term in the variables.

    >>> CT("x")(IteratedLaurentField("x y")("x/(x - y)")), CT("x")(IteratedLaurentField("y x")("x/(x - y)"))
    (1, 0)
    """

    __slots__ = ()
    rule, symbol = "CT", r"\mathrm{CT}"


class Res(Elementary):
    """The residue: the coefficient of the power -1 of each variable.

    >>> Res("l")(IteratedLaurentField("l x y")("1/((1 - l*x)*(1 - y/l))")).simplify()
    y/(1 - x*y)
    """

    __slots__ = ()
    rule, symbol = "Res", r"\mathrm{Res}"


class OmegaGE(Elementary):
    """MacMahon's Ω≥: `PT`, and then the variables set to 1. Raises `DivergenceError` if that has no sum.

    >>> OmegaGE("l")(IteratedLaurentField("l x y")("1/((1 - l^2*x)*(1 - y/l^3))")).simplify()
    (1 + x^2*y)/((1 - x)*(1 - x^3*y^2))
    """

    __slots__ = ()
    rule, symbol = "GE", r"\Omega_{\geq}"


class OmegaEQ(Elementary):
    """MacMahon's Ω=, his name for `CT`.

    >>> OmegaEQ("l")(IteratedLaurentField("l x y")("1/((1 - l^2*x)*(1 - y/l^3))")).simplify()
    1/(1 - x^3*y^2)
    """

    __slots__ = ()
    rule, symbol = "CT", r"\Omega_{=}"
