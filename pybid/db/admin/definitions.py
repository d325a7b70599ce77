"""The tables, keys, checks, views, guards and functions that the migrations leave in place."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import cache
from typing import Literal, NamedTuple

from pybid.db.admin.sqltext import STRING, bracketed, split, without_comments
from pybid.db.engines.base import admin_queries
from pybid.db.engines.sqlite import SqliteEngine
from pybid.db.resources import migration_files

Kind = Literal["table", "key", "check", "view", "guard", "function"]


class Name(NamedTuple):
    kind: Kind
    name: str
    table: str = ""
    """The table of a key or a check."""


Definitions = dict[Name, str]
"""The SQL of each object, in the order of creation."""

_KINDS: dict[str, Kind] = {
    "TABLE": "table",
    "VIEW": "view",
    "TRIGGER": "guard",
    "FUNCTION": "function",
}
_NAME = r"""[`"]?(\w+)[`"]?"""
_OBJECT = (
    r"(CREATE|DROP|ALTER)\s+(?:OR REPLACE\s+|UNIQUE\s+|\w+ = \w+\s+|SQL SECURITY \w+\s+)*"
    rf"(TABLE|VIEW|TRIGGER|FUNCTION|INDEX)\s+(IF NOT EXISTS\s+|IF EXISTS\s+)?{_NAME}(.*)"
)


@cache
def defined(engine: str) -> Definitions:
    """What a database should hold once it has every migration."""
    if engine == "sqlite":
        with closing(rehearse(migration_files(engine))) as database:
            return read_sqlite(database)
    texts = (path.read_text("utf-8") for path in migration_files(engine).values())
    statements = (sql for text in texts for sql in split(without_comments(text), ";"))
    return read_statements(ddl for sql in statements for ddl in _unguarded(sql))


def rehearse(migration_ids: Iterable[str]) -> sqlite3.Connection:
    """A database in memory that has just these migrations."""
    database = sqlite3.connect(":memory:")
    for migration_id in migration_ids:
        database.executescript(migration_files("sqlite")[migration_id].read_text("utf-8"))
    return database


def read_sqlite(database: sqlite3.Connection) -> Definitions:
    """What a SQLite database holds. It keeps each statement as it was written."""
    return read_statements(sql for (sql,) in admin_queries(SqliteEngine).list_definitions(database))


def read_statements(statements: Iterable[str]) -> Definitions:
    """What these statements leave in place. Those that define nothing are passed over."""
    found: Definitions = {}
    for sql in map(without_comments, statements):
        if not (head := re.match(_OBJECT, sql, re.DOTALL | re.IGNORECASE)):
            continue
        verb, kind, name, rest = head[1].upper(), head[2].upper(), head[4], head[5]
        if kind == "INDEX":
            _change_index(found, verb, name, rest, is_unique="UNIQUE" in sql[: head.start(2)])
        elif verb == "ALTER":
            _alter_table(found, name, rest)
        elif verb == "DROP":
            _drop(found, Name(_KINDS[kind], name))
        elif not (head[3] and Name(_KINDS[kind], name) in found):
            found[Name(_KINDS[kind], name)] = sql
            if kind == "TABLE" and "(" in rest:
                for part in split(bracketed(rest)[0], ","):
                    found.update(_constraints(name, part))
    return found


def _unguarded(sql: str) -> list[str]:
    """A statement, or the DDL inside `SET @ddl = …`, by which MySQL makes it safe to repeat."""
    if not re.match(r"SET\s+@", sql):
        return [sql]
    return [text[1:-1].replace("''", "'").strip() for text in re.findall(STRING, sql)]


def _drop(found: Definitions, dropped: Name) -> None:
    """A table takes its keys, checks and guards with it."""
    found.pop(dropped, None)
    if dropped.kind == "table":
        for name, sql in list(found.items()):
            table = re.split(r"\s+ON\s+", sql)[1].split()[0] if name.kind == "guard" else name.table
            if table == dropped.name:
                del found[name]


def _change_index(found: Definitions, verb: str, name: str, rest: str, *, is_unique: bool) -> None:
    """An index that is not unique holds no rule, so it is the site's to change."""
    if on := re.match(rf"\s*ON\s+{_NAME}(.*)", rest, re.DOTALL | re.IGNORECASE):
        if verb == "DROP":
            found.pop(Name("key", name, on[1]), None)
        elif is_unique:
            found[Name("key", name, on[1])] = f"UNIQUE {on[2]}"


def _alter_table(found: Definitions, table: str, changes: str) -> None:
    for change in split(changes, ","):
        if change.startswith("ADD"):
            found.update(_constraints(table, change.removeprefix("ADD").strip()))
        elif change.startswith("DROP") and "COLUMN" not in change:
            name = "PRIMARY" if "PRIMARY" in change else change.split()[-1]
            found.pop(Name("key", name, table), None)
            found.pop(Name("check", name, table), None)


def _constraints(table: str, part: str) -> Iterator[tuple[Name, str]]:
    """The keys and checks in one part of a table's body: a column, or a constraint by itself."""
    pieces = split(part, "CONSTRAINT")
    unnamed = "" if part.upper().startswith("CONSTRAINT") else pieces.pop(0)
    if unique := re.match(rf"UNIQUE\s+(?:KEY|INDEX)\s+{_NAME}(.*)", unnamed, re.DOTALL):
        yield Name("key", unique[1], table), f"UNIQUE {unique[2]}"
    elif "PRIMARY KEY" in unnamed:
        yield Name("key", "PRIMARY", table), unnamed
    column = unnamed.split()[0] if unnamed else ""
    for piece in pieces:
        if named := re.match(rf"{_NAME}\s*(.*)", piece, re.DOTALL):
            name, rule = named.groups()
            if rule.upper().startswith("CHECK"):
                yield Name("check", name, table), rule
            else:
                key = Name("key", "PRIMARY" if rule.startswith("PRIMARY") else name, table)
                yield key, f"{column} {rule}"
