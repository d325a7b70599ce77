"""Give a year up, on the record, so that its number can be used again."""

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, record
from pybid.bidding.core.lookup import require_year
from pybid.bidding.core.wording import count
from pybid.bidding.years.bid_years import year_after
from pybid.db.database import Transaction
from pybid.errors import OperationNotAllowed
from pybid.generated.models import BidYear


@action
def void_bid_year(
    tx: Transaction, bid_year_id: int, *, reason: str, force: bool = False, dry_run: bool = False
) -> BidYear:
    """Void a year for good. It keeps its state, rows and record, and refuses every write.

    Its number is then free, and only its id reaches it. One that holds leave needs `force`.
    """
    if dry_run:
        tx.discard()
    year = require_year(tx.queries, bid_year_id)
    payload: Payload = {
        "year": year.year,
        "state": year.lifecycle_state,
        "reason": values.reason(reason),
    }
    if days := tx.queries.count_leave_days(bid_year_id=bid_year_id):
        if not force:
            raise OperationNotAllowed(
                f"{year.year} holds {count(days, 'day')} of leave, which would be void too.",
                hint="To void it all the same, add --force (force=True).",
            )
        payload["leave_days"] = days
    if tx.queries.count_audit_events(bid_year_id=bid_year_id, event_type="BidYearVoided"):
        tx.keep()  # someone added the event by hand, and stopped there
    else:
        record(tx, bid_year_id, "BidYearVoided", payload)
    tx.writer.void_bid_year(bid_year_id=bid_year_id)
    return year_after(tx, bid_year_id)
