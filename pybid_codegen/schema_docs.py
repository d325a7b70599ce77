"""Write each engine's whole schema as one script, and the ER diagram."""

import sqlite3
import textwrap

from .migrations import Statement
from .schema import Schema
from .tables import Table

_WIDTH = 100


def render_schema(schema: Schema, database: sqlite3.Connection) -> str:
    """The tables with their first rows, the functions, the views, then each table's triggers."""
    sections = {
        f"Table {name}": [
            _create(table),
            *map(_show, [*table.indexes.values(), *table.alterations]),
            *_seed(name, database),
        ]
        for name, table in schema.tables.items()
    }
    sections["Functions"] = list(map(_show, schema.routines.values()))
    sections["Views"] = list(map(_show, schema.views.values()))
    for name in [*schema.tables, *schema.views]:
        triggers = (trigger for table, trigger in schema.triggers.values() if table == name)
        sections[f"Triggers on {name}"] = list(map(_show, triggers))
    return "".join(
        f"\n-- ==== {title} ====\n" + "".join(f"\n{text};\n" for text in statements)
        for title, statements in sections.items()
        if statements
    )


def _show(statement: Statement) -> str:
    return statement.comment + statement.sql


def _create(table: Table) -> str:
    if not table.parts:
        return _show(table.source)
    body = ",\n".join(
        "".join(
            _wrap(line.removeprefix("--"), "    --") + "\n"
            for line in part.source.comment.splitlines()
        )
        + f"    {part.source.sql}"
        for part in table.parts
    )
    return f"{table.source.comment}CREATE TABLE {table.name} (\n{body}\n){table.options}"


def _seed(table: str, database: sqlite3.Connection) -> list[str]:
    """The rows that the migrations leave in a table, less the values that the engine gives out."""
    columns = [
        name
        for _, name, _, _, default, _ in database.execute(f"PRAGMA table_info({table})")
        if name != "id" and "(" not in (default or "")
    ]
    quoted = ", ".join(f"quote({name})" for name in columns) or "id"
    rows = [_row(row) for row in database.execute(f"SELECT {quoted} FROM {table} NOT INDEXED")]
    return [f"INSERT INTO {table} {_row(columns)} VALUES\n" + ",\n".join(rows)] if rows else []


def _row(values: list[str]) -> str:
    line = f"({', '.join(values)})"
    return line if len(line) < _WIDTH else "(\n    " + ",\n    ".join(values) + "\n)"


def _wrap(comment: str, margin: str) -> str:
    return textwrap.fill(comment, _WIDTH, initial_indent=margin, subsequent_indent=f"{margin} ")


def render_diagram(schema: Schema, database: sqlite3.Connection) -> str:
    """A Mermaid diagram of the tables and their foreign keys."""
    lines = []
    for table in schema.tables:
        columns = database.execute(f"PRAGMA table_xinfo({table})").fetchall()
        lines.append(f"{table} {{")
        lines += (
            f"    {kind} {name}{' PK' if key else ''}" for _, name, kind, _, _, key, _ in columns
        )
        lines.append("}")
        # A composite key is labelled with its last column; the first is always bid_year_id.
        keys = {row[0]: row[2:4] for row in database.execute(f"PRAGMA foreign_key_list({table})")}
        lines += (
            f"{parent} ||--o{{ {table} : {column}" for parent, column in sorted(keys.values())
        )
    body = "".join(f"    {line}\n" for line in lines)
    return f"\n# The tables and their foreign keys\n\n```mermaid\nerDiagram\n{body}```\n"
