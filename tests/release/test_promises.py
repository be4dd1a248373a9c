"""What users wrote against a released version, and stored with it, still works."""

import json
import pickle
from itertools import product

import pytest

from macmahon.runtime.checkpoint import Checkpoint
from macmahon.storage import loads
from tests.release.calls import CALLS, LATER_CALLS, later_objects, objects, results, signatures, unpacked


@pytest.fixture
def restored(monkeypatch):
    """The terms that each job had behind it when it was resumed."""
    terms, restore = [], Checkpoint._restore

    def recording(checkpoint, job, state):
        restore(checkpoint, job, state)
        terms.append(job.status().terms)

    monkeypatch.setattr(Checkpoint, "_restore", recording)
    return terms


@pytest.mark.parametrize(
    ("name", "state"),
    [*product(CALLS, ["finished-1", "unfinished-1"]), *product(CALLS | LATER_CALLS, ["unfinished-2"])],
)
def test_a_checkpoint_resumes_with_the_work_of_its_furthest_job(name, state, restored, tmp_path):
    (path := tmp_path / "saved.json").write_bytes(unpacked(f"{name}-{state}.json"))
    saved = [job["terms"] for job in json.loads(path.read_text())["content"]["jobs"].values()]
    call = (CALLS | LATER_CALLS)[name]
    assert call.is_right(call.compute(checkpoint=path))
    # Where the cones resume first and win at once, the elimination with more terms never gets a turn.
    assert max(restored) >= (min if name == "race-that-cones-win" else max)(saved) > 0
    assert call.is_right(call.compute(checkpoint=path, max_terms=1))


def test_saved_results_load():
    assert loads(unpacked("results-1.json")) == results()
    assert loads(unpacked("results-2.json")) == later_objects()["formulas"]


@pytest.mark.parametrize("file", ["objects.pickle", "objects-2.pickle"])
def test_pickles_load(file):
    old_results, old_objects, *later = pickle.loads(unpacked(file))
    assert later in ([], [later_objects()])
    expected = objects()
    assert old_objects.pop("lazy").coefficients(8) == expected.pop("lazy").coefficients(8)
    assert (old_results, old_objects) == (results(), expected)
    assert old_objects["system"].count() == sum((a + b) % 2 for b in range(10) for a in range(1, b))


@pytest.mark.parametrize("file", ["signatures.json", "signatures-2.json"])
def test_every_name_and_parameter_is_still_there(file):
    present = signatures()
    for name, parameters in json.loads(unpacked(file)).items():
        positional = [parameter for parameter in parameters if "POSITIONAL" in parameter]
        assert present[name][: len(positional)] == positional, name
        assert set(parameters) <= set(present[name]), name
