"""distances.csv, as a list of pairs or as a square table, to a road table."""

from collections.abc import Mapping, Sequence
from math import inf, nan

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mdgvrp_core.intake.blocks import NOT_A_NUMBER, LargeTable, numbers_in
from mdgvrp_core.intake.cells import cleaned
from mdgvrp_core.intake.containers import File
from mdgvrp_core.intake.headers import Match, match_headers
from mdgvrp_core.intake.layout import MAP_IT
from mdgvrp_core.intake.problems import MOST_ALIKE, BadInput, Findings, Problem, quote, some_of
from mdgvrp_core.intake.table import HEADER_WITHIN
from mdgvrp_core.intake.units import factor
from mdgvrp_core.model.road_table import RoadTable
from mdgvrp_core.model.wording import counted

Numbers = NDArray[np.float64]

LONGEST_LEG = 1e7
UNKNOWN, BLANK = -1, -2


def read_distances(
    file: File,
    depots: Sequence[str],
    orders: Sequence[str],
    chosen: Mapping[str, str],
    findings: Findings,
) -> RoadTable | None:
    """A table over those of the day's sites that the file names. `chosen` is the user's mapping."""
    if shared := sorted({*depots} & {*orders}):
        message = f"It names places by id, but a depot and an order share one: {some_of(shared)}."
        raise BadInput([Problem(file.name, message, "Give the depots ids of their own.")])
    table = LargeTable.open(file)
    legs = _Legs(table, [*depots, *orders], findings)
    for at, row in enumerate(table.top[:HEADER_WITHIN]):
        matches = match_headers("distances", row, chosen) if len(row) < 50 else {}
        columns = {match.name: (row.index(text), match) for text, match in matches.items()}
        if {"from", "to", "km"} <= columns.keys():
            legs.read_pairs(at, columns)
            return legs.road_table(len(depots))
        if legs.heads_a_square(at):
            legs.read_square(at)
            return legs.road_table(len(depots))
    message = (
        "It has neither the columns from, to and km, nor the day's ids along its top and side."
    )
    raise BadInput([Problem(file.name, message, MAP_IT, 1)])


