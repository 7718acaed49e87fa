"""A batch's output folder: a folder and a receipt for each finished job, and the summary."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count, product
from pathlib import Path
from typing import Any, Literal

from mdgvrp_core.batch.job import Ending
from mdgvrp_core.export.files import check_folder, write_files
from mdgvrp_core.export.tables import csv_bytes
from mdgvrp_core.planning.what_if import WhatIf

SUMMARY = "summary.csv"
RECEIPT = "receipt.json"
RECEIPT_FORMAT = 1
COLUMNS = (
    "day", "what_if", "seed", "status", "orders", "unassigned", "routes", "cost", "co2_kg", "km",
    "hours", "plans", "least_cost", "least_co2_kg", "least_cost_change_percent",
    "least_co2_change_percent", "distances", "seconds", "folder", "message",
)  # fmt: skip
# Of the fronts' ends: the plan that α and β pick moves far with the luck of the search.
CHANGES = {"least_cost_change_percent": "least_cost", "least_co2_change_percent": "least_co2_kg"}


@dataclass
class Entry:
    """A line of the summary."""

    path: Path
    what_if: WhatIf | None
    seed: int
    folder: str
    status: Literal["waiting", "done", "failed"] = "waiting"
    resumed: bool = False  # an earlier batch had done it
    fingerprint: str = ""  # of everything that its plans depend on
    figures: dict[str, Any] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)


class Ledger:
    """Each day as it is and under each what-if, each with each seed."""

    def __init__(
        self, out: Path, paths: Sequence[Path], what_ifs: Sequence[WhatIf], seeds: Sequence[int]
    ) -> None:
        check_folder(out, [SUMMARY])
        self._out = out
        taken: set[str] = set()
        variants = product(dict.fromkeys(paths), dict.fromkeys([None, *what_ifs]), seeds)
        self.entries = [
            Entry(path, what_if, seed, _new_folder(path, what_if, seed, taken))
            for path, what_if, seed in variants
        ]

    def resume(self, entry: Entry) -> bool:
        """Take over the entry's result, if an earlier batch finished the very same job."""
        folder = self._out / entry.folder
        try:
            receipt = json.loads((folder / RECEIPT).read_bytes())
            same = (receipt["format"], receipt["job"]) == (RECEIPT_FORMAT, entry.fingerprint)
            if same and all((folder / name).is_file() for name in receipt["files"]):
                entry.figures, entry.messages = dict(receipt["figures"]), list(receipt["messages"])
                entry.status, entry.resumed = "done", True
        except (OSError, ValueError, KeyError, TypeError):
            pass  # no receipt, or a damaged one: the job runs again
        return entry.resumed

    def close(self, entry: Entry, ending: Ending) -> None:
        if ending.failure:
            entry.status, entry.messages = "failed", [ending.failure]
            return
        entry.messages = [*entry.messages, *filter(None, [ending.warning])]
        receipt = {
            "format": RECEIPT_FORMAT,
            "job": entry.fingerprint,
            "files": list(ending.files),
            "figures": ending.figures,
            "messages": entry.messages,
        }
        files = {**ending.files, RECEIPT: json.dumps(receipt, indent=1).encode()}  # it goes last
        write_files(self._out / entry.folder, files)
        entry.status, entry.figures = "done", dict(ending.figures)

    def rows(self) -> list[dict[str, Any]]:
        unchanged = {(e.path, e.seed): e.figures for e in self.entries if e.what_if is None}
        return [_row(entry, unchanged[entry.path, entry.seed]) for entry in self.entries]

    def write_summary(self) -> None:
        rows = [[row.get(column) for column in COLUMNS] for row in self.rows()]
        write_files(self._out, {SUMMARY: csv_bytes(COLUMNS, rows)})


def _row(entry: Entry, unchanged: dict[str, Any]) -> dict[str, Any]:
    changes = {
        column: round(100 * (entry.figures[figure] / unchanged[figure] - 1), 2)
        for column, figure in CHANGES.items()
        if entry.what_if and entry.figures and unchanged.get(figure)
    }
    return {
        **entry.figures,
        **changes,
        "day": str(entry.path),
        "what_if": str(entry.what_if or ""),
        "seed": entry.seed,
        "status": entry.status,
        "folder": entry.folder if entry.status == "done" else "",
        "message": "\n".join(entry.messages),
    }


def _new_folder(path: Path, what_if: WhatIf | None, seed: int, taken: set[str]) -> str:
    parts = [path.resolve().name, str(what_if or "")]
    words = [re.sub(r"\W+", "-", part).strip("-")[:50] for part in parts]
    name = "_".join(filter(None, [*words, f"seed-{seed}"]))
    names = (name if number == 1 else f"{name}_{number}" for number in count(1))
    free = next(name for name in names if name.casefold() not in taken)
    taken.add(free.casefold())
    return free
