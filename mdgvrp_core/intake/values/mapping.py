"""Set a table against the column table, and say what was made of its headers."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from mdgvrp_core.intake import limits
from mdgvrp_core.intake.columns.catalogue import PRODUCT, TABLES
from mdgvrp_core.intake.columns.headers import (
    COPY,
    EXACT,
    Match,
    candidates,
    match_headers,
    resembles,
)
from mdgvrp_core.intake.columns.likeness import are_numbers, are_times
from mdgvrp_core.intake.columns.own_units import amount_headers, capacity_headers
from mdgvrp_core.intake.notation.units import factor
from mdgvrp_core.intake.notation.vocabulary import FUEL_NAMES, squashed
from mdgvrp_core.intake.problems import BadInput, Findings, InputProblem, quote, some_of
from mdgvrp_core.intake.tables.table import UNNAMED, Table
from mdgvrp_core.intake.values.homonyms import Homonyms
from mdgvrp_core.intake.values.mapped_table import PARTS, WINDOWS, MappedTable, Record

MAP_IT = "Rename the header, or choose its column on the Data page or in a mapping file."
WORDED = ("skills", "priority", "fuel", "class", "returns")
UNIT_HEADER = re.compile(r"unit|uom|einheit|unidad|^(me|um|[gv]?eh)$")
VAGUE_READINGS = {
    "weight_kg": (
        "The header names no unit, and is read as a weight in kg.",
        "That is right if the vehicles' capacity_kg counts the same thing.",
    ),
    "pickup_kg": (
        "The header names no unit, and is read as the kg that are collected.",
        "That is right if the vehicles' capacity_kg counts the same thing.",
    ),
    "capacity_kg": (
        "It is read as the most kg that the vehicle carries.",
        "That is wrong if it includes the vehicle's own weight.",
    ),
    "per_100km_empty": (
        "The header names no unit, and is read as litres or kWh for 100 km.",
        "Convert it if it is in another unit.",
    ),
}


@dataclass(frozen=True)
class Names:
    """What the tables that were read before have named, and so a header or a cell may name."""

    products: Collection[str] = ()
    units: Collection[str] = ()  # that the fleet has capacities in
    depots: Collection[str] = ()  # as `loosely` gives them


def map_table(
    kind: str,
    table: Table,
    chosen: Mapping[str, str],
    names: Names,
    findings: Findings,
) -> MappedTable:
    """`chosen` is the user's own mapping."""
    if table.cut_short:
        raise BadInput([limits.too_many_rows(table.file, kind, None)])
    chosen = _product_headers(kind, table, names.products) | dict(chosen)
    chosen = _unit_headers(kind, table, names.units, chosen) | chosen
    homonyms = Homonyms(kind, table, names.depots)
    matches = match_headers(kind, table.header, chosen, homonyms.fits)
    records = [
        Record(number, dict(zip(table.header, row, strict=True)))
        for number, row in zip(table.numbers, table.rows, strict=True)
    ]
    unknown = [header for header in table.header if header not in matches]
    for record in records:
        record.extra = {header: record.cells[header] for header in unknown if record.cells[header]}
    mapped = MappedTable(kind, table, matches, findings, records)
    for note in table.notes:
        mapped.note(note)
    unknown = [header for header in unknown if header in chosen or not _lends_units(mapped, header)]
    _tell_matches(mapped, unknown, chosen)
    _check_unknown(mapped, [header for header in unknown if header not in chosen], homonyms)
    _check_widths(mapped)
    return mapped


def require(mapped: MappedTable, *names: str) -> bool:
    """Whether the columns are there; complains of each that is not."""
    missing = [name for name in names if name not in mapped.headers]
    for name in missing:
        found = some_of(map(quote, mapped.table.header), 12)
        mapped.complain(None, name, f"The column is missing. The headers are {found}.", MAP_IT)
    return not missing


def _lends_units(mapped: MappedTable, header: str) -> bool:
    """A column such as `Weight unit` says, row by row, what the weight is in."""
    amounts = [text for text in mapped.matches if _is_unit_of(mapped, header, text)]
    for text in amounts:
        for record in mapped.records:
            if record.cells[text][-1:].isdigit():
                amount = f"{record.cells[text]} {record.cells[header]}".strip()
                record.cells = {**record.cells, text: amount}
        mapped.note(f"{quote(header)} gives the unit of {quote(text)}.")
    return bool(amounts)


def _is_unit_of(mapped: MappedTable, header: str, amount: str) -> bool:
    """By its header, or by standing next after the amount; there a lone T may just mean true."""
    match, table = mapped.matches[amount], mapped.table
    if match.unit or match.rank[0] == EXACT or match.column.unit not in ("kg", "m³"):
        return False
    if not (units := {*table.column(header)} - {""}):
        return False
    follows = table.header.index(header) == table.header.index(amount) + 1
    meant = UNIT_HEADER.search(squashed(header)) or (follows and max(map(len, units)) > 1)
    return bool(meant) and all(factor(unit, match.column.unit) for unit in units)


def _check_widths(mapped: MappedTable) -> None:
    table = mapped.table
    remedy = f"Put quotes around any cell with {quote(table.delimiter)} in it, or add a header."
    for number in table.spilled:
        message = "The row has more cells than the header, so values may be in the wrong columns."
        mapped.findings.problems.append(InputProblem(table.file, message, remedy, number))
    if table.uneven:
        message = f"More or fewer cells than in the other rows: row {some_of(table.uneven)}."
        remedy = "Check that each value is in its column, and that the file is complete."
        first, *others = table.uneven
        warning = InputProblem(table.file, message, remedy, first, other_rows=tuple(others))
        mapped.findings.warnings.append(warning)


