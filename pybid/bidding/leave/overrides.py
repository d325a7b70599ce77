"""Put a user on a line or in a pool, with a reason."""

from pybid.bidding.core import values
from pybid.bidding.core.action import action, report
from pybid.bidding.core.requests import Request
from pybid.bidding.leave.board import Board, require_round
from pybid.bidding.leave.people import require_bidder
from pybid.bidding.leave.rules.entries import one_of
from pybid.bidding.leave.rules.storing import require_bidding, require_rules
from pybid.db.database import Transaction
from pybid.generated.models import Bidder
from pybid.generated.queries import Reader


@action
def override_line(
    tx: Transaction,
    bid_year_id: int,
    user_id: int,
    line: str | None,
    *,
    reason: str,
    request_id: str | None = None,
) -> Bidder:
    """Put a user on a line, which takes no seat; or with None, back on their crew's."""
    code = values.optional(values.code)(line, "line")
    request = Request(
        "UserLineOverridden", user_id, {"line": code}, values.reason(reason), request_id
    )
    if not request.find_event(tx.queries, bid_year_id):
        old = _overridable(tx.queries, bid_year_id, user_id)
        if code is not None:
            round_ = require_round(tx.queries, bid_year_id, old.area_id)
            Board(tx.queries, round_).require_line(old.pool, code)
        if code != tx.queries.find_given_line(bid_year_id=bid_year_id, user_id=user_id) and (
            code is None or code != old.line_code
        ):
            outcome = {"area_id": old.area_id, "pool": old.pool, "was": old.line_code}
            tx.writer.insert_line_change(
                bid_year_id=bid_year_id,
                event_number=request.record(tx, bid_year_id, old.initials, outcome).number,
                user_id=user_id,
                area_id=old.area_id,
                pool=old.pool,
                line_code=code,
                round_number=None,
                takes_seat=False,
                reason=request.why,
            )
    return require_bidder(tx.queries, bid_year_id, user_id)


@action
def override_pool(
    tx: Transaction,
    bid_year_id: int,
    user_id: int,
    pool: str | None,
    *,
    reason: str,
    request_id: str | None = None,
) -> Bidder:
    """Put a user in a pool; or with None, back in that of their user type."""
    typed, why = values.optional(values.text)(pool, "pool"), values.reason(reason)
    request = Request("UserPoolOverridden", user_id, {"pool": typed}, why, request_id)
    if not request.find_event(tx.queries, bid_year_id):
        old = _overridable(tx.queries, bid_year_id, user_id)
        pools = require_rules(tx.queries, bid_year_id).pools
        name = values.optional(one_of("pool", pools))(typed, "pool")
        given = tx.queries.find_given_pool(bid_year_id=bid_year_id, user_id=user_id)
        if name not in (given, old.pool):
            event = request.record(tx, bid_year_id, old.initials, {"pool": name, "was": old.pool})
            tx.writer.insert_pool_change(
                bid_year_id=bid_year_id,
                event_number=event.number,
                user_id=user_id,
                pool=name,
                reason=why,
            )
    return require_bidder(tx.queries, bid_year_id, user_id)


@report
def get_bidder(queries: Reader, bid_year_id: int, user_id: int) -> Bidder:
    """A user's pool, and the line that they work."""
    require_rules(queries, bid_year_id)
    return require_bidder(queries, bid_year_id, user_id)


def _overridable(queries: Reader, bid_year_id: int, user_id: int) -> Bidder:
    require_bidding(queries, bid_year_id, "override")
    return require_bidder(queries, bid_year_id, user_id)
