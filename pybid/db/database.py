"""The `Database` that callers hold, and the `Transaction` that actions work in."""

import getpass
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType
from typing import Self, TypeVar

from pybid.db import ledger, statements
from pybid.db.engines import memory, open_engine
from pybid.db.engines.base import LOCK_TIMEOUT, Engine
from pybid.db.session import Session
from pybid.db.turns import running_generators
from pybid.db.url import Location
from pybid.errors import InvalidValue
from pybid.generated.queries import Querier, Reader, Writer

T = TypeVar("T")


class Database:
    """An open database, from `connect`. Threads take turns on it, and a fork gets its own."""

    def __init__(self, session: Session, actor: str) -> None:
        self._session = session
        self._keepers: set[FrameType] = set()  # the generators that opened it
        self.actor = actor
        """Who the audit events name."""
        self.queries = Querier(session.run)
        """Every read, typed."""

    @contextmanager
    def transaction(self) -> Iterator[Self]:
        """Make several actions one: each becomes a savepoint, and none commits or retries."""
        with self._session.block(self._keepers, writes=True):
            yield self

    @contextmanager
    def snapshot(self) -> Iterator[Self]:
        """Make the reads inside see one state of the database, without holding up any writer."""
        with self._session.block(self._keepers, writes=False):
            yield self

    @property
    def dialect(self) -> str:
        """Which SQL the database speaks: "sqlite", or "mysql" for both MySQL and MariaDB."""
        return self._session.engine.name

    def execute(self, sql: str, parameters: statements.Parameters = None) -> statements.Rows:
        """Run one statement of your own, with `:name` parameters: a dict, or a list for a batch."""
        return statements.execute(self._session, sql, parameters)

    def close(self) -> None:
        """Close the connection. Closing twice is harmless."""
        self._session.close()
        self._keepers.clear()

    def __enter__(self) -> Self:
        self._keepers |= running_generators()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<pybid.Database {self._session.engine.url}>"


class Transaction:
    """What an action works with. Its writes are undone unless it calls `keep`."""

    def __init__(self, db: Database) -> None:
        self.actor = db.actor
        self.queries = reader(db)
        self.writer = Writer(db._session.run)
        self._kept = self._discarded = False

    def keep(self) -> None:
        """Say that there is something to commit. Recording an event does."""
        self._kept = True

    def discard(self) -> None:
        """Make this a dry run: whatever it writes, before or after, is undone."""
        self._discarded = True

    @property
    def will_commit(self) -> bool:
        return self._kept and not self._discarded


def connect(
    url: Location, *, actor: str | None = None, lock_timeout: float = LOCK_TIMEOUT
) -> Database:
    """Open a migrated database. It never creates a file, and never migrates.

    ":memory:" gives a new, migrated database, which lasts until it is closed.
    The actor defaults to the login name. A statement waits `lock_timeout` seconds for a lock.
    """
    if actor is None:
        actor = _login_name()
    if not isinstance(actor, str) or not actor.strip():
        raise InvalidValue("The actor is who the record will name, and cannot be blank.")
    if not isinstance(lock_timeout, int | float) or not 0 < lock_timeout <= 3600:
        raise InvalidValue("lock_timeout is a number of seconds, above 0 and up to 3600.")
    db = Database(Session(_open(url, lock_timeout), lock_timeout), actor.strip())
    # Only the direct caller: a function in between may keep the Database for everyone.
    db._keepers |= running_generators() & {sys._getframe(1)}
    return db


def reader(db: Database) -> Reader:
    """Every read, the private ones too."""
    return Reader(db._session.run)


def write(db: Database, work: Callable[[Transaction], T]) -> T:
    """Run `work` as one transaction, retried if the database is busy."""
    session = db._session

    def attempt() -> T:
        tx = Transaction(db)
        with session.transaction(keep=lambda: tx.will_commit):
            session.engine.pass_tick()
            return work(tx)

    return session.retry(attempt)


def snapshot(db: Database) -> AbstractContextManager[None]:
    """Make the reads inside see one state of the database."""
    return db._session.snapshot()


@contextmanager
def rehearsal(db: Database) -> Iterator[None]:
    """Undo the actions inside, even if they succeed."""
    with db._session.transaction(keep=lambda: False):
        yield


def _open(url: Location, lock_timeout: float) -> Engine:
    if url in memory.NAMES:
        return memory.MemoryEngine(lock_timeout)
    engine = open_engine(url, lock_timeout=lock_timeout)
    try:
        ledger.require_current(engine)
        engine.tune()
    except BaseException:
        engine.close()
        raise
    return engine


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "unknown"
