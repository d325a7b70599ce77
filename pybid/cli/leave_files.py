"""`pybid balances` and `pybid wishes`."""

from pathlib import Path
from typing import Any

import click

import pybid
from pybid.cli.common import Run, command
from pybid.cli.options import optional_file_argument, year_argument
from pybid.cli.output import count, say
from pybid.cli.reading import date_order_option, reading_options, say_list, show_report


@command("balances")
@year_argument
@optional_file_argument
@click.option("--reason", help="Why the hours change, for the record.")
@reading_options
def balances(run: Run, year: int, file: Path | None, **options: Any) -> None:
    """List everyone's hours of leave, or read them from a file."""
    found = run.year(year)
    if file is None:
        _refuse_without_file(options)
        listed = pybid.list_balances(run.db, found.id)
        rows = ([b.initials, *map(_hours, (b.accrued, b.carried, b.used))] for b in listed)
        run.show_table(listed, ["User", "Accrued", "Carried", "Used"], rows, "Nobody has hours.")
        return
    report = pybid.import_balances(run.db, found.id, file, **options)
    show_report(run, report, lambda: _say_balances(report, year))


@command("wishes")
@year_argument
@optional_file_argument
@click.option(
    "--round",
    "round_number",
    type=int,
    metavar="N",
    help="The round, where the file names none. Default: the open or the next one.",
)
@reading_options
@date_order_option
def wishes(
    run: Run, year: int, file: Path | None, round_number: int | None, **options: Any
) -> None:
    """List the wishes that are filed, or file those of a form's answers."""
    found = run.year(year)
    if file is None:
        _refuse_without_file(options)
        listed = pybid.list_wishes(run.db, found.id, round_number=round_number)
        rows = (
            [w.initials, w.round_number, w.rank, w.line, pybid.format_days(w.days)] for w in listed
        )
        headers = ["User", "Round", "Rank", "Line", "Days"]
        run.show_table(listed, headers, rows, "No wishes are filed.")
        return
    report = pybid.import_wishes(run.db, found.id, file, round_number=round_number, **options)
    show_report(run, report, lambda: _say_wishes(report, year))


def _say_balances(report: pybid.BalancesReport, year: int) -> None:
    say_list("Changed", report.changed, most=100)
    say(f"{year}: {count(len(report.changed), 'balance')} changed, {report.unchanged:,} unchanged.")


def _say_wishes(report: pybid.WishesReport, year: int) -> None:
    say_list("Filed nothing", report.not_filed)
    total = "1 wish" if report.wish_count == 1 else f"{report.wish_count:,} wishes"
    rounds = " and ".join(f"round {number}" for number in report.round_numbers)
    say(f"{year}: {total} from {count(len(report.filed), 'bidder')}, for {rounds or 'no round'}.")


def _hours(hours: float | None) -> str:
    return "unknown" if hours is None else f"{hours:g}"


def _refuse_without_file(options: dict[str, Any]) -> None:
    if any(options.values()):
        raise click.UsageError("That option is for reading a file. Give a FILE, or leave it out.")
