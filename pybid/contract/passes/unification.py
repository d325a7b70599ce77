"""Store each value that `x-equal` ties together once, and show it under every old name."""

from dataclasses import replace

from pybid.contract.model import Column, Equality, Generator, Kind, Table, Type, fault, lies_within
from pybid.contract.passes.names import digest, snake_case

_Classes = dict[Column, list[Column]]
"""Each member's class. The members of one class share one list."""


def unify_keys(tables: list[Table]) -> None:
    classes: _Classes = {}
    families: dict[Table, list[Table]] = {}
    for table in tables:
        families.setdefault(_top(table), []).append(table)
    for table in tables:
        for pair in table.equalities:
            _judge(pair, families[_top(table)], classes)
    while _inherit(tables, classes):
        pass
    for table in tables:
        ordered = sorted(
            (column for column in table.columns if column in classes),
            key=lambda column: table.source_path(column) or "",
        )
        for first in ordered:
            if first.alias_of is None:
                _store_once(table, [member for member in ordered if member in classes[first]])
        _mask(table)


def _top(table: Table) -> Table:
    return _top(table.parent) if table.parent else table


def _judge(pair: Equality, family: list[Table], classes: _Classes) -> None:
    (table, one), (other_table, other) = (_find(path, pair, family) for path in pair.paths)
    if one is other:
        pair.verdict = "redundant"
    elif table is not other_table:
        pair.verdict, pair.reason = "ignored", "cross_table"
    else:
        ours, theirs = _signature(one.type), _signature(other.type)
        if differences := [aspect for aspect in ours if ours[aspect] != theirs[aspect]]:
            ends = " and ".join(pair.paths)
            raise fault(
                pair.pointer, f"{ends} differ in {differences[0]}.", hint="Make them the same."
            )
        _join(classes, one, other)


def _find(path: str, pair: Equality, family: list[Table]) -> tuple[Table, Column]:
    for table in family:
        for column in table.columns:
            if column.type.kind is Kind.JSON and lies_within(path, table.source_path(column) or ""):
                raise fault(pair.pointer, f"{path} is stored as JSON, which cannot be unified.")
    matches = [(table, column) for table in family for column in table.columns_at(path)]
    if not matches:
        hint = "Through a $ref, only the id and the x-identity parts have one."
        raise fault(pair.pointer, f"{path} matches no column.", hint=hint)
    if len(matches) > 1:
        paths = ", ".join(str(table.source_path(column)) for table, column in matches)
        raise fault(pair.pointer, f"{path} matches several columns.", hint=f"Pick one of {paths}.")
    if matches[0][1].generator is Generator.CLOCK:
        raise fault(
            pair.pointer, f"{path} is set by the database's clock, so it cannot be unified."
        )
    return matches[0]


def _signature(type_: Type) -> dict[str, object]:
    return {
        "type": type_.kind,
        "length": type_.length,
        "precision": type_.money,
        "taxonomy": type_.taxonomy,
        "the values of their lookup tables": set(type_.enum) if type_.lookup else None,
    }


def _join(classes: _Classes, one: Column, other: Column) -> bool:
    """Put two columns in one class. False if they already were."""
    ours, theirs = classes.get(one, [one]), classes.get(other, [other])
    if ours is theirs:
        return False
    merged = ours + theirs
    classes.update(dict.fromkeys(merged, merged))
    return True


def _inherit(tables: list[Table], classes: _Classes) -> bool:
    """Join a site's copies of parts that its target stores once. True if any were joined."""
    joined = False
    for site in (site for table in tables for site in table.sites):
        firsts: dict[Column, Column] = {}
        for copy, origin in site.origins.items():
            first = firsts.setdefault(classes.get(origin, [origin])[0], copy)
            joined |= first is not copy and _join(classes, first, copy)
    return joined


def _store_once(table: Table, members: list[Column]) -> None:
    first = members[0]
    paths = [table.source_path(member) or "" for member in members]
    defaults = {member.default for member in members} - {None}
    if len(defaults) > 1:
        raise fault(first.pointer, f"{' and '.join(paths)} are equal, but their defaults differ.")
    base = "_".join(
        map(snake_case, (first.path or ())[len(first.site.path) if first.site else 0 :])
    )
    if any(column.name == f"{base}_unified" for column in table.columns):
        base += "_u" + digest("\n".join(paths))
    type_ = replace(first.type.bare(), taxonomy=first.type.taxonomy)
    stored = Column(f"{base}_unified", type_, first.pointer, default=next(iter(defaults), None))
    stored.needed_with = None if all(member.nullable for member in members) else ()
    table.columns.insert(min(map(table.columns.index, members)), stored)
    table.classes[stored] = members
    for member in members:
        member.alias_of, member.generator = stored, None


def _mask(table: Table) -> None:
    """Say for each optional member what shows that it is there."""
    optional = [column for column in table.columns if column.alias_of and column.nullable]
    for member in optional:
        # A site's id cannot vouch for itself once it is an alias, so it too gets a flag.
        if member.site is None or member is member.site.anchor:
            flag = Column(f"{member.name}_present", Type(Kind.BOOLEAN), member.pointer)
            flag.default = None if member.default is None else True
            table.columns.insert(table.columns.index(member), flag)
            member.presence = flag
    for member in optional:
        if member.site:
            member.presence = member.site.anchor.presence or member.site.anchor
    for members in table.classes.values():
        for member in members:
            member.default = None
