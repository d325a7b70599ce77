"""Carry out an override: once, with a reason, on the record, and with the order kept at 1..n."""

from collections.abc import Callable
from typing import TypedDict, TypeVar

from pybid.bidding.core import values
from pybid.bidding.core.action import action, as_payload, difference
from pybid.bidding.core.effective import read_user
from pybid.bidding.core.fields import AREA, CREW, ELIGIBILITY, ORDER, SENIORITY, WINDOW
from pybid.bidding.core.permissions import require
from pybid.bidding.core.requests import Request
from pybid.bidding.order.ranking import move
from pybid.db.database import Database, Transaction
from pybid.generated.models import EffectiveUser
from pybid.generated.queries import Querier

R = TypeVar("R")
Plan = Callable[[EffectiveUser, str], EffectiveUser]
"""Takes a user as they are and the reason, and returns the user as they are to be."""

_LAST = 2**31 - 1


class Row(TypedDict):
    """Whose canonical row changes, and under which event."""

    bid_year_id: int
    user_id: int
    event_id: int


def amend(
    db: Database,
    bid_year_id: int,
    request: Request,
    plan: Plan,
    read: Callable[[Database, int, int], R],
) -> R:
    """Apply a request in one action, and `read` the result before the lock is let go."""

    def work(tx: Transaction, bid_year_id: int) -> R:
        if not request.find_event(tx.queries, bid_year_id):
            _apply(tx, bid_year_id, request, plan)
        return read(db, bid_year_id, request.user_id)

    return action(work)(db, bid_year_id)


def _apply(tx: Transaction, bid_year_id: int, request: Request, plan: Plan) -> None:
    require(tx.queries, bid_year_id, "override")
    reason = values.reason(request.reason)
    old = read_user(tx.queries, bid_year_id, request.user_id)
    new = plan(old, reason)
    if new == old:
        return
    shifts = _shifts(tx.queries, bid_year_id, old, new)
    payload = {
        **difference(as_payload(old), as_payload(new)),
        "moved": [
            {"user_id": user_id, "before": {"bid_order": was}, "after": {"bid_order": now}}
            for user_id, (was, now) in shifts.items()
        ],
    }
    event_id = request.record(tx, bid_year_id, old.initials, payload).id
    _write(tx, Row(bid_year_id=bid_year_id, user_id=old.user_id, event_id=event_id), old, new)
    move(tx, bid_year_id, {user_id: now for user_id, (_, now) in shifts.items()}, event_id)


def _shifts(
    queries: Querier, bid_year_id: int, old: EffectiveUser, new: EffectiveUser
) -> dict[int, tuple[int, int]]:
    """The old and new position of everyone who closes the user's gap or makes room for them."""
    was, now = old.bid_order, new.bid_order
    if was and now and old.area_id == new.area_id:
        runs = [(old.area_id, was + 1, now, -1), (old.area_id, now, was - 1, +1)]
    else:
        runs = [(old.area_id, was + 1, _LAST, -1)] if was else []
        runs += [(new.area_id, now, _LAST, +1)] if now else []
    return {
        other.user_id: (other.bid_order, other.bid_order + step)
        for area_id, first, last, step in runs
        if first <= last
        for other in queries.list_positions(
            bid_year_id=bid_year_id, area_id=area_id, first_position=first, last_position=last
        )
    }


def _write(tx: Transaction, row: Row, old: EffectiveUser, new: EffectiveUser) -> None:
    """Update those of the user's canonical rows that change."""
    writer = tx.writer
    if AREA.differs(old, new):
        writer.set_area_membership(**row, area_id=new.area_id, reason=new.area_override_reason)
    if CREW.differs(old, new):
        writer.set_crew(**row, crew=new.crew, reason=new.crew_override_reason)
    if ELIGIBILITY.differs(old, new):
        writer.set_eligibility(**row, can_bid=new.can_bid, reason=new.eligibility_override_reason)
    if ORDER.differs(old, new):
        writer.set_bid_order(**row, bid_order=new.bid_order, reason=new.order_override_reason)
    if WINDOW.differs(old, new):
        writer.set_bid_windows(
            **row,
            window_start=new.window_start,
            window_end=new.window_end,
            reason=new.window_override_reason,
        )
    if SENIORITY.differs(old, new):
        write = writer.set_seniority if old.seniority_override_reason else writer.insert_seniority
        seniority = {field: getattr(new, field) for field in SENIORITY.fields}
        write(**row, **seniority, reason=new.seniority_override_reason or "")
