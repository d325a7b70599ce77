"""The bid order. SQL ranks by seniority; only the caller can settle a tie."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from pybid.bidding.core import values
from pybid.bidding.core.action import action, record, report
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.core.lookup import require_user, require_year
from pybid.bidding.core.permissions import require
from pybid.bidding.record.roster import RosterEntry, as_roster
from pybid.db.database import Transaction
from pybid.errors import BidOrderNotComputed, InvalidValue, SeniorityConflict
from pybid.generated.models import EffectiveUser, RankedBidder, StagedPosition
from pybid.generated.queries import Querier


@report
def preview_bid_order(queries: Querier, bid_year_id: int) -> list[RankedBidder]:
    """Each area's bidders by seniority alone, in any state. Tied users share a position."""
    read_users(queries, bid_year_id)  # a missing row must not just drop its user from the ranking
    return queries.rank_bidders(bid_year_id=bid_year_id)


@action
def compute_bid_order(
    tx: Transaction, bid_year_id: int, *, tie_break: Sequence[int] = ()
) -> list[RosterEntry]:
    """Give each area's bidders the positions 1..n, and return them. A second call changes nothing.

    `tie_break` lists user ids, most senior first. Within a tie, one left out goes last.
    """
    require(tx.queries, bid_year_id, "compute_bid_order")
    users = read_users(tx.queries, bid_year_id)
    if order_is_computed(tx.queries, bid_year_id):
        return as_roster(user for user in users if user.can_bid)
    named = _read_tie_break(tx.queries, bid_year_id, tie_break, users)
    ranking = tx.queries.rank_bidders(bid_year_id=bid_year_id)
    positions = _settle(ranking, named, require_year(tx.queries, bid_year_id).year)
    entries = [
        {
            field: getattr(bidder, field)
            for field in ("user_id", "initials", "area", *SENIORITY_FIELDS)
        }
        | {"bid_order": positions[bidder.user_id]}
        for bidder in ranking
    ]
    event_id = record(
        tx, bid_year_id, "BidOrderComputed", {"tie_break": named, "users": entries}
    ).id
    move(tx, bid_year_id, positions, event_id)
    return as_roster(replace(u, bid_order=positions[u.user_id]) for u in users if u.can_bid)


def move(tx: Transaction, bid_year_id: int, positions: dict[int, int], event_id: int) -> None:
    """Give many users new positions, by user id, with one update."""
    rows = (StagedPosition(bid_year_id, user_id, place) for user_id, place in positions.items())
    tx.writer.stage_positions(rows=rows)
    tx.writer.apply_staged_positions(bid_year_id=bid_year_id, event_id=event_id)
    tx.writer.clear_staged(bid_year_id=bid_year_id)


def order_is_computed(queries: Querier, bid_year_id: int) -> bool:
    return queries.count_audit_events(bid_year_id=bid_year_id, event_type="BidOrderComputed") > 0


def require_order(queries: Querier, bid_year_id: int) -> None:
    if not order_is_computed(queries, bid_year_id):
        year = require_year(queries, bid_year_id).year
        raise BidOrderNotComputed(f"{year} has no bid order yet.", hint=f"Run: pybid order {year}")


def tied_groups(ranking: Iterable[RankedBidder]) -> list[list[RankedBidder]]:
    tied = (bidder for bidder in ranking if bidder.is_tied)
    return [list(group) for _, group in groupby(tied, lambda b: (b.area_id, b.bid_order))]


def describe_tie(group: list[RankedBidder]) -> str:
    return f"{', '.join(bidder.initials for bidder in group)} in {group[0].area}"


def _read_tie_break(
    queries: Querier, bid_year_id: int, tie_break: Sequence[int], users: list[EffectiveUser]
) -> list[int]:
    if not isinstance(tie_break, Iterable):
        raise InvalidValue("tie_break is a list of user ids, most senior first.")
    named = [values.integer(user_id, "Each id of tie_break") for user_id in tie_break]
    if len(set(named)) < len(named):
        raise InvalidValue("The tie-break names someone twice.", hint="Name each user once.")
    if unknown := set(named) - {user.user_id for user in users}:
        require_user(queries, bid_year_id, min(unknown))
    return named


def _settle(ranking: list[RankedBidder], tie_break: list[int], year: int) -> dict[int, int]:
    """Each bidder's position by user id, with every tie put in the tie-break's order."""
    turn = {user_id: index for index, user_id in enumerate(tie_break)}
    positions = {bidder.user_id: bidder.bid_order for bidder in ranking}
    unsettled = []
    for group in tied_groups(ranking):
        for offset, bidder in enumerate(
            sorted(group, key=lambda b: turn.get(b.user_id, len(turn)))
        ):
            positions[bidder.user_id] += offset
        if len(left_out := [bidder for bidder in group if bidder.user_id not in turn]) > 1:
            unsettled.append(left_out)
    if unsettled:
        groups = tuple(tuple(bidder.initials for bidder in group) for group in unsettled)
        raise SeniorityConflict(
            f"{year} has users of equal seniority: {'; '.join(map(describe_tie, unsettled))}.\n",
            groups,
            hint=f"Name every tied user, most senior first: pybid order {year} --tie-break"
            f" {','.join(groups[0][:2])},...",
        )
    return positions
