"""The generating function of a polyhedron in all its variables, one term for each unimodular cone."""

from macmahon import costs
from macmahon.engines.barvinok.brion_jobs import ListJob
from macmahon.engines.barvinok.pushed_polyhedron import pushed, tightened
from macmahon.polyhedra.lattices import Matrix
from macmahon.rational.polynomials import collected
from macmahon.rows import unit
from macmahon.runtime import Run, Steps
from macmahon.terms import Term


def cone_terms(rows: Matrix, dimension: int, run: Run, *, to_specialise: bool = False) -> Steps[list[Term]]:
    """Terms whose sum, as a rational function, lists the integer points."""
    yield from run.spend("cones", costs.preparation(len(rows), dimension))
    forms = [unit(i, dimension + 1) for i in range(dimension + 1)]
    polyhedron = pushed(tightened(rows), dimension, forms)
    if polyhedron is None:
        return []
    job = ListJob(["list", rows], polyhedron, (0,) * len(forms), run)
    for _ in job.steps():
        run.outlook += costs.specialisation(len(job.tally.terms), dimension) * to_specialise
        yield
    terms = [Term(top, tuple(sorted(bottom))) for top, bottom in collected(job.tally.terms)]
    return sorted(terms, key=lambda term: term.denominator)
