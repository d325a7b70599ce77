"""An application's own SQL, for `Database.execute`: one way to write it, on every engine."""

import re
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, Literal

from pybid import codec, errors
from pybid.db import ledger
from pybid.db.engines.base import Engine
from pybid.db.session import Session
from pybid.generated.catalog import OBJECTS, TABLES

Parameters = Mapping[str, object] | Iterable[Mapping[str, object]] | None

_TOKEN = re.compile(
    r"""(?P<quoted>'[^']*'|"[^"]*"|`[^`]*`|/\*\+.*?\*/)"""
    r"|(?P<comment>(?:--|#)[^\n]*|/\*.*?\*/)"
    r"|(?<![\w:]):(?P<name>[^\W\d]\w*)",
    re.DOTALL,
)
_READS = ("SELECT", "WITH", "VALUES", "EXPLAIN", "SHOW")
_WRITES = ("INSERT", "UPDATE", "DELETE", "REPLACE")
_SUBJECT = re.compile(
    r"(?:CREATE|ALTER|DROP)\b.*?\b(?:TABLES?|VIEW|INDEX|TRIGGER|FUNCTION|PROCEDURE)\b"
    r"\s*(?:IF\s+(?:NOT\s+)?EXISTS\b)?((?:\W*\w+\W*[.,])*\W*\w+)",
    re.IGNORECASE | re.DOTALL,
)
_OURS = {*TABLES, *OBJECTS, *ledger.YOYO_TABLES, ledger.CHECKSUMS}


class Rows(list[tuple[Any, ...]]):
    """What `Database.execute` gives: a list of tuples, which is empty for a write."""

    columns: tuple[str, ...] = ()
    """The columns' names."""
    row_count: int = 0
    """How many rows were read, or were matched by a write."""
    new_id: int | None = None
    """The id that the database gave out, if the statement inserted exactly one row."""


@dataclass(frozen=True)
class _Statement:
    sql: str
    """With the driver's placeholders."""
    names: tuple[str, ...]
    """The parameter of each placeholder."""
    kind: Literal["read", "write", "definition"]
    gives_id: bool
    is_plain_insert: bool
    is_on_our_table: bool


def execute(session: Session, sql: str, parameters: Parameters) -> Rows:
    if not isinstance(sql, str):
        raise errors.InvalidValue(f"A statement is a str, not a {type(sql).__name__}.")
    statement = _parse(sql, session.engine.placeholder)
    batch = _bind(statement, parameters)
    if statement.kind == "read":
        with session.snapshot():
            return _run(session.engine, statement, batch)
    if statement.kind == "definition":
        return _define(session, statement, batch)

    def write() -> Rows:
        # Its own transaction or savepoint: a batch is whole or absent, a busy database is known to
        # have kept nothing, and the session notices if the engine rolls everything back.
        with session.transaction():
            return _run(session.engine, statement, batch)

    return session.retry(write)


def _define(session: Session, statement: _Statement, batch: list[list[object]]) -> Rows:
    with session.turn:
        if session.in_transaction:
            raise errors.OperationNotAllowed(
                "CREATE, ALTER and DROP cannot run inside a transaction: MySQL would commit it.",
                hint="Run the statement before the transaction, or in a migration.",
            )
        with session.transaction():
            try:
                return _run(session.engine, statement, batch)
            except errors.DatabaseUnavailable as error:
                if session.engine.is_open:
                    raise
                raise errors.CommitOutcomeUnknown(
                    "The connection was lost during a change of the schema.",
                    hint="See whether the change is there before you send it again.",
                ) from error


@lru_cache(maxsize=512)
def _parse(sql: str, placeholder: str) -> _Statement:
    names = tuple(token["name"] for token in _TOKEN.finditer(sql) if token["name"])
    # Comments are not sent, since MySQL runs what stands in some of them.
    text = _TOKEN.sub(lambda token: " " if token["comment"] else token[0], sql).strip()
    code = _TOKEN.sub(lambda token: ":" if token["name"] else " ", text).upper()
    kind = _classify(code, text)
    if "?" in code:
        raise errors.InvalidValue("A statement has a ?.", hint="Write each parameter as :name.")
    if names and placeholder == "%s":  # PyMySQL then formats with %
        text = text.replace("%", "%%")
    table = re.match(r"(?i)(?:UPDATE|.*?\b(?:INTO|FROM))\W+(\w+)", text)
    return _Statement(
        _TOKEN.sub(lambda token: placeholder if token["name"] else token[0], text),
        names,
        kind,
        gives_id=code.startswith("INSERT") and not re.search(r"\bUPDATE\b", code),
        is_plain_insert=bool(re.fullmatch(r"INSERT\s[^:]*\sVALUES\s*\([:,\s]+\)[;\s]*", code)),
        is_on_our_table=bool(table and table[1].lower() in TABLES),
    )


