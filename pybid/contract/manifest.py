"""Describe the model as plain JSON values, with no SQL in them."""

from collections.abc import Iterable, Sequence
from typing import Any

from pybid.contract.dialects import Dialect
from pybid.contract.model import Column, ForeignKey, Table
from pybid.contract.values import decode

_FORMAT_VERSION = 1


def manifest(tables: Iterable[Table], dialects: Sequence[Dialect]) -> dict[str, Any]:
    return {
        "format_version": _FORMAT_VERSION,
        "tables": [_table(table, dialects) for table in tables],
    }


def _table(table: Table, dialects: Sequence[Dialect]) -> dict[str, Any]:
    return {
        "name": table.name,
        "role": table.role,
        "schema": table.schema,
        "parent": table.parent and table.parent.name,
        "immutability": table.immutability,
        "columns": [_column(table, column) for column in table.columns],
        "primary_key": _names(table.primary_key.columns),
        "natural_key": _names(table.natural_key),
        "unique_keys": [
            {"name": key.name, "columns": _names(key.columns)} for key in table.uniques
        ],
        "foreign_keys": [_foreign_key(key, dialects) for key in table.foreign_keys],
        "checks": [
            {"name": check.name, "rule": check.rule.value, "columns": _names(check.columns)}
            for check in table.checks
        ],
        "guards": [
            {"name": guard.name, "duty": guard.duty.value}
            for guard in table.guards
            if any(guard.duty in dialect.duties for dialect in dialects)
        ],
        "codes": [decode(table.code.type, code) for code in table.codes],
        "key_unification_classes": [
            {
                "stored_column": stored.name,
                "member_columns": _names(members),
                "member_paths": [table.source_path(member) for member in members],
            }
            for stored, members in table.classes.items()
        ],
        "equality_pairs": [
            {"paths": list(pair.paths), "verdict": pair.verdict, "reason": pair.reason}
            for pair in table.equalities
        ],
        "merged_taxonomy_keys": [
            {
                "foreign_key": key.name,
                "taxonomy": key.target.name,
                "stored_column": key.columns[0].name,
                "member_columns": _names(key.merged),
            }
            for key in table.foreign_keys
            if key.merged
        ],
    }


def _column(table: Table, column: Column) -> dict[str, Any]:
    type_ = column.type
    storage: dict[str, str | None] = {"kind": "stored"}
    if column.alias_of:
        storage = {
            "kind": "unified_alias",
            "stored_column": column.alias_of.name,
            "presence_column": column.presence.name if column.presence else None,
        }
    return {
        "name": column.name,
        "source_path": table.source_path(column),
        "type": type_.kind.value,
        "max_length": type_.length,
        "currency": type_.money,
        "nullable": column.nullable,
        "default": None if column.default is None else decode(type_, column.default),
        "generator": column.generator and column.generator.value,
        "enum": [decode(type_, value) for value in type_.enum],
        "taxonomy": type_.taxonomy,
        "json_reason": type_.json_reason,
        "storage": storage,
    }


def _foreign_key(key: ForeignKey, dialects: Sequence[Dialect]) -> dict[str, Any]:
    return {
        "name": key.name,
        "kind": key.link.value,
        "columns": _names(key.columns),
        "target_table": key.target.name,
        "target_columns": _names(key.target_columns),
        "on_update": {dialect.name: dialect.on_update(key) for dialect in dialects},
    }


def _names(columns: Iterable[Column]) -> list[str]:
    return [column.name for column in columns]
