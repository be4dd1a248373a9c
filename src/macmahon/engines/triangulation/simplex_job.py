"""The sum over a triangulation, as a job that can be shared out and saved."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from operator import add

import attrs

from macmahon import costs
from macmahon.engines.triangulation.placing import Piece, Placing, Sums, basis_at
from macmahon.loops.words import Record
from macmahon.polyhedra.lattices import Matrix, intrinsic
from macmahon.polyhedra.pivoting import Shape
from macmahon.polyhedra.tableau import Basis
from macmahon.rational.polynomials import add_to, collected
from macmahon.runtime import Json, Run, Status, Steps
from macmahon.terms import Exponents, Polynomial, Term


def hull_terms(generators: Matrix, exponents: Sequence[Exponents], run: Run) -> Steps[list[Term] | None]:
    """The sum of a monomial over the integer points. None if a determinant is too large.

    The monomial's exponents are linear in the generators, and are given for each. No ray's are all 0.
    """
    yield from run.spend("triangulating", costs.preparation(len(generators), len(generators[0])))
    # Low degrees are placed first, since they make the smaller parallelepipeds.
    pairs = sorted(
        {((*m, g[-1]), tuple(g)) for m, g in zip(exponents, generators)}, key=_weight, reverse=True
    )
    job = SimplexJob(intrinsic([g for _, g in pairs]), [image for image, _ in pairs], run)
    yield from run.steps(job)
    if job.is_void:
        return None
    if exponents[0]:
        yield from run.spend("triangulating", costs.addition(list(job.numerators)))
    return job.terms(height=1)


def _weight(pair: tuple[Exponents, Exponents]) -> tuple[int, Exponents]:
    return sum(map(abs, pair[0])), pair[1]


def _at_height(wanted: int, images: tuple[Exponents, ...], points: Polynomial) -> Term:
    numerator = {m[:-1]: c for m, c in points.items() if m[-1] == wanted}
    base = [(m[:-1], c) for m, c in points.items() if not m[-1]]
    powers: dict[Exponents, int] = {}
    for *image, height in images:
        if height == wanted == 1:
            add_to(numerator, ((tuple(map(add, m, image)), c) for m, c in base))
        elif not height:
            powers[tuple(image)] = powers.get(tuple(image), 0) + 1
    return Term(numerator, tuple([(m, 1, e) for m, e in powers.items()]))


@attrs.frozen(eq=False)
class SimplexTask:
    shape: Shape
    images: list[Exponents]
    bases: list[Record]
    pieces: list[Piece]
    nanoseconds: float

    def __call__(self) -> tuple[Sums | None, list[Record], list[Piece]]:
        bases, pieces = self.bases.copy(), self.pieces.copy()
        return Placing(self.shape, self.images).run(bases, pieces, self.nanoseconds), bases, pieces


class SimplexJob:
    """A basis stands for its cone and for all that the search reaches from it."""

    def __init__(
        self, generators: Matrix, images: list[Exponents], run: Run, *, is_bottom: bool = False
    ) -> None:
        self._generators, self._images, self._run = generators, images, run
        self._name = "bottom triangulation" if is_bottom else "triangulation"
        self._basis_at = partial(basis_at, generators, is_bottom=is_bottom)
        root, self._shape = self._basis_at()
        self._bases, self._pieces = [root], list[Piece]()
        self.numerators: dict[tuple[Exponents, ...], Polynomial] = {}
        self.is_void, self._nanoseconds = False, 0
        self._foresee()

    def identity(self) -> Json:
        return [self._name, self._generators, self._images]

    def terms(self, height: int) -> list[Term]:
        """The finished sum over the points of height 0, or over those of height 1."""
        return collected(_at_height(height, *pair) for pair in self.numerators.items())

    def take(self) -> SimplexTask | None:
        if self.is_void or not (self._bases or self._pieces):
            return None
        left = costs.left_for_others(len(self._bases) + len(self._pieces), self._nanoseconds)
        split = max(left - len(self._bases), 0)
        bases, pieces = self._bases[left:], self._pieces[split:]
        del self._bases[left:], self._pieces[split:]
        nanoseconds = costs.task(self._run.turn_left, self._nanoseconds)
        return SimplexTask(self._shape, self._images, bases, pieces, nanoseconds)

    def give(self, task: SimplexTask, result: tuple[Sums | None, list[Record], list[Piece]]) -> None:
        sums, bases, pieces = result
        if sums is None:
            self.is_void = True
            return
        for images, numerator in sums.numerators.items():
            add_to(self.numerators.setdefault(images, {}), numerator.items())
        self._bases += bases
        self._pieces += pieces
        self._nanoseconds += sums.nanoseconds
        self._foresee()

    def _foresee(self) -> None:
        points = sum(basis[0] for basis in self._bases) + sum(stop - start for _, start, stop in self._pieces)
        d, is_listed = (
            self._shape.dimension,
            len(self._images[0]) > 2 and any(not m[-1] for m in self._images),
        )
        each = costs.parallelepiped_point(d) + is_listed * costs.listed_point(d)
        self._run.outlook = min(points, 1 << 200) * each / costs.TERM

    def status(self) -> Status:
        is_empty = not (self._bases or self._pieces)
        return Status("triangulating", self._nanoseconds // costs.TERM, is_empty=is_empty)

    def snapshot(self, unfinished: Sequence[SimplexTask]) -> Json:
        bases = self._bases + [basis for task in unfinished for basis in task.bases]
        pieces = self._pieces + [piece for task in unfinished for piece in task.pieces]
        return {
            "bases": [Basis(basis, self._shape).tight for basis in bases],
            "pieces": [[Basis(basis, self._shape).tight, start, stop] for basis, start, stop in pieces],
            "numerators": [[images, list(top.items())] for images, top in self.numerators.items()],
            "void": self.is_void,
            "work": self._nanoseconds,
        }

    def restore(self, snapshot: Json) -> None:
        self._bases = [self._basis_at(members).record for members in snapshot["bases"]]
        self._pieces = [
            Piece(self._basis_at(members).record, start, stop) for members, start, stop in snapshot["pieces"]
        ]
        self.numerators = {
            tuple(map(tuple, images)): {tuple(m): c for m, c in top} for images, top in snapshot["numerators"]
        }
        self.is_void, self._nanoseconds = snapshot["void"], snapshot["work"]
