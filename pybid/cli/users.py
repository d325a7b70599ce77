"""`pybid user` and `pybid type`."""

from contextlib import suppress
from typing import Any

import click

import pybid
from pybid.cli.arguments import clear_option, edits
from pybid.cli.common import Run, command
from pybid.cli.options import initials_argument, seniority_options, together, year_argument
from pybid.cli.output import cell
from pybid.cli.reports import as_json, local_zone

field_options = together(
    click.option("--area", metavar="CODE", help="The area. Without one, NO BID."),
    click.option("--crew", type=int, help="The crew's number."),
    click.option("--user-type", "--type", metavar="CODE", help="One of: pybid type list"),
    seniority_options,
    click.option(
        "--excluded/--not-excluded",
        "excluded_from_bidding",
        default=None,
        help="Whether the user is kept out of bidding.",
    ),
)


@command("add")
@year_argument
@initials_argument
@click.argument("name")
@field_options
def add_user(run: Run, year: int, **fields: Any) -> None:
    """Add a user."""
    found = run.year(year)
    user = pybid.create_user(run.db, found.id, **_as_stored(run, found, edits(fields)))
    run.show(user, f"Added {user.initials} ({cell(user.name)}) to {year}.")


@command("edit")
@year_argument
@click.argument("current", metavar="INITIALS")
@click.option("--name", help="A new name.")
@click.option("--initials", help="New initials.")
@field_options
@clear_option("area", "crew", "user_type", *pybid.SENIORITY_FIELDS)
def edit_user(run: Run, year: int, current: str, clear: list[str], **fields: Any) -> None:
    """Edit a user. After the lock, only the name and the initials."""
    changes = edits(fields, clear)
    found = run.year(year)
    user_id = run.user(found, current).id
    user = pybid.update_user(run.db, found.id, user_id, **_as_stored(run, found, changes))
    run.show(user, f"Saved {user.initials} ({cell(user.name)}).")


@command("remove")
@year_argument
@initials_argument
def remove_user(run: Run, year: int, initials: str) -> None:
    """Remove a user."""
    found = run.year(year)
    user = run.user(found, initials)
    pybid.delete_user(run.db, found.id, user.id)
    run.show(user, f"Removed {user.initials} ({cell(user.name)}) from {year}.")


@command("show")
@year_argument
@initials_argument
def show_user(run: Run, year: int, initials: str) -> None:
    """Show what holds for one user, with the reason for each override."""
    found = run.year(year)
    user = pybid.get_roster_entry(run.db, found.id, run.user(found, initials, follow=True).id)
    reasons = {field: override.reason for override in user.overrides for field in override.fields}
    entry = as_json(user)
    zone = local_zone(run, found)
    rows = [
        [pybid.FIELD_TITLES[field], cell(value, zone), reasons.get(field)]
        for field, value in entry.items()
        if field != "overridden"
    ]
    with suppress(pybid.LeaveRulesNotFound):
        bidder = pybid.get_bidder(run.db, found.id, user.user_id)
        entry |= {"line": bidder.line_code, "pool": bidder.pool}
        rows += (["Line", bidder.line_code, None], ["Pool", bidder.pool, None])
    run.show_table(entry, ["Field", "Value", "Overridden because"], rows, "")


@command("add")
@click.argument("code")
@click.argument("name")
def add_type(run: Run, code: str, name: str) -> None:
    """Define a user type."""
    added = pybid.add_user_type(run.db, code, name)
    run.show(added, f"Added the user type {cell(added.code)}.")


@command("list")
def list_types(run: Run) -> None:
    """List the user types."""
    types = run.db.queries.list_user_types()
    run.show_table(types, ["Type", "Name"], ([t.code, t.name] for t in types), "There are none.")


def _as_stored(run: Run, year: pybid.BidYear, fields: dict[str, Any]) -> dict[str, Any]:
    """The fields with an area's id for its code, and a type spelled as the database has it."""
    if typed := fields.get("user_type"):
        codes = [user_type.code for user_type in run.db.queries.list_user_types()]
        alike = [code for code in codes if code.casefold() == typed.casefold()]
        if not alike:
            raise pybid.InvalidValue(
                f"There is no user type {cell(typed)}. Use one of {', '.join(codes)}, or add it:"
                " pybid type add CODE NAME"
            )
        fields["user_type"] = typed if typed in alike else alike[0]
    if "area" in fields:
        code = fields.pop("area")
        fields["area_id"] = None if code is None else run.area(year, code).id
    return fields


user = click.Group(
    "user", [add_user, edit_user, remove_user, show_user], help="Manage a year's users."
)
type_ = click.Group("type", [add_type, list_types], help="Manage the user types.")
