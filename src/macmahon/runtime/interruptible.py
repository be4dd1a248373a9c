"""A long call into a library that never looks for Ctrl-C."""

import ctypes
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from macmahon.errors import MacMahonError
from macmahon.runtime.job import Result

_PR_SET_PDEATHSIG = 1


def in_child(call: Callable[[], Result], subject: str) -> Result:
    """The call's result or error, from a copy of this process that is killed when the wait is interrupted.

    If no process can be started, the call is made here. ``subject`` names it in a message.
    """
    parent, (source, sink) = os.getpid(), os.pipe()
    with open(source, "rb") as reply:
        try:
            # Python warns of other threads, but the child takes none of their locks.
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                child = os.fork()
            if not child:
                _serve(call, parent, sink)
        except OSError:
            return call()
        finally:
            os.close(sink)
        try:
            data = reply.read()
        except BaseException:
            os.kill(child, signal.SIGKILL)
            raise
        finally:
            with suppress(ChildProcessError):  # where the program ignores SIGCHLD
                os.waitpid(child, 0)
    try:
        error, result = pickle.loads(data)
    except (EOFError, pickle.UnpicklingError):
        raise MacMahonError(f"{subject} was killed. It may have run out of memory.") from None
    if error is not None:
        raise error
    return result  # type: ignore[no-any-return]


def _serve(call: Callable[[], object], parent: int, sink: int) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() == parent:
            try:
                outcome: tuple[Exception | None, object] = None, call()
            except Exception as error:
                outcome = error, None
            with open(sink, "wb") as file:
                pickle.dump(outcome, file)
    finally:
        os._exit(0)
