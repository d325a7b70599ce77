"""The bootstrap flag, and the steps between states. The triggers judge each step."""

from pybid.bidding.core.action import action, record
from pybid.bidding.core.lookup import is_active, require_year
from pybid.bidding.core.permissions import require
from pybid.bidding.core.wording import reworded, some
from pybid.bidding.years.bid_years import year_after
from pybid.db.database import Transaction
from pybid.errors import (
    AnotherBidYearAlreadyActive,
    BootstrapIncomplete,
    InvalidStateTransition,
    RoundNotFinished,
)
from pybid.generated.models import BidYear
from pybid.generated.models import BidYearLifecycle as State

NEXT_COMMAND = {
    State.DRAFT: "bootstrap",
    State.BOOTSTRAP_COMPLETE: "canonicalize",
    State.CANONICALIZED: "start",
    State.BIDDING_ACTIVE: "close",
}


@action
def mark_bootstrap_complete(tx: Transaction, bid_year_id: int) -> BidYear:
    """Mark the roster complete. The first two steps need this."""
    return _set_flag(tx, bid_year_id, "mark_bootstrap_complete", "BootstrapMarkedComplete", True)


@action
def mark_bootstrap_incomplete(tx: Transaction, bid_year_id: int) -> BidYear:
    """Mark the roster incomplete again, which holds up the lock. The state stays."""
    return _set_flag(
        tx, bid_year_id, "mark_bootstrap_incomplete", "BootstrapMarkedIncomplete", False
    )


@action
def transition_to_bootstrap_complete(tx: Transaction, bid_year_id: int) -> BidYear:
    """Step from `Draft` to `BootstrapComplete`."""
    return step(tx, bid_year_id, State.BOOTSTRAP_COMPLETE)


@action
def transition_to_bidding_active(
    tx: Transaction, bid_year_id: int, *, dry_run: bool = False
) -> BidYear:
    """Step from `Canonicalized` to `BiddingActive`. At most one year is active."""
    if dry_run:
        tx.discard()
    try:
        return step(tx, bid_year_id, State.BIDDING_ACTIVE)
    except AnotherBidYearAlreadyActive as error:
        for rival in tx.queries.list_bid_years():
            if is_active(rival):
                raise AnotherBidYearAlreadyActive(
                    f"{rival.year} is still BiddingActive, and only one year can be.",
                    hint=f"Close it first: pybid close {rival.year}",
                ) from error
        raise


@action
def transition_to_bidding_closed(
    tx: Transaction, bid_year_id: int, *, dry_run: bool = False
) -> BidYear:
    """Step from `BiddingActive` to `BiddingClosed`, which ends the overrides."""
    if dry_run:
        tx.discard()
    try:
        return step(tx, bid_year_id, State.BIDDING_CLOSED)
    except RoundNotFinished as error:
        year = require_year(tx.queries, bid_year_id).year
        rounds = tx.queries.list_area_rounds(bid_year_id=bid_year_id)
        areas = some([each.area for each in rounds if each.step == "opened"])
        raise RoundNotFinished(
            f"{year} cannot close while a round is open in {areas}.",
            hint=f"Close that first: pybid round close {year}",
        ) from error


def step(tx: Transaction, bid_year_id: int, state: State) -> BidYear:
    """Record a step, and take it."""
    year = require_year(tx.queries, bid_year_id)
    payload = {
        "bid_year_id": bid_year_id,
        "previous_state": year.lifecycle_state,
        "new_state": state,
        "actor": tx.actor,
        "timestamp": tx.queries.read_clock(),
    }
    record(tx, bid_year_id, f"BidYearTransitionedTo{state}", payload)
    unmarked, wrong = f"{year.year} is not marked bootstrap complete.", refuse_step(year, state)
    with (
        reworded(BootstrapIncomplete, unmarked, hint=f"Run: pybid bootstrap {year.year}"),
        reworded(InvalidStateTransition, wrong.detail, hint=wrong.hint),
    ):
        if not tx.writer.step_bid_year(bid_year_id=bid_year_id, lifecycle_state=state):
            raise InvalidStateTransition  # it is in that state already
    return year_after(tx, bid_year_id)


def refuse_step(year: BidYear, state: State) -> InvalidStateTransition:
    command = NEXT_COMMAND.get(year.lifecycle_state)
    way_out = (
        f"Its next step is: pybid {command} {year.year}" if command else "It has no step left."
    )
    return InvalidStateTransition(
        f"{year.year} cannot go from {year.lifecycle_state} to {state}:"
        " a year moves one step at a time, and never back.",
        hint=way_out,
    )


def _set_flag(tx: Transaction, bid_year_id: int, operation: str, event: str, flag: bool) -> BidYear:
    require(tx.queries, bid_year_id, operation)
    if require_year(tx.queries, bid_year_id).bootstrap_complete != flag:
        tx.writer.set_bootstrap_complete(bid_year_id=bid_year_id, bootstrap_complete=flag)
        change = {"before": {"bootstrap_complete": not flag}, "after": {"bootstrap_complete": flag}}
        record(tx, bid_year_id, event, change)
    return year_after(tx, bid_year_id)
