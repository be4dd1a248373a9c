"""The peers' sides of a benchmark. They run in an environment of their own, without macmahon:

    pip install passagemath-latte-4ti2 pynormaliz islpy-barvinok

A system is a dict of ``size``, ``inequalities`` and ``equations`` (integer rows with the constant last),
``nonnegative`` (indices of unknowns) and, for a series, ``weights``.
"""

import re
import subprocess
import tempfile
from fractions import Fraction
from math import factorial
from pathlib import Path

from tests.benchmarks.harness import stopwatch


def shuffled(system, random):
    """The same system with its unknowns and rows in a random order."""
    size = system["size"]
    order = random.sample(range(size), size)
    result = {"size": size, "nonnegative": sorted(order.index(j) for j in system["nonnegative"])}
    for kind in ("inequalities", "equations"):
        rows = random.sample(system[kind], len(system[kind]))
        result[kind] = [[row[j] for j in order] + [row[size]] for row in rows]
    if "weights" in system:
        result["weights"] = [system["weights"][j] for j in order]
    return result


def _all_inequalities(system):
    signs = [[int(i == j) for j in range(system["size"] + 1)] for i in system["nonnegative"]]
    return [*system["inequalities"], *signs]


def _normaliz_cone(system):
    import PyNormaliz

    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    blocks = {kind: system[kind] for kind in ("inequalities", "equations") if system[kind]}
    if any(row[-1] for rows in blocks.values() for row in rows):
        blocks = {f"inhom_{kind}": rows for kind, rows in blocks.items()}
    else:
        blocks = {kind: [row[:-1] for row in rows] for kind, rows in blocks.items()}
    blocks["signs"] = [[int(j in system["nonnegative"]) for j in range(system["size"])]]
    if "weights" in system:
        blocks["grading"] = [system["weights"]]
    return PyNormaliz.Cone(**blocks)


def normaliz_series(system, length):
    """The first ``length`` coefficients of the graded series, from degree 0."""
    cone = _normaliz_cone(system)
    with stopwatch():
        cone.Compute("HilbertSeries", "NoGradingDenom")
    return _expanded(*cone.HilbertSeries(), length)


def normaliz_hull(points, length):
    """The count, or so many coefficients of the Ehrhart series."""
    import PyNormaliz

    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    cone = PyNormaliz.Cone(polytope=points)
    with stopwatch():
        if not length:
            return cone.NumberLatticePoints()
        cone.Compute("HilbertSeries", "NoGradingDenom")
    return _expanded(*cone.HilbertSeries(), length)


def _expanded(numerator, degrees, shift, length):
    series = [0] * shift + list(numerator) + [0] * (length + abs(shift))
    for degree in degrees:
        for n in range(degree, len(series)):
            series[n] += series[n - degree]
    return series[max(-shift, 0) :][:length]


def normaliz_count(system):
    cone = _normaliz_cone(system)
    with stopwatch():
        return cone.NumberLatticePoints()


def latte_text(system):
    """The system as a LattE file."""
    rows = [[row[-1], *row[:-1]] for row in [*system["equations"], *system["inequalities"]]]
    lines = [[len(rows), system["size"] + 1], *rows]
    for word, indices in (
        ("linearity", range(len(system["equations"]))),
        ("nonnegative", system["nonnegative"]),
    ):
        if indices:
            lines.append([word, len(indices), *(i + 1 for i in indices)])
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def latte_count(system):
    """LattE's default method. Its check for redundant rows is on only if it fails without."""
    import sage_wheels

    program = Path(next(iter(sage_wheels.__path__)), "bin", "count")
    for check in ("none", "full-cddlib"):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "system").write_text(latte_text(system))
            command = [program, f"--redundancy-check={check}", "system"]
            with stopwatch():
                done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            result = Path(folder, "numOfLatticePoints")
            if done.returncode == 0 and result.exists():
                return int(result.read_text())
    raise RuntimeError(f"LattE gave no count: {done.stderr.strip()[-200:]!r}")


