"""DDL for SQLite 3.37 or later, which has STRICT tables."""

from typing import ClassVar

from pybid.contract.dialects.base import COMMON_DUTIES, Dialect
from pybid.contract.model import Check, Column, Duty, Generator, Guard, Kind, Rule, Table, fault

# The form in which Python's driver writes an aware time, so that the two sort together.
_NOW = "strftime('%Y-%m-%d %H:%M:%f+00:00', 'now')"
_UUID = """lower(
        hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2)
        || '-' || substr('89AB', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2)
        || '-' || hex(randomblob(6))
    )"""


class SQLite(Dialect):
    name = "sqlite"
    types: ClassVar = dict.fromkeys(Kind, "TEXT") | {
        Kind.INTEGER: "INTEGER",
        Kind.BIGINT: "INTEGER",
        Kind.NUMBER: "REAL",
        Kind.BOOLEAN: "INTEGER",
    }
    generators: ClassVar = {
        Generator.UUID: f"DEFAULT ({_UUID})",
        Generator.SERIAL: "",  # said in the primary key
        Generator.CLOCK: f"DEFAULT ({_NOW})",
    }
    duties = COMMON_DUTIES | {Duty.NO_REPLACE}
    opening = "PRAGMA foreign_keys = ON; -- Every connection must say this for itself.\nBEGIN;"
    alias_storage = "VIRTUAL"
    can_refer_forward = True

    def column_types(self, table: Table) -> dict[Column, str]:
        return {column: self.types[column.type.kind] for column in table.columns}

    def create_table(self, table: Table) -> str:
        if table.name.lower().startswith("sqlite_"):
            raise fault(
                table.pointer, "SQLite reserves names that start sqlite_.", hint="Set x-table."
            )
        sql = super().create_table(table)
        # SQLite has no table comments, but keeps one that is written inside the statement.
        comment = f"(\n    -- {self.comment(table)}\n"
        return sql.replace("(\n", comment, 1) if table.immutability else sql

    def table_options(self, table: Table) -> str:
        return " STRICT"

    def primary_key(self, table: Table) -> str:
        sql = super().primary_key(table)
        return f"{sql[:-1]} AUTOINCREMENT)" if table.id.generator is Generator.SERIAL else sql

    def string(self, text: str) -> str:
        if text.isprintable():
            return super().string(text)
        return f"(CAST(X'{text.encode().hex()}' AS TEXT))"

    def condition(self, check: Check, sql_type: str) -> str | None:
        column = check.columns[0]
        name = self.quote(column.name)
        if check.rule is Rule.LENGTH:
            return f"length({name}) <= {column.type.length}"
        if check.rule is Rule.JSON:
            return f"{name} IS NULL OR json_valid({name})"
        return super().condition(check, sql_type)

    def trigger(self, table: Table, guard: Guard) -> str:
        name = self.quote(table.name)
        column = self.quote(guard.column.name) if guard.column else ""
        event, when = "BEFORE UPDATE", ""
        action = f"SELECT RAISE(ABORT, {self.refusal(table, guard)})"
        match guard.duty:
            case Duty.NO_DELETE:
                event = "BEFORE DELETE"
            case Duty.NO_REPLACE:
                event, when = "BEFORE INSERT", self._clashes(table)
            case Duty.KEEP_CREATED_AT:
                when = f"NEW.{column} IS NOT OLD.{column}"
            case Duty.SET_UPDATED_AT:
                # The second test stops the trigger from firing itself under recursive_triggers.
                changed = f"{self.row(table, 'NEW')} IS NOT {self.row(table, 'OLD')}"
                event, when = "AFTER UPDATE", f"{changed} AND NEW.{column} IS NOT {_NOW}"
                key = self.names(table.primary_key.columns)
                action = f"UPDATE {name} SET {column} = {_NOW} WHERE {key} = NEW.{key}"
        head = f"CREATE TRIGGER {self.quote(guard.name)} {event} ON {name}"
        return "\n".join([head, *([f"WHEN {when}"] if when else []), f"BEGIN\n    {action};\nEND;"])

    def _clashes(self, table: Table) -> str:
        """REPLACE deletes the rows in its way, and fires no delete trigger for them."""
        keys = [["_rowid_"]] + [
            [self.quote(column.name) for column in key.columns] for key in table.distinct_keys
        ]
        tests = (" AND ".join(f"old_row.{name} = NEW.{name}" for name in key) for key in keys)
        where = "\n        OR ".join(f"({test})" for test in tests)
        source = f"{self.quote(table.name)} AS old_row"
        return f"EXISTS (\n    SELECT 1 FROM {source}\n    WHERE {where}\n)"
