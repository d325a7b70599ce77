"""`pybid order` and `pybid windows`."""

from datetime import date, datetime, time
from typing import Any

import click

import pybid
from pybid.cli.arguments import DATE, DATE_OR_TIME, HOURS, WEEKDAYS
from pybid.cli.common import Run, command
from pybid.cli.options import year_argument
from pybid.cli.output import warn
from pybid.cli.reports import show_roster


@command("order")
@year_argument
@click.option("--preview", is_flag=True, help="Only show the ranking. Works before the lock too.")
@click.option("--tie-break", default="", metavar="AB,CD", help="Tied users, most senior first.")
def order(run: Run, year: int, preview: bool, tie_break: str) -> None:
    """Compute each area's bid order by seniority."""
    found = run.year(year)
    if not preview:
        ids = [run.user(found, initials).id for initials in tie_break.replace(",", " ").split()]
        was_computed = run.db.queries.count_audit_events(
            bid_year_id=found.id, event_type="BidOrderComputed"
        )
        show_roster(run, found, pybid.compute_bid_order(run.db, found.id, tie_break=ids))
        if was_computed:
            warn("The order was already computed, and stays. To move someone: pybid override order")
        return
    if tie_break:
        raise click.UsageError("--preview shows the ties, and cannot take --tie-break.")
    ranking = pybid.preview_bid_order(run.db, found.id)
    run.show_table(
        ranking,
        [
            "Area",
            "Order",
            "Tie",
            "Initials",
            "Name",
            *(pybid.FIELD_TITLES[field] for field in pybid.SENIORITY_FIELDS),
        ],
        (
            [b.area, b.bid_order, "tied" * b.is_tied, b.initials, b.name]
            + [getattr(b, field) for field in pybid.SENIORITY_FIELDS]
            for b in ranking
        ),
        f"Nobody can bid in {year}.",
        spare=["Name"],
    )


@command("windows")
@year_argument
@click.option("--first-day", type=DATE, required=True, help="When every area starts.")
@click.option("--timezone", required=True, metavar="ZONE", help="Such as America/New_York.")
@click.option("--per-day", "bidders_per_day", type=int, help="This many users share each day.")
@click.option("--turn-minutes", type=int, help="Or: each user has a turn of this length.")
@click.option("--hours", type=HOURS, default="08:00-18:00", show_default=True, help="Local time.")
@click.option(
    "--weekdays", type=WEEKDAYS, default="mon-fri", show_default=True, help="Bidding days."
)
@click.option("--skip", "skip_dates", type=DATE, multiple=True, help="A day off. May be repeated.")
@click.option("--since", type=DATE_OR_TIME, help="Move only the windows from then on.")
@click.option("--reason", help="With --since: why, in 10 characters or more.")
@click.option("--area", metavar="CODE", help="With --since: only this area.")
def windows(
    run: Run,
    year: int,
    hours: tuple[time, time],
    since: date | None,
    reason: str | None,
    area: str | None,
    **fields: Any,
) -> None:
    """Give each bidder a window, in bid order. Once bidding has started, use --since."""
    if (fields["bidders_per_day"] is None) == (fields["turn_minutes"] is None):
        raise click.UsageError("Give either --per-day or --turn-minutes.")
    schedule = pybid.BidSchedule(day_start=hours[0], day_end=hours[1], **fields)
    found = run.year(year)
    if since is None:
        if reason is not None or area is not None:
            raise click.UsageError("--reason and --area go with --since.")
        show_roster(run, found, pybid.compute_bid_windows(run.db, found.id, schedule))
        return
    if reason is None:
        raise click.UsageError("--since needs a --reason.")
    if isinstance(since, datetime) and since.tzinfo is None:
        since = since.replace(tzinfo=schedule.zone)
    area_id = None if area is None else run.area(found, area).id
    entries = pybid.reschedule_bid_windows(
        run.db, found.id, schedule, since=since, reason=reason, area_id=area_id
    )
    show_roster(run, found, entries)
