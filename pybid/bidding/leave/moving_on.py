"""Work down an area's order: award wishes, skip those who ran out of time, and stop at the rest."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeVar

from pybid.bidding.core.action import Payload, action
from pybid.bidding.core.requests import Request
from pybid.bidding.leave import awards
from pybid.bidding.leave.board import Board, Draft, require_bidder
from pybid.bidding.leave.choosing import Fate, as_wishes, choose
from pybid.bidding.leave.timeouts import Clock
from pybid.bidding.record.days import format_days
from pybid.db.database import Database, Transaction
from pybid.errors import Conflict, InvalidInput
from pybid.generated.models import Bidder, CurrentRound, FiledWish, Waiter, WishSeal
from pybid.generated.queries import Reader

R = TypeVar("R")
EVERYONE = 2**31 - 1


@dataclass(frozen=True)
class Move:
    """What becomes of one waiting bidder. With neither a bid nor a skip, they keep waiting."""

    waiter: Waiter
    fates: list[Fate] = field(default_factory=list)
    bid: Draft | None = None
    skip_reason: str | None = None
    ended_at: datetime | None = None
    ran_out: bool = False
    """Whether their window ended while they could have bid, even if their wishes stand in."""


def plan_moves(
    queries: Reader,
    round_: CurrentRound,
    acting: Bidder | None = None,
    *,
    skip_absent: bool = False,
) -> Iterator[Move]:
    """Each move in turn, down to the first bidder who keeps waiting. It writes nothing."""
    board, clock = Board(queries, round_), Clock(queries, round_)
    last = (acting.bid_order or 0) if acting else EVERYONE
    for waiter in queries.list_waiting(
        bid_year_id=round_.bid_year_id, area_id=round_.area_id, last_position=last
    ):
        if waiter.bid_order == last:  # their own wishes are left alone, and stand in for them
            if clock.ran_out(waiter) and not _wishes(queries, round_, waiter):
                yield _without_bid(clock, waiter, [], skip_absent=False)
            return
        move = _move(board, clock, waiter, skip_absent=skip_absent)
        yield move
        if move.ended_at is None:
            return
        clock.end_turn(waiter.user_id, move.ended_at)


def _move(board: Board, clock: Clock, waiter: Waiter, *, skip_absent: bool) -> Move:
    round_ = board.round
    rows = _wishes(board.queries, round_, waiter)
    if not rows:
        return _without_bid(clock, waiter, [], skip_absent=skip_absent)
    bidder = require_bidder(board.queries, round_.bid_year_id, waiter.user_id)
    bid, fates = choose(board, bidder, as_wishes(rows))
    if not (bid.line or bid.days):
        return _without_bid(clock, waiter, fates, skip_absent=skip_absent)
    board.take(bid)
    filed = rows[0].filed_at  # from then on, they held nobody up
    ended_at = max(filed, round_.stepped_at or filed)
    return Move(waiter, fates, bid, None, ended_at, ran_out=bool(clock.ran_out(waiter)))


def _without_bid(clock: Clock, waiter: Waiter, fates: list[Fate], *, skip_absent: bool) -> Move:
    if end := clock.ran_out(waiter):
        return Move(waiter, fates, None, "Their window ended without a bid.", end, ran_out=True)
    if skip_absent:
        why = "None of their wishes could be granted." if fates else "They had filed no wishes."
        return Move(waiter, fates, skip_reason=why, ended_at=clock.now)
    return Move(waiter, fates)


def _wishes(queries: Reader, round_: CurrentRound, waiter: Waiter) -> list[FiledWish]:
    rows = queries.list_user_wishes(bid_year_id=round_.bid_year_id, user_id=waiter.user_id)
    return [row for row in rows if row.round_number == round_.round_number and not row.is_spent]


def write_move(tx: Transaction, round_: CurrentRound, move: Move) -> None:
    user_id, initials = move.waiter.user_id, move.waiter.initials
    wishes = {"wishes": list(map(_describe, move.fates))}
    if move.bid and move.ended_at:
        request = Request("BidPlaced", user_id, {}, None, None)
        awards.write_bid(tx, round_, request, move.bid, move.ended_at, wishes)
    elif move.fates:
        where = {"round_number": round_.round_number, "area_id": round_.area_id}
        request = Request("WishesSpent", user_id, {}, None, None)
        number = request.append(tx, round_.bid_year_id, initials, where | wishes).number
        seal = WishSeal(round_.bid_year_id, number, user_id, round_.round_number, is_spent=True)
        tx.writer.seal_wish_lists(rows=[seal])
    if move.skip_reason and move.ended_at:
        request = Request("TurnSkipped", user_id, {}, move.skip_reason, None)
        awards.write_turn(tx, round_, request, initials, move.ended_at)


def move_on(tx: Transaction, round_: CurrentRound, acting: Bidder | None = None) -> None:
    for move in list(plan_moves(tx.queries, round_, acting)):
        write_move(tx, round_, move)


def after_moving_on(
    db: Database, bid_year_id: int, prepare: Callable[[Transaction], Callable[[], R]]
) -> R:
    """Run `prepare`, which moves on, and then the step that it returns, under one lock.

    What `prepare` wrote stands even if the step is refused.
    """

    @action
    def both(tx: Transaction, bid_year_id: int) -> R | Conflict | InvalidInput:
        step = prepare(tx)
        if not tx.will_commit:
            return step()
        try:
            with db.transaction():
                return step()
        except (Conflict, InvalidInput) as refusal:
            return refusal

    result = both(db, bid_year_id)
    if isinstance(result, Conflict | InvalidInput):
        raise result
    return result


def _describe(fate: Fate) -> Payload:
    wish = fate.wish
    return {
        "rank": wish.rank,
        "line": wish.line,
        "days": format_days(wish.days),
        "cause": fate.cause,
        "detail": fate.detail,
        "full_days": format_days(fate.full_days),
    }
