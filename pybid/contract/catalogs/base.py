"""A live table as every engine describes it, and a way to ask its checks about a value."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from pybid.contract.catalogs.sqltext import Sql
from pybid.contract.dialects import Dialect
from pybid.contract.model import Kind, Value
from pybid.errors import PybidError

Query = Callable[[str, Sequence[Any]], Sequence[Sequence[Any]]]
Row = Mapping[str, Value | None]

VALUE = "\0"
"""Marks a parameter's place in SQL, where no name or string can hold this character."""

MAX_PROBE = 1_000_000  # characters; a longer limit is not tried

INTEGERS = frozenset({Kind.INTEGER, Kind.BIGINT})

_RAISES = re.compile(
    r"\braise \( (abort|fail|rollback)\b|\bsignal\b|\braise (?!\(|debug|info|log|notice|warning)"
)
_BRANCHES = re.compile(r"\b(if|case|when|where)\b(?! tg_op\b)")

_SAMPLES: dict[Kind, tuple[Value, Value]] = {
    Kind.STRING: ("A", "1"),
    Kind.INTEGER: (1, 0),
    Kind.NUMBER: (1.0, 0.0),
    Kind.BOOLEAN: (True, False),
    Kind.UUID: ("00000000-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000002"),
    Kind.DATE: ("2001-01-01", "2101-01-01"),
    Kind.DATE_TIME: ("2001-01-01 00:00:00", "2101-01-01 00:00:00"),
    Kind.JSON: ("{}", "[]"),
}


@dataclass
class LiveColumn:
    name: str
    type: str
    kinds: frozenset[Kind]  # what the type can stand for
    nullable: bool
    has_default: bool
    cast: str = VALUE  # makes a parameter compare as the column does
    length: int | None = None
    bounds: tuple[int, int] | None = None
    labels: list[str] | None = None  # of a native enum type
    expression: Sql | None = None  # of a generated column
    follows_updates: bool = False
    is_native: bool = False  # a true boolean or JSON type, which needs no check

    @property
    def samples(self) -> tuple[Value, Value]:
        return next((_SAMPLES[kind] for kind in _SAMPLES if kind in self.kinds), ("", ""))


@dataclass
class LiveKey:
    target: str
    pairs: dict[str, str]
    cascades: bool


@dataclass
class LiveTrigger:
    events: set[str]
    body: Sql
    limited: bool = False  # by a WHEN clause or a list of columns
    condition: Sql = field(default_factory=lambda: Sql([]))

    @property
    def can_refuse(self) -> bool:
        return _RAISES.search(self.body.outline) is not None

    @property
    def always_refuses(self) -> bool:
        outline = self.body.outline
        refusal = _RAISES.search(outline)
        if refusal is None or self.limited:
            return False
        return not _BRANCHES.search(outline[: outline.find(";", refusal.start()) + 1 or None])

    def mentions(self, name: str) -> bool:
        return name.lower() in self.body.names() | self.condition.names()


@dataclass
class LiveTable:
    name: str
    columns: dict[str, LiveColumn]  # by `Catalog.fold` of the name, as are the keys' columns
    primary_key: set[str] = field(default_factory=set)
    uniques: list[set[str]] = field(default_factory=list)
    foreign_keys: list[LiveKey] = field(default_factory=list)
    checks: list[Sql] = field(default_factory=list)
    triggers: list[LiveTrigger] = field(default_factory=list)

    def checks_on(self, *columns: str) -> list[Sql]:
        names = {column.lower() for column in columns}
        return [check for check in self.checks if names & check.names()]

    def read_by(self, check: Sql) -> dict[str, LiveColumn]:
        names = check.names()
        return {key: column for key, column in self.columns.items() if key.lower() in names}


class Catalog(ABC):
    dialect: ClassVar[Dialect]
    placeholder: ClassVar[str] = "%s"

    def __init__(self, query: Query) -> None:
        self.query = query

    @abstractmethod
    def table(self, name: str) -> LiveTable | None: ...

    def fold(self, name: str) -> str:
        """A name, in the form by which the engine tells names apart."""
        return name.lower()

    def label(self, value: str) -> str:
        """A native enum's value, as the catalog prints it."""
        return value

    def hides_triggers(self, table: LiveTable) -> bool:
        """Whether the table may have triggers that this account cannot read."""
        return False

    def parse(self, text: str) -> Sql:
        return Sql.parse(text, self.dialect.name)

    def values_in(self, table: str, column: str) -> list[Any]:
        sql = f"SELECT {self.dialect.quote(column)} FROM {self.dialect.quote(table)}"
        return [value for (value,) in self.query(sql, ())]

    def refuses_row(self, table: LiveTable, values: Row) -> bool:
        return any(self.refuses(table, check, values) for check in table.checks_on(*values))

    def admits_row(self, table: LiveTable, values: Row) -> bool:
        return all(self.admits(table, check, values) for check in table.checks_on(*values))

    def refuses(self, table: LiveTable, check: Sql, values: Row) -> bool:
        """Whether a check fails for these values, however its other columns are filled."""
        return all(self._fails(table, check, row, values) for row in _fillings(table, check))

    def admits(self, table: LiveTable, check: Sql, values: Row) -> bool:
        """Whether a check can pass with these values.

        A condition on another column is taken as met: no sample could show that nothing meets it.
        """
        read = table.read_by(check)
        if read.keys() <= values.keys():
            return not read or not self.refuses(table, check, values)
        for word, combine in (("or", any), ("and", all)):
            if len(parts := check.unwrapped().split(word)) > 1:
                return combine(self.admits(table, part, values) for part in parts)
        return True

    def _fails(self, table: LiveTable, check: Sql, row: Row, values: Row) -> bool:
        """Have the engine evaluate a check in a SELECT, so that its spelling does not matter."""
        quote = self.dialect.quote
        columns = [table.columns[key] for key in row]
        fields = ", ".join(f"{column.cast} AS {quote(column.name)}" for column in columns)
        sql = f"SELECT NOT ({check}) FROM (SELECT {fields}) AS {quote(table.name)}"
        sql = sql.replace("%", "%%") if self.placeholder == "%s" else sql
        parameters = [values.get(key, row[key]) for key in row]
        try:
            return bool(self.query(sql.replace(VALUE, self.placeholder), parameters)[0][0])
        except PybidError:
            # An error in a check refuses the row too. A lost connection is raised by this.
            self.query("SELECT 1", ())
            return True


def _fillings(table: LiveTable, check: Sql) -> list[Row]:
    """Rows to try, with the columns that a check reads."""
    read = table.read_by(check)
    sparse = {key: None if c.nullable else c.samples[0] for key, c in read.items()}
    full = [{key: column.samples[n] for key, column in read.items()} for n in (0, 1)]
    return [sparse, *full] if len(read) > 1 else [sparse]
