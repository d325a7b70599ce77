"""The passes that turn a contract into tables. `compile_tables` lists them in order."""

from pybid.contract.model import Options, Table
from pybid.contract.passes.constraints import add_constraints
from pybid.contract.passes.guards import add_guards, refuse_changing_operations
from pybid.contract.passes.names import settle_names
from pybid.contract.passes.ordering import order_tables
from pybid.contract.passes.references import expand_references
from pybid.contract.passes.selection import derive_tables
from pybid.contract.passes.unification import unify_keys
from pybid.contract.shapes import Components
from pybid.contract.source import Node


def compile_tables(root: Node, options: Options) -> tuple[list[Table], list[str]]:
    """The tables, and the notes for the contract's author."""
    components = Components(root)
    tables, notes = derive_tables(components, options)
    expand_references(tables, natural_keys=options.natural_keys)
    unify_keys(tables)
    add_constraints(tables)
    add_guards(tables)
    refuse_changing_operations(root, components, tables)
    settle_names(tables)
    return order_tables(tables), notes
