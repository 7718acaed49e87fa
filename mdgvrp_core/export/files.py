"""Write a set of files into a folder: all of them whole, or none."""

import errno
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from mdgvrp_core.model.errors import UserError

PROBE_BYTES = 16_384

_TROUBLES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "it is read-only, or a file in it is open in another program",
    errno.EEXIST: "it is a file, not a folder",
    errno.ENOTDIR: "a part of that path is a file, not a folder",
}


class WriteError(UserError):
    """The files could not be written, and the folder's own are as they were."""


def check_folder(folder: Path, names: Iterable[str] = ()) -> None:
    """Fail now, not after a long search, if `names` cannot be written."""
    is_new = not os.path.lexists(folder)
    try:
        with _staging(folder, names) as staging:
            _write(staging / "probe", bytes(PROBE_BYTES))
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Files of the same names are replaced only once every new one is whole on the disk."""
    with _staging(folder, files) as staging:
        moves = []
        for name, data in files.items():
            _write(staging / f"{name}.new", data)
            if (folder / name).exists():
                moves.append((folder / name, staging / f"{name}.old"))
            moves.append((staging / f"{name}.new", folder / name))
        _move_all(moves)


@contextmanager
def _staging(folder: Path, names: Iterable[str]) -> Iterator[Path]:
    """A hidden folder inside `folder`, so that a move out of it is a rename."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".writing-", dir=folder) as staging:
            for path in (folder / name for name in names):
                if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
                    raise OSError(None, f"{path.name} there is read-only, or is a folder")
            yield Path(staging)
    except OSError as error:
        trouble = _TROUBLES.get(error.errno or 0, error.strerror)
        raise WriteError(
            f"Cannot write to {folder}: {trouble}. No file there was changed. "
            "Mend that, or choose another folder."
        ) from error


def _write(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())  # some disks admit to being full only now


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
