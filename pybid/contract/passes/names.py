"""Spell names, and make each one short enough and unique on every engine."""

import hashlib
import re
from collections.abc import Iterable

from pybid.contract.model import Check, Column, ForeignKey, Guard, Table, Unique, fault
from pybid.contract.source import Node

_MAX_NAME_BYTES = 63  # PostgreSQL cuts a longer name silently; MySQL allows 64 characters
_MAX_COLUMNS = 1000  # InnoDB allows 1,017

# PostgreSQL and InnoDB keep these for themselves, even in quotes.
_SYSTEM_COLUMNS = "cmax cmin ctid tableoid xmax xmin db_roll_ptr db_row_id db_trx_id fts_doc_id"

_WORD_BREAK = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_NOT_A_LETTER = re.compile(r"[\W\U00010000-\U0010ffff]+")  # MySQL's names stop at U+FFFF


def snake_case(name: str) -> str:
    return _NOT_A_LETTER.sub("_", _WORD_BREAK.sub("_", name).lower()) or "_"


def table_name(node: Node) -> str:
    """The value of `x-table` or `x-taxonomy`, which is used as written."""
    name = node.expect(str)
    if not name or name != name.strip() or not name.isprintable() or max(name) > "\uffff":
        raise node.fault("must be a table name: printable, with no emoji and no outer spaces.")
    return name


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def settle_names(tables: list[Table]) -> None:
    """A name that the contract states wins over one that was derived."""
    stated = [table for table in tables if table.role in ("schema", "taxonomy")]
    _refuse_twins(stated)
    # PostgreSQL's keys share a namespace with its tables, and MySQL's checks span the database.
    taken: set[str] = set()
    _settle(stated + [table for table in tables if table not in stated], taken)
    for table in tables:
        if len(table.columns) > _MAX_COLUMNS:
            raise fault(
                table.pointer, f"needs more than {_MAX_COLUMNS:,} columns.", hint="Split it."
            )
        columns = sorted(table.columns, key=lambda c: (c is not table.id, len(c.path or "..")))
        _settle(columns, set(_SYSTEM_COLUMNS.split()))
        _settle([table.primary_key, *table.uniques, *table.foreign_keys], taken)
        _settle([*table.checks, *table.guards], taken)


def _refuse_twins(tables: list[Table]) -> None:
    seen: dict[str, Table] = {}
    for table in tables:
        if (twin := seen.setdefault(table.name.lower(), table)) is not table:
            problem = f"gives the table {table.name}, as {twin.pointer} does."
            raise fault(table.pointer, problem, hint="Set x-table on one.")


def _settle(
    things: Iterable[Table | Column | Unique | ForeignKey | Check | Guard], taken: set[str]
) -> None:
    for thing in things:
        seed = wanted = thing.name
        while len(thing.name.encode()) > _MAX_NAME_BYTES or thing.name.lower() in taken:
            stem = wanted.encode()[: _MAX_NAME_BYTES - 9].decode(errors="ignore")
            seed = digest(seed)
            thing.name = f"{stem}_{seed}"
        taken.add(thing.name.lower())
