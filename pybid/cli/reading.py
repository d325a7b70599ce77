"""What the commands that read a file share: their options, and their report."""

from collections.abc import Callable

import click

import pybid
from pybid.cli.common import DRY_RUN, Run
from pybid.cli.options import together
from pybid.cli.output import cell, say, say_json, say_table, warn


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


reading_options = together(
    click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing."),
    click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_columns,
        metavar="FIELD=HEADER",
        help="Take a field from this column; FIELD= leaves it out. Can be repeated.",
    ),
    click.option("--sheet", metavar="NAME", help="Read only this sheet of a workbook."),
    click.option("--encoding", metavar="NAME", help="A text file's encoding, such as cp1250."),
)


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
            say(DRY_RUN)
    for warning in report.warnings:
        warn(f"Warning: {warning}")


def say_list(title: str, items: list[str], most: int | None = None) -> None:
    if shown := items[:most]:
        more = f" and {len(items) - len(shown)} more" if shown != items else ""
        say(f"{title}: {', '.join(map(cell, shown))}{more}")