def _classify(code: str, text: str) -> Literal["read", "write", "definition"]:
    """Let through only what cannot end the transaction, change the session, or skip a guard."""
    verb = next(iter(re.findall(r"\w+", code)), "")
    if not verb:
        raise errors.InvalidValue("The statement is empty.")
    if subject := _SUBJECT.match(text):
        if ours := _OURS.intersection(re.findall(r"\w+", subject[1].lower())):
            raise errors.OperationNotAllowed(
                f"{min(ours)} is pybid's own, and only pybid's migrations change it."
            )
        return "definition"
    if verb not in _READS + _WRITES or re.match(r"EXPLAIN\s.*\bPRAGMA\b", code, re.DOTALL):
        raise errors.OperationNotAllowed(
            f"execute() does not run this {verb} statement: it might end a transaction, change the"
            " connection's settings, or pass by the guards.",
            hint="It runs SELECT, INSERT, UPDATE and DELETE, and CREATE, ALTER and DROP on your"
            " own tables. For a transaction, use db.transaction().",
        )
    if re.search(r";\s*[^;\s]", code):
        raise errors.InvalidValue("execute() takes one statement at a time.")
    # A read that locks can deadlock, and so needs the care of a write.
    writes = re.search(r"\b(INSERT|UPDATE|DELETE|REPLACE\s+INTO|FOR\s+SHARE|SHARE\s+MODE)\b", code)
    return "write" if writes or verb in _WRITES else "read"


def _bind(statement: _Statement, parameters: Parameters) -> list[list[object]]:
    """The driver's values, for each run of the statement."""
    batch: list[object] = [{} if parameters is None else parameters]
    if isinstance(parameters, Iterable) and not isinstance(parameters, Mapping):
        batch = list(parameters) or ([] if statement.names else [{}])
    bound = []
    for values in batch:
        if not isinstance(values, Mapping) or (len(batch) > 1 and statement.kind != "write"):
            raise errors.InvalidValue("Parameters are a dict by name; a write also takes a list.")
        if missing := [name for name in statement.names if name not in values]:
            raise errors.InvalidValue(f"The statement needs a value for :{missing[0]}.")
        bound.append([_to_driver(name, values[name]) for name in statement.names])
    return bound


def _to_driver(name: str, value: object) -> object:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int):
        if not -(2**63) <= value < 2**63:
            raise errors.InvalidValue(f":{name} is too large for the database.")
        return int(value)
    if isinstance(value, float | Decimal):
        return codec.write_float(float(value))
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if isinstance(value, datetime):
        if value.utcoffset() is None:
            raise errors.InvalidValue(
                f":{name} has no time zone.", hint="Give it one, such as UTC."
            )
        return codec.write_time(value)
    if isinstance(value, date) or (isinstance(value, time) and value.tzinfo is None):
        return value.isoformat()
    raise errors.InvalidValue(f"A query cannot take this {type(value).__name__}, for :{name}.")


def _from_driver(value: object) -> object:
    """What only MySQL has a type for becomes what SQLite would give."""
    if isinstance(value, Decimal):
        return float(value) if "." in f"{value:f}" else int(value)
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        fraction = f".{rest.microseconds:06}" if rest.microseconds else ""
        sign = "-" if value.days < 0 else ""
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{rest.seconds:02}{fraction}"
    return value


def _run(engine: Engine, statement: _Statement, batch: list[list[object]]) -> Rows:
    rows = Rows()
    try:
        cursor = engine.connection.cursor()
        # PyMySQL sends a plain insert as one statement, and would garble some others.
        if statement.is_plain_insert and len(batch) > 1:
            cursor.executemany(statement.sql, batch)
            rows.row_count = cursor.rowcount
            return rows
        for values in batch:
            cursor.execute(statement.sql, *([values] if values else []))
            found = [tuple(map(_from_driver, row)) for row in cursor.fetchall()]
            rows += found
            if cursor.description:
                rows.columns = tuple(column[0] for column in cursor.description)
                rows.row_count += len(found)
            elif statement.kind == "write":
                count = cursor.rowcount  # which SQLite's driver does not know after WITH
                rows.row_count += count if count >= 0 else engine.execute("SELECT changes()")[0][0]
        if statement.gives_id and len(batch) == rows.row_count == 1:
            rows.new_id = cursor.lastrowid or None
    except engine.faults as fault:
        raise _translate(engine, statement, fault) from fault
    return rows


def _translate(engine: Engine, statement: _Statement, fault: Exception) -> errors.PybidError:
    """The engine's translation takes the SQL to be right, and every column to be pybid's."""
    error = engine.translate(fault)
    message, state = str(fault.args[-1]), getattr(fault, "sqlstate", None) or ""
    code = getattr(fault, "sqlite_errorcode", None)
    by_trigger = state == "45000" or code == sqlite3.SQLITE_CONSTRAINT_TRIGGER
    if isinstance(error, errors.InvalidValue) and (state or code):
        if not by_trigger and not statement.is_on_our_table:
            return errors.InvalidValue(f"The database refused a value: {message}")
    elif isinstance(error, errors.DatabaseUnavailable) and (
        state.startswith(("21", "22", "23", "42"))
        or fault.args[0] in (1111, 1364, 3140)  # a misplaced sum, a missing value, bad JSON
        or code in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_MISMATCH)
        or "one statement at a time" in message
    ):
        return errors.InvalidValue(f"The database refused the statement: {message}")
    return error