def _product_headers(kind: str, table: Table, products: Collection[str]) -> dict[str, str]:
    """Headers that name a known product in another spelling, such as `Qty Dry` for `qty_dry`."""
    spelt = {squashed(product): product for product in products}
    found = {}
    for column in (column for column in TABLES[kind] if PRODUCT in column.name):
        prefix, words = column.prefix, column.spellings.split(",")
        names = {squashed(word) + key: name for word in words for key, name in spelt.items()}
        names |= {key + squashed(word): name for word in words for key, name in spelt.items()}
        for header in table.header:
            if header.startswith(prefix) and header.removeprefix(prefix) in products:
                found[header] = header
            elif squashed(header) in names:
                found[header] = prefix + names[squashed(header)]
            elif products and (named := re.fullmatch(rf"(?i){prefix[:-1]}[ :]+(\w.*)", header)):
                found[header] = prefix + named[1]  # to be reported as an unknown product
    return found


def _unit_headers(
    kind: str, table: Table, units: Collection[str], chosen: Mapping[str, str]
) -> dict[str, str]:
    """Headers such as `Max pallets`. No column is taken twice, and its own name comes first."""
    offers = capacity_headers(table.header) if kind == "vehicles" else {}
    offers |= amount_headers(table.header, units) if kind == "customers" else {}
    taken = {label for text, label in chosen.items() if text in table.header}
    found: dict[str, str] = {}
    for header, name in offers.items():
        is_free = name not in (*taken, *found.values(), *table.header)
        if header == name or (is_free and any(are_numbers([c]) for c in {*table.column(header)})):
            found[header] = name
    return {text: name for text, name in found.items() if name not in taken}


def _tell_matches(mapped: MappedTable, unknown: list[str], chosen: Mapping[str, str]) -> None:
    renamed = [
        f"{quote(header)} as {match.name}{_conversion(match)}"
        for header, match in mapped.matches.items()
        if squashed(header) != squashed(match.label)
    ]
    if renamed:
        mapped.note(f"Read {', '.join(renamed)}.")
    if unknown:
        mapped.note(f"Carried along, but not planned with: {some_of(map(quote, unknown), 20)}.")
    for header, match in mapped.matches.items():
        if match.is_vague and match.name in VAGUE_READINGS and header not in chosen:
            message, remedy = VAGUE_READINGS[match.name]
            mapped.warn(match.name, message, f"{remedy} {MAP_IT}")


def _conversion(match: Match) -> str:
    return f" (converted from {match.unit})" if match.scale != 1 else ""


def _check_unknown(mapped: MappedTable, unknown: list[str], homonyms: Homonyms) -> None:
    """A column that matters must not be passed over because of its header."""
    for header in unknown:
        original = COPY.sub("", header)
        twin = mapped.matches.get(original)
        if not any(cells := mapped.table.column(header)) or header.startswith(UNNAMED):
            continue
        if twin and twin.column.kind != "text" and cells != mapped.table.column(original):
            message = f"There are two columns called {quote(original)}, and they differ."
            mapped.complain(None, header, message, f"Delete one. {MAP_IT}")
        elif suspicion := _passed_over(mapped, header, homonyms) or _suspicion(
            mapped, header, cells
        ):
            mapped.warn(header, suspicion, MAP_IT)


def _passed_over(mapped: MappedTable, header: str, homonyms: Homonyms) -> str:
    """Why a header that names a column of the working day is not read as that."""
    if mapped.kind == "customers" and are_numbers(mapped.table.column(header)):
        name = amount_headers([header], ["pallets"]).get(header)
        if name and name not in mapped.headers:
            return "It is carried along, since the fleet has no column capacity_pallets."
    is_a_place = any(match.name == "lat" for match in candidates("depots", header))
    if mapped.kind == "vehicles" and is_a_place and "start_at" not in mapped.headers:
        return (
            "Vehicles start at their depots, not at these coordinates. To start there, add each "
            "place to the depots with no under loads, and write its id under start_at."
        )
    for match in candidates(mapped.kind, header):
        if match.name not in mapped.headers and (why := homonyms.objection(header, match)):
            return f"It is carried along, and not planned with as {match.name}: {why}."
    return ""


def _suspicion(mapped: MappedTable, header: str, cells: list[str]) -> str:
    """Why a column that is only carried along may have been meant for planning."""
    for match in candidates(mapped.kind, header):
        winner = mapped.headers.get(match.name)
        if match.column.kind in ("id", "text", "date", "position") or winner == match.name:
            continue
        if match.name == "fuel" and not winner and FUEL_NAMES.keys() & map(squashed, cells):
            return "Only some of its cells name a fuel, so every vehicle is planned as diesel."
        if winner and (not match.is_vague or are_times(cells)):
            return f"It could be {match.name} too, but {quote(winner)} is read as that."
    sure = {match.name for match in mapped.matches.values() if not match.is_vague}
    for name in resembles(mapped.kind, header):
        missing = name not in mapped.headers or (name == "weight_kg" and name not in sure)
        if missing and (
            any(cell[-1:].isdigit() or cell[:1].isdigit() for cell in cells) or name in WORDED
        ):
            return f"It is not planned with, but looks like {name}."
    start, end = PARTS[WINDOWS[mapped.kind]] if mapped.kind in WINDOWS else ("", "")
    if start and not {start, end} <= mapped.headers.keys() and are_times(cells):
        return f"It holds times, but is not planned with as {start} or {end}."
    return ""
