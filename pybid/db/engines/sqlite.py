"""SQLite."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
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

_stranded: set[Path] = set()
"""The files on which this process has a parent's connection that it can never close."""


class SqliteEngine(Engine):
    name = "sqlite"
    placeholder = "?"
    faults = (sqlite3.Error, OverflowError, UnicodeError)
    url: SqliteUrl
    _is_open = _has_wal = False

    def __init__(self, url: SqliteUrl, lock_timeout: float, *, create: bool) -> None:
        self.url = url
        self._lock_timeout = lock_timeout
        self._create = create
        self._path = url.path.absolute()  # a forked child may change its folder, and then connect
        self.connect()

    @classmethod
    def blank(cls) -> Self:
        """An empty database in memory, to stand in for a file that does not exist yet."""
        engine = cls.__new__(cls)
        engine.connection = sqlite3.connect(":memory:")
        return engine

    def connect(self) -> None:
        if _stranded and self._path.resolve() in _stranded:
            raise errors.DatabaseUnavailable(
                f"This process was forked in a transaction on {self.url}, which has no WAL.",
                hint="Fork outside the transaction.",
            )
        # As a URI, so that a missing file is not created; as_uri() quotes '?', '#' and '%'.
        self._open(f"{self._path.as_uri()}?mode={'rwc' if self._create else 'rw'}")

    def _open(self, uri: str) -> None:
        if sqlite3.sqlite_version_info < _OLDEST:
            raise errors.DatabaseUnavailable(
                f"This Python has SQLite {sqlite3.sqlite_version}; pybid needs 3.37 or later."
            )
        with self.translating():
            self.connection = sqlite3.connect(
                uri,
                uri=True,
                timeout=self._lock_timeout,
                isolation_level=None,
                check_same_thread=False,  # the session lets in one thread at a time
            )
        self._is_open = True
        try:
            self.execute("PRAGMA foreign_keys = ON")
            self.execute("PRAGMA synchronous = FULL")
            self.execute("PRAGMA cache_size = -16000")  # kB: a large year's indexes fit
        except errors.PybidError:
            self.close()
            raise

    @property
    def is_open(self) -> bool:
        return self._is_open

    def close(self) -> None:
        super().close()
        self._is_open = False

    def disinherit(self) -> None:
        # It must be closed, and not just left: SQLite counts locks by process, so a second
        # connection would rely on locks that only the parent holds, and could lose its writes.
        if self.in_transaction() and not self._has_wal:
            import ctypes

            # Closing would play the parent's journal back. Not even the exit may free it.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(self.connection))
            self.connection = sqlite3.connect(":memory:")
            _stranded.add(self._path.resolve())
        self.close()

    def in_transaction(self) -> bool:
        return self._is_open and bool(self.connection.in_transaction)

    def tune(self) -> None:
        # Until it commits, a transaction stays in memory, where a forked child can drop its copy.
        self.execute("PRAGMA cache_spill = OFF")
        # A read-only or busy file keeps its journal mode for now, and works all the same.
        with suppress(errors.PybidError):
            self._has_wal = self.execute("PRAGMA journal_mode = WAL") == [("wal",)]

    def begin(self, *, write: bool) -> None:
        self.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        if not write:
            try:
                self.execute("PRAGMA schema_version")  # the snapshot is taken at the first read
            except errors.PybidError:
                self.connection.rollback()
                raise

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
        if code == sqlite3.SQLITE_CANTOPEN and not self._create and not self._path.exists():
            return errors.DatabaseUnavailable(
                f"There is no database at {self.url}.",
                hint="Check the path, or create it: pybid migrate",
            )
        if code in _CAUSES:
            cause, hint = _CAUSES[code]
            return errors.DatabaseUnavailable(f"{self.url} {cause}", hint=hint)
        return errors.DatabaseUnavailable(f"SQLite failed on {self.url}: {message}")
