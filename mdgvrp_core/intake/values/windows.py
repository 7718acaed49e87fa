"""The columns of times: windows, opening hours and shifts, and those that run over midnight."""

import re
from collections.abc import Iterator, Sequence
from math import inf

from mdgvrp_core.intake.notation.times import (
    BARE,
    STYLES,
    Moment,
    days_between,
    fitting_styles,
    read_moment,
    split_window,
)
from mdgvrp_core.intake.notation.units import factor
from mdgvrp_core.intake.notation.words import NO_LIMIT, is_nothing, squashed
from mdgvrp_core.intake.problems import Doubt, quote
from mdgvrp_core.intake.values.sheet import PARTS, WINDOWS, Record, Sheet, labels
from mdgvrp_core.model.clock import clock
from mdgvrp_core.model.traffic import DAY_MIN

LONGEST_NIGHT_MIN = 14 * 60
STYLE_OF_UNIT = {60.0: "hours", 1.0: "minutes", 1 / 60: "seconds"}

Cell = tuple[Record, str, str]  # the record, the column's name and the text of one time


def read_times(sheet: Sheet) -> None:
    """The date that a window's times carry, if any, becomes the record's `date`."""
    cells = list(_time_cells(sheet))
    style = _style(sheet, cells)
    moments = {text: read_moment(text, style) for text in {text for _, _, text in cells}}
    zones = {moment.zone for moment in moments.values() if moment and moment.zone}
    if zones:
        sheet.note(
            f"Times are taken as written; their zone ({', '.join(sorted(zones))}) is ignored."
        )
    for record, name, text in cells:
        if moment := moments[text]:
            record.values[name] = _on_the_first_date(record, moment)
        else:
            sheet.complain(
                record, name, "{} is not a time.", "Write it like 08:30, or leave it blank."
            )
    if sheet.kind in WINDOWS:
        _clear_zero_windows(sheet)
    if sheet.kind == "customers":
        _check_afternoons(sheet, cells)


def _check_afternoons(sheet: Sheet, cells: Sequence[Cell]) -> None:
    """Among daytime windows, `2-4` seldom means the small hours."""
    ends = {
        record: text for record, name, text in cells if name == "latest" and name in record.values
    }
    early = [
        record
        for record, text in ends.items()
        if re.fullmatch(r"[1-6]([:.]\d\d)?", text)
        and _window(sheet, record)[0] < record.values["latest"] < 7 * 60
    ]
    if 0 < len(early) <= len(ends) / 2:
        message = f"These windows are read as ending before 07:00: {labels(early)}."
        sheet.warn("latest", message, "For the afternoon, write 16:00 or 4 pm.", early[0])


def _clear_zero_windows(sheet: Sheet) -> None:
    """Databases write 00:00 to 00:00 where there is no window."""
    ends = PARTS[WINDOWS[sheet.kind]]
    zeros = [r for r in sheet.records if all(r.values.get(name) == 0 for name in ends)]
    for record in zeros:
        del record.values[ends[0]], record.values[ends[1]]
    if zeros:
        sheet.note(f"00:00 to 00:00 is read as any time: {labels(zeros)}.")


def settle_nights(customers: Sheet | None, depots: Sheet | None, vehicles: Sheet | None) -> None:
    """A window that ends before it starts is a mistake, unless vehicles work at that time."""
    moved = _over_midnight(vehicles, inf) if vehicles else []
    shifts = [_window(vehicles, record) for record in vehicles.records] if vehicles else []
    last_end = max((end for _, end in shifts if end < inf), default=0.0)
    if depots:
        _over_midnight(depots, last_end)
        if any(end == inf for _, end in shifts):
            closing = (record.values.get("close", 0.0) for record in depots.records)
            last_end = max(last_end, *closing, 0.0)
    if customers:
        _over_midnight(customers, last_end)
        if moved:
            _move_to_small_hours(customers, min(start for start, _ in shifts), last_end)


