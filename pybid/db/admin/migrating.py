"""Apply and undo migrations with yoyo, in a way that survives `kill -9` and other migrators."""

from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any, Self

from pybid.db import ledger
from pybid.db.admin.grants import migrating_grant
from pybid.db.admin.losses import refuse_clash, refuse_loss
from pybid.db.engines import open_engine
from pybid.db.engines.base import SEE_GRANTS, Engine
from pybid.db.resources import migration_files
from pybid.db.url import Location
from pybid.errors import InvalidValue, OperationNotAllowed


def migrate(url: Location, *, to: str | None = None, allow_newer: bool = False) -> list[str]:
    """Apply the pending migrations, or those up to the id `to`, and return their ids.

    Any number may run at once, and the next run finishes one that was killed. A database
    that a newer pybid has migrated is refused, unless `allow_newer`.
    """
    ids_up_to("sqlite", to)  # the ids are the same on both; a wrong one must not create a file
    with open_engine(url, create=True) as engine, engine.exclusive():
        return apply(engine, ledger.read_known(engine, allow_newer=allow_newer), to)


def rollback(url: Location, *, to: str | None, force: bool = False) -> list[str]:
    """Undo the migrations after the id `to`, and return their ids. "0" or None undoes all.

    Without `force`, it refuses to destroy data, or to take the first guards from a locked year.
    """
    with open_engine(url) as engine, engine.exclusive():
        applied = ledger.read_known(engine)
        kept = [i for i in ids_up_to(engine.name, "0" if to is None else to) if i in applied]
        undone = sorted(applied.difference(kept), reverse=True)
        refuse_clash(engine, undone)
        if not force:
            refuse_loss(engine, kept, undone)
        for migration_id in undone:
            # First, so that a killed rollback leaves a database that migrate will mend.
            engine.admin("unmark", migration_id=migration_id)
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
    raise InvalidValue(f"There is no migration {to!r}.", hint="List them: pybid migrate --status")


def load(engine: str, migration_id: str) -> Any:
    """A yoyo migration, split into its steps."""
    return _load(migration_files(engine)[migration_id])


@cache
def _load(path: Path) -> Any:
    from yoyo.migrations import Migration

    migration = Migration(path.stem, str(path), str(path.parent))
    migration.load()
    return migration


class _Backend:
    """What yoyo's steps need of a backend and of its cursor, on pybid's connection."""

    description = None
    DatabaseError = ()  # none for yoyo to handle: the engine raises pybid's

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def transaction(self) -> AbstractContextManager[None]:
        return nullcontext()

    def cursor(self) -> Self:
        return self

    def execute(self, sql: str) -> None:
        try:
            self._engine.execute(self._engine.fit_ddl(sql))
        except OperationNotAllowed as refusal:
            if not refusal.hint.endswith(SEE_GRANTS):
                raise
            raise OperationNotAllowed(
                refusal.detail,
                hint=f"{refusal.hint.removesuffix(SEE_GRANTS)}If this is the migrating account,"
                f" have this run, and migrate again: {migrating_grant(self._engine)}",
            ) from refusal

    def close(self) -> None:
        pass


def _note_checksum(engine: Engine, migration_id: str) -> None:
    checksum = ledger.checksum(engine, migration_id)
    engine.admin("set_checksum", migration_id=migration_id, checksum=checksum)
