"""Open a database by its URL, for reading only, and compare it with a contract."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pybid.contract.catalogs.base import Catalog
from pybid.contract.catalogs.mysql import MySQLCatalog
from pybid.contract.catalogs.postgres import PostgresCatalog
from pybid.contract.catalogs.sqlite import SQLiteCatalog
from pybid.contract.compiler import Contract
from pybid.contract.drift import differences
from pybid.contract.source import missing_extra
from pybid.db.engines import open_engine
from pybid.db.url import Location
from pybid.errors import DatabaseUnavailable, InvalidValue

_POSTGRES = re.compile(r"\s*postgres(?:ql)?(?:\+psycopg2?)?://(.*)", re.IGNORECASE)
_ONE_ACCOUNT = re.compile(r"([^/@?]*@)?[^@]*")
_CONNECT_SECONDS = 5


def check(contract: Contract, url: Location) -> list[str]:
    """Each way in which a database falls short of a contract. Empty if there is none."""
    postgres = _POSTGRES.match(url) if isinstance(url, str) else None
    with _open_postgres(postgres[1].rstrip()) if postgres else _open_engine(url) as catalog:
        return list(differences(contract._tables, catalog))


@contextmanager
def _open_engine(url: Location) -> Iterator[Catalog]:
    with open_engine(url) as engine:
        if engine.name == "sqlite":
            engine.execute("PRAGMA query_only = ON")
            yield SQLiteCatalog(engine.execute)
        else:
            # The server prints a check with backslash escapes, so it must read them too.
            engine.execute("SET sql_mode = 'TRADITIONAL'")
            engine.execute("SET SESSION TRANSACTION READ ONLY")
            yield MySQLCatalog(engine.execute)


@contextmanager
def _open_postgres(address: str) -> Iterator[Catalog]:
    try:
        import psycopg
    except ImportError:
        raise missing_extra("psycopg") from None

    # libpq quotes the part of a URL that it cannot use, which may be the password.
    malformed = InvalidValue(
        "The PostgreSQL URL is malformed.",
        hint="Write postgresql://user:password@host:5432/name, and percent-encode any '@', '/',"
        " '?' or '%' in the password.",
    )
    try:
        settings: dict[str, Any] = psycopg.conninfo.conninfo_to_dict(f"postgresql://{address}")
    except (psycopg.Error, UnicodeError):
        raise malformed from None
    if not _ONE_ACCOUNT.fullmatch(address) or settings.get("port", "").strip("0123456789,"):
        raise malformed

    def query(sql: str, parameters: Sequence[Any]) -> list[Any]:
        with translating():
            cursor = connection.execute(sql, parameters or None)
            return cursor.fetchall() if cursor.description else []

    @contextmanager
    def translating() -> Iterator[None]:
        try:
            yield
        except (psycopg.Error, UnicodeError) as fault:
            raise DatabaseUnavailable(f"PostgreSQL: {' '.join(str(fault).split())}") from None

    settings = {"connect_timeout": _CONNECT_SECONDS, **settings, "client_encoding": "UTF8"}
    with translating():
        connection = psycopg.connect(autocommit=True, **settings)
    with connection:
        query("SET default_transaction_read_only = on", ())
        query("SET standard_conforming_strings = on", ())
        yield PostgresCatalog(query)
