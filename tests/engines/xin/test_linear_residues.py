"""Volumes and integrals by iterated residues, against Dirichlet's integral and the leading terms of sums."""

from fractions import Fraction
from itertools import permutations
from math import factorial
from random import Random

import pytest

from macmahon import LimitError, LinearSystem
from macmahon.systems import prepared
from macmahon.systems.solving.by_residues import by_residues, has_few_rows

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")


@pytest.fixture
def only_residues(monkeypatch):
    """Another engine takes a volume or an integral only if the residues do not."""

    def restricted(engine):
        if engine.task.__name__ == "Block" or by_residues in (
            c.cell_contents for c in engine.runner.__closure__
        ):
            return engine
        return engine._replace(applies=lambda task: not has_few_rows(task.body))

    engines = [e for e in prepared.ENGINES if e.task.__name__ != "Volume" or "triangulation" not in e.methods]
    return lambda: monkeypatch.setattr(prepared, "ENGINES", tuple(map(restricted, engines)))


def winner(candidates):
    rankings = list(permutations(range(candidates)))
    wins = [[1 if r.index(0) < r.index(k) else -1 for r in rankings] for k in range(1, candidates)]
    return LinearSystem.from_matrices(ge=(wins, 0), eq=([[1] * len(rankings)], 1)), len(rankings)


def test_a_simplex_has_dirichlets_integral(only_residues):
    only_residues()
    assert LinearSystem("x + y + z <= 1").integral("x^7*y^2") == Fraction(factorial(7) * 2, factorial(12))
    assert LinearSystem("2x + 3y + 5z = 1").volume() == Fraction(1, 60)


@pytest.mark.parametrize("seed", range(60))
def test_residues_agree_with_the_vertices_also_on_walls_and_with_equal_columns(only_residues, seed):
    random = Random(seed)
    size, most = random.randint(2, 6), random.choice([1, 1, 2, 9])
    rows = [
        f"{' + '.join(f'{random.randint(1, most)}*x{j}' for j in range(size))} {random.choice(['<=', '='])} 2"
    ]
    for _ in range(random.randint(0, 4)):
        left = " + ".join(f"({random.randint(-most, most)})*x{j}" for j in range(size))
        rows.append(f"{left} {random.choice(['<=', '<=', '<=', '='])} {random.randint(0, 2)}")
    S = LinearSystem([*rows, "2x0 >= -1"], free="x0" if seed % 2 else None)
    integrand = random.choice(["x0", "x0^2*x1 - x1/3 + 1", "(x0 + x1)^3"])
    expected = S.volume(method="cones"), S.integral(integrand, method="cones")
    only_residues()
    assert (S.volume(), S.integral(integrand)) == expected


@pytest.mark.parametrize(("candidates", "chance"), [(3, Fraction(15, 16)), (4, Fraction(1717, 2048))])
def test_a_condorcet_winner_has_the_chance_that_gehrlein_found(only_residues, candidates, chance, tmp_path):
    only_residues()
    S, voters = winner(candidates)
    if candidates > 3:
        with pytest.raises(LimitError):
            S.volume(checkpoint=tmp_path / "state", max_terms=20)
    assert candidates * S.volume(checkpoint=tmp_path / "state", workers=2) * factorial(voters - 1) == chance
