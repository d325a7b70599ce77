"""Copy a whole database to a new one, on either engine."""

import hashlib
import json
from collections.abc import Iterator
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

_PAGE_ROWS = {"audit_events": 20}  # one payload may be megabytes
_COPIED = [table for table, columns in TABLES.items() if "id" in columns]  # all but the scratch


def copy_database(source_url: Location, target_url: Location) -> dict[str, int]:
    """Copy one snapshot of a database, with its ids, times and history, and check every row.

    The target must have no tables, or hold an unfinished copy. Returns each table's row count.
    """
    with open_engine(source_url) as source:
        ledger.require_current(source)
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
            f"{target.url} already has tables, and a copy never overwrites. Name an empty database."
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
    target.execute(f"DELETE FROM {table}")  # the rows that the migrations seed
    count, sent, stored = 0, hashlib.sha256(), hashlib.sha256()
    for page in _pages(source, table):
        with target.translating():
            target.connection.cursor().executemany(insert, page)
        count += len(page)
        sent.update(_comparable(columns, page))
    for page in _pages(target, table):
        stored.update(_comparable(columns, page))
    if sent.digest() != stored.digest():
        raise DatabaseUnavailable(
            f"The copy of {table} differs from its source, so {target.url} is not usable."
            " Look for a hand-typed value that the target's engine stores in another form."
        )
    return count


def _pages(engine: Engine, table: str) -> Iterator[list[Any]]:
    select = f"SELECT {', '.join(TABLES[table])} FROM {table}"
    order = f"ORDER BY id LIMIT {_PAGE_ROWS.get(table, 5000)}"
    page = engine.execute(f"{select} {order}")
    while page:
        yield page
        page = engine.execute(f"{select} WHERE id > {page[-1][0]} {order}")


def _comparable(columns: tuple[str, ...], page: list[Any]) -> bytes:
    """Rows by value: an engine may lay out a payload or a hand-typed time in its own way."""
    readers = [
        _canonical_json if name == "payload" else read_time if _is_time(name) else None
        for name in columns
    ]
    rows = (
        [read(value) if read and value else value for read, value in zip(readers, row, strict=True)]
        for row in page
    )
    return "".join(map(ascii, rows)).encode()


def _is_time(column: str) -> bool:
    return column.endswith("_at") or column.startswith("valid_")


def _canonical_json(text: str) -> str:
    return json.dumps(json.loads(text), sort_keys=True)
