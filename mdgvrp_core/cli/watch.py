"""Follow a search on a progress bar, and let Ctrl-C end it with its best plans."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event

from mdgvrp_core.cli.terminal import err, note, progress_bar
from mdgvrp_core.model.wording import counted
from mdgvrp_core.planning.solve import Progress

ECHO_SECONDS = 2.0  # a signal this soon after the first is the same wish, not a second one


class Watch:
    """Give `show` and `stop` to `solve`."""

    def __init__(self) -> None:
        self.stop = Event()
        self._stopped_at = 0.0
        self._searching = False
        self._logged: set[tuple[bool, bool]] = set()
        self._bar = progress_bar()
        self._task = self._bar.add_task("Preparing", total=None)

    @contextmanager
    def bar(self) -> Iterator[None]:
        with self._bar:
            yield

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        numbers = (signal.SIGINT, signal.SIGTERM)
        before = [signal.signal(number, self._interrupt) for number in numbers]
        try:
            yield
        finally:
            for number, handler in zip(numbers, before, strict=True):
                signal.signal(number, handler)

    def show(self, progress: Progress) -> None:
        if not (progress.compiling or self._searching):
            self._searching = True
            self._bar.reset(self._task, total=1.0)
        words = "Stopping" if self.stop.is_set() else "Searching"
        if progress.compiling:
            words = "Loading the search (the first run compiles it)"
        elif progress.points:
            words += f": {counted(len(progress.points), 'plan')} so far"
        self._bar.update(self._task, completed=progress.fraction, description=words)
        stage = (progress.compiling, bool(progress.points))
        if not err.is_terminal and stage not in self._logged:  # a log gets a line for each stage
            self._logged.add(stage)
            note(words)

    def finish(self, words: str) -> None:
        self._bar.update(self._task, total=1.0, completed=1.0, description=words)

    def _interrupt(self, *signal_and_frame: object) -> None:
        if not self.stop.is_set():
            self.stop.set()
            self._stopped_at = time.monotonic()
        if not self._searching or time.monotonic() - self._stopped_at > ECHO_SECONDS:
            raise KeyboardInterrupt
