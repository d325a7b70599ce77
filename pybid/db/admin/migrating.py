"""Apply and undo migrations with yoyo, in a way that survives `kill -9` and other migrators."""

import re
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from pybid.db import ledger
from pybid.db.engines import open_engine
from pybid.db.engines.base import Engine
from pybid.db.resources import migration_files
from pybid.db.url import Location
from pybid.errors import InvalidValue, OperationNotAllowed
from pybid.generated.catalog import SEEDED_ROWS


def migrate(url: Location, *, to: str | None = None) -> list[str]:
    """Apply the pending migrations, or those up to the id `to`, and return their ids.

    Any number may run at once, and the next run finishes one that was killed.
    """
    ids_up_to("sqlite", to)  # the ids are the same on both; a wrong one must not create a file
    with open_engine(url, create=True) as engine, engine.exclusive():
        return apply(engine, ledger.read_known(engine), to)


def rollback(url: Location, *, to: str | None, force: bool = False) -> list[str]:
    """Undo the migrations after the id `to`, and return their ids. "0" or None undoes all.

    Without `force`, it refuses to drop a table that holds data.
    """
    with open_engine(url) as engine, engine.exclusive():
        kept = ids_up_to(engine.name, "0" if to is None else to)
        undone = sorted(ledger.read_known(engine).difference(kept), reverse=True)
        if not force:
            _refuse_loss(engine, undone)
        for migration_id in undone:
            # First, so that a killed rollback leaves a database that migrate will mend.
            engine.admin("unmark", migration_id=migration_id)
            with engine.translating():
                for step in reversed(load(engine.name, migration_id).steps):
                    step.rollback(_Backend(engine))
        return undone


def apply(engine: Engine, applied: set[str], to: str | None = None) -> list[str]:
    """Apply what is pending. The caller holds `engine.exclusive()`."""
    ledger.set_up(engine)
    for migration_id in sorted(applied - ledger.read_checksums(engine).keys()):
        _note_checksum(engine, migration_id)
    pending = [i for i in ids_up_to(engine.name, to) if i not in applied]
    if pending:
        engine.admin("break_yoyo_lock")
    for migration_id in pending:
        migration = load(engine.name, migration_id)
        # Step by step: after an error on MySQL, yoyo's own loop would run parts of the rollback.
        with engine.translating():
            for step in migration.steps:
                step.apply(_Backend(engine))
        _note_checksum(engine, migration_id)
        engine.admin("mark", migration_hash=migration.hash, migration_id=migration_id)
    return pending


def ids_up_to(engine: str, to: str | None) -> list[str]:
    """The migration ids up to `to`, which is an id or just its number."""
    ids = list(migration_files(engine))
    if to is None:
        return ids
    for count, migration_id in enumerate(["0000", *ids]):
        if str(to) == migration_id or (to != "" and str(to).zfill(4) == migration_id[:4]):
            return ids[:count]
    raise InvalidValue(f"There is no migration {to!r}. List them: pybid migrate --status")


def load(engine: str, migration_id: str) -> Any:
    """A yoyo migration, split into its steps."""
    from yoyo.migrations import Migration

    path = migration_files(engine)[migration_id]
    migration = Migration(migration_id, str(path), str(path.parent))
    migration.load()
    return migration


class _Backend:
    """What yoyo's steps need of a backend, on pybid's connection and under pybid's lock."""

    def __init__(self, engine: Engine) -> None:
        self.cursor = engine.connection.cursor
        self.DatabaseError = engine.faults

    def transaction(self) -> AbstractContextManager[None]:
        return nullcontext()


def _note_checksum(engine: Engine, migration_id: str) -> None:
    checksum = ledger.checksum(engine, migration_id)
    engine.admin("set_checksum", migration_id=migration_id, checksum=checksum)


def _refuse_loss(engine: Engine, undone: list[str]) -> None:
    paths = (migration_files(engine.name)[i].with_suffix(".rollback.sql") for i in undone)
    scripts = "".join(path.read_text("utf-8") for path in paths)
    filled = [
        table
        for table in re.findall(r"DROP TABLE (?:IF EXISTS )?(\w+)", scripts)
        if engine.execute(f"SELECT count(*) FROM {table}")[0][0] > SEEDED_ROWS.get(table, 0)
    ]
    if filled:
        raise OperationNotAllowed(
            f"This rollback would destroy the data in {', '.join(filled)}."
            " Take a copy first, then repeat it with --force (force=True in Python)."
        )
