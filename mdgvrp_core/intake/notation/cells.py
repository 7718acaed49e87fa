"""Text on its way into and out of a CSV cell."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# What a spreadsheet would run, also behind blanks and in the full-width forms of East Asia.
FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
PLAIN_NUMBER = re.compile(r"-?\d+([.,]\d+)?(e[+-]?\d+)?")
INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060]"
)


def as_text(text: str) -> str:
    """With an apostrophe in front if a spreadsheet would run it as a formula."""
    return f"'{text}" if FORMULA.match(text) and not PLAIN_NUMBER.fullmatch(text) else text


def cleaned(cell: str) -> str:
    """What the user meant: no padding, no invisible marks, and `as_text` or `="007"` undone."""
    if not cell.isprintable():
        cell = (
            INVISIBLE.sub("", cell).replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
        )
    cell = cell.strip()
    if cell[:1] == "'" and FORMULA.match(cell):
        return cell[1:].strip()
    if cell[:2] == '="' and cell[-1] == '"' and cell.count('"') == 2:
        return cell[2:-1].strip()
    return cell


def csv_bytes(rows: Iterable[Sequence[str]], delimiter: str = ",") -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(
        map(as_text, row) for row in rows
    )
    return buffer.getvalue().encode(errors="replace")
