"""Named sets of files inside the database. Equal contents are kept once, however often named."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable, Mapping

from mdgvrp_core.runs.database import Database

Files = Mapping[str, bytes]
Listing = tuple[tuple[str, str], ...]  # each file's name, and the digest of its contents


class Folders:
    def __init__(self, database: Database) -> None:
        self._database = database

    def listing(self, folder: str) -> Listing:
        statement = "SELECT name, digest FROM files WHERE folder = ? ORDER BY rowid"
        return tuple(map(tuple, self._database.query(statement, folder)))

    def read(self, folder: str) -> dict[str, bytes]:
        statement = (
            "SELECT name, zipped FROM files JOIN blobs USING (digest) "
            "WHERE folder = ? ORDER BY files.rowid"
        )
        rows = self._database.query(statement, folder)
        return {name: zlib.decompress(zipped) for name, zipped in rows}

    def write(self, folder: str, files: Files) -> Listing:
        """Replace all that `folder` holds."""
        listing = tuple((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())

        def work(connection: sqlite3.Connection) -> None:
            for name, digest in listing:
                known = connection.execute("SELECT 1 FROM blobs WHERE digest = ?", (digest,))
                if not known.fetchone():
                    zipped = zlib.compress(files[name], level=1)
                    connection.execute("INSERT INTO blobs VALUES (?, ?)", (digest, zipped))
            _relist(connection, folder, listing)

        if listing != self.listing(folder):
            self._database.transact(work)
        return listing

    def copy(self, source: str, target: str) -> None:
        self._database.transact(lambda to: _relist(to, target, self.listing(source)))

    def remove_all(self, prefix: str) -> None:
        """Remove every folder whose name begins with `prefix`."""

        def work(connection: sqlite3.Connection) -> None:
            statement = "SELECT DISTINCT folder FROM files WHERE instr(folder, ?) = 1"
            for (folder,) in connection.execute(statement, (prefix,)).fetchall():
                _relist(connection, folder, ())

        self._database.transact(work)


def _relist(
    connection: sqlite3.Connection, folder: str, listing: Iterable[tuple[str, str]]
) -> None:
    before = connection.execute("SELECT digest FROM files WHERE folder = ?", (folder,)).fetchall()
    connection.execute("DELETE FROM files WHERE folder = ?", (folder,))
    connection.executemany(
        "INSERT INTO files VALUES (?, ?, ?)", [(folder, *entry) for entry in listing]
    )
    connection.executemany(
        "DELETE FROM blobs WHERE digest = :digest "
        "AND NOT EXISTS (SELECT 1 FROM files WHERE digest = :digest)",
        map(dict, before),
    )
