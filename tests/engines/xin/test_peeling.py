from itertools import combinations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon.engines.xin.peeling import Peeling
from macmahon.engines.xin.plan_race import plan_race
from macmahon.runtime import Run, finish
from tests.engines.xin.witnesses import SLOWER, counted, crude, expanded, poset


def peeled(problem):
    return finish(Peeling(problem, problem.setting()).steps(Run()))


@settings(max_examples=40)
@given(st.lists(st.sampled_from(list(combinations(range(5), 2))), min_size=1, unique=True))
def test_peeling_counts_the_partitions_of_any_poset(covers):
    points = [x for x in product(range(5), repeat=5) if all(x[a] >= x[b] for a, b in covers)]
    expected = [sum(sum(x) == n for x in points) for n in range(5)]
    assert expanded(peeled(crude(*poset(5, covers))), 5) == expected


@given(st.lists(st.lists(st.integers(-1, 1), min_size=7, max_size=7), min_size=1, max_size=3))
def test_peeling_is_right_or_declines(rows):
    system = rows, [0] * len(rows), [1, 2, 1, 3, 1, 2, 1]
    terms = peeled(crude(*system))
    assert terms is None or expanded(terms, 10) == counted(*system, 10)


def test_peeling_declines_a_ray_that_needs_a_factor_twice():
    assert peeled(crude([[1, -1, 0], [1, 1, -1]], [0, 0], [1, 1, 1])) is None


def test_plane_partitions_go_to_peeling_and_match_macmahons_product():
    covers = [(i, i + 1) for i in range(36) if i % 6 < 5] + [(i, i + 6) for i in range(30)]
    race = plan_race(crude(*poset(36, covers)), run := Run())
    terms = finish(race.steps())
    assert run.work < 8000 * SLOWER
    assert isinstance(race.leader, Peeling)
    hooks = [((i + j + 1,), 1, 1) for i in range(6) for j in range(6)]
    assert expanded(terms, 220) == expanded([({(0,): 1}, hooks)], 220)
