"""A search's budget of seconds or iterations, and the pace at which it is spent."""

import time

from mdgvrp_core.model.task import Task

SLICE_SECONDS = 0.03  # of one kernel call: a search can be stopped only between calls
STOPPED = 1 + 1e-9  # beyond any rounding in the shares at which stages end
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
        """The share that is gone. A stop never lowers it, so no stage's end gets out of reach."""
        most = self.most_iterations
        share = self.iterations / most if most else (time.monotonic() - self._began) / self.seconds
        return max(share, STOPPED) if self.task.stop.is_set() else share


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
