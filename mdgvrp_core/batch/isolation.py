"""Call a function in a child process, so that a crash there ends that call and no other.

Each calling thread keeps its child, which saves loading the kernels for every job.
"""

import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, TypeVar

from mdgvrp_core.child_process import ChildProcess, connect_to_parent

Answer = TypeVar("Answer")
_children: dict[int, ChildProcess] = {}  # by calling thread


class CrashError(Exception):
    """The child process died before it answered."""


def call_in_child(function: Callable[[Any], Answer], argument: object) -> Answer:
    """`function` must not return None, which stands for a crash."""
    thread = threading.get_ident()
    child = _children.get(thread)
    if child is None or not child.alive:
        child = _children[thread] = ChildProcess(__name__)
    child.send((function, argument))
    if (answer := child.receive()) is None:
        raise CrashError(f"Its process crashed (status {child.close()}).")
    return answer


def end_children() -> None:
    """Calls that still wait on them raise `CrashError`."""
    while _children:
        _children.popitem()[1].close()


def _serve() -> None:
    calls: SimpleQueue[tuple[Callable[[Any], Any], Any]] = SimpleQueue()
    send = connect_to_parent(calls.put)
    while True:
        function, argument = calls.get()
        send(function(argument))


if __name__ == "__main__":
    _serve()
