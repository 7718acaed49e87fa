"""When an edit renames or deletes a depot or an order, the cells that name it follow."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from mdgvrp_core.intake.checks.references import DepotNames, listed_depots
from mdgvrp_core.intake.columns.headers import match_headers
from mdgvrp_core.intake.edit import with_cells, with_table
from mdgvrp_core.intake.files.workbook import ZIP_MARK
from mdgvrp_core.intake.problems import BadInput
from mdgvrp_core.intake.read import Reading
from mdgvrp_core.intake.sources import Sources
from mdgvrp_core.intake.tables.table import Table, text_table


def with_edited_table(reading: Reading, kind: str, table: Table) -> Sources:
    """The files that change when `table` takes the place of the reading's.

    A cell that names only something deleted stays, so that the next reading asks what it should be.
    """
    tables = {kind: table}
    if kind in ("depots", "customers"):
        renamed, deleted = _changes(reading, kind, table)
        if kind == "depots" and (renamed or deleted):
            tables |= _following_depots(reading, renamed, deleted)
        elif renamed:
            header = reading.mapped_tables[kind].headers.get("deliver_to")
            tables[kind] = _rewritten(table, [header], lambda text: renamed.get(text, text))
        if renamed and (distances := _following_in_distances(reading, renamed)):
            tables["distances"] = distances
    sources: Sources = {}
    for role, each in tables.items():
        sources = with_table(sources, role, each)
    return sources


def left_without_sender(reading: Reading, table: Table) -> list[str]:
    """The orders that remain in the edited `table`, although the other of their pair does not."""
    _, deleted = _changes(reading, "customers", table)
    senders = (record.values for record in reading.mapped_tables["customers"].records)
    pairs = ((each.get("id"), each["deliver_to"]) for each in senders if "deliver_to" in each)
    return [receiver for sender, receiver in pairs if sender in deleted and receiver not in deleted]


def _changes(reading: Reading, kind: str, table: Table) -> tuple[dict[str, str], set[str]]:
    """The new id of each that was renamed, and the ids of those that were deleted."""
    mapped = reading.mapped_tables[kind]
    header = mapped.headers.get("id") or mapped.headers.get("name")
    if header is None or header not in table.header:
        return {}, set()
    before = dict(zip(mapped.table.numbers, mapped.table.column(header), strict=True))
    after = dict(zip(table.numbers, map(str.strip, table.column(header)), strict=True))
    known, kept = {"", *before.values()}, {"", *after.values()}
    gone = {row: name for row, name in before.items() if name not in kept}
    renamed = {name: after[row] for row, name in gone.items() if after.get(row, "") not in known}
    return renamed, {name for row, name in gone.items() if row not in after}


def _following_depots(
    reading: Reading, renamed: Mapping[str, str], deleted: set[str]
) -> dict[str, Table]:
    depots = DepotNames(reading.mapped_tables["depots"])

    def one(text: str) -> str:
        return renamed.get(depots.meant_by(text) or "", text)

    def several(text: str) -> str:
        names = listed_depots(text, depots)
        left = [one(name) for name in names if depots.meant_by(name) not in deleted]
        return ";".join(left) if left and left != names else text

    tables: dict[str, Table] = {}
    for kind, names, change in (
        ("vehicles", ("depot", "start_at", "end_at"), one),
        ("customers", ("depot",), several),
    ):
        if mapped := reading.mapped_tables.get(kind):
            table = _rewritten(mapped.table, [*map(mapped.headers.get, names)], change)
            tables |= {kind: table} if table != mapped.table else {}
    return tables


def _following_in_distances(reading: Reading, renamed: Mapping[str, str]) -> Table | None:
    """None also for a file too large to edit: the next reading then tells what it lacks."""
    file = reading.sources.get("distances")
    if file is None or file.data.startswith(ZIP_MARK):
        return None
    try:
        table = text_table(file.name, file.data)
    except BadInput:
        return None
    if table.cut_short:
        return None
    matches = match_headers("distances", table.header).items()
    ends = [header for header, match in matches if match.name in ("from", "to")]
    is_square = len(ends) < 2

    def change(text: str) -> str:
        return renamed.get(text, text)

    changed = _rewritten(table, [table.header[0]] if is_square else [*ends], change)
    if is_square:
        changed = replace(changed, header=tuple(map(change, table.header)))
    return changed if changed != table else None


def _rewritten(table: Table, headers: list[str | None], change: Callable[[str], str]) -> Table:
    cells = {
        (number, header): new
        for header in filter(None, headers)
        for number, text in zip(table.numbers, table.column(header), strict=True)
        if text and (new := change(text)) != text
    }
    return with_cells(table, cells) if cells else table
