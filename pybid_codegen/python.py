"""Write `models.py` and `queries.py`."""

import textwrap
from typing import NamedTuple

from . import GenerationError
from .signatures import Field, Signature


class Codec(NamedTuple):
    python_type: str
    read: str
    write: str


CODECS = {
    "int": Codec("int", "{}", "{}"),
    "str": Codec("str", "{}", "{}"),
    "bool": Codec("bool", "bool({})", "{}"),
    "date": Codec("date", "date.fromisoformat({})", "{}.isoformat()"),
    "datetime": Codec("datetime", "codec.read_time({})", "codec.write_time({})"),
    "window": Codec("datetime", "codec.read_time({})", "codec.write_window({})"),
    "json": Codec("JsonObject", "json.loads({})", "codec.write_json({})"),
    "lifecycle": Codec("models.BidYearLifecycle", "models.BidYearLifecycle({})", "{}.value"),
}

MODELS = '''
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from pybid.codec import JsonObject


class BidYearLifecycle(StrEnum):
    """The states of a bid year, in order."""

'''

QUERIES = """
import json
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from typing import Any

from pybid import codec
from pybid.codec import JsonObject
from pybid.generated import models

# What the drivers return has no type. It gets one in this module, and goes no further.
_Row = Sequence[Any]
_Run = Callable[..., Any]
"""

CLASS = '''

class {name}:
    """{doc}"""

    def __init__(self, run: _Run) -> None:
        self._run = run
'''


def render_models(signatures: list[Signature], states: list[str]) -> str:
    members = [f"    {_constant(state)} = {state!r}\n" for state in states]
    classes = []
    for record, users in _records(signatures).items():
        doc = f"A row of {', '.join(signature.query.name for signature in users)}."
        fields = "".join(f"    {_declare(field)}\n" for field in users[0].record_fields)
        head = f"\n\n@dataclass(frozen=True, slots=True)\nclass {record}:\n"
        classes.append(f"{head}{_docstring(doc, 4)}\n{fields}")
    return "".join([MODELS, *members, *classes]).replace("models.", "")


def render_queries(signatures: list[Signature]) -> str:
    reads = [s for s in signatures if "!" not in s.query.suffix]
    writes = [s for s in signatures if "!" in s.query.suffix]
    parts = [QUERIES]
    for name, doc, group in (
        ("Querier", "Every read, typed.", reads),
        ("Writer", "Every write. Only actions hold one: a write belongs with its event.", writes),
    ):
        parts.append(CLASS.format(name=name, doc=doc))
        parts += map(_method, group)
    for record, users in _records(reads).items():
        values = (_read(field, f"row[{i}]") for i, field in enumerate(users[0].results))
        parts.append(
            f"\n\ndef {_reader(record)}(row: _Row) -> models.{record}:\n"
            f"    return models.{record}({', '.join(values)})\n"
        )
    return "".join(parts)


def _records(signatures: list[Signature]) -> dict[str, list[Signature]]:
    records: dict[str, list[Signature]] = {}
    for signature in signatures:
        if record := signature.query.record:
            users = records.setdefault(record, [])
            users.append(signature)
            if signature.record_fields != users[0].record_fields:
                names = f"{users[0].query.name} and {signature.query.name}"
                raise GenerationError(f"{names} give {record} different columns")
    return dict(sorted(records.items()))


def _method(signature: Signature) -> str:
    query, fields = signature.query, signature.parameters
    if query.suffix == "*!":
        parameters = f", *, rows: Iterable[models.{query.record}]"
        values = ", ".join(f"{f.name!r}: {_write(f, f'row.{f.name}')}" for f in fields)
        call = f"self._run({query.name!r}, [{{{values}}} for row in rows])"
    else:
        parameters = f", *, {', '.join(map(_declare, fields))}" if fields else ""
        values = "".join(f", {f.name}={_write(f, f.name)}" for f in fields)
        call = f"self._run({query.name!r}{values})"
    returns, body = _result(signature, call)
    head = f"\n    def {query.name}(self{parameters}) -> {returns}:\n"
    return head + _docstring(query.doc, 8) + textwrap.indent(f"{body}\n", " " * 8)


def _docstring(text: str, indent: int) -> str:
    lines = textwrap.wrap(text, 94 - indent)
    closing = '"""' if len(lines) == 1 else '\n"""'
    return textwrap.indent('"""' + "\n".join(lines) + closing + "\n", " " * indent)


def _result(signature: Signature, call: str) -> tuple[str, str]:
    """A method's return type, and the body that turns `call` into it."""
    query = signature.query
    if query.suffix == "*!":
        return "None", call
    if "!" in query.suffix:
        return "int", f"return int({call})"  # the rows matched, or the new id
    if query.record:
        record, read = f"models.{query.record}", _reader(query.record)
        if query.suffix == "^":
            return f"{record} | None", f"row = {call}\nreturn None if row is None else {read}(row)"
        return f"list[{record}]", f"return list(map({read}, {call}))"
    (field,) = signature.results
    if query.suffix == "":
        return f"list[{_type(field)}]", f"return [{_read(field, 'row[0]')} for row in {call}]"
    # MySQL gives some sums as decimals.
    value = "int(value)" if field.kind == "int" else _read(field, "value")
    return _type(field), f"value = {call}\nreturn {value}"


def _read(field: Field, value: str) -> str:
    return _unless_null(field, value, CODECS[field.kind].read.format(value))


def _write(field: Field, value: str) -> str:
    return _unless_null(field, value, CODECS[field.kind].write.format(value))


def _unless_null(field: Field, value: str, converted: str) -> str:
    if field.nullable and converted != value:
        return f"None if {value} is None else {converted}"
    return converted


def _type(field: Field) -> str:
    return CODECS[field.kind].python_type + (" | None" if field.nullable else "")


def _declare(field: Field) -> str:
    return f"{field.name}: {_type(field)}"


def _reader(record: str) -> str:
    return f"_read_{_constant(record).lower()}"


def _constant(name: str) -> str:
    return "".join(f"_{c}" if c.isupper() else c for c in name).lstrip("_").upper()
