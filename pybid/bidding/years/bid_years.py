"""Bid years and their metadata."""

from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date

from pybid.bidding.core import values
from pybid.bidding.core.action import action, as_payload, difference, record
from pybid.bidding.core.lookup import require_year
from pybid.bidding.core.permissions import require
from pybid.bidding.core.values import KEEP, Keep
from pybid.bidding.core.wording import reworded
from pybid.db.database import Database, Transaction, write
from pybid.errors import DuplicateBidYear
from pybid.generated.models import BidYear

_FIELDS: dict[str, values.Reader[object]] = {
    "year": values.integer,
    "label": values.optional(values.text),
    "start_date": values.optional(values.day),
    "pay_periods": values.optional(values.integer),
}


def create_bid_year(
    db: Database,
    year: int,
    *,
    label: str | None = None,
    start_date: date | None = None,
    pay_periods: int | None = None,
) -> BidYear:
    """Start a year as a `Draft`, with its `NO BID` area."""
    return write(db, lambda tx: insert_year(tx, year, label, start_date, pay_periods))


def insert_year(
    tx: Transaction,
    year: int,
    label: str | None = None,
    start_date: date | None = None,
    pay_periods: int | None = None,
) -> BidYear:
    new = values.given(
        _FIELDS, year=year, label=label, start_date=start_date, pay_periods=pay_periods
    )
    with _unless_taken(year):
        bid_year_id = tx.writer.insert_bid_year(**new)
    record(tx, bid_year_id, "BidYearCreated", {"before": None, "after": new})
    return require_year(tx.queries, bid_year_id)


def get_bid_year(db: Database, bid_year_id: int) -> BidYear:
    """The year with this id."""
    return require_year(db.queries, bid_year_id)


def find_bid_year(db: Database, year: int) -> BidYear | None:
    """The year with this number, if there is one that is not void."""
    return db.queries.find_bid_year(year=values.integer(year, "year"))


def list_bid_years(db: Database) -> list[BidYear]:
    """Every year, void ones too, earliest first."""
    return db.queries.list_bid_years()


@action
def update_bid_year(
    tx: Transaction,
    bid_year_id: int,
    *,
    year: int | Keep = KEEP,
    label: str | Keep | None = KEEP,
    start_date: date | Keep | None = KEEP,
    pay_periods: int | Keep | None = KEEP,
) -> BidYear:
    """Edit an unlocked year's number or metadata. An omitted field stays, and None clears one."""
    require(tx.queries, bid_year_id, "update_bid_year")
    before = as_payload(require_year(tx.queries, bid_year_id))
    after = before | values.given(
        _FIELDS, year=year, label=label, start_date=start_date, pay_periods=pay_periods
    )
    if change := difference(before, after):
        with _unless_taken(after["year"]):
            tx.writer.update_bid_year(bid_year_id=bid_year_id, **{f: after[f] for f in _FIELDS})
        record(tx, bid_year_id, "BidYearUpdated", change)
    return year_after(tx, bid_year_id)


def year_after(tx: Transaction, bid_year_id: int) -> BidYear:
    """The year as this action leaves it."""
    year = require_year(tx.queries, bid_year_id)
    # Taking the year's lock added 1 to its revision, and that is undone if nothing is committed.
    return year if tx.will_commit else replace(year, revision=year.revision - 1)


def _unless_taken(year: int) -> AbstractContextManager[None]:
    return reworded(
        DuplicateBidYear,
        f"The bid year {year} already exists.",
        hint=f"See it with: pybid status {year}",
    )
