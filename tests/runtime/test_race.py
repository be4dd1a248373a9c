import pytest

from macmahon import LimitError
from macmahon.runtime import Race, Run, Runner, finish


class Walker(Runner):
    """Needs so much work, and then ends with its outcome: a result, None, or an error."""

    def __init__(self, length, outcome):
        self.length, self.outcome = length, outcome

    def steps(self, run):
        yield from run.spend("walking", self.length)
        if isinstance(self.outcome, Exception):
            raise self.outcome
        return self.outcome


def raced(*runners):
    run = Run()
    return finish(Race(iter(runners), 10, run).steps()), run.work


@pytest.mark.parametrize("place", range(3))
def test_the_quickest_wins_at_a_small_multiple_of_its_work(place):
    runners = [Walker(10**9, "slow"), Walker(10**9, "slow")]
    runners.insert(place, Walker(5000, "quick"))
    result, work = raced(*runners)
    assert result == "quick" and work < 7 * 5000


@pytest.mark.parametrize("outcome", [None, LimitError("Too long.", "expansion")])
def test_one_that_gives_up_or_is_refused_leaves_the_race_to_the_others(outcome):
    assert raced(Walker(5, outcome), Walker(5000, "last"))[0] == "last"


def test_a_limit_on_the_whole_call_ends_the_race():
    with pytest.raises(LimitError, match="Too many"):
        raced(Walker(5, LimitError("Too many.", "terms")), Walker(5000, "last"))


def test_a_refusal_stands_if_nobody_finishes():
    with pytest.raises(LimitError, match="Too long"):
        raced(Walker(5, LimitError("Too long.", "expansion")), Walker(50, None))


def test_a_race_within_a_race_keeps_to_its_turns():
    class Nested(Runner):
        def steps(self, run):
            return Race(iter([Walker(10**9, "slow"), Walker(10**9, "slow")]), 1000, run).steps()

    result, work = raced(Nested(), Walker(5000, "quick"))
    assert result == "quick" and work < 4 * 5000


def test_a_race_is_not_judged_by_a_slow_first_runner_before_the_next_has_entered():
    class Nested(Runner):
        def steps(self, run):
            return Race(iter([Walker(10**9, "slow"), Walker(50, "quick")]), 1000, run).steps()

    assert raced(Nested(), Walker(10**6, "rival"))[0] == "quick"
