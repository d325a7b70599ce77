"""Make a table of each object schema, and a column or a child table of each property."""

from collections import defaultdict
from dataclasses import dataclass, replace

from pybid.contract.model import (
    INTEGER_RANGES,
    Column,
    Equality,
    Generator,
    Kind,
    Options,
    Path,
    Site,
    Table,
    Type,
    fault,
)
from pybid.contract.passes import notes
from pybid.contract.passes.names import snake_case, table_name
from pybid.contract.passes.scalars import column_default, column_type
from pybid.contract.passes.storage import Storage, id_of
from pybid.contract.shapes import Components, Shape
from pybid.contract.source import MAX_DEPTH

_MAX_PROPERTIES = 50_000  # in all: a few nested $refs can stand for millions

_IMMUTABILITIES = ("append-only", "write-once")
_IDEMPOTENCY_KEY = Type(Kind.STRING, length=255, idempotency_key=True)


def table_name_of(schema: str, components: Components) -> str:
    # A schema that extends another through allOf does not take over its table.
    shape = components.shape(schema)
    own = [n for n in shape.all("x-table") if n.pointer.startswith(f"{shape.node.pointer}/")]
    return table_name(own[-1]) if own else snake_case(schema)


@dataclass(frozen=True)
class _Place:
    """Where a property sits."""

    table: Table
    path: Path = ()
    needed_with: Path | None = ()
    trail: tuple[str, ...] = ()  # the origins of the objects that enclose it

    @property
    def name(self) -> str:
        return "_".join(map(snake_case, self.path))


class Builder:
    def __init__(self, components: Components, options: Options) -> None:
        self.embedded: dict[str, set[str]] = defaultdict(set)  # the schemas stored inside each
        self._components, self._local_ids = components, options.local_ids
        self._storage = Storage(components, embed=options.embed)
        self._families: dict[str, list[Table]] = {}
        self._schema = ""  # the one being built
        self._properties = 0

    def tables_of(self, schema: str) -> list[Table]:
        """A schema's table, and its child tables."""
        if schema not in self._families:
            self._schema, self._families[schema] = schema, []
            shape = Shape(self._components.nodes[schema])
            name = table_name_of(schema, self._components)
            self._fill(Table(name, shape.node.pointer, "schema", schema=schema), shape, trail=())
        return self._families[schema]

    def _fill(self, table: Table, shape: Shape, trail: tuple[str, ...]) -> None:
        self._families[self._schema].append(table)
        if node := shape.get("x-immutability"):
            if node.value not in _IMMUTABILITIES:
                raise node.fault(f"must be {' or '.join(_IMMUTABILITIES)}.")
            table.immutability = node.value
        if node := shape.get("x-identity"):
            parts = [part.expect(str).removeprefix("$.") for part in node.items()]
            table.identity = [f"{table.root}.{part}" for part in parts]
        self._add_object(_Place(table, trail=trail), shape)
        key = None if table.parent and self._local_ids else id_of(shape)
        if key is None:
            table.generate_id("row_id" if id_of(shape) else "id")
        else:
            declared = Shape(*shape.properties[key])
            _adopt_id(table, declared, required=key in shape.required)
            table.notes += notes.on_item_id(table, declared) if table.parent else []
        _mark_clocks(table)
        if shape.flag("x-idempotent"):
            _add_idempotency_key(table)

    def _add_object(self, place: _Place, shape: Shape) -> None:
        if len(place.trail) > MAX_DEPTH:
            raise shape.node.fault(f"is nested past the limit of {MAX_DEPTH} levels.")
        _add_equalities(place, shape)
        _refuse_twins(shape)
        inside = place.path if place.needed_with is None else place.needed_with
        trail, extras = (*place.trail, shape.origin), self._storage.extras(shape)
        self._properties += len(shape.properties) + len(extras)
        if self._properties > _MAX_PROPERTIES:
            raise shape.node.fault(f"is past the limit of {_MAX_PROPERTIES:,} properties.")
        for name, nodes in shape.properties.items():
            path, child = (*place.path, name), Shape(*nodes)
            required = name in shape.required
            nullable = required and child.allows_null
            if required and (nullable or self._storage.is_inline(child, trail)):
                place.table.blanks[path] = nullable
            here = _Place(place.table, path, inside if required and not nullable else None, trail)
            if name in extras:
                _add_json(here, *extras.pop(name))
            else:
                self._add_property(here, child)
        for name, (reason, pointer) in extras.items():
            _add_json(_Place(place.table, (*place.path, name), None), reason, pointer)

    def _add_property(self, place: _Place, shape: Shape) -> None:
        items, storage = shape.items, self._storage
        if embedded := storage.embedded(items or shape):
            self.embedded[self._schema].add(embedded)
        if schema := storage.target(shape):
            _add_site(place, place.name, schema, shape)
        elif storage.is_inline(shape, place.trail):
            self._add_object(place, shape)
        elif items and (storage.target(items) or storage.is_inline(items, place.trail)):
            self._add_child(place, items)
        else:
            self._add_column(place, shape)

    def _add_column(self, place: _Place, shape: Shape) -> None:
        named = self._components.names_in(shape)
        ledger = place.table.immutability == "write-once"
        type_ = column_type(shape, ledger=ledger, name=named[-1] if named else None)
        name = f"{place.name}_cents" if type_.money else place.name
        column = Column(name, type_, shape.node.pointer, place.path, place.needed_with)
        column.default = column_default(shape, type_)
        place.table.notes += notes.on_money(column, shape) + notes.on_lookup(column, shape)
        place.table.columns.append(column)

    def _add_child(self, place: _Place, items: Shape) -> None:
        parent, pointer = place.table, items.node.pointer
        parent.blanks.pop(place.path, None)
        root = f"{parent.path_text(place.path)}[*]"
        child = Table(f"{parent.name}_{place.name}", pointer, "child", root=root, parent=parent)
        child.immutability = parent.immutability
        if schema := self._storage.target(items):
            self._families[self._schema].append(child)
            _add_site(_Place(child), snake_case(schema), schema, items)
            child.generate_id()
        else:
            self._fill(child, items, place.trail)
        child.parent_id = Column(f"{parent.name}_id", Type(Kind.UUID), pointer, needed_with=())
        child.position = Column("position", Type(Kind.INTEGER), pointer, needed_with=())
        child.columns[1:1] = [child.parent_id, child.position]


