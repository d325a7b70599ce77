"""Add keys and checks, and the code tables that enums and taxonomies need."""

from collections.abc import Iterable

from pybid.contract.model import (
    Check,
    Column,
    ForeignKey,
    Kind,
    Link,
    Rule,
    Site,
    Table,
    Type,
    Unique,
    Value,
    fault,
)
from pybid.contract.passes.names import snake_case


def add_constraints(tables: list[Table]) -> None:
    by_schema = {table.schema: table for table in tables}
    for table in tables:
        _add_own_keys(table)
        _add_checks(table)
    codes = _CodeTables(tables)
    for table in tables:
        if table.parent:
            pairs = {table.parent_id: table.parent.id.stored}
            _link(table, "parent", Link.PARENT, pairs, table.parent)
        for site in table.sites:
            _link(table, site.name, Link.REFERENCE, _stored_pairs(site), by_schema[site.schema])
        codes.link(table)
    tables += codes.added.values()


def _add_own_keys(table: Table) -> None:
    table.primary_key = Unique(f"{table.name}_pk", (table.id.stored,))
    if table.natural_key:
        scope = [table.parent_id] if table.parent else []
        _require_unique(table, "identity", scope + table.natural_key)
    if table.parent:
        _require_unique(table, "position", [table.parent_id, table.position])
    for column in table.columns:
        if column.type.idempotency_key and not column.site:
            _require_unique(table, column.name, [column])


def _require_unique(
    table: Table, topic: str, columns: Iterable[Column], *, only_a_target: bool = False
) -> None:
    key = Unique(f"{table.name}_{topic}_key", tuple(columns), only_a_target)
    if all(key.columns != other.columns for other in (table.primary_key, *table.uniques)):
        table.uniques.append(key)


def _add_checks(table: Table) -> None:
    flags = {c.presence for c in table.columns if c.presence and c.presence.path is None}
    for column in table.columns:
        rules = [Rule.NULL_OR_TRUE] if column in flags else _rules(column)
        table.checks += [Check(f"{table.name}_{column.name}_{r}", r, (column,)) for r in rules]
    for site in table.sites:
        if site.anchor.nullable and len(site.origins) > 1:
            name = f"{table.name}_{site.name}_{Rule.ALL_OR_NONE}"
            table.checks.append(Check(name, Rule.ALL_OR_NONE, tuple(site.origins)))


def _rules(column: Column) -> list[Rule]:
    type_ = column.type
    stored = column.alias_of is None
    own = column.site is None  # a site's values have passed their target's checks
    applies = {
        Rule.LENGTH: stored and type_.length is not None,
        Rule.BOOLEAN: stored and type_.kind is Kind.BOOLEAN,
        Rule.JSON: type_.kind is Kind.JSON,
        Rule.ENUM: own and bool(type_.enum) and not type_.lookup,
        Rule.NOT_NEGATIVE: own and not type_.signed,
        Rule.FORM: own and type_.idempotency_key,
    }
    return [rule for rule in applies if applies[rule]]


def _stored_pairs(site: Site) -> dict[Column, Column]:
    pairs: dict[Column, Column] = {}
    for copy, origin in site.origins.items():
        if pairs.setdefault(copy.stored, origin.stored) is not origin.stored:
            hint = f"Declare that in {site.schema}'s x-equal."
            raise fault(site.anchor.pointer, "two parts of it are equal here.", hint=hint)
    return pairs


def _link(
    table: Table, topic: str, link: Link, pairs: dict[Column, Column], target: Table
) -> ForeignKey:
    key = ForeignKey(f"{table.name}_{topic}_fk", link, tuple(pairs), target, tuple(pairs.values()))
    # A cascade would rewrite history, so an immutable row pins the identity that it cites.
    key.cascades = link in (Link.REFERENCE, Link.PARENT) and not table.immutability
    table.foreign_keys.append(key)
    _require_unique(target, link, key.target_columns, only_a_target=True)
    return key


class _CodeTables:
    """Finds or makes the table that defines a column's values."""

    def __init__(self, tables: list[Table]) -> None:
        self._declared = {table.name: table for table in tables if table.schema}
        self.added: dict[tuple[str, tuple[Value, ...], bool], Table] = {}

    def link(self, table: Table) -> None:
        for column in (column for column in table.columns if column.alias_of is None):
            members = table.classes.get(column, [column])
            enums = [member for member in members if member.type.lookup and not member.site]
            if column.type.taxonomy:
                target, code = self._taxonomy(column, column.type.taxonomy)
                key = _link(table, column.name, Link.TAXONOMY, {column: code}, target)
                key.merged = tuple(table.classes.get(column, ()))
            elif enums:
                type_ = enums[0].type
                name = snake_case(type_.enum_name or f"{table.name}_{enums[0].name}")
                described = any(member.type.described for member in enums)
                target = self._make(name, column, type_.enum, described=described)
                _link(table, column.name, Link.LOOKUP, {column: target.code}, target)

    def _taxonomy(self, column: Column, name: str) -> tuple[Table, Column]:
        target = self._declared.get(name) or self._make(name, column, (), described=False)
        code = target.top_level("code") if target.schema else target.id
        if code is None:
            raise fault(column.pointer, f"its taxonomy {name} needs a property named code.")
        if code.type.kind is not column.type.kind:
            kinds = f"is {column.type.kind}, but the codes of {name} are {code.type.kind}"
            raise fault(column.pointer, f"{kinds}.", hint="Give them one type.")
        return target, code.stored

    def _make(self, name: str, user: Column, codes: tuple[Value, ...], *, described: bool) -> Table:
        if (name, codes, described) not in self.added:
            table = Table(name, user.pointer, "lookup" if codes else "taxonomy", codes=codes)
            table.id = Column("code", _code_type(user.type), user.pointer, needed_with=())
            table.columns.append(table.id)
            if described:
                _describe(table)
            _add_own_keys(table)
            self.added[name, codes, described] = table
        return self.added[name, codes, described]


def _describe(table: Table) -> None:
    """Put a generated id before a lookup table's code, and a name and a description after it."""
    table.natural_key = [table.id]
    table.generate_id()
    text = Type(Kind.STRING, patterned=True)
    table.columns += [Column(name, text, table.pointer) for name in ("name", "description")]


def _code_type(type_: Type) -> Type:
    """Without a length, as properties of different lengths may share the table."""
    return Type(type_.kind, patterned=True, bounds=type_.bounds, money=type_.money)
