"""Run the real sqlc over one engine's schema and queries, and read what it reports."""

import json
import re
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import GenerationError
from .sources import PARAMETER, Query, Statement

COMMANDS = {"": ":many", "^": ":one", "$": ":one"}
# sqlc knows nothing of the engines' own catalogs, which one view reads.
SYSTEM_TABLES = {
    "sqlite": "CREATE TABLE sqlite_master (type TEXT, name TEXT, tbl_name TEXT, sql TEXT);",
    "mysql": (
        "CREATE TABLE system_triggers (trigger_schema TEXT, trigger_name TEXT, action_timing TEXT,"
        " event_manipulation TEXT, event_object_table TEXT, action_statement TEXT);"
    ),
}
# What sqlc cannot parse, and what stands in for it. None of it bears on a type.
UNPARSED = {
    "DEFAULT (utc_timestamp(6))": "",
    "DEFAULT (uuid())": "",
    "utc_timestamp(6)": "now()",
    " INVISIBLE": "",
    "information_schema.triggers": "system_triggers",
}


@dataclass(frozen=True)
class Column:
    name: str
    sql_type: str
    not_null: bool


@dataclass(frozen=True)
class Analysis:
    parameters: dict[str, Column]
    columns: list[Column]


def analyse(engine: str, schema: list[Statement], queries: Iterable[Query]) -> dict[str, Analysis]:
    """Type-check the queries against the schema."""
    config = {"engine": engine, "schema": "schema.sql", "queries": "queries.sql"}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "schema.sql").write_text(_schema_input(engine, schema), "utf-8")
        (folder / "queries.sql").write_text("\n\n".join(map(_query_input, queries)), "utf-8")
        (folder / "sqlc.json").write_text(
            json.dumps({"version": "2", "sql": [config | {"gen": {"json": {"out": "."}}}]})
        )
        sqlc = Path(sysconfig.get_path("scripts"), "sqlc")
        run = subprocess.run([sqlc, "generate"], cwd=folder, capture_output=True, text=True)
        if run.returncode:
            raise GenerationError(f"sqlc rejects the {engine} SQL:\n{_locate(run.stderr, folder)}")
        report = json.loads((folder / "codegen_request.json").read_text("utf-8"))
    return {
        query["name"]: Analysis(
            {p["column"]["name"]: _column(p["column"]) for p in reversed(query["params"])},
            [_column(column) for column in query["columns"]],
        )
        for query in report["queries"]
    }


def _schema_input(engine: str, schema: list[Statement]) -> str:
    shapes = re.compile(r"(CREATE|ALTER) (OR REPLACE )?(TABLE|VIEW)")
    kept = [statement.sql for statement in schema if shapes.match(statement.sql)]
    return _parsable("\n".join([SYSTEM_TABLES[engine], *kept]))


def _parsable(text: str) -> str:
    for unparsed, stand_in in UNPARSED.items():
        text = text.replace(unparsed, stand_in)
    return text


def _query_input(query: Query) -> str:
    # MySQL's LIMIT takes no function call, not even sqlc's own.
    sql = re.sub(r"LIMIT :\w+", "LIMIT 1", _parsable(query.sql))
    sql = PARAMETER.sub(lambda m: f"sqlc.arg({m[1]})" if m[1] else m[0], sql)
    return f"-- name: {query.name} {COMMANDS.get(query.suffix, ':exec')}\n{sql}"


def _locate(errors: str, folder: Path) -> str:
    """Replace each line number of the temporary file with the name of the query that it is in."""
    lines = (folder / "queries.sql").read_text("utf-8").splitlines()

    def name(match: re.Match[str]) -> str:
        headers = [line for line in lines[: int(match[1])] if line.startswith("-- name: ")]
        return headers[-1].split()[2] if headers else match[0]

    return re.sub(r"queries\.sql:(\d+):\d+", name, errors)


def _column(column: dict[str, Any]) -> Column:
    sql_type = column["type"]["name"].lower()
    if sql_type == "tinyint" and column["length"] == 1:
        sql_type = "boolean"
    return Column(column["name"], sql_type, column["not_null"])
