"""Bid windows, from the order and a schedule."""

from dataclasses import replace
from datetime import datetime

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload, action, record, report
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.permissions import require
from pybid.bidding.order.ranking import require_order
from pybid.bidding.order.schedule import BidSchedule, plan_windows, read_schedule, write_schedule
from pybid.bidding.record.roster import RosterEntry, as_roster
from pybid.db.database import Transaction
from pybid.errors import InvalidValue
from pybid.generated.models import EffectiveUser, StagedWindow
from pybid.generated.queries import Querier


@action
def compute_bid_windows(
    tx: Transaction, bid_year_id: int, schedule: BidSchedule
) -> list[RosterEntry]:
    """Give each bidder the window of their position, and return them. Overridden windows stay."""
    require(tx.queries, bid_year_id, "compute_bid_windows")
    require_order(tx.queries, bid_year_id)
    if not isinstance(schedule, BidSchedule):
        raise InvalidValue("schedule must be a pybid.BidSchedule.")
    bidders = [user for user in read_users(tx.queries, bid_year_id) if user.bid_order]
    plan = plan_windows(schedule, max((user.bid_order or 0 for user in bidders), default=0))
    windows = dict(enumerate(plan, start=1))
    placed = [
        user if user.window_override_reason else _with_window(user, *windows[user.bid_order or 0])
        for user in bidders
    ]
    moved = [(old, new) for old, new in zip(bidders, placed, strict=True) if old != new]
    if moved or schedule != latest_schedule(tx.queries, bid_year_id):
        entries = [
            {"user_id": old.user_id, "before": _window(old), "after": _window(new)}
            for old, new in moved
        ]
        payload = {"schedule": write_schedule(schedule), "users": entries}
        event_id = record(tx, bid_year_id, "BidWindowsComputed", payload)
        tx.writer.stage_windows(
            rows=(StagedWindow(bid_year_id, new.user_id, **_window(new)) for _, new in moved)
        )
        tx.writer.apply_staged_windows(bid_year_id=bid_year_id, event_id=event_id)
        tx.writer.clear_staged(bid_year_id=bid_year_id)
    return as_roster(placed)


@report
def find_bid_schedule(queries: Querier, bid_year_id: int) -> BidSchedule | None:
    """The schedule that windows were last computed from, if there is one."""
    return latest_schedule(queries, bid_year_id)


def latest_schedule(queries: Querier, bid_year_id: int) -> BidSchedule | None:
    event = queries.find_latest_audit_event(
        bid_year_id=bid_year_id, event_type="BidWindowsComputed"
    )
    if event is None:
        return None
    payload: Payload = event.payload
    try:
        return read_schedule(payload["schedule"])
    except (*FOREIGN_PAYLOAD, InvalidValue):
        return None


def _with_window(user: EffectiveUser, start: datetime, end: datetime) -> EffectiveUser:
    return replace(user, window_start=start, window_end=end)


def _window(user: EffectiveUser) -> Payload:
    return {"window_start": user.window_start, "window_end": user.window_end}
