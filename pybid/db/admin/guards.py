"""How a database's guards, views, keys and checks differ from those of the migrations."""

from pybid.db.admin.definitions import Name, defined
from pybid.db.admin.installed import is_same, read_installed
from pybid.db.database import Database

_WAY_OUT = "Create it again from its migration."
_BLIND = (
    "No guard can be found. Either all are gone, or this account may not see them: it needs the"
    " function installed_definitions, and the EXECUTE on it that `pybid grants` prints."
)


def defined_guards(engine: str) -> dict[str, str]:
    """Each trigger's CREATE statement by name, in the order of creation."""
    return {name.name: sql for name, sql in defined(engine).items() if name.kind == "guard"}


def find_schema_faults(db: Database) -> list[tuple[str, str]]:
    """A code and a message for each table, guard, view, key or check that is lost or altered.

    A code is the kind with `_missing` or `_altered`. What a site has added is no fault.
    """
    engine = db._session.engine
    installed = read_installed(engine)
    faults, passed_over = [], {"function"}
    if engine.name == "mysql" and not any(name.kind == "guard" for name in installed):
        faults.append(("guard_missing", _BLIND))
        passed_over |= {"guard", "view"}
    for name in defined(engine.name):
        if name.kind in passed_over or (name.table and Name("table", name.table) not in installed):
            continue
        if name not in installed:
            faults.append((f"{name.kind}_missing", f"{_title(name)} is missing. {_WAY_OUT}"))
        elif name.kind != "table" and not is_same(engine, name, installed[name]):
            faults.append((f"{name.kind}_altered", f"{_title(name)} has been altered. {_WAY_OUT}"))
    return faults


def _title(name: Name) -> str:
    if name.name == "PRIMARY":
        return f"The primary key of {name.table}"
    return f"The {name.kind} {name.name}" + (f" of {name.table}" if name.table else "")
