"""Add the triggers, and hold the API's operations to the same immutability."""

from collections.abc import Iterable

from pybid.contract.model import Duty, Generator, Guard, Table
from pybid.contract.passes.names import snake_case
from pybid.contract.shapes import Components, Shape
from pybid.contract.source import MAX_DEPTH, Node

_IMMUTABLE = (Duty.NO_UPDATE, Duty.NO_DELETE, Duty.NO_REPLACE, Duty.NO_TRUNCATE)
_CLOCKS = {"created_at": Duty.KEEP_CREATED_AT, "updated_at": Duty.SET_UPDATED_AT}


def add_guards(tables: list[Table]) -> None:
    for table in tables:
        if table.immutability:
            table.guards = [Guard(f"{table.name}_{duty}", duty) for duty in _IMMUTABLE]
        else:
            table.guards = [
                Guard(f"{table.name}_{_CLOCKS[column.name]}", _CLOCKS[column.name], column)
                for column in table.columns
                if column.generator is Generator.CLOCK
            ]


def refuse_changing_operations(root: Node, components: Components, tables: list[Table]) -> None:
    immutable = [table for table in tables if table.immutability and table.schema]
    if not immutable:
        return
    routes = {url: _resolve(item) for url, item in root.entries("paths").items() if url[:1] == "/"}
    for url, item in routes.items():
        for method in ("put", "patch", "delete"):
            if operation := item.get(method):
                schemas = _resource(components, routes, url, operation)
                for table in immutable:
                    if table.schema in schemas or _is_named_for(url, table):
                        raise operation.fault(
                            f"{method.upper()} {url} would change {table.schema}, which is"
                            f" {table.immutability}.",
                            hint="Remove it, and POST corrections instead.",
                        )


def _resource(
    components: Components, routes: dict[str, Node], url: str, operation: Node
) -> set[str]:
    """The schema that an operation is sent, and the one that its URL stands for."""
    head, _, last = url.rstrip("/").rpartition("/")
    collection = routes.get(head) or routes.get(f"{head}/") if last.startswith("{") else None
    witnesses = [_answers(routes[url].get("get")), _answers(operation)]
    if collection:
        post = collection.get("post")
        witnesses += [_answers(collection.get("get")), _answers(post) + _request(post)]
    found = (_tables(components, bodies) for bodies in witnesses)
    return _tables(components, _request(operation)) | next(filter(None, found), set())


def _is_named_for(url: str, table: Table) -> bool:
    words = [word for word in url.split("/") if word and not word.startswith("{")]
    names = {table.name, snake_case(table.schema or "")}
    plurals = {f"{name}{end}" for name in names for end in ("s", "es")}
    plurals |= {f"{name[:-1]}ies" for name in names if name.endswith("y")}
    return bool(words) and snake_case(words[-1]) in names | plurals


def _request(operation: Node | None) -> list[Node]:
    body = operation.get("requestBody") if operation else None
    return [body] if body else []


def _answers(operation: Node | None) -> list[Node]:
    responses = operation.entries("responses") if operation else {}
    return [response for status, response in responses.items() if status.startswith("2")]


def _tables(components: Components, bodies: Iterable[Node]) -> set[str]:
    """The tables that these bodies hold, alone or in an array."""
    media = [kind for body in bodies for kind in _resolve(body).entries("content").values()]
    shapes = [Shape(schema, lenient=True) for kind in media if (schema := kind.get("schema"))]
    shapes += [Shape(items, lenient=True) for shape in shapes for items in shape.all("items")]
    return {name for shape in shapes if (name := components.table_of(shape))}


def _resolve(node: Node) -> Node:
    """Follow `$ref`s as far as this file goes."""
    for _ in range(MAX_DEPTH):
        ref = node.get("$ref")
        if ref is None or ref.leads_outside:
            return node
        node = ref.follow()
    raise node.fault("is defined in terms of itself, through $ref.")
