"""Times and windows as the sheets and pages show them."""

from collections.abc import Callable
from math import inf

from mdgvrp_core.model.clock import DAY_MIN, clock
from mdgvrp_core.model.day import Order
from mdgvrp_core.model.schedule import ScheduledStep
from mdgvrp_core.model.wording import quantity


def time_of(minutes: float | None) -> str:
    return "" if minutes is None else clock(minutes)


def wall_clock(minutes: float | None) -> str:
    """As a driver's watch shows it, with the days passed as in a timetable: 26:00 is `02:00⁺¹`."""
    if minutes is None or minutes == inf:
        return ""
    days, rest = divmod(round(minutes), round(DAY_MIN))
    raised = f"+{days}".translate(str.maketrans("+0123456789", "⁺⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return clock(rest) + raised if days > 0 else clock(minutes)


def window_text(earliest: float, latest: float, shown: Callable[[float], str] = clock) -> str:
    """Blank if there is no window."""
    if earliest and latest < inf:
        return f"{shown(earliest)}–{shown(latest)}"
    if earliest:
        return f"from {shown(earliest)}"
    return f"by {shown(latest)}" if latest < inf else ""


def demand(order: Order, step: ScheduledStep | None = None) -> str:
    """An order's weight and window; the window is that of its `step`, if it is on a route."""
    window = window_text(step.earliest, step.latest) if step else open_window_text(order)
    return f"{quantity(order.weight_kg)} kg" + (f" · window {window}" if window else "")


def open_window_text(order: Order) -> str:
    """The window of an order that is on no route, so that no shift has settled its night."""
    return window_text(order.earliest, order.latest) + (", either night" * order.either_night)
