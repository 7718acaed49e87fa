"""Workbooks (xlsx, xls, ods) to CSV files."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.cells import csv_bytes
from mdgvrp_core.intake.problems import BadInput, Problem

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
MOST_GRID_CELLS = 20_000_000  # the parser lays a sheet out whole, its empty cells too


def is_workbook(data: bytes) -> bool:
    if not data.startswith(ZIP_MARK):
        return data.startswith(XLS_MARK)
    try:
        return bool(WORKBOOK_PARTS & set(zipfile.ZipFile(io.BytesIO(data)).namelist()))
    except Exception:  # a damaged archive fails in many ways
        return False


def sheets(file: str, data: bytes) -> dict[str, bytes]:
    """The visible sheets that hold anything, each as a CSV file with the same row numbers."""
    try:
        if data.startswith(ZIP_MARK):
            _check_size(file, zipfile.ZipFile(io.BytesIO(data)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        found = {name: list(_rows(book, name)) for name in shown}
    except (BadInput, KeyboardInterrupt):
        raise
    except BaseException:  # the parser's panics derive from nothing narrower
        message = "The workbook is damaged or protected by a password."
        raise BadInput([Problem(file, message, "Save it again, without a password.")]) from None
    return {
        name: b"sep=,\n" + csv_bytes(rows) for name, rows in found.items() if any(map(any, rows))
    }


def _rows(book: CalamineWorkbook, name: str) -> Iterator[list[str]]:
    for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False):
        yield [cell if isinstance(cell, str) else _text(cell) for cell in row]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return (cell + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return "{:02}:{:02}".format(*divmod(minutes, 60)) + (f":{seconds:02}" if seconds else "")
    return str(cell)


def _check_size(file: str, archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.MOST_WORKBOOK_BYTES:
        what = "Unpacked, the workbook is"
        raise BadInput([limits.too_large(file, limits.MOST_WORKBOOK_BYTES, what)])
    for part in archive.infolist():
        # Reading it here also proves the stated size, which the parser would take on trust.
        with archive.open(part) as stream:
            xml = stream.read(part.file_size)
        if "worksheets/" in part.filename and _xlsx_cells(xml) > MOST_GRID_CELLS:
            message = f"A sheet spans more than the limit of {MOST_GRID_CELLS:,} cells."
            remedy = "Delete stray cells far below or beside the table."
            raise BadInput([Problem(file, message, remedy)])


def _xlsx_cells(xml: bytes) -> int:
    filled = rb"""c\s[^<>]*?r=["']%b["'][^<>]*(?<!/)>"""
    letters = set(re.findall(filled % rb"([A-Za-z]+)\d+", xml))
    rows = set(re.findall(filled % rb"[A-Za-z]+(\d{1,12})", xml))
    widest = max(letters, key=lambda name: (len(name), name), default=b"").upper()
    width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(widest[:8])))
    return width * max(map(int, rows), default=0)
