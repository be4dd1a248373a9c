"""Elliott's identity for many factors, which removes all variables at once.

If ``u = m₁⋯m_k`` holds no λ, then ``1 - u = 1 - ∏(1 - (1 - m_i))``. So a term is ``1/(1 - u)`` times a
signed sum of terms that each lack some of those factors. No new factor with λ ever appears, and two terms
with the same rays have the same constant term, so terms merge where those of an elimination would not.
In geometric words: pull a ray out of the cone of solutions, and visit each face once.

It applies to one term with no λ in its numerator, one other variable, and rays that use no factor twice.
"""

from __future__ import annotations

from collections.abc import Generator

from macmahon import costs
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.rays import extreme_rays
from macmahon.engines.xin.sequences import sweep
from macmahon.engines.xin.setting import Setting
from macmahon.polyhedra.adjacency import holders
from macmahon.runtime import Run, Runner, Steps
from macmahon.runtime.garbage import RareCollections
from macmahon.terms import Term

_HIGHEST_DEGREE = 1 << 14
"""Of a ray, and of the numerator. The sums are dense in q."""

_MOST_WORK = 3_000_000
"""About a minute. Peeling is neither shared between workers nor saved, so it stays short."""


class Peeling(Runner[list[Term]]):
    """A rival to the eliminations in a race."""

    def __init__(self, problem: Problem, setting: Setting) -> None:
        self.problem, self.setting = problem, setting
        self._work = self._ahead = 0

    @staticmethod
    def applies(problem: Problem, setting: Setting) -> bool:
        if setting.folded is None or len(problem.terms) > 1 or problem.in_order:
            return False
        numerator, denominator = problem.terms[0]
        return (
            sum(e for _, _, e in denominator) <= 4 * len(denominator)
            and not any(m[i] for m in numerator for i in problem.eliminated)
            and all(-1 <= m[i] <= 1 for m in problem.factors for i in problem.eliminated)
        )

    def steps(self, run: Run) -> Steps[list[Term] | None]:
        peeling = self._peel()
        while self._work <= min(_MOST_WORK, run.most_terms):
            try:
                with RareCollections():
                    work = next(peeling)
            except StopIteration as end:
                return end.value  # type: ignore[no-any-return]
            self._work += work
            yield from run.spend("peeling rays", work)
        return None

    def forecast(self) -> float:
        return 0 if self.problem.method == "rays" else self._work + self._ahead

    def _peel(self) -> Generator[int, None, list[Term] | None]:
        problem, setting = self.problem, self.setting
        assert setting.folded is not None
        ((monomials, factors),) = problem.symbolic(setting)
        columns = [m for m, _, e in factors for _ in range(e)]
        rows = [
            (
                sum(1 << k for k, m in enumerate(columns) if m[i] > 0),
                sum(1 << k for k, m in enumerate(columns) if m[i] < 0),
            )
            for i in sweep(problem)
        ]
        rays = yield from extreme_rays(rows, len(columns))
        if rays is None:
            return None
        by_weight: dict[int, int] = {}
        for k, m in enumerate(columns):
            by_weight[m[setting.folded]] = by_weight.get(m[setting.folded], 0) | 1 << k
        degrees = [sum([w * (ray & held).bit_count() for w, held in by_weight.items()]) for ray in rays]
        shifts = [abs(m[setting.folded]) for m in monomials]
        if min(degrees, default=1) < 1 or max(degrees + shifts) > _HIGHEST_DEGREE:
            return None
        # The heaviest ray goes first: the faces without it tend to nest, so that many paths meet in each.
        ranked = sorted(zip([-degree for degree in degrees], map(int.bit_count, rays), rays))
        rays, degrees = [ray for _, _, ray in ranked], [-degree for degree, _, _ in ranked]
        yield costs.ranked_rays(len(rays), len(columns))
        space = setting.attempt(lambda space: space)  # with such degrees nothing overflows
        faces, paid = space.face_walk(monomials, rays, degrees, holders(rays, len(columns))), 0
        while (total := space.walk(faces, min(20 + paid // 50, 2000))) is None:
            self._ahead = int(2 * faces.waiting * space.work / faces.visited)
            yield int(space.work) - paid
            paid = int(space.work)
        return problem.plain(setting, space.terms(total))
