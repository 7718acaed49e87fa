"""Named sets of files inside the database. Equal contents are kept once, however often named."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable

from mdgvrp_core.intake.files.containers import Files
from mdgvrp_core.runs.database import Database

Listing = tuple[tuple[str, str], ...]  # each file's name, and the digest of its contents

SLOW_TO_ZIP = 50_000_000  # bytes; a larger file gets a checksum, but no compression


class Folders:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.damaged: set[str] = set()  # digests; writing the same contents again mends them

    def listing(self, folder: str) -> Listing:
        statement = "SELECT name, digest FROM files WHERE folder = ? ORDER BY rowid"
        return tuple(map(tuple, self._database.query(statement, folder)))

    def read(self, folder: str) -> dict[str, bytes]:
        """Empty if any of its files is damaged, which SQLite itself cannot tell."""
        statement = (
            "SELECT name, digest, zipped FROM files JOIN blobs USING (digest) "
            "WHERE folder = ? ORDER BY files.rowid"
        )
        files = {}
        for name, digest, zipped in self._database.query(statement, folder):
            try:
                files[name] = zlib.decompress(zipped)
            except (zlib.error, TypeError):
                self.damaged.add(digest)
                return {}
        return files

    def write(self, folder: str, files: Files) -> Listing:
        """Replace all that `folder` holds."""
        listing = tuple((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())

        def work(connection: sqlite3.Connection) -> None:
            for name, digest in listing:
                known = connection.execute("SELECT 1 FROM blobs WHERE digest = ?", (digest,))
                if digest in self.damaged or not known.fetchone():
                    zipped = zlib.compress(files[name], int(len(files[name]) < SLOW_TO_ZIP))
                    connection.execute("REPLACE INTO blobs VALUES (?, ?)", (digest, zipped))
            _relist(connection, folder, listing)

        if self.damaged or listing != self.listing(folder):
            self._database.transact(work)
            self.damaged -= {digest for _, digest in listing}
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
