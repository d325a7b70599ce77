"""Give every query its Python signature, and hold both engines to it.

Types come from MySQL, because SQLite's lose boolean and date. Names and nullability must agree.
"""

from dataclasses import dataclass

from . import GenerationError
from .sources import Query
from .sqlc import Analysis, Column

KINDS = {
    "bigint": "int",
    "int": "int",
    "bool": "bool",
    "boolean": "bool",
    "char": "str",
    "text": "str",
    "varchar": "str",
    "date": "date",
    "datetime": "datetime",
    "json": "json",
}


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    nullable: bool


@dataclass(frozen=True)
class Signature:
    query: Query
    parameters: list[Field]
    results: list[Field]

    @property
    def record_fields(self) -> list[Field]:
        return self.parameters if self.query.suffix == "*!" else self.results


def build_signatures(
    queries: dict[str, dict[str, Query]], analyses: dict[str, dict[str, Analysis]]
) -> list[Signature]:
    """One signature a query, by name."""
    # Types are declared once for a record, on any of the queries that return it.
    by_record: dict[str | None, dict[str, str]] = {None: {}}
    for query in queries["mysql"].values():
        if query.record:
            by_record.setdefault(query.record, {}).update(query.declared)

    signatures = []
    for name, query in sorted(queries["mysql"].items()):
        analysis = analyses["mysql"][name]
        for_results = by_record[query.record] | query.declared
        for_parameters = {key.lstrip(":"): kind for key, kind in query.declared.items()}
        signature = Signature(
            query,
            [_field(name, p, analysis.parameters.get(p), for_parameters) for p in query.parameters],
            [_field(name, column.name, column, for_results) for column in analysis.columns],
        )
        twin, twin_analysis = queries["sqlite"][name], analyses["sqlite"][name]
        if _shape(query, analysis, for_results) != _shape(twin, twin_analysis, for_results):
            raise GenerationError(f"{name} differs between the engines in parameters or results")
        if not query.record and (len(signature.results) > 1 or query.suffix == "*!"):
            raise GenerationError(f"{name} needs a '-- record:' line to name its rows")
        signatures.append(signature)
    return signatures


def _field(query: str, name: str, column: Column | None, declared: dict[str, str]) -> Field:
    if name in declared:
        return Field(name, declared[name].removesuffix("?"), declared[name].endswith("?"))
    if column is None or column.sql_type not in KINDS:
        raise GenerationError(f"{query}: sqlc cannot type {name}; add '-- types: {name} <type>'")
    kind = "lifecycle" if name == "lifecycle_state" else KINDS[column.sql_type]
    return Field(name, kind, not column.not_null)


def _shape(query: Query, analysis: Analysis, declared: dict[str, str]) -> object:
    columns = [(c.name, c.name in declared or c.not_null) for c in analysis.columns]
    return query.parameters, query.suffix, query.record, columns
