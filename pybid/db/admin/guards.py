"""The triggers as the migrations define them, and how a database's own differ."""

import re
from dataclasses import dataclass
from functools import cache

from pybid.db.database import Database
from pybid.db.resources import migration_files

# A trigger runs to the first semicolon that is followed by a blank line and a new statement.
_TRIGGER = re.compile(
    r"^DROP TRIGGER (?:IF EXISTS )?(?P<dropped>\w+)"
    r"|^CREATE TRIGGER (?:IF NOT EXISTS )?(?P<name>\w+).*?;$(?=\n\n\S|\n\Z)",
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class GuardFaults:
    none_visible: bool
    missing: list[str]
    altered: list[str]


@cache
def defined_guards(engine: str) -> dict[str, str]:
    """Each trigger's CREATE statement by name, in the order of creation."""
    guards: dict[str, str] = {}
    for path in migration_files(engine).values():
        for match in _TRIGGER.finditer(path.read_text("utf-8")):
            if match["dropped"]:
                guards.pop(match["dropped"], None)
            else:
                guards[match["name"]] = match[0]
    return guards


def find_guard_faults(db: Database) -> GuardFaults:
    """The guards that are gone, and those whose text is not the migration's."""
    defined = defined_guards(db._session.engine.name)
    installed = {guard.name: guard.definition for guard in db.queries.list_installed_guards()}
    return GuardFaults(
        none_visible=not installed,
        missing=[name for name in defined if name not in installed],
        altered=[
            name
            for name, sql in defined.items()
            if name in installed and _tokens(installed[name]) != _tokens(sql)
        ],
    )


def _tokens(sql: str) -> list[str]:
    """A trigger's text, less the layout, quoting and case that a dump and restore may change."""
    return re.findall(r"\w+|[^\s;'\"`]", sql.replace("IF NOT EXISTS ", "").lower())
