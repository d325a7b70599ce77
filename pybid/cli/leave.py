"""`pybid leave`."""

from datetime import date, datetime
from itertools import groupby
from typing import Any

import click

import pybid
from pybid.cli.arguments import DAYS, TIME_OR_NUMBER
from pybid.cli.common import Run, command
from pybid.cli.months import KEY, draw_months
from pybid.cli.options import area_option, year_argument
from pybid.cli.output import cell, count
from pybid.cli.overrides import with_reason
from pybid.cli.rounds import describe_award

days_argument = click.argument("days", type=DAYS, nargs=-1, required=True)


@command("list")
@year_argument
@area_option
@click.option("--user", "initials", help="Only this user's.")
@click.option("--at", type=TIME_OR_NUMBER, help="As it stood at a time, or after an event.")
def list_leave(
    run: Run, year: int, area: str | None, initials: str | None, at: datetime | int | None
) -> None:
    """List the leave that is held."""
    year_id, area_id = run.area_ids(year, area)
    user_id = None if initials is None else run.user(run.year(year), initials, follow=True).id
    days = pybid.list_leave(run.db, year_id, user_id=user_id, area_id=area_id, at=at)

    def award(day: pybid.LeaveDay) -> tuple[str, str, int, str]:
        return day.area, day.initials, day.round_number or 0, day.pool

    awards = [(key, list(held)) for key, held in groupby(sorted(days, key=award), award)]
    rows = (
        [
            code,
            pool,
            who,
            number or "grant",
            pybid.format_days(d.day for d in held),
            len(held),
            sum(d.hours for d in held),
        ]
        for (code, who, number, pool), held in awards
    )
    headers = ["Area", "Pool", "Initials", "Round", "Leave", "Days", "Hours"]
    run.show_table(days, headers, rows, "No leave is held.")


@command("calendar")
@year_argument
@area_option
def calendar(run: Run, year: int, area: str | None) -> None:
    """Show the months, with the slots left on each day."""
    year_id, area_id = run.area_ids(year, area)
    pybid.get_leave_rules(run.db, year_id)  # which says so if there are none
    days = pybid.list_availability(run.db, year_id, area_id=area_id)
    pages = [
        f"{cell(code)}, pool {cell(pool)}\n\n{draw_months(list(own))}"
        for (code, pool), own in groupby(days, lambda day: (day.area, day.pool))
    ]
    run.show(days, "\n\n".join([*pages, KEY]) if pages else "Nobody bids in NO BID.")


@with_reason("grant")
@days_argument
@click.option("--over-capacity", is_flag=True, help="Even on a day that is full.")
def grant(run: Run, year: int, initials: str, days: tuple[list[date], ...], **request: Any) -> None:
    """Give a user leave, outside any turn or limit."""
    wanted = [day for each in days for day in each]
    award = pybid.grant_leave(run.db, *run.user_ids(year, initials), wanted, **request)
    run.show(award, f"{award.initials} gets {describe_award(award)}.")


@with_reason("cancel")
@days_argument
def cancel(
    run: Run, year: int, initials: str, days: tuple[list[date], ...], **request: Any
) -> None:
    """Give leave back, which frees its slots and hours."""
    wanted = [day for each in days for day in each]
    done = pybid.cancel_leave(run.db, *run.user_ids(year, initials), wanted, **request)
    text = (
        f"{done.initials} gives back {pybid.format_days(done.days)} ({count(done.hours, 'hour')})."
    )
    if done.wished_by:
        text += f"\nThese had wished for it and found it full: {', '.join(done.wished_by)}."
    run.show(done, text)


leave = click.Group(
    "leave", [list_leave, calendar, grant, cancel], help="Show, grant and cancel leave."
)
