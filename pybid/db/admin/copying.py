"""Copy a whole database to a new one, on either engine."""

import json
from contextlib import suppress
from decimal import Decimal
from itertools import chain
from typing import Any

from pybid.codec import read_time
from pybid.db import ledger
from pybid.db.admin import migrating
from pybid.db.admin.guards import defined_guards
from pybid.db.engines import open_engine
from pybid.db.engines.base import Engine
from pybid.db.url import Location
from pybid.errors import DatabaseUnavailable, OperationNotAllowed
from pybid.generated.catalog import TABLES

_SCRATCH = "staged_changes"  # empty between transactions
_COPIED = [table for table in TABLES if table != _SCRATCH]


def copy_database(source_url: Location, target_url: Location) -> dict[str, int]:
    """Copy one snapshot of a database, with its ids, times and history, and check every row.

    The target must have no tables, or hold an unfinished copy. Returns each table's row count.
    """
    with open_engine(source_url) as source:
        hint = "Run: pybid migrate. For a backup from before that, copy with the older release."
        ledger.require_current(source, hint)
        ledger.read_known(source)  # a newer schema has data that this version would leave behind
        # First by itself, so that the mark outlives a failure even where the rest is rolled back.
        with open_engine(target_url, create=True) as target, target.exclusive():
            _claim(target)
        with open_engine(target_url) as target, target.exclusive():
            _claim(target)
            migrating.apply(target, set())
            # The guards would refuse a locked year's rows, so they come back after the load.
            guards = defined_guards(target.name)
            for name in guards:
                target.execute(f"DROP TRIGGER {name}")
            for table in reversed(_COPIED):
                target.execute(f"DELETE FROM {table}")  # the rows that the migrations seed
            source.begin(write=False)
            counts = {table: _copy_table(source, target, table) for table in _COPIED}
            for table, next_id in source.admin("list_next_ids"):
                if table in _COPIED:
                    target.set_next_id(table, next_id)
            for statement in guards.values():
                target.execute(statement)
            target.admin("finish_copy")
    return counts


def _claim(target: Engine) -> None:
    """Mark the target as an unfinished copy, and clear what an earlier attempt left."""
    objects = ledger.list_objects(target)
    if objects and ledger.UNFINISHED_COPY not in objects:
        raise OperationNotAllowed(
            f"{target.url} already has tables, and a copy never overwrites.",
            hint="Name an empty database.",
        )
    target.admin("start_copy")
    views = [name for name, kind in objects.items() if kind == "VIEW"]
    for name in [*views, *reversed(TABLES), ledger.CHECKSUMS, *ledger.YOYO_TABLES]:
        if name in objects:
            target.execute(f"DROP {objects[name]} {name}")


def _copy_table(source: Engine, target: Engine, table: str) -> int:
    columns = TABLES[table]
    marks = ", ".join([target.placeholder] * len(columns))
    insert = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})"
    count, after = 0, None
    while page := _page(source, table, after):
        with target.translating():
            target.connection.cursor().executemany(insert, page)
        stored = _page(target, table, after)
        if len(stored) != len(page) or not all(map(_is_same, chain(*page), chain(*stored))):
            raise DatabaseUnavailable(
                f"The copy of {table} differs from its source, so {target.url} is not usable.",
                hint="Look for a hand-typed value that the target's engine stores in another form.",
            )
        count, after = count + len(page), page[-1][columns.index("id")]
    return count


def _page(engine: Engine, table: str, after: int | None) -> list[list[Any]]:
    columns = TABLES[table]
    size = 20 if "payload" in columns else 5000  # one payload may be megabytes
    where = "" if after is None else f"WHERE id > {after}"
    rows = engine.execute(
        f"SELECT {', '.join(columns)} FROM {table} {where} ORDER BY id LIMIT {size}"
    )
    # SQLite has no exact fractions.
    return [[float(v) if isinstance(v, Decimal) else v for v in row] for row in rows]


def _is_same(sent: Any, stored: Any) -> bool:
    """By value: an engine may lay out a payload or a hand-typed time in its own way."""
    if sent == stored:
        return True
    for read in (read_time, _canonical_json):
        with suppress(TypeError, ValueError):
            return read(sent) == read(stored)
    return False


def _canonical_json(text: str) -> str:
    return json.dumps({**json.loads(text)}, sort_keys=True)
