"""The DDL that all three engines share. A dialect overrides only what differs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import ClassVar

from pybid.contract.model import (
    Check,
    Column,
    Duty,
    ForeignKey,
    Generator,
    Guard,
    Kind,
    Link,
    Rule,
    Table,
    Value,
)
from pybid.contract.values import decode

ROLE = "app_rw"

COMMON_DUTIES = frozenset(
    {Duty.NO_UPDATE, Duty.NO_DELETE, Duty.KEEP_CREATED_AT, Duty.SET_UPDATED_AT}
)


class Dialect(ABC):
    name: ClassVar[str]
    types: ClassVar[dict[Kind, str]]
    generators: ClassVar[dict[Generator, str]]
    duties: ClassVar[frozenset[Duty]]
    opening: ClassVar[str]
    closing: ClassVar[str] = "COMMIT;"
    alias_storage: ClassVar[str] = "STORED"
    can_cascade: ClassVar[bool] = True
    can_refer_forward: ClassVar[bool] = False

    def render(self, tables: Sequence[Table]) -> str:
        blocks = ["-- A draft derived from an OpenAPI contract. Review it before you run it."]
        blocks.append(self.opening)
        if any(table.immutability for table in tables):
            blocks += self.create_role()
        for table in tables:
            blocks.append(self.create_table(table))
            blocks += self._insert_codes(table)
            blocks += [self.trigger(table, g) for g in table.guards if g.duty in self.duties]
            blocks += self.protect(table) if table.immutability else []
        blocks += [
            f"ALTER TABLE {self.quote(table.name)} ADD {self._foreign_key(table, key)};"
            for table in tables
            for key in table.foreign_keys
            if key.forward and not self.can_refer_forward
        ]
        return "\n\n".join(filter(None, [*blocks, self.closing])) + "\n"

    @abstractmethod
    def trigger(self, table: Table, guard: Guard) -> str: ...

    @abstractmethod
    def column_types(self, table: Table) -> dict[Column, str]: ...

    def create_role(self) -> list[str]:
        return []

    def protect(self, table: Table) -> list[str]:
        """What follows an immutable table, beside its triggers."""
        return []

    def table_options(self, table: Table) -> str:
        return ""

    def is_deferred(self, table: Table, key: ForeignKey) -> bool:
        # No row of a cycle of required references could come first.
        return key.forward and not any(column.nullable for column in key.columns)

    def on_update(self, key: ForeignKey) -> str:
        return "cascade" if key.cascades and self.can_cascade else "restrict"

    def quote(self, name: str) -> str:
        return '"' + name.replace('"', '""') + '"'

    def string(self, text: str) -> str:
        """A literal. Each dialect spells out control codes, which clients and terminals alter."""
        return "'" + text.replace("'", "''") + "'"

    def literal(self, value: Value) -> str:
        if isinstance(value, bool):
            return "TRUE" if value else "FALSE"
        return self.string(str(value)) if isinstance(value, str | datetime) else repr(value)

    def exact(self, column: Column, prefix: str = "") -> str:
        """A column, in the form that compares character for character."""
        return prefix + self.quote(column.name)

    def names(self, columns: Iterable[Column]) -> str:
        return ", ".join(self.quote(column.name) for column in columns)

    def row(self, table: Table, version: str) -> str:
        """The stored values of OLD or NEW. A BEFORE trigger cannot read the generated ones."""
        values = [self.exact(c, f"{version}.") for c in table.columns if not c.alias_of]
        lines = (", ".join(values[start : start + 3]) for start in range(0, len(values), 3))
        return "(\n        " + ",\n        ".join(lines) + "\n    )"

    def refusal(self, table: Table, guard: Guard) -> str:
        """A trigger's message. With the longest name, it fits MySQL's 128 characters."""
        problem = {
            Duty.KEEP_CREATED_AT: ".created_at never changes",
            Duty.NO_REPLACE: " already has a row with this unique key",
        }.get(guard.duty, f" is {table.immutability}; add a new row instead")
        return self.string(f"ImmutableRecord: {table.name}{problem}")

    def comment(self, table: Table) -> str:
        return f"Immutable ({table.immutability}): rows are never updated or deleted."

    def create_table(self, table: Table) -> str:
        types = self.column_types(table)
        lines = ",\n".join(f"    {line}" for line in self.definitions(table, types))
        # The contract only names such a table, so the database may have it already.
        create = "CREATE TABLE IF NOT EXISTS" if table.role == "taxonomy" else "CREATE TABLE"
        return f"{create} {self.quote(table.name)} (\n{lines}\n){self.table_options(table)};"

    def definitions(self, table: Table, types: dict[Column, str]) -> Iterator[str]:
        for column in table.columns:
            yield f"{self.quote(column.name)} {types[column]}{self.column_options(column)}"
        yield self.primary_key(table)
        for unique in table.uniques:
            yield f"CONSTRAINT {self.quote(unique.name)} UNIQUE ({self.names(unique.columns)})"
        for key in table.foreign_keys:
            if self.can_refer_forward or not key.forward:
                yield self._foreign_key(table, key)
        for check in table.checks:
            if condition := self.condition(check, types[check.columns[0]]):
                yield f"CONSTRAINT {self.quote(check.name)} CHECK ({condition})"

    def primary_key(self, table: Table) -> str:
        key = table.primary_key
        return f"CONSTRAINT {self.quote(key.name)} PRIMARY KEY ({self.names(key.columns)})"

    def column_options(self, column: Column) -> str:
        if column.alias_of:
            value = self.alias_value(column.alias_of)
            if column.presence:
                value = (
                    f"CASE WHEN {self.alias_value(column.presence)} IS NOT NULL THEN {value} END"
                )
            # No NOT NULL, which MariaDB refuses here: the stored column has it.
            return f" GENERATED ALWAYS AS ({value}) {self.alias_storage}"
        options = [] if column.nullable else ["NOT NULL"]
        if column.generator:
            options.append(self.generators[column.generator])
        if column.default is not None:
            options.append(f"DEFAULT {self.default(column.default)}")
        return "".join(f" {option}" for option in options if option)

    def alias_value(self, column: Column) -> str:
        return self.quote(column.name)

    def default(self, value: Value) -> str:
        return self.literal(value)

    def condition(self, check: Check, sql_type: str) -> str | None:
        """A check's SQL, or None if the column's type already holds the rule."""
        column = check.columns[0]
        name = self.quote(column.name)
        nulls = [f"({self.quote(other.name)} IS NULL)" for other in check.columns]
        values = ", ".join(map(self.literal, column.type.enum))
        sized = sql_type.lower().startswith("varchar")
        return {
            Rule.LENGTH: None if sized else f"char_length({name}) <= {column.type.length}",
            Rule.BOOLEAN: f"{name} IN (0, 1)",
            Rule.JSON: None,
            Rule.ENUM: f"{self.exact(column)} IN ({values})",
            Rule.NOT_NEGATIVE: f"{name} >= 0",
            Rule.FORM: f"{name} LIKE '_%:_%' AND {name} NOT LIKE ':%'",
            Rule.ALL_OR_NONE: "\n        AND ".join(f"{nulls[0]} = {other}" for other in nulls[1:]),
            Rule.NULL_OR_TRUE: f"{name} IS NULL OR {name} = TRUE",
        }[check.rule]

    def _foreign_key(self, table: Table, key: ForeignKey) -> str:
        actions = f"ON UPDATE {self.on_update(key).upper()}"
        if key.link is Link.PARENT and not table.immutability:
            actions += " ON DELETE CASCADE"
        if self.is_deferred(table, key):
            actions += " DEFERRABLE INITIALLY DEFERRED"
        return (
            f"CONSTRAINT {self.quote(key.name)} FOREIGN KEY ({self.names(key.columns)})\n        "
            f"REFERENCES {self.quote(key.target.name)} ({self.names(key.target_columns)}) {actions}"
        )

    def _insert_codes(self, table: Table) -> list[str]:
        names, rows = self.quote(table.code.name), [self.literal(code) for code in table.codes]
        if table.is_described:  # a value's name starts out as its code
            names += f", {self.quote('name')}"
            labels = (self.string(str(decode(table.code.type, code))) for code in table.codes)
            rows = [f"{code}, {label}" for code, label in zip(rows, labels, strict=True)]
        values = ",\n".join(f"    ({row})" for row in rows)
        return [f"INSERT INTO {self.quote(table.name)} ({names}) VALUES\n{values};"] if rows else []
