"""The columns of times: windows, opening hours and shifts."""

import re
from collections.abc import Iterator, Sequence
from math import inf

from mdgvrp_core.intake.notation.times import (
    BARE,
    IN_MINUTES,
    STYLES,
    Moment,
    days_between,
    fitting_styles,
    read_moment,
    split_window,
)
from mdgvrp_core.intake.notation.units import factor
from mdgvrp_core.intake.notation.vocabulary import NO_LIMIT, is_nothing, squashed
from mdgvrp_core.intake.problems import Doubt, quote
from mdgvrp_core.intake.shifts import Span
from mdgvrp_core.intake.values.mapped_table import PARTS, WINDOWS, MappedTable, Record, labels
from mdgvrp_core.model.clock import DAY_MIN, clock

# Marks among a record's values.
ALWAYS = "always"  # its hours were 00:00 to 24:00
LITERAL = "literal"  # its end is written in minutes, such as `300 min`, and is never reinterpreted
STYLE_OF_UNIT = {60.0: "hours", 1.0: "minutes", 1 / 60: "seconds"}

Cell = tuple[Record, str, str]  # the record, the column's name and the text of one time


def read_times(mapped: MappedTable) -> None:
    """The date that a window's times carry, if any, becomes the record's `date`."""
    cells = list(_time_cells(mapped))
    style = _style(mapped, cells)
    moments = {text: read_moment(text, style) for text in {text for _, _, text in cells}}
    zones = {moment.zone for moment in moments.values() if moment and moment.zone}
    if zones:
        mapped.note(
            f"Times are taken as written; their zone ({', '.join(sorted(zones))}) is ignored."
        )
    for record, name, text in cells:
        if moment := moments[text]:
            record.values[name] = _on_the_first_date(record, moment)
        else:
            mapped.complain(
                record, name, "{} is not a time.", "Write it like 08:30, or leave it blank."
            )
    if mapped.kind in WINDOWS:
        _clear_whole_days(mapped, cells)
    if mapped.kind == "customers":
        _check_afternoons(mapped, cells)


def _check_afternoons(mapped: MappedTable, cells: Sequence[Cell]) -> None:
    """Among daytime windows, `2-4` seldom means the small hours."""
    ends = {
        record: text for record, name, text in cells if name == "latest" and name in record.values
    }
    early = [
        record
        for record, text in ends.items()
        if re.fullmatch(r"[1-6]([:.]\d\d)?", text)
        and window_of(mapped, record).start < record.values["latest"] < 7 * 60
    ]
    if 0 < len(early) <= len(ends) / 2:
        message = f"These windows are read as ending before 07:00: {labels(early)}."
        mapped.warn("latest", message, "For the afternoon, write 16:00 or 4 pm.", early[0])


def _clear_whole_days(mapped: MappedTable, cells: Sequence[Cell]) -> None:
    """00:00 to 24:00 means always, and databases write 00:00 to 00:00 where there is no window."""
    start, end = PARTS[WINDOWS[mapped.kind]]
    for record, name, text in cells:
        if name == end and IN_MINUTES.fullmatch(text):
            record.values[LITERAL] = True
    from_zero = [r for r in mapped.records if r.values.get(start) == 0 and LITERAL not in r.values]
    zeros = [record for record in from_zero if record.values.get(end) == 0]
    whole = [r for r in from_zero if DAY_MIN - 1 <= r.values.get(end, inf) <= DAY_MIN]
    for record in (*zeros, *whole):
        del record.values[start], record.values[end]
    for record in whole:
        record.values[ALWAYS] = True
    if zeros:
        mapped.note(f"00:00 to 00:00 is read as any time: {labels(zeros)}.")
    if whole:
        mapped.note(f"00:00 to 24:00 (or 23:59) is read as always, with no limit: {labels(whole)}.")


def _time_cells(mapped: MappedTable) -> Iterator[Cell]:
    """Starts come before ends, whatever the order of the columns."""
    timed = [match for match in mapped.matches.values() if match.column.kind in ("time", "window")]
    ends = [end for _, end in PARTS.values()]
    for match in sorted(timed, key=lambda match: match.name in ends):
        for record in mapped.records:
            text = mapped.text(record, match.name)
            if is_nothing(text) or squashed(text) in (*NO_LIMIT, "24h", "247"):
                continue
            if match.column.kind == "time":
                yield record, match.name, text
            elif window := split_window(text):
                named = zip(PARTS[match.name], window, strict=True)
                yield from ((record, name, part) for name, part in named if part)
            else:
                remedy = "Write one window, like 08:00-12:00."
                mapped.complain(record, match.name, "{} is not a time window.", remedy)


def _style(mapped: MappedTable, cells: Sequence[Cell]) -> str:
    bare = [cell for cell in cells if BARE.fullmatch(cell[2])]
    if not bare:
        return "hhmm"
    _, name, example = bare[0]
    stated = mapped.matches[mapped.headers[name]].unit
    styles = fitting_styles(text for _, _, text in bare)
    if stated and (style := STYLE_OF_UNIT[factor(stated, "min") or 1.0]) != "hours":
        styles = [style]
    if len(styles) > 1:
        doubt = Doubt("clock", {style: STYLES[style] for style in styles})
        records = list(dict.fromkeys(record for record, _, _ in bare))
        answer = mapped.ask(records, name, "{} could be a time of day in more than one way.", doubt)
        return answer or styles[-1]
    if moment := read_moment(example, styles[0]):
        mapped.note(f"Times such as {quote(example)} are read as {clock(moment.minutes)}.")
    return styles[0]


def _on_the_first_date(record: Record, moment: Moment) -> float:
    if not moment.date:
        return moment.minutes
    first = record.values.setdefault("date", moment.date)
    gap = days_between(first, moment.date) if first != moment.date else 0
    return -inf if gap is None else moment.minutes + DAY_MIN * gap


def window_of(mapped: MappedTable, record: Record) -> Span:
    start, end = PARTS[WINDOWS[mapped.kind]]
    return Span(record.values.get(start, 0.0), record.values.get(end, inf))
