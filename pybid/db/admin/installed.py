"""What a database holds, as far as the account may see, and whether it says what it should."""

import json
import re
from contextlib import suppress

from pybid.db import ledger
from pybid.db.admin.definitions import Definitions, Name, defined, read_sqlite, read_statements
from pybid.db.admin.sqltext import STRING, bracketed, tokens
from pybid.db.engines.base import Engine
from pybid.errors import PybidError

# What a server adds to the text of a key or a guard, or leaves out of it, to no effect.
_NOISE = re.compile(
    r"IF NOT EXISTS|ON (DELETE|UPDATE) (RESTRICT|NO ACTION)|USING (HASH|BTREE)"
    r"|/\*!\d+ INVISIBLE \*/|(?<=FOR EACH ROW)\s+(FOLLOWS|PRECEDES)\s+\w+"
)
# MySQL marks each text with the character set of the client that sent it.
_CHARSET = re.compile(rf"(?:\b_[a-z0-9]+)?({STRING})")
_HINT = r" FORCE INDEX \(`\w+`\)"
_HINTS = re.compile(f"(?:{_HINT})+")
_EXPLAIN = "EXPLAIN FORMAT = TRADITIONAL"
# Without merging, as when it stored the view. It would word a NOT in another way.
_EXPLAIN_ON_MARIADB = "SET STATEMENT optimizer_switch = 'derived_merge=off' FOR EXPLAIN EXTENDED"
_REWORDED = 1003
_agreed: set[tuple[str, str, str]] = set()
"""The pairs of texts that a version of the server has already found to be the same."""


def read_installed(engine: Engine) -> Definitions:
    if engine.name == "sqlite":
        with engine.translating():
            return read_sqlite(engine.connection)
    objects = ledger.list_objects(engine)
    tables = (n.name for n in defined(engine.name) if objects.get(n.name) == "TABLE")
    statements = (engine.execute(f"SHOW CREATE TABLE {table}")[0][1] for table in tables)
    return read_statements(statements) | _read_guards_and_views(engine)


def is_same(engine: Engine, name: Name, installed: str) -> bool:
    """Whether an object's text in the database says what its migration says."""
    wanted = defined(engine.name)[name]
    if engine.name == "sqlite":
        return tokens(installed) == tokens(wanted)
    if name.kind == "view":
        return _is_same_query(engine, _select(wanted), _select(installed))
    if name.kind == "check":
        (rule, _), (found, options) = bracketed(wanted), bracketed(installed)
        queries = (f"SELECT ({text}) AS holds FROM {name.table}" for text in (rule, found))
        return "NOT ENFORCED" not in options and _is_same_query(engine, *queries)
    # MySQL shows a quote inside a guard's text once, where the migration doubles it.
    shown = re.sub(STRING, lambda text: "'" + text[0][1:-1].replace("''", "'") + "'", wanted)
    found_text, *texts = (tokens(_NOISE.sub("", sql)) for sql in (installed, wanted, shown))
    return found_text in texts


def _read_guards_and_views(engine: Engine) -> Definitions:
    """A server hides these from an account that could not change them, so ask in three ways."""
    wanted = {name for name in defined(engine.name) if name.kind in ("guard", "view")}
    found: Definitions = {}
    here = f"`{engine.admin('get_database')}`."  # a server puts this before each table of a view
    for query in ("list_definitions", "list_definitions_by_view", "call_installed_definitions"):
        with suppress(PybidError):  # the view or the function may be lost, or not granted
            rows = engine.admin(query)
            for kind, name, sql in json.loads(rows) if isinstance(rows, str) else rows:
                if sql:
                    text = sql if kind == "guard" else f"AS {sql.replace(here, '')}"
                    found.setdefault(Name(kind, name), text)
        if wanted <= found.keys():
            break
    return found


def _select(view: str) -> str:
    return re.split(r"\bAS\b", view, maxsplit=1)[1]


def _is_same_query(engine: Engine, wanted: str, installed: str) -> bool:
    """A server keeps views and checks in its own words, which differ from version to version.

    So it is asked to put both texts in those words. A plan may shift between the two
    answers, so a difference counts only if it shows twice.
    """
    installed = installed.replace("\\'", "''")  # this session reads a backslash as itself
    wanted, installed = (_CHARSET.sub(r"\1", sql) for sql in (wanted, installed))
    question = (engine.connection.get_server_info(), wanted, installed)
    for _ in range(2):
        with suppress(PybidError):  # a replaced view need not even be readable
            if question in _agreed or _reword(engine, wanted) == _reword(engine, installed):
                _agreed.add(question)
                return True
    return False


def _reword(engine: Engine, select: str) -> str:
    """A query in the server's own words, which it gives as a note on the plan."""
    is_mariadb = "MariaDB" in engine.connection.get_server_info()
    engine.execute(f"{_EXPLAIN_ON_MARIADB if is_mariadb else _EXPLAIN} {_standing_alone(select)}")
    [words] = (text for _, code, text in engine.execute("SHOW WARNINGS") if code == _REWORDED)
    # Each time that it rewords a hint of several indexes, it reverses them.
    return _HINTS.sub(lambda hints: "".join(sorted(re.findall(_HINT, hints[0]))), words)


def _standing_alone(select: str) -> str:
    """A query with the views that it reads written in, since to explain one takes a privilege."""
    views = {n.name: _select(sql) for n, sql in defined("mysql").items() if n.kind == "view"}
    needed: dict[str, str] = {}

    def add_views_of(sql: str, within: tuple[str, ...]) -> None:
        for name in re.findall(r"(?i)\b(?:FROM|JOIN)[\s(]+`?(\w+)", sql):
            if name in views and name not in within:
                add_views_of(views[name], (*within, name))
                needed.setdefault(name, views[name])

    add_views_of(select, ())
    named = ", ".join(f"{name} AS ({sql})" for name, sql in {**needed, "subject": select}.items())
    return f"WITH {named} SELECT * FROM subject LIMIT 0"
