"""Every one-line change to every table that the database's own catalog lists."""

import sqlite3
from dataclasses import dataclass
from datetime import date, timedelta

import pymysql

_SQLITE_COLUMNS = (
    "SELECT t.name, c.name, c.pk, coalesce(c.dflt_value, 'NULL')"
    " FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'"
)
_MYSQL_COLUMNS = (
    "SELECT table_name, column_name, column_key = 'PRI', 'DEFAULT' FROM information_schema.columns"
    " JOIN information_schema.tables USING (table_schema, table_name)"
    " WHERE table_schema = database() AND table_type = 'BASE TABLE'"
    " AND coalesce(generation_expression, '') = '' ORDER BY table_name, ordinal_position"
)
_SQLITE_CONFLICTS = ("", "OR IGNORE", "OR REPLACE", "OR FAIL", "OR ROLLBACK")
SESSIONS = {
    ("sqlite", "strict"): ["PRAGMA foreign_keys = ON", "PRAGMA recursive_triggers = ON"],
    ("sqlite", "lax"): ["PRAGMA foreign_keys = OFF", "PRAGMA ignore_check_constraints = ON"],
    ("mysql", "strict"): ["SET sql_mode = 'TRADITIONAL'"],
    ("mysql", "lax"): ["SET sql_mode = '', foreign_key_checks = 0, unique_checks = 0"],
    ("mariadb", "strict"): ["SET sql_mode = 'TRADITIONAL'"],
    ("mariadb", "lax"): [
        "SET sql_mode = '', foreign_key_checks = 0, unique_checks = 0, check_constraint_checks = 0"
    ],
}


@dataclass
class Table:
    name: str
    defaults: dict
    """For each stored column, the SQL that gives its default."""
    keys: list


def list_tables(raw):
    """Every table but the ledger's."""
    tables = {}
    for name, column, is_key, default in raw.execute(
        _SQLITE_COLUMNS if raw.is_sqlite else _MYSQL_COLUMNS
    ):
        if not name.startswith(("_", "yoyo", "sqlite_")):
            table = tables.setdefault(name, Table(name, {}, []))
            table.defaults[column] = default
            table.keys += [column] * bool(is_key)
    return list(tables.values())


def find_holes(raw, table, columns):
    """The statements that change a table, by one of `columns` or by removing a row. All undone."""
    select = f"SELECT {', '.join(table.defaults)} FROM {table.name}"
    select += f" ORDER BY {', '.join(table.keys)}"
    before = raw.execute(select)
    assert before, f"{table.name} has no row to try. Give it one in the fixture."
    rows = [dict(zip(table.defaults, row, strict=True)) for row in before]
    holes = []
    raw.execute("BEGIN")
    for sql in dict.fromkeys(_statements(raw, table, rows, columns)):
        # OR FAIL keeps what it did before it failed.
        if (_runs(raw, sql) or "OR FAIL" in sql) and raw.execute(select) != before:
            holes.append(sql)
            raw.execute("ROLLBACK")
            raw.execute("BEGIN")
        elif raw.is_sqlite and not raw.connection.in_transaction:
            raw.execute("BEGIN")
    raw.execute("ROLLBACK")
    return holes


def _runs(raw, sql):
    """False if the statement is refused. One that is merely misspelled proves nothing."""
    try:
        raw.execute(sql)
    except (sqlite3.OperationalError, pymysql.ProgrammingError) as error:
        if "malformed JSON" not in str(error):
            raise
    except raw.Error as error:
        if "Unknown column" in str(error):
            raise
    else:
        return True
    return False


def _statements(raw, table, rows, columns):
    for column in columns:
        # A rule may hold for one value and not another, so try the rows at both ends.
        ordered = sorted(rows, key=lambda row: (row[column] is not None, row[column]))
        low, high = ordered[0], ordered[-1]
        for row, other in ((low, high), (high, low)):
            values = [None, other[column], *_near(row[column])]
            texts = [_literal(raw, value) for value in values if value != row[column]]
            for text in (*texts, table.defaults[column]):
                yield from _changes(raw, table, row, column, text)
            yield from _removals(raw, table, f"WHERE {_where(raw, table, row)}")
    yield from _removals(raw, table, "")


def _near(value):
    """Values close enough to pass for this one, or to be valid in its place."""
    if value is None:
        return [1, "2001-01-01"]
    if isinstance(value, date):
        return [value + timedelta(days=1)]
    if isinstance(value, str):
        changed = f"1999{value[4:]}" if value[:4].isdigit() else value.swapcase()
        return [f"{value} ", f"X{value[1:]}", changed]
    return [value + 1, value - 1]


def _changes(raw, table, row, column, text):
    name, where = table.name, _where(raw, table, row)
    same = {each: _literal(raw, value) for each, value in row.items()}
    insert = f"INTO {name} ({', '.join(row)}) VALUES"
    yield f"REPLACE {insert} ({', '.join((same | {column: text}).values())})"
    insert = f"INSERT {insert} ({', '.join(same.values())})"
    if raw.is_sqlite:
        for target in [column, *["rowid"] * (table.keys == [column])]:
            for conflict in _SQLITE_CONFLICTS:
                yield f"UPDATE {conflict} {name} SET {target} = {text} WHERE {where}"
        yield f"{insert} ON CONFLICT DO UPDATE SET {column} = {text}"
    else:
        yield f"UPDATE {name} SET {column} = {text} WHERE {where}"
        yield f"UPDATE IGNORE {name} SET {column} = {text} WHERE {where}"
        yield f"UPDATE IGNORE {name}, (SELECT 1) AS joined SET {column} = {text} WHERE {where}"
        yield f"{insert} ON DUPLICATE KEY UPDATE {column} = {text}"


def _removals(raw, table, where):
    yield f"DELETE FROM {table.name} {where}"
    if not raw.is_sqlite:
        yield f"DELETE IGNORE FROM {table.name} {where}"


def _where(raw, table, row):
    return " AND ".join(f"{key} = {_literal(raw, row[key])}" for key in table.keys)


def _literal(raw, value):
    return raw.value("SELECT quote(?)", value) if raw.is_sqlite else raw.connection.escape(value)
