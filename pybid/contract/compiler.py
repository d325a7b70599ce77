"""Load a contract, and offer what can be derived from it."""

import os
from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from pybid.contract import rows
from pybid.contract.dialects import DIALECTS, dialect_named
from pybid.contract.manifest import manifest
from pybid.contract.model import Options, Table
from pybid.contract.passes import compile_tables
from pybid.contract.source import read
from pybid.errors import ContractError


class Contract:
    """The tables that an OpenAPI contract stands for. `load` makes one.

    A `dialect` is `"sqlite"`, `"mysql"` or `"postgres"`. A `schema` is a name under
    `components.schemas`, or a table's name, which is how to reach a child table.
    `notes` has a line for each thing that compiled, but may be a mistake.
    """

    def __init__(self, tables: list[Table], notes: Iterable[str] = ()) -> None:
        self.notes = tuple(notes)
        self._tables = tables
        self._by_name = {table.name: table for table in tables if table.role == "child"}
        self._by_name |= {name: t for t in tables if t.schema for name in (t.name, t.schema)}

    def ddl(self, dialect: str) -> str:
        """A draft migration, as a script for the engine's own client."""
        return dialect_named(dialect).render(self._tables)

    def manifest(self, dialect: str | None = None) -> dict[str, Any]:
        """The model as JSON values. What differs between engines is given for one, or for all."""
        return manifest(self._tables, [dialect_named(dialect)] if dialect else DIALECTS)

    def to_row(
        self, schema: str, document: Mapping[str, Any], *, dialect: str | None = None
    ) -> dict[str, Any]:
        """The values to insert for a document, by column. What the database fills is left out.

        A time is a `datetime` in UTC, or text for `dialect="sqlite"`, whose driver's own
        conversion is deprecated.
        """
        row = rows.to_row(self._table(schema), document)
        if dialect and dialect_named(dialect).name == "sqlite":
            return {name: str(v) if isinstance(v, datetime) else v for name, v in row.items()}
        return row

    def from_row(
        self, schema: str, row: Mapping[str, Any], *, dialect: str | None = None
    ) -> dict[str, Any]:
        """The document that a selected row holds.

        psycopg decodes JSON itself. `dialect="postgres"` says so, and keeps a JSON string such as
        `"12"` from being decoded twice.
        """
        if not hasattr(row, "keys"):
            raise ContractError("from_row needs a mapping from column names to values.")
        decoded = dialect is not None and dialect_named(dialect).name == "postgres"
        return rows.from_row(self._table(schema), dict(row), json_is_decoded=decoded)

    def _table(self, schema: str) -> Table:
        if schema not in self._by_name:
            known = ", ".join(sorted({t.schema or t.name for t in self._by_name.values()}))
            raise ContractError(
                f"The contract has no table for {schema!r}.", hint=f"It has: {known}."
            )
        return self._by_name[schema]


def load(
    path: str | os.PathLike[str],
    *,
    schemas: Iterable[str] = (),
    exclude: Iterable[str] = (),
    embed: bool = False,
    natural_keys: bool = False,
    local_ids: bool = False,
) -> Contract:
    """Compile an OpenAPI file: all of it but `exclude`, or `schemas` with what they refer to.

    `embed` stores a `$ref` to a schema with no key as if it were written inline.
    `natural_keys` refers to a schema with no `id` by its `x-identity` alone.
    `local_ids` makes the `id` of an array's item an ordinary column, so that arrays can repeat it.
    """
    options = Options(_names(schemas), _names(exclude), embed, natural_keys, local_ids)
    return Contract(*compile_tables(read(Path(path)), options))


def _names(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)
