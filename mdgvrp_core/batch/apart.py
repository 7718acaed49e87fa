"""Call a function in a helper process, so that a crash there ends that call and no other.

Each calling thread keeps its helper, which saves loading the kernels for every job. A Dask worker
may not use `multiprocessing`, hence plain pipes. A helper ends as soon as its input closes, so none
outlives its parent, however that ends.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

Answer = TypeVar("Answer")

_helpers: dict[int, subprocess.Popen[bytes]] = {}  # by calling thread


class CrashError(Exception):
    """The helper process died before it answered."""


def call_apart(function: Callable[[Any], Answer], argument: object) -> Answer:
    thread = threading.get_ident()
    helper = _helpers.get(thread)
    if helper is None or helper.poll() is not None:
        helper = _helpers[thread] = _start_helper()
    assert helper.stdin and helper.stdout
    try:
        pickle.dump((function, argument), helper.stdin)
        helper.stdin.flush()
        answer: Answer = pickle.load(helper.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        raise CrashError(f"Its process crashed (status {_end(helper)}).") from None
    return answer


def end_helpers() -> None:
    """End this process's helpers; calls that still wait on them raise `CrashError`."""
    while _helpers:
        _end(_helpers.popitem()[1])


def _start_helper() -> subprocess.Popen[bytes]:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-m", __name__]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)


def _end(helper: subprocess.Popen[bytes]) -> int:
    helper.kill()
    for pipe in filter(None, (helper.stdin, helper.stdout)):
        with suppress(OSError):
            pipe.close()
    return helper.wait()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not mix with the answers
    calls: SimpleQueue[tuple[Callable[[Any], Any], Any]] = SimpleQueue()
    threading.Thread(target=_listen, args=(calls,), daemon=True).start()
    while True:
        function, argument = calls.get()
        pickle.dump(function(argument), answers)
        answers.flush()


def _listen(calls: SimpleQueue[Any]) -> None:
    try:
        with os.fdopen(os.dup(0), "rb") as questions:
            while True:
                calls.put(pickle.load(questions))
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve()
