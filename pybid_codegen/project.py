"""From folders of SQL to signatures: the one way, for pybid's queries and an application's."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from sqlite3 import Connection

from . import rehearsal, sqlc
from .migrations import Statement
from .queries import Query, read_queries
from .schema import Schema
from .signatures import Signature, build_signatures
from .text import ENGINES, code_only


@dataclass(frozen=True)
class Project:
    schemas: dict[str, Schema]
    queries: dict[str, dict[str, Query]]
    signatures: list[Signature]
    database: Connection
    """SQLite in memory, as the migrations leave it."""


@contextmanager
def check_project(
    folder: Path, migrations: dict[str, list[Statement]], engines: Sequence[str] = ENGINES
) -> Iterator[Project]:
    """Check a folder of queries against each engine's migrations."""
    queries = read_queries(folder, engines)
    for query in queries.get("mysql", {}).values():
        if "||" in code_only(query.sql):
            raise query.error("uses ||, which is OR on MySQL; give it concat() in mysql/", "||")
    with closing(rehearsal.build_database(migrations["sqlite"])) as database:
        schemas = {engine: Schema(statements) for engine, statements in migrations.items()}
        rehearsal.compile_queries(database, queries.get("sqlite", {}).values())
        analyses = {
            engine: sqlc.analyse(engine, schemas[engine], named.values(), schemas["mysql"])
            for engine, named in queries.items()
        }
        signatures = build_signatures(queries, analyses, schemas[engines[0]].tables)
        yield Project(schemas, queries, signatures, database)