class _Legs:
    """The matrices, while they are filled."""

    def __init__(self, table: LargeTable, ids: list[str], findings: Findings) -> None:
        self.table, self.ids, self.findings, self.name = table, ids, findings, table.file.name
        self.sites = {name: at for at, name in enumerate(ids)}
        self.km, self.minutes = (np.full((len(ids),) * 2, nan, np.float32) for _ in range(2))
        self.named = np.zeros(len(ids), bool)
        self.strangers: dict[str, int] = {}  # unknown ids, and a row that has each
        self.complaints = 0

    def heads_a_square(self, header: int) -> bool:
        top = [cell for cell in self.table.top[header] if cell]
        side = {next(filter(None, row), "") for row in self.table.top[header + 1 :]} - {""}
        return len(top) > 1 and len(side & {*top}) > len(side) / 2

    def read_pairs(self, header: int, columns: Mapping[str, tuple[int, Match]]) -> None:
        titles, ends = self.table.top[header], [columns["from"][0], columns["to"][0]]
        measures = {name: columns[name] for name in ("km", "minutes") if name in columns}
        mark = self.table.decimal_mark(header, [at for at, _ in measures.values()])
        for at, match in measures.values():
            if match.scale != 1:
                self.findings.note(self.name, f"{quote(titles[at])} is converted to {match.name}.")
        for block in self.table.blocks(header, ends, mark):
            origins, targets = (self._sites_in(block[at]) for at in ends)
            for at, blank in zip(ends, (origins == BLANK, targets == BLANK), strict=True):
                alone = blank & (origins != targets)
                self._complain(block[[at]], alone[:, None], titles, "is no id.", "Fill it in.")
            values = {
                name: self._numbers(block[[at]], titles, match.column.unit, match.scale, mark)[:, 0]
                for name, (at, match) in measures.items()
            }
            known = (origins >= 0) & (targets >= 0)
            pairs, km = (
                (origins[known], targets[known]),
                np.nan_to_num(values["km"][known], nan=inf, posinf=inf),
            )
            before = self.km[pairs]
            self.km[pairs] = km
            differs = (self.km[pairs] != km.astype(np.float32)) | (
                self.km[pairs] != before
            ) & ~np.isnan(before)
            fault, remedy = "differs from another row for the same pair.", "Keep one of them."
            self._complain(
                block[[columns["km"][0]]][known], differs[:, None], titles, fault, remedy
            )
            if "minutes" in values:
                minutes = values["minutes"][known]
                self.minutes[pairs] = np.where((minutes > 0) & (minutes < inf), minutes, nan)
                if ((minutes == 0) & (km > 0)).any():
                    self.findings.note(self.name, "Legs of 0 minutes get an estimated time.")

    def read_square(self, header: int) -> None:
        titles = self.table.top[header]
        side = min(
            next(at for at, cell in enumerate(row) if cell)
            for row in self.table.top[header + 1 :]
            if any(row)
        )
        self.strangers |= {
            name: header + 1 for name in titles[side + 1 :] if name and name not in self.sites
        }
        columns = [at for at, name in enumerate(titles) if at > side and name in self.sites]
        targets = np.array([self.sites[titles[at]] for at in columns], np.intp)
        self.named[targets] = True
        unit = next(
            (word for word in titles[side].replace("(", " ").split() if factor(word, "km")), "km"
        ).strip(")")
        mark, seen = self.table.decimal_mark(header, columns), list[int]()
        self.findings.note(
            self.name, f"Read as a square table in {unit}, from row to column; a blank is no road."
        )
        for block in self.table.blocks(header, [side], mark):
            origins = self._sites_in(block[side])
            km = self._numbers(
                block[columns][origins >= 0], titles, "km", factor(unit, "km") or 1, mark
            )
            self.km[np.ix_(origins[origins >= 0], targets)] = np.where(np.isnan(km), inf, km)
            seen += origins[origins >= 0].tolist()
        for sites in (seen, targets.tolist()):
            if twice := [
                self.ids[at] for at in np.flatnonzero(np.bincount(np.array(sites, np.intp)) > 1)
            ]:
                message = f"These ids are repeated: {some_of(twice)}."
                self.findings.problems.append(Problem(self.name, message, "Keep one of each."))

    def road_table(self, depots: int) -> RoadTable | None:
        self._tell()
        kept = np.flatnonzero(self.named)
        km, minutes = (
            m if self.named.all() else m[np.ix_(kept, kept)] for m in (self.km, self.minutes)
        )
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, nan)
        if not len(kept):
            return None
        return RoadTable(
            depots=tuple(self.ids[at] for at in kept if at < depots),
            orders=tuple(self.ids[at] for at in kept if at >= depots),
            km=km,
            minutes=minutes,
            source=self.name,
        )

    def _sites_in(self, column: pd.Series) -> NDArray[np.intp]:
        names = [cleaned(str(name)) for name in column.cat.categories]
        lookup = np.array(
            [*(self.sites.get(n, UNKNOWN if n else BLANK) for n in names), BLANK], np.intp
        )
        self.named[lookup[lookup >= 0]] = True
        codes = column.cat.codes.to_numpy()
        first = pd.Series(codes, column.index)[lookup[codes] == UNKNOWN].drop_duplicates()
        self.strangers = {names[code]: row for row, code in first.items()} | self.strangers
        return lookup[codes]

    def _numbers(
        self, block: pd.DataFrame, titles: list[str], unit: str, scale: float, mark: str
    ) -> Numbers:
        values = numbers_in(block, unit, scale, mark)
        remedy = f"Write the {unit} as a number, or leave it blank."
        wrong = (values < 0) | ((values > LONGEST_LEG) & (values < inf))
        if wrong.any():
            self._complain(block, values == NOT_A_NUMBER, titles, "is not a number.", remedy)
            self._complain(
                block, wrong & (values != NOT_A_NUMBER), titles, "is negative or too large.", remedy
            )
        return np.where(wrong, nan, values)

    def _complain(
        self,
        block: pd.DataFrame,
        wrong: NDArray[np.bool_],
        titles: list[str],
        fault: str,
        remedy: str,
    ) -> None:
        cells = np.argwhere(wrong)
        for row, column in cells[: max(0, MOST_ALIKE - self.complaints)]:
            cell = block.iat[row, column]
            value = "" if pd.isna(cell) else f"{cell:g}" if isinstance(cell, float) else str(cell)
            place = int(block.index[row]), titles[block.columns[column]], value
            self.findings.problems.append(
                Problem(self.name, f"{quote(value)} {fault}", remedy, *place)
            )
        self.complaints += len(cells)

    def _tell(self) -> None:
        if self.complaints > MOST_ALIKE:
            message = f"There are {counted(self.complaints - MOST_ALIKE, 'more fault')} like these."
            self.findings.problems.append(Problem(self.name, message))
        if self.strangers:
            strangers = some_of(map(quote, self.strangers))
            message = f"These ids are no depot or order of the day: {strangers}."
            problem = Problem(
                self.name, message, "Check their spelling.", min(self.strangers.values())
            )
            (self.findings.warnings if self.named.sum() > 1 else self.findings.problems).append(
                problem
            )
        if absent := [self.ids[at] for at in np.flatnonzero(~self.named)]:
            self.findings.note(
                self.name, f"Legs are estimated for what it does not name: {some_of(absent)}."
            )
