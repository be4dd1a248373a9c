import os
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import current_process, get_context

import psutil
import pytest

from macmahon import LimitError, Limits, MacMahonError, limits
from macmahon.runtime import sharing
from tests.runtime.jobs import Squares, eventually, finish, is_gone, start

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.mark.parametrize("workers", [2, 3])
def test_workers_share_a_job_and_are_gone_after_it(workers, eager):
    job = finish(Squares(300, pause=0.001), workers=workers)
    others = job.processes - {os.getpid()}
    assert (job.total, job.performed) == (job.expected, 599)
    assert 1 <= len(others) <= workers
    assert not any(map(psutil.pid_exists, others))


@pytest.mark.parametrize(
    "kind", [ThreadPoolExecutor, partial(ProcessPoolExecutor, mp_context=get_context("spawn"))]
)
def test_any_executor_serves_and_is_left_open(kind):
    with kind(2) as executor:
        job = finish(Squares(2000), executor=executor)
        assert (job.total, job.performed) == (job.expected, 3999)
        assert executor.submit(abs, -1).result() == 1


def test_a_large_executor_is_filled_without_being_told_its_size():
    threads = set()
    with ThreadPoolExecutor(16) as executor:
        finish(Squares(150, 0.05, lambda *_: threads.add(threading.get_ident())), executor=executor)
    assert len(threads) == 16


def test_small_tasks_travel_in_bundles():
    class Counting(ThreadPoolExecutor):
        bundles = 0

        def submit(self, *arguments):
            self.bundles += 1
            return super().submit(*arguments)

    with Counting(1) as executor:
        finish(Squares(5000), executor=executor)
    assert executor.bundles < 1000


def test_a_worker_hands_back_what_is_left_of_a_slow_bundle():
    tasks = [Squares(1, pause=0.15).take() for _ in range(10)]
    assert 1 <= len(sharing.perform(sharing.Bundle(tasks)).results) <= 2


def test_a_worker_with_another_release_refuses_to_work():
    outcome = sharing.perform(sharing.Bundle([int], version="0.0.1"))
    assert outcome.results == [] and "install 0.0.1" in str(outcome.error)


def expand_in_a_worker(parent, *_):
    if os.getpid() != parent:
        limits.require("expansion", 8, "A task")


def test_limits_reach_the_workers_and_their_errors_come_back(eager):
    with Limits(expansion=7), pytest.raises(LimitError, match="expansion = 7") as caught:
        finish(Squares(50, action=partial(expand_in_a_worker, os.getpid())), workers=2)
    assert caught.value.limit == "expansion"


def die_once(flag, low, high):
    if (low, high) == (20, 21) and not flag.exists():
        flag.touch()
        os._exit(1)


def test_a_worker_that_dies_is_replaced(eager, tmp_path):
    job = finish(Squares(50, action=partial(die_once, tmp_path / "died")), workers=2)
    assert (tmp_path / "died").exists()
    assert (job.total, job.performed) == (job.expected, 99)


def test_a_process_that_may_have_no_children_does_the_work_itself(monkeypatch):
    monkeypatch.setattr("macmahon.runtime.run._WORKERS_AFTER", 0)
    monkeypatch.setattr(current_process(), "daemon", True)
    with pytest.warns(RuntimeWarning, match="goes on in one process"):
        job = finish(Squares(20, pause=0.005), workers=2)
    assert job.total == job.expected and job.processes == {os.getpid()}


def test_an_executor_that_cannot_work_gives_an_error_and_no_answer():
    with ThreadPoolExecutor(1) as closed:
        pass
    with pytest.raises(MacMahonError, match="after shutdown"):
        finish(Squares(5), executor=closed)

    class Losing(ThreadPoolExecutor):
        def submit(self, *_):
            return super().submit(os.close, -1)

    with Losing(1) as losing, pytest.raises(MacMahonError, match=r"could not perform.*OSError"):
        finish(Squares(5), executor=losing)


# It has no __main__ guard, so workers that imported it would print "began" again.
SCRIPT = """
import os, sys
from tests.runtime.jobs import Squares, finish
class Telling(Squares):
    def give(self, task, result):
        if result[0] != os.getpid() and result[0] not in self.processes:
            print(result[0], flush=True)
        super().give(task, result)
print("began", flush=True)
try:
    finish(Telling(20_000, pause=0.01), workers=2, checkpoint=sys.argv[1])
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.fixture
def script(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (tmp_path / "script.py").write_text(SCRIPT)
    with start(tmp_path / "script.py", tmp_path / "saved.json") as process:
        try:
            assert process.stdout.readline() == "began\n"
            yield process
        finally:
            process.kill()


@posix
@pytest.mark.parametrize("moment", ["workers starting", "workers busy"])
def test_ctrl_c_leaves_no_worker_and_keeps_the_checkpoint(moment, script, tmp_path):
    parent = psutil.Process(script.pid)
    if moment == "workers busy":
        assert int(script.stdout.readline()) in [child.pid for child in parent.children()]
    children = eventually(lambda: len(parent.children()) >= 3 and parent.children())
    eventually((tmp_path / "saved.json").exists)  # on a busy machine the workers may start before any task
    os.killpg(script.pid, signal.SIGINT)
    output, errors = script.communicate(timeout=30)
    assert (script.returncode, errors) == (130, "") and "began" not in output
    eventually(lambda: all(map(is_gone, children)))
    job = finish(Squares(20_000), checkpoint=tmp_path / "saved.json")
    assert job.total == job.expected and job.performed < 39_999


@posix
def test_workers_die_with_a_parent_that_is_killed(script, tmp_path):
    int(script.stdout.readline())
    [folder] = tmp_path.glob("macmahon-*")
    children = psutil.Process(script.pid).children()
    script.kill()
    eventually(lambda: all(map(is_gone, children)))
    assert not folder.exists()
