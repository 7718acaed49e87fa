"""Driving times for many legs at once, for screening what the evaluator is too slow to try."""

import numpy as np
from numpy.typing import NDArray

from mdgvrp_core.model.clock import DAY_MIN
from mdgvrp_core.model.traffic import Traffic

Floats = NDArray[np.float64]

NO_ROAD = 1e7  # km or minutes: beyond any real leg, yet safe to compute with
STEP_MIN = 0.25


class DrivingTimes:
    """Turns free-flow minutes into real ones, by the running total of the speed factor."""

    def __init__(self, traffic: Traffic | None) -> None:
        self._traffic, self.vary = traffic, traffic is not None
        if traffic:
            times, factors = zip(*traffic.knots, strict=True)
            self._minutes = np.arange(0, DAY_MIN + STEP_MIN / 2, STEP_MIN)
            steps = STEP_MIN * np.interp(self._minutes[:-1] + STEP_MIN / 2, times, factors)
            self._covered = np.concatenate([[0.0], steps.cumsum()])
            self._best_factor = max(factors)

    def least(
        self, km: Floats, minutes: Floats, pace: Floats | float, start: Floats | None = None
    ) -> Floats:
        """The least minutes that legs take when begun at `start`, or else at any time.

        `pace` is the minutes for a km at the vehicle's top speed. Exact without traffic.
        """
        if self._traffic:
            minutes = minutes / self._best_factor if start is None else self._from(start, minutes)
        return np.maximum(minutes, km * pace)

    def _from(self, start: Floats, free_minutes: Floats) -> Floats:
        start = start % DAY_MIN
        goal = np.interp(start, self._minutes, self._covered) + free_minutes
        days, rest = np.divmod(goal, self._covered[-1])
        return days * DAY_MIN + np.interp(rest, self._covered, self._minutes) - start
