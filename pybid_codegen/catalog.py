"""Write `catalog.py`: the facts about the schema that verify, copy, grants and rollback need."""

import re
import sqlite3

from .project import Project

WRITE = re.compile(r"\s*(?:(INSERT) INTO (\w+)|(UPDATE) (\w+)|(DELETE) FROM (\w+))")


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
    cells = database.execute(
        "SELECT operation, lifecycle_state, verdict FROM lifecycle_permissions"
    )
    writes: dict[str, set[str]] = {table: set() for table in tables}
    for query in project.queries["mysql"].values():
        if match := WRITE.match(query.sql):
            verb, table = filter(None, match.groups())
            writes[table].add(verb)
    objects = {
        name
        for schema in project.schemas.values()
        for group in (schema.views, schema.routines, schema.triggers)
        for name in group
    }
    for schema in project.schemas.values():
        objects.update(name for table in schema.tables.values() for name in table.indexes)
    sections = {
        "# Each table's stored columns, parents before children.\nTABLES": columns,
        "# How many rows the migrations themselves put in a table.\nSEEDED_ROWS": {
            table: count for table, count in counts.items() if count
        },
        "# What the named queries do to each table.\nWRITES": {
            table: tuple(sorted(verbs)) for table, verbs in writes.items() if verbs
        },
        "# The permission matrix as the migrations write it.\nPERMISSIONS": {
            (operation, state): verdict for operation, state, verdict in sorted(cells)
        },
        "# The views, functions, triggers and indexes.\nOBJECTS": tuple(sorted(objects)),
    }
    return "".join(f"\n{head} = {value!r}\n" for head, value in sections.items())
