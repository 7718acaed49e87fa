"""Times of day. They are minutes after the day's first midnight, and run on past the next."""

from functools import lru_cache
from math import ceil, isfinite

DAY_MIN = 1440.0
NOON = DAY_MIN / 2  # a night shift starts no sooner
SMALL_HOURS_END = 6 * 60


def clock(minutes: float) -> str:
    """`HH:MM`, running on past midnight (26:00); blank for no limit."""
    return "{:02}:{:02}".format(*divmod(round(minutes), 60)) if isfinite(minutes) else ""


@lru_cache(maxsize=4096)
def time_text(minutes: float) -> str:
    """For a sentence, in which 26:00 is "02:00 the next day"."""
    is_next_day = 1 < minutes / DAY_MIN < 2
    return f"{clock(minutes - DAY_MIN)} the next day" if is_next_day else clock(minutes)


def time_rounded_up(minutes: float) -> str:
    return time_text(ceil(minutes - 1e-6))
