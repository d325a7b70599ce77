"""Compare an enum with the values that a live column takes, by its type, a table or its checks."""

from collections.abc import Iterable, Iterator

from pybid.contract.catalogs.base import MAX_PROBE, Catalog, LiveColumn, LiveTable
from pybid.contract.model import (
    INTEGER_RANGES,
    Column,
    Kind,
    Link,
    Table,
    Value,
)
from pybid.contract.values import decode


def enum_differences(
    catalog: Catalog, table: Table, live: LiveTable, column: Column
) -> Iterator[str]:
    type_, name = column.type, catalog.fold(column.name)
    listed = _labels(catalog, live.columns[name], column) or _looked_up(
        catalog, table, live, column
    )
    if listed is None and type_.evolving:
        yield "no foreign key leads to a table of its values"
        return
    if listed is None:
        strangers = _strangers(column, live, name)
        listed = [value for value in type_.enum if catalog.admits_row(live, {name: value})]
        listed += [value for value in strangers if not catalog.refuses_row(live, {name: value})]
        if strangers and strangers[0] in listed:
            yield "nothing limits it to the enum's values"
            return
    wanted = dict.fromkeys(decode(type_, value) for value in type_.enum)
    allowed = dict.fromkeys(decode(type_, value) for value in listed if value is not None)
    if missing := [value for value in wanted if value not in allowed]:
        yield f"the enum lacks {', '.join(map(repr, missing))}"
    if (extra := [value for value in allowed if value not in wanted]) and not type_.evolving:
        yield f"the enum also allows {', '.join(map(repr, extra))}"


def _labels(catalog: Catalog, live: LiveColumn, column: Column) -> list[Value]:
    """The values of a native enum type, taking the contract's word where the catalog blurs."""
    labels = live.labels or []
    printed = {value: catalog.label(str(value)) for value in column.type.enum}
    known = [value for value, label in printed.items() if label in labels]
    return [*known, *(label for label in labels if label not in printed.values())]


def _looked_up(
    catalog: Catalog, table: Table, live: LiveTable, column: Column
) -> list[Value] | None:
    """The rows that a foreign key offers the column, less those that a check refuses."""
    name, stored = catalog.fold(column.name), catalog.fold(column.stored.name)
    others = {key.target.name for key in table.foreign_keys if key.link is not Link.LOOKUP}
    for key in live.foreign_keys:
        if key.pairs.keys() == {stored} and key.target not in others and catalog.table(key.target):
            values = catalog.values_in(key.target, key.pairs[stored])
            return [value for value in values if catalog.admits_row(live, {name: value})]
    return None


def _strangers(column: Column, table: LiveTable, name: str) -> list[Value]:
    """Values outside an enum: a far one first, then near misses and those that checks name."""
    type_ = column.type
    named = [value for check in table.checks_on(name) for value in check.values()]
    found: Iterable[Value] = table.columns[name].samples
    if type_.kind is Kind.STRING:
        near = (miss for v in map(str, type_.enum) for miss in (v.upper(), v.lower(), f"{v} "))
        found = ["~", *near, *named]
        found = [text for text in found if len(str(text)) <= (type_.length or MAX_PROBE)]
    elif type_.kind in (*INTEGER_RANGES, Kind.NUMBER):
        numbers = [value for value in type_.enum if isinstance(value, int | float)]
        steps = (number + step for number in numbers for step in (-1, 1))
        found = [max(numbers) + 97, *steps, *(int(n) for n in named if n.lstrip("-").isdecimal())]
    return [value for value in dict.fromkeys(found) if value not in type_.enum]
