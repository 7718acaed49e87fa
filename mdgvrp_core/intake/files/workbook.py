"""Workbooks (xlsx, xls, ods, and the web pages that pass for them) to CSV files."""

import io
import json
import re
import subprocess
import sys
import zipfile

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.files import workbook_process
from mdgvrp_core.intake.files.markup import is_markup, markup_sheets
from mdgvrp_core.intake.notation.cells import csv_bytes
from mdgvrp_core.intake.problems import BadInput, InputProblem

ZIP_MARK = b"PK\x03\x04"
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
LONGEST_PARSE_SECONDS = 60
OUT_OF_ROOM = re.compile(rb"MemoryError|memory allocation|limit exceeded")
# The parser gives a blank for these, and a blank would be read as 0 or as no limit.
ERROR_CELL = re.compile(rb"""( t=["'])e(["'])""")
UNCALCULATED = re.compile(
    rb"(<c r=\"\w+\"(?: s=\"\d+\")?)(?: t=\"n\")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>"
)
ODS_ERROR = b'calcext:value-type="error"'
ODS_ERROR_CELL = re.compile(rb"<table:table-cell [^<>]*%s[^<>]*>" % ODS_ERROR)
ODS_VALUE = re.compile(rb' office:[\w-]*value(?:-type)?="[^"]*"')


def is_workbook(data: bytes) -> bool:
    if not data.startswith(ZIP_MARK):
        return data.startswith(workbook_process.XLS_MARK) or is_markup(data)
    try:
        return bool(WORKBOOK_PARTS & set(zipfile.ZipFile(io.BytesIO(data)).namelist()))
    except Exception:  # a damaged archive fails in many ways
        return False


def sheets(file: str, data: bytes) -> dict[str, bytes]:
    """The visible sheets that hold anything, each as a CSV file with the same row numbers."""
    if is_markup(data):
        found = markup_sheets(file, data)
    else:
        found = _parsed(file, _repacked(file, data) if data.startswith(ZIP_MARK) else data)
    return {
        name: b"sep=,\n" + csv_bytes(rows) for name, rows in found.items() if any(map(any, rows))
    }


def _parsed(file: str, data: bytes) -> dict[str, list[list[str]]]:
    bounds = map(str, (limits.MOST_LINES, limits.MOST_BYTES))
    command = [sys.executable, "-P", workbook_process.__file__, *bounds]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=LONGEST_PARSE_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise _too_wide(file) from None
    if done.returncode and OUT_OF_ROOM.search(done.stderr):
        raise _too_wide(file)
    if done.returncode:
        raise _damaged(file)
    return json.loads(done.stdout)


def _repacked(file: str, data: bytes) -> bytes:
    """With the sizes that it states, and with failed formulas as text."""
    packed = io.BytesIO()
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.MOST_WORKBOOK_BYTES:
            what = "Unpacked, the workbook is"
            raise BadInput([limits.too_large(file, limits.MOST_WORKBOOK_BYTES, what)])
        if any(part.compress_type > zipfile.ZIP_DEFLATED for part in parts):
            raise _damaged(file)  # other methods cannot be stopped at a size
        with zipfile.ZipFile(packed, "w") as copy:
            for name, part in {part.filename: part for part in parts}.items():
                content = archive.open(part).read(part.file_size)
                copy.writestr(name, _with_faults_shown(name, content))
    except BadInput:
        raise
    except Exception:  # a damaged archive fails in many ways
        raise _damaged(file) from None
    return packed.getvalue()


def _with_faults_shown(name: str, xml: bytes) -> bytes:
    if name == "content.xml":
        return ODS_ERROR_CELL.sub(_as_ods_text, xml) if ODS_ERROR in xml else xml
    if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
        return xml
    xml = ERROR_CELL.sub(rb"\1str\2", xml)
    return UNCALCULATED.sub(rb'\1 t="str"><v>#UNCALCULATED</v></c>', xml) if b"<f>" in xml else xml


def _as_ods_text(cell: re.Match[bytes]) -> bytes:
    """Without its stated value, which is blank or 0, the cell is read by the text that it shows."""
    return ODS_VALUE.sub(b"", cell[0]).replace(ODS_ERROR, b'office:value-type="string"')


def _damaged(file: str) -> BadInput:
    message = "The workbook is damaged or protected by a password."
    return BadInput([InputProblem(file, message, "Save it again, without a password.")])


def _too_wide(file: str) -> BadInput:
    most = workbook_process.MOST_GRID_CELLS
    size = limits.MOST_BYTES // limits.MEGABYTE
    message = f"The sheets hold more than the limit of {most:,} cells or {size} MB of text."
    return BadInput(
        [InputProblem(file, message, "Delete stray cells far below or beside the table.")]
    )
