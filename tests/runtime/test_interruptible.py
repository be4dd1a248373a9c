"""A call that never looks for Ctrl-C, made in a child process."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from macmahon import LimitError, MacMahonError
from macmahon.runtime.interruptible import in_child

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")


def test_a_result_and_an_error_come_back():
    def fail():
        raise LimitError("Too many.", "cases")

    assert in_child(os.getppid, "It") == os.getpid()
    assert in_child(lambda: list(range(10**5)), "It") == list(range(10**5))
    with pytest.raises(LimitError, match="Too many") as caught:
        in_child(fail, "It")
    assert caught.value.limit == "cases"


def test_a_child_that_is_killed_is_named():
    with pytest.raises(MacMahonError, match="The search was killed"):
        in_child(lambda: os.kill(os.getpid(), signal.SIGKILL), "The search")


def test_the_call_is_made_here_if_no_process_can_start(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert in_child(os.getpid, "It") == os.getpid()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_long_elimination_of_a_quantifier_ends_with_its_caller(stop):
    pytest.importorskip("islpy")
    text = "exists a, b, c: n = 1009a + 1373b + 2111c and a != b and b != c"
    caller = psutil.Popen([sys.executable, "-m", "macmahon", "count", text], stderr=subprocess.DEVNULL)
    try:
        while not (children := caller.children()):
            assert caller.poll() is None
            time.sleep(0.02)
        caller.send_signal(stop)
        assert caller.wait(20) in (130, -stop)
        with suppress(psutil.NoSuchProcess):
            deadline = time.monotonic() + 20
            while children[0].status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < deadline
                time.sleep(0.02)
    finally:
        with suppress(psutil.NoSuchProcess):
            caller.kill()
