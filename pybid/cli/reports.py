"""`pybid roster`, `pybid log` and `pybid verify`."""

import sys
from datetime import UTC, datetime, tzinfo
from functools import cache, partial
from typing import Any

import click

import pybid
from pybid.cli.arguments import TIME_OR_NUMBER
from pybid.cli.common import Run, command
from pybid.cli.options import area_option, year_argument
from pybid.cli.output import cell, count


@command("roster")
@year_argument
@area_option
@click.option("--at", type=TIME_OR_NUMBER, help="As it stood at a time, or after an event.")
def roster(run: Run, year: int, area: str | None, at: datetime | int | None) -> None:
    """Show who is where, in what order, and when they bid."""
    found = run.year(year)
    code = None if area is None else run.area(found, area).code
    entries = pybid.get_roster(run.db, found.id, at=at)
    show_roster(run, found, [entry for entry in entries if code in (None, entry.area)])


@command("log")
@year_argument
@click.option("--user", "initials", help="Tell this user's story.")
@click.option("--type", "event_type", metavar="NAME", help="Only events of this type.")
@click.option("--after", type=int, metavar="N", help="Only events after this number.")
@click.option("--limit", type=int, metavar="N", help="At most this many.")
def log(run: Run, year: int, initials: str | None, **filters: Any) -> None:
    """Show a year's record, oldest first."""
    found = run.year(year)
    user = None if initials is None else run.user(found, initials, follow=True)
    events = pybid.list_audit_events(run.db, found.id, user_id=user.id if user else None, **filters)
    zone = local_zone(run, found)
    if user:
        lines = [f"{user.initials} ({cell(user.name)}) in {year}"]
        lines += (
            f"{e.sequence_number:>4}. On {cell(e.occurred_at, zone)}, {cell(e.actor)}"
            f" {cell(pybid.describe_event(e, user_id=user.id, zone=zone))}"
            for e in events
        )
        run.show(events, "\n".join(lines))
        return
    rows = (
        [e.sequence_number, cell(e.occurred_at, zone), e.actor, e.event_type, _summary(e, zone)]
        for e in events
    )
    run.show_table(events, ["#", "When", "Who", "Event", "What"], rows, "There are no such events.")


def _summary(event: pybid.AuditEvent, zone: tzinfo) -> str:
    summary, reason = pybid.describe_event(event, zone=zone), event.payload.get("reason")
    return f'{summary} "{reason}"' if reason else summary


@command("verify")
@click.argument("year", type=int, required=False)
@click.option("--digest", metavar="TEXT", help="Also check the record against a digest of it.")
def verify(run: Run, year: int | None, digest: str | None) -> None:
    """Replay the record against the tables, and check every guard. Exits 1 on a difference."""
    problems = pybid.verify(run.db, None if year is None else run.year(year).id, digest=digest)
    if not problems:
        text = f"{year or 'Every year'} matches its record, and every guard is in place."
        run.show([], f"{text}\nThe events of that digest are unchanged." if digest else text)
        return
    lines = [f"Found {count(len(problems), 'problem')}:", *(f"  {cell(p)}" for p in problems)]
    run.show(problems, "\n".join(lines))
    sys.exit(1)


def show_roster(run: Run, year: pybid.BidYear, entries: list[pybid.RosterEntry]) -> None:
    # Areas bid side by side, and so share their windows.
    window = cache(partial(pybid.describe_window, zone=local_zone(run, year)))
    rows = (
        [
            e.area,
            e.bid_order if e.can_bid else "no bid",
            e.initials,
            e.name,
            e.crew,
            e.user_type,
            e.cumulative_bu_date,
            window(e.window_start, e.window_end) if e.window_start else None,
            ", ".join(override.name for override in e.overrides),
        ]
        for e in entries
    )
    headers = [
        "Area",
        "Order",
        "Initials",
        "Name",
        "Crew",
        "Type",
        "Seniority",
        "Window",
        "Override",
    ]
    run.show_table(
        list(map(as_json, entries)) if run.as_json else entries,
        headers,
        rows,
        "There is nobody to show.",
        ("Type", "Seniority", "Crew"),
    )


def as_json(entry: pybid.RosterEntry) -> dict[str, Any]:
    """A roster entry without its ids, which mean nothing outside one database."""
    return {field: getattr(entry, field) for field in pybid.FIELD_TITLES if field != "area_name"}


def local_zone(run: Run, year: pybid.BidYear) -> tzinfo:
    """The zone of the year's schedule, or UTC until it has one."""
    schedule = pybid.find_bid_schedule(run.db, year.id)
    return schedule.zone if schedule else UTC
