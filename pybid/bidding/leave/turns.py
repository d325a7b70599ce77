"""Whose turn it is, and giving one up."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, report
from pybid.bidding.core.lookup import require_area, require_year
from pybid.bidding.core.requests import Request
from pybid.bidding.core.wording import some
from pybid.bidding.leave.awards import TurnEnd, write_turn
from pybid.bidding.leave.board import require_round
from pybid.bidding.leave.moving_on import after_moving_on, move_on_to, plan_moves, plan_turn
from pybid.bidding.leave.people import require_bidder
from pybid.bidding.leave.rules.storing import require_bidding
from pybid.db.database import Database, Transaction
from pybid.errors import NoOpenRound, NotYourTurn
from pybid.generated.models import Bidder, CurrentRound
from pybid.generated.queries import Reader


@dataclass(frozen=True)
class Turn:
    """Where a bidder stands in their area's latest round."""

    user_id: int
    initials: str
    round_number: int
    state: Literal["waiting", "bid", "passed", "skipped"]
    may_bid: bool
    """Whether a bid would be in turn now, once pybid had moved on past those ahead."""
    area: str
    bid_order: int | None


@report
def list_turns(queries: Reader, bid_year_id: int, *, area_id: int | None = None) -> list[Turn]:
    """Each area's bidders in order. An area that has opened no round has none."""
    if area_id is not None:
        require_area(queries, bid_year_id, area_id)
    return [
        turn
        for latest in queries.list_area_rounds(bid_year_id=bid_year_id)
        if latest.step and area_id in (None, latest.area_id)
        for turn in _area_turns(queries, require_round(queries, bid_year_id, latest.area_id))
    ]


def _area_turns(queries: Reader, round_: CurrentRound) -> Iterator[Turn]:
    rows = queries.list_area_turns(
        bid_year_id=round_.bid_year_id, area_id=round_.area_id, round_number=round_.round_number
    )
    is_free = round_.step == "opened" and "place_bid" in queries.list_allowed_operations(
        bid_year_id=round_.bid_year_id
    )
    moves = {move.waiter.user_id: move for move in plan_moves(queries, round_)}
    for row in {row.user_id: row for row in rows}.values():  # a late bid follows its skip
        move = moves.get(row.user_id)
        is_late = row.outcome == "skipped" or bool(move and move.skip_reason and not move.fates)
        may_bid = is_free and (round_.late_bids if is_late else row.outcome is None)
        state = row.outcome or "waiting"
        yield Turn(
            row.user_id,
            row.initials,
            round_.round_number,
            state,
            may_bid,
            round_.area,
            row.bid_order,
        )
        if row.outcome is None and not (move and move.ended_at):
            is_free = False


def pass_turn(
    db: Database, bid_year_id: int, user_id: int, *, request_id: str | None = None
) -> Turn:
    """Give up a turn that has come, for good: one who passes cannot bid late."""
    request = Request("TurnPassed", user_id, {}, None, request_id)

    def prepare(tx: Transaction) -> Callable[[], Turn]:
        if sent := request.find_event(tx.queries, bid_year_id):
            return lambda: _as_it_was(tx.queries, bid_year_id, sent.payload)
        bidder, round_ = find_turn(tx.queries, bid_year_id, user_id, "pass_turn")
        end = move_on_to(tx, round_, bidder)
        return lambda: _end(tx, round_, bidder, request, end)

    return after_moving_on(db, bid_year_id, prepare)


@action
def skip_turn(
    tx: Transaction, bid_year_id: int, user_id: int, *, reason: str, request_id: str | None = None
) -> Turn:
    """Stop waiting for a bidder, even before their turn. They may bid late, if the round allows."""
    request = Request("TurnSkipped", user_id, {}, values.reason(reason), request_id)
    if sent := request.find_event(tx.queries, bid_year_id):
        return _as_it_was(tx.queries, bid_year_id, sent.payload)
    bidder, round_ = find_turn(tx.queries, bid_year_id, user_id, "skip_turn")
    end, _ = plan_turn(tx.queries, round_, bidder)
    return _end(tx, round_, bidder, request, end)


def find_turn(
    queries: Reader, bid_year_id: int, user_id: int, operation: str
) -> tuple[Bidder, CurrentRound]:
    """A bidder, and their area's open round."""
    bidder = queries.get_bidder(bid_year_id=bid_year_id, user_id=values.integer(user_id, "user_id"))
    round_ = bidder and queries.get_round(bid_year_id=bid_year_id, area_id=bidder.area_id)
    if bidder and round_ and round_.step == "opened":
        return bidder, round_
    require_bidding(queries, bid_year_id, operation)
    area_id = require_bidder(queries, bid_year_id, user_id).area_id
    raise no_open_round(queries, bid_year_id, require_round(queries, bid_year_id, area_id).area)


def no_open_round(queries: Reader, bid_year_id: int, area: str | None) -> NoOpenRound:
    year = require_year(queries, bid_year_id).year
    return NoOpenRound(
        f"No round is open in {area or year}.", hint=f"Open one with: pybid round open {year}"
    )


@contextmanager
def naming_who_is_ahead(queries: Reader, round_: CurrentRound, bidder: Bidder) -> Iterator[None]:
    """Add to the guard's refusal of a turn why it is not theirs."""
    try:
        yield
    except NotYourTurn as error:
        who, year, number = bidder.initials, round_.bid_year_id, round_.round_number
        turns = queries.list_user_turns(
            bid_year_id=year, user_id=bidder.user_id, round_number=number
        )
        ahead = queries.list_waiting(
            bid_year_id=year, area_id=round_.area_id, last_position=(bidder.bid_order or 1) - 1
        )
        late = bool(turns) and turns[-1].outcome == "skipped" and round_.late_bids
        if bidder.bid_order is None:
            message = f"{who} is not eligible to bid."
        elif turns and not (late and ahead):
            did = {"bid": "has already bid", "passed": "has passed", "skipped": "was skipped"}
            rule = (
                ", which allows no late bids" if turns[-1].outcome == "skipped" and not late else ""
            )
            message = f"{who} {did[turns[-1].outcome]} in round {number}{rule}."
        else:
            waiting = some([each.initials for each in ahead])
            message = f"It is not {who}'s turn. Still waiting ahead of them: {waiting}."
        raise NotYourTurn(message, cause="not_your_turn") from error


def _end(
    tx: Transaction, round_: CurrentRound, bidder: Bidder, request: Request, end: TurnEnd
) -> Turn:
    with naming_who_is_ahead(tx.queries, round_, bidder):
        write_turn(tx, round_, request, end)
    return _turn_of(tx.queries, round_, bidder, round_.round_number)


def _as_it_was(queries: Reader, bid_year_id: int, payload: Payload) -> Turn:
    bidder = require_bidder(queries, bid_year_id, payload["user_id"])
    round_ = require_round(queries, bid_year_id, bidder.area_id)
    return _turn_of(queries, round_, bidder, payload["round_number"])


def _turn_of(queries: Reader, round_: CurrentRound, bidder: Bidder, number: int) -> Turn:
    *_, last = queries.list_user_turns(
        bid_year_id=round_.bid_year_id, user_id=bidder.user_id, round_number=number
    )
    may_bid = last.outcome == "skipped" and any(
        (turn.user_id, turn.round_number, turn.may_bid) == (bidder.user_id, number, True)
        for turn in _area_turns(queries, round_)
    )
    return Turn(
        bidder.user_id,
        bidder.initials,
        number,
        last.outcome,
        may_bid,
        round_.area,
        bidder.bid_order,
    )
