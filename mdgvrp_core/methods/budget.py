"""A search's budget of seconds or iterations, and the pace at which it is spent."""

import time

from mdgvrp_core.model.task import Task

SLICE_SECONDS = 0.03  # of one kernel call: a search can be stopped only between calls
MOST_SPEED_UP = 20  # a slice that seems faster still than this is taken for a fluke
# How far the pace moves towards a slice's own: at least, for each usual length, and at most.
LEAST_TRUST, TRUST_BY_LENGTH, MOST_TRUST = 0.05, 0.25, 0.5


class Budget:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.iterations = 0  # so far
        self.reserve = 0.0  # a share that is held back, and not counted in what follows
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return max(1e-9, self.task.deadline - self._began) * (1 - self.reserve)

    @property
    def most_iterations(self) -> float | None:
        """None for a budget in seconds."""
        return self.task.iterations and self.task.iterations * (1 - self.reserve)

    def spent(self) -> float:
        """The share that is gone."""
        if self.task.stop.is_set():
            return 1.0
        if most := self.most_iterations:
            return self.iterations / most
        return (time.monotonic() - self._began) / self.seconds


class Pace:
    """How many iterations a kernel runs in a second, smoothed over its slices."""

    def __init__(self, per_second: float = 1 / SLICE_SECONDS) -> None:
        self.per_second = per_second

    def iterations_in(self, seconds: float) -> int:
        return max(1, round(seconds * self.per_second))

    def note(self, iterations: int, seconds: float) -> None:
        trust = min(MOST_TRUST, LEAST_TRUST + TRUST_BY_LENGTH * seconds / SLICE_SECONDS)
        measured = min(iterations / max(seconds, 1e-6), MOST_SPEED_UP * self.per_second)
        self.per_second += trust * (measured - self.per_second)
