"""`pybid status`, and the commands that move a year forward."""

from collections.abc import Callable

import click

import pybid
from pybid import BidYearLifecycle as State
from pybid.cli.common import Run, command, confirm
from pybid.cli.options import year_argument, yes_option
from pybid.cli.output import count, warn
from pybid.cli.rounds import describe_round


@command("status")
@click.argument("year", type=int, required=False)
def status(run: Run, year: int | None) -> None:
    """Show a year's state, what is in the way, and the next command. Without YEAR, every year's."""
    years = pybid.list_bid_years(run.db) if year is None else [run.year(year)]
    found = [pybid.get_status(run.db, each.id) for each in years]
    text = "\n\n".join(map(_describe, found))
    empty = "There are no years yet. Next: pybid year create YEAR"
    run.show(found if year is None else found[0], text or empty)
    for each in years:
        _suggest_rules(run, each)


@command("bootstrap")
@year_argument
def bootstrap(run: Run, year: int) -> None:
    """Say that the roster is built. It can still be edited until the lock."""
    with run.db.transaction():
        marked = pybid.mark_bootstrap_complete(run.db, run.year(year).id)
        if marked.lifecycle_state is State.DRAFT:
            marked = pybid.transition_to_bootstrap_complete(run.db, marked.id)
    for problem in pybid.check_readiness(run.db, marked.id):
        warn(f"Warning: {problem}")
    run.show(marked, f"{year} is BootstrapComplete. Next: pybid canonicalize {year}")


@command("canonicalize")
@year_argument
@click.option("--dry-run", is_flag=True, help="Do it all, and then undo it.")
@yes_option
def canonicalize(run: Run, year: int, dry_run: bool, yes: bool) -> None:
    """Lock the roster. From then on, every change is an override with a reason."""
    found = run.year(year)
    if found.authority == "draft":
        _warn_of_the_rest(run, found)
        if not (yes or dry_run):
            trial = pybid.canonicalize_bid_year(run.db, found.id, dry_run=True)
            confirm(f"Lock {year}, with {count(trial.user_count, 'user')}?")
    result = pybid.canonicalize_bid_year(run.db, found.id, dry_run=dry_run)
    users = count(result.user_count, "user")
    if result.outcome == "already_canonicalized":
        text = f"{year} is already canonicalized, with {users}. Nothing was written."
    elif dry_run:
        text = f"{year} would be {result.outcome}, with {users}. Nothing was written."
    else:
        text = f"{year} is {result.outcome} and locked, with {users}. Next: pybid order {year}"
    run.show(result, text)


@command("start")
@year_argument
@yes_option
def start(run: Run, year: int, yes: bool) -> None:
    """Open the bidding. A computed order or windows can then change only by override."""
    question = None if yes else f"Start the bidding for {year}?"
    _step(run, year, pybid.transition_to_bidding_active, question)
    _suggest_rules(run, run.year(year))


@command("close")
@year_argument
@yes_option
def close(run: Run, year: int, yes: bool) -> None:
    """Close the bidding, which ends the overrides."""
    question = None if yes else f"Close the bidding for {year}?"
    _step(run, year, pybid.transition_to_bidding_closed, question)


def _step(
    run: Run,
    year: int,
    transition: Callable[..., pybid.BidYear],
    question: str | None,
) -> None:
    found = run.year(year)
    transition(run.db, found.id, dry_run=True)  # nobody is asked about a step that is refused
    _warn_of_the_rest(run, found)
    if question:
        confirm(question)
    stepped = transition(run.db, found.id)
    run.show(stepped, f"{year} is {stepped.lifecycle_state}.")


def _suggest_rules(run: Run, year: pybid.BidYear) -> None:
    """With no rules, the next command is to close the year, which is not what most people want."""
    if year.lifecycle_state is State.BIDDING_ACTIVE and not (year.voided_at or run.as_json):
        allowed = pybid.allowed_operations(run.db, year.id)
        if "open_round" not in allowed:
            warn(f"To take bids for leave, first set the rules: pybid rules {year.year} FILE")


def _warn_of_the_rest(run: Run, year: pybid.BidYear) -> None:
    """Warn of what will not stop the step. What will, its own error names."""
    for problem in pybid.check_readiness(run.db, year.id):
        if not problem.blocking:
            warn(f"Warning: {problem}")


def _describe(found: pybid.YearStatus) -> str:
    sizes = {"user": found.user_count, "area": found.area_count, "event": found.event_count}
    counts = ", ".join(count(size, noun) for noun, size in sizes.items())
    lines = [f"{found.year} is {found.lifecycle_state}: {counts}.", f"Digest: {found.digest}"]
    lines += (f"  {describe_round(each)}" for each in found.rounds)
    for problem in found.problems:
        mark = "In the way" if problem.blocking else "Warning"
        lines.append(f"  {mark}: " + problem.message.replace("\n", " "))
    if found.next_command:
        lines.append(f"Next: {found.next_command}")
    return "\n".join(lines)
