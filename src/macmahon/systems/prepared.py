"""A system that is ready for questions, and the one way from a question to the engines."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

import attrs

from macmahon.errors import DivergenceError, InputError
from macmahon.notation.description import SystemDescription
from macmahon.notation.messages import warn
from macmahon.notation.names import listed
from macmahon.rows import ONE, sparse, unit
from macmahon.runtime import Json, Run, RunOptions
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.engines import ENGINES
from macmahon.systems.solving.solver import Method, Solver, check_method

Answer = TypeVar("Answer")


class Question(Generic[Answer]):
    is_measure: ClassVar[bool] = False
    """Whether it has an answer for unknowns that are real."""
    is_number: ClassVar[bool] = False
    """Whether it needs a bounded set, and becomes a formula if there are parameters."""
    without_parameters: ClassVar[str] = ""
    """What a message calls its answer, if there is none in parameters."""

    def name(self) -> Json:
        """What tells its checkpoint from that of another question. Stored files fix this."""
        raise NotImplementedError

    def doubts(self) -> Sequence[str]:
        """The keys of the warnings of a file that concern it."""
        return ()

    def meant(self, cone: SystemDescription) -> SystemDescription:
        """The system that it is about, if that came as the cone of a Normaliz file."""
        return cone

    def answer(self, system: Prepared, solver: Solver) -> Answer:
        raise NotImplementedError


@attrs.frozen(slots=False)
class Prepared:
    description: SystemDescription

    @property
    def parameters(self) -> range:
        return self.description.parameter_positions

    @property
    def variables(self) -> tuple[str, ...]:
        return self.description.names[: self.parameters.start]

    @cached_property
    def region(self) -> Region:
        return Region.of(self.description)

    @cached_property
    def polytope(self) -> Region:
        """What a count is about. A file may mean by it the part of a cone where the degree is 1."""
        region, system, size = self.region, self.description, len(self.description.names)
        if not (system.cone_over_polytope or system.count_by_degree):
            return region
        degree = {size - 1: 1} if system.cone_over_polytope else sparse(system.count_by_degree, size)
        return region._replace(polyhedron=region.polyhedron.cut({**degree, ONE: -1}, "="))

    def at(self, values: Sequence[int]) -> SystemDescription:
        """The system with values for its parameters, which become unknowns that are fixed."""
        system, size = self.description, len(self.description.names)
        fixed = [(*unit(j, size), -v) for j, v in zip(self.parameters, values)]
        return attrs.evolve(system, parameters=0, grading=None, equations=(*system.equations, *fixed))

    def meant_by(self, question: Question[Answer]) -> Prepared:
        if not self.description.normaliz:
            return self
        return Prepared(attrs.evolve(question.meant(self.description), normaliz=frozenset()))

    def refuse_parameters(self, subject: str) -> None:
        if names := self.description.names[self.parameters.start :]:
            raise InputError(f"{subject} needs a system with no parameter. Give {listed(names)} a value.")

    def require_sense(self, question: Question[Answer]) -> None:
        """Refuses a question that a system of this kind has no answer to."""
        if question.without_parameters:
            self.refuse_parameters(question.without_parameters)
        if self.description.real and not question.is_measure:
            name = self.description.names[min(self.description.real)]
            raise InputError(
                f"{name} is said to be real, and only integer points can be counted or listed. Ask for the "
                f"volume, or write {name} in Z."
            )
        if self.description.has_projection and question.is_measure:
            raise InputError(
                "A quantifier ranges over the integers, so this set has no volume and no dilates."
            )

    def ask(self, question: Question[Answer], method: Method | None, options: RunOptions) -> Answer:
        check_method(method)
        self.require_sense(question)
        for doubted, message in self.description.doubts:
            if doubted in question.doubts():
                warn(message)
        system = self.meant_by(question)
        try:
            with Run(lambda: [question.name(), system.description.identity()], **options) as run:
                return question.answer(system, Solver(system.description.names, method, run, ENGINES))
        except DivergenceError as error:
            if question.is_number:
                error.args = (f"{error} For a formula in a name, give it in parameters (--parameters).",)
            raise
