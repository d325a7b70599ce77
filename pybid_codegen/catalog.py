"""Write `catalog.py`: the facts about the schema that verify, copy, grants and rollback need."""

import re
import sqlite3

from .project import Project

_WRITE = re.compile(r"\s*(?:(INSERT) INTO (\w+)|(UPDATE) (\w+)|(DELETE) FROM (\w+))")


def list_states(database: sqlite3.Connection) -> list[str]:
    sql = "SELECT lifecycle_state FROM lifecycle_permissions GROUP BY 1 ORDER BY min(id)"
    return [state for (state,) in database.execute(sql)]


def render_catalog(project: Project) -> str:
    database, tables = project.database, project.schemas["mysql"].tables
    columns = {
        table: tuple(row[1] for row in database.execute(f"PRAGMA table_info({table})"))
        for table in tables
    }
    counts = {t: database.execute(f"SELECT count(*) FROM {t}").fetchone()[0] for t in tables}
    seeded = {table: count for table, count in counts.items() if count}
    cells = database.execute(
        "SELECT operation, lifecycle_state, verdict FROM lifecycle_permissions"
    )
    permissions = {(operation, state): verdict for operation, state, verdict in sorted(cells)}
    constants = [
        ("TABLES", "Each table's stored columns, parents before children", columns),
        ("SEEDED_ROWS", "How many rows the migrations themselves put in a table", seeded),
        ("WRITES", "What the named queries do to each table", _writes(project)),
        ("PERMISSIONS", "The permission matrix as the migrations write it", permissions),
        ("OBJECTS", "The views, functions, triggers and indexes", _objects(project)),
    ]
    return "".join(f"\n# {comment}.\n{name} = {value!r}\n" for name, comment, value in constants)


def _writes(project: Project) -> dict[str, tuple[str, ...]]:
    writes: dict[str, set[str]] = {table: set() for table in project.schemas["mysql"].tables}
    for query in project.queries["mysql"].values():
        if match := _WRITE.match(query.sql):
            verb, table = filter(None, match.groups())
            writes[table].add(verb)
    return {table: tuple(sorted(verbs)) for table, verbs in writes.items() if verbs}


def _objects(project: Project) -> tuple[str, ...]:
    names: set[str] = set()
    for schema in project.schemas.values():
        indexes = (table.indexes for table in schema.tables.values())
        names.update(schema.views, schema.routines, schema.triggers, *indexes)
    return tuple(sorted(names))
