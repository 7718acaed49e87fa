"""Headers that exports also use for something else, and what tells the meanings apart.

`Deliver to` is mostly a customer's name, `Ready` a status, and `Start at` a time.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass

from mdgvrp_core.intake.columns.headers import Match, candidates
from mdgvrp_core.intake.columns.likeness import are_times, could_be
from mdgvrp_core.intake.notation.vocabulary import is_nothing, loosely
from mdgvrp_core.intake.tables.table import Table

# Each is of no use without one of the others.
COMPANIONS = {
    "lunch_min": ("lunch_latest", "lunch"),
    "lunch_earliest": ("lunch_min",),
    "lunch_latest": ("lunch_min",),
    "lunch": ("lunch_min",),
    "drive_break_after_h": ("drive_break_min", "break_rules"),
    "drive_break_min": ("drive_break_after_h", "break_rules"),
    "work_break_after_h": ("work_break_min", "break_rules"),
    "work_break_min": ("work_break_after_h", "break_rules"),
}
NAME_A_DEPOT = {("customers", "depot"), ("vehicles", "start_at"), ("vehicles", "end_at")}


@dataclass(frozen=True)
class Homonyms:
    kind: str
    table: Table
    depots: Collection[str]  # their ids and names, as `loosely` gives them

    def fits(self, header: str, match: Match) -> bool:
        """Whether the table bears out that `header` is that column."""
        cells = self.table.column(header)
        if match.is_vague and not could_be(match, cells):
            return False
        return not self.objection(header, match)

    def objection(self, header: str, match: Match) -> str:
        """Why `header` is not that column after all; "" if it is."""
        if not match.column.is_homonym:
            return ""
        name, is_literal = match.name, header == match.name
        cells = [cell for cell in dict.fromkeys(self.table.column(header)) if not is_nothing(cell)]
        if name == "deliver_to":
            return self._no_pairs(header, cells)
        if (self.kind, name) in NAME_A_DEPOT:
            is_sure = is_literal and self.kind == "vehicles" and not are_times(cells)
            return "" if is_sure or self._name_a_depot(cells) else "its values name no depot"
        if name == "ready" and header.lower() == name and self._opens_a_window():
            return "it opens the window"
        if is_literal and name != "ready":
            return ""
        if name in COMPANIONS and not self._offers(COMPANIONS[name]):
            return f"there is no column {COMPANIONS[name][0]}"
        return "" if could_be(match, cells) else "its values do not suit that column"

    def _no_pairs(self, header: str, cells: list[str]) -> str:
        ids = {cell for text in self._headers_for(["id"]) for cell in self.table.column(text)}
        names_orders = not cells or bool(ids.intersection(cells))
        collects = any(
            match.name.startswith("pickup_")
            for text in self.table.header
            for match in candidates(self.kind, text)
        )
        is_literal = header == "deliver_to"
        if (names_orders and collects) or (is_literal and (names_orders or collects)):
            return ""
        return "nothing is collected" if names_orders else "its values name no order"

    def _name_a_depot(self, cells: list[str]) -> bool:
        named = (loosely(part) for cell in cells for part in (cell, *re.split("[;,|]", cell)))
        return not cells or any(name in self.depots for name in named)

    def _opens_a_window(self) -> bool:
        """As in `Ready, Due`."""
        closing = self._headers_for(["latest"])
        others = [text for text in self._headers_for(["earliest"]) if text.lower() != "ready"]
        return bool(closing) and "latest" not in closing and not others

    def _offers(self, names: Collection[str]) -> bool:
        return bool(self._headers_for(names))

    def _headers_for(self, names: Collection[str]) -> list[str]:
        return [
            text
            for text in self.table.header
            if any(match.name in names for match in candidates(self.kind, text))
        ]
