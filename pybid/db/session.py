"""Transactions on one connection: savepoints, snapshots, retries and reconnecting."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, TypeVar

from pybid.db.engines.base import Engine, ReadOnlyHost, named_queries
from pybid.errors import DatabaseBusy, DatabaseUnavailable, PybidError

T = TypeVar("T")

MAX_ATTEMPTS = 20
LOCK_WAITS = 3
"""Retrying also stops once it has taken this many lock time-outs."""


class Session:
    def __init__(self, engine: Engine, lock_timeout: float) -> None:
        self.engine = engine
        self._patience = LOCK_WAITS * lock_timeout
        self._queries = named_queries(type(engine))
        self._depth = 0
        self._closed = False
        self._ruined: PybidError | None = None

    def run(self, name: str, /, *batch: object, **parameters: object) -> Any:
        """Run a named query."""
        query, engine = getattr(self._queries, name), self.engine
        try:
            return query(engine.connection, *batch, **parameters)
        except engine.faults as fault:
            error = engine.translate(fault)
            if self._depth or not self._reopen():
                raise error from fault
        with engine.translating():  # outside a transaction it was a read, and safe to repeat
            return query(engine.connection, *batch, **parameters)

    def retry(self, work: Callable[[], T]) -> T:
        """Run a whole transaction again while it meets a deadlock or a busy database.

        After a switchover, it is run again on the host that now takes writes.
        """
        deadline = time.monotonic() + self._patience
        for attempt in range(1, MAX_ATTEMPTS):
            try:
                return work()
            except DatabaseBusy:
                if self._depth or time.monotonic() >= deadline:
                    raise
            except ReadOnlyHost:
                if self._depth or not self._reopen() or self.engine.is_read_only:
                    raise
            time.sleep(random.uniform(0, 0.01 * attempt))
        return work()

    def transaction(self, keep: Callable[[], bool] = lambda: True) -> AbstractContextManager[None]:
        """A transaction, or a savepoint inside one. It is undone if, at its end, not `keep()`."""
        return self._savepoint(keep) if self._depth else self._outermost(keep, write=True)

    def snapshot(self) -> AbstractContextManager[None]:
        """Make the reads inside see one state of the database."""
        return nullcontext() if self._depth else self._outermost(lambda: False, write=False)

    def close(self) -> None:
        self._closed = True
        self.engine.close()

    @contextmanager
    def _outermost(self, keep: Callable[[], bool], *, write: bool) -> Iterator[None]:
        try:
            self.engine.begin(write=write)
        except DatabaseUnavailable:
            if not self._reopen():
                raise
            self.engine.begin(write=write)
        self._depth, self._ruined, committed = 1, None, False
        try:
            yield
            if keep():
                self._require_intact()
                self.engine.commit()
                committed = True
        finally:
            self._depth = 0
            if not committed:
                with suppress(PybidError):  # the engine may have rolled back already
                    self.engine.execute("ROLLBACK")

    @contextmanager
    def _savepoint(self, keep: Callable[[], bool]) -> Iterator[None]:
        self._require_intact()
        name = f"pybid_{self._depth}"
        self.engine.execute(f"SAVEPOINT {name}")
        self._depth += 1
        try:
            yield
            if not keep():
                self._undo(name)
        except BaseException as cause:
            self._undo(name, cause)
            raise
        finally:
            self._depth -= 1
            if not self._ruined:
                self.engine.execute(f"RELEASE SAVEPOINT {name}")

    def _undo(self, savepoint: str, cause: BaseException | None = None) -> None:
        try:
            self.engine.execute(f"ROLLBACK TO SAVEPOINT {savepoint}")
        except PybidError as error:
            # A deadlock or a full disk took the whole transaction with it. A caller who
            # carried on would now be committing each statement by itself.
            self._ruined = cause if isinstance(cause, PybidError) else error

    def _require_intact(self) -> None:
        if self._ruined:
            raise self._ruined

    def _reopen(self) -> bool:
        """Connect again if the server has dropped the connection."""
        if self._closed:
            raise DatabaseUnavailable(
                "This Database is closed.", hint="Call pybid.connect() again."
            )
        if self.engine.is_open:
            return False
        self.engine.connect()
        return True
