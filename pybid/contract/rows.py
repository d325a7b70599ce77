"""Turn a document into a table's row, and back."""

from collections.abc import Mapping
from typing import Any

from pybid.contract.model import Column, Generator, Kind, Path, Table, Value, fault
from pybid.contract.values import decode, encode
from pybid.errors import ContractError

_ABSENT: Any = object()


def to_row(table: Table, document: Mapping[str, Any]) -> dict[str, Value | None]:
    if not isinstance(document, Mapping):
        raise _refusal(table, (), "must be an object.")
    row: dict[str, Value | None] = {}
    for column in table.columns:
        if column in table.classes:
            row |= _unified(table, column, document)
        elif column.path and not column.alias_of and column.generator is not Generator.CLOCK:
            value = _value(table, column, document)
            cleared = column.nullable and _find(table, document, column.path) is None
            if value is not None or cleared or not column.filled:
                _demand(table, column, document, value)
                row[column.name] = value
    return row


def from_row(table: Table, row: Mapping[str, Any], *, json_is_decoded: bool) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for column in table.columns:
        value = _shown(column, row)
        if column.path is None or value is None:
            continue
        holder = document
        for name in column.path[:-1]:
            holder = holder.setdefault(name, {})
        try:
            ready = json_is_decoded and column.type.kind is Kind.JSON
            holder[column.path[-1]] = value if ready else decode(column.type, value)
        except (TypeError, ValueError, OverflowError):
            problem = f"the column {column.name} does not hold a value of type {column.type.kind}."
            raise _refusal(table, column.path, problem) from None
    for path, is_null in table.blanks.items():
        if isinstance(parent := _find(table, document, path[:-1]), dict):
            parent.setdefault(path[-1], None if is_null else {})
    return document


def _shown(column: Column, row: Mapping[str, Any]) -> Any:
    """A column's value. A row from `to_row` has no aliases, so they are worked out."""
    if column.name in row or column.alias_of is None:
        return row.get(column.name)
    hidden = column.presence and row.get(column.presence.name) is None
    return None if hidden else row.get(column.alias_of.name)


def _unified(table: Table, stored: Column, document: Mapping[str, Any]) -> dict[str, Value | None]:
    values = {member: _value(table, member, document) for member in table.classes[stored]}
    present = [member for member, value in values.items() if value is not None]
    value = values[present[0]] if present else None
    for member in present:
        if values[member] != value:
            other = table.source_path(present[0])
            problem = f"is {values[member]!r}, but must equal {other}, which is {value!r}."
            raise _refusal(table, member.path or (), problem)
    row = {stored.name: value}
    for member in values:
        flag = member.presence if member.presence and member.presence.path is None else None
        # One member's value serves them all, except as a site's id, which says that it is there.
        is_anchor = member.site is not None and member is member.site.anchor
        if value is None and (member.site or not stored.filled):
            _demand(table, member, document, None)
        if flag and (is_anchor or not member.site) and (present or not flag.filled):
            is_there = member in present or (is_anchor and _is_needed(table, member, document))
            row[flag.name] = True if is_there else None
    if value is None and stored.filled:
        del row[stored.name]
    return row


def _value(table: Table, column: Column, document: Mapping[str, Any]) -> Value | None:
    path = column.path or ()
    value = _find(table, document, path)
    try:
        return None if value is None or value is _ABSENT else encode(column.type, value)
    except ValueError as error:
        raise _refusal(table, path, str(error)) from None


def _demand(table: Table, column: Column, document: Mapping[str, Any], value: Value | None) -> None:
    if value is None and _is_needed(table, column, document):
        raise _refusal(table, column.path or (), "is required, but has no value.", column.advice)


def _is_needed(table: Table, column: Column, document: Mapping[str, Any]) -> bool:
    owner = column.needed_with
    return owner is not None and isinstance(_find(table, document, owner), Mapping)


def _find(table: Table, document: Mapping[str, Any], path: Path) -> Any:
    value: Any = document
    for depth, name in enumerate(path):
        if value is None or value is _ABSENT:
            break
        if not isinstance(value, Mapping):
            raise _refusal(table, path[:depth], "must be an object.")
        value = value.get(name, _ABSENT)
    return value


def _refusal(table: Table, path: Path, problem: str, hint: str = "") -> ContractError:
    return fault(f"{table.schema or table.name} {table.path_text(path)}", problem, hint=hint)
