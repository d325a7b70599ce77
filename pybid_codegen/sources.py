"""Read the hand-written SQL: the named queries and the migrations' statements."""

import re
from dataclasses import dataclass
from pathlib import Path

import sqlparse

from . import ENGINES, GenerationError

HEADER = re.compile(r"(?P<name>\w+)\((?P<parameters>[\w, ]*)\)(?P<suffix>|\^|\$|!|<!|\*!)")
PARAMETER = re.compile(r"'[^']*'|:(\w+)")  # a quoted text matches too, with no name
GUARDED_ALTER = re.compile(r"SET @ddl.*?'\s*(ALTER TABLE.*?)\s*', 'DO 0'.*", re.DOTALL)


@dataclass(frozen=True)
class Query:
    name: str
    parameters: tuple[str, ...]
    suffix: str
    doc: str
    record: str | None
    """From `-- record:`, the dataclass of a result row, or of a batch's input row."""
    declared: dict[str, str]
    """From `-- types:`, the types that sqlc cannot work out. `:name` is a parameter alone."""
    sql: str


@dataclass(frozen=True)
class Statement:
    comment: str
    sql: str


def read_queries(root: Path) -> dict[str, dict[str, Query]]:
    """Each engine's queries by name: the shared ones, then its own."""
    found: dict[str, dict[str, Query]] = {engine: {} for engine in ENGINES}
    for engine, queries in found.items():
        for path in [*sorted(root.glob("sql/*.sql")), *sorted(root.glob(f"sql/{engine}/*.sql"))]:
            for block in path.read_text("utf-8").split("-- name: ")[1:]:
                query = _parse_query(block, path)
                if queries.setdefault(query.name, query) is not query:
                    raise GenerationError(f"{query.name} is defined twice for {engine}")
    for engine, queries in found.items():
        if missing := set().union(*found.values()) - queries.keys():
            raise GenerationError(f"{', '.join(sorted(missing))} is missing for {engine}")
    return found


def _parse_query(block: str, path: Path) -> Query:
    header, *lines = block.strip().splitlines()
    comments = [line.removeprefix("-- ") for line in lines if line.startswith("--")]
    record = [line.split()[1] for line in comments if line.startswith("record: ")]
    types = ", ".join(line[7:] for line in comments if line.startswith("types: "))
    doc = "\n".join(line for line in comments if not line.startswith(("record: ", "types: ")))
    match = HEADER.fullmatch(header)
    if not match or not doc:
        raise GenerationError(f"{path.name}: {header} needs a parameter list and a comment")
    query = Query(
        name=match["name"],
        parameters=tuple(re.findall(r"\w+", match["parameters"])),
        suffix=match["suffix"],
        doc=doc,
        record=record[0] if record else None,
        declared=dict(re.findall(r"(:?\w+) (\w+\??)", types)),
        sql="\n".join(line for line in lines if not line.startswith("--")),
    )
    if set(query.parameters) != set(filter(None, PARAMETER.findall(query.sql))):
        raise GenerationError(f"{query.name} must list exactly the parameters that it uses")
    if "!" not in query.suffix and query.sql.startswith(("INSERT", "UPDATE", "DELETE")):
        raise GenerationError(f"{query.name} writes, and so needs '!' to keep it out of Querier")
    return query


def read_schema(root: Path, engine: str) -> list[Statement]:
    """Every statement of an engine's migrations, in order, with each guarded ALTER unwrapped."""
    statements = []
    for path in sorted(root.glob(f"migrations/{engine}/*.sql")):
        if path.name.endswith(".rollback.sql"):
            continue
        for text in sqlparse.split(path.read_text("utf-8")):
            start = re.search(r"^[A-Z]", text, re.MULTILINE)
            if not start or text[start.start() :].startswith(("PREPARE", "EXECUTE")):
                continue
            comment = text[: start.start()].split("\n\n")[-1]
            sql = text[start.start() :]
            if guarded := GUARDED_ALTER.match(sql):
                sql = guarded[1].replace("''", "'").replace("\n        ", "\n    ") + ";"
            statements.append(Statement(comment.removeprefix("-- transactional: false\n"), sql))
    return statements
