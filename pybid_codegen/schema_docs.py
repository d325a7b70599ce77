"""Write each engine's whole schema as one script, and the ER diagram."""

import re
import sqlite3

from .catalog import list_tables
from .sources import Statement

SUBJECT = re.compile(
    r"(?:CREATE|ALTER) TABLE (?:IF NOT EXISTS )?(\w+)"
    r"|INSERT (?:IGNORE )?INTO (\w+)"
    r"|CREATE (?:UNIQUE INDEX|INDEX|TRIGGER)\b.*?\bON (\w+)",
    re.DOTALL,
)


def render_schema(schema: list[Statement]) -> str:
    """The tables, then the views, then each table's triggers together."""
    tables: dict[str, list[Statement]] = {}
    triggers: dict[str, list[Statement]] = {}
    views = []
    for statement in schema:
        if match := SUBJECT.match(statement.sql):
            group = triggers if statement.sql.startswith("CREATE TRIGGER") else tables
            group.setdefault(next(filter(None, match.groups())), []).append(statement)
        elif statement.sql.startswith("CREATE"):
            views.append(statement)
    sections = {f"Table {table}": statements for table, statements in tables.items()}
    sections["Views"] = views
    sections |= {f"Triggers on {table}": triggers[table] for table in tables if table in triggers}
    return "".join(
        f"\n-- ==== {title} ====\n" + "".join(f"\n{s.comment}{s.sql}\n" for s in statements)
        for title, statements in sections.items()
    )


def render_diagram(database: sqlite3.Connection) -> str:
    """A Mermaid diagram of the tables and their foreign keys."""
    lines = []
    for table in list_tables(database):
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
