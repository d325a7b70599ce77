"""Outside the turns, and with a reason: grant leave, or cancel it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action
from pybid.bidding.core.requests import Request
from pybid.bidding.core.wording import some
from pybid.bidding.leave.awards import Award, read_award, write_grant
from pybid.bidding.leave.board import Board, require_round
from pybid.bidding.leave.people import require_bidder
from pybid.bidding.leave.refusals import full_days, no_workday
from pybid.bidding.leave.rules.storing import require_bidding
from pybid.bidding.record.days import format_days, parse_days, read_days
from pybid.db.database import Database, Transaction
from pybid.errors import BidRefused, InvalidValue, SlotsFull
from pybid.generated.models import HeldDay, NewCancellation
from pybid.generated.queries import Reader


@dataclass(frozen=True)
class Cancellation:
    """The leave that was given back."""

    user_id: int
    initials: str
    days: list[date]
    hours: float
    wished_by: list[str]
    """In bid order, who had wished for one of these days and found it full. They get nothing."""


def grant_leave(
    db: Database,
    bid_year_id: int,
    user_id: int,
    days: Iterable[date],
    *,
    reason: str,
    over_capacity: bool = False,
    request_id: str | None = None,
) -> Award:
    """Give a user leave. No turn, limit or balance applies; slots do, unless `over_capacity`."""
    wanted, over = _some_days(days), values.flag(over_capacity, "over_capacity")
    value = {"days": format_days(wanted), "over_capacity": over}
    request = Request("LeaveGranted", user_id, value, values.reason(reason), request_id)

    @action
    def grant(tx: Transaction, bid_year_id: int) -> Award:
        if sent := request.find_event(tx.queries, bid_year_id):
            return read_award(sent.payload)
        require_bidding(tx.queries, bid_year_id, "grant_leave")
        bidder = require_bidder(tx.queries, bid_year_id, user_id)
        board = Board(tx.queries, require_round(tx.queries, bid_year_id, bidder.area_id), wanted)
        draft = board.draft(bidder, None, wanted)
        try:
            return write_grant(tx, board.round, request, draft, over_capacity=over)
        except BidRefused as error:
            if full := full_days(board, draft):
                hint = "To grant it all the same, add --over-capacity (over_capacity=True)."
                raise SlotsFull(full.detail, hint=hint, cause=full.cause, days=full.days) from None
            raise no_workday(board, draft) or error from None

    return grant(db, bid_year_id)


def cancel_leave(
    db: Database,
    bid_year_id: int,
    user_id: int,
    days: Iterable[date],
    *,
    reason: str,
    request_id: str | None = None,
) -> Cancellation:
    """Give back those of these days that a user holds, which frees their slots and hours."""
    wanted = _some_days(days)
    value, why = {"days": format_days(wanted)}, values.reason(reason)
    request = Request("LeaveCancelled", user_id, value, why, request_id)

    @action
    def cancel(tx: Transaction, bid_year_id: int) -> Payload:
        if sent := request.find_event(tx.queries, bid_year_id):
            return sent.payload
        require_bidding(tx.queries, bid_year_id, "cancel_leave")
        initials = require_bidder(tx.queries, bid_year_id, user_id).initials
        held = tx.queries.list_held_days(bid_year_id=bid_year_id, user_id=user_id)
        freed = [each for each in held if each.day in wanted]
        if not freed:
            holds = some(format_days(each.day for each in held).split()) or "no leave"
            raise InvalidValue(f"{initials} holds none of those days. They hold {holds}.")
        outcome = {
            "days": format_days(each.day for each in freed),
            "hours": sum(each.hours for each in freed),
            "wished_by": _wished_by(tx.queries, bid_year_id, user_id, freed),
        }
        number = request.record(tx, bid_year_id, initials, outcome).number
        tx.writer.insert_cancellations(
            rows=(
                NewCancellation(bid_year_id, number, user_id, d.event_number, d.day, why)
                for d in freed
            )
        )
        return outcome | {"initials": initials}

    done = cancel(db, bid_year_id)
    days, hours = parse_days(done["days"]), float(done["hours"])
    return Cancellation(user_id, done["initials"], days, hours, done["wished_by"])


def _some_days(days: Iterable[date]) -> list[date]:
    if wanted := read_days(days):
        return wanted
    raise InvalidValue("Name at least one day.")


def _wished_by(queries: Reader, bid_year_id: int, user_id: int, freed: list[HeldDay]) -> list[str]:
    found = set()
    for area_id, pool in {(each.area_id, each.pool) for each in freed}:
        days = {each.day for each in freed if (each.area_id, each.pool) == (area_id, pool)}
        for row in queries.list_wish_outcomes(
            bid_year_id=bid_year_id, area_id=area_id, first_day=min(days), last_day=max(days)
        ):
            payload: Payload = row.payload
            missed = days.intersection(
                day for fate in payload.get("wishes", ()) for day in parse_days(fate["full_days"])
            )
            if missed and row.user_id != user_id and payload["area_id"] == area_id:
                held = queries.list_held_days(bid_year_id=bid_year_id, user_id=row.user_id)
                same_pool = require_bidder(queries, bid_year_id, row.user_id).pool == pool
                if same_pool and missed - {each.day for each in held}:
                    found.add((row.bid_order, row.initials))
    return [initials for _, initials in sorted(found)]
