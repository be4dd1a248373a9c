"""An elimination told step by step, for people to read."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from macmahon.engines.xin import methods
from macmahon.engines.xin.batch import Batch
from macmahon.engines.xin.elimination import Elimination
from macmahon.engines.xin.packed_terms import Level
from macmahon.engines.xin.peeling import Peeling
from macmahon.engines.xin.plan_race import plan_race
from macmahon.engines.xin.pole import parallel_groups
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.setting import Choice, Setting
from macmahon.engines.xin.step import Step
from macmahon.runtime import Run, Runner, finish
from macmahon.terms import Term

_REHEARSAL = 20_000
"""Work spent on a plan before the rest of it is estimated from samples."""

_SAMPLE = 24


class Forecast(NamedTuple):
    variable: int
    methods: tuple[str, ...]
    terms: int
    exact: bool


class TermTrace(NamedTuple):
    """One term in one step."""

    term: Term
    contributes: list[bool | None]
    """For each factor, whether it expands in nonnegative powers of the variable; None if it lacks it."""
    sides: list[int]
    """1 where the contributing factors were used, and -1 where the others were."""
    limits: list[int]
    """1 if the value at ∞ was added, and -1 if that at 0 was."""
    results: list[Term]


def forecast(problem: Problem, run: Run) -> list[Forecast]:
    """The steps that `constant_term` takes: in full while that is quick, then on samples."""
    job, has_won = _leader(problem, run, _REHEARSAL, peel=True)
    if isinstance(job, Peeling):
        if has_won:
            return [Forecast(variable, ("rays",), 1, True) for variable in problem.eliminated]
        job, _ = _leader(problem, run, _REHEARSAL, peel=False)
    assert isinstance(job, Elimination)
    steps: list[Forecast] = []
    setting, weight = job.setting, 1.0
    remaining = job.remaining[0]
    level = setting.level(problem.symbolic(setting), remaining)
    for depth in range(len(remaining)):
        choice = (
            job.choices[depth] if depth < len(job.choices) else job.planner.choose(setting, level, remaining)
        )
        remaining = tuple(i for i in remaining if i != choice.position)
        if depth >= job.depth and len(level) > _SAMPLE:
            sample = dict(list(level.items())[:: len(level) // _SAMPLE])
            level, weight = sample, weight * len(level) / len(sample)
        setting, out, work, methods, *_ = Batch(
            setting, choice, remaining, level, 4 * _REHEARSAL, job.counts
        )()
        level = setting.settled(out or {})
        count = work if out is None else sum(map(len, level.values()))
        exact = weight == 1 and out is not None and all(step.exact for step in steps)
        steps.append(
            Forecast(choice.position - setting.start, tuple(sorted(methods)), round(count * weight), exact)
        )
    return steps


def trace(problem: Problem, run: Run) -> Iterator[tuple[int, list[TermTrace]]]:
    """Each variable in the order that `constant_term` takes them, with what happens to each term."""
    job, _ = _leader(problem, run, inf, peel=False)
    assert isinstance(job, Elimination)
    setting, remaining = problem.setting(fold=False), job.remaining[0]
    terms = problem.symbolic(setting)
    for depth in range(len(remaining)):
        choice = job.choices[depth] if depth < len(job.choices) else Choice(remaining[0])
        level = setting.settled(setting.level(terms, remaining))
        singles = [{live: {free: top}} for live, parts in level.items() for free, top in parts.items()]
        remaining = tuple(i for i in remaining if i != choice.position)
        traces, terms, before = [], [], setting
        for single in singles:
            after, out, _, _, wanted, _ = Batch(before, choice, remaining, single, inf, job.counts)()
            if wanted:
                counts = job.counts | finish(problem.counted(wanted, run))
                after, out, *_ = Batch(before, choice, remaining, single, inf, counts)()
            results = list(after.unpacked(after.settled(out or {})))
            traces.append(_told(problem, before, choice, single, problem.plain(after, results)))
            terms += results
            setting = max(setting, after, key=lambda either: either.packing.width)
        yield choice.position - setting.start, traces


def _leader(problem: Problem, run: Run, turn: float, *, peel: bool) -> tuple[Runner[list[Term]], bool]:
    """Who leads the race of plans after so much work, and whether it has won."""
    race = plan_race(problem, run, peel=peel)
    outer_end, run.turn_end = run.turn_end, run.work + turn
    has_won = next(race.steps(), True) is not None
    run.turn_end = outer_end
    return race.leader, has_won


def _told(
    problem: Problem, setting: Setting, choice: Choice, single: Level, results: list[Term]
) -> TermTrace:
    step, ((live, parts),) = Step(methods, setting, choice, (), inf, {}), single.items()
    numerator, factors = step.enter(live, (), *parts.values())
    sides = step.sides(numerator, parallel_groups(factors)) if factors else []
    (term,) = problem.plain(setting, setting.unpacked(single)) or [Term({}, ())]
    is_small, padding = setting.smallness(choice.ranking), (0,) * setting.start
    degrees = [
        (setting.packing.pack(padding + m), m[choice.position - setting.start])
        for m, _, _ in term.denominator
    ]
    contributes = [is_small(m) == (b > 0) if b else None for m, b in degrees]
    limits = [side.sign for side in sides if side.at_the_limit]
    return TermTrace(term, contributes, [side.sign for side in sides if side.numerator], limits, results)
