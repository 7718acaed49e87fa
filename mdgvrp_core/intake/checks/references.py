"""Cells that name a depot or another order."""

import re
from collections import defaultdict

from mdgvrp_core.intake.notation.vocabulary import ANY_DEPOT, is_nothing, loosely, squashed
from mdgvrp_core.intake.problems import quote, some_of
from mdgvrp_core.intake.values.mapped_table import MappedTable, Record, labels
from mdgvrp_core.model.day import ANY

BLANK_MEANS = {"depot": "for any", "start_at": "for its own", "end_at": "for its own"}


class DepotNames:
    """A depot may be named by its id or its name, and without capitals or leading zeros."""

    def __init__(self, depots: MappedTable | None) -> None:
        named = [r.values for r in depots.records if "id" in r.values] if depots else []
        self.loads: dict[str, bool] = {each["id"]: each.get("loads", True) for each in named}
        self.aliases: dict[str, set[str]] = defaultdict(set)
        for each in named:
            for text in (each["id"], each.get("name", "")):
                if text == each["id"] or loosely(text):
                    self.aliases[loosely(text)].add(each["id"])

    def meant_by(self, name: str) -> str | None:
        if name in self.loads:
            return name
        meant = self.aliases.get(loosely(name), ())
        return next(iter(meant)) if loosely(name) and len(meant) == 1 else None

    def find(self, mapped: MappedTable, name: str) -> str | None:
        """As `meant_by`, with a note in `mapped` unless `name` is the id."""
        if (depot := self.meant_by(name)) and depot != name:
            mapped.note(f"The depot {quote(name)} is read as {quote(depot)}.")
        return depot

    def choices(self, loading: bool) -> str:
        return some_of(sorted(name for name, loads in self.loads.items() if loads or not loading))


def check_some_depot_loads(depots: MappedTable) -> None:
    if depots.records and not any(record.values.get("loads", True) for record in depots.records):
        remedy = "Write yes, or leave it blank, where the goods are."
        depots.complain(None, "loads", "No depot loads, so no order can be sent out.", remedy)


def check_depots_of_vehicles(vehicles: MappedTable, depots: DepotNames) -> None:
    if not any(depots.loads.values()):  # which has been reported
        return
    for record in vehicles.records:
        for column in BLANK_MEANS:
            if column in record.values:
                _settle_place(vehicles, record, column, depots)
        if not depots.loads.get(record.values.get("depot", ""), True):
            remedy = f"Write it under start_at and end_at, and here one of {depots.choices(True)}."
            vehicles.complain(record, "depot", "{} is a place that loads nothing.", remedy)


def _settle_place(vehicles: MappedTable, record: Record, column: str, depots: DepotNames) -> None:
    name = record.values[column]
    if depot := depots.find(vehicles, name):
        record.values[column] = depot
    elif column == "end_at" and squashed(name) in ANY_DEPOT:
        record.values[column] = ANY
    elif is_nothing(name) or (column != "depot" and squashed(name) == "own"):
        del record.values[column]
    else:
        choices = depots.choices(column == "depot") + (", or any" if column == "end_at" else "")
        remedy = f"Write one of {choices}, or leave it blank {BLANK_MEANS[column]}."
        if column != "depot":
            remedy += " A driver's home is a row among the depots, with no under loads."
        vehicles.complain(record, column, "{} is not a known depot.", remedy)


def check_depots_of_orders(customers: MappedTable, depots: DepotNames) -> None:
    """Turns each `depot` into the set `depots`."""
    remedy = f"Write some of {depots.choices(True)} with ; between, or leave it blank for any."
    for record in customers.records:
        text = record.values.pop("depot", "")
        if not any(depots.loads.values()) or (is_nothing(text) and text not in depots.loads):
            continue
        found = {name: depots.find(customers, name) for name in listed_depots(text, depots)}
        if unknown := [name for name, depot in found.items() if depot is None]:
            message = f"{quote(unknown[0])} is not a known depot."
            customers.complain(record, "depot", message, remedy)
        elif idle := [depot for depot in found.values() if depot and not depots.loads[depot]]:
            message = f"{quote(idle[0])} is a place that loads nothing."
            customers.complain(record, "depot", message, remedy)
        else:
            record.values["depots"] = frozenset(found.values())


def listed_depots(text: str, depots: DepotNames) -> list[str]:
    if text in depots.loads or (";" not in text and depots.meant_by(text)):
        return [text]
    parts = text.split(";") if ";" in text else re.split(r"[,|\n]", text)
    return [part.strip() for part in parts if part.strip()]


def check_pairs(customers: MappedTable) -> None:
    by_id = {record.values["id"]: record for record in customers.records if "id" in record.values}
    paired: dict[Record, Record] = {}  # each row of a pair, to the row that states the pair
    for record in customers.records:
        if (name := record.values.get("deliver_to")) is None:
            continue
        receiver = by_id.get(name)
        if receiver is None and is_nothing(name):
            del record.values["deliver_to"]
        elif receiver is None:
            remedy = "Write the id of the row that gets the goods, or leave it blank for a depot."
            customers.complain(record, "deliver_to", "{} is the id of no order of the day.", remedy)
        elif receiver is record:
            remedy = "Give the place that gets the goods a row of its own, and write that row's id."
            customers.complain(record, "deliver_to", "{} is this row's own id.", remedy)
        elif taken := next((row for row in (record, receiver) if row in paired), None):
            message = f"{taken.label} is already in a pair, by row {paired[taken].row}."
            remedy = "A row is in one pair at most: add a row at the same place for each load."
            customers.complain(record, "deliver_to", message, remedy)
        else:
            paired[record] = paired[receiver] = record
    if empty := [sender for sender in dict.fromkeys(paired.values()) if not _collects(sender)]:
        message = f"Nothing is collected to go there: {labels(empty)}."
        remedy = "Write the load under pickup_kg; weight_kg is what comes from the depot."
        customers.warn("deliver_to", message, remedy, empty[0])


def _collects(record: Record) -> bool:
    amounts = (name for name, value in record.values.items() if value)
    return any(name.startswith("pickup_") for name in (*amounts, *record.faulty))
