"""A SQLite database in memory, for an application's tests."""

import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path

from pybid.db.engines.sqlite import SqliteEngine
from pybid.db.resources import migration_files
from pybid.db.url import SqliteUrl

NAMES = (":memory:", "sqlite:///:memory:")


class MemoryEngine(SqliteEngine):
    """New and migrated. It has no ledger, since nothing else can open it."""

    def __init__(self, lock_timeout: float) -> None:
        super().__init__(SqliteUrl(Path(":memory:")), lock_timeout, create=False)

    def connect(self) -> None:
        self._open(":memory:")
        self.connection.deserialize(_migrated())

    def disinherit(self) -> None:
        self.connection.rollback()  # the child has a copy of its own


@cache
def _migrated() -> bytes:
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        for path in migration_files("sqlite").values():
            database.executescript(path.read_text("utf-8"))
        return database.serialize()
