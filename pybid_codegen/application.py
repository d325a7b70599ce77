"""`pybid generate`: one module of an application's own queries."""

import ast
import re
from pathlib import Path

from .kinds import KINDS, Kind
from .migrations import read_migrations
from .project import check_project
from .python import Target, batch, mapping, tidy
from .queries import Query
from .signatures import Signature
from .text import ENGINES, GenerationError, code_only, outermost

__all__ = ["GenerationError", "generate_module", "is_current", "write_module"]

NOTICE = "Written by `pybid generate`. Do not edit."

_ROOT = Path(__file__).parent.parent
# A wheel carries the migrations inside pybid; a checkout has them beside it.
_PYBID_MIGRATIONS = next(filter(Path.is_dir, [_ROOT / "pybid/migrations", _ROOT / "migrations"]))

_HEAD = f'''"""{NOTICE}"""

import datetime as dt
import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import pybid
'''
_CLASS = '''

class Queries:
    """The application's own queries. A write joins an open `db.transaction()`."""

    def __init__(self, db: pybid.Database) -> None:
        self._db = db
'''
# The module may outlive this version of pybid, so it carries what it uses of these itself.
_ALIASES = {
    "Json": 'Json: TypeAlias = bool | int | float | str | list["Json"] | dict[str, "Json"] | None',
    "_Row": "_Row: TypeAlias = tuple[Any, ...]",
}
_HELPERS = {
    "_first": """
def _first(rows: list[_Row]) -> _Row | None:
    return rows[0] if rows else None
""",
    "_value": """
def _value(rows: list[_Row]) -> Any:
    return rows[0][0] if rows else None
""",
    "_read_int": """
def _read_int(value: float) -> int:
    if value != int(value):
        raise pybid.InvalidValue(f"A query gave {value} for an int. Declare it a float.")
    return int(value)
""",
    "_read_time": """
def _read_time(text: str) -> dt.datetime:
    moment = dt.datetime.fromisoformat(text)
    return moment.astimezone(dt.UTC) if moment.tzinfo else moment.replace(tzinfo=dt.UTC)
""",
    "_read_json": """
def _read_json(value: object) -> Json:
    found: Json = json.loads(str(value))  # SQLite stores a bare number as one
    return found
""",
    "_write_window": """
def _write_window(moment: dt.datetime) -> str:
    if moment.utcoffset() is None:
        raise pybid.InvalidValue(f"{moment} has no time zone.")
    return moment.astimezone(dt.UTC).isoformat(timespec="seconds").replace("+00:00", "Z")
""",
}
# Each kind's type, reading and writing. `Database.execute` itself takes dates, times and floats.
_KINDS = {
    "int": ("int", "_read_int({})", "{}"),
    "float": ("float", "float({})", "float({})"),
    "date": ("dt.date", "dt.date.fromisoformat({})", "{}"),
    "time": ("dt.time", "dt.time.fromisoformat({})", "{}"),
    "datetime": ("dt.datetime", "_read_time({})", "{}"),
    "window": ("dt.datetime", "_read_time({})", "_write_window({})"),
    "json": ("Json", "_read_json({})", "json.dumps({})"),
    "lifecycle": ("pybid.BidYearLifecycle", "pybid.BidYearLifecycle({})", "{}.value"),
}
_TAKEN = ("Any", "False", "Iterable", "Json", "Literal", "None", "Queries", "True", "TypeAlias")


