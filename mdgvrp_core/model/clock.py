"""Minutes as a planner reads them."""

from math import isfinite


def clock(minutes: float) -> str:
    """`HH:MM`, running on past midnight (26:00); blank for no limit."""
    return "{:02}:{:02}".format(*divmod(round(minutes), 60)) if isfinite(minutes) else ""
