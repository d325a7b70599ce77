"""Which migrations a database has. Reading it needs no yoyo, so `connect` stays quick."""

import hashlib
import re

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
    """The ids of pybid's applied migrations, a newer pybid's too. An unfinished copy is refused."""
    objects = list_objects(engine)
    if UNFINISHED_COPY in objects:
        raise DatabaseUnavailable(
            f"{engine.url} is an unfinished copy.", hint="Run the copy again."
        )
    if "_yoyo_migration" not in objects or objects.keys() <= YOYO_TABLES:
        return set()
    applied = {migration_id for (migration_id,) in engine.admin("list_applied")}
    unknown = applied - migration_files(engine.name).keys()
    return applied - _of_the_site(engine, unknown) if unknown else applied


def _of_the_site(engine: Engine, unknown: set[str]) -> set[str]:
    """A site may share the ledger. pybid notes a checksum for its own, and yoyo logs the site's."""
    logged = {migration_id for (migration_id,) in engine.admin("list_logged")}
    last = max(migration_files(engine.name))
    return {
        migration_id
        for migration_id in unknown - read_checksums(engine).keys()
        if migration_id in logged or not (re.match(r"\d{4}_", migration_id) and migration_id > last)
    }


def read_checksums(engine: Engine) -> dict[str, str]:
    """The noted checksums. yoyo's own command notes none."""
    return dict(engine.admin("list_checksums")) if CHECKSUMS in list_objects(engine) else {}


def require_current(engine: Engine, hint: str = "Run: pybid migrate") -> None:
    """Refuse a database that lacks a migration. A newer one is fine: migrations only add."""
    applied = read_applied(engine)
    if missing := migration_files(engine.name).keys() - applied:
        lack = f"lacks {len(missing)} of pybid's migrations" if applied else "is not migrated"
        raise SchemaOutOfDate(f"{engine.url} {lack}.", hint=hint)


def read_known(engine: Engine, *, allow_newer: bool = False) -> set[str]:
    """The applied ids that this version knows, if each is exactly as it was applied."""
    applied = read_applied(engine)
    newer = applied - migration_files(engine.name).keys()
    if newer and not allow_newer:
        raise SchemaTooNew(
            f"{engine.url} has migrations that this pybid does not know"
            f" ({', '.join(sorted(newer))}).",
            hint="Upgrade pybid. To deploy this older build all the same, run: pybid migrate"
            " --allow-newer",
        )
    applied -= newer
    noted = read_checksums(engine)
    if edited := [i for i in sorted(applied & noted.keys()) if noted[i] != checksum(engine, i)]:
        raise SchemaTooNew(
            f"{', '.join(edited)} has been edited since it was applied to {engine.url}.",
            hint="Restore the file, and put the change in a new migration.",
        )
    return applied


def set_up(engine: Engine) -> None:
    """Make the ledger's tables, if any is missing."""
    objects = list_objects(engine)
    if CHECKSUMS in objects:
        return
    # A yoyo that was killed in the first migration leaves bid_years, and has marked nothing.
    taken = sorted(objects.keys() & TABLES)
    if taken and not read_applied(engine) and not (taken == ["bid_years"] and _has_ledger(engine)):
        # On MySQL, CREATE TABLE IF NOT EXISTS would take them for its own.
        raise OperationNotAllowed(
            f"{engine.url} already has {', '.join(taken)}, which pybid did not make.",
            hint="Give pybid a database of its own.",
        )
    if objects.keys() <= YOYO_TABLES and not _has_ledger(engine):  # a killed yoyo half made it
        for table in objects:
            engine.execute(f"DROP TABLE {table}")
    for query in SET_UP:
        engine.admin(query)


def _has_ledger(engine: Engine) -> bool:
    return list_objects(engine).keys() >= YOYO_TABLES and engine.admin("get_yoyo_version") == 2
