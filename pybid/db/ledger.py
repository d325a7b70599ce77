"""Which migrations a database has. Reading it needs no yoyo, so `connect` stays quick."""

import hashlib

from pybid.db.engines.base import Engine
from pybid.db.resources import migration_files
from pybid.errors import DatabaseUnavailable, OperationNotAllowed, SchemaOutOfDate, SchemaTooNew
from pybid.generated.catalog import TABLES

CHECKSUMS = "_pybid_checksums"
UNFINISHED_COPY = "_pybid_unfinished_copy"
YOYO_TABLES = {"_yoyo_migration", "_yoyo_log", "_yoyo_version", "yoyo_lock"}
SET_UP = (
    "create_yoyo_migration",
    "create_yoyo_log",
    "create_yoyo_lock",
    "create_yoyo_version",
    "set_yoyo_version",
    "create_checksums",
)
"""The queries that make the ledger, in order. Each is safe to repeat."""


def list_objects(engine: Engine) -> dict[str, str]:
    """Whether each name in the database is a TABLE or a VIEW."""
    return dict(engine.admin("list_objects"))


def checksum(engine: Engine, migration_id: str) -> str:
    """The SHA-256 of a migration's text, whatever its line ends."""
    text = migration_files(engine.name)[migration_id].read_text("utf-8")
    return hashlib.sha256(text.encode()).hexdigest()


def read_applied(engine: Engine) -> set[str]:
    """The ids of the applied migrations. An unfinished copy is refused."""
    objects = list_objects(engine)
    if UNFINISHED_COPY in objects:
        raise DatabaseUnavailable(f"{engine.url} is an unfinished copy. Run the copy again.")
    if "_yoyo_migration" not in objects or objects.keys() <= YOYO_TABLES:
        return set()
    return {migration_id for (migration_id,) in engine.admin("list_applied")}


def read_checksums(engine: Engine) -> dict[str, str]:
    """The noted checksums. yoyo's own command notes none."""
    return dict(engine.admin("list_checksums")) if CHECKSUMS in list_objects(engine) else {}


def require_current(engine: Engine) -> None:
    """Refuse a database that lacks a migration. A newer one is fine: migrations only add."""
    applied = read_applied(engine)
    if missing := migration_files(engine.name).keys() - applied:
        lack = f"lacks {len(missing)} of pybid's migrations" if applied else "is not migrated"
        raise SchemaOutOfDate(f"{engine.url} {lack}. Run: pybid migrate")


def read_known(engine: Engine) -> set[str]:
    """The applied ids, if this version knows each of them exactly as it was applied."""
    applied = read_applied(engine)
    if unknown := applied - migration_files(engine.name).keys():
        raise SchemaTooNew(
            f"{engine.url} has migrations that this pybid does not know"
            f" ({', '.join(sorted(unknown))}). Upgrade pybid."
        )
    noted = read_checksums(engine)
    if edited := [i for i in sorted(applied & noted.keys()) if noted[i] != checksum(engine, i)]:
        raise SchemaTooNew(
            f"{', '.join(edited)} has been edited since it was applied to {engine.url}."
            " Restore the file, and put the change in a new migration."
        )
    return applied


def set_up(engine: Engine) -> None:
    """Make the ledger's tables, if any is missing."""
    objects = list_objects(engine)
    if CHECKSUMS in objects:
        return
    if "_yoyo_migration" not in objects and (taken := sorted(objects.keys() & TABLES)):
        # On MySQL, CREATE TABLE IF NOT EXISTS would take them for its own.
        raise OperationNotAllowed(
            f"{engine.url} already has {', '.join(taken)}, which pybid did not make."
            " Give pybid a database of its own."
        )
    if objects.keys() <= YOYO_TABLES:  # all that a killed yoyo left, perhaps half made
        for table in objects:
            engine.execute(f"DROP TABLE {table}")
    for query in SET_UP:
        engine.admin(query)