def barvinok_count(system):
    import islpy

    names = [f"a{j}" for j in range(system["size"])]

    def form(row):
        return " + ".join([f"{c}*{name}" for c, name in zip(row, names) if c] + [str(row[-1])])

    constraints = [f"{form(row)} >= 0" for row in _all_inequalities(system)]
    constraints += [f"{form(row)} = 0" for row in system["equations"]]
    points = islpy.Set(f"{{ [{', '.join(names)}] : {' and '.join(constraints)} }}")
    with stopwatch():
        count = points.card()
    return int(str(count).strip("{} ") or 0)


def barvinok_formula(parameters, unknowns, constraints, points):
    """The count's values at some points. All names are nonnegative."""
    import islpy

    conditions = " and ".join([*constraints, *(f"{name} >= 0" for name in parameters + unknowns)])
    head = f"[{', '.join(parameters)}] ->"
    solutions = islpy.Set(f"{head} {{ [{', '.join(unknowns)}] : {conditions} }}")
    with stopwatch():
        count = solutions.card()
    places = (" and ".join(map("{} = {}".format, parameters, point)) for point in points)
    return [int(str(count.eval(islpy.Set(f"{head} {{ : {place} }}").sample_point()))) for place in places]


def barvinok_texts(unknowns, systems):
    """The count of each pair of parameters and constraints, as it is printed. All names are nonnegative."""
    import islpy

    texts = []
    for parameters, constraints in systems:
        conditions = " and ".join([*constraints, *(f"{name} >= 0" for name in parameters + unknowns)])
        with stopwatch():
            count = islpy.Set(
                f"[{', '.join(parameters)}] -> {{ [{', '.join(unknowns)}] : {conditions} }}"
            ).card()
        texts.append(str(count))
    return texts


def barvinok_image(text, points):
    """The values at some points of the count of one of isl's sets, and the length of its text."""
    import islpy

    with stopwatch():
        count = islpy.Set(text).card()
    names = text[1 : text.index("]")].split(", ")
    values = (" and ".join(map("{} = {}".format, names, point)) for point in points)
    places = (islpy.Set(f"[{', '.join(names)}] -> {{ : {value} }}").sample_point() for value in values)
    return [int(str(count.eval(place))) for place in places], len(" ".join(str(count).split()))


def normaliz_basis(system):
    cone = _normaliz_cone({key: value for key, value in system.items() if key != "weights"})
    with stopwatch():
        return sorted(cone.HilbertBasis())


def normaliz_volume(system):
    cone = _normaliz_cone({key: value for key, value in system.items() if key != "weights"})
    with stopwatch():
        volume = Fraction(cone.Volume())
    return str(volume / factorial(cone.AffineDim()))


def latte_volume(system):
    """It takes only sets of full dimension, so the equations are solved first. Their pivots must be units."""
    import sage_wheels

    rows, equations, solved = _all_inequalities(system), list(system["equations"]), []
    while equations := [row for row in equations if any(row)]:
        pivot = equations.pop()
        solved.append(j := next(j for j, c in enumerate(pivot[:-1]) if abs(c) == 1))
        rows, equations = (
            [[a - row[j] * pivot[j] * b for a, b in zip(row, pivot)] for row in part]
            for part in (rows, equations)
        )
    rows = [[c for j, c in enumerate(row) if j not in solved] for row in rows]
    full = {"size": system["size"] - len(solved), "inequalities": rows, "equations": [], "nonnegative": []}
    program = Path(next(iter(sage_wheels.__path__)), "bin", "integrate")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "system").write_text(latte_text(full))
        command = [program, "--valuation=volume", "--cone-decompose", "--redundancy-check=none", "system"]
        with stopwatch():
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return re.search(r"Answer: (\S+)", done.stdout)[1]
