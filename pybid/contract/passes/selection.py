"""Choose the schemas that become tables."""

from pybid.contract.model import Options, Table, fault
from pybid.contract.passes import notes
from pybid.contract.passes.columns import Builder, table_name_of
from pybid.contract.shapes import Components, Shape
from pybid.errors import ContractError

_TABLE_KEYWORDS = ("x-table", "x-immutability", "x-idempotent")


def derive_tables(components: Components, options: Options) -> tuple[list[Table], list[str]]:
    """The tables of the chosen schemas and of all that they need, and the notes on them."""
    for name in options.exclude:
        if name not in components.nodes:
            raise ContractError(f"Cannot exclude {name!r}: it is not under #/components/schemas.")
    for name in options.schemas:
        node = components.nodes.get(name)
        if not (node and Shape(node).is_object and components.is_table(name)):
            raise ContractError(f"{name!r} is not an object schema under #/components/schemas.")
    offered = [name for name in options.schemas or components.nodes if name not in options.exclude]
    roots = [name for name in offered if components.is_table(name)]
    if not roots:
        raise fault("#/components/schemas", "has no object schema with properties, so no table.")
    builder = Builder(components, options)
    others = set(offered) - set(roots)
    if options.embed and not options.schemas:
        roots = _less_embedded(roots, components, builder)
    chosen: dict[str, list[Table]] = {}
    for name in roots:
        if name not in chosen:
            chosen[name] = builder.tables_of(name)
            roots += _needs(chosen[name], components, options)
    tables = [table for family in chosen.values() for table in family]
    found = {note for name in others for note in notes.on_outside(components.shape(name))}
    found |= {note for table in tables for note in table.notes}
    return sorted(tables, key=lambda table: (table.name, table.root)), sorted(found)


def _less_embedded(schemas: list[str], components: Components, builder: Builder) -> list[str]:
    """A schema stored inside another has no table, unless it asks for one or holds that other."""
    for name in schemas:
        builder.tables_of(name)
    holds = builder.embedded
    inner = {name for outer in schemas for name in holds[outer] if outer not in holds[name]}
    return [
        name
        for name in schemas
        if name not in inner or any(map(components.shape(name).get, _TABLE_KEYWORDS))
    ]


def _needs(tables: list[Table], components: Components, options: Options) -> list[str]:
    """The schemas that these tables refer to, or take their codes from."""
    sites = [site for table in tables for site in table.sites]
    for site in sites:
        if site.schema in options.exclude:
            problem = f"refers to {site.schema}, which is excluded."
            raise fault(site.anchor.pointer, problem, hint="Exclude both or neither.")
    taxonomies = {column.type.taxonomy for table in tables for column in table.columns} - {None}
    others = (name for name in components.nodes if taxonomies and name not in options.exclude)
    return [site.schema for site in sites] + [
        name
        for name in others
        if components.is_table(name) and table_name_of(name, components) in taxonomies
    ]
