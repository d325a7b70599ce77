"""Decide how an object is stored: as a reference to a row, as columns, or else as JSON."""

from pybid.contract.passes.names import snake_case
from pybid.contract.shapes import Components, Shape


class Storage:
    def __init__(self, components: Components, *, embed: bool) -> None:
        self._components, self._embed = components, embed

    def target(self, shape: Shape) -> str | None:
        """The schema whose row stands for this value, if nothing of the value is lost so."""
        schema = self._reference(shape)
        if schema is None:
            return None
        whole = self._components.shape(schema)
        extras = self.extras(whole)
        if extras and whole.choice and not _has_key(whole):
            return None
        return schema if self.extras(shape).keys() <= extras.keys() else None

    def embedded(self, shape: Shape) -> str | None:
        """The schema that `embed` stores in this value's place."""
        schema = self._components.table_of(shape) if self._embed else None
        return schema if schema and not _has_key(self._components.shape(schema)) else None

    def is_inline(self, shape: Shape, trail: tuple[str, ...]) -> bool:
        """Whether it becomes columns. `trail` has the origins of the objects around it."""
        flat = shape.is_object and not shape.choice and shape.origin not in trail
        return flat and not self.target(shape)

    def extras(self, shape: Shape) -> dict[str, tuple[str, str]]:
        """Each property that a branch adds or widens, with the branch's keyword and its place."""
        return {
            name: (keyword, nodes[-1].pointer)
            for keyword, branch in shape.branches
            for name, nodes in branch.properties.items()
            if name not in shape.properties
            or self._widens(Shape(*shape.properties[name]), Shape(*nodes))
        }

    def _reference(self, shape: Shape) -> str | None:
        return None if self.embedded(shape) else self._components.table_of(shape)

    def _widens(self, own: Shape, more: Shape) -> bool:
        """Whether `more` lists, at any depth, a property that has no column among `own`'s."""
        pending, seen = [(own, more)], set()
        for own, more in pending:
            has_columns = own.is_object and not own.choice and not self._reference(own)
            if (own.node.pointer, more.node.pointer) in seen or not (has_columns or own.items):
                continue
            seen.add((own.node.pointer, more.node.pointer))
            for part in (more, *(branch for _, branch in more.branches)):
                if own.items and part.items:
                    pending.append((own.items, part.items))
                elif has_columns:
                    if part.properties.keys() - own.properties.keys():
                        return True
                    pending += [
                        (Shape(*own.properties[name]), Shape(*nodes))
                        for name, nodes in part.properties.items()
                    ]
        return False


def id_of(shape: Shape) -> str | None:
    """The name of its `id` property, however that is capitalised."""
    return next((name for name in shape.properties if snake_case(name) == "id"), None)


def _has_key(shape: Shape) -> bool:
    identity = shape.get("x-identity")
    return bool(id_of(shape) or (identity and identity.value))
