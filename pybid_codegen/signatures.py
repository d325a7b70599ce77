"""Give every query its Python signature, and hold both engines to it.

Types come from MySQL, because SQLite's lose boolean and date. Names and nullability must agree.
"""

import keyword
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from . import selects
from .kinds import KIND_OF, Type
from .queries import Declaration, Query
from .sqlc import Analysis, Column
from .text import GenerationError, code_only

_WITH_LIFECYCLE = ("bid_years", "lifecycle_permissions")
# What the written code itself calls by name.
_RESERVED = frozenset("self bool float int list str codec dt json models pybid".split())  # noqa: SIM905


@dataclass(frozen=True)
class Field:
    name: str
    type: Type
    stored: bool = field(default=False, compare=False)
    """It comes straight from a table's column, and so is not one of MySQL's decimal sums."""


@dataclass(frozen=True)
class Signature:
    query: Query
    parameters: list[Field]
    results: list[Field]

    @property
    def record_fields(self) -> list[Field]:
        return self.parameters if self.query.suffix == "*!" else self.results


def build_signatures(
    queries: dict[str, dict[str, Query]],
    analyses: dict[str, dict[str, Analysis]],
    tables: Collection[str],
) -> list[Signature]:
    """One signature a query, by name."""
    leader = next(iter(queries))
    # Types are declared once for a record, on any of the queries that return it.
    by_record: dict[str | None, dict[str, Declaration]] = {None: {}}
    # Likewise, one query that reads a column plainly settles it for those that use a subquery.
    plain: dict[str | None, set[str]] = {None: set()}
    for query in queries[leader].values():
        if query.record:
            by_record.setdefault(query.record, {}).update(query.declared)
            plain.setdefault(query.record, set()).update(
                column.name
                for item, column in _items(query, analyses[leader][query.name])
                if not selects.is_subquery_of_maybe_nothing(item)
            )

    signatures = []
    for name, query in sorted(queries[leader].items()):
        analysis = analyses[leader][name]
        own = {
            k: v for twins in reversed(queries.values()) for k, v in twins[name].declared.items()
        }
        for_results = by_record[query.record] | own
        for_parameters = own | {key[1:]: found for key, found in own.items() if key[0] == ":"}
        _check_names(query, analysis, own)
        parameters = []
        for parameter in query.parameters:
            found = _type(query, parameter, analysis.parameters.get(parameter), for_parameters)
            parameters.append(Field(parameter, replace(found, literals=())))
        results = _results(query, analysis, for_results, plain[query.record], tables)
        for engine, twins in queries.items():
            twin = twins[name]
            if _shape(query, analysis, results) != _shape(twin, analyses[engine][name], results):
                raise twin.error("differs between the engines in parameters or results")
        signatures.append(Signature(query, parameters, results))
    return signatures


def group_by_record(signatures: list[Signature]) -> dict[str, list[Signature]]:
    """The queries that share each record, which must agree on it."""
    records: dict[str, list[Signature]] = {}
    for signature in signatures:
        if record := signature.query.record:
            users = records.setdefault(record, [])
            users.append(signature)
            if signature.record_fields != users[0].record_fields:
                first = f"{users[0].query.name} at {users[0].query.place}"
                raise signature.query.error(f"and {first} give {record} different columns")
    return dict(sorted(records.items()))


def _items(query: Query, analysis: Analysis) -> list[tuple[str, Column]]:
    """Each result column, with its code."""
    items = selects.list_items(query.sql)
    if len(items) != len(analysis.columns):  # a * stands for several
        items = [""] * len(analysis.columns)
    return list(zip(items, analysis.columns, strict=True))


def _results(
    query: Query,
    analysis: Analysis,
    declared: dict[str, Declaration],
    plain: set[str],
    tables: Collection[str],
) -> list[Field]:
    united = re.search(r"(?i)\bUNION\b", code_only(query.sql))
    results = []
    for item, column in _items(query, analysis):
        # sqlc calls all arithmetic a whole number that is never null.
        guessed = column.sql_type == "int" and not column.table
        found = _type(query, column.name, None if guessed else column, declared)
        if selects.is_sum_of_maybe_nothing(query.sql, item) or (
            column.name not in {*declared, *plain} and selects.is_subquery_of_maybe_nothing(item)
        ):
            found = replace(found, nullable=True)
        results.append(Field(column.name, found, column.table in tables and not united))
    if query.suffix == "$" and not selects.always_gives_a_row(query.sql):
        return [replace(results[0], type=replace(results[0].type, nullable=True))]
    return results


def _type(query: Query, name: str, column: Column | None, declared: dict[str, Declaration]) -> Type:
    if name in declared:
        return declared[name].type
    if column is None or column.sql_type not in KIND_OF:
        word = f":{name}" if name in query.parameters else name
        raise query.error(f": sqlc cannot type {name}; add '-- types: {name} <type>'", word)
    if name == "lifecycle_state" and column.table in _WITH_LIFECYCLE:
        return Type("lifecycle", not column.not_null)
    return Type(KIND_OF[column.sql_type], not column.not_null)


def _shape(query: Query, analysis: Analysis, results: list[Field]) -> object:
    # Only what is stored can be compared: sqlc's two parsers guess differently at the rest.
    stored = {result.name for result in results if result.stored and not result.type.nullable}
    named = bool(query.record)
    columns = [(named and c.name, c.name in stored and c.not_null) for c in analysis.columns]
    return query.parameters, query.suffix, query.record, query.private, columns


def _check_names(query: Query, analysis: Analysis, declared: dict[str, Declaration]) -> None:
    columns = [column.name for column in analysis.columns]
    if query.writes and columns:
        raise query.error("cannot use RETURNING, which MySQL lacks; '<!' gives an id", "RETURNING")
    if query.suffix == "$" and len(columns) > 1:
        raise query.error("gives one value for its '$', but has several columns; use '^'")
    if query.record is None and (len(columns) > 1 or query.suffix == "*!"):
        raise query.error("needs a '-- record:' line to name its rows")
    if query.record is not None and not re.fullmatch(r"[A-Z][A-Za-z0-9]*", query.record):
        raise query.error(f'needs a class\'s name, such as Note, for "{query.record}"')
    for name in [query.name, *query.parameters, *(columns if query.record else ())]:
        if not re.fullmatch(r"[^\W\d_]\w*", name) or keyword.iskeyword(name) or name in _RESERVED:
            raise query.error(f'cannot use "{name}" as a name in Python; give it another', name)
        if query.record and columns.count(name) > 1:
            raise query.error(f"has two columns named {name}; rename one with AS", name)
    known = {*columns, *query.parameters, *(f":{name}" for name in query.parameters)}
    for name, declaration in declared.items():
        if name not in known:
            message = f"{query.name} has no column or parameter {name}"
            raise GenerationError(declaration.place, message)
