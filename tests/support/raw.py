"""SQL as a DBA would type it: the plain driver, with none of pybid's session settings."""

import sqlite3

import pymysql

from pybid.db.url import SqliteUrl, parse_url
from pybid.generated.catalog import TABLES
from tests.support.servers import open_mysql


class RawSql:
    Error = (sqlite3.Error, pymysql.MySQLError)

    def __init__(self, url):
        parts = parse_url(url)
        self.is_sqlite = isinstance(parts, SqliteUrl)
        # Foreign keys stay off on SQLite, as they are when its shell starts.
        self.connection = (
            sqlite3.connect(parts.path, isolation_level=None, timeout=30, check_same_thread=False)
            if self.is_sqlite
            else open_mysql(url)
        )

    def execute(self, sql, *values):
        """Run one statement, with ? for each value, and return its rows."""
        cursor = self.connection.cursor()
        if values:
            cursor.execute(sql if self.is_sqlite else sql.replace("?", "%s"), values)
        else:
            cursor.execute(sql)
        return [tuple(row) for row in cursor.fetchall()]

    def value(self, sql, *values):
        return self.execute(sql, *values)[0][0]

    def event(self, year_id, event_type, user_id=None):
        """Add a year's next event by hand, and return its id."""
        latest = "SELECT coalesce(max(sequence_number), 0) FROM audit_events WHERE bid_year_id = ?"
        self.execute(
            "INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, user_id,"
            " payload) VALUES (?, ?, ?, 'dba', ?, '{}')",
            *(year_id, self.value(latest, year_id) + 1, event_type, user_id),
        )
        return self.value("SELECT max(id) FROM audit_events")

    def dump(self):
        """Every row of every table, to show that something changed nothing."""
        return {table: self.execute(f"SELECT * FROM {table} ORDER BY 1") for table in TABLES}

    def close(self):
        self.connection.close()
