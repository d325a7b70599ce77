"""Migrate a server's database once a process, not once a test."""

from contextlib import ExitStack, closing

import pybid
from pybid.generated.catalog import SEEDED_ROWS, TABLES
from tests.support.raw import RawSql

# How much DDL the server has run. While that stands still, the schema need not be read.
DDL_COUNTS = "SHOW GLOBAL STATUS WHERE variable_name RLIKE '^Com_(create|alter|drop|rename)_'"
SCHEMA = [
    f"SELECT {columns} FROM information_schema.{table} WHERE {owner}_schema = database()"
    for table, owner, columns in [
        ("tables", "table", "table_name"),
        ("triggers", "trigger", "trigger_name, action_timing, definer, action_statement"),
        ("views", "table", "table_name, definer, view_definition"),
        ("routines", "routine", "routine_name, definer, routine_definition"),
    ]
]
LEDGER = ("_yoyo_migration", "_pybid_checksums")
EMPTY = [table for table in TABLES if table not in SEEDED_ROWS]
FILLED = " UNION ALL ".join(f"(SELECT '{table}' FROM {table} LIMIT 1)" for table in EMPTY)


class ReusedDatabase:
    def __init__(self, server):
        self._server = server
        self._stack = ExitStack()
        self._url = None

    def fresh_url(self):
        """The last test's database, emptied; or a new one, if emptying would not restore it."""
        if not (self._url and self._restore()):
            self._make()
        return self._url

    def close(self):
        self._stack.close()

    def _make(self):
        self._stack.close()
        self._url = None
        url = self._stack.enter_context(self._server.database())
        pybid.migrate(url)
        with closing(RawSql(url)) as raw:
            self._ddl_counts = raw.execute(DDL_COUNTS)
            self._schema, self._seeds = _schema(raw), _seeds(raw)
        self._url = url

    def _restore(self):
        with closing(RawSql(self._url)) as raw:
            try:
                ddl_counts = raw.execute(DDL_COUNTS)
                if ddl_counts != self._ddl_counts and _schema(raw) != self._schema:
                    return False
                self._ddl_counts = ddl_counts
                raw.execute("SET foreign_key_checks = 0, lock_wait_timeout = 20")
                for (table,) in raw.execute(FILLED):
                    raw.execute(f"TRUNCATE {table}")
                raw.execute(f"DELETE FROM user_types WHERE id > {SEEDED_ROWS['user_types']}")
                return _seeds(raw) == self._seeds
            except raw.Error:
                return False


def _schema(raw):
    tables = [raw.execute(f"SHOW CREATE TABLE {table}")[0][1] for table in TABLES]
    bodies = [table.rpartition(") ENGINE")[0] for table in tables]  # less the id counter
    return bodies, [set(raw.execute(sql)) for sql in SCHEMA]


def _seeds(raw):
    return raw.execute(f"CHECKSUM TABLE {', '.join([*SEEDED_ROWS, *LEDGER])}")
