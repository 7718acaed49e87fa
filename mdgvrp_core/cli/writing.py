"""Put a hand-out's files into the --out folder."""

from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp

from mdgvrp_core.cli.terminal import note
from mdgvrp_core.export.downloads import DOWNLOADS, make_all
from mdgvrp_core.export.files import WriteError, check_folder, write_files
from mdgvrp_core.export.handout import Handout
from mdgvrp_core.model.errors import UserError

SECONDS_PER_ORDER = 7e-4  # to make all the files; over half of it goes on the workbook


def prepare_folder(folder: Path, *to_spare: Path | None) -> None:
    """Fail before the work if the files cannot be written, or would replace one `to_spare`."""
    outputs = {(folder / name).resolve() for name in DOWNLOADS}
    for path in filter(None, to_spare):
        if path.resolve() in outputs:
            raise UserError(f"Writing to {folder} would replace {path.name}. Choose another --out.")
    check_folder(folder, DOWNLOADS)


def write_handout(folder: Path, handout: Handout) -> None:
    """If `folder` fails after all, the work is saved in a temporary one where that is possible."""
    files = make_all(handout)
    try:
        write_files(folder, files)
    except WriteError:
        with suppress(OSError):
            _rescue(files)
        raise


def written(folder: Path) -> str:
    return f"Written to {folder}: {', '.join(DOWNLOADS)}"


def _rescue(files: dict[str, bytes]) -> None:
    spare = Path(mkdtemp(prefix="mdgvrp-"))
    try:
        write_files(spare, files)
        note(f"The files are in {spare} instead.")
    except WriteError:
        spare.rmdir()
