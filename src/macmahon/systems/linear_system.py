"""Systems of linear constraints on integers, and the questions that they answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Unpack

import attrs

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.errors import InputError
from macmahon.notation.constraints import Let
from macmahon.notation.description import SystemDescription
from macmahon.notation.names import Names
from macmahon.options import methods_name_options
from macmahon.runtime import RunOptions
from macmahon.systems import questions
from macmahon.systems.building import as_normaliz, sources
from macmahon.systems.building.sources import Weights
from macmahon.systems.building.system_text import as_latex, as_text, read_call
from macmahon.systems.prepared import Answer, Prepared, Question
from macmahon.systems.questions import Series, Total
from macmahon.systems.solving.solver import Method
from macmahon.systems.solving.summands import Summand

if TYPE_CHECKING:
    from macmahon.operators import OmegaOperator
    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
    from macmahon.systems.answers.optimum import Optimum


@methods_name_options
@attrs.frozen(init=False, repr=False)
class LinearSystem:
    """Linear equations, inequalities and congruences on integer unknowns, and formulas made of them.

    The constraints are text, SymPy relations or a Sage ``Polyhedron``. Unknowns are nonnegative unless they
    are named in ``free`` or have a negative lower bound of their own. ``variables`` sets their order, and
    ``weights`` the default of `graded_series`. With ``parameters``, which have their signs by the same rules,
    each answer is a formula in those. ``let`` gives values to letters, as to k in ``x_1 + ... + x_k``.

    >>> triangles = LinearSystem(["1 <= a <= b <= c", "a + b > c"])
    >>> triangles.graded_series().simplify()
    q^3/((1 - q^2)*(1 - q^3)*(1 - q^4))

    Each method that computes takes the operators' options, and ``method="elimination"``, ``"cones"``,
    ``"triangulation"`` or ``"enumeration"`` to override the choice of engine wherever that one applies.
    """

    _description: SystemDescription

    def __init__(
        self,
        constraints: Any,
        *,
        variables: Names = None,
        free: Names = None,
        weights: Weights | None = None,
        parameters: Names = None,
        let: Let = None,
    ) -> None:
        if (call := read_call(constraints)) is not None:
            constructor, arguments, keywords = call
            given = {"variables": variables, "free": free, "weights": weights, "parameters": parameters}
            keywords |= {name: value for name, value in (given | {"let": let}).items() if value is not None}
            if constructor and (unfit := keywords.keys() & {"free", "parameters", "let"}):
                raise InputError(f"A system from generators takes no {min(unfit)}.")
            if not constructor:  # its signs are settled
                keywords.setdefault("free", "")
            build = getattr(LinearSystem, constructor) if constructor else LinearSystem
            self._describe(build(*arguments, **keywords).prepared.description, None)
        else:
            self._describe(sources.from_constraints(constraints, variables, free, parameters, let), weights)

    def _describe(self, description: SystemDescription, weights: Weights | None) -> None:
        if weights is not None:
            description = attrs.evolve(
                description,
                grading=sources.grading(weights, description.names[: description.parameter_positions.start]),
            )
        object.__setattr__(self, "_description", description)

    @classmethod
    def from_description(cls, description: SystemDescription, weights: Weights | None = None) -> LinearSystem:
        """The system for plain data. :meta private:"""
        system = cls.__new__(cls)
        cls._describe(system, description, weights)
        return system

    @classmethod
    def read(
        cls,
        path: str | PathLike[str] | bytes,
        *,
        format: str | None = None,
        variables: Names = None,
        free: Names = None,
        parameters: Names = None,
        let: Let = None,
    ) -> LinearSystem:
        r"""The system in a LattE, cdd, Normaliz, PolyLib or text file, or in the bytes of one.

        The content tells the format, unless ``format`` names it.

        >>> LinearSystem.read(b"amb_space 2\npolytope 2\n0\n3\n").count()
        4
        """
        from macmahon.notation.files import read_system

        system = read_system(path, format, variables=variables, free=free, parameters=parameters, let=let)
        return (
            cls(system, variables=variables, free=free, parameters=parameters, let=let)
            if isinstance(system, str)
            else cls.from_description(system)
        )

    @classmethod
    def from_matrices(
        cls,
        *,
        ge: tuple[Any, Any] | None = None,
        le: tuple[Any, Any] | None = None,
        eq: tuple[Any, Any] | None = None,
        congruent: tuple[Any, Any, Any] | None = None,
        variables: Names = None,
        free: Names | bool = None,
        weights: Weights | None = None,
    ) -> LinearSystem:
        """``A·x ≥ b``, ``A·x ≤ b`` or ``A·x = b`` for pairs ``(A, b)``; ``A·x ≡ b`` for ``(A, b, moduli)``.

        One number may stand for a whole right-hand side. Signs are as for text, and ``free=True`` frees all.

        >>> LinearSystem.from_matrices(eq=([[1, 5, 10, 25, 50]], [100])).count()
        292
        """
        relations = {"ge": ge, "le": le, "eq": eq, "congruent": congruent}
        given = {name: parts for name, parts in relations.items() if parts is not None}
        return cls.from_description(sources.from_matrices(given, variables, free), weights)

    @classmethod
    def from_generators(
        cls, *, vertices: Any = None, rays: Any = (), variables: Names = None, weights: Weights | None = None
    ) -> LinearSystem:
        """The integer points in the convex hull of the vertices plus the cone of the rays.

        Rays alone make a cone with its apex at 0.

        >>> LinearSystem.from_generators(vertices=[[0, 0], [2, 0], [0, "5/2"]]).count()
        6
        """
        return cls.from_description(sources.from_generators(vertices, rays, variables), weights)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the unknowns, in order.

        >>> LinearSystem("a10 <= a2").variables
        ('a2', 'a10')
        """
        return self._description.names[: self._description.parameter_positions.start]

    @property
    def parameters(self) -> tuple[str, ...]:
        """Their names, in order.

        >>> LinearSystem("[n] -> { [i] : 0 <= i < n }").parameters
        ('n',)
        """
        return self._description.names[len(self.variables) :]

    @property
    def summand(self) -> ElliottRational | str | None:
        r"""What `sum` and `integral` use by default: a Normaliz file's polynomial, or isl's weight as text.

        >>> LinearSystem.read(b"amb_space 2 polytope 2 0 3 polynomial x[1]^2;").summand
        x1^2
        >>> LinearSystem("{ [i] -> i * floor(i/2) : 0 <= i <= 3 }").summand
        'i*floor(i/2)'
        """
        if not self._description.summand or self._description.is_isl_weighted:
            return self._description.summand or None
        numbered = IteratedLaurentField([f"x_{j}" for j in range(1, len(self.variables) + 1)])
        return IteratedLaurentField(self.variables).from_terms(numbered(self._description.summand).summands)

    @property
    def weights(self) -> tuple[int, ...]:
        """The grading that `graded_series` uses by default: the system's own, or else all ones.

        >>> LinearSystem("x = 3y", weights={"x": 1}).weights
        (1, 0)
        """
        found = as_normaliz.grading_of(self._description)
        return found[0] if found else (1,) * len(self.variables)

    def crude(self) -> tuple[OmegaOperator, ElliottRational]:
        """An operator and a crude generating function, which it turns into the generating function.

        >>> omega, F = LinearSystem("2a >= 3b").crude()
        >>> omega(F).simplify()
        (1 + a^2*b)/((1 - a)*(1 - a^3*b^2))
        """
        return self.prepared.ask(questions.Crude(), None, {})

    def generating_function(self, *, method: Method | None = None, **options: Unpack[RunOptions]) -> Series:
        """The sum of one monomial for each solution, in variables named after the unknowns.

        Its field has the default order if the expansion in that lists the solutions, and else one that does.

        >>> LinearSystem("1 <= a < b").generating_function().simplify()
        a*b^2/((1 - b)*(1 - a*b))
        """
        return self.prepared.ask(questions.GeneratingFunction(), method, options)

    def graded_series(
        self,
        weights: Weights | Sequence[Weights] | None = None,
        *,
        names: Names = None,
        summand: object = None,
        up_to: object = None,
        method: Method | None = None,
        **options: Unpack[RunOptions],
    ) -> Series:
        """The series in which ``q^n`` counts the solutions ``x`` with ``weights·x = n``, or sums over them.

        A list of gradings gives a series in as many variables, which ``names`` names. ``up_to`` is as for
        `count`.

        >>> S = LinearSystem("a <= b")
        >>> S.graded_series([2, 1]).simplify()
        1/((1 - q)*(1 - q^3))
        >>> S.graded_series([[1, 1], [1, 0]], names="u v").simplify()
        1/((1 - u)*(1 - u^2*v))
        """
        gradings = [self.weights] if weights is None else sources.gradings(weights, self.variables)
        weight = None if summand is None else self._summand(summand)
        letters = sources.series_names(names, len(gradings))
        question = questions.GradedSeries(gradings, letters, weight, weights is None)
        return self.prepared.ask(
            question if up_to is None else self._orbits(question, up_to), method, options
        )

    def count(
        self, *, up_to: object = None, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> int | PiecewiseQuasipolynomial:
        """The number of solutions: an ``int`` or, with parameters, a `PiecewiseQuasipolynomial`.

        With ``up_to``, the number of orbits under some permutations of the unknowns, which are texts in
        cycles such as ``"(a b)(c d)"``, or a SymPy ``PermutationGroup``.

        >>> LinearSystem("x + y + z <= 10^7").count()
        166666766666685000001
        >>> LinearSystem("x + y <= n", parameters="n").count()
        (n + 1)*(n + 2)/2
        """
        question = questions.Count()
        return self.prepared.ask(
            question if up_to is None else self._orbits(question, up_to), method, options
        )

    def _orbits(self, question: Question[Answer], group: object) -> Question[Answer]:
        from macmahon.systems.answers.orbits import generators_of
        from macmahon.systems.more_questions import Orbits

        return Orbits(question, generators_of(group, self.variables))  # type: ignore[arg-type]

    def maximize(
        self, objective: object, *, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> Optimum:
        """The greatest ``value`` of a linear form on the solutions, and a ``point`` that attains it.

        >>> LinearSystem("not exists a, b, c: n = 6a + 9b + 20c").maximize("n")
        Optimum(value=43, point=(43,))
        """
        from macmahon.systems.more_questions import Best

        return self.prepared.ask(Best(self._objective(objective), 1), method, options)

    def minimize(
        self, objective: object, *, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> Optimum:
        """The least ``value`` of a linear form on the solutions, and a ``point`` that attains it.

        >>> LinearSystem("a + 7b + 10c = 14").minimize("a + b + c")
        Optimum(value=2, point=(0, 2, 0))
        """
        from macmahon.systems.more_questions import Best

        return self.prepared.ask(Best(self._objective(objective), -1), method, options)

    def sample(
        self,
        size: int = 1,
        *,
        seed: int | None = None,
        method: Method | None = None,
        **options: Unpack[RunOptions],
    ) -> list[tuple[int, ...]]:
        """So many solutions, exactly uniform and independent. A ``seed`` makes the list repeatable.

        >>> [sum(point) for point in LinearSystem("a + b + c = 10^20").sample(2, seed=1)]
        [100000000000000000000, 100000000000000000000]
        """
        from macmahon.systems.more_questions import Sample

        return self.prepared.ask(Sample.of(size, seed), method, options)

    def hilbert_basis(
        self, *, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> list[tuple[int, ...]]:
        """MacMahon's fundamental solutions of a homogeneous system: those that are no sum of two others.

        >>> LinearSystem("2a >= 3b").hilbert_basis()
        [(1, 0), (2, 1), (3, 2)]
        """
        from macmahon.systems.more_questions import HilbertBasis

        return self.prepared.ask(HilbertBasis(), method, options)

    def sum(
        self, summand: object = None, *, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> Total:
        """The sum of a polynomial over the solutions: an ``int``, a ``Fraction``, or a formula.

        The polynomial may also be in floors, remainders, ``abs``, ``min`` and ``max``, and have ``binomial``.

        >>> LinearSystem("k <= n", parameters="n").sum("k^3")
        n^2*(n + 1)^2/4
        """
        return self.prepared.ask(questions.WeightedSum(self._summand(summand)), method, options)

    def volume(self, *, method: Method | None = None, **options: Unpack[RunOptions]) -> Total:
        """The exact volume of the real set, in its own dimension, where a cell of the lattice has volume 1.

        With parameters, the dimension is that for general values.

        >>> LinearSystem("2x + 3y <= 1").volume()
        Fraction(1, 12)
        """
        return self.prepared.ask(questions.Integral(None), method, options)

    def integral(
        self, integrand: object = None, *, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> Total:
        """The exact integral of a polynomial, for the measure of `volume`.

        It may have the functions that `sum` takes. Each floor must have finitely many values on the set.

        >>> LinearSystem("x + y <= n", parameters="n").integral("x*y")
        n^4/24
        >>> LinearSystem("x <= 5; y <= 1").integral("floor(x/2)*y")
        2
        """
        weight = Summand.of(self._description, integrand, is_real=True)
        return self.prepared.ask(questions.Integral(weight), method, options)

    def ehrhart_series(
        self, *, summand: object = None, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> ElliottRational:
        """The series in which ``q^n`` counts the solutions when every constant is multiplied by ``n``.

        Strict inequalities stay strict, and moduli stay as they are. An empty set gives 0. With a
        ``summand``, that polynomial is summed over the solutions.

        >>> LinearSystem("x + y <= 1").ehrhart_series().simplify()
        1/(1 - q)^3
        """
        weight = None if summand is None else self._summand(summand)
        return self.prepared.ask(questions.EhrhartSeries(weight), method, options)

    def solutions(self) -> Iterator[tuple[int, ...]]:
        """The solutions in lexicographic order or, if they are infinitely many, by their degree first.

        The degree is that of `weights`. If that leaves a degree infinitely many, it is the sum of the
        absolute values.

        >>> list(LinearSystem("x + 2y = 7").solutions())
        [(1, 3), (3, 2), (5, 1), (7, 0)]
        """
        return self.prepared.ask(questions.Solutions(self.weights), None, {"progress": False})

    @property
    def prepared(self) -> Prepared:
        """The system as the other modules use it. :meta private:"""
        return Prepared(self._description)

    def _summand(self, given: object) -> Summand:
        return Summand.of(self._description, given)

    def _objective(self, given: object) -> Summand:
        return Summand.read(given, self._description.names, self._description)

    def __repr__(self) -> str:
        return as_text(self._description, is_brief=True)

    def __str__(self) -> str:
        found = as_normaliz.grading_of(self._description)
        return as_text(attrs.evolve(self._description, grading=found[0]) if found else self._description)

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _latex_(self) -> str:
        return as_latex(self._description)
