"""The schema as the migrations leave it, with every DROP and ALTER carried out."""

import re
from collections.abc import Callable, Iterable

from .migrations import Statement
from .tables import Table, create_table
from .text import NAME, GenerationError, match, without_comments

_CREATE = (
    r"CREATE (?:OR REPLACE |UNIQUE |TEMP\w* |SQL SECURITY \w+ |\w+\s*=\s*\S+ )*"
    rf"(TABLE|VIEW|INDEX|TRIGGER|FUNCTION|PROCEDURE) (IF NOT EXISTS )?{NAME}"
)
_DROP = r"DROP (TABLE|VIEW|INDEX|TRIGGER|FUNCTION|PROCEDURE) (?:IF EXISTS )?(.*?)(?: ON .*)?$"


class Schema:
    def __init__(self, statements: Iterable[Statement]) -> None:
        self._tables: dict[str, Table] = {}
        self._views: dict[str, Statement] = {}
        self._arrivals: list[str] = []
        """The names as they first came, so that what is made again keeps its place."""
        self.routines: dict[str, Statement] = {}
        self.triggers: dict[str, tuple[str, Statement]] = {}
        """Each with its table, in the order of creation, which is the order of firing."""
        for statement in statements:
            self._apply(statement)

    @property
    def tables(self) -> dict[str, Table]:
        """Parents before children."""
        names = self._ordered(self._tables, lambda name: self._tables[name].parents)
        return {name: self._tables[name] for name in names}

    @property
    def views(self) -> dict[str, Statement]:
        """Each after the views that it reads."""

        def words(name: str) -> list[str]:
            return re.findall(r"\w+", without_comments(self._views[name].sql).lower())

        return {name: self._views[name] for name in self._ordered(self._views, words)}

    def _ordered(self, names: Iterable[str], needs: Callable[[str], list[str]]) -> list[str]:
        waiting, ordered = set(names), []

        def visit(name: str) -> None:
            if name in waiting:
                waiting.remove(name)
                for needed in needs(name):
                    visit(needed)
                ordered.append(name)

        for name in self._arrivals:
            visit(name)
        return ordered

    def _apply(self, statement: Statement) -> None:
        """Statements that change only rows or settings are passed over."""
        sql = without_comments(statement.sql)
        if found := match(_CREATE, sql):
            self._create(statement, found)
        elif found := match(_DROP, sql):
            for name in re.findall(r"\w+", found[2].lower()):
                self._drop(found[1].upper(), name)
        elif found := match(rf"ALTER TABLE {NAME} RENAME (?:TO |AS )?{NAME}$", sql):
            self._rename(self._table(found[1], statement), found[2].lower())
        elif found := match("RENAME TABLE ", sql):
            for old, new in re.findall(rf"(?i){NAME}\s+TO\s+{NAME}", sql[found.end() :]):
                self._rename(self._table(old, statement), new.lower())
        elif found := match(rf"ALTER TABLE {NAME}", sql):
            self._table(found[1], statement).alter(statement, found.end())

    def _create(self, statement: Statement, head: re.Match[str]) -> None:
        kind, name = head[1].upper(), head[3].lower()
        self._arrivals.append(name)
        if kind == "TABLE":
            if name in self._tables and not head[2]:
                first = self._tables[name].source.place
                raise GenerationError(statement.place, f"{name} already exists; see {first}")
            self._tables.setdefault(name, create_table(name, statement, head.end()))
        elif kind in ("INDEX", "TRIGGER"):
            on = match(rf".*? ON {NAME}", head.string[head.end() :])
            if not on:
                raise GenerationError(statement.place, f"{name} needs ON and a table")
            if kind == "INDEX":
                self._table(on[1], statement).indexes.setdefault(name, statement)
            elif not (head[2] and name in self.triggers):
                self.triggers.pop(name, None)
                self.triggers[name] = on[1].lower(), statement
        else:
            group = self._views if kind == "VIEW" else self.routines
            if not (head[2] and name in group):
                group[name] = statement

    def _drop(self, kind: str, name: str) -> None:
        if kind == "INDEX":
            for table in self._tables.values():
                table.drop_key(name)
        elif kind == "TRIGGER":
            self.triggers.pop(name, None)
        elif kind in ("TABLE", "VIEW"):
            (self._tables if kind == "TABLE" else self._views).pop(name, None)
            self.triggers = {key: on for key, on in self.triggers.items() if on[0] != name}
        else:
            self.routines.pop(name, None)

    def _rename(self, table: Table, name: str) -> None:
        """What stands on the table goes with it. As under legacy_alter_table, nothing else does."""
        old = table.name

        def moved(statement: Statement) -> Statement:
            sql = re.sub(rf"(?i)\b(ON|TABLE)(\s+){old}\b", rf"\1\2{name}", statement.sql, count=1)
            return Statement(statement.comment, sql, statement.place)

        self._arrivals.append(name)
        self._tables[name] = self._tables.pop(old)
        table.name, table.source = name, moved(table.source)
        table.indexes = {key: moved(index) for key, index in table.indexes.items()}
        table.alterations = list(map(moved, table.alterations))
        for key, (on, trigger) in self.triggers.items():
            if on == old:
                self.triggers[key] = name, moved(trigger)

    def _table(self, name: str, statement: Statement) -> Table:
        if name.lower() not in self._tables:
            raise GenerationError(statement.place, f"there is no table {name}")
        return self._tables[name.lower()]
