"""Start next year from this one."""

from pybid.bidding.core.action import action, record
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.lookup import require_year
from pybid.bidding.roster.merge import describe_added
from pybid.bidding.roster.users import area_codes
from pybid.bidding.years.bid_years import insert_year
from pybid.db.database import Database, Transaction, write
from pybid.generated.models import BidYear


def roll_over_bid_year(db: Database, bid_year_id: int, year: int) -> BidYear:
    """Start `year` as a `Draft`, with this year's areas and its users' effective values."""
    if require_year(db.queries, bid_year_id).voided_at:  # it cannot be locked, and need not be
        return write(db, lambda tx: _roll_over(tx, bid_year_id, year))
    return action(_roll_over)(db, bid_year_id, year)


def _roll_over(tx: Transaction, bid_year_id: int, year: int) -> BidYear:
    read_users(tx.queries, bid_year_id)  # a missing row must not just drop its user
    new = insert_year(tx, year)
    tx.writer.roll_over_areas(bid_year_id=new.id, from_bid_year_id=bid_year_id)
    tx.writer.roll_over_users(bid_year_id=new.id, from_bid_year_id=bid_year_id)
    codes = area_codes(tx.queries, new.id)
    payload = {
        "from_bid_year_id": bid_year_id,
        "from_year": require_year(tx.queries, bid_year_id).year,
        "users": [
            describe_added(user, codes) for user in tx.queries.list_users(bid_year_id=new.id)
        ],
    }
    record(tx, new.id, "BidYearRolledOver", payload)
    return new
