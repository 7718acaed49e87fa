"""What a user has decided about a file, remembered for the next that has the same headers."""

import hashlib
from collections.abc import Mapping
from typing import NamedTuple

from mdgvrp_core.intake.answers import Answers
from mdgvrp_core.intake.columns.catalogue import TABLES
from mdgvrp_core.intake.draft import Draft, lasting
from mdgvrp_core.intake.files.containers import File
from mdgvrp_core.intake.problems import BadInput
from mdgvrp_core.intake.tables.table import text_table
from mdgvrp_core.runs.workspace import Workspace

LAYOUTS = "layouts"  # the key under which a workspace keeps them
MOST_LAYOUTS = 100


class Decisions(NamedTuple):
    """As the fields of a draft's `Part`."""

    columns: Mapping[str, str]
    choices: Mapping[str, str]
    fills: Mapping[str, str]


def layout_of(role: str, file: File) -> str:
    """The same for files with the same headers; blank for one that has none to go by."""
    if role not in TABLES or role == "distances":
        return ""
    try:
        header = text_table(file.name, file.data).header
    except BadInput:
        return ""
    return hashlib.sha256(repr((role, sorted(header))).encode()).hexdigest()[:16]


def learn(workspace: Workspace, draft: Draft) -> None:
    layouts = workspace.recall(LAYOUTS, {})
    for part in draft.parts.values():
        layouts.pop(part.layout, None)  # so that those in use are the last to be forgotten
        decisions = Decisions(part.columns, lasting(part.choices), part.fills)
        if part.layout and any(decisions):
            layouts[part.layout] = decisions
    workspace.remember(LAYOUTS, dict(list(layouts.items())[-MOST_LAYOUTS:]))


def learnt(workspace: Workspace, layout: str) -> Decisions:
    return Decisions(*workspace.recall(LAYOUTS, {}).get(layout, ({}, {}, {})))


def learnt_answers(workspace: Workspace, orders: File) -> Answers:
    columns, choices, _ = learnt(workspace, layout_of("customers", orders))
    return Answers({"customers": columns}, choices)
