"""What every operator does: compose lazily, apply, plan and explain."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar, Unpack, get_args, overload

import attrs

from macmahon import limits
from macmahon.algebra import ElliottRational, IteratedLaurentField, IteratedLaurentSeries, RationalFunction
from macmahon.algebra.field import InParameters
from macmahon.engines.xin import METHODS
from macmahon.errors import InputError
from macmahon.notation.names import split_names
from macmahon.notation.writing.printing import latex_name
from macmahon.operators.checkpoint_key import identity
from macmahon.operators.embedding import Rule
from macmahon.operators.evaluation import Stage, Strategy, by_elliott
from macmahon.operators.on_products import evaluate
from macmahon.runtime import Json, Run, RunOptions

if TYPE_CHECKING:
    from macmahon.operators.explanations import Explanation
    from macmahon.operators.plans import Plan

Variables = str | IteratedLaurentSeries | Iterable[str | IteratedLaurentSeries]
Algorithm = Literal["partial-fractions", "elliott"]
_ALGORITHMS = get_args(Algorithm)
_Family = TypeVar("_Family", bound=InParameters[ElliottRational])


class CallOptions(RunOptions, total=False):
    order: Variables | None
    method: str | None
    reorder: bool
    algorithm: Algorithm


@attrs.frozen(repr=False)
class OmegaOperator:
    """An operator that selects terms of a series by their exponents in some variables.

    It knows its variables by name, so it applies in any field that has them. ``A @ B`` is "B, then A". It
    computes nothing, and when it is applied all its variables are planned together.

    >>> K = IteratedLaurentField("l m x y z")
    >>> op = OmegaGE("l") @ OmegaEQ("m")
    >>> op(K("1/((1 - l*m*x)*(1 - y/l)*(1 - z/m))")).simplify()
    1/((1 - x*z)*(1 - x*y*z))
    """

    _parts: tuple[Elementary, ...] = attrs.field(alias="parts")

    @property
    def _elementary(self) -> tuple[Elementary, ...]:
        """The operators to apply, in the order of application."""
        return self._parts

    @property
    def steps(self) -> tuple[tuple[str, Rule], ...]:
        """Each variable with its rule, in the order of application. :meta private:"""
        return tuple((name, part.rule) for part in self._elementary for name in part.variables)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables that it acts on.

        >>> (CT("x") @ PT("y z")).variables
        ('y', 'z', 'x')
        """
        return tuple(dict.fromkeys(name for part in self._elementary for name in part._names))  # noqa: SLF001

    def __matmul__(self, other: OmegaOperator) -> OmegaOperator:
        if not isinstance(other, OmegaOperator):
            return NotImplemented
        return OmegaOperator(other._elementary + self._elementary)

    @overload
    def __call__(self, operand: ElliottRational, /, **options: Unpack[CallOptions]) -> ElliottRational: ...

    @overload
    def __call__(
        self, operand: IteratedLaurentSeries, /, **options: Unpack[CallOptions]
    ) -> IteratedLaurentSeries: ...

    @overload
    def __call__(self, operand: _Family, /, **options: Unpack[CallOptions]) -> _Family: ...

    def __call__(
        self,
        operand: Any,
        /,
        *,
        order: Variables | None = None,
        method: str | None = None,
        reorder: bool = True,
        algorithm: Algorithm = "partial-fractions",
        **options: Unpack[RunOptions],
    ) -> IteratedLaurentSeries | InParameters[ElliottRational]:
        """Apply the operator. The result is a sum of terms, not yet combined.

        ``order`` fixes the order of elimination, and ``method`` forces a way to eliminate. Neither changes
        the answer. ``algorithm="elliott"`` is an older spelling of that method, and ``reorder=False`` keeps
        the field's order of monomials in every step.

        >>> F = IteratedLaurentField("l x y")("1/((1 - l*x)*(1 - y/l))")
        >>> CT("l")(F, method="elliott") == CT("l")(F, method="complementary")
        True
        """
        if algorithm not in _ALGORITHMS:
            raise InputError(f"There is no algorithm {algorithm!r}. Choose from {', '.join(_ALGORITHMS)}.")
        if method == "elliott":
            algorithm, method = "elliott", None
        if algorithm == "elliott" and options.get("checkpoint") is not None:
            raise InputError(
                "Elliott's reduction keeps no checkpoint. Leave out checkpoint=, or use another method."
            )
        if (
            not isinstance(operand, IteratedLaurentSeries)
            and hasattr(operand, "pieces")
            and hasattr(operand, "field")
        ):
            field: IteratedLaurentField = operand.field
            stages, _ = self._read(field(0), order, method, reorder)
            with Run(lambda: [repr(self), str(operand)], **options) as run:
                return field.polyhedral().applied(operand, stages, run)
        stages, strategy = self._read(operand, order, method, reorder)
        with Run(lambda: self._identity(operand), **options) as run:
            if not isinstance(operand, ElliottRational):
                from macmahon.operators.on_series import evaluate_lazily

                return evaluate_lazily(operand, stages)
            if algorithm == "elliott":
                with attrs.evolve(limits.current(), terms=run.most_terms):
                    return by_elliott(operand, stages, strategy)
            return evaluate(operand, stages, strategy, run)

    def plan(
        self,
        operand: ElliottRational,
        /,
        *,
        order: Variables | None = None,
        method: str | None = None,
        reorder: bool = True,
    ) -> Plan:
        """The order and methods that it would use, found by a short rehearsal.

        >>> F = IteratedLaurentField("l x y")("1/((1 - l^2*x)*(1 - y/l^3))")
        >>> OmegaGE("l").plan(F)
        1. l: section, 1 term
        """
        from macmahon.operators.plans import make_plan

        return make_plan(_rational(operand), *self._read(operand, order, method, reorder))

    def explain(
        self,
        operand: RationalFunction,
        /,
        *,
        order: Variables | None = None,
        method: str | None = None,
        reorder: bool = True,
    ) -> Explanation:
        """Each step on each term: the factors, their directions, which contribute, and what results.

        >>> F = IteratedLaurentField("l x y")("1/((1 - l*x)*(1 - y/l))")
        >>> [(str(f.binomial), f.contributes) for f in CT("l").explain(F).steps[0].terms[0].factors]
        [('1 - l*x', True), ('1 - y/l', False)]
        """
        from macmahon.operators.explanations import explain_fraction, make_explanation

        if isinstance(operand, RationalFunction) and not isinstance(operand, ElliottRational):
            return explain_fraction(operand, self._read(operand, order, method, reorder)[0])
        return make_explanation(_rational(operand), *self._read(operand, order, method, reorder))

    def _read(
        self, operand: IteratedLaurentSeries, order: Variables | None, method: str | None, reorder: bool
    ) -> tuple[list[Stage], Strategy]:
        """Check the arguments of a call, and turn names into positions in the operand's field."""
        if not isinstance(operand, IteratedLaurentSeries):
            raise InputError(
                f"{self} applies to an element of a field, not to {type(operand).__name__}. "
                "Convert it with K(...), where K = IteratedLaurentField(names)."
            )
        if method == "elliott":
            raise InputError("Elliott's reduction has no plan to show. Use another method.")
        if method is not None and method not in METHODS:
            raise InputError(f"There is no method {method!r}. Choose from {', '.join(METHODS)}, elliott.")
        index = operand.field.index
        names = None if order is None else names_of([order])
        if names is not None and sorted(names) != sorted(self.variables):
            raise InputError(
                f"order= must list each of {' '.join(self.variables)} once, not {' '.join(names)}."
            )
        stages = [Stage(part.rule, tuple(map(index, part.variables))) for part in self._elementary]
        return stages, Strategy(None if names is None else tuple(map(index, names)), method, reorder)

    def _identity(self, operand: IteratedLaurentSeries) -> Json:
        return identity([[part.rule, part.variables] for part in self._elementary], _rational(operand))

    def __repr__(self) -> str:
        return " @ ".join(
            f"{type(part).__name__}({' '.join(part.variables)!r})" for part in reversed(self._elementary)
        )

    def _latex_(self) -> str:
        return self._repr_latex_().strip("$").removeprefix(r"\displaystyle ")

    def _repr_latex_(self) -> str:
        parts = (
            rf"\mathop{{{part.symbol}}}\limits_{{{', '.join(map(latex_name, part.variables))}}}"
            for part in self._elementary
        )
        return "$" + r"\,".join(reversed(list(parts))) + "$"


