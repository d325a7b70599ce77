"""SQLite."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from pybid import errors
from pybid.db.engines import refusals
from pybid.db.engines.base import MIGRATION_LOCK_TIMEOUT, TRY_AGAIN, Engine
from pybid.db.url import SqliteUrl

_OLDEST = (3, 37, 0)  # for STRICT tables
_CAUSES = {
    sqlite3.SQLITE_NOTADB: ("is not a SQLite database.", "Check the path."),
    sqlite3.SQLITE_CORRUPT: ("is damaged.", "Restore it from a backup."),
    sqlite3.SQLITE_FULL: (
        "cannot grow: the disk is full.",
        "Nothing was written; free some space.",
    ),
    sqlite3.SQLITE_READONLY: (
        "is read-only.",
        "Give this account write access to it and its folder.",
    ),
    sqlite3.SQLITE_CANTOPEN: ("cannot be opened.", "Check that its folder exists and is writable."),
    sqlite3.SQLITE_IOERR: ("met a disk error.", "Check the disk and its free space."),
}


class SqliteEngine(Engine):
    name = "sqlite"
    placeholder = "?"
    faults = (sqlite3.Error, OverflowError, UnicodeError)
    url: SqliteUrl

    def __init__(self, url: SqliteUrl, lock_timeout: float, *, create: bool) -> None:
        self.url = url
        self._lock_timeout = lock_timeout
        self._create = create
        self.connect()

    @classmethod
    def blank(cls) -> Self:
        """An empty database in memory, to stand in for a file that does not exist yet."""
        engine = cls.__new__(cls)
        engine.connection = sqlite3.connect(":memory:")
        return engine

    def connect(self) -> None:
        if sqlite3.sqlite_version_info < _OLDEST:
            raise errors.DatabaseUnavailable(
                f"This Python has SQLite {sqlite3.sqlite_version}; pybid needs 3.37 or later."
            )
        # As a URI, so that a missing file is not created; as_uri() quotes '?', '#' and '%'.
        uri = f"{self.url.path.absolute().as_uri()}?mode={'rwc' if self._create else 'rw'}"
        with self.translating():
            self.connection = sqlite3.connect(
                uri, uri=True, timeout=self._lock_timeout, isolation_level=None
            )
        try:
            self.execute("PRAGMA foreign_keys = ON")
            self.execute("PRAGMA synchronous = FULL")
            self.execute("PRAGMA cache_size = -16000")  # kB: a large year's indexes fit
        except errors.PybidError:
            self.close()
            raise

    def tune(self) -> None:
        # A read-only or busy file keeps its journal mode for now, and works all the same.
        with suppress(errors.PybidError):
            self.execute("PRAGMA journal_mode = WAL")

    def begin(self, *, write: bool) -> None:
        self.execute("BEGIN IMMEDIATE" if write else "BEGIN")

    def pass_tick(self) -> None:
        # SQLite's clock cuts off at the millisecond, which would date a change before its cause.
        time.sleep(0.001 - time.time() % 0.001)

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        # DDL is transactional here, so one transaction is the lock and makes the work atomic.
        self.execute(f"PRAGMA busy_timeout = {MIGRATION_LOCK_TIMEOUT * 1000}")
        self.execute("PRAGMA foreign_keys = OFF")  # as under yoyo's own command
        self.begin(write=True)
        yield
        self.commit()  # after an error, closing the connection rolls back
        self.tune()

    def set_next_id(self, table: str, next_id: int) -> None:
        self.admin("forget_next_id", table_name=table)
        self.admin("set_next_id", table_name=table, next_id=next_id)

    def _translate(self, fault: Exception) -> errors.PybidError:
        extended = getattr(fault, "sqlite_errorcode", 0)
        code, message = extended & 0xFF, str(fault)
        if extended == sqlite3.SQLITE_CONSTRAINT_TRIGGER:
            return refusals.from_trigger(message)
        if code == sqlite3.SQLITE_CONSTRAINT or "binding parameter" in message:
            return refusals.from_constraint(message)
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            return errors.DatabaseBusy(f"Another program holds {self.url}.", hint=TRY_AGAIN)
        if code == sqlite3.SQLITE_CANTOPEN and not self._create and not self.url.path.exists():
            return errors.DatabaseUnavailable(
                f"There is no database at {self.url}.",
                hint="Check the path, or create it: pybid migrate",
            )
        if code in _CAUSES:
            cause, hint = _CAUSES[code]
            return errors.DatabaseUnavailable(f"{self.url} {cause}", hint=hint)
        return errors.DatabaseUnavailable(f"SQLite failed on {self.url}: {message}")
