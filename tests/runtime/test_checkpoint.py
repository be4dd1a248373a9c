import errno
import json
import os
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from macmahon import LimitError, StorageError
from macmahon.runtime import Run, checkpoint
from tests.runtime.jobs import Squares, advance, finish


@pytest.fixture
def path(tmp_path):
    return tmp_path / "saved.json"


def stop_midway(path, job=None, **options):
    with pytest.raises(LimitError):
        finish(job or Squares(100), checkpoint=path, max_terms=50, **options)
    return path.read_bytes()


def test_a_stopped_run_resumes_and_a_finished_one_does_nothing(path):
    stop_midway(path)
    for left in (199 - 51, 0):
        job = finish(Squares(100), checkpoint=path)
        assert (job.total, job.performed) == (job.expected, left)
    assert list(path.parent.iterdir()) == [path]


def test_tasks_that_were_with_workers_are_done_again(path):
    with ThreadPoolExecutor(3) as threads:
        stop_midway(path, executor=threads)
    job = finish(Squares(100), checkpoint=path)
    assert job.total == job.expected and 0 < job.performed < 149


def test_each_job_of_a_call_resumes_from_its_own_snapshot(path):
    def call(**options):
        jobs = [Squares(10), Squares(20), Squares(11), Squares(30)]
        with Run(checkpoint=path, **options) as run:
            advance(run, jobs[1], turn=9)
            for job in jobs:
                advance(run, job)
        return jobs

    with pytest.raises(LimitError):
        call(max_terms=19 + 39 + 4)
    assert [(job.total, job.performed) for job in call()] == [(385, 0), (2870, 0), (506, 16), (9455, 59)]


def test_a_job_that_is_tried_again_from_the_start_resumes_from_its_furthest_try(path):
    with Run(checkpoint=path) as run:
        for turn in (10, 40, 20):
            advance(run, job := Squares(100), turn)
            assert job.performed == turn + 1
    assert finish(Squares(100), checkpoint=path).performed == 199 - 41


@pytest.mark.parametrize("method", ["take", "give"])
def test_ctrl_c_inside_a_job_never_saves_a_half_changed_state(method, path):
    job = Squares(100)
    original = getattr(job, method)

    def interrupted(*arguments):
        if job.performed == 30:
            del job.ranges[0]
            raise KeyboardInterrupt
        return original(*arguments)

    setattr(job, method, interrupted)
    with pytest.raises(KeyboardInterrupt):
        finish(job, checkpoint=path)
    assert finish(Squares(100), checkpoint=path).total == job.expected


def test_integers_of_any_length_are_saved(path):
    start = -(10**5000)
    stop_midway(path, Squares(40, start=start), problem=lambda: {"from": start})
    job = finish(Squares(40, start=start), lambda: {"from": start}, checkpoint=path)
    assert (job.total == job.expected, job.performed) == (True, 79 - 51)


def test_a_checkpoint_may_be_laid_out_again(path):
    path.write_text(json.dumps(json.loads(stop_midway(path)), indent=2), encoding="utf-8-sig")
    assert finish(Squares(100), checkpoint=path).performed == 199 - 51


def test_the_checkpoint_of_another_problem_is_refused_and_left_untouched(path):
    before = stop_midway(path)
    with pytest.raises(StorageError, match="another problem"):
        finish(Squares(100), lambda: ["another"], checkpoint=path)
    assert path.read_bytes() == before


def test_every_truncation_and_every_changed_byte_is_refused(path):
    good = stop_midway(path).rstrip()
    cut = [good[:end] for end in range(len(good))]
    changed = [good[:at] + bytes([good[at] ^ 1]) + good[at + 1 :] for at in range(len(good))]
    for damaged in cut + changed:
        path.write_bytes(damaged)
        with pytest.raises(StorageError, match="left untouched"):
            finish(Squares(100), checkpoint=path)
        assert path.read_bytes() == damaged


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\\documentclass{article}", "no macmahon checkpoint"),
        (b'{"format":"macmahon-result","version":1}', "no macmahon checkpoint"),
        (b'{"format":"macmahon-checkpoint","version":4}', "Upgrade"),
        (b'{"format":"macmahon-checkpoint","content":' + b"[" * 100_000, "damaged"),
    ],
    ids=["text", "result", "later version", "deep"],
)
def test_a_foreign_file_is_refused_and_left_untouched(content, cause, path):
    path.write_bytes(content)
    with pytest.raises(StorageError, match=cause):
        finish(Squares(3), checkpoint=path)
    assert path.read_bytes() == content


def test_a_state_that_the_job_rejects_is_refused_and_left_untouched(path):
    job = Squares(100)
    job.snapshot = lambda _: ["another layout"]
    before = stop_midway(path, job)
    with pytest.raises(StorageError, match="cannot resume"):
        finish(Squares(100), checkpoint=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "cause"), [(".", "is a folder"), ("no/such", "does not exist"), ("a\0", "null")]
)
def test_a_path_that_cannot_be_written_is_refused_before_any_work(name, cause, tmp_path):
    job = Squares(3)
    with pytest.raises(StorageError, match=cause):
        finish(job, checkpoint=tmp_path / name)
    assert job.performed == 0


def test_a_call_that_fails_before_its_first_job_leaves_no_file(path):
    with pytest.raises(ZeroDivisionError), Run(checkpoint=path):
        raise ZeroDivisionError
    assert not path.exists()


def test_a_full_disk_costs_neither_the_answer_nor_the_earlier_checkpoint(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = stop_midway(path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(RuntimeWarning, match="No space left") as caught:
        job = finish(Squares(100, pause=0.003), checkpoint=path)
    assert job.total == job.expected and len(caught) == 1
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_costly_saves_are_made_rarely_but_never_ten_seconds_apart(path, monkeypatch):
    """On a clock where a task takes 0.1 s and a save 1 s."""
    job, saves = Squares(1000), []
    for module in ("macmahon.runtime.run", "macmahon.runtime.checkpoint"):
        monkeypatch.setattr(f"{module}.monotonic", lambda: job.performed / 10 + len(saves))
    monkeypatch.setattr(checkpoint, "write_atomically", lambda *_: saves.append(job.performed))
    finish(job, checkpoint=path)
    gaps = [later - earlier for earlier, later in pairwise(saves[:-1])]
    assert saves[0] <= 3 and 50 <= min(gaps) <= max(gaps) <= 90


@pytest.mark.parametrize(("last_task", "is_saved"), [(5, True), (30, False)])
def test_ctrl_c_does_not_wait_for_a_save_that_has_grown_slow(last_task, is_saved, path, monkeypatch):
    """On a clock where a task takes 0.1 s, and a save 0.1 s for each task so far."""

    def interrupt(*_):
        if job.performed == last_task:
            raise KeyboardInterrupt

    job, saves = Squares(1000, action=interrupt), []
    for module in ("macmahon.runtime.run", "macmahon.runtime.checkpoint"):
        monkeypatch.setattr(f"{module}.monotonic", lambda: (job.performed + sum(saves)) / 10)
    monkeypatch.setattr(checkpoint, "write_atomically", lambda *_: saves.append(job.performed))
    with pytest.raises(KeyboardInterrupt):
        finish(job, checkpoint=path)
    assert saves == ([3, last_task] if is_saved else [3])
