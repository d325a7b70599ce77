"""Name each way in which a live database falls short of the model.

No constraint or trigger is looked up by name: a hand-written one counts if it does the job.
"""

from collections.abc import Iterable, Iterator

from pybid.contract.catalogs.base import MAX_PROBE, Catalog, LiveColumn, LiveKey, LiveTable
from pybid.contract.dialects.mysql import KEY_LENGTH
from pybid.contract.enum_drift import enum_differences
from pybid.contract.model import (
    INTEGER_RANGES,
    Check,
    Column,
    Duty,
    ForeignKey,
    Guard,
    Kind,
    Link,
    Rule,
    Table,
    Value,
)

_BAD_VALUES: dict[Rule, tuple[Value, str]] = {
    Rule.BOOLEAN: (2, "a value other than 0 or 1"),
    Rule.JSON: ("{", "text that is not JSON"),
    Rule.NOT_NEGATIVE: (-1, "a negative amount"),
    Rule.FORM: ("key", "a key that is not {tenant_id}:{event_id}"),
    Rule.NULL_OR_TRUE: (False, "false"),
}
_DUTIES = {
    Duty.NO_UPDATE: ("update", "refuses every UPDATE"),
    Duty.NO_DELETE: ("delete", "refuses every DELETE"),
    Duty.NO_TRUNCATE: ("truncate", "refuses TRUNCATE"),
    Duty.NO_REPLACE: ("insert", "stops REPLACE from overwriting a row"),
    Duty.KEEP_CREATED_AT: ("update", "keeps created_at from changing"),
    Duty.SET_UPDATED_AT: ("update", "sets updated_at"),
}


def differences(tables: list[Table], catalog: Catalog) -> Iterator[str]:
    targets = {c for table in tables for key in table.foreign_keys for c in key.target_columns}
    unseen = []
    # A plain lookup table may have any name, so it is judged through the column that uses it.
    for table in (table for table in tables if table.role != "lookup" or table.is_described):
        live = catalog.table(table.name)
        if live is None:
            yield f"{table.name}: the table is missing"
        elif table.role != "taxonomy":
            needs_id = table.id.stored in targets or table.is_described
            comparison = _Comparison(catalog, table, live, needs_id=needs_id)
            yield from comparison.problems()
            missing = comparison.missing_triggers()
            if missing and catalog.hides_triggers(live):
                unseen.append(table.name)
            else:
                yield from missing
    if unseen:
        yield (
            f"Not checked: this account cannot see triggers, which {', '.join(unseen)} should have."
            " Check again with one that has the TRIGGER privilege."
        )


