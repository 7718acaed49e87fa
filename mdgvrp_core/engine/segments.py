"""Time windows in constant time, by joining stretches of a route (Vidal et al. 2013).

A stretch is summed up by its least duration, its time warp (the minutes by which it must be late),
and the earliest and latest start that achieve both.
"""

from typing import NamedTuple

from mdgvrp_core.engine.jit import inline
from mdgvrp_core.engine.records import Record
from mdgvrp_core.model.day import NOON
from mdgvrp_core.model.traffic import DAY_MIN


class Segment(NamedTuple):
    duration: float
    warp: float
    earliest: float
    latest: float


@inline
def join(first: Segment, minutes: float, second: Segment) -> Segment:
    """`first`, a drive of `minutes`, and then `second`."""
    offset = first.duration - first.warp + minutes
    wait = max(second.earliest - offset - first.latest, 0.0)
    warp = max(first.earliest + offset - second.latest, 0.0)
    return Segment(
        first.duration + minutes + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - offset, first.earliest) - wait,
        min(second.latest - offset, first.latest) + warp,
    )


@inline
def stop_at(site: Record, route: Record) -> Segment:
    """An order's service, in the window that `Order.window_for` gives it on this route."""
    earliest, latest = site.earliest, site.latest
    if site.either_night:
        works_tonight = route.start >= NOON and route.end >= earliest + DAY_MIN
        if works_tonight and latest < route.start:
            earliest, latest = earliest + DAY_MIN, latest + DAY_MIN
    return Segment(site.service, 0.0, earliest, latest)


@inline
def stored(record: Record) -> Segment:
    return Segment(record.duration, record.warp, record.earliest, record.latest)


@inline
def store(record: Record, segment: Segment) -> None:
    record.duration, record.warp, record.earliest, record.latest = segment
