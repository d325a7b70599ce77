"""Read a contract file into plain values, within fixed limits."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import unquote

from pybid.contract.model import fault
from pybid.errors import ContractError, worded

MAX_BYTES = 5_000_000
MAX_VALUES = 250_000
MAX_DEPTH = 64
_MAX_POINTER_BYTES = 20 * MAX_BYTES  # each value's pointer repeats every key above it

T = TypeVar("T")

_TYPE_NAMES = {dict: "a mapping", list: "a list", str: "a string", bool: "true or false"}
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")


def missing_extra(package: str) -> ContractError:
    install = "it with pip install 'pybid[contract]'."
    error = ContractError(f"This needs {package}.", hint=f"Install {install}")
    return worded(error, f"This needs {package}: install {install}")


@dataclass(frozen=True, eq=False)
class Node:
    """A value of the contract that knows where it is."""

    value: Any
    pointer: str
    document: Any

    def expect(self, kind: type[T]) -> T:
        if not isinstance(self.value, kind):
            raise self.fault(f"must be {_TYPE_NAMES[kind]}.")
        return self.value

    def fault(self, problem: str, *, hint: str = "") -> ContractError:
        return fault(self.pointer, problem, hint=hint)

    def get(self, key: str) -> "Node | None":
        return self._child(key) if key in self.expect(dict) else None

    def entries(self, *keys: str) -> dict[str, "Node"]:
        """The mapping under these keys, empty if one is absent."""
        if not keys:
            return {key: self._child(key) for key in self.expect(dict)}
        child = self.get(keys[0])
        return child.entries(*keys[1:]) if child else {}

    def items(self) -> list["Node"]:
        return [self._child(index) for index in range(len(self.expect(list)))]

    @property
    def leads_outside(self) -> bool:
        """Whether this `$ref` points to another file."""
        return not self.expect(str).startswith("#")

    def follow(self) -> "Node":
        """What this `$ref` points to."""
        if self.leads_outside:  # the address is not repeated, as it may hold a password
            raise self.fault(
                "points outside this file, and is never fetched.",
                hint="Bundle the contract into one file, or copy the target into this one.",
            )
        node = Node(self.document, "#", self.document)
        start, *steps = unquote(self.expect(str)).split("/")
        for step in steps:
            key = step.replace("~1", "/").replace("~0", "~")
            if isinstance(node.value, dict) and key in node.value:
                node = node._child(key)
            elif isinstance(node.value, list) and key in map(str, range(len(node.value))):
                node = node._child(int(key))
            else:
                raise self.fault(f"{self.value} points to nothing in this file.")
        if start != "#" or not steps:
            raise self.fault("must be a pointer such as #/components/schemas/Name.")
        return node

    def _child(self, key: str | int) -> "Node":
        step = str(key).replace("~", "~0").replace("/", "~1")
        return Node(self.value[key], f"{self.pointer}/{step}", self.document)


def read(path: Path) -> Node:
    """The root of an OpenAPI 3 document, written in JSON or YAML."""
    if re.match(r"\w[\w+]+:[/\\]", str(path)):  # not repeated, as it may hold a password
        raise ContractError(
            "A contract must be a file, not a URL.", hint="A database's URL goes in --db."
        )
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ContractError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise _too_large(f"{MAX_BYTES:,} bytes")
    try:
        document = _parse(data.decode("utf-8-sig"), as_json=path.suffix.lower() == ".json")
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        raise ContractError(f"{path} is not valid JSON or YAML in UTF-8: {error}") from None
    root = Node(document, "#", document)
    _inspect(root)
    if not isinstance(document, dict) or not re.match(r"3\.[01]\b", str(document.get("openapi"))):
        raise fault("#/openapi", "must be 3.1.x or 3.0.x.", hint=f"Is {path} an OpenAPI document?")
    return root


def _too_large(limit: str) -> ContractError:
    return ContractError(
        f"The contract is past the limit of {limit}, aliases expanded.", hint="Split it."
    )


def _too_deep() -> ContractError:
    return ContractError(f"The contract is nested past the limit of {MAX_DEPTH} levels.")


def _inspect(root: Node) -> None:
    """Walk the document as if its aliases were written out, stopping at the first limit."""
    pending, values, characters, pointers = [(root, 0)], 0, 0, 0
    while pending:
        node, depth = pending.pop()
        if depth > MAX_DEPTH:
            raise _too_deep()
        if isinstance(node.value, dict | list):
            values += len(node.value)
            if values > MAX_VALUES:
                raise _too_large(f"{MAX_VALUES:,} values")
            pointers += len(node.pointer) * len(node.value)
            if pointers > _MAX_POINTER_BYTES:
                raise ContractError("The contract has very many values under very long keys.")
            children = node.entries().values() if isinstance(node.value, dict) else node.items()
            pending += [(child, depth + 1) for child in children]
        if isinstance(node.value, dict | str):
            text = node.value if isinstance(node.value, str) else "".join(node.value)
            characters += len(text)
            if characters > MAX_BYTES:
                raise _too_large(f"{MAX_BYTES:,} bytes")
            if _UNSTORABLE.search(text):
                raise node.fault(
                    "holds a NUL or half a surrogate pair.", hint="SQL cannot: remove it."
                )


def _parse(text: str, *, as_json: bool) -> Any:
    if as_json:
        return json.loads(text, object_pairs_hook=_mapping)
    try:
        from yaml import YAMLError

        from pybid.contract.yaml12 import Loader
    except ImportError:
        raise missing_extra("PyYAML") from None
    try:
        return Loader(text, MAX_VALUES).get_single_data()
    except OverflowError:
        raise _too_large(f"{MAX_VALUES:,} values") from None
    except YAMLError as error:
        raise ValueError(
            " ".join(str(error).replace('in "<unicode string>",', "at").split())
        ) from None


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise ValueError(f"the key {key!r} appears twice in one mapping.")
        mapping[key] = value
    return mapping
