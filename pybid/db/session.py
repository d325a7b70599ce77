"""Transactions on one connection: savepoints, snapshots, retries and reconnecting."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from types import FrameType
from typing import Any, TypeVar

from pybid.db import forks
from pybid.db.engines.base import Engine, ReadOnlyHost, query_runners
from pybid.db.turns import Level, Owner, Turns
from pybid.errors import (
    DatabaseBusy,
    DatabaseUnavailable,
    OperationNotAllowed,
    PybidError,
    Unavailable,
)

T = TypeVar("T")

MAX_ATTEMPTS = 20
LOCK_WAITS = 3
"""Retrying also stops once it has taken this many lock time-outs."""


class Session:
    def __init__(self, engine: Engine, lock_timeout: float) -> None:
        self.engine = engine
        self.turn = Turns(lock_timeout)
        """Whoever uses the engine does so inside `with session.turn`."""
        self._levels = self.turn.levels
        self._patience = LOCK_WAITS * lock_timeout
        self._runner = query_runners(type(engine))
        self._closed = False
        self._ruined: PybidError | None = None
        forks.watch(self)

    @property
    def in_transaction(self) -> bool:
        return bool(self._levels)

    def run(self, name: str, /, *batch: object, **parameters: object) -> Any:
        """Run a named query."""
        query, engine, turn = self._runner(name), self.engine, self.turn
        if not turn.lock.acquire(False):  # `with turn`, spelt out: it would add a tenth to a read
            turn.wait_for_lock()
        try:
            if self._levels:
                turn.wait_for_strangers()
                self._require_intact()
            return query(engine.connection, batch, parameters)
        except engine.faults as fault:
            error = engine.translate(fault)
            if self._levels:
                self._notice(error)
            if self._levels or not self._reopen():
                raise error from fault
            with engine.translating():  # outside a transaction it was a read, and safe to repeat
                return query(engine.connection, batch, parameters)
        finally:
            turn.lock.release()

    def retry(self, work: Callable[[], T]) -> T:
        """Run a whole transaction again while it meets a deadlock or a busy database.

        After a switchover, it is run again on the host that now takes writes.
        """
        with self.turn:
            deadline = time.monotonic() + self._patience
            for attempt in range(1, MAX_ATTEMPTS):
                try:
                    return work()
                except DatabaseBusy:
                    if self._levels or time.monotonic() >= deadline:
                        raise
                except ReadOnlyHost:
                    if self._levels or not self._reopen() or self.engine.is_read_only:
                        raise
                time.sleep(random.uniform(0, 0.01 * attempt))
            return work()

    @contextmanager
    def transaction(self, keep: Callable[[], bool] = lambda: True) -> Iterator[None]:
        """A transaction, or a savepoint inside one. It is undone if, at its end, not `keep()`."""
        with self.turn, self._inside(self._begin(writes=True), keep):
            yield

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Make the reads inside see one state of the database."""
        with self.turn, self._inside(self._begin(writes=False), lambda: False):
            yield

    @contextmanager
    def block(self, keepers: set[FrameType], *, writes: bool) -> Iterator[None]:
        """A caller's transaction or snapshot. It may await, yield, or end in another thread."""
        with self.turn:
            level = self._begin(writes=writes)
            level.owner = Owner(keepers)
        with self._inside(level, lambda: writes):
            yield

    def close(self) -> None:
        with self.turn.lock:
            self._closed = True
            self.engine.close()

    def paused(self) -> AbstractContextManager[object]:
        return self.turn.lock

    def disinherit(self) -> None:
        """In a forked child: no transaction is open, and the next call connects."""
        for level in list(self._levels):
            self.turn.end(level)
        self._ruined = None
        if not self._closed:
            self.engine.disinherit()

    def _begin(self, *, writes: bool) -> Level:
        self._require_intact()
        if not self._levels:
            self._begin_outermost(writes=writes)
        elif writes:
            if not self._levels[-1].writes:
                raise OperationNotAllowed(
                    "A snapshot only reads. Nothing was written.",
                    hint="Write after db.snapshot() has ended, or use db.transaction() instead.",
                )
            self.engine.execute(f"SAVEPOINT pybid_{len(self._levels)}")
        self._levels.append(Level(writes, None))
        return self._levels[-1]

    def _begin_outermost(self, *, writes: bool) -> None:
        try:
            self.engine.begin(write=writes)
        except DatabaseUnavailable:
            if not self._reopen():
                raise
            self.engine.begin(write=writes)

    @contextmanager
    def _inside(self, level: Level, keep: Callable[[], bool]) -> Iterator[None]:
        try:
            yield
        except BaseException as cause:
            self._end(level, False, cause)
            raise
        self._end(level, keep())

    def _end(self, level: Level, keep: bool, cause: BaseException | None = None) -> None:
        with self.turn.lock:
            if level not in self._levels:  # it is the parent's, from before a fork
                return
            try:
                if level is not self._levels[-1]:
                    self._ruined = self._ruined or OperationNotAllowed(
                        "A block ended while another was open inside it. Nothing was written.",
                        hint="Wait for the threads and tasks of a transaction before it ends.",
                    )
                if level is self._levels[0]:
                    self._end_outermost(keep)
                elif level.writes:
                    self._end_savepoint(keep, cause)
                else:
                    self._notice(cause)
                if keep:
                    self._require_intact()
            finally:
                self.turn.end(level)
                if not self._levels:
                    self._ruined = None

    def _end_outermost(self, keep: bool) -> None:
        committed = False
        try:
            if keep and not self._ruined:
                self.engine.commit()
                committed = True
        finally:
            if not committed:
                with suppress(PybidError):  # the engine may have rolled back already
                    self.engine.execute("ROLLBACK")

    def _end_savepoint(self, keep: bool, cause: BaseException | None) -> None:
        if self._ruined:
            return
        name = f"pybid_{len(self._levels) - 1}"
        try:
            if not keep:
                self.engine.execute(f"ROLLBACK TO SAVEPOINT {name}")
            self.engine.execute(f"RELEASE SAVEPOINT {name}")
        except PybidError as error:
            # A deadlock or a full disk took the whole transaction with it. A caller who
            # carried on would now be committing each statement by itself.
            self._ruined = cause if isinstance(cause, PybidError) else error

    def _notice(self, cause: BaseException | None) -> None:
        """Even a read can lose a deadlock, and the whole transaction with it."""
        if isinstance(cause, Unavailable) and not self._ruined and not self.engine.in_transaction():
            self._ruined = cause

    def _require_intact(self) -> None:
        if self._ruined:
            raise self._ruined

    def _reopen(self) -> bool:
        """Connect again if the server has dropped the connection, or it was the parent's."""
        if self._closed:
            raise DatabaseUnavailable(
                "This Database is closed.", hint="Call pybid.connect() again."
            )
        if self.engine.is_open:
            return False
        self.engine.connect()
        self.engine.tune()
        return True
