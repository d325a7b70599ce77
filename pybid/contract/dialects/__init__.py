"""Render the model as each engine's DDL."""

from pybid.contract.dialects.base import Dialect
from pybid.contract.dialects.mysql import MySQL
from pybid.contract.dialects.postgres import Postgres
from pybid.contract.dialects.sqlite import SQLite
from pybid.errors import ContractError

__all__ = ["DIALECTS", "Dialect", "dialect_named"]

DIALECTS: tuple[Dialect, ...] = (SQLite(), MySQL(), Postgres())

_SYNONYMS = {"mariadb": "mysql", "postgresql": "postgres"}


def dialect_named(name: str) -> Dialect:
    for dialect in DIALECTS:
        if dialect.name == _SYNONYMS.get(name, name):
            return dialect
    raise ContractError(f"There is no dialect {name!r}.", hint="Use sqlite, mysql or postgres.")
