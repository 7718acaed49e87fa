"""`score`, `--keep` and `--today` with a planner's sheet that has a reload and no breaks."""

from pathlib import Path

import pytest

from mdgvrp_core.export.files import write_files
from mdgvrp_core.intake.write import day_files
from tests.cli.test_commands import BRIEFLY, plans_in
from tests.handouts import two_trips_handout

SHEET = "route,vehicle,order,leave\n1,van,,08:00\n" + "".join(
    f"1,van,{name},\n" for name in ("A", "B", "east", "C", "D")
)


@pytest.fixture(autouse=True)
def in_a_folder_with_a_day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(Path("day"), day_files(two_trips_handout().day))
    Path("mine.csv").write_text(SHEET)


def test_a_scored_sheet_gains_its_breaks_and_its_export_can_be_kept(run):
    assert run("score", "day", "mine.csv", "--out", "scored")[0] == 0
    _, scored = plans_in("scored")
    kinds = [step["kind"] for step in scored["routes"][0]["steps"]]
    assert (kinds.count("reload"), kinds.count("break")) == (1, 1)
    assert scored["cost"] == pytest.approx(two_trips_handout().plan.cost)

    keep = ("--keep", "scored/route_sheets.csv", "--today", "mine.csv")
    status, out, _ = run("solve", "day", "--out", "kept", *keep, *BRIEFLY)
    assert status == 0 and "Today" in out
    assert plans_in("kept")[1]["routes"] == scored["routes"]


def test_half_a_pair_is_not_kept(run):
    Path("mine.csv").write_text(SHEET.replace("1,van,D,\n", ""))
    status, _, err = run("solve", "day", "--out", "kept", "--keep", "mine.csv", *BRIEFLY)
    assert status == 2 and "goes to D" in " ".join(err.split())
