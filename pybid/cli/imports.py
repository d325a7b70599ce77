"""`pybid import`."""

from pathlib import Path
from typing import Any

import click

import pybid
from pybid.cli.common import Run, command
from pybid.cli.options import file_argument, year_argument
from pybid.cli.output import count, say, say_table
from pybid.cli.progress import spinner
from pybid.cli.reading import date_order_option, reading_options, say_list, show_report


@command("import")
@year_argument
@file_argument
@reading_options
@date_order_option
@click.option("--assign-initials", is_flag=True, help="Make initials where blank or repeated.")
@click.option("--area", metavar="CODE", help="The area of those who have none.")
@click.option("--strict", is_flag=True, help="Refuse unknown areas and user types.")
@click.option("--prune", is_flag=True, help="Remove the users who are not in the file.")
def import_(run: Run, year: int, file: Path, **options: Any) -> None:
    """Add and update users from a CSV, TSV, XLSX, XLS or ODS file."""
    found = run.year(year)
    with spinner(f"Opening {file.name}") as progress:
        report = pybid.import_roster(run.db, found.id, file, progress=progress, **options)
    show_report(run, report, lambda: _say_changes(report, year))


def _say_changes(report: pybid.ImportReport, year: int) -> None:
    if report.assigned_initials:
        assigned = (
            (each.where, each.name, each.initials, "assigned" if each.is_new else "found again")
            for each in report.assigned_initials
        )
        say_table(["Where", "Name", "Initials", "How"], assigned)
        say("")
    if report.changed:
        rows = (
            (change.initials, field, _shown(change.before[field]), _shown(after))
            for change in report.changed
            for field, after in change.after.items()
        )
        say_table(["User", "Field", "Before", "After"], rows)
        say("")
    say_list("New areas", report.created_areas)
    say_list("Renamed areas", report.renamed_areas)
    say_list("New user types", report.created_user_types)
    say_list("Added", report.added, most=100)
    say_list("Removed", report.removed)
    removed = f", {len(report.removed):,} removed" if report.removed else ""
    say(
        f"{year}: {count(len(report.added), 'user')} added, {len(report.changed):,} changed, "
        f"{report.unchanged:,} unchanged{removed}."
    )


def _shown(value: object) -> object:
    return "(blank)" if value is None else value
