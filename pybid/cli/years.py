"""`pybid year` and `pybid area`."""

from collections import Counter
from dataclasses import asdict
from typing import Any

import click

import pybid
from pybid.cli.arguments import DATE, clear_option, edits
from pybid.cli.common import Run, command, confirm
from pybid.cli.options import reason_option, year_argument, yes_option
from pybid.cli.output import cell, count

label_option = click.option("--label", help="A name for the year.")
start_option = click.option("--start-date", type=DATE, help="The first day of the leave year.")
periods_option = click.option("--pay-periods", type=int, help="26 or 27.")


@command("create")
@year_argument
@click.option("--from", "earlier", type=int, metavar="YEAR", help="Roll this year's roster over.")
@label_option
@start_option
@periods_option
def create_year(run: Run, year: int, earlier: int | None, **metadata: Any) -> None:
    """Start a year as a Draft."""
    if earlier is None:
        new = pybid.create_bid_year(run.db, year, **metadata)
        run.show(new, f"Created {year}. Next: pybid import {year} FILE")
        return
    with run.db.transaction():
        new = pybid.roll_over_bid_year(run.db, run.year(earlier).id, year)
        new = pybid.update_bid_year(run.db, new.id, **metadata)
    users = count(run.db.queries.count_users(bid_year_id=new.id), "user")
    run.show(new, f"Created {year} from {earlier}, with {users}. Next: pybid status {year}")


@command("edit")
@year_argument
@click.option("--year", "number", type=int, help="Correct the year's number.")
@label_option
@start_option
@periods_option
@clear_option("label", "start_date", "pay_periods")
def edit_year(run: Run, year: int, number: int | None, clear: list[str], **fields: Any) -> None:
    """Edit a year that is not yet locked."""
    changes = edits(fields | {"year": number}, clear)
    edited = pybid.update_bid_year(run.db, run.year(year).id, **changes)
    run.show(edited, f"Saved {edited.year}.")


@command("void")
@year_argument
@reason_option
@click.option("--redraft", is_flag=True, help="Start a new Draft of the year from its roster.")
@click.option("--force", is_flag=True, help="Void it even if it holds leave.")
@yes_option
def void_year(run: Run, year: int, redraft: bool, yes: bool, **request: Any) -> None:
    """Give a year up for good, and free its number. It stays on the record."""
    found = run.year(year)
    if not yes:
        pybid.void_bid_year(run.db, found.id, **request, dry_run=True)
        users = count(run.db.queries.count_users(bid_year_id=found.id), "user")
        confirm(f"Void {year}, which is {found.lifecycle_state}, with {users}?")
    with run.db.transaction():
        void = pybid.void_bid_year(run.db, found.id, **request)
        draft = _redraft(run.db, void) if redraft else None
    text = f"{year} is void. Read it by its id: pybid log {void.id}"
    if draft:
        text += f"\nA new Draft of {year} has its roster. Next: pybid status {year}"
    run.show(draft or void, text)


def _redraft(db: pybid.Database, void: pybid.BidYear) -> pybid.BidYear:
    draft = pybid.roll_over_bid_year(db, void.id, void.year)
    return pybid.update_bid_year(
        db, draft.id, label=void.label, start_date=void.start_date, pay_periods=void.pay_periods
    )


@command("list")
def list_years(run: Run) -> None:
    """List the years."""
    years = pybid.list_bid_years(run.db)
    run.show_table(
        years,
        ["Year", "State", "Label", "Start date", "Pay periods"],
        ([y.year, _state(y), y.label, y.start_date, y.pay_periods] for y in years),
        "There are no years yet. Start one with: pybid year create YEAR",
    )


def _state(year: pybid.BidYear) -> str:
    state = year.lifecycle_state
    return f"Void (id {year.id}), was {state}" if year.voided_at else state


@command("add")
@year_argument
@click.argument("code")
@click.option("--name", help="The area's full name.")
def add_area(run: Run, year: int, code: str, name: str | None) -> None:
    """Add an area."""
    area = pybid.create_area(run.db, run.year(year).id, code, name=name)
    run.show(area, f"Added {cell(area.code)} to {year}.")


@command("rename")
@year_argument
@click.argument("code")
@click.argument("new_code", required=False)
@click.option("--name", help="The area's full name.")
@clear_option("name")
def rename_area(
    run: Run, year: int, code: str, new_code: str | None, name: str | None, clear: list[str]
) -> None:
    """Change an area's code or name."""
    changes = edits({"code": new_code, "name": name}, clear)
    found = run.year(year)
    area = pybid.rename_area(run.db, found.id, run.area(found, code).id, **changes)
    run.show(area, f"Saved {cell(area.code)}.")


@command("remove")
@year_argument
@click.argument("code")
def remove_area(run: Run, year: int, code: str) -> None:
    """Remove an empty area."""
    found = run.year(year)
    area = run.area(found, code)
    pybid.delete_area(run.db, found.id, area.id)
    run.show(area, f"Removed {cell(area.code)} from {year}.")


@command("list")
@year_argument
def list_areas(run: Run, year: int) -> None:
    """List a year's areas, and how many users each has."""
    found = run.year(year)
    sizes = Counter(entry.area for entry in pybid.get_roster(run.db, found.id))
    areas = [asdict(a) | {"user_count": sizes[a.code]} for a in pybid.list_areas(run.db, found.id)]
    rows = ([area["code"], area["name"], area["user_count"]] for area in areas)
    run.show_table(areas, ["Area", "Name", "Users"], rows, "There are no areas.")


year = click.Group(
    "year",
    [create_year, edit_year, void_year, list_years],
    help="Create, edit, void and list years.",
)
area = click.Group(
    "area", [add_area, rename_area, remove_area, list_areas], help="Manage a year's areas."
)
