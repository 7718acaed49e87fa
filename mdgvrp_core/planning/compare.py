"""Measure several searches of one day against each other: by hypervolume, by seed and over time."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import moocore
import numpy as np

from mdgvrp_core.model.front import shortfall
from mdgvrp_core.model.plan import Axis
from mdgvrp_core.model.result import Result

REFERENCE = 1.1  # a little beyond the worst figures, so that the ends of a front count too

Steps = Sequence[tuple[float, float]]  # the seconds at which a figure changed, and its new value


class Spread(NamedTuple):
    least: float
    median: float
    most: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Spread":
        return cls(min(values), median(values), max(values))


@dataclass(frozen=True, kw_only=True)
class Standing:
    """How one method did over its seeds."""

    shares: tuple[float, ...]  # each run's, as `hypervolume_shares` gives them
    best: Mapping[Axis, Spread]  # of the front's end on each axis
    unassigned: Spread
    typical: int  # the run with the median share; of two, the worse

    @property
    def hypervolume(self) -> Spread:
        return Spread.of(self.shares)


def hypervolume_shares(results: Sequence[Result]) -> list[float]:
    """Each front's hypervolume as a share of that of all the fronts together.

    The results are of one day and on the same axes. Each axis is scaled from 0 at the best figure
    of any front to 1 at the worst. A front that serves less than another scores 0, since leaving
    orders out would otherwise look like a saving.
    """
    lost = [shortfall(result.day, result.plans[0]) for result in results]
    fronts = {
        index: np.array([[plan.figure(axis) for axis in result.axes] for plan in result.plans])
        for index, result in enumerate(results)
        if lost[index] == min(lost)
    }
    if not fronts:
        return []
    together = np.concatenate(list(fronts.values()))
    best, spans = together.min(axis=0), np.ptp(together, axis=0)
    spans[spans <= 1e-9 * np.maximum(1.0, best)] = np.inf  # rounding alone must not rank fronts

    def volume(points: np.ndarray) -> float:
        return float(moocore.hypervolume((points - best) / spans, ref=REFERENCE))

    whole = volume(together)
    return [volume(fronts[i]) / whole if i in fronts else 0.0 for i in range(len(results))]


def standings(runs: Mapping[str, Sequence[Result]]) -> dict[str, Standing]:
    """For each name, how its runs did against a reference that is common to all."""
    shares = iter(hypervolume_shares([result for results in runs.values() for result in results]))
    return {
        name: _standing(results, tuple(next(shares) for _ in results))
        for name, results in runs.items()
    }


def median_over_time(runs: Sequence[Steps]) -> Steps:
    """The median of several runs' figures, from the moment that all of them have one."""
    runs = [steps for steps in runs if steps]
    start = max((steps[0][0] for steps in runs), default=0.0)
    moments = sorted({seconds for steps in runs for seconds, _ in steps if seconds >= start})
    return [(now, median(_value_at(steps, now) for steps in runs)) for now in moments]


def _standing(results: Sequence[Result], shares: tuple[float, ...]) -> Standing:
    def end(result: Result, axis: Axis) -> float:
        return min(plan.figure(axis) for plan in result.plans)

    worst_first = sorted(range(len(shares)), key=shares.__getitem__)
    return Standing(
        shares=shares,
        best={axis: Spread.of([end(r, axis) for r in results]) for axis in results[0].axes},
        unassigned=Spread.of([len(result.plans[0].unassigned) for result in results]),
        typical=worst_first[(len(shares) - 1) // 2],
    )


def _value_at(steps: Steps, seconds: float) -> float:
    return steps[bisect_right(steps, seconds, key=lambda step: step[0]) - 1][1]