@attrs.frozen(init=False, repr=False)
class Elementary(OmegaOperator):
    """One rule, for some variables."""

    rule: ClassVar[Rule]
    symbol: ClassVar[str]
    _names: tuple[str, ...] = attrs.field(alias="names")  # under this name in older pickles

    def __init__(self, *variables: Variables) -> None:
        if not (names := names_of(variables)):
            raise InputError(f"{type(self).__name__} needs at least one variable.")
        self.__attrs_init__((), names)

    @property
    def _elementary(self) -> tuple[Elementary, ...]:
        return (self,)


def names_of(variables: Iterable[Variables]) -> tuple[str, ...]:
    """The names of generators, strings of names, and lists of either."""
    names: list[str] = []
    for item in variables:
        if isinstance(item, IteratedLaurentSeries):
            names.append(item.field.names[item.field.index(item)])
        elif isinstance(item, str):
            names += split_names(item)
        elif isinstance(item, Iterable):
            names += names_of(item)
        elif getattr(item, "is_Symbol", False):
            names.append(item.name)
        else:
            raise InputError(f"{item!r} is not a variable. Give generators of a field, or their names.")
    return split_names(names)


def _rational(operand: IteratedLaurentSeries) -> ElliottRational:
    if not isinstance(operand, ElliottRational):
        raise InputError(
            "Plans and checkpoints are for Elliott-rational functions, and explanations for rational "
            "ones, not for other lazy series."
        )
    return operand
