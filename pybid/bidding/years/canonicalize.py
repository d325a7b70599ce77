"""The lock: copy a year's roster into the canonical tables, in one transaction."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from pybid.bidding.core.action import Payload, action, record
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.core.lookup import NO_BID, is_locked, require_year
from pybid.bidding.core.wording import count_users, some
from pybid.bidding.years.lifecycle import refuse_step, step
from pybid.db.database import Transaction
from pybid.errors import (
    CanonicalDataIncomplete,
    EmptyRoster,
    UsersInNoBidArea,
    worded,
)
from pybid.generated.catalog import TABLES
from pybid.generated.models import AuditEvent, BidYear, UserToLock
from pybid.generated.models import BidYearLifecycle as State
from pybid.generated.queries import Querier, Reader

Outcome = Literal["canonicalized", "already_canonicalized", "repaired"]

SNAPSHOT_FORMAT = 2
SINCE_FORMAT_2 = ("user_type", *SENIORITY_FIELDS)
"""A user's fields that format 1's snapshots lack. An empty one is left out, to keep it small."""


@dataclass(frozen=True)
class Canonicalization:
    """What `canonicalize_bid_year` did, or in a dry run would do."""

    outcome: Outcome
    user_count: int
    snapshot: Payload = field(repr=False)
    """The payload of the `BidYearCanonicalized` event that the canonical rows link to."""


@action
def canonicalize_bid_year(
    tx: Transaction, bid_year_id: int, *, dry_run: bool = False
) -> Canonicalization:
    """Lock a `BootstrapComplete` year. Safe to repeat; a dry run does it all and rolls back."""
    if dry_run:
        tx.discard()
    year = require_year(tx.queries, bid_year_id)
    if year.lifecycle_state is State.DRAFT:
        raise refuse_step(year, State.CANONICALIZED)
    if is_locked(year):
        return _found(tx.queries, year, "already_canonicalized")
    if tx.queries.count_canonical_rows(bid_year_id=bid_year_id):
        _lock(tx, year)
        return _found(tx.queries, year, "repaired")

    snapshot = _take_snapshot(tx.queries, year)
    event_id = record(tx, bid_year_id, "BidYearCanonicalized", snapshot).id
    tx.writer.copy_area_membership(bid_year_id=bid_year_id, audit_event_id=event_id)
    tx.writer.copy_eligibility(bid_year_id=bid_year_id, audit_event_id=event_id)
    tx.writer.copy_crew(bid_year_id=bid_year_id, audit_event_id=event_id)
    tx.writer.copy_bid_order(bid_year_id=bid_year_id, audit_event_id=event_id)
    tx.writer.copy_bid_windows(bid_year_id=bid_year_id, audit_event_id=event_id)
    _lock(tx, year)
    return Canonicalization("canonicalized", snapshot["user_count"], snapshot)


def require_snapshot(queries: Querier, year: BidYear) -> AuditEvent:
    """The canonicalization event that a locked year's rows link to."""
    event = queries.find_snapshot_event(bid_year_id=year.id)
    if event is None:
        raise CanonicalDataIncomplete(
            f"{year.year} is locked, but no canonical row links to a snapshot.",
            hint="Restore the database from a backup.",
        )
    return event


def find_unplaced(queries: Querier, year: BidYear) -> UsersInNoBidArea | None:
    """Who is still in `NO BID`, and how to place them."""
    unplaced = queries.list_unplaced_initials(bid_year_id=year.id)
    if not unplaced:
        return None
    return UsersInNoBidArea(
        f"{count_users(len(unplaced))} still in {NO_BID} ({some(unplaced)}).\n",
        hint=f"Place them with: pybid user edit {year.year} {unplaced[0]} --area CODE",
    )


def partial_rows(year: BidYear) -> CanonicalDataIncomplete:
    tables = [table for table, columns in TABLES.items() if "audit_event_id" in columns]
    return CanonicalDataIncomplete(
        f"{year.year} has canonical rows, but not for every user in every table.",
        hint=f"Delete the rows where bid_year_id = {year.id} from {', '.join(tables)};"
        " then canonicalize again.",
    )


def _take_snapshot(queries: Reader, year: BidYear) -> Payload:
    areas = queries.list_areas(bid_year_id=year.id)
    users = queries.list_users_to_lock(bid_year_id=year.id)
    codes = {area.id: area.code for area in areas}
    sizes = Counter(user.area_id for user in users)
    listed = [
        {"area_id": area.id, "code": area.code, "name": area.name, "user_count": sizes[area.id]}
        for area in areas
        if not area.is_system
    ]
    return {
        "format": SNAPSHOT_FORMAT,
        "bid_year_id": year.id,
        "year": year.year,
        "user_count": len(users),
        "area_count": len(listed),
        "areas": listed,
        "users": [_as_entry(user, codes[user.area_id]) for user in users],
    }


def _as_entry(user: UserToLock, area_code: str) -> Payload:
    entry = {
        "user_id": user.id,
        "initials": user.initials,
        "name": user.name,
        "area_id": user.area_id,
        "area_code": area_code,
        "crew": user.crew,
        "can_bid": not user.excluded_from_bidding,
        "bid_order": None,
        "window_start": None,
        "window_end": None,
        "user_type": user.user_type,
        "cumulative_bu_date": user.cumulative_bu_date,
        "bu_date": user.bu_date,
        "eod_date": user.eod_date,
        "scd_date": user.scd_date,
        "lottery": user.lottery,
    }
    for name in SINCE_FORMAT_2:
        if entry[name] is None:
            del entry[name]
    return entry


def _lock(tx: Transaction, year: BidYear) -> None:
    """Step to `Canonicalized`. The trigger judges the roster; this adds the names."""
    refused = f"{year.year} cannot be canonicalized:"
    try:
        step(tx, year.id, State.CANONICALIZED)
    except EmptyRoster as error:
        hint = f"Run: pybid import {year.year} FILE"
        raise EmptyRoster(f"{refused} it has no users.", hint=hint) from error
    except CanonicalDataIncomplete as error:
        raise partial_rows(year) from error
    except UsersInNoBidArea as error:
        who = find_unplaced(tx.queries, year) or error
        named = UsersInNoBidArea(f"{refused} {who.detail}", hint=who.hint)
        raise worded(named, f"{refused} {who}") from error


def _found(queries: Querier, year: BidYear, outcome: Outcome) -> Canonicalization:
    snapshot = require_snapshot(queries, year).payload
    return Canonicalization(outcome, queries.count_users(bid_year_id=year.id), snapshot)
