"""Past a limit the refusal names it, and memory stays bounded."""

import io
import subprocess
import sys
import zipfile

import pytest

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.read import read_files
from tests.intake.reading import FILES, read
from tests.intake.ways import ods, zipped
from tests.intake.ways import xlsx as workbook

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
from mdgvrp_core.intake.read import read_path
print(*read_path(sys.argv[1]).problems)
"""


def places(count):
    return "id,lat,lon\n" + "".join(f"p{n},52.5,-1.4\n" for n in range(count))


def repacked(data, part, old, new):
    archive = zipfile.ZipFile(io.BytesIO(data))
    files = {name: archive.read(name) for name in archive.namelist()}
    assert old in files[part]
    return zipped(files | {part: files[part].replace(old, new)})


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
def test_200_000_orders_are_refused_under_a_memory_cap(tmp_path):
    for kind, text in (FILES | {"customers": places(200_000)}).items():
        (tmp_path / f"{kind}.csv").write_text(text)
    done = subprocess.run([sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True)
    assert "the limit is 10,000" in done.stdout


@pytest.mark.parametrize(
    ("kind", "most"), [("customers", 10_000), ("depots", 200), ("vehicles", 500)]
)
def test_the_last_row_allowed_and_one_more(kind, most):
    assert read(**{kind: places(most)}).day
    (problem,) = read(**{kind: places(most + 1)}).problems
    assert f"{most + 1:,}" in problem.message
    assert f"the limit is {most:,}" in problem.message


def test_a_file_that_is_too_large():
    (problem,) = read(customers=bytes(limits.MOST_BYTES + 1)).problems
    assert "limit of 50 MB" in problem.message


def test_a_zip_that_unpacks_too_large():
    (problem,) = read_files(
        {"day.zip": zipped({"customers.csv": bytes(limits.MOST_BYTES + 1)})}
    ).problems
    assert "Unpacked, the file is larger than the limit of 50 MB" in problem.message


def test_a_workbook_that_unpacks_too_large(monkeypatch):
    monkeypatch.setattr(limits, "MOST_WORKBOOK_BYTES", limits.MEGABYTE)
    bomb = zipped({"xl/workbook.xml": "", "xl/sharedStrings.xml": bytes(2 * limits.MEGABYTE)})
    assert "limit of 1 MB" in read(customers=bomb).problems[0].message


def test_a_workbook_with_a_cell_in_its_far_corner():
    data = workbook({"a": [["id"], ["1"]]})
    bomb = repacked(data, "xl/worksheets/sheet1.xml", b'r="A2"', b'r="XFD1048576"')
    assert "more than the limit" in read(customers=bomb).problems[0].message


def test_a_sheet_that_repeats_one_cell_without_end():
    data = ods({"a": [["id"], ["1"]]})
    for tag, what in ((b"<table:table-row", b"rows"), (b"<table:table-cell", b"columns")):
        data = repacked(data, "content.xml", tag, tag + b' table:number-%b-repeated="4000"' % what)
    assert "more than the limit" in read(customers=data).problems[0].message


def test_a_workbook_that_repeats_one_long_text():
    data = workbook({"a": [["x" * 30_000] * 50] * 40})
    assert "limit" in read(customers=data).problems[0].message
