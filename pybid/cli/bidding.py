"""`pybid order`, `pybid windows` and `pybid override`."""

from collections.abc import Callable
from datetime import datetime, time
from typing import Any

import click

import pybid
from pybid.bidding.core.action import Payload
from pybid.bidding.order.ranking import order_is_computed
from pybid.bidding.record.replay import SENIORITY
from pybid.cli.arguments import DATE, HOURS, NUMBER_OR_NONE, TIME_OR_NONE, WEEKDAYS, YES_OR_NO
from pybid.cli.common import Run, command, year_argument
from pybid.cli.output import count, warn
from pybid.cli.reports import local_zone, show_roster
from pybid.cli.story import describe_change
from pybid.files.columns import EXPORTED


@command("order")
@year_argument
@click.option("--preview", is_flag=True, help="Only show the ranking. Works before the lock too.")
@click.option("--tie-break", default="", metavar="AB,CD", help="Tied users, most senior first.")
def order(run: Run, year: int, preview: bool, tie_break: str) -> None:
    """Compute each area's bid order by seniority."""
    found = run.year(year)
    if not preview:
        ids = [run.user(found, initials).id for initials in tie_break.replace(",", " ").split()]
        was_computed = order_is_computed(run.db.queries, found.id)
        show_roster(run, found, pybid.compute_bid_order(run.db, found.id, tie_break=ids))
        if was_computed:
            warn("The order was already computed, and stays. To move someone: pybid override order")
        return
    if tie_break:
        raise click.UsageError("--preview shows the ties, and cannot take --tie-break.")
    ranking = pybid.preview_bid_order(run.db, found.id)
    run.show_table(
        ranking,
        ["Area", "Order", "Tie", "Initials", "Name", *(EXPORTED[field] for field in SENIORITY)],
        (
            [b.area, b.bid_order, "tied" * b.is_tied, b.initials, b.name]
            + [getattr(b, field) for field in SENIORITY]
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
def windows(run: Run, year: int, hours: tuple[time, time], **fields: Any) -> None:
    """Give each bidder a window, in bid order."""
    if (fields["bidders_per_day"] is None) == (fields["turn_minutes"] is None):
        raise click.UsageError("Give either --per-day or --turn-minutes.")
    schedule = pybid.BidSchedule(day_start=hours[0], day_end=hours[1], **fields)
    found = run.year(year)
    show_roster(run, found, pybid.compute_bid_windows(run.db, found.id, schedule))


def override(name: str) -> Callable[[Callable[..., None]], click.Command]:
    """A command that takes YEAR INITIALS before its own arguments, and a reason."""

    def decorate(work: Callable[..., None]) -> click.Command:
        work = year_argument(click.argument("initials")(work))
        made = command(name)(work)
        made.params[-3:-3] = [
            click.Option(["--reason"], required=True, help="Why: at least 10 characters."),
            click.Option(["--request-id"], help="Makes the command safe to send twice."),
        ]
        return made

    return decorate


@override("area")
@click.argument("code")
def override_area(run: Run, year: int, code: str, **request: Any) -> None:
    """Move a user to another area."""
    _send(run, year, pybid.override_area_membership, run.area(run.year(year), code).id, **request)


@override("crew")
@click.argument("crew", type=NUMBER_OR_NONE, nargs=-1, metavar="NUMBER|none")
def override_crew(run: Run, year: int, crew: tuple[int | None, ...], **request: Any) -> None:
    """Move a user to another crew, or to none."""
    if len(crew) != 1:
        raise click.UsageError("Give one crew number, or none.")
    _send(run, year, pybid.override_crew, *crew, **request)


@override("eligibility")
@click.argument("can_bid", type=YES_OR_NO, metavar="yes|no")
def override_eligibility(run: Run, year: int, can_bid: bool, **request: Any) -> None:
    """Let a user bid, or stop them."""
    _send(run, year, pybid.override_eligibility, can_bid, **request)


@override("order")
@click.argument("position", type=int)
def override_order(run: Run, year: int, position: int, **request: Any) -> None:
    """Move a bidder to another position. Those in between shift by one."""
    _send(run, year, pybid.override_bid_order, position, **request)


@override("window")
@click.argument("ends", type=TIME_OR_NONE, nargs=-1, metavar="[START END | none]")
@click.option("--clear", is_flag=True, help="Go back to the window of the user's position.")
def override_window(
    run: Run, year: int, ends: tuple[datetime | None, ...], clear: bool, **request: Any
) -> None:
    """Give a bidder a window of their own. Times need a zone: 2027-03-01T08:00-05:00."""
    ends = (None, None) if ends == (None,) else ends
    if len(ends) != (0 if clear else 2):
        raise click.UsageError("Give START and END, or none, or --clear.")
    function = pybid.clear_bid_window_override if clear else pybid.override_bid_window
    _send(run, year, function, *ends, **request)


def _send(
    run: Run,
    year: int,
    function: Callable[..., object],
    *value: object,
    initials: str,
    **request: Any,
) -> None:
    """Make an override, and say what it changed."""
    found = run.year(year)
    user = run.user(found, initials)
    seen = run.db.queries.next_sequence_number(bid_year_id=found.id) - 1
    result = function(run.db, found.id, user.id, *value, **request)
    text = f"Nothing changed: that already holds for {user.initials}, or was already sent."
    for event in pybid.list_audit_events(run.db, found.id, user_id=user.id, after=seen):
        payload: Payload = event.payload
        if event.user_id == user.id and "moved" in payload:
            text = f"{user.initials}: {describe_change(payload, local_zone(run, found))}."
            if moved := len(payload["moved"]):
                text += f" This shifted {count(moved, 'other user')}."
    run.show(result, text)


COMMANDS = [
    order,
    windows,
    click.Group(
        "override",
        [override_area, override_crew, override_eligibility, override_order, override_window],
        help="Change a locked year, with a reason, on the record.",
    ),
]
