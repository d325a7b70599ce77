"""`pybid import`, and what the commands that read a file share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import pybid
from pybid.cli.common import Run, command, year_argument
from pybid.cli.files import file_argument, show_progress
from pybid.cli.output import cell, count, say, say_json, say_table, warn


def _columns(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pair in pairs:
        field, equals, header = pair.partition("=")
        field = field.strip().lower().replace("-", "_")
        if not equals or field in columns:
            raise click.BadParameter(f"{pair!r}: give each field once, as FIELD=HEADER or FIELD=")
        columns[field] = header.strip()
    return columns


date_order_option = click.option(
    "--date-order",
    type=click.Choice(["mdy", "dmy"], case_sensitive=False),
    help="Whether 3/4/2004 has the month or the day first.",
)


def reading_options(work: Callable[..., None]) -> Callable[..., None]:
    """The options of every command that reads a file."""
    for option in (
        click.option("--encoding", metavar="NAME", help="A text file's encoding, such as cp1250."),
        click.option("--sheet", metavar="NAME", help="Read only this sheet of a workbook."),
        click.option(
            "--column",
            "columns",
            multiple=True,
            callback=_columns,
            metavar="FIELD=HEADER",
            help="Take a field from this column; FIELD= leaves it out. Can be repeated.",
        ),
        click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing."),
    ):
        work = option(work)
    return work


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
    with show_progress(f"Opening {file.name}") as progress:
        report = pybid.import_roster(run.db, found.id, file, progress=progress, **options)
    show_report(run, report, lambda: _say_changes(report, year))


def show_report(
    run: Run,
    report: "pybid.ImportReport | pybid.BalancesReport | pybid.WishesReport",
    say_outcome: Callable[[], None],
) -> None:
    """Print how a file was read, what came of it, and its warnings."""
    if run.as_json:
        say_json(report)
    else:
        say_table(["Field", "From column"], report.columns.items())
        say_list("Columns left out", report.left_out_columns)
        say_list("Sheets read", report.sheets)
        say_list("Sheets left out", report.left_out_sheets)
        say("")
        say_outcome()
        if report.dry_run:
            say("This was a dry run: nothing was written.")
    for warning in report.warnings:
        warn(f"Warning: {warning}")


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


def say_list(title: str, items: list[str], most: int | None = None) -> None:
    if shown := items[:most]:
        more = f" and {len(items) - len(shown)} more" if shown != items else ""
        say(f"{title}: {', '.join(map(cell, shown))}{more}")
