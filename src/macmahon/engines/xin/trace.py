"""An elimination told step by step, for people to read."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from macmahon.engines.xin.batch import Batch
from macmahon.engines.xin.elimination import Elimination
from macmahon.engines.xin.parcel import Parcel, terms_in
from macmahon.engines.xin.peeling import Peeling
from macmahon.engines.xin.plan_race import plan_race
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.rules import StepRules
from macmahon.engines.xin.setting import Choice, Setting
from macmahon.engines.xin.term_pool import Portion
from macmahon.runtime import Run, Runner, finish
from macmahon.terms import Term

if TYPE_CHECKING:
    from macmahon.engines.xin.kernel.workspace import Workspace

_REHEARSAL = 5000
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
    parcels, choice = [problem.parcel(setting)], None
    for depth in range(len(remaining)):
        if depth < len(job.choices):
            choice = job.choices[depth]
        else:
            choice, _ = job.planner.choose(setting, parcels, remaining, choice)
        remaining = tuple(i for i in remaining if i != choice.position)
        if depth >= job.depth and (count := terms_in(parcels)) > _SAMPLE:
            parcels = _sample(setting, parcels, count // _SAMPLE)
            weight *= count / max(terms_in(parcels), 1)
        rules = setting.rules(choice, job.counts)
        outcome = Batch(setting, rules, Portion(parcels), settles=True, allowance=4 * _REHEARSAL)()
        parcels = outcome.made or []
        count = terms_in(parcels) if outcome.made else outcome.results
        exact = weight == 1 and outcome.made is not None and all(step.exact for step in steps)
        methods = tuple(sorted(outcome.methods))
        steps.append(Forecast(choice.position - setting.start, methods, round(count * weight), exact))
    return steps


def _sample(setting: Setting, parcels: list[Parcel], every: int) -> list[Parcel]:
    return setting.attempt(lambda space: space.dealt(space.opened(parcels, every), 1), parcels)


def trace(problem: Problem, run: Run) -> Iterator[tuple[int, list[TermTrace]]]:
    """Each variable in the order that `constant_term` takes them, with what happens to each term."""
    job, _ = _leader(problem, run, inf, peel=False)
    assert isinstance(job, Elimination)
    setting, remaining = problem.setting(fold=False), job.remaining[0]
    terms = problem.symbolic(setting)
    for depth in range(len(remaining)):
        choice = job.choices[depth] if depth < len(job.choices) else Choice(remaining[0])
        remaining = tuple(i for i in remaining if i != choice.position)
        traces, singles, terms = [], setting.terms([setting.parcel(terms)]), []
        for single in singles:
            portion, rules = Portion([setting.parcel([single])]), setting.rules(choice, job.counts)
            if (outcome := Batch(setting, rules, portion)()).wanted:
                rules = setting.rules(choice, job.counts | finish(problem.counted(outcome.wanted, run)))
                outcome = Batch(setting, rules, portion)()
            results = setting.terms(outcome.made or [])
            traces.append(_told(problem, setting, rules, single, problem.plain(setting, results)))
            terms += results
        yield choice.position - setting.start, traces


def _leader(problem: Problem, run: Run, turn: float, *, peel: bool) -> tuple[Runner[list[Term]], bool]:
    """Who leads the race of plans after so much work, and whether it has won."""
    race = plan_race(problem, run, peel=peel)
    outer_end, run.turn_end = run.turn_end, run.work + turn
    has_won = next(race.steps(), True) is not None
    run.turn_end = outer_end
    return race.leader, has_won


def _told(
    problem: Problem, setting: Setting, rules: StepRules, single: Term, results: list[Term]
) -> TermTrace:
    (term,) = problem.plain(setting, [single]) or [Term({}, ())]
    rows = [(0,) * setting.start + m + setting.padding for m, _, _ in term.denominator]

    def told(space: Workspace) -> TermTrace:
        step, position = space.step(rules), rules.position
        contributes = [space.is_small(step, m) == (m[position] > 0) if m[position] else None for m in rows]
        return TermTrace(term, contributes, *step.sides(space.sum_of([single]), 0), results)

    return setting.attempt(told)
