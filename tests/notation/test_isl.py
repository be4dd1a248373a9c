"""Random sets mean to us what they mean to isl, both as they are written and as isl prints them."""

import random
import warnings
from collections import Counter

import pytest

from macmahon import LinearSystem

isl = pytest.importorskip("islpy")


class Writer(random.Random):
    def factor(self, names, depth):
        name, m = self.choice(names), self.randint(2, 5)
        if not depth or self.random() < 0.5:
            return self.choice([name, name, f"{m}{name}", f"{m}*{name}", f"{name}*{m}"])
        inner = self.sum(names, depth - 1)
        return self.choice(
            [
                f"{name} mod {m}", f"2{name} mod {m}", f"3*{name} % {m}", f"({inner}) mod {m}",
                f"{name}//{m}", f"2{name}//{m}", f"2{name} mod 5 mod {m}", f"3{name}*2 mod {m}",
                f"7 mod {m}", f"2*({inner})",
                f"floor(({inner})/{m})", f"ceil(({inner})/{m})", f"floord({inner}, {m})", f"[({inner})/{m}]",
                f"ceild({inner}, {m})", f"min({inner}, {name})", f"max({name}, {m})", f"{name}/{m}",
            ]
        )  # fmt: skip

    def sum(self, names, depth=1):
        text = self.choice(["", "", "-"]) + self.factor(names, depth)
        for _ in range(self.choice([0, 0, 1])):
            text += self.choice([" + ", " - "]) + self.choice([self.factor(names, depth), "1", "2"])
        return text

    def formula(self, names, depth=2):
        kind, relation = self.random(), self.choice(["<=", "<", "=", "!=", ">=", ">"])
        if depth and kind < 0.3:
            left, right = self.formula(names, depth - 1), self.formula(names, depth - 1)
            word = self.choice(["and", "or", "&&", "||", "implies", "AND"])
            return self.choice([f"{left} {word} {right}", f"({left} {word} {right})", f"not ({left})"])
        if depth and kind < 0.4:
            e, m, form = self.choice(["e0", "e1", "a", "k"]), self.randint(2, 4), self.sum(names, 0)
            if e not in names:
                body = [
                    f": {m}{e} = {form}",
                    f": {m}{e} <= {form} <= {m}{e} + 1",
                    f" = floor(({form})/{m}): {e} > 0",
                ]
                return f"exists ({e}{self.choice(body)})"
        left = self.sum(names) if kind < 0.9 else f"{self.choice(names)}, {self.sum(names)}"
        return f"{left} {relation} {self.choice([self.sum(names), str(self.randint(-2, 3))])}"

    def part(self, name, size, parameters):
        entries, names, bounds = [], [], []
        for letter in self.sample(["i", "j", "k", "i'", "x_1", "e"], size):
            kind, known = self.random(), names + parameters
            if kind < 0.25:
                entry = self.choice([self.sum(known, 0) if known else "2", "-1", "0:2"])
                entries.append(entry)
                continue
            names.append(letter)
            if kind < 0.45:
                entries.append(f"{letter} = {self.choice(['-2:3', self.sum(known, 0) if known else '1'])}")
            else:
                entries.append(letter)
                bounds.append(f"{self.randint(-4, 0)} <= {letter} <= {self.randint(1, 5)}")
        if names + parameters and self.random() < 0.9:
            bounds.append(f"({self.formula(names + parameters)})")
        head = f"{name}[{', '.join(entries)}]"
        if size == 2 and name == "B":
            head = f"B[[{entries[0]}] -> T[{entries[1]}]]"
        return f"{head} : {' and '.join(bounds)}" if bounds else head

    def set(self):
        parameters, size = ["n"] * (self.random() < 0.3), self.randint(0, 3) or self.randint(0, 2)
        spaces = [(self.choice(["", "", "S"]), size)] * self.choice([1, 1, 2])
        spaces += [(self.choice(["A", "B", ""]), self.randint(1, 2))] * (self.random() < 0.25)
        return "[n] -> " * len(parameters) + f"{{ {'; '.join(self.part(*s, parameters) for s in spaces)} }}"


def points_by_isl(union, n):
    """The points of each space."""
    spaces = []

    def visit(part):
        points, size = [], part.dim(isl.dim_type.set)
        if part.dim(isl.dim_type.param):
            part = part.fix_val(isl.dim_type.param, 0, isl.Val(n))
        part.foreach_point(
            lambda p: points.append(
                tuple(p.get_coordinate_val(isl.dim_type.set, k).to_python() for k in range(size))
            )
        )
        spaces.append(points)

    union.foreach_set(visit)
    return spaces


def points_by_us(text, n):
    system = LinearSystem(text, let={"n": n} if text.startswith("[n]") else None)
    first = int(system.variables[:1] == ("part",))
    return Counter(point[first:] for point in system.solutions()), len(system.variables) - first


def compare(seed):
    """The number of texts that were compared. isl refuses some."""
    chance = Writer(seed)
    written, n, compared = chance.set(), chance.randint(-2, 4), 0
    try:
        union = isl.UnionSet(written)
    except isl.Error:
        return 0
    spaces = points_by_isl(union, n)
    for text in written, str(union), str(union.coalesce().compute_divs()):
        found, size = points_by_us(text, n)
        assert found == Counter((*p, *[0] * (size - len(p))) for points in spaces for p in points), text
        compared += 1
    return compared


@pytest.mark.parametrize(
    "seeds", [range(120), pytest.param(range(120, 600), marks=pytest.mark.hard)], ids=str
)
def test_random_sets_have_the_points_that_isl_gives_them(seeds):
    with warnings.catch_warnings(action="ignore"):
        assert sum(map(compare, seeds)) > 2 * len(seeds)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("{ [] }", 1), ("{ [i] : false }", 0), ("{ : }", 1), ("[n = 3] -> { [i] : 0 <= i < n }", None),
        ("{ [x[1], x[2]] : 0 <= x[1], x[2] and x[1] + x[2] = 3 }", 4), ("{ [i, j] in N_0^2 : i + j < 3 }", 6),
        ("S := { [i] : i = 1 | i = 2; };", 2), ("{ [i] :\n 0 <= i\n <= 3 }", 4),
    ],
)  # fmt: skip
def test_the_rarer_forms_of_a_set_are_read(text, count):
    found = LinearSystem(text).count()
    assert found == count if count is not None else (found(3), found(4)) == (3, 0)


@pytest.mark.parametrize("name", ["min", "floor", "Mod", "n'"])
def test_isl_reads_a_formula_whatever_its_parameter_is_called(name):
    formula = format(LinearSystem(f"2x <= {name}", parameters=name).count(), "isl")
    point = isl.Set("[p] -> { : p = 9 }").set_dim_id(
        isl.dim_type.param,
        0,
        (read := isl.PwQPolynomial(formula)).get_domain_space().get_dim_id(isl.dim_type.param, 0),
    )
    assert read.eval(point.sample_point()).to_python() == 5
