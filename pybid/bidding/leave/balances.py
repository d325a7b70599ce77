"""The hours that each user has to spend."""

from collections.abc import Mapping
from typing import cast

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, record, report
from pybid.bidding.core.lookup import require_user
from pybid.bidding.core.requests import Request
from pybid.bidding.core.values import KEEP, Keep
from pybid.bidding.leave.rules.storing import require_bidding
from pybid.db.database import Transaction
from pybid.generated.models import Balance, BalanceChange
from pybid.generated.queries import Reader

_FIELDS: dict[str, values.Reader[object]] = {
    "accrued": values.optional(lambda value, field: values.hours(value, field, 0, 9999)),
    "carried": lambda value, field: values.hours(value or 0, field, -9999, 9999),
}


@action
def set_leave_balance(
    tx: Transaction,
    bid_year_id: int,
    user_id: int,
    *,
    accrued: float | Keep | None = KEEP,
    carried: float | Keep | None = KEEP,
    reason: str | None = None,
    request_id: str | None = None,
) -> Balance:
    """Give a user their hours. An omitted figure stays; with None, accrued is computed again."""
    given = values.given(_FIELDS, accrued=accrued, carried=carried)
    request = Request("LeaveBalancesSet", user_id, given, reason, request_id)
    if not request.find_event(tx.queries, bid_year_id):
        require_bidding(tx.queries, bid_year_id, "set_leave_balance")
        initials = require_user(tx.queries, bid_year_id, user_id).initials
        if entries := _changes(tx.queries, bid_year_id, {user_id: given}):
            event = request.record(tx, bid_year_id, initials, {"users": entries})
            _write(tx, bid_year_id, event.number, entries)
    return cast("Balance", tx.queries.get_balance(bid_year_id=bid_year_id, user_id=user_id))


@action
def apply_balances(
    tx: Transaction,
    bid_year_id: int,
    given: Mapping[int, Mapping[str, float]],
    *,
    source: Payload,
    reason: str | None,
    dry_run: bool,
) -> list[str]:
    """Give many users their hours under one event, and return the initials of those changed."""
    if dry_run:
        tx.discard()
    require_bidding(tx.queries, bid_year_id, "set_leave_balance")
    checked = {user_id: values.given(_FIELDS, **hours) for user_id, hours in given.items()}
    why = None if reason is None else values.reason(reason)
    if entries := _changes(tx.queries, bid_year_id, checked):
        payload = {**source, "reason": why, "users": entries}
        _write(
            tx, bid_year_id, record(tx, bid_year_id, "LeaveBalancesSet", payload).number, entries
        )
    changed = {entry["user_id"] for entry in entries}
    return [u.initials for u in tx.queries.list_users(bid_year_id=bid_year_id) if u.id in changed]


@report
def list_balances(queries: Reader, bid_year_id: int) -> list[Balance]:
    """Each user's hours, by initials. `accrued` is None with no service date, unless given."""
    return queries.list_balances(bid_year_id=bid_year_id)


def _changes(queries: Reader, bid_year_id: int, given: Mapping[int, Payload]) -> list[Payload]:
    stored = {
        row.user_id: {"accrued": row.accrued, "carried": row.carried}
        for row in queries.list_balance_changes(bid_year_id=bid_year_id)
    }
    entries = []
    for user_id, hours in given.items():
        before = stored.get(user_id, {"accrued": None, "carried": 0.0})
        if before | hours != before:
            entries.append({"user_id": user_id, "before": before, "after": before | hours})
    return entries


def _write(tx: Transaction, bid_year_id: int, number: int, entries: list[Payload]) -> None:
    tx.writer.insert_balance_changes(
        rows=(BalanceChange(bid_year_id, number, e["user_id"], **e["after"]) for e in entries)
    )
