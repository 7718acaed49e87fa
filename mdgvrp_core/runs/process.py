"""The server's end of the worker process."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any


class WorkerProcess:
    def __init__(self) -> None:
        # Not multiprocessing: it would import the main script, which here is a web page.
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", "-m", "mdgvrp_core.runs.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )
        self._sending = threading.Lock()
        self.pid: int = self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, message: object) -> None:
        """A dead worker ignores it, and `receive` tells of the death."""
        with self._sending, suppress(OSError, ValueError):
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def receive(self) -> object:
        """The next message, or None if the worker has died."""
        try:
            return pickle.load(self._process.stdout)
        except (EOFError, pickle.UnpicklingError):
            self.kill()
            return None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()
