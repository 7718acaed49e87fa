"""A first guess at the shift, for someone who has orders and no fleet yet."""

from collections.abc import Sequence
from math import ceil, floor, inf

from mdgvrp_core.intake.shifts import EVENING, LONGEST_NIGHT_MIN, Span
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.day import Order
from mdgvrp_core.model.traffic import DAY_MIN

USUAL_DAY, USUAL_NIGHT = Span(6 * 60, 18 * 60), Span(22 * 60, 30 * 60)
MORNING = 9 * 60  # a night's windows close by then


def suggested_shift(orders: Sequence[Order], drives: Sequence[float]) -> str:
    """The usual one, widened by whole hours until each order can be served from it.

    `drives` are the minutes from a depot to each order.
    """
    windows, usual = [Span(order.earliest, order.latest) for order in orders], USUAL_DAY
    if _are_a_night(windows):
        windows, usual = [w.next_day if w.end <= MORNING else w for w in windows], USUAL_NIGHT
    trips = list(zip(orders, windows, drives, strict=True))
    start = max(0, min([usual.start, *(window.end - drive for _, window, drive in trips)]))
    ends = (max(w.start, start + drive) + order.service_min + drive for order, w, drive in trips)
    end = 60 * ceil(max([usual.end, *(end + 60 for end in ends)]) / 60)
    start = 60 * floor(start / 60)
    by_the_clock = end > DAY_MIN and end - start <= LONGEST_NIGHT_MIN
    return f"{clock(start)}-{clock(end - DAY_MIN if by_the_clock else end)}"


def _are_a_night(windows: Sequence[Span]) -> bool:
    """Whether there are windows on both sides of midnight, and none in the daytime."""
    closing = [window for window in windows if window.end < inf]
    late = [window for window in closing if window.start >= EVENING]
    early = [window for window in closing if window.end <= MORNING]
    crosses = bool(early) or any(window.end > DAY_MIN for window in late)
    return bool(late) and crosses and len(late) + len(early) == len(closing)
