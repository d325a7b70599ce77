"""DDL in the SQL that MariaDB 10.11 and MySQL 8 share."""

from collections.abc import Callable
from datetime import datetime
from typing import ClassVar

from pybid.contract.dialects.base import COMMON_DUTIES, ROLE, Dialect
from pybid.contract.model import (
    Column,
    Duty,
    ForeignKey,
    Generator,
    Guard,
    Kind,
    Table,
    Unique,
    Value,
    fault,
)

KEY_LENGTH = 255  # of a string in a key, when the contract gives none

_CHARACTER_BYTES = 4
_MAX_KEY_BYTES = 3072
_MAX_ROW_BYTES = 65_000  # 65,535, less room for lengths and null flags
_MAX_PAGE_BYTES = 7_900  # 8,126, likewise
_MAX_INLINE_BYTES = 255  # a longer string can leave the page
_POINTER_BYTES = 41  # what such a string may still take there


class MySQL(Dialect):
    name = "mysql"
    types: ClassVar = {
        Kind.UUID: "CHAR(36)",
        Kind.DATE_TIME: "DATETIME(6)",
        Kind.DATE: "DATE",
        Kind.STRING: "TEXT",
        Kind.INTEGER: "INTEGER",
        Kind.BIGINT: "BIGINT",
        Kind.NUMBER: "DOUBLE",
        Kind.BOOLEAN: "BOOLEAN",
        Kind.JSON: "JSON",
    }
    generators: ClassVar = {
        Generator.UUID: "DEFAULT (UUID())",
        Generator.SERIAL: "AUTO_INCREMENT",
        Generator.CLOCK: "DEFAULT (UTC_TIMESTAMP(6))",
    }
    duties = COMMON_DUTIES
    opening = "SET NAMES utf8mb4;\nSET SESSION sql_mode = 'TRADITIONAL';"
    closing = ""
    can_cascade = False  # not into a column that a generated column or a check reads

    def quote(self, name: str) -> str:
        return "`" + name.replace("`", "``") + "`"

    def string(self, text: str) -> str:
        if text.isprintable():
            return super().string(text.replace("\\", "\\\\"))
        return f"X'{text.encode().hex()}'"

    def literal(self, value: Value) -> str:
        if isinstance(value, datetime):
            value = str(value.replace(tzinfo=None))
        return super().literal(value)

    def default(self, value: Value) -> str:
        # TEXT and JSON take a default only as an expression.
        return f"({self.literal(value)})" if isinstance(value, str) else self.literal(value)

    def exact(self, column: Column, prefix: str = "") -> str:
        # Even utf8mb4_bin ignores trailing spaces.
        name = super().exact(column, prefix)
        return f"CAST({name} AS BINARY)" if column.type.kind is Kind.STRING else name

    def alias_value(self, column: Column) -> str:
        # MariaDB stores no expression over a bare CHAR, whose padding depends on the session.
        name = self.quote(column.name)
        return f"RTRIM({name})" if column.type.kind is Kind.UUID else name

    def is_deferred(self, table: Table, key: ForeignKey) -> bool:
        return False

    def column_types(self, table: Table) -> dict[Column, str]:
        lengths = _varchar_lengths(table)
        types = {column: self.types[column.type.kind] for column in table.columns}
        types |= {column: "LONGTEXT" for column in table.columns if column.type.length}
        return types | {column: f"VARCHAR({length})" for column, length in lengths.items()}

    def table_options(self, table: Table) -> str:
        comment = (
            f"\n    COMMENT = {self.string(self.comment(table))}" if table.immutability else ""
        )
        return f" ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin{comment}"

    def create_role(self) -> list[str]:
        return [f"CREATE ROLE IF NOT EXISTS {ROLE};"]

    def protect(self, table: Table) -> list[str]:
        return [f"GRANT SELECT, INSERT ON {self.quote(table.name)} TO {ROLE};"]

    def trigger(self, table: Table, guard: Guard) -> str:
        event = "DELETE" if guard.duty is Duty.NO_DELETE else "UPDATE"
        head = f"CREATE TRIGGER {self.quote(guard.name)} BEFORE {event} ON {self.quote(table.name)}"
        action = f"SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = {self.refusal(table, guard)};"
        if guard.column is None:
            return f"{head}\nFOR EACH ROW {action}"
        column = self.quote(guard.column.name)
        when = f"NEW.{column} <> OLD.{column}"
        if guard.duty is Duty.SET_UPDATED_AT:
            when = f"NOT ({self.row(table, 'NEW')} <=> {self.row(table, 'OLD')})"
            action = f"SET NEW.{column} = UTC_TIMESTAMP(6);"
        body = f"BEGIN\n    IF {when} THEN\n        {action}\n    END IF;\nEND"
        return f"DELIMITER //\n{head}\nFOR EACH ROW {body}//\nDELIMITER ;"


def _varchar_lengths(table: Table) -> dict[Column, int]:
    """The strings that are VARCHAR: all in a key, and as many others as the row has room for."""
    keys: list[Unique | ForeignKey] = [table.primary_key, *table.uniques, *table.foreign_keys]
    keyed = {column.stored for key in keys for column in key.columns}
    lengths = {
        column: column.type.length or KEY_LENGTH
        for column in table.columns
        if column.type.kind is Kind.STRING and (column.type.length or column.stored in keyed)
    }

    def in_row(column: Column) -> int:
        characters = 36 if column.type.kind is Kind.UUID else lengths.get(column, 0)
        return characters * _CHARACTER_BYTES or (12 if _is_long(column) else 8)

    def in_page(column: Column) -> int:
        leaves = in_row(column) > _MAX_INLINE_BYTES or (_is_long(column) and column not in lengths)
        return _POINTER_BYTES if leaves else in_row(column)

    for key in keys:
        if sum(map(in_row, key.columns)) > _MAX_KEY_BYTES:
            names = ", ".join(column.name for column in key.columns)
            problem = (
                f"the key on {names} is past MySQL's {_MAX_KEY_BYTES:,} bytes, at 4 a character"
            )
            raise fault(table.pointer, f"{problem}.", hint="Give its strings a smaller maxLength.")
    sizes: dict[int, Callable[[Column], int]] = {_MAX_ROW_BYTES: in_row, _MAX_PAGE_BYTES: in_page}
    for limit, size in sizes.items():
        movable = sorted((column for column in lengths if column.stored not in keyed), key=size)
        while movable and sum(map(size, table.columns)) > limit:
            del lengths[movable.pop()]
    return lengths


def _is_long(column: Column) -> bool:
    return column.type.kind in (Kind.STRING, Kind.JSON)
