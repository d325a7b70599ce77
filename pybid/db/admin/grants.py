"""The least that each kind of MySQL account needs."""

from pybid.errors import InvalidValue
from pybid.generated.catalog import WRITES

_MIGRATING = (
    "SELECT, INSERT, UPDATE, DELETE, CREATE, ALTER, DROP, INDEX, REFERENCES, TRIGGER,"
    " CREATE VIEW, SHOW VIEW, LOCK TABLES"
)


def grant_statements(database: str, accounts: dict[str, str], host: str) -> dict[str, list[str]]:
    """The GRANT statements of the `migrating`, `application` and `read_only` accounts."""
    # On a whole database, '_' and '%' are wildcards unless escaped.
    everything = _quote(database.replace("_", r"\_").replace("%", r"\%")) + ".*"
    rights = {
        "migrating": [(_MIGRATING, everything)],
        "application": [
            ("SELECT", everything),
            *((", ".join(verbs), f"{_quote(database)}.{table}") for table, verbs in WRITES.items()),
        ],
        "read_only": [("SELECT", everything)],
    }
    return {
        role: [
            f"GRANT {verbs} ON {target} TO {_quote(accounts[role])}@{_quote(host)};"
            for verbs, target in grants
        ]
        for role, grants in rights.items()
    }


def _quote(name: str) -> str:
    if not name or not name.isprintable():
        raise InvalidValue(f"{name!r} cannot be the name of a database, an account or a host.")
    return "`" + name.replace("`", "``") + "`"
