"""See a schema whole: its `$ref`s followed and its `allOf` merged."""

from collections.abc import Iterator
from functools import cached_property

from pybid.contract.source import MAX_DEPTH, Node

_TYPES = {"array", "boolean", "integer", "null", "number", "object", "string"}


class Shape:
    """Every schema object that applies to one value, the innermost first.

    A `$ref` to another file is an error, unless what can be seen without it is enough: `lenient`.
    """

    def __init__(self, *nodes: Node, lenient: bool = False) -> None:
        self.node, self._lenient = nodes[-1], lenient
        self.is_partial = False
        self.parts: dict[str, Node] = {}
        for node in nodes:
            self._gather(node, ())

    def all(self, keyword: str) -> list[Node]:
        return [node for part in self.parts.values() if (node := part.get(keyword))]

    def get(self, keyword: str) -> Node | None:
        """The outermost use of a keyword."""
        return next(reversed(self.all(keyword)), None)

    def text(self, keyword: str) -> str | None:
        node = self.get(keyword)
        return node.expect(str) if node else None

    def flag(self, keyword: str) -> bool:
        node = self.get(keyword)
        return node.expect(bool) if node else False

    @cached_property
    def properties(self) -> dict[str, list[Node]]:
        merged: dict[str, list[Node]] = {}
        for node in self.all("properties"):
            for name, schema in node.entries().items():
                merged.setdefault(name, []).append(schema)
        return merged

    @cached_property
    def items(self) -> "Shape | None":
        nodes = self.all("items") if self.types <= {"array"} else []
        return Shape(*nodes) if nodes else None

    @cached_property
    def branches(self) -> list[tuple[str, "Shape"]]:
        """The schemas that apply to only some of its values, each with its keyword."""
        found: dict[str, tuple[str, Shape]] = {}
        pending = [self]
        for shape in pending:
            for keyword, node in shape._alternatives():
                if node.pointer not in found:
                    pending.append(Shape(node))
                    found[node.pointer] = keyword, pending[-1]
        return list(found.values())

    @property
    def origin(self) -> str:
        """Where its properties are defined: equal for two ways of reaching one object."""
        return " ".join(node.pointer for node in self.all("properties"))

    @cached_property
    def required(self) -> set[str]:
        return {name.expect(str) for node in self.all("required") for name in node.items()}

    @cached_property
    def types(self) -> set[str]:
        """The types that every part allows, null aside. Empty if no part names one."""
        allowed: set[str] | None = None
        for node in self.all("type"):
            names = _type_names(node) - {"null"}
            if "number" in names:
                names.add("integer")
            if allowed and not allowed & names:
                others = self.all("type")
                where = " and ".join(other.pointer for other in others if other.value != node.value)
                raise node.fault(
                    f"contradicts {where}, which applies too.", hint="Give them one type."
                )
            allowed = names if allowed is None else allowed & names
        return allowed - {"integer"} if allowed and "number" in allowed else allowed or set()

    @property
    def is_object(self) -> bool:
        return bool(self.properties) and self.types <= {"object"}

    @property
    def choice(self) -> str | None:
        """`oneOf` or `anyOf`, if it offers more than a schema or null."""
        offers = (k for k in ("oneOf", "anyOf") for node in self.all(k) if not _only_branch(node))
        return next(offers, None)

    @property
    def allows_null(self) -> bool:
        """What the outermost part that speaks of the type says."""
        for part in reversed(self.parts.values()):
            if nullable := part.get("nullable"):
                return nullable.expect(bool)
            if any(_is_null(branch) for node in _choices(part) for branch in node.items()):
                return True
            if node := part.get("type"):
                return "null" in _type_names(node)
        return any(None in node.expect(list) for node in self.all("enum"))

    def _alternatives(self) -> Iterator[tuple[str, Node]]:
        for keyword in ("oneOf", "anyOf"):
            for choice in self.all(keyword):
                if not any(self._has_chosen(branch, choice) for branch in choice.items()):
                    yield from ((keyword, branch) for branch in choice.items())
        for keyword in ("then", "else"):
            yield from (("if", node) for node in self.all(keyword))
        for node in self.all("dependentSchemas"):
            yield from (("dependentSchemas", schema) for schema in node.entries().values())

    def _has_chosen(self, branch: Node, choice: Node) -> bool:
        """Where a Pet is a Cat or a Dog, and both extend Pet, a Cat has no choice left."""
        ref = branch.get("$ref") if isinstance(branch.value, dict) else None
        if ref is None or (subtype := ref.follow()).pointer not in self.parts:
            return False
        parent = choice.pointer.rpartition("/")[0]
        return parent != subtype.pointer and parent in Shape(subtype).parts

    def _gather(self, node: Node, trail: tuple[str, ...]) -> None:
        if node.pointer in trail:
            raise node.fault("is defined in terms of itself, through $ref or allOf.")
        if len(trail) > MAX_DEPTH:
            raise node.fault(f"is reached through more than {MAX_DEPTH} levels of $ref or allOf.")
        if node.pointer in self.parts or isinstance(node.value, bool):
            return
        ref = node.get("$ref")
        if ref and self._lenient and ref.leads_outside:
            ref, self.is_partial = None, True
        inner = [ref.follow()] if ref else []
        inner += all_of.items() if (all_of := node.get("allOf")) else []
        inner += [branch for choice in _choices(node) if (branch := _only_branch(choice))]
        for part in inner:
            self._gather(part, (*trail, node.pointer))
        self.parts[node.pointer] = node


def _choices(part: Node) -> list[Node]:
    return [node for keyword in ("oneOf", "anyOf") if (node := part.get(keyword))]


def _only_branch(choice: Node) -> Node | None:
    """The X of "X or null", which is how OpenAPI 3.1 makes a `$ref` nullable."""
    others = [branch for branch in choice.items() if not _is_null(branch)]
    return others[0] if len(others) == 1 and len(choice.value) == 2 else None


def _is_null(branch: Node) -> bool:
    return isinstance(branch.value, dict) and branch.value.get("type") in ("null", ["null"])


def _type_names(node: Node) -> set[str]:
    names = node.value if isinstance(node.value, list) else [node.value]
    for name in names:
        if not isinstance(name, str) or name not in _TYPES:
            known = ", ".join(f'"{known}"' for known in sorted(_TYPES))
            raise node.fault(f"{name!r} is not a type.", hint=f"Use one of {known}.")
    return set(names)


class Components:
    """The schemas under `components.schemas`, and which of them are tables."""

    def __init__(self, root: Node) -> None:
        self.nodes = root.entries("components", "schemas")
        self._names = {node.pointer: name for name, node in self.nodes.items()}
        self._shapes: dict[str, Shape] = {}

    def shape(self, name: str) -> Shape:
        if name not in self._shapes:
            self._shapes[name] = Shape(self.nodes[name], lenient=True)
        return self._shapes[name]

    def is_table(self, name: str) -> bool:
        """An object with properties, unless it is only another name for one."""
        shape = self.shape(name)
        return shape.is_object and not shape.node.value.keys() <= {"$ref", "description", "summary"}

    def names_in(self, shape: Shape) -> list[str]:
        """The named schemas that a shape is made of, the outermost first."""
        return [self._names[part] for part in reversed(shape.parts) if part in self._names]

    def table_of(self, shape: Shape) -> str | None:
        """The table that a shape refers to, if it adds no property to that table's."""
        sources = {pointer for pointer, part in shape.parts.items() if part.get("properties")}
        for name in self.names_in(shape):
            if self.is_table(name) and sources <= self.shape(name).parts.keys():
                return name
        return None
