"""What a rollback would cost: data, or the guards of a locked year."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing

from pybid.db.admin.definitions import read_sqlite, rehearse
from pybid.db.engines.base import Engine
from pybid.errors import OperationNotAllowed

_LAST_OF_FORMAT_1 = "0018"
_LIVE_YEARS = "0020_live_years"


def refuse_clash(engine: Engine, undone: list[str]) -> None:
    """Refuse a rollback that would fail halfway: MySQL could not take back its first steps."""
    if _LIVE_YEARS in undone and (clashing := engine.admin("list_clashing_years")):
        raise OperationNotAllowed(
            f"Without {_LIVE_YEARS} no year can be void, and a void year would clash with another:"
            f" {', '.join(str(year) for (year,) in clashing)}. Nothing was undone.",
            hint=f"Roll back no further than {_LIVE_YEARS}, or restore an earlier copy.",
        )


def refuse_loss(engine: Engine, kept: list[str], undone: list[str]) -> None:
    """Refuse to undo these migrations if anything would be lost.

    Every engine has the same tables, columns and guards, so a rehearsal on SQLite serves for all.
    """
    with closing(rehearse(sorted(kept + undone))) as before, closing(rehearse(kept)) as after:
        filled = list(_filled(engine, before, after))
    losses = [f"destroy the data in {', '.join(filled)}"] if filled else []
    if any(i[:4] <= _LAST_OF_FORMAT_1 for i in undone) and (
        locked := [str(year) for (year,) in engine.admin("list_locked_years")]
    ):
        losses.insert(0, f"take guards from the locked roster of {', '.join(locked)}")
    if losses:
        raise OperationNotAllowed(
            f"This rollback would {', and '.join(losses)}.",
            hint="Take a copy first, then repeat it with --force (force=True in Python).",
        )


def _filled(engine: Engine, before: sqlite3.Connection, after: sqlite3.Connection) -> Iterator[str]:
    """The tables and columns that would go, and that hold more than the migrations put there."""
    for table in (name.name for name in reversed(read_sqlite(before)) if name.kind == "table"):
        columns, kept = _defaults(before, table), _defaults(after, table)
        lost = {
            f"{table}.{column}": f"{column} <> {default}" if default else f"{column} IS NOT NULL"
            for column, default in columns.items()
            if column not in kept
        }
        for name, condition in (lost if kept else {table: "TRUE"}).items():
            count = f"SELECT count(*) FROM {table} WHERE {condition}"
            if engine.execute(count)[0][0] > before.execute(count).fetchone()[0]:
                yield name


def _defaults(database: sqlite3.Connection, table: str) -> dict[str, str | None]:
    """Each stored column, with its default where that is a plain value."""
    columns = database.execute(f"PRAGMA table_info({table})")
    return {name: None if "(" in (value or "") else value for _, name, _, _, value, _ in columns}
