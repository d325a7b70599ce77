"""`pybid round`, `turns`, `bid`, `pass`, `skip` and `award`."""

import shlex
from datetime import date
from typing import Any

import click

import pybid
from pybid.cli.arguments import DAYS
from pybid.cli.common import DRY_RUN, Run, command
from pybid.cli.options import (
    area_option,
    initials_argument,
    reason_option,
    request_option,
    year_argument,
)
from pybid.cli.output import cell, count, say, say_json, say_table
from pybid.cli.progress import progress_bar


def describe_round(each: pybid.AreaRound) -> str:
    state = "closed" if not each.is_open else "open, and nobody is waiting"
    if each.is_open and each.waiting:
        turn = f"It is {each.turn}'s turn" if each.turn else "All have run out of time"
        state = f"open, with {each.waiting:,} waiting. {turn}"
    return cell(f"{each.area}: round {each.round_number} ({each.name}) is {state}.")


def describe_award(award: pybid.Award) -> str:
    parts = [f"the line {award.line}"] if award.line else []
    if award.days:
        size = f"{count(len(award.days), 'day')}, {count(award.hours, 'hour')}"
        parts.append(f"{pybid.format_days(award.days)} ({size})")
    return cell(" and ".join(parts))


@command("open")
@year_argument
@area_option
def open_round(run: Run, year: int, area: str | None) -> None:
    """Open the next round, with the windows that the rules give it."""
    year_id, area_id = run.area_ids(year, area)
    rounds = pybid.open_round(run.db, year_id, area_id=area_id)
    run.show(rounds, "\n".join(map(describe_round, rounds)))


@command("close")
@year_argument
@area_option
def close_round(run: Run, year: int, area: str | None) -> None:
    """Close the open round, once nobody is waiting."""
    year_id, area_id = run.area_ids(year, area)
    rounds = pybid.close_round(run.db, year_id, area_id=area_id)
    run.show(rounds, "\n".join(map(describe_round, rounds)))


@command("turns")
@year_argument
@area_option
def turns(run: Run, year: int, area: str | None) -> None:
    """Show who has bid, who is waiting, and who may bid now."""
    year_id, area_id = run.area_ids(year, area)
    found = pybid.list_turns(run.db, year_id, area_id=area_id)
    run.show_table(
        found,
        ["Area", "Round", "Order", "Initials", "State", "May bid"],
        ([t.area, t.round_number, t.bid_order, t.initials, t.state, t.may_bid] for t in found),
        f"No round has opened. Open one with: pybid round open {year}",
    )


@command("bid")
@year_argument
@initials_argument
@click.argument("days", type=DAYS, nargs=-1)
@click.option("--line", metavar="CODE", help="A line to work.")
@click.option("--dry-run", is_flag=True, help="Only say whether it would be granted.")
@request_option
def bid(run: Run, year: int, initials: str, days: tuple[list[date], ...], **options: Any) -> None:
    """Place a bid for days, a line, or both.

    DAYS are dates and ranges: 2027-07-05..2027-07-09 2027-12-24. Days off are dropped.
    """
    year_id, user_id = run.user_ids(year, initials)
    wanted = [day for each in days for day in each]
    award = pybid.place_bid(run.db, year_id, user_id, wanted, **options)
    if options["dry_run"]:
        run.show(award, f"{award.initials} would get {describe_award(award)}. {DRY_RUN}")
    else:
        _show_turn(run, year_id, award, f"gets {describe_award(award)}")


@command("pass")
@year_argument
@initials_argument
@request_option
def pass_(run: Run, year: int, initials: str, request_id: str | None) -> None:
    """Give up a bidder's turn, at their own wish."""
    year_id, user_id = run.user_ids(year, initials)
    turn = pybid.pass_turn(run.db, year_id, user_id, request_id=request_id)
    _show_turn(run, year_id, turn, f"has passed in round {turn.round_number}")


@command("skip")
@year_argument
@initials_argument
@reason_option
@request_option
def skip(run: Run, year: int, initials: str, **request: Any) -> None:
    """Stop waiting for a bidder, who may then bid late."""
    year_id, user_id = run.user_ids(year, initials)
    turn = pybid.skip_turn(run.db, year_id, user_id, **request)
    _show_turn(run, year_id, turn, f"is skipped in round {turn.round_number}")


def _show_turn(run: Run, year_id: int, done: pybid.Award | pybid.Turn, what: str) -> None:
    """Say what a bidder did, and then whom to call next."""
    run.show(done, f"{done.initials} {what}.")
    if not run.as_json:
        area_id = pybid.get_bidder(run.db, year_id, done.user_id).area_id
        for each in pybid.list_rounds(run.db, year_id):
            if each.area_id == area_id:
                say(describe_round(each))


@command("award")
@year_argument
@area_option
@click.option("--skip-absent", is_flag=True, help="Skip those with no wish that can be granted.")
@click.option("--dry-run", is_flag=True, help="Show the whole outcome, and write nothing.")
def award(run: Run, year: int, area: str | None, skip_absent: bool, dry_run: bool) -> None:
    """Award the open round from the bidders' wishes, in bid order."""
    year_id, area_id = run.area_ids(year, area)
    with progress_bar("Awarding") as progress:
        outcomes = pybid.award_wishes(
            run.db,
            year_id,
            area_id=area_id,
            skip_absent=skip_absent,
            dry_run=dry_run,
            progress=progress,
        )
    if run.as_json:
        say_json(outcomes)
        return
    say_table(["Area", "Initials", "Gets", "Wishes not granted"], map(_outcome_row, outcomes))
    awarded, skipped = sum(bool(o.award) for o in outcomes), sum(o.skipped for o in outcomes)
    why = f" To see why: pybid log {year} --user INITIALS" * bool(outcomes and not dry_run)
    say(f"{awarded:,} awarded, {skipped:,} skipped.{why}")
    if stuck := [f"{o.initials} in {o.area}" for o in outcomes if not (o.award or o.skipped)]:
        say(cell(f"It stopped at {', '.join(stuck)}. To go past them, add --skip-absent."))
    elif not dry_run:
        where = "" if area is None else f" --area {shlex.quote(area)}"
        say(cell(f"Nobody is waiting. Next: pybid round close {year}{where}"))
    if dry_run:
        say(DRY_RUN)


def _outcome_row(outcome: pybid.Outcome) -> list[object]:
    nothing = "nothing: skipped" if outcome.skipped else "nothing yet: waiting"
    missed = (
        f"{'line ' * bool(fate.wish.line)}{fate.wish.rank} ({fate.cause.replace('_', ' ')})"
        for fate in outcome.fates
        if fate.cause and fate.cause != "not_needed"
    )
    gets = describe_award(outcome.award) if outcome.award else nothing
    return [outcome.area, outcome.initials, gets, ", ".join(missed)]


round_ = click.Group("round", [open_round, close_round], help="Open and close the rounds.")