def _time_cells(sheet: Sheet) -> Iterator[Cell]:
    """Starts come before ends, whatever the order of the columns."""
    timed = [match for match in sheet.matches.values() if match.column.kind in ("time", "window")]
    ends = [end for _, end in PARTS.values()]
    for match in sorted(timed, key=lambda match: match.name in ends):
        for record in sheet.records:
            text = sheet.text(record, match.name)
            if is_nothing(text) or squashed(text) in (*NO_LIMIT, "24h", "247"):
                continue
            if match.column.kind == "time":
                yield record, match.name, text
            elif window := split_window(text):
                named = zip(PARTS[match.name], window, strict=True)
                yield from ((record, name, part) for name, part in named if part)
            else:
                remedy = "Write one window, like 08:00-12:00."
                sheet.complain(record, match.name, "{} is not a time window.", remedy)


def _style(sheet: Sheet, cells: Sequence[Cell]) -> str:
    bare = [cell for cell in cells if BARE.fullmatch(cell[2])]
    if not bare:
        return "hhmm"
    _, name, example = bare[0]
    stated = sheet.matches[sheet.headers[name]].unit
    styles = fitting_styles(text for _, _, text in bare)
    if stated and (style := STYLE_OF_UNIT[factor(stated, "min") or 1.0]) != "hours":
        styles = [style]
    if len(styles) > 1:
        doubt = Doubt("clock", {style: STYLES[style] for style in styles})
        records = list(dict.fromkeys(record for record, _, _ in bare))
        answer = sheet.ask(records, name, "{} could be a time of day in more than one way.", doubt)
        return answer or styles[-1]
    if moment := read_moment(example, styles[0]):
        sheet.note(f"Times such as {quote(example)} are read as {clock(moment.minutes)}.")
    return styles[0]


def _on_the_first_date(record: Record, moment: Moment) -> float:
    if not moment.date:
        return moment.minutes
    first = record.values.setdefault("date", moment.date)
    gap = days_between(first, moment.date) if first != moment.date else 0
    return -inf if gap is None else moment.minutes + DAY_MIN * gap


def _window(sheet: Sheet, record: Record) -> tuple[float, float]:
    start, end = PARTS[WINDOWS[sheet.kind]]
    return record.values.get(start, 0.0), record.values.get(end, inf)


def _over_midnight(sheet: Sheet, work_ends: float) -> list[Record]:
    """Move such ends to the next day if work goes on then. Returns the records that it moved."""
    moved, (start_name, end_name) = [], PARTS[WINDOWS[sheet.kind]]
    for record in sheet.records:
        start, end = _window(sheet, record)
        if start <= end:
            continue
        still_working = work_ends > max(start, DAY_MIN)
        night = still_working and 0 < end + DAY_MIN - start <= LONGEST_NIGHT_MIN
        if night or (end == 0 and start < DAY_MIN):
            record.values[end_name] = end + DAY_MIN
            moved.append(record)
        else:
            message = f"{{}} ends before it starts at {clock(start)}."
            if sheet.headers[start_name] != sheet.headers[end_name]:
                message = f"{{}} is before the start at {clock(start)}."
            remedy = (
                "Correct or swap the times. For the next morning, add 24 hours: 02:00 is 26:00."
            )
            sheet.complain(record, end_name, message, remedy)
    if moved:
        sheet.note(f"Read as ending at or after midnight: {labels(moved)}.")
    return moved


def _move_to_small_hours(customers: Sheet, work_starts: float, work_ends: float) -> None:
    """With only night shifts, a window from 01:00 to 03:00 means the morning after."""
    moved = []
    for record in customers.records:
        start, end = _window(customers, record)
        if end < work_starts and start + DAY_MIN < work_ends:
            record.values["latest"] = end + DAY_MIN
            if "earliest" in record.values:
                record.values["earliest"] = start + DAY_MIN
            moved.append(record)
    if moved:
        customers.note(f"Read as after midnight, when the vehicles work: {labels(moved)}.")
