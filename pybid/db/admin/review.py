"""Show what `migrate` would do, without changing or creating anything."""

import re

from pybid.db import ledger
from pybid.db.admin import migrating
from pybid.db.engines import open_engine
from pybid.db.engines.base import Engine, admin_queries
from pybid.db.engines.sqlite import SqliteEngine
from pybid.db.resources import migration_files
from pybid.db.url import Location, SqliteUrl, parse_url

_OPENING = {
    "sqlite": ".bail on\nPRAGMA foreign_keys = OFF;\nBEGIN IMMEDIATE;",
    "mysql": "SET NAMES utf8mb4 COLLATE utf8mb4_bin;\n"
    "SET autocommit = 1, sql_safe_updates = 0, time_zone = '+00:00';",
}


def migration_status(url: Location) -> dict[str, bool]:
    """Whether each migration is applied, by id. A newer pybid's migrations are listed too."""
    with _open(url) as engine:
        applied = ledger.read_applied(engine)
        return {i: i in applied for i in sorted({*applied, *migration_files(engine.name)})}


def pending_migrations(url: Location, *, to: str | None = None) -> list[str]:
    """The ids that `migrate` would apply. A newer database has none pending."""
    with _open(url) as engine:
        return _pending(engine, to, allow_newer=True)


def pending_sql(url: Location, *, to: str | None = None, allow_newer: bool = False) -> str:
    """The pending migrations and their ledger entries, as a script for the engine's own client."""
    with _open(url) as engine:
        pending = _pending(engine, to, allow_newer=allow_newer)
        if not pending:
            return "-- Nothing is pending.\n"
        parts = [_OPENING[engine.name]]
        if ledger.CHECKSUMS not in ledger.list_objects(engine):
            parts += ["-- ==== The ledger ====", *(_ledger(engine, name) for name in ledger.SET_UP)]
        for migration_id in pending:
            parts += [f"-- ==== {migration_id} ====", *_script(engine, migration_id)]
        return "\n\n".join([*parts, "COMMIT;\n"])


def _pending(engine: Engine, to: str | None, *, allow_newer: bool) -> list[str]:
    applied = ledger.read_known(engine, allow_newer=allow_newer)
    return [i for i in migrating.ids_up_to(engine.name, to) if i not in applied]


def _open(location: Location) -> Engine:
    url = parse_url(location)
    if isinstance(url, SqliteUrl) and not url.path.exists():
        return SqliteEngine.blank()
    return open_engine(location)


def _script(engine: Engine, migration_id: str) -> list[str]:
    import sqlparse

    text = migration_files(engine.name)[migration_id].read_text("utf-8")
    statements = sqlparse.split(engine.fit_ddl(text.removeprefix("-- transactional: false\n")))
    if engine.name == "mysql":  # its client would end a trigger at the first semicolon inside
        statements = [
            f"DELIMITER //\n{sql[:-1]} //\nDELIMITER ;" if sql.endswith("END;") else sql
            for sql in statements
        ]
    values = {
        "migration_id": migration_id,
        "migration_hash": migrating.load(engine.name, migration_id).hash,
        "checksum": ledger.checksum(engine, migration_id),
    }
    return [
        *statements,
        _ledger(engine, "set_checksum", **values),
        _ledger(engine, "mark", **values),
    ]


def _ledger(engine: Engine, name: str, **values: str) -> str:
    """A ledger query with its values written in. They are file names and digests."""
    sql: str = getattr(admin_queries(type(engine)), name).sql
    return re.sub(r":(\w+)|%\((\w+)\)s", lambda match: f"'{values[match[1] or match[2]]}'", sql)
