"""What a column's cells look like, for headers that say too little."""

import re
from collections.abc import Callable, Iterable
from itertools import islice

from mdgvrp_core.intake.columns.catalogue import Column
from mdgvrp_core.intake.columns.headers import HINTED, Match
from mdgvrp_core.intake.notation.coordinates import read_position
from mdgvrp_core.intake.notation.numbers import span_minutes, take_apart
from mdgvrp_core.intake.notation.times import read_date, read_moment, split_window
from mdgvrp_core.intake.notation.units import factor
from mdgvrp_core.intake.notation.vocabulary import (
    CHOICES,
    FUEL_NAMES,
    NO_LIMIT,
    is_error,
    is_nothing,
    squashed,
)

SAMPLE = 50
CLOCK = re.compile(r"\d(:\d| ?h\b|h\d| ?[ap]\.?m)", re.IGNORECASE)


def could_be(match: Match, cells: Iterable[str]) -> bool:
    """Whether any cell makes sense in the column; the others are then faults to report."""
    if match.rank[0] == HINTED:
        return _all(cells, lambda text: CLOCK.search(text) and read_moment(text, "hhmm"))
    if match.column.kind == "fuel":
        return _all(cells, lambda text: squashed(text) in FUEL_NAMES)
    sample = _sample(cells)
    return not sample or any(_suits(match.column, text) for text in sample)


def are_numbers(cells: Iterable[str]) -> bool:
    return _all(cells, take_apart)


def are_times(cells: Iterable[str]) -> bool:
    """Clock times or windows; not bare numbers, and not the stamps of when a row was made."""
    return _all(
        cells,
        lambda text: (
            CLOCK.search(text)
            and not read_date(text)
            and (read_moment(text, "hhmm") or split_window(text))
        ),
    )


def _suits(column: Column, text: str) -> object:
    match column.kind:
        case "id" | "text":
            return True
        case "time":
            return read_moment(text, "minutes") and not (text.isdigit() and read_date(text))
        case "window":
            return split_window(text)
        case "date":
            return read_date(text)
        case "position":
            return "." in text and read_position(text, lon_first=False)
        case "switch" | "reload" | "breaks":
            return squashed(text) in CHOICES[column.kind]
        case "limit" if column.topic and squashed(text) in NO_LIMIT:
            return True
    if column.unit in ("min", "h") and span_minutes(text) is not None:
        return True
    number = take_apart(text)
    return number and (
        column.kind == "money" or not number.unit or factor(number.unit, column.unit)
    )


def _all(cells: Iterable[str], test: Callable[[str], object]) -> bool:
    return bool(sample := _sample(cells)) and all(map(test, sample))


def _sample(cells: Iterable[str]) -> list[str]:
    """A failed formula says nothing of its column, and must not get the column passed over."""
    telling = (text for text in dict.fromkeys(cells) if not (is_nothing(text) or is_error(text)))
    return list(islice(telling, SAMPLE))
