"""The files through which local workers hand terms to each other."""

import pickle
import tempfile

import pytest

from macmahon import LimitError, MacMahonError
from macmahon.runtime import spool
from macmahon.runtime.work import Work
from tests.benchmarks.elimination import tesler_matrices

DATA = bytes(range(256)) * 100
TESLER_10 = 6499477726
"""From a plain recursion on what the later vertices must still send."""


def from_a_worker(parts, folder):
    spool.spool_into(str(folder))
    try:
        message = pickle.dumps(spool.for_sending(parts))
    finally:
        spool.spool_into(None)
    return len(message), pickle.loads(message)


def test_a_file_lasts_as_long_as_the_caller_holds_a_part_of_it(tmp_path):
    parts = [DATA[:5], b"", DATA, DATA[7:]]
    length, held = from_a_worker(parts, tmp_path)
    assert length < 1000 and list(map(len, held)) == list(map(len, parts))
    while held:
        assert len(list(tmp_path.iterdir())) == 1
        for _ in range(2):  # a task that is lost with its worker is sent again
            assert list(map(bytes, pickle.loads(pickle.dumps(held)))) == parts
        del held[0], parts[0]
    assert not any(tmp_path.iterdir())


def test_data_go_through_the_caller_if_no_file_can_be_written(tmp_path):
    assert from_a_worker([DATA], tmp_path / "missing")[1] == [DATA]


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.unlink(),
        lambda path: path.write_bytes(DATA[:-1]),
        lambda path: path.write_bytes(b"1" + DATA),
    ],
)
def test_a_damaged_file_gives_an_error(damage, tmp_path):
    _, [held] = from_a_worker([DATA], tmp_path)
    damage(*tmp_path.iterdir())
    with pytest.raises(MacMahonError, match="was removed or changed"):
        bytes(held)


def test_a_checkpoint_holds_the_spooled_terms_and_no_file_is_left(eager, monkeypatch, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    files, give = [], Work.give

    def counting(work, *arguments):
        files.append(len(list(scratch.glob("*/*"))))
        give(work, *arguments)

    monkeypatch.setattr(Work, "give", counting)
    options = {"method": "elimination", "checkpoint": tmp_path / "saved.json"}
    with pytest.raises(LimitError, match="terms"):
        tesler_matrices(10).count(workers=2, max_terms=4000, **options)
    assert files[-1] > 0 and not any(scratch.iterdir())
    assert tesler_matrices(10).count(**options) == TESLER_10
