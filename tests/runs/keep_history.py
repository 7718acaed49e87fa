"""Keep a small History of this release, which all later ones must open.

    python -m tests.runs.keep_history

It goes to `tests/runs/kept/VERSION/`. Never make an earlier release's again. To see what one holds,
copy its folder and run `MDGVRP_DATA=THE_COPY mdgvrp app`.
"""

import tomllib
from contextlib import closing
from pathlib import Path

from mdgvrp_core.intake.write import day_files
from mdgvrp_core.planning.changes.edits import Editor
from mdgvrp_core.planning.choice import Choice
from mdgvrp_core.runs.day_editor import DayEditor
from mdgvrp_core.runs.runner import Runner
from mdgvrp_core.runs.workspace import Workspace
from tests.days import rules_day, with_cruise_options, with_one_way_roads, with_traffic
from tests.runs.waiting import QUICK, finish

KEPT = Path(__file__).parent / "kept"
DESK = "0" * 32


def work_a_day(workspace):
    """Upload a day that uses every file, plan it, pick a plan and take one order off."""
    day = with_one_way_roads(with_traffic(with_cruise_options(rules_day(12))))
    DayEditor(workspace).upload(day_files(day))
    finish(workspace, QUICK, name="Kept run")
    workspace.choose(Choice(alpha=0.3, beta=0.7, p=2))
    editor = Editor(workspace.day, workspace.plan)
    change = editor.take_off(workspace.plan.routes[0].orders[0])
    workspace.edit(change.label, editor.apply(change))


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    folder = KEPT / project["version"]
    folder.mkdir(parents=True)  # fails if it is there already
    with closing(Runner(folder)) as runner:
        work_a_day(Workspace(runner, DESK))
