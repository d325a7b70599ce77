"""`pybid rules`."""

from calendar import day_abbr
from datetime import date
from pathlib import Path

import click

import pybid
from pybid.cli.common import DRY_RUN, Run, command
from pybid.cli.options import optional_file_argument
from pybid.cli.output import cell, count, say, say_json, say_table


@command("rules")
@click.argument("year", type=int, required=False)
@optional_file_argument
@click.option("--example", is_flag=True, help="Print a commented rules file to start from.")
@click.option("--reason", help="Why they change. It is needed once a round has opened.")
@click.option("--dry-run", is_flag=True, help="Only check the file. Works before the lock too.")
def rules(
    run: Run, year: int | None, file: Path | None, example: bool, reason: str | None, dry_run: bool
) -> None:
    """Set a year's leave rules from a TOML file, or show them."""
    if example:
        run.show({"toml": pybid.example_rules()}, pybid.example_rules().rstrip())
        return
    if year is None or (file is None and (reason or dry_run)):
        raise click.UsageError("Give YEAR, YEAR FILE, or --example.")
    year_id = run.year(year).id
    if file is None:
        found = pybid.get_leave_rules(run.db, year_id)
    else:
        found = pybid.set_leave_rules(run.db, year_id, file, reason=reason, dry_run=dry_run)
    if run.as_json:
        say_json(found)
        return
    _say_rules(found)
    if file:
        say(DRY_RUN if dry_run else f"These are the rules of {year}.")


def _say_rules(found: pybid.LeaveRules) -> None:
    holidays = [day for day in found.holidays if found.first_day <= day <= found.last_day]
    say(f"The leave year is {found.first_day} to {found.last_day}.")
    if holidays:
        say(f"Holidays (in lieu: {found.in_lieu}): {', '.join(map(str, holidays))}")
    else:
        say("It has no holidays.")
    if found.round_balance_up_to:
        say(f"Balances are rounded up to {count(found.round_balance_up_to, 'hour')}.")
    for pool, types in found.pools.items():
        if types:
            say(cell(f"Pool {pool}: {', '.join(types)}"))
    tables: dict[tuple[str, ...], list[list[object]]] = {
        ("Slots", "Per crew", "Area", "Pool", "Rounds", "From", "To", "Weekdays"): [
            [
                *(s.per_day, s.per_crew, s.area, s.pool, _listed(s.rounds), s.from_day, s.to_day),
                ",".join(day_abbr[day] for day in s.weekdays or ()),
            ]
            for s in found.slots
        ],
        ("Line", "Works", "Area", "Pool", "Crews", "Seats"): [
            [x.code, _pattern(x.cycle, found.first_day), x.area, x.pool, _listed(x.crews), x.seats]
            for x in found.lines
        ],
        ("Round", "Name", "Awards", "Limits", "Windows"): [
            [number, each.name, each.awards, _limits(each), _windows(each.schedule)]
            for number, each in enumerate(found.rounds, 1)
        ],
    }
    for headers, rows in tables.items():
        if rows:
            say("")
            say_table(headers, rows)
    say("")


def _listed(numbers: tuple[float, ...] | None) -> str:
    return ",".join(f"{number:.12g}" for number in numbers or ())


def _pattern(cycle: tuple[float, ...], first_day: date) -> str:
    if len(cycle) != 7 or len(set(cycle) - {0}) > 1:
        return f"{_listed(cycle)} hours, repeating"
    off = sorted((first_day.weekday() + n) % 7 for n, hours in enumerate(cycle) if not hours)
    return f"{max(cycle):g} hours, off {','.join(day_abbr[day] for day in off) or 'never'}"


def _windows(schedule: pybid.BidSchedule | None) -> str:
    if schedule is None:
        return ""
    if schedule.turn_minutes:
        return f"{count(schedule.turn_minutes, 'minute')} each, from {schedule.first_day}"
    return f"{schedule.bidders_per_day} a day, from {schedule.first_day}"


def _limits(rule: pybid.RoundRule) -> str:
    most = {
        "day": rule.max_days,
        "hour": rule.max_hours,
        "holiday": rule.max_holidays,
        rule.group: rule.max_groups,
    }
    limits = [count(number, noun) for noun, number in most.items() if number is not None]
    sizes = f"{rule.min_run} to {rule.max_run}" if rule.max_run else f"at least {rule.min_run}"
    others = {
        f"runs of {sizes}": rule.group == "run" and (rule.min_run > 1 or rule.max_run),
        f"within {rule.balance}": rule.balance != "none",
        "holidays free": rule.holidays == "free",
        "no late bids": not rule.late_bids,
    }
    return ", ".join([*limits, *(text for text, holds in others.items() if holds)])
