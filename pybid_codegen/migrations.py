"""Read migration files into statements."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import sqlparse

from .text import STRING, Place, code_only, read, without_comments


@dataclass(frozen=True)
class Statement:
    comment: str
    """The comment lines straight above it."""
    sql: str
    """Without its semicolon."""
    place: Place


def read_migrations(*folders: Path) -> list[Statement]:
    """Every statement of the folders' migrations, in the order of the files' names."""
    paths: Iterable[Path] = (path for folder in folders for path in folder.glob("*.sql"))
    return [
        statement
        for path in sorted(paths, key=lambda path: path.name)
        if not path.name.endswith((".rollback.sql", ".down.sql"))
        for statement in _read_file(path)
    ]


def _read_file(path: Path) -> Iterator[Statement]:
    whole, offset = read(path), 0
    for text in sqlparse.split(whole):  # as yoyo splits it
        offset = whole.index(text, offset)
        code = code_only(text)
        start, end = len(code) - len(code.lstrip()), len(code.rstrip().removesuffix(";"))
        if start < end:
            comment = text[:start].split("\n\n")[-1].removeprefix("-- transactional: false\n")
            place = Place(path, whole.count("\n", 0, offset + start) + 1)
            yield _unguarded(Statement(comment, text[start:end], place))
        offset += len(text)


def _unguarded(statement: Statement) -> Statement:
    """The DDL inside `SET @ddl = …`, by which a MySQL migration makes it safe to repeat."""
    if re.match(r"SET\s+@", statement.sql, re.IGNORECASE):
        for string in re.finditer(STRING, without_comments(statement.sql)):
            if ddl := re.match(r"'\s*(?=(ALTER|CREATE|DROP|RENAME)\s)", string[0], re.IGNORECASE):
                lines = statement.sql.count("\n", 0, string.start() + ddl.end())
                sql = textwrap.dedent(string[0][1:-1].replace("''", "'")).strip()
                return Statement(statement.comment, sql, statement.place.below(lines))
    return statement
