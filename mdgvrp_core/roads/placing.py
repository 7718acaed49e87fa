"""From the rows that have only an address to the files that have their coordinates."""

from collections.abc import Mapping, Sequence

from mdgvrp_core.intake.answers import MAPPING_FILE, Answers, answers_bytes, parse_answers
from mdgvrp_core.intake.containers import File
from mdgvrp_core.intake.places import Unplaced
from mdgvrp_core.intake.read import Reading
from mdgvrp_core.intake.settings_file import read_settings
from mdgvrp_core.intake.sources import Sources
from mdgvrp_core.intake.workbook import ZIP_MARK
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.roads.addresses import Finding, LatLon

Places = dict[tuple[str, int], LatLon]  # by table and row


def settings_of(reading: Reading) -> Settings:
    """Faulty settings raise: the defaults would send addresses to a public service instead."""
    file = reading.sources.get("settings")
    return read_settings(file) if file else Settings()


def best_places(
    rows: Sequence[Unplaced], findings: Mapping[str, Finding], *, doubtful_too: bool = False
) -> Places:
    return {
        (row.table, row.row): found.candidates[0].place
        for row in rows
        if (found := findings.get(row.address))
        and found.candidates
        and (doubtful_too or not found.doubt)
    }


def folder_files(sources: Sources, answers: Answers) -> dict[str, bytes]:
    """The sources under names that give their roles, with the answers that they need."""
    files = {f"{role}.{_suffix(role, file)}": file.data for role, file in sources.items()}
    if answers != Answers():
        saved = sources.get("mapping")
        earlier = parse_answers(saved.name, saved.data) if saved else Answers()
        files[MAPPING_FILE] = answers_bytes(earlier | answers)
    return files


def _suffix(role: str, file: File) -> str:
    if role == "distances" and file.data.startswith(ZIP_MARK):
        return "npz"
    is_table = role not in ("mapping", "settings") or file.name.lower().endswith((".csv", ".tsv"))
    return "csv" if is_table else "toml"
