import os
import shutil
import uuid
from contextlib import closing, contextmanager, nullcontext
from urllib.parse import urlsplit

import pytest

from tests.contract import postgres
from tests.contract.databases import ENGINES, Database

CLIENTS = {"sqlite": "sqlite3", "postgres": "psql"}


@pytest.fixture(scope="session")
def postgres_server(require):
    """The URL of an account that may create databases and roles."""
    if url := os.environ.get("PYBID_TEST_POSTGRES_URL"):
        yield url
        return
    binaries = postgres.find_binaries()
    require(binaries, "No PostgreSQL: install its server, or set PYBID_TEST_POSTGRES_URL.")
    with postgres.throwaway_server(binaries) as url:
        yield url


@contextmanager
def postgres_database(server):
    name = f"pybid_test_{uuid.uuid4().hex}"
    with closing(Database("postgres", server)) as admin:
        admin.sql(f"CREATE DATABASE {name}")
        try:
            # geturl() would drop the // of a URL that has no host.
            parts = urlsplit(server)
            yield f"postgresql://{parts.netloc}/{name}?{parts.query}"
        finally:
            admin.sql(f"DROP DATABASE {name}")


@pytest.fixture(scope="session")
def new_database(request, require, tmp_path_factory):
    """A context manager that gives an empty database on an engine."""
    sources = {
        "sqlite": lambda: nullcontext(f"sqlite:///{tmp_path_factory.mktemp('contract')}/test.db"),
        "mariadb": lambda: request.getfixturevalue("mariadb_server").database(),
        "mysql": lambda: request.getfixturevalue("mysql_server").database(),
        "postgres": lambda: postgres_database(request.getfixturevalue("postgres_server")),
    }

    @contextmanager
    def create(engine):
        if client := CLIENTS.get(engine):
            require(shutil.which(client), f"No {client}: install that client.")
        with sources[engine]() as url, closing(Database(engine, url)) as database:
            yield database

    return create


@pytest.fixture(params=ENGINES)
def empty(request, new_database):
    with new_database(request.param) as database:
        yield database


@pytest.fixture(scope="module", params=ENGINES)
def built(request, new_database):
    """The DDL of the test module's CONTRACT, run by the engine's own client. Tests share it."""
    with new_database(request.param) as database:
        database.run_in_client(request.module.CONTRACT.ddl(database.dialect))
        yield database
