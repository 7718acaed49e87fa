"""A real dashboard server on a free loopback port, with a data folder of its own."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil

APP = Path(__file__).parents[2] / "app.py"
PATIENCE_S = 120


class Server:
    COMMAND = ("streamlit", "run", str(APP), "--server.headless", "true", "--server.port")

    def __init__(self, folder, *options, **environment):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.log = self.folder / "server.log"
        self.port = _free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._options = [str(self.port), *options]
        self._environment = os.environ | {"MDGVRP_DATA": str(self.folder)} | environment

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    def start(self):
        command = [sys.executable, "-m", *self.COMMAND, *self._options]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=self._environment, stdout=log, stderr=log
            )
        give_up = time.monotonic() + PATIENCE_S
        while not self._is_listening():
            if self.process.poll() is not None or time.monotonic() > give_up:
                self.kill()
                raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")
            time.sleep(0.1)

    def kill(self):
        """As abruptly as a power cut."""
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.kill()
        self.start()

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def addresses(self):
        sockets = psutil.Process(self.process.pid).net_connections()
        return {entry.laddr.ip for entry in sockets if entry.status == "LISTEN"}

    def _is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
