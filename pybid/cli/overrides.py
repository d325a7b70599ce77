"""`pybid override`."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import click

import pybid
from pybid.cli.arguments import NUMBER_OR_NONE, TIME_OR_NONE, YES_OR_NO, clear_option, edits
from pybid.cli.common import Run, command
from pybid.cli.options import (
    initials_argument,
    reason_option,
    request_option,
    seniority_options,
    together,
    year_argument,
)
from pybid.cli.output import cell, count
from pybid.cli.reports import local_zone


def with_reason(name: str) -> Callable[[Callable[..., None]], click.Command]:
    """A command that takes YEAR INITIALS before its own arguments, and a reason."""

    def decorate(work: Callable[..., None]) -> click.Command:
        shared = together(year_argument, initials_argument, reason_option, request_option)
        return command(name)(shared(work))

    return decorate


@with_reason("area")
@click.argument("code")
def override_area(run: Run, year: int, code: str, **request: Any) -> None:
    """Move a user to another area."""
    _send(run, year, pybid.override_area_membership, run.area(run.year(year), code).id, **request)


@with_reason("crew")
@click.argument("crew", type=NUMBER_OR_NONE, nargs=-1, metavar="NUMBER|none")
def override_crew(run: Run, year: int, crew: tuple[int | None, ...], **request: Any) -> None:
    """Move a user to another crew, or to none."""
    if len(crew) != 1:
        raise click.UsageError("Give one crew number, or none.")
    _send(run, year, pybid.override_crew, *crew, **request)


@with_reason("eligibility")
@click.argument("can_bid", type=YES_OR_NO, metavar="yes|no")
def override_eligibility(run: Run, year: int, can_bid: bool, **request: Any) -> None:
    """Let a user bid, or stop them."""
    _send(run, year, pybid.override_eligibility, can_bid, **request)


@with_reason("seniority")
@seniority_options
@clear_option(*pybid.SENIORITY_FIELDS)
def override_seniority(run: Run, year: int, clear: list[str], **request: Any) -> None:
    """Correct a user's seniority. They move to where it puts them in the order."""
    changes = edits({field: request.pop(field) for field in pybid.SENIORITY_FIELDS}, clear)
    _send(run, year, pybid.override_seniority, **request, **changes)


@with_reason("order")
@click.argument("position", type=int)
def override_order(run: Run, year: int, position: int, **request: Any) -> None:
    """Move a bidder to another position. Those in between shift by one."""
    _send(run, year, pybid.override_bid_order, position, **request)


@with_reason("window")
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


@with_reason("line")
@click.argument("code", required=False)
@click.option("--clear", is_flag=True, help="Go back to the line of the user's crew.")
def override_line(run: Run, year: int, initials: str, code: str | None, **request: Any) -> None:
    """Put a user on a line. Their leave stays as it is."""
    _require_one(code, request.pop("clear"))
    bidder = pybid.override_line(run.db, *run.user_ids(year, initials), code, **request)
    line = f"the line {bidder.line_code}" if bidder.line_code else "no line"
    run.show(bidder, cell(f"{bidder.initials} works {line}."))


@with_reason("pool")
@click.argument("name", required=False)
@click.option("--clear", is_flag=True, help="Go back to the pool of the user's type.")
def override_pool(run: Run, year: int, initials: str, name: str | None, **request: Any) -> None:
    """Put a user in a pool. Their leave stays as it is."""
    _require_one(name, request.pop("clear"))
    bidder = pybid.override_pool(run.db, *run.user_ids(year, initials), name, **request)
    run.show(bidder, cell(f"{bidder.initials} is in the pool {bidder.pool}."))


def _require_one(value: str | None, clear: bool) -> None:
    if (value is None) != clear:
        raise click.UsageError("Give either a value or --clear.")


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
        payload: dict[str, Any] = event.payload
        if event.user_id == user.id and "moved" in payload:
            text = cell(pybid.describe_event(event, zone=local_zone(run, found)))
            if moved := len(payload["moved"]):
                text += f" This shifted {count(moved, 'other user')}."
    run.show(result, text)


override = click.Group(
    "override",
    [
        override_area,
        override_crew,
        override_eligibility,
        override_seniority,
        override_order,
        override_window,
        override_line,
        override_pool,
    ],
    help="Change a locked year, with a reason, on the record.",
)
