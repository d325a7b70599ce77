"""One way to type SQL into each engine, through its own client or its driver."""

import sqlite3
import subprocess

import psycopg

from pybid.contract.dialects import dialect_named
from tests.support.clients import client_command
from tests.support.servers import open_mysql

DIALECTS = ("sqlite", "mysql", "postgres")
ENGINES = (*DIALECTS, "mariadb")


class Database:
    def __init__(self, engine, url):
        self.engine, self.url = engine, url
        self.dialect = dialect_named(engine).name
        self.quote = dialect_named(engine).quote
        self._connection, self._client = getattr(self, f"_open_{self.dialect}")()
        self.Error = self._connection.Error

    def _open_sqlite(self):
        path = self.url.removeprefix("sqlite:///")
        connection = sqlite3.connect(path, isolation_level=None)
        connection.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = OFF")
        return connection, ["sqlite3", "-bail", path]

    def _open_mysql(self):
        # The zone is not UTC, so that a time which relies on the session's zone shows.
        connection = open_mysql(self.url, init_command="SET time_zone = '+09:00'")
        return connection, client_command(self.url)

    def _open_postgres(self):
        client = ["psql", "--no-psqlrc", "--set", "ON_ERROR_STOP=1", self.url]
        return psycopg.connect(self.url, autocommit=True), client

    def close(self):
        self._connection.close()

    def run_in_client(self, script):
        done = subprocess.run(self._client, input=script.encode(), capture_output=True)
        complaints = [line for line in done.stderr.splitlines() if b"Using a password" not in line]
        assert (done.returncode, complaints) == (0, [])

    def sql(self, statement, *values):
        """Run a statement with ? for each value, and return its rows as dicts."""
        cursor = self._connection.cursor()
        if values and self.dialect != "sqlite":
            statement = statement.replace("%", "%%").replace("?", "%s")
        cursor.execute(statement, *([values] if values else []))
        names = [column[0] for column in cursor.description or ()]
        return [dict(zip(names, row, strict=True)) for row in (cursor.fetchall() if names else ())]

    def insert(self, table, /, **row):
        """Insert a row, and return it as it was stored."""
        names, marks = ", ".join(map(self.quote, row)), ", ".join("?" * len(row))
        values = (
            f"({names}) VALUES ({marks})" if row or self.dialect == "mysql" else "DEFAULT VALUES"
        )
        insert = f"INSERT INTO {self.quote(table)} {values}"
        if self.engine != "mysql":
            return self.sql(f"{insert} RETURNING *", *row.values())[0]
        # MySQL has no RETURNING.
        before = self.sql(f"SELECT * FROM {self.quote(table)}")
        self.sql(insert, *row.values())
        return next(r for r in self.sql(f"SELECT * FROM {self.quote(table)}") if r not in before)

    def get(self, table, row):
        """The same row, read again."""
        return self.sql(f"SELECT * FROM {self.quote(table)} WHERE id = ?", row["id"])[0]

    def store(self, contract, schema, document):
        """Take a document through to_row, the database and from_row."""
        table = next(t["name"] for t in contract.manifest()["tables"] if t["schema"] == schema)
        row = self.insert(table, **contract.to_row(schema, document, dialect=self.dialect))
        return contract.from_row(schema, self.get(table, row), dialect=self.dialect)

    def drop_trigger(self, table, name):
        on = f" ON {table}" if self.dialect == "postgres" else ""
        self.sql(f"DROP TRIGGER {name}{on}")
