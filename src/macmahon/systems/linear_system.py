"""Systems of linear constraints on integers, and the questions that they answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from typing import TYPE_CHECKING, Any, Unpack

import attrs

from macmahon.algebra import ElliottRational, IteratedLaurentField
from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.errors import DivergenceError, InputError
from macmahon.notation.constraints import Let
from macmahon.notation.description import SystemDescription
from macmahon.notation.messages import warn
from macmahon.notation.names import Names, listed
from macmahon.notation.numerals import write_number
from macmahon.options import methods_name_options
from macmahon.polyhedra.rows import ONE, sparse
from macmahon.runtime import Json, Run, RunOptions
from macmahon.systems import as_normaliz, questions, sources
from macmahon.systems.as_elements import in_q, in_variables
from macmahon.systems.engine_choice import Method, check_method
from macmahon.systems.regions import Region
from macmahon.systems.solver import Solver
from macmahon.systems.sources import Weights
from macmahon.systems.summands import Summand
from macmahon.systems.system_text import as_latex, as_text, read_call

if TYPE_CHECKING:
    from macmahon.operators import OmegaOperator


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
            self._describe(build(*arguments, **keywords)._description, None)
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
    def _from_description(
        cls, description: SystemDescription, weights: Weights | None = None
    ) -> LinearSystem:
        system = cls.__new__(cls)
        system._describe(description, weights)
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
            else cls._from_description(system)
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
        return cls._from_description(sources.from_matrices(given, variables, free), weights)

    @classmethod
    def from_generators(
        cls, *, vertices: Any = None, rays: Any = (), variables: Names = None, weights: Weights | None = None
    ) -> LinearSystem:
        """The integer points in the convex hull of the vertices plus the cone of the rays.

        Rays alone make a cone with its apex at 0.

        >>> LinearSystem.from_generators(vertices=[[0, 0], [2, 0], [0, "5/2"]]).count()
        6
        """
        return cls._from_description(sources.from_generators(vertices, rays, variables), weights)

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
    def summand(self) -> ElliottRational | None:
        r"""The polynomial of a Normaliz file, which `sum` and `integral` use by default.

        >>> LinearSystem.read(b"amb_space 2 polytope 2 0 3 polynomial x[1]^2;").summand
        x1^2
        """
        if not self._description.summand:
            return None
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
        from macmahon.systems.crude import crude

        self._refuse_parameters("A crude generating function")
        if self._description.conditions:
            raise InputError(
                "A crude generating function is that of plain equations, inequalities and congruences. "
                "This system has logic or functions; generating_function() takes those."
            )
        with self._solver("crude", None, {}) as solver:
            return crude(self._region().polyhedron, solver)

    def generating_function(self, *, method: Method | None = None, **options: Unpack[RunOptions]) -> Any:
        """The sum of one monomial for each solution, in variables named after the unknowns.

        Its field has the default order if the expansion in that lists the solutions, and else one that does.

        >>> LinearSystem("1 <= a < b").generating_function().simplify()
        a*b^2/((1 - b)*(1 - a*b))
        """
        with self._solver("generating function", method, options) as solver:
            if self.parameters:
                units = [
                    [int(i == j) for j in range(len(self.variables))] for i in range(len(self.variables))
                ]
                return self._in_parameters(units, self.variables, None, solver)
            return in_variables(self.variables, *questions.listing(self._region(), solver))

    def graded_series(
        self,
        weights: Weights | Sequence[Weights] | None = None,
        *,
        names: Names = None,
        summand: Any = None,
        method: Method | None = None,
        **options: Unpack[RunOptions],
    ) -> Any:
        """The series in which ``q^n`` counts the solutions ``x`` with ``weights·x = n``, or sums over them.

        A list of gradings gives a series in as many variables, which ``names`` names.

        >>> S = LinearSystem("a <= b")
        >>> S.graded_series([2, 1]).simplify()
        1/((1 - q)*(1 - q^3))
        >>> S.graded_series([[1, 1], [1, 0]], names="u v").simplify()
        1/((1 - u)*(1 - u^2*v))
        """
        if self._description.normaliz:
            system = self._as_meant("graded_series", weights, summand)
            return system.graded_series(weights, names=names, summand=summand, method=method, **options)
        gradings = [self.weights] if weights is None else sources.gradings(weights, self.variables)
        letters = sources.series_names(names, len(gradings))
        weight = None if summand is None else self._summand(summand)
        self._warn_of(*["series"] * (weights is None), *["unweighted"] * (summand is None))
        extra = [*gradings[1:], *([sorted(weight.polynomial.items())] if weight else [])]
        with self._solver(["series", gradings[0], *extra], method, options) as solver:
            if self.parameters:
                return self._in_parameters(gradings, letters, weight, solver)
            if not extra:
                return in_variables(letters, questions.series(self._region(), gradings[0], solver), [])
            series = in_variables(
                letters, *questions.weighted_series(self._region(), gradings, weight, solver)
            )
            return weight.divided(series) if weight else series

    def count(self, *, method: Method | None = None, **options: Unpack[RunOptions]) -> Any:
        """The number of solutions: an ``int`` or, with parameters, a `PiecewiseQuasipolynomial`.

        >>> LinearSystem("x + y + z <= 10^7").count()
        166666766666685000001
        >>> LinearSystem("x + y <= n", parameters="n").count()
        (n + 1)*(n + 2)/2
        """
        if self._description.normaliz:
            return self._as_meant("count").count(method=method, **options)
        self._warn_of("count")
        with self._solver("count", method, options) as solver:
            return self._total(None, solver) if self.parameters else questions.count(self._polytope(), solver)

    def sum(self, summand: Any = None, **options: Unpack[RunOptions]) -> Any:
        """The sum of a polynomial over the solutions: an ``int``, a ``Fraction``, or a formula.

        >>> LinearSystem("k <= n", parameters="n").sum("k^3")
        n^2*(n + 1)^2/4
        """
        if self._description.normaliz:
            return self._as_meant("sum").sum(summand, **options)
        weight = self._summand(summand)
        with self._solver(["sum", sorted(weight.polynomial.items())], None, options) as solver:
            return self._total(weight, solver)

    def _total(self, summand: Summand | None, solver: Solver) -> Any:
        from macmahon.systems.in_parameters import total

        formula = total(self._polytope(), self._description.parameter_positions, summand, solver)
        return formula if self.parameters else formula()

    def volume(self, **options: Unpack[RunOptions]) -> Any:
        """The exact volume of the real set, in its own dimension, where a cell of the lattice has volume 1.

        With parameters, the dimension is that for general values.

        >>> LinearSystem("2x + 3y <= 1").volume()
        Fraction(1, 12)
        """
        from macmahon.systems.measures import integral, plain_volume

        if self._description.normaliz:
            return self._as_meant("volume").volume(**options)
        with self._solver("volume", None, options) as solver:
            if self.parameters:
                return integral(self._polytope(), self._description.parameter_positions, None, solver)
            return RATIONAL_BASE.export(plain_volume(self._polytope(), solver))

    def integral(self, integrand: Any = None, **options: Unpack[RunOptions]) -> Any:
        """The exact integral of a polynomial, for the measure of `volume`.

        >>> LinearSystem("x + y <= n", parameters="n").integral("x*y")
        n^4/24
        """
        from macmahon.systems.measures import integral

        if self._description.normaliz:
            return self._as_meant("integral").integral(integrand, **options)
        weight = self._summand(integrand)
        with self._solver(["integral", sorted(weight.polynomial.items())], None, options) as solver:
            formula = integral(self._polytope(), self._description.parameter_positions, weight, solver)
        return formula if self.parameters else formula()

    def ehrhart_series(
        self, *, summand: Any = None, method: Method | None = None, **options: Unpack[RunOptions]
    ) -> ElliottRational:
        """The series in which ``q^n`` counts the solutions when every constant is multiplied by ``n``.

        Strict inequalities stay strict, and moduli stay as they are. An empty set gives 0. With a
        ``summand``, that polynomial is summed over the solutions.

        >>> LinearSystem("x + y <= 1").ehrhart_series().simplify()
        1/(1 - q)^3
        """
        if self._description.normaliz:
            system = self._as_meant("ehrhart_series", None, summand)
            return system.ehrhart_series(summand=summand, method=method, **options)
        self._refuse_parameters("An Ehrhart series")
        self._warn_of("ehrhart", *["unweighted"] * (summand is None))
        weight = None if summand is None else self._summand(summand)
        question = ["Ehrhart series", sorted(weight.polynomial.items())] if weight else "Ehrhart series"
        with self._solver(question, method, options) as solver:
            series = in_q(questions.ehrhart(self._polytope(), solver, weight))
        return weight.divided(series) if weight else series

    def solutions(self) -> Iterator[tuple[int, ...]]:
        """The solutions in lexicographic order or, if they are infinitely many, by their degree first.

        The degree is that of `weights`. If that leaves a degree infinitely many, it is the sum of the
        absolute values.

        >>> list(LinearSystem("x + 2y = 7").solutions())
        [(1, 3), (3, 2), (5, 1), (7, 0)]
        """
        from macmahon.systems.listing import solutions

        if "points" in self._description.normaliz:
            return self._as_meant("sum").solutions()
        self._refuse_parameters("A list of solutions")
        with self._solver("solutions", None, {"progress": False}) as solver:
            return solutions(self._polytope(), self.weights, solver)

    def _as_meant(self, question: str, weights: Any = None, summand: Any = None) -> LinearSystem:
        """The plain system to which a method's question is put, if this one is from a Normaliz file."""
        system, is_weighted = self._description, summand is not None or question in ("sum", "integral")
        if not system.normaliz or question == "generating_function":
            return self
        if question == "graded_series":
            gradings = None if weights is None else sources.gradings(weights, self.variables)
            system = as_normaliz.for_series(system, gradings, is_weighted=is_weighted)
        else:
            kind = {"sum": "count", "integral": "volume", "ehrhart_series": "ehrhart"}.get(question, question)
            system = as_normaliz.for_polytope(system, kind, is_weighted=is_weighted)
        return self._from_description(attrs.evolve(system, normaliz=frozenset()))

    def _at(self, values: Sequence[int]) -> LinearSystem:
        """With values for the parameters, which become unknowns that are fixed."""
        system, size = self._description, len(self._description.names)
        fixed = [
            (*(int(i == j) for i in range(size)), -v) for j, v in zip(system.parameter_positions, values)
        ]
        return self._from_description(
            attrs.evolve(system, parameters=0, grading=None, equations=(*system.equations, *fixed))
        )

    def _summand(self, given: Any) -> Summand:
        if given is None and (given := self.summand) is None:
            raise InputError("Give a polynomial in the unknowns. Only a Normaliz file may bring its own.")
        return Summand.read(given, self._description.names)

    def _in_parameters(
        self, gradings: Sequence[Sequence[int]], names: Sequence[str], summand: Summand | None, solver: Solver
    ) -> Any:
        from macmahon.systems.in_parameters import series

        return series(self._region(), self._description.parameter_positions, gradings, names, summand, solver)

    def _refuse_parameters(self, subject: str) -> None:
        if self.parameters:
            raise InputError(
                f"{subject} needs a system with no parameter. Give {listed(self.parameters)} a value."
            )

    def _refuse_reals(self, question: Json) -> None:
        names = [self._description.names[j] for j in sorted(self._description.real)]
        kind = question[0] if isinstance(question, list) else question
        if names and kind not in ("volume", "integral", "Ehrhart series"):
            raise InputError(
                f"{names[0]} is said to be real, and only integer points can be counted or listed. Ask for "
                "the "
                f"volume, or write {names[0]} in Z."
            )

    def _region(self) -> Region:
        return Region.of(self._description)

    def _polytope(self) -> Region:
        """What a count is about. A file may mean by it the part of a cone where the degree is 1."""
        region, description = self._region(), self._description
        if not (description.cone_over_polytope or description.count_by_degree):
            return region
        size = len(description.names)
        degree = (
            {size - 1: 1} if description.cone_over_polytope else sparse(description.count_by_degree, size)
        )
        return region._replace(polyhedron=region.polyhedron.cut({**degree, ONE: -1}, "="))

    def _warn_of(self, *asked: str) -> None:
        for doubted, message in self._description.doubts:
            if doubted in asked:
                warn(message)

    @contextmanager
    def _solver(self, question: Json, method: Method | None, options: RunOptions) -> Iterator[Solver]:
        def problem() -> Json:
            system = attrs.asdict(self._description, recurse=False)
            for later in "conditions", "functions", "count_by_degree", "parameters":  # not in old checkpoints
                if not system[later]:
                    del system[later]
            del system["doubts"], system["summand"], system["real"], system["normaliz"]
            system["nonnegative"] = sorted(system["nonnegative"])
            system["vertices"] = [list(map(write_number, vertex)) for vertex in system["vertices"]]
            return [question, system]

        check_method(method)
        self._refuse_reals(question)
        try:
            with Run(problem, **options) as run:
                yield Solver(self._description.names, method, run)
        except DivergenceError as error:
            if (question[0] if isinstance(question, list) else question) in (
                "count",
                "sum",
                "volume",
                "integral",
            ):
                error.args = (f"{error} For a formula in a name, give it in parameters (--parameters).",)
            raise

    def __repr__(self) -> str:
        return as_text(self._description, is_brief=True)

    def __str__(self) -> str:
        found = as_normaliz.grading_of(self._description)
        return as_text(attrs.evolve(self._description, grading=found[0]) if found else self._description)

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _latex_(self) -> str:
        return as_latex(self._description)
