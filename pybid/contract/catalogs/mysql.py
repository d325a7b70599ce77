"""The catalog of MariaDB or MySQL."""

import re
from typing import Any

from pybid.contract.catalogs.base import (
    INTEGERS,
    VALUE,
    Catalog,
    LiveColumn,
    LiveKey,
    LiveTable,
    LiveTrigger,
)
from pybid.contract.dialects.mysql import MySQL
from pybid.contract.model import Kind

_BITS = {"tinyint": 8, "smallint": 16, "mediumint": 24, "int": 32, "bigint": 64}
_KINDS = {
    **dict.fromkeys(_BITS, INTEGERS),
    **dict.fromkeys(("char", "varchar", "enum", "tinytext", "text"), frozenset({Kind.STRING})),
    **dict.fromkeys(("mediumtext", "longtext"), frozenset({Kind.STRING, Kind.JSON})),
    **dict.fromkeys(("datetime", "timestamp"), frozenset({Kind.DATE_TIME})),
    "tinyint": INTEGERS | {Kind.BOOLEAN},
    "double": frozenset({Kind.NUMBER}),
    "date": frozenset({Kind.DATE}),
    "uuid": frozenset({Kind.UUID}),
    "json": frozenset({Kind.JSON}),
}

_COLUMNS = """
    SELECT column_name, data_type, column_type, is_nullable = 'YES', column_default, extra,
        character_maximum_length, character_set_name, collation_name
    FROM information_schema.columns
    WHERE table_schema = DATABASE() AND table_name = %s
    ORDER BY ordinal_position"""
_UNIQUES = """
    SELECT index_name, IF(sub_part IS NULL, COALESCE(column_name, ''), '')
    FROM information_schema.statistics
    WHERE table_schema = DATABASE() AND table_name = %s AND non_unique = 0"""
_KEYS = """
    SELECT constraint_name, referenced_table_name, column_name, referenced_column_name
    FROM information_schema.key_column_usage
    WHERE table_schema = DATABASE() AND table_name = %s AND referenced_table_name IS NOT NULL"""
_TRIGGERS = """
    SELECT LOWER(event_manipulation), COALESCE(action_statement, '')
    FROM information_schema.triggers
    WHERE event_object_schema = DATABASE() AND event_object_table = %s"""
_IS_DATABASE = "SELECT DATABASE() = %s OR DATABASE() LIKE %s"

_NAME = r"(\*|`(?:[^`]|``)+`)"
_TRIGGER_GRANT = re.compile(
    rf"(GRANT|REVOKE) (?:ALL PRIVILEGES|.*\bTRIGGER\b[A-Z ,]*) ON {_NAME}\.{_NAME} (?:TO|FROM) "
)


class MySQLCatalog(Catalog):
    dialect = MySQL()

    def table(self, name: str) -> LiveTable | None:
        rows = self.query(_COLUMNS, (name,))
        if not rows:
            return None
        table = LiveTable(name, {self.fold(row[0]): self._column(*row) for row in rows})
        # The two servers list checks differently in information_schema, but print them alike.
        for sql in self.parse(self._statement(name)).definitions():
            if "not enforced" not in sql.outline:
                table.checks += sql.groups("check")
            if expression := next(sql.groups("as"), None):
                table.columns[sql.first_name].expression = expression
        indexes: dict[str, set[str]] = {}
        for index, column in self.query(_UNIQUES, (name,)):
            indexes.setdefault(index, set()).add(self.fold(column))
        table.primary_key = indexes.pop("PRIMARY", set())
        table.uniques = list(indexes.values())
        keys: dict[str, LiveKey] = {}
        for key, target, column, to in self.query(_KEYS, (name,)):
            pairs = keys.setdefault(key, LiveKey(target, {}, cascades=False)).pairs
            pairs[self.fold(column)] = self.fold(to)
        table.foreign_keys = list(keys.values())
        triggers = self.query(_TRIGGERS, (name,))
        table.triggers = [LiveTrigger({event}, self.parse(body)) for event, body in triggers]
        return table

    def label(self, value: str) -> str:
        return re.sub("[\U00010000-\U0010ffff]", "?", value)

    def hides_triggers(self, table: LiveTable) -> bool:
        """Without the TRIGGER privilege, MySQL lists none and MariaDB leaves out their text."""
        if any(str(trigger.body) for trigger in table.triggers):
            return False
        # Unlike information_schema, this includes what the account's roles allow.
        grants = (_TRIGGER_GRANT.match(line) for (line,) in self.query("SHOW GRANTS", ()))
        verbs = {grant[1] for grant in grants if grant and self._covers(grant, table.name)}
        return verbs != {"GRANT"}

    def _covers(self, grant: re.Match[str], table: str) -> bool:
        database, name = (part[1:-1].replace("``", "`") for part in grant.group(2, 3))
        here = not database or self.query(_IS_DATABASE, (database, database))[0][0]
        return bool(here) and name in ("", table)

    def _statement(self, table: str) -> str:
        # As text, MySQL prints ???? for a character past U+FFFF. Its bytes are right.
        self.query("SET character_set_results = binary", ())
        created = self.query(f"SHOW CREATE TABLE {self.dialect.quote(table)}", ())[0][1]
        self.query("SET character_set_results = utf8mb4", ())
        return created.decode(errors="replace") if isinstance(created, bytes) else str(created)

    def _column(self, name: str, base: str, type_: str, nullable: int, *rest: Any) -> LiveColumn:
        default, extra, length, character_set, collation = rest
        kinds = _KINDS.get(base, frozenset())
        has_default = default not in (None, "NULL") or "auto_increment" in extra
        column = LiveColumn(name, type_, kinds, bool(nullable), has_default)
        column.follows_updates = "on update" in extra.lower()
        column.is_native = base == "json"
        if collation:
            column.cast = f"CONVERT({VALUE} USING {character_set}) COLLATE {collation}"
        if base in ("char", "varchar"):
            column.length = length
            column.kinds |= {Kind.UUID} if length == 36 else set()
        if base == "enum":
            column.labels = self.parse(type_).values()
        if base in _BITS:
            low = 0 if "unsigned" in type_ else -(2 ** (_BITS[base] - 1))
            column.bounds = (low, low + 2 ** _BITS[base] - 1)
        return column