class _Application(Target):
    def __init__(self, queries: dict[str, dict[str, Query]]) -> None:
        self.kinds = KINDS | {k: Kind(KINDS[k].sql_types, *own) for k, own in _KINDS.items()}
        self._queries = queries

    def call(self, query: Query, values: dict[str, str]) -> str:
        sql = _constant(query) + "[self._db.dialect]" * (len(self._texts(query)) > 1)
        parameters = batch(values) if query.suffix == "*!" else mapping(values)
        rows = f"self._db.execute({sql}, {parameters})" if values else f"self._db.execute({sql})"
        ways = {"^": "_first({})", "$": "_value({})", "!": "{}.row_count", "<!": "{}.new_id"}
        return ways.get(query.suffix, "{}").format(rows)

    def written(self, query: Query, call: str) -> tuple[str, str]:
        if query.suffix == "!":
            return "int", f"return {call}"
        if all(_adds_one_row(twins[query.name]) for twins in self._queries.values()):
            return "int", f"return {call} or 0"
        return "int | None", f"return {call}"

    def sql(self, query: Query) -> str:
        texts = self._texts(query)
        each = ", ".join(f"{engine!r}: {text}" for engine, text in texts.items())
        return f"\n{_constant(query)} = {f'{{{each}}}' if len(texts) > 1 else texts.popitem()[1]}\n"

    def _texts(self, query: Query) -> dict[str, str]:
        """A query's text by engine, as Python: just one, unless they differ."""
        texts = {engine: _quote(twins[query.name].sql) for engine, twins in self._queries.items()}
        return texts if len(set(texts.values())) > 1 else dict([texts.popitem()])


def generate_module(folder: Path, migrations: Path | None = None) -> str:
    """The module for a folder of queries. A mistake raises `GenerationError`."""
    engines = _engines(migrations)
    statements = {engine: read_migrations(_PYBID_MIGRATIONS / engine) for engine in ENGINES}
    if migrations:
        for engine in engines:
            statements[engine] += read_migrations(migrations, migrations / engine)
    with check_project(folder, statements, engines) as project:
        return tidy(_render(_Application(project.queries), project.signatures))


def is_current(module: Path, code: str) -> bool:
    """Whether a file has this code. The application's own formatter may have laid it out anew."""
    try:
        return _meaning(module.read_bytes()) == _meaning(code.encode())
    except (FileNotFoundError, SyntaxError, ValueError):
        return False


def write_module(module: Path, code: str) -> None:
    """Write it whole or not at all, and never over a file that somebody wrote."""
    old = module.read_bytes() if module.exists() else b""
    if old.strip() and NOTICE.encode() not in old:
        raise GenerationError(
            module, "pybid generate did not write this; remove it, or name another"
        )
    module.parent.mkdir(parents=True, exist_ok=True)
    draft = module.with_name(f".{module.name}.tmp")
    try:
        draft.write_bytes(code.encode())
        draft.replace(module)
    finally:
        draft.unlink(missing_ok=True)


def _meaning(code: bytes) -> str:
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
            node.value.value = " ".join(str(node.value.value).split())
    return ast.dump(tree)


def _engines(migrations: Path | None) -> list[str]:
    """Both, unless all the application's migrations are in one engine's subfolder."""
    if not migrations or any(migrations.glob("*.sql")):
        return list(ENGINES)
    return [engine for engine in ENGINES if (migrations / engine).is_dir()] or list(ENGINES)


def _render(target: _Application, signatures: list[Signature]) -> str:
    for query in (signature.query for signature in signatures):
        if query.record in _TAKEN:
            raise query.error(f"cannot call its record {query.record}; the module uses that name")
    code = "".join(
        [
            target.records(signatures),
            _CLASS,
            *map(target.method, signatures),
            target.readers(signatures),
        ]
    )
    code += "".join(text for name, text in _HELPERS.items() if re.search(rf"\b{name}\(", code))
    aliases = (f"\n{text}" for name, text in _ALIASES.items() if re.search(rf"\b{name}\b", code))
    return "".join([_HEAD, *aliases, "\n", code, *(target.sql(s.query) for s in signatures)])


def _adds_one_row(query: Query) -> bool:
    return bool(
        re.fullmatch(r"(?is)\s*INSERT\s+INTO\s.*\bVALUES\s*\(\s*\)\s*", outermost(query.sql))
    )


def _constant(query: Query) -> str:
    return f"_{query.name.upper()}"


def _quote(sql: str) -> str:
    """SQL as a Python string that reads well, with every character of its own strings kept."""
    if "\n" not in "".join(re.findall(r"'[^']*'", code_only(sql))):
        sql = re.sub(r"\s+\n", "\n", sql)  # where comments stood
    return '"""\n' + re.sub(r'\\|"(?=")', r"\\\g<0>", sql.strip()) + '\n"""'
