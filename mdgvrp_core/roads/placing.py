"""From the rows that have only an address to the files that have their coordinates."""

from collections.abc import Mapping, Sequence

from mdgvrp_core.intake.formats.settings_file import read_settings
from mdgvrp_core.intake.read import Reading
from mdgvrp_core.intake.values.places import Unplaced
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.roads.addresses import Finding, LatLon

Places = dict[tuple[str, int], LatLon]  # by table and row


def settings_of(reading: Reading) -> Settings:
    """Faulty settings raise: the defaults would send addresses to a public service instead."""
    file = reading.sources.get("settings")
    return read_settings(file) if file else Settings()


def found_places(
    rows: Sequence[Unplaced], findings: Mapping[str, Finding], *, doubtful_too: bool = False
) -> Places:
    return {
        (row.table, row.row): found.candidates[0].place
        for row in rows
        if (found := findings.get(row.address))
        and found.candidates
        and (doubtful_too or not found.doubt)
    }
