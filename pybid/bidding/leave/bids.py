"""A live bid."""

from collections.abc import Callable, Iterable
from datetime import date

from pybid.bidding.core import values
from pybid.bidding.core.requests import Request
from pybid.bidding.leave.awards import Award, read_award, write_bid
from pybid.bidding.leave.board import Board, require_awarded
from pybid.bidding.leave.moving_on import after_moving_on, move_on_to
from pybid.bidding.leave.refusals import explain
from pybid.bidding.leave.turns import find_turn, naming_who_is_ahead
from pybid.bidding.record.days import format_days, read_days
from pybid.db.database import Database, Transaction
from pybid.errors import BidOverLimit, InvalidValue, SlotsFull


def place_bid(
    db: Database,
    bid_year_id: int,
    user_id: int,
    days: Iterable[date] = (),
    *,
    line: str | None = None,
    dry_run: bool = False,
    request_id: str | None = None,
) -> Award:
    """Bid for a line, days of leave, or both. It is granted whole, or refused with the cause.

    Days off, and days that the bidder already holds, are dropped from it.
    """
    wanted, code = read_days(days), values.optional(values.code)(line, "line")
    if not (wanted or code):
        raise InvalidValue("A bid needs days, a line, or both.", hint="To take nothing, pass.")
    request = Request(
        "BidPlaced", user_id, {"days": format_days(wanted), "line": code}, None, request_id
    )

    def prepare(tx: Transaction) -> Callable[[], Award]:
        if dry_run:
            tx.discard()
        if sent := request.find_event(tx.queries, bid_year_id):
            return lambda: read_award(sent.payload)
        bidder, round_ = find_turn(tx.queries, bid_year_id, user_id, "place_bid")
        require_awarded(round_, days=bool(wanted), line=bool(code))
        board = Board(tx.queries, round_, wanted)
        draft = board.draft(bidder, board.require_line(bidder.pool, code) if code else None, wanted)
        end = move_on_to(tx, round_, bidder)

        def bid() -> Award:
            try:
                with naming_who_is_ahead(tx.queries, round_, bidder):
                    return write_bid(tx, round_, request, draft, end)
            except (BidOverLimit, SlotsFull) as error:
                raise explain(board, draft) or error from None

        return bid

    return after_moving_on(db, bid_year_id, prepare)
