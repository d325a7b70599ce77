"""The one model that every pass refines and every dialect renders.

Keys, checks and guards hold columns, not column names, so a name can change until the last pass.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum, auto

from pybid.errors import ContractError

Path = tuple[str, ...]
"""The property names that lead from a table's document to one value."""

Value = str | int | float | bool | datetime
"""A value as a column holds it."""

MAX_KEY_COLUMNS = 16  # MySQL's limit, the lowest of the three


def fault(pointer: str, problem: str, *, hint: str = "") -> ContractError:
    """An error that starts with the place in the contract where it lies."""
    return ContractError(f"{pointer}: {problem}", hint=hint)


@dataclass(frozen=True)
class Options:
    """The arguments of `load`."""

    schemas: list[str]
    exclude: list[str]
    embed: bool
    natural_keys: bool
    local_ids: bool


class Kind(StrEnum):
    UUID = auto()
    DATE_TIME = auto()
    DATE = auto()
    STRING = auto()
    INTEGER = auto()
    BIGINT = auto()
    NUMBER = auto()
    BOOLEAN = auto()
    JSON = auto()


INTEGER_RANGES = {Kind.INTEGER: (-(2**31), 2**31 - 1), Kind.BIGINT: (-(2**63), 2**63 - 1)}


class Generator(StrEnum):
    """How the database fills a column that an insert leaves out."""

    UUID = auto()
    SERIAL = auto()
    CLOCK = auto()


class Rule(StrEnum):
    """What a check demands."""

    LENGTH = auto()
    BOOLEAN = auto()
    JSON = auto()
    ENUM = auto()
    NOT_NEGATIVE = auto()
    FORM = auto()
    ALL_OR_NONE = auto()
    NULL_OR_TRUE = auto()


class Duty(StrEnum):
    """What a trigger does."""

    NO_UPDATE = auto()
    NO_DELETE = auto()
    NO_REPLACE = auto()
    NO_TRUNCATE = auto()
    KEEP_CREATED_AT = auto()
    SET_UPDATED_AT = auto()


class Link(StrEnum):
    """Why a foreign key exists."""

    REFERENCE = auto()
    PARENT = auto()
    TAXONOMY = auto()
    LOOKUP = auto()


@dataclass(frozen=True)
class Type:
    kind: Kind
    length: int | None = None
    patterned: bool = False  # a pattern or a format may bound it, though no length does
    bounds: tuple[float, float] | None = None  # of an integer, as far as the contract states them
    money: bool = False
    signed: bool = True
    enum: tuple[Value, ...] = ()
    enum_name: str | None = None  # of the schema that several properties share
    lookup: bool = False
    described: bool = False  # its lookup table has an id, a name and a description
    evolving: bool = False
    taxonomy: str | None = None
    idempotency_key: bool = False
    json_reason: str | None = None

    def bare(self) -> Type:
        """The same storage, without the rules on its values."""
        return Type(self.kind, self.length, self.patterned, self.bounds, self.money)


@dataclass(eq=False)
class Column:
    name: str
    type: Type
    pointer: str
    path: Path | None = None  # None if no document holds the value
    needed_with: Path | None = None  # the object that must hold it: () is the document itself
    default: Value | None = None
    generator: Generator | None = None
    site: Site | None = None
    alias_of: Column | None = None  # the unified column that this one only shows
    presence: Column | None = None  # where that is null, the alias is too
    advice: str = ""  # for a document that lacks the value

    @property
    def nullable(self) -> bool:
        return self.needed_with != ()

    @property
    def stored(self) -> Column:
        """The column that holds this one's value."""
        return self.alias_of or self

    @property
    def filled(self) -> bool:
        """Whether the database has a value for it when an insert has none."""
        return self.default is not None or self.generator is not None


@dataclass(eq=False)
class Site:
    """A property that refers to another table."""

    name: str
    path: Path
    schema: str
    anchor: Column  # <site>_id, or the first part of a natural key that stands in for it
    origins: dict[Column, Column] = field(default_factory=dict)  # each column, and what it copies


@dataclass(eq=False)
class Unique:
    name: str
    columns: tuple[Column, ...]
    only_a_target: bool = False  # it exists for a foreign key's sake


@dataclass(eq=False)
class ForeignKey:
    name: str
    link: Link
    columns: tuple[Column, ...]
    target: Table
    target_columns: tuple[Column, ...]
    cascades: bool = False
    forward: bool = False  # its target is created later, as happens in a cycle
    merged: tuple[Column, ...] = ()  # the members whose taxonomy keys it replaces


@dataclass(eq=False)
class Check:
    name: str
    rule: Rule
    columns: tuple[Column, ...]


@dataclass(eq=False)
class Guard:
    name: str
    duty: Duty
    column: Column | None = None


@dataclass(eq=False)
class Equality:
    """One pair of `x-equal`."""

    paths: tuple[str, str]
    pointer: str
    verdict: str = "applied"
    reason: str | None = None


@dataclass(eq=False)
class Table:
    name: str
    pointer: str
    role: str  # "schema", "child", "lookup" or "taxonomy"
    schema: str | None = None
    root: str = "$"  # where its documents sit in their schema's
    parent: Table | None = None
    immutability: str | None = None
    columns: list[Column] = field(default_factory=list)
    id: Column = field(init=False)
    parent_id: Column = field(init=False)  # only in a child table, as is the next
    position: Column = field(init=False)
    identity: list[str] = field(default_factory=list)  # as paths
    natural_key: list[Column] = field(default_factory=list)
    sites: list[Site] = field(default_factory=list)
    blanks: dict[Path, bool] = field(default_factory=dict)  # required though empty: null, or {}?
    equalities: list[Equality] = field(default_factory=list)
    classes: dict[Column, list[Column]] = field(default_factory=dict)  # stored column: members
    primary_key: Unique = field(init=False)
    uniques: list[Unique] = field(default_factory=list)
    foreign_keys: list[ForeignKey] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    guards: list[Guard] = field(default_factory=list)
    codes: tuple[Value, ...] = ()  # the rows of a lookup table
    notes: list[str] = field(default_factory=list)  # for the contract's author

    @property
    def code(self) -> Column:
        """The column of a lookup or taxonomy table that others refer to."""
        return self.natural_key[0] if self.natural_key else self.id

    @property
    def is_described(self) -> bool:
        """Whether it is the table of an `x-lookup`."""
        return self.role == "lookup" and self.code is not self.id

    @property
    def distinct_keys(self) -> list[Unique]:
        """The primary key, and each unique key that does not follow from it."""
        others = [key for key in self.uniques if self.id.stored not in key.columns]
        return [self.primary_key, *others]

    def generate_id(self, name: str = "id") -> None:
        """Put a UUID that the database fills first, and make it the id."""
        self.id = Column(name, Type(Kind.UUID), self.pointer, needed_with=())
        self.id.generator = Generator.UUID
        self.columns.insert(0, self.id)

    def source_path(self, column: Column) -> str | None:
        return None if column.path is None else self.path_text(column.path)

    def path_text(self, path: Path) -> str:
        return ".".join((self.root, *path))

    def columns_at(self, path: str) -> list[Column]:
        """The column at a path, or all those beneath it."""
        return [c for c in self.columns if lies_within(self.source_path(c) or "", path)]

    def top_level(self, name: str) -> Column | None:
        """The column of this name that a property of the table's own object gave."""
        return next((c for c in self.columns if c.name == name and len(c.path or ()) == 1), None)


def lies_within(path: str, outer: str) -> bool:
    return path == outer or path.startswith((f"{outer}.", f"{outer}["))
