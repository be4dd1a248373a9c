import json
import pickle
import random

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import LimitError, families
from macmahon.engines.xin import batch as batches
from macmahon.engines.xin import constant_term, term_pool
from macmahon.engines.xin import elimination as job
from macmahon.engines.xin.batch import Batch
from macmahon.engines.xin.elimination import Elimination
from macmahon.engines.xin.plan_race import plan_race
from macmahon.engines.xin.planner import planners
from macmahon.runtime import Run, finish
from tests.engines.xin.witnesses import SLOWER, counted, crude, expanded, poset, solve

LENGTH = 9
MIXED = (
    [[2, -1, 1, -2, 0, 1, -1], [1, 1, -2, 0, -1, 2, -1], [0, -1, 1, 1, 1, -2, 1]],
    [1, 0, -1],
    [1, 1, 2, 1, 1, 1, 2],
)


@st.composite
def systems(draw):
    size, height = draw(st.integers(3, 6)), draw(st.integers(1, 3))
    rows = draw(
        st.lists(st.lists(st.integers(-3, 3), min_size=size, max_size=size), min_size=height, max_size=height)
    )
    point = draw(st.lists(st.integers(0, 1), min_size=size, max_size=size))
    weights = draw(st.lists(st.integers(1, 2), min_size=size, max_size=size))
    return rows, [-sum(a * x for a, x in zip(row, point)) for row in rows], weights


@pytest.fixture(params=["whole", "in buckets"])
def small_batches(request, monkeypatch):
    monkeypatch.setattr(job, "_BATCH_WORK", 1e-3)
    if request.param == "in buckets":
        monkeypatch.setattr(batches, "_DEALT_FROM", 4)
        monkeypatch.setattr(term_pool, "WORDS_AT_ONCE", 1)
        monkeypatch.setattr(term_pool, "_MERGED_FROM", 1)


def jobs(problem):
    return [Elimination(planner, problem.setting(), Run()) for planner in planners(problem)]


@settings(max_examples=30)
@given(systems())
def test_every_plan_counts_the_solutions(system):
    for elimination in jobs(crude(*system)):
        assert expanded(finish(elimination.steps(Run())), 13) == counted(*system, 13)


def test_a_full_pool_turns_the_walk_depth_first(monkeypatch, small_batches):
    monkeypatch.setattr(job, "POOL_CAPACITY", 4)
    elimination, depths = jobs(crude(*MIXED))[0], []
    while (batch := elimination.take()) is not None:
        depths += [batch.depth] if batch.rules else []
        elimination.give(batch, batch())
    assert depths != sorted(depths)
    assert expanded(finish(elimination.steps(Run())), LENGTH) == counted(*MIXED, LENGTH)


def test_batches_may_travel_and_come_back_in_any_order(small_batches):
    elimination, shuffler = jobs(crude(*MIXED))[0], random.Random(1)
    while out := list(iter(elimination.take, None)):
        shuffler.shuffle(out)
        for batch in out:
            elimination.give(batch, pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(batch))())))
    assert expanded(finish(elimination.steps(Run())), LENGTH) == counted(*MIXED, LENGTH)


def test_a_job_restored_after_every_batch_loses_nothing(small_batches):
    elimination, restores = jobs(crude(*MIXED))[0], 0
    while (batch := elimination.take()) is not None:
        elimination.give(batch, batch())
        unfinished = elimination.take()
        snapshot = json.loads(json.dumps(elimination.snapshot([unfinished] if unfinished else [])))
        elimination, restores = jobs(crude(*MIXED))[0], restores + 1
        elimination.restore(snapshot)
    assert restores >= 3
    assert expanded(finish(elimination.steps(Run())), LENGTH) == counted(*MIXED, LENGTH)


def test_exponents_pass_a_word_in_the_middle_of_an_elimination():
    """x_(i+1) = 30·x_i has the one ray (1, 30, 900, …), far past a word."""
    size = 30
    rows = [[30 * (j == i) - (j == i + 1) for j in range(size)] for i in range(size - 1)]
    ((numerator, denominator),) = solve(crude(rows, [0] * (size - 1), [1] * size))
    assert list(numerator.values()) == [1]
    assert [(m[-1], e) for m, _, e in denominator] == [((30**size - 1) // 29, 1)]


def test_it_pauses_at_the_end_of_a_turn_and_goes_on_from_there():
    run = Run()
    steps, run.turn_end = constant_term(crude(*MIXED), run), 2
    assert next(steps) is None
    run.turn_end = 10**9
    assert expanded(finish(steps), LENGTH) == counted(*MIXED, LENGTH)


def test_max_terms_stops_inside_a_single_step():
    coins = [10**9 + 7, 998244353, -(10**9 + 9), -999999937, 123456791, -715827883, 433494437, -87178291]
    with pytest.raises(LimitError, match="max_terms"):
        solve(crude([coins], [1], [1, 2, 3, 5, 7, 11, 13, 17]), max_terms=100)


@pytest.mark.parametrize("seed", range(3))
def test_a_shuffled_chain_of_blocks_takes_few_terms(seed):
    covers = [(3 * i + a, 3 * i + b) for i in range(10) for a, b in [(0, 1), (0, 2), (1, 3), (2, 3)]]
    random.Random(seed).shuffle(covers)
    race = plan_race(crude(*poset(31, covers)), Run(max_terms=2000 * SLOWER), peel=False)
    finish(race.steps())
    assert max(race.leader.made) <= 4  # against 2^10 if the blocks were interleaved


def test_like_terms_meet_in_one_batch_however_the_pools_are_cut(small_batches, monkeypatch):
    def results():
        elimination = jobs(crude(*MIXED, in_order=True, reorder=False, method="complementary"))[0]
        while out := list(iter(elimination.take, None)):
            for batch in out:
                elimination.give(batch, batch())
        return elimination.made

    in_parts = results()
    monkeypatch.undo()
    assert in_parts == results()
    assert in_parts[1] > 1


@pytest.mark.parametrize("choice", [[99, None], [0, [[1, 1]]], [0, [[0, 1], [99, 1]]]])
def test_a_snapshot_with_an_impossible_choice_is_refused(choice):
    elimination = jobs(crude(*MIXED))[0]
    with pytest.raises(ValueError, match="impossible"):
        elimination.restore(elimination.snapshot([]) | {"choices": [choice]})


def test_a_batch_that_proves_long_hands_back_the_terms_that_it_did_not_take(monkeypatch):
    whole, left = Batch.__call__, []

    def hasty(batch):
        outcome = whole(attrs.evolve(batch, enough=0))
        left.append(len(outcome.left))
        return outcome

    monkeypatch.setattr(Batch, "__call__", hasty)
    series = families.semimagic_squares(4).graded_series(method="elimination")
    assert series.coefficients(5) == [1, 24, 282, 2008, 10147]
    assert max(left) > 0
