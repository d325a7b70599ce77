"""Give each reference site a copy of its target's id and natural key, or of that key alone."""

from pybid.contract.model import MAX_KEY_COLUMNS, Column, Kind, Site, Table, fault, lies_within


def expand_references(tables: list[Table], *, natural_keys: bool) -> None:
    expander = _Expander({table.schema: table for table in tables if table.schema}, natural_keys)
    for table in tables:
        expander.natural_key(table, ())
        for site in table.sites:
            expander.expand(table, site, ())
        if table.parent:
            table.parent_id.type = table.parent.id.type.bare()


class _Expander:
    """A natural key may hold a site, whose columns come from the next table's natural key."""

    def __init__(self, by_schema: dict[str, Table], natural_keys: bool) -> None:
        self._by_schema, self._natural_keys = by_schema, natural_keys

    def expand(self, table: Table, site: Site, trail: tuple[Table, ...]) -> None:
        if site.origins:
            return
        target, anchor = self._by_schema[site.schema], site.anchor
        parts = [part for part in self.natural_key(target, trail) if part is not target.id]
        by_parts = self._natural_keys and parts and target.id.path is None
        first = parts.pop(0) if by_parts else target.id
        anchor.name, anchor.type = f"{site.name}_{first.name}", first.type
        anchor.path = (*site.path, *(first.path or ("id",)))
        anchor.advice = first.advice if first.path else _advice(target)
        copies = {_copy(site, part): part for part in parts}
        site.origins = {anchor: first} | copies
        after = table.columns.index(anchor) + 1
        table.columns[after:after] = copies

    def natural_key(self, table: Table, trail: tuple[Table, ...]) -> list[Column]:
        if table.natural_key or not table.identity:
            return table.natural_key
        pointer = f"{table.pointer}/x-identity"
        if table in trail:
            raise fault(
                pointer, "contains itself through a $ref.", hint="Take that $ref out of the key."
            )
        too_long = fault(pointer, f"makes a key of more than {MAX_KEY_COLUMNS} columns.")
        if len(trail) >= MAX_KEY_COLUMNS:
            raise too_long
        key: dict[Column, None] = {}
        for path in table.identity:
            for site in table.sites:
                at = table.path_text(site.path)
                if lies_within(at, path) or lies_within(path, at):
                    self.expand(table, site, (*trail, table))
            columns = table.columns_at(path)
            if not columns or any(column.type.kind is Kind.JSON for column in columns):
                raise fault(pointer, f"{path} must be a scalar property or a $ref to a table.")
            key |= dict.fromkeys(columns)
        if len(key.keys() | {table.id}) > MAX_KEY_COLUMNS:
            raise too_long
        table.natural_key = list(key)
        return table.natural_key


def _copy(site: Site, part: Column) -> Column:
    path = (*site.path, *(part.path or ()))
    name = f"{site.name}_{part.name}"
    pointer, needed_with = site.anchor.pointer, site.anchor.needed_with
    return Column(name, part.type, pointer, path, needed_with, site=site, advice=part.advice)


def _advice(target: Table) -> str:
    way_out = (
        "To refer to it by its x-identity alone, load with natural_keys=True (--natural-keys)."
        if target.identity
        else "To store it in place instead, load with embed=True (--embed)."
    )
    return f"{target.schema} declares no id, so this is the generated id of its row. {way_out}"
