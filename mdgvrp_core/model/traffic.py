"""Speed by the time of day, and what it does to one leg.

A vehicle moves at `min(cap, free speed × factor(t))`. Between two bends of that curve the speed is
linear in time, so distance and drag (∫v² dx) have closed forms and no time step is needed.
"""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from mdgvrp_core.model.clock import DAY_MIN

DRAG_UNIT = 1e9 / 3600  # (km/min)² × km, in m³/s²
NUDGE_MIN = 1e-9  # steps over a bend that rounding has stopped just short of


class Piece(NamedTuple):
    """A stretch of the day over which the speed factor is linear."""

    start: float
    end: float
    factor: float  # at `start`
    slope: float  # for each minute


@dataclass(frozen=True)
class Traffic:
    """Speed factors at rising minutes of the day: linear between, flat outside, daily repeated."""

    knots: tuple[tuple[float, float], ...]

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        times, factors = zip(*self.knots, strict=True)
        bends = sorted({0.0, DAY_MIN, *(float(time) for time in times if time < DAY_MIN)})
        levels = np.interp(bends, times, factors).tolist()
        return tuple(
            Piece(start, end, first, (last - first) / (end - start))
            for (start, first), (end, last) in pairwise(zip(bends, levels, strict=True))
        )

    def piece_at(self, minute_of_day: float) -> Piece:
        return self.pieces[bisect_right(self.pieces, (minute_of_day, inf)) - 1]


def drive(
    traffic: Traffic | None, km: float, free_minutes: float, cap_kmh: float, start: float
) -> tuple[float, float]:
    """The minutes that a leg takes when begun at `start`, and its drag in m³/s²."""
    if km == 0:
        return 0.0, 0.0
    free_speed, cap = km / max(free_minutes, NUDGE_MIN), cap_kmh / 60
    if traffic is None:
        speed = min(free_speed, cap)
        return km / speed, DRAG_UNIT * km * speed**2
    return _in_traffic(traffic, km, free_speed, cap, start, inf)[1:]


def drive_until(
    traffic: Traffic | None,
    km: float,
    free_minutes: float,
    cap_kmh: float,
    start: float,
    until: float,
) -> tuple[float, float, float]:
    """As `drive`, but it stops at the time `until`. Gives the share of the leg left, too, first."""
    minutes, drag = drive(traffic, km, free_minutes, cap_kmh, start)
    if start + minutes <= max(start, until):
        return 0.0, minutes, drag
    if traffic is None:
        share = max(0.0, until - start) / minutes
        return 1 - share, share * minutes, share * drag
    free_speed = km / max(free_minutes, NUDGE_MIN)
    left, minutes, drag = _in_traffic(traffic, km, free_speed, cap_kmh / 60, start, until)
    return left / km, minutes, drag


def _in_traffic(
    traffic: Traffic, km: float, free_speed: float, cap: float, start: float, until: float
) -> tuple[float, float, float]:
    """The km that are left at the time `until`, the minutes driven, and their drag."""
    now, left, drag = start, km, 0.0
    while left > 1e-12 and now < until - NUDGE_MIN:
        speed, gain, span = _steady_stretch(traffic, now, free_speed, cap)
        span = min(span, until - now)
        reach = span * (speed + gain * span / 2)
        if reach > left:
            reach, span = left, 2 * left / (speed + sqrt(max(0.0, speed**2 + 2 * gain * left)))
        drag += reach * (speed**2 + (speed + gain * span) ** 2) / 2
        now, left = now + span, left - reach
    return left, now - start, DRAG_UNIT * drag


def _steady_stretch(
    traffic: Traffic, now: float, free_speed: float, cap: float
) -> tuple[float, float, float]:
    """The speed in km/min, its gain each minute, and for how many minutes that gain holds."""
    minute = (now + NUDGE_MIN) % DAY_MIN
    piece = traffic.piece_at(minute)
    speed = free_speed * (piece.factor + piece.slope * (minute - piece.start))
    gain, span = free_speed * piece.slope, piece.end - minute + NUDGE_MIN
    until_cap = (cap - speed) / gain if gain else inf
    if until_cap > 0:
        span = min(span, until_cap + NUDGE_MIN)
    capped = speed > cap or (speed == cap and gain > 0)
    return (cap, 0.0, span) if capped else (speed, gain, span)


def _curve(factor_by_hour: dict[float, float]) -> Traffic:
    return Traffic(tuple((60.0 * hour, factor) for hour, factor in factor_by_hour.items()))


# Curves to start from. They are illustrative shapes, not measurements of any place.
TRAFFIC_PRESETS: dict[str, Traffic | None] = {
    "None": None,
    "Town": _curve({6: 1.0, 8: 0.8, 10: 0.95, 15: 0.95, 17: 0.8, 19.5: 1.0}),
    "City rush hours": _curve(
        {5.5: 1.0, 7.5: 0.55, 9: 0.55, 10.5: 0.8, 15: 0.8, 16.5: 0.5, 18: 0.5, 20.5: 1.0}
    ),
}
