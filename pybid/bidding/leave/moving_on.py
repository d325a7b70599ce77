"""Work down an area's order: award wishes, skip those who ran out of time, and stop at the rest."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import TypeVar

from pybid.bidding.core.action import Payload, action
from pybid.bidding.core.requests import Request
from pybid.bidding.leave import awards
from pybid.bidding.leave.awards import TurnEnd
from pybid.bidding.leave.board import Board, Draft
from pybid.bidding.leave.choosing import Fate, as_wishes, choose
from pybid.bidding.leave.people import AreaPeople
from pybid.bidding.leave.timeouts import Clock
from pybid.bidding.record.days import format_days
from pybid.db.database import Database, Transaction
from pybid.errors import Conflict, InvalidInput
from pybid.generated.models import Bidder, CurrentRound, Waiter, WishSeal
from pybid.generated.queries import Reader

R = TypeVar("R")
EVERYONE = 2**31 - 1
NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Move:
    """What becomes of one waiting bidder. With neither a bid nor a skip, they keep waiting."""

    waiter: Waiter
    fates: list[Fate] = field(default_factory=list)
    bid: Draft | None = None
    skip_reason: str | None = None
    ended_at: datetime | None = None


def plan_moves(
    queries: Reader, round_: CurrentRound, last: int = EVERYONE, *, skip_absent: bool = False
) -> Iterator[Move]:
    """Each move in turn, down to the first bidder who keeps waiting, or to a position.

    It writes nothing.
    """
    people = AreaPeople(queries, round_.bid_year_id, round_.area_id)
    board, clock = Board(queries, round_, people=people), Clock(queries, round_)
    where = {"bid_year_id": round_.bid_year_id, "area_id": round_.area_id, "last_position": last}
    wishes = defaultdict(list)
    for row in queries.list_waiting_wishes(**where):
        wishes[row.user_id].append(row)

    def move_of(waiter: Waiter) -> Move:
        if not (rows := wishes[waiter.user_id]):
            return _without_bid(clock, waiter, [], skip_absent=skip_absent)
        bid, fates = choose(board, people.bidder(waiter.user_id), as_wishes(rows))
        if not (bid.line or bid.days):
            return _without_bid(clock, waiter, fates, skip_absent=skip_absent)
        board.take(bid)
        return Move(waiter, fates, bid, None, clock.possible_since(rows[0].filed_at))

    for move in map(move_of, queries.list_waiting(**where)):
        yield move
        if move.ended_at is None:
            return
        clock.end_turn(move.waiter.user_id, move.ended_at)


def _without_bid(clock: Clock, waiter: Waiter, fates: list[Fate], *, skip_absent: bool) -> Move:
    if end := clock.ran_out(waiter):
        return Move(waiter, fates, None, "Their window ended without a bid.", end)
    if skip_absent:
        why = "None of their wishes could be granted." if fates else "They had filed no wishes."
        return Move(waiter, fates, skip_reason=why, ended_at=clock.now)
    return Move(waiter, fates)


def time_out_test(queries: Reader, round_: CurrentRound) -> Callable[[int], bool]:
    """Tells whether a waiting user has run out of time, even where moving on stops short."""
    clock = Clock(queries, round_)
    rows = queries.list_waiting(
        bid_year_id=round_.bid_year_id, area_id=round_.area_id, last_position=EVERYONE
    )
    late = {row.user_id: row for row in rows if (row.window_end or NEVER) <= clock.now}
    for move in plan_moves(queries, round_) if late else ():
        if move.ended_at:
            clock.end_turn(move.waiter.user_id, move.ended_at)
    return lambda user_id: user_id in late and bool(clock.ran_out(late[user_id]))


def write_move(tx: Transaction, round_: CurrentRound, move: Move) -> None:
    user_id, initials = move.waiter.user_id, move.waiter.initials
    end = move.ended_at and TurnEnd(initials, move.waiter.bid_order, move.ended_at)
    wishes = {"wishes": list(map(_describe, move.fates))}
    if move.bid and end:
        request = Request("BidPlaced", user_id, {}, None, None)
        awards.write_bid(tx, round_, request, move.bid, end, wishes)
    elif move.fates:
        where = {"round_number": round_.round_number, "area_id": round_.area_id}
        request = Request("WishesSpent", user_id, {}, None, None)
        number = request.record(tx, round_.bid_year_id, initials, where | wishes).number
        seal = WishSeal(round_.bid_year_id, number, user_id, round_.round_number, is_spent=True)
        tx.writer.seal_wish_lists(rows=[seal])
    if move.skip_reason and end:
        request = Request("TurnSkipped", user_id, {}, move.skip_reason, None)
        awards.write_turn(tx, round_, request, end)


def move_on(tx: Transaction, round_: CurrentRound) -> None:
    for move in plan_moves(tx.queries, round_):
        write_move(tx, round_, move)


def move_on_to(tx: Transaction, round_: CurrentRound, acting: Bidder) -> TurnEnd:
    """Move on as far as one who is about to bid or pass. Their own wishes are left alone."""
    end, moves = plan_turn(tx.queries, round_, acting)
    for move in moves:
        if move.waiter.user_id != acting.user_id or not move.fates:
            write_move(tx, round_, move)
    return replace(end, in_turn=True)


def plan_turn(queries: Reader, round_: CurrentRound, bidder: Bidder) -> tuple[TurnEnd, list[Move]]:
    """How a bidder's turn would end if they acted now, and the moves down to their own.

    Acting does not hold up again those whom their wishes, or their window's end, had let through.
    """
    position, now = bidder.bid_order or 0, queries.read_clock()
    standing = queries.get_standing(
        bid_year_id=round_.bid_year_id,
        user_id=bidder.user_id,
        area_id=round_.area_id,
        round_number=round_.round_number,
        bid_order=position,
    )
    is_next = position == 1 or bool(standing and standing.is_next)
    may_move = standing and (standing.has_wishes or (standing.window_end or NEVER) <= now)
    moves = list(plan_moves(queries, round_, position)) if may_move or not is_next else []
    own = moves[-1] if moves and moves[-1].waiter.user_id == bidder.user_id else None
    in_turn = is_next or moves == [own]
    return TurnEnd(bidder.initials, position, (own and own.ended_at) or now, in_turn), moves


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