def _add_json(place: _Place, reason: str, pointer: str) -> None:
    type_ = Type(Kind.JSON, json_reason=reason)
    place.table.columns.append(Column(place.name, type_, pointer, place.path, place.needed_with))


def _add_site(place: _Place, name: str, schema: str, shape: Shape) -> None:
    """Add `<site>_id`. The references pass gives it its target's type, and adds the parts."""
    needed_with = place.path if place.needed_with is None else place.needed_with
    anchor = Column(f"{name}_id", Type(Kind.UUID), shape.node.pointer, (*place.path, "id"))
    anchor.needed_with = needed_with
    anchor.site = Site(name, place.path, schema, anchor)
    place.table.columns.append(anchor)
    place.table.sites.append(anchor.site)


def _add_equalities(place: _Place, shape: Shape) -> None:
    here = place.table.path_text(place.path)
    for pair in (pair for node in shape.all("x-equal") for pair in node.items()):
        paths = [end.expect(str) for end in pair.items()]
        if len(paths) != 2 or not all(path.startswith("$.") for path in paths):
            raise pair.fault('must be two paths, such as ["$.user.year", "$.area.year"].')
        ends = (here + paths[0][1:], here + paths[1][1:])
        place.table.equalities.append(Equality(ends, pair.pointer))


def _refuse_twins(shape: Shape) -> None:
    seen: dict[str, str] = {}
    for name, nodes in shape.properties.items():
        if (twin := seen.setdefault(snake_case(name), name)) != name:
            raise nodes[-1].fault(
                f"has the same column name as {twin!r}.", hint="Rename one of them."
            )


def _adopt_id(table: Table, declared: Shape, *, required: bool) -> None:
    """Make the schema's own `id` the primary key, and put it first."""
    column = table.top_level("id")
    if column is None or column.type.kind is Kind.JSON:
        raise declared.node.fault("is the primary key, so it must be a string or an integer.")
    supplied = required and not declared.flag("readOnly")
    if not (column.filled or column.type.enum or column.type.taxonomy):
        if column.type.kind is Kind.UUID:
            column.generator = Generator.UUID
        elif column.type.kind in INTEGER_RANGES and not supplied:
            column.generator = Generator.SERIAL
    table.id, column.needed_with = column, ()
    table.columns.remove(column)
    table.columns.insert(0, column)


def _mark_clocks(table: Table) -> None:
    for name in ("created_at", "updated_at"):
        column = table.top_level(name)
        if column and column.type.kind is Kind.DATE_TIME:
            column.generator, column.default, column.needed_with = Generator.CLOCK, None, ()


def _add_idempotency_key(table: Table) -> None:
    column = table.top_level("idempotency_key")
    if column is None:
        column = Column("idempotency_key", _IDEMPOTENCY_KEY, table.pointer, ("idempotencyKey",))
        table.columns.append(column)
    if column.type.kind is not Kind.STRING:
        raise fault(column.pointer, "must be a plain string, as the schema is x-idempotent.")
    column.type = replace(_IDEMPOTENCY_KEY, length=min(column.type.length or 255, 255))
    column.needed_with = ()
