"""The least that each kind of MySQL account needs."""

from contextlib import suppress
from dataclasses import replace

from pybid.db.admin.definitions import defined
from pybid.db.engines import open_engine
from pybid.db.engines.base import Engine
from pybid.db.url import Location, MysqlUrl, parse_url
from pybid.errors import DatabaseUnavailable, InvalidValue
from pybid.generated.catalog import WRITES

_MIGRATING = (
    "SELECT, INSERT, UPDATE, DELETE, CREATE, ALTER, DROP, INDEX, REFERENCES, TRIGGER,"
    " CREATE VIEW, SHOW VIEW, LOCK TABLES, CREATE ROUTINE, ALTER ROUTINE, EXECUTE"
)


def list_grants(
    url: Location | None = None,
    *,
    database: str | None = None,
    migrating: str = "pybid_migrate",
    application: str = "pybid_app",
    read_only: str = "pybid_read",
    host: str = "%",
    partial_revokes: bool | None = None,
) -> dict[str, list[str]]:
    """The GRANT statements of the `migrating`, `application` and `read_only` accounts.

    The database defaults to that of a MySQL `url`, else "pybid". A name with `_` or `%` is written
    to suit the server's `partial_revokes`, which is asked for at `url` unless it is given.
    """
    target = None if url is None else parse_url(url)
    server = target if isinstance(target, MysqlUrl) else None
    database = database or (server.database if server else "pybid")
    if server and partial_revokes is None and {"_", "%"} & set(database):
        # Its accounts and its database may not exist yet.
        catalog = replace(server, database="information_schema")
        with suppress(DatabaseUnavailable), open_engine(catalog) as engine:
            partial_revokes = _has_partial_revokes(engine)
    everything = _everything_in(database, partial_revokes=bool(partial_revokes))
    functions = (name.name for name in defined("mysql") if name.kind == "function")
    reading = [
        ("SELECT", everything),
        *(("EXECUTE", f"FUNCTION {_quote(database)}.{function}") for function in functions),
    ]
    writing = [(", ".join(verbs), f"{_quote(database)}.{table}") for table, verbs in WRITES.items()]
    roles = {
        "migrating": (migrating, [(_MIGRATING, everything)]),
        "application": (application, reading + writing),
        "read_only": (read_only, reading),
    }
    return {
        role: [_grant(verbs, on, user, host) for verbs, on in grants]
        for role, (user, grants) in roles.items()
    }


def migrating_grant(engine: Engine) -> str:
    """The GRANT that would let this connection's account migrate."""
    user, _, host = engine.admin("get_account").rpartition("@")
    database = engine.admin("get_database")
    everything = _everything_in(database, partial_revokes=_has_partial_revokes(engine))
    return _grant(_MIGRATING, everything, user, host)


def _has_partial_revokes(engine: Engine) -> bool:
    return ("partial_revokes", "ON") in engine.execute("SHOW VARIABLES LIKE 'partial_revokes'")


def _everything_in(database: str, *, partial_revokes: bool) -> str:
    """On a whole database, '_' and '%' are wildcards, except under partial_revokes."""
    escaped = database.replace("_", r"\_").replace("%", r"\%")
    return f"{_quote(database if partial_revokes else escaped)}.*"


def _grant(verbs: str, on: str, user: str, host: str) -> str:
    return f"GRANT {verbs} ON {on} TO {_quote(user)}@{_quote(host)};"


def _quote(name: str) -> str:
    if not name or not name.isprintable():
        raise InvalidValue(f"{name!r} cannot be the name of a database, an account or a host.")
    return "`" + name.replace("`", "``") + "`"
