"""`pybid resolve` and `pybid alias`."""

from contextlib import suppress
from datetime import datetime
from typing import Any

import click

import pybid
from pybid.cli.arguments import TIME
from pybid.cli.common import Run, command
from pybid.cli.output import cell, warn

_KINDS = ("external_reference", "redirect", "rename", "previous_canonical")


@command("resolve")
@click.argument("address")
@click.option("--at", type=TIME, help="Who held it then.")
def resolve(run: Run, address: str, at: datetime | None) -> None:
    """Give today's address for an address or an alias, old ones included."""
    found = pybid.resolve_address(run.db, address, at=at)
    text = found.address
    if found.kind == "user":
        text += f" ({pybid.get_user(run.db, found.bid_year_id, found.id).name})"
    if pybid.get_bid_year(run.db, found.bid_year_id).voided_at:
        text += f", in the void year with id {found.bid_year_id}"
    run.show(found, cell(text))


@command("add")
@click.argument("address")
@click.argument("alias_text", metavar="ALIAS")
@click.option("--kind", type=click.Choice(_KINDS), default=_KINDS[0], show_default=True)
@click.option("--rationale", help="Why the alias exists.")
@click.option("--scenario-ref", help="The case or plan that it belongs to.")
@click.option("--valid-from", type=TIME, help="Default: now.")
@click.option("--valid-until", type=TIME, help="Default: no end.")
def add_alias(run: Run, address: str, **fields: Any) -> None:
    """Give a year, an area or a user another name, such as a payroll number."""
    alias = pybid.add_alias(run.db, address, **fields)
    run.show(alias, cell(f"Added the alias {alias.alias_text} to {address}."))
    with suppress(pybid.AddressNotFound):  # one that starts later names nobody yet
        holder = pybid.resolve_address(run.db, alias.alias_text)
        if (holder.kind, holder.id) != (alias.target_kind, alias.target_id):
            warn(f"Warning: it still resolves to {cell(holder.address)}, which has a better claim.")


@command("list")
@click.argument("address")
def list_aliases(run: Run, address: str) -> None:
    """List the other names of a year, an area or a user."""
    aliases = pybid.list_aliases(run.db, address)
    run.show_table(
        aliases,
        ["Alias", "Kind", "From", "Until", "Added by", "Why"],
        (
            [a.alias_text, a.alias_kind, a.valid_from, a.valid_until, a.created_by, a.rationale]
            for a in aliases
        ),
        f"{cell(address)} has no aliases.",
    )


alias = click.Group("alias", [add_alias, list_aliases], help="Add and list other names.")
