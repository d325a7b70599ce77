"""One open connection: what every engine must provide."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, Self

import aiosql
from aiosql.adapters.generic import GenericAdapter
from aiosql.types import SQLOperationType

from pybid.db.resources import SQL
from pybid.errors import DatabaseUnavailable, InvalidValue, PybidError

LOCK_TIMEOUT = 5.0
"""Seconds that one statement waits for a lock."""

MIGRATION_LOCK_TIMEOUT = 600
"""Seconds that a migration or a copy waits for another."""

SEE_GRANTS = "See: pybid grants"
"""How a refusal ends when the account lacks a privilege."""

TRY_AGAIN = "Nothing was written; try again."

Runner = Callable[[Any, tuple[object, ...], dict[str, object]], Any]
"""Runs one query, given a connection, a batch if it takes one, and its parameters."""


class ReadOnlyHost(DatabaseUnavailable):
    """The host refused a write, which another may take."""


class Adapter(GenericAdapter):
    """aiosql's plain adapter, with two of its habits changed."""

    def select(
        self, conn: Any, query_name: str, sql: str, parameters: Any, record_class: Any = None
    ) -> Any:
        # aiosql's is lazy: it would run, and fail, outside the caller's transaction and handler.
        cursor = conn.cursor()
        cursor.execute(sql, parameters)
        return cursor.fetchall()

    def insert_returning(self, conn: Any, query_name: str, sql: str, parameters: Any) -> Any:
        # aiosql's wants RETURNING, which MySQL lacks.
        cursor = conn.cursor()
        cursor.execute(sql, parameters)
        return cursor.lastrowid


class Engine(ABC):
    """A connection in autocommit mode. Every method raises pybid's errors, never the driver's."""

    name: ClassVar[str]
    adapter: ClassVar[type[Adapter]] = Adapter
    placeholder: ClassVar[str]
    faults: ClassVar[tuple[type[Exception], ...]]
    """What the driver raises."""

    url: object
    connection: Any
    is_read_only = False
    """Whether the host refused writes when the connection was made."""

    @abstractmethod
    def connect(self) -> None:
        """Open the connection, or open it again."""

    @abstractmethod
    def begin(self, *, write: bool) -> None:
        """Start a transaction. One that only reads sees a single snapshot."""

    @abstractmethod
    def in_transaction(self) -> bool:
        """False once the engine has given up the transaction."""

    @abstractmethod
    def disinherit(self) -> None:
        """In a forked child, let go of the connection without disturbing the parent's use of it."""

    @abstractmethod
    def exclusive(self) -> AbstractContextManager[None]:
        """Keep out other migrations and copies, by a lock that dies with the process."""

    @abstractmethod
    def set_next_id(self, table: str, next_id: int) -> None:
        """Set the id that a table will give out next."""

    @abstractmethod
    def _translate(self, fault: Exception) -> PybidError: ...

    @property
    @abstractmethod
    def is_open(self) -> bool:
        """False once the connection is closed, or the server has dropped it."""

    def tune(self) -> None:  # noqa: B027
        """Apply the settings that last, once the database is known to be pybid's."""

    def pass_tick(self) -> None:  # noqa: B027
        """Make sure that the next timestamp is later than any time read before this call."""

    def fit_ddl(self, sql: str) -> str:
        """A migration's statement, with whatever makes it hold under any server setting."""
        return sql

    def commit(self) -> None:
        self.execute("COMMIT")

    def close(self) -> None:
        with suppress(*self.faults):
            self.connection.close()

    def translate(self, fault: Exception) -> PybidError:
        if isinstance(fault, OverflowError):
            return InvalidValue("A number is too large for the database.")
        if isinstance(fault, UnicodeError):
            return InvalidValue("A text is not valid Unicode.")
        return self._translate(fault)

    @contextmanager
    def translating(self) -> Iterator[None]:
        try:
            yield
        except self.faults as fault:
            raise self.translate(fault) from fault

    def execute(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        """Run one statement, and return its rows."""
        with self.translating():
            cursor = self.connection.cursor()
            cursor.execute(sql, *([parameters] if parameters else []))
            return list(cursor.fetchall())

    def admin(self, name: str, /, **parameters: object) -> Any:
        """Run a query from `sql/admin/`."""
        with self.translating():
            return getattr(admin_queries(type(self)), name)(self.connection, **parameters)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class _Queries:
    """The queries of some files. aiosql parses each on first use, since a command needs few."""

    def __init__(self, engine: type[Engine], paths: list[Path]) -> None:
        text = "\n".join(path.read_text("utf-8") for path in paths)
        parts = re.split(r"^-- name: (\w+)", text, flags=re.MULTILINE)
        names = parts[1::2]
        self._adapter, self.texts = engine.adapter, dict(zip(names, parts[2::2], strict=True))
        assert len(self.texts) == len(names), "two queries have one name"

    def __getattr__(self, name: str) -> Any:
        query = getattr(aiosql.from_str(f"-- name: {name}{self.texts[name]}", self._adapter), name)
        setattr(self, name, query)
        return query


@cache
def named_queries(engine: type[Engine]) -> Any:
    """The queries that the generated `Querier` and `Writer` run."""
    return _Queries(engine, [*SQL.glob("*.sql"), *(SQL / engine.name).glob("*.sql")])


@cache
def query_runners(engine: type[Engine]) -> Callable[[str], Runner]:
    """Gives the runner of each named query."""
    return cache(lambda name: _runner(getattr(named_queries(engine), name)))


def _runner(query: Any) -> Runner:
    if query.operation is not SQLOperationType.SELECT_ONE:
        return lambda connection, batch, parameters: query(connection, *batch, **parameters)
    sql = query.sql

    def select_one(connection: Any, batch: object, parameters: dict[str, object]) -> Any:
        # On a read this short, aiosql's four calls would cost a fifth as much as SQLite's work.
        cursor = connection.cursor()
        cursor.execute(sql, parameters)
        row = cursor.fetchone()
        cursor.close()
        return row

    return select_one


@cache
def admin_queries(engine: type[Engine]) -> Any:
    """The queries on the migration ledger and the engine's catalog, which sqlc cannot see."""
    return _Queries(
        engine, [SQL / f"admin/{name}.sql" for name in ("ledger", "years", engine.name)]
    )
