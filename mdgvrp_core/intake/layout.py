"""Set a table against the column table, and say what was made of its headers."""

import re
from collections.abc import Collection, Mapping

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.columns import PRODUCT, TABLES
from mdgvrp_core.intake.headers import EXACT, Match, candidates, match_headers, resembles
from mdgvrp_core.intake.problems import BadInput, Findings, Problem, quote, some_of
from mdgvrp_core.intake.sheet import Record, Sheet
from mdgvrp_core.intake.table import UNNAMED, Table
from mdgvrp_core.intake.words import squashed

MAP_IT = "Rename the header, or choose its column on the Data page or in a mapping file."


def open_sheet(
    kind: str,
    table: Table,
    chosen: Mapping[str, str],
    products: Collection[str],
    findings: Findings,
) -> Sheet:
    """`chosen` is the user's own mapping, and `products` are the ids that a header may name."""
    if table.cut_short:
        raise BadInput([limits.too_many_rows(table.file, kind, None)])
    chosen = _product_headers(kind, table, products) | dict(chosen)
    matches = match_headers(kind, table.header, chosen)
    records = [
        Record(number, dict(zip(table.header, row, strict=True)))
        for number, row in zip(table.numbers, table.rows, strict=True)
    ]
    unknown = [header for header in table.header if header not in matches]
    for record in records:
        record.extra = {header: record.cells[header] for header in unknown if record.cells[header]}
    sheet = Sheet(kind, table, matches, findings, records)
    for note in table.notes:
        sheet.note(note)
    _tell_matches(sheet, unknown, chosen)
    _check_unknown(sheet, [header for header in unknown if header not in chosen])
    for number in table.spilled:
        message = (
            "The row has more cells than the header, so its values may be in the wrong columns."
        )
        remedy = f"Put quotes around any cell with {quote(table.delimiter)} in it, or add a header."
        findings.problems.append(Problem(table.file, message, remedy, number))
    return sheet


def require(sheet: Sheet, *names: str) -> bool:
    """Whether the columns are there; complains of each that is not."""
    missing = [name for name in names if name not in sheet.headers]
    for name in missing:
        found = some_of(map(quote, sheet.table.header), 12)
        sheet.complain(None, name, f"The column is missing. The headers are {found}.", MAP_IT)
    return not missing


def _product_headers(kind: str, table: Table, products: Collection[str]) -> dict[str, str]:
    """Headers that name a known product in another spelling, such as `Qty Dry` for `qty_dry`."""
    spelt = {squashed(product): product for product in products}
    found = {}
    for column in (column for column in TABLES[kind] if PRODUCT in column.name):
        prefix, words = column.name.removesuffix(PRODUCT), column.spellings.split(",")
        names = {squashed(word) + key: name for word in words for key, name in spelt.items()}
        names |= {key + squashed(word): name for word in words for key, name in spelt.items()}
        for header in table.header:
            if header.startswith(prefix) and header.removeprefix(prefix) in products:
                found[header] = header
            elif squashed(header) in names:
                found[header] = prefix + names[squashed(header)]
    return found


def _tell_matches(sheet: Sheet, unknown: list[str], chosen: Mapping[str, str]) -> None:
    renamed = [
        f"{quote(header)} as {match.name}{_conversion(match)}"
        for header, match in sheet.matches.items()
        if squashed(header) != squashed(match.label)
    ]
    if renamed:
        sheet.note(f"Read {', '.join(renamed)}.")
    if unknown:
        sheet.note(f"Carried along, but not planned with: {some_of(map(quote, unknown), 20)}.")
    for header, match in sheet.matches.items():
        if match.is_vague and header not in chosen:
            message = "The header names no unit, and is read as a weight in kg."
            remedy = "That is right if the vehicles' capacity_kg counts the same thing. " + MAP_IT
            sheet.findings.warnings.append(sheet.problem(None, match.name, message, remedy))


def _conversion(match: Match) -> str:
    return f" (converted from {match.unit})" if match.scale != 1 else ""


def _check_unknown(sheet: Sheet, unknown: list[str]) -> None:
    """A column that matters must not be passed over because of its header."""
    for header in unknown:
        original = re.sub(r" \(\d+\)$", "", header)
        twin = sheet.matches.get(original)
        if not any(cells := sheet.table.column(header)) or header.startswith(UNNAMED):
            continue
        if twin and twin.column.kind != "text" and cells != sheet.table.column(original):
            message = f"There are two columns called {quote(original)}, and they differ."
            sheet.complain(None, header, message, f"Delete one. {MAP_IT}")
        elif rival := _rival(sheet, header):
            message = f"It could be {rival} too, but {quote(sheet.headers[rival])} is read as that."
            sheet.findings.warnings.append(sheet.problem(None, header, message, MAP_IT))
        elif (name := resembles(sheet.kind, header)) and name not in sheet.headers:
            message = f"It is not planned with, but looks like {name}."
            sheet.findings.warnings.append(sheet.problem(None, header, message, MAP_IT))


def _rival(sheet: Sheet, header: str) -> str | None:
    for match in candidates(sheet.kind, header):
        winner = sheet.matches.get(sheet.headers.get(match.name, ""))
        matters = match.column.kind not in ("id", "text", "date") and not match.is_vague
        if winner and matters and winner.rank[0] != EXACT:
            return match.name
    return None
