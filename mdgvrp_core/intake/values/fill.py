"""Cells to values, each by the kind of its column."""

import re
from collections.abc import Iterator, Mapping

from mdgvrp_core.intake.notation.words import (
    CLASS_NAMES,
    FUEL_NAMES,
    YES_NO,
    is_error,
    is_nothing,
    squashed,
)
from mdgvrp_core.intake.values.amounts import read_amounts
from mdgvrp_core.intake.values.sheet import Record, Sheet, labels
from mdgvrp_core.intake.values.windows import read_times

WORD_KINDS: dict[str, tuple[Mapping[str, object], str, str]] = {
    "switch": (YES_NO, "{} is neither yes nor no.", "Write yes or no."),
    "fuel": (FUEL_NAMES, "{} is not a known fuel.", "Write diesel, petrol, hvo or electric."),
    "class": (
        CLASS_NAMES,
        "{} is not a known class.",
        "Write van, light, medium or heavy, or leave it blank.",
    ),
}


def read_values(sheet: Sheet) -> None:
    """Fill every record's values, bar its place."""
    for match in sheet.matches.values():
        name, kind = match.name, match.column.kind
        if kind in ("id", "text", "skills", "date"):
            _warn_of_errors(sheet, name)
        if kind in ("id", "text"):
            for record, text in _filled(sheet, name):
                record.values[name] = text
        elif kind == "skills":
            _read_skills(sheet, name)
        elif kind in WORD_KINDS:
            _read_words(sheet, name, *WORD_KINDS[kind])
    read_amounts(sheet)
    read_times(sheet)
    _join_addresses(sheet)


def _filled(sheet: Sheet, name: str) -> Iterator[tuple[Record, str]]:
    header = sheet.headers[name]
    return ((record, text) for record in sheet.records if (text := record.cells[header]))


def _warn_of_errors(sheet: Sheet, name: str) -> None:
    """Any text is a value in these columns, so `#N/A` would pass unnoticed."""
    if failed := [record for record, text in _filled(sheet, name) if is_error(text)]:
        message = f"{{}} is a spreadsheet's error, and is read as text: {labels(failed)}."
        sheet.warn(name, message, "Mend the formula, or clear the cell.", failed[0])


def _read_skills(sheet: Sheet, name: str) -> None:
    for record, text in _filled(sheet, name):
        if not is_nothing(text) and text.lower() not in ("no", "nein", "non", "não"):
            record.values[name] = frozenset(map(str.strip, re.split(r"[;,|\n]", text))) - {""}


def _read_words(
    sheet: Sheet, name: str, meanings: Mapping[str, object], message: str, remedy: str
) -> None:
    for record, text in _filled(sheet, name):
        if (word := squashed(re.sub(r"[.,]0+$", "", text.replace("✓", "yes")))) in meanings:
            record.values[name] = meanings[word]
        elif not is_nothing(text):
            sheet.complain(record, name, message, remedy)


def _join_addresses(sheet: Sheet) -> None:
    if not sheet.headers.keys() & {"street", "house", "postcode", "town", "country"}:
        return
    for record in sheet.records:
        given = record.values.pop("address", "")
        street, house, postcode, town, country = (
            record.values.pop(name, "")
            for name in ("street", "house", "postcode", "town", "country")
        )
        postcode = postcode.removeprefix("'")  # shops put one there to keep its zeros
        line, locality = f"{street} {house}".strip(), f"{postcode} {town}".strip()
        after_street = given.partition(",")[2]  # "London Road" does not name the town of London
        parts = [given, "" if line in given else line]
        parts += [part for part in (locality, country) if part not in after_street]
        if address := ", ".join(dict.fromkeys(filter(None, parts))):
            record.values["address"] = address
