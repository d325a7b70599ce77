"""Try the SQL on a real SQLite database in memory, which notices what sqlc lets pass."""

import re
import sqlite3
from collections.abc import Iterable

from .migrations import Statement
from .queries import Query
from .text import GenerationError


def build_database(statements: Iterable[Statement]) -> sqlite3.Connection:
    """A database as the migrations leave it."""
    database = sqlite3.connect(":memory:", isolation_level=None)
    for statement in statements:
        try:
            database.execute(statement.sql)
        except sqlite3.Error as fault:
            database.close()
            place = statement.place.at_word(statement.sql, _culprit(fault))
            shared = statement.place.path.parent.name != "sqlite"
            hint = ". SQL for MySQL alone belongs in a mysql/ subfolder" if shared else ""
            raise GenerationError(place, f"SQLite refuses this: {fault}{hint}") from None
    return database


def compile_queries(database: sqlite3.Connection, queries: Iterable[Query]) -> None:
    for query in queries:
        try:
            database.execute(f"EXPLAIN {query.sql}", dict.fromkeys(query.parameters)).close()
        except sqlite3.Error as fault:
            raise query.error(f"is refused by SQLite: {fault}", _culprit(fault)) from None


def _culprit(fault: sqlite3.Error) -> str:
    """The word that SQLite's message is about: the one in quotes, or else the last."""
    quoted = re.search(r'"(.+)"', str(fault))
    return quoted[1] if quoted else str(fault).split()[-1]
