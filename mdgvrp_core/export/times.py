"""Times and windows as the sheets and pages show them."""

from collections.abc import Callable, Iterable
from math import inf

from mdgvrp_core.export.goods import goods_in_brief
from mdgvrp_core.model.clock import DAY_MIN, clock
from mdgvrp_core.model.day import Order, Window
from mdgvrp_core.model.schedule import ScheduledStep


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


def windows_text(windows: Iterable[Window], shown: Callable[[float], str] = clock) -> str:
    """Blank if one of them is always open."""
    texts = [window_text(*window, shown) for window in windows]
    return ", ".join(texts) if all(texts) else ""


def demand(order: Order, step: ScheduledStep | None = None) -> str:
    """An order's goods and windows; a single window is that of its `step`, if it is on a route."""
    if step and not order.more_windows:
        window = window_text(step.earliest, step.latest)
    else:
        window = open_window_text(order)
    noun = "windows" if order.more_windows else "window"
    return goods_in_brief(order) + (f" · {noun} {window}" if window else "")


def open_window_text(order: Order) -> str:
    """The windows of an order that is on no route, so that no shift has settled its night."""
    windows = sorted([(order.earliest, order.latest), *order.more_windows])
    return windows_text(windows) + (", either night" * order.either_night)
