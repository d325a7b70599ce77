"""Write records and methods. pybid's own modules and an application's differ only in a `Target`."""

import re
import subprocess
import sys
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping

from .kinds import Kind, Type
from .queries import Query
from .signatures import Field, Signature, group_by_record


class Target(ABC):
    kinds: Mapping[str, Kind]
    models: str = ""
    """What stands before a record's name."""

    @abstractmethod
    def call(self, query: Query, values: dict[str, str]) -> str:
        """An expression that runs a query, and gives what aiosql would for its suffix.

        For a batch, the values are those of each `row` in `rows`.
        """

    @abstractmethod
    def written(self, query: Query, call: str) -> tuple[str, str]:
        """The return type and the body of a write, which gives the rows matched or the new id."""

    def records(self, signatures: list[Signature]) -> str:
        classes = []
        for record, users in group_by_record(signatures).items():
            fields = users[0].record_fields
            for index, field in enumerate(fields):
                later = " ".join(self._type(other.type) for other in fields[index + 1 :])
                if re.search(rf"(?<![\w.']){field.name}\b", later):
                    message = f"has a column {field.name}, which hides that type; put it last"
                    raise users[0].query.error(message, field.name)
            doc = f"A row of {', '.join(signature.query.name for signature in users)}."
            # The last nullable columns of a read default to None, so that one can be added.
            needed = [i for i, f in enumerate(fields) if not (f.type.nullable and users[0].results)]
            body = "".join(
                f"    {self._declare(field)}{' = None' * (index > max(needed, default=-1))}\n"
                for index, field in enumerate(fields)
            )
            head = f"\n\n@dataclass(frozen=True, slots=True)\nclass {record}:\n"
            classes.append(f"{head}{_docstring(doc, 4)}\n{body}")
        return "".join(classes)

    def readers(self, signatures: list[Signature]) -> str:
        """For each record that is read, a function that makes one of a row."""
        functions = []
        for record, users in group_by_record([s for s in signatures if s.results]).items():
            values = (
                self._read(field, f"row[{i}]", all(user.results[i].stored for user in users))
                for i, field in enumerate(users[0].results)
            )
            functions.append(
                f"\n\ndef {_reader(record)}(row: _Row) -> {self.models}{record}:\n"
                f"    return {self.models}{record}({', '.join(values)})\n"
            )
        return "".join(functions)

    def method(self, signature: Signature) -> str:
        query, fields = signature.query, signature.parameters
        if query.suffix == "*!":
            parameters = f", *, rows: Iterable[{self.models}{query.record}]"
        else:
            parameters = f", *, {', '.join(map(self._declare, fields))}" if fields else ""
        source = "row." if query.suffix == "*!" else ""
        call = self.call(query, {f.name: self._write(f, source + f.name) for f in fields})
        returns, body = self._result(signature, call)
        head = f"\n    def {query.name}(self{parameters}) -> {returns}:\n"
        return head + _docstring(query.doc, 8) + textwrap.indent(f"{body}\n", " " * 8)

    def _result(self, signature: Signature, call: str) -> tuple[str, str]:
        """A method's return type, and the body that turns `call` into it."""
        query = signature.query
        if query.suffix == "*!":
            return "None", call
        if query.writes:
            return self.written(query, call)
        name = "value" if query.suffix == "$" else "row"
        name += "_" * (name in query.parameters)
        if query.record:
            kind, read = f"{self.models}{query.record}", f"{_reader(query.record)}({name})"
        else:
            (field,) = signature.results
            value = name if query.suffix == "$" else f"{name}[0]"
            kind, read = self._type(field.type), self._read(field, value, field.stored)
            if read == value and query.suffix == "$":
                return kind, f"{name}: {kind} = {call}\nreturn {name}"
        if query.suffix == "$":
            return kind, f"{name} = {call}\nreturn {read}"
        if query.suffix == "^":
            kind = f"{kind.removesuffix(' | None')} | None"
            return kind, f"{name} = {call}\nreturn None if {name} is None else {read}"
        return f"list[{kind}]", f"return [{read} for {name} in {call}]"

    def _read(self, field: Field, value: str, stored: bool) -> str:
        if stored and field.type.kind == "int":
            return value
        return _unless_null(field, value, self.kinds[field.type.kind].read.format(value))

    def _write(self, field: Field, value: str) -> str:
        return _unless_null(field, value, self.kinds[field.type.kind].write.format(value))

    def _type(self, of: Type) -> str:
        name = f"Literal{list(of.literals)}" if of.literals else self.kinds[of.kind].python_type
        return name + (" | None" if of.nullable else "")

    def _declare(self, field: Field) -> str:
        return f"{field.name}: {self._type(field.type)}"


def batch(values: dict[str, str]) -> str:
    return f"[{mapping(values)} for row in rows]"


def mapping(values: dict[str, str]) -> str:
    return "{" + ", ".join(f"{name!r}: {value}" for name, value in values.items()) + "}"


def constant(name: str) -> str:
    return "".join(f"_{c}" if c.isupper() else c for c in name).lstrip("_").upper()


def tidy(code: str) -> str:
    """Drop the imports that the code does not use, and format it."""
    for step in ("check --select F401 --fix-only", "format"):
        options = f"{step} --isolated --no-cache --quiet --line-length 100 -"
        command = [sys.executable, "-m", "ruff", *options.split()]
        code = subprocess.check_output(command, input=code, encoding="utf-8")
    return code


def _docstring(text: str, indent: int) -> str:
    escaped = re.sub(r'\\|"(?="|$)', r"\\\g<0>", text)
    lines = textwrap.wrap(escaped, 94 - indent, break_long_words=False)
    closing = '"""' if len(lines) == 1 else '\n"""'
    return textwrap.indent('"""' + "\n".join(lines) + closing + "\n", " " * indent)


def _unless_null(field: Field, value: str, converted: str) -> str:
    if field.type.nullable and converted != value:
        return f"None if {value} is None else {converted}"
    return converted


def _reader(record: str) -> str:
    return f"_as_{constant(record).lower()}"