class _Comparison:
    def __init__(self, catalog: Catalog, table: Table, live: LiveTable, *, needs_id: bool) -> None:
        self._catalog, self._table, self._live = catalog, table, live
        # Where the contract has no id and nothing refers to one, any primary key will do.
        own_key = table.id.path is None and not needs_id and live.primary_key
        self._columns = [c for c in table.columns if not (own_key and c is table.id)]
        # A column that is missing or of the wrong type is reported once, not for each of its rules.
        found = {column: live.columns.get(self._name(column)) for column in self._columns}
        self._sound = {column for column, its in found.items() if its and _holds(its, column)}

    def problems(self) -> Iterator[str]:
        table = self._table
        for column in self._columns:
            yield from (f"{table.name}.{column.name}: {p}" for p in self._column(column))
        for check in table.checks:
            if self._sound.issuperset(check.columns) and (refused := self._unchecked(check)):
                yield f"{table.name}.{check.columns[0].name}: no check refuses {refused}"
        yield from (f"{table.name}: {problem}" for problem in self._keys())

    def missing_triggers(self) -> list[str]:
        return [
            f"{self._table.name}: no trigger {_DUTIES[guard.duty][1]}"
            for guard in self._table.guards
            if guard.column is None or guard.column in self._sound
            if guard.duty in self._catalog.dialect.duties and not self._is_done(guard)
        ]

    def _name(self, column: Column) -> str:
        return self._catalog.fold(column.name)

    def _column(self, column: Column) -> Iterator[str]:
        live = self._live.columns.get(self._name(column))
        if live is None:
            yield "the column is missing"
            return
        if column not in self._sound:
            length = f" of up to {column.type.length} characters" if column.type.length else ""
            yield f"the type is {live.type}, but the contract says {column.type.kind}{length}"
            return
        if column.alias_of:
            sources = [source.name for source in (column.alias_of, column.presence) if source]
            if not live.expression or not set(sources) <= live.expression.names():
                yield f"it is not generated from {' and '.join(sources)}"
        elif live.nullable != column.nullable and not live.expression:
            yield (
                "it allows null, but the contract requires a value"
                if live.nullable
                else "it is NOT NULL, but the contract allows no value"
            )
        if column.filled and not live.has_default and _relies_on_default(column):
            yield "it has no default"
        if column.type.enum and not column.site:
            yield from enum_differences(self._catalog, self._table, self._live, column)

    def _unchecked(self, check: Check) -> str | None:
        """What the check should refuse, if the database does not."""
        column, name = check.columns[0], self._name(check.columns[0])
        live = self._live.columns[name]
        match check.rule:
            case Rule.LENGTH if not (live.length or live.labels or self._limits_length(column)):
                return f"more than {column.type.length} characters"
            case Rule.ALL_OR_NONE if not self._is_all_or_none(check.columns):
                return f"a reference with only some of {_listing(check.columns)}"
            case Rule.BOOLEAN | Rule.JSON if live.is_native:
                return None
            case Rule.NOT_NEGATIVE if live.bounds and live.bounds[0] == 0:
                return None
            case rule if rule in _BAD_VALUES and not self._catalog.refuses_row(
                self._live, {name: _BAD_VALUES[rule][0]}
            ):
                return _BAD_VALUES[rule][1]
        return None

    def _limits_length(self, column: Column) -> bool:
        """Whether some check that lets the longest value through refuses one character more."""
        name, length, live = self._name(column), column.type.length or 0, self._live
        if length > MAX_PROBE or column.type.enum:
            return True
        return any(
            self._catalog.refuses(live, check, {name: (start + fill * length)[:length] + fill})
            and self._catalog.admits(live, check, {name: (start + fill * length)[:length]})
            for check in live.checks_on(name)
            for start, fill in (("", "A"), ("", "a"), ("", "1"), ("a:", "a"))
        )

    def _is_all_or_none(self, columns: tuple[Column, ...]) -> bool:
        names = [self._name(column) for column in columns]
        full = {name: self._live.columns[name].samples[0] for name in names}
        return all(self._catalog.refuses_row(self._live, {**full, name: None}) for name in names)

    def _keys(self) -> Iterator[str]:
        table, live = self._table, self._live
        for unique in (table.primary_key, *table.uniques):
            names = set(map(self._name, unique.columns))
            needed = self._sound.issuperset(unique.columns) and not unique.only_a_target
            if needed and names not in (live.primary_key, *live.uniques):
                yield f"no unique key on {_listing(unique.columns)}"
        for key in table.foreign_keys:
            any_table = key.link is Link.LOOKUP and not key.target.is_described
            if any_table or not self._sound.issuperset(key.columns):
                continue
            found = [other for other in live.foreign_keys if self._serves(other, key)]
            subject = f"foreign key from {_listing(key.columns)} to {key.target.name}"
            cascades = len(key.columns) > 1 and self._catalog.dialect.on_update(key) == "cascade"
            if not found:
                yield f"no {subject} {_listing(key.target_columns)}"
            elif cascades and not any(other.cascades for other in found):
                yield f"the {subject} does not cascade on update"

    def _serves(self, live: LiveKey, key: ForeignKey) -> bool:
        """A wider key serves too, if no null in its other columns can switch it off."""
        ours, theirs = map(self._name, key.columns), map(self._name, key.target_columns)
        pairs = dict(zip(ours, theirs, strict=True))
        return (
            self._catalog.fold(live.target) == self._catalog.fold(key.target.name)
            and pairs.items() <= live.pairs.items()
            and not any(self._live.columns[name].nullable for name in live.pairs.keys() - pairs)
        )

    def _is_done(self, guard: Guard) -> bool:
        triggers = [t for t in self._live.triggers if _DUTIES[guard.duty][0] in t.events]
        if guard.duty is Duty.NO_REPLACE:
            keyed = {column for key in self._table.distinct_keys for column in key.columns}
            names = (column.name for column in keyed & self._sound)
            return all(any(t.can_refuse and t.mentions(name) for t in triggers) for name in names)
        if guard.column is None:
            return any(trigger.always_refuses for trigger in triggers)
        name = guard.column.name
        if any(trigger.body.assigns(name) or trigger.always_refuses for trigger in triggers):
            return True
        if guard.duty is Duty.SET_UPDATED_AT:
            return self._live.columns[name].follows_updates
        return any(trigger.can_refuse and trigger.mentions(name) for trigger in triggers)


def _holds(live: LiveColumn, column: Column) -> bool:
    """Whether a live type takes every value of the contract's."""
    type_ = column.type
    if type_.kind not in live.kinds:
        return False
    if type_.kind in INTEGER_RANGES and live.bounds:
        numbers = [value for value in type_.enum if isinstance(value, int)]
        low, high = (min(numbers), max(numbers)) if numbers else type_.bounds or (0, 0)
        return live.bounds[0] <= (low if type_.signed else 0) and high <= live.bounds[1]
    if type_.kind is not Kind.STRING or live.length is None:
        return bool(type_.enum) or not live.labels
    if type_.enum:
        return live.length >= max(len(str(value)) for value in type_.enum)
    if type_.length:
        return live.length == type_.length
    return bool(type_.patterned or type_.taxonomy) or live.length >= KEY_LENGTH


def _relies_on_default(column: Column) -> bool:
    """A UUID that documents carry has a default only as a courtesy."""
    return column.path is None or column.default is not None or column.type.kind is not Kind.UUID


def _listing(columns: Iterable[Column]) -> str:
    return f"({', '.join(column.name for column in columns)})"
