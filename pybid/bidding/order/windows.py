"""Bid windows, from the order and a schedule."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, record
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.fields import WINDOW
from pybid.bidding.core.lookup import require_area
from pybid.bidding.core.permissions import require
from pybid.bidding.order.ranking import require_order
from pybid.bidding.order.schedule import BidSchedule, write_schedule
from pybid.bidding.order.timetable import Timetable, find_timetables
from pybid.bidding.record.roster import RosterEntry, as_roster
from pybid.db.database import Transaction
from pybid.errors import InvalidValue
from pybid.generated.models import EffectiveUser, StagedWindow
from pybid.generated.queries import Querier

Bidders = dict[int, list[EffectiveUser]]
"""Each area's bidders in bid order, by the area's id."""


@action
def compute_bid_windows(
    tx: Transaction, bid_year_id: int, schedule: BidSchedule
) -> list[RosterEntry]:
    """Give each bidder the window of their position, and return them. Overridden windows stay."""
    require(tx.queries, bid_year_id, "compute_bid_windows")
    require_order(tx.queries, bid_year_id)
    bidders = _read_bidders(tx.queries, bid_year_id, _all_areas(tx.queries, bid_year_id))
    timetables = dict.fromkeys(bidders, Timetable(_checked(schedule)))
    payload = {"schedule": write_schedule(schedule)}
    return _give(
        tx, bid_year_id, "BidWindowsComputed", payload, bidders, timetables, _is_overridden
    )


@action
def reschedule_bid_windows(
    tx: Transaction,
    bid_year_id: int,
    schedule: BidSchedule,
    *,
    since: datetime | date,
    reason: str,
    area_id: int | None = None,
) -> list[RosterEntry]:
    """Move the windows that start at or after `since`, in one area or all, and return the bidders.

    Earlier and overridden windows stay. The other bidders take, in bid order, the schedule's
    windows from `since` on. A date means the start of that day in the schedule's zone.
    """
    require(tx.queries, bid_year_id, "override")
    require_order(tx.queries, bid_year_id)
    start, why = _start(since, _checked(schedule)), values.reason(reason)

    def stays(user: EffectiveUser) -> bool:
        return _is_overridden(user) or (user.window_start is not None and user.window_start < start)

    if area_id is None:
        area_ids = _all_areas(tx.queries, bid_year_id)
    else:
        area_ids = [require_area(tx.queries, bid_year_id, area_id).id]
    bidders = _read_bidders(tx.queries, bid_year_id, area_ids)
    timetables = {
        area: Timetable(schedule, start, tuple(u.bid_order or 0 for u in users if stays(u)))
        for area, users in bidders.items()
    }
    payload = _describe(tx.queries, bid_year_id, schedule, timetables)
    payload |= {"since": start, "reason": why}
    return _give(tx, bid_year_id, "BidWindowsRescheduled", payload, bidders, timetables, stays)


def restart_windows(
    tx: Transaction,
    bid_year_id: int,
    area_ids: Sequence[int],
    schedule: BidSchedule | None,
    *,
    round_number: int,
) -> None:
    """Give the areas' bidders the windows of a round that opens, or with no schedule, none.

    Window overrides lapse after round 1. If anything changes, this records an event of its own.
    """
    bidders = _read_bidders(tx.queries, bid_year_id, area_ids)
    timetable = Timetable(None if schedule is None else _checked(schedule))
    timetables = dict.fromkeys(bidders, timetable)
    payload = _describe(tx.queries, bid_year_id, schedule, timetables)
    payload |= {"round_number": round_number}

    def stays(user: EffectiveUser) -> bool:
        return round_number == 1 and _is_overridden(user)

    _give(tx, bid_year_id, "BidWindowsRescheduled", payload, bidders, timetables, stays)


def _give(
    tx: Transaction,
    bid_year_id: int,
    event_type: str,
    payload: Payload,
    bidders: Bidders,
    timetables: Mapping[int, Timetable],
    stays: Callable[[EffectiveUser], bool],
) -> list[RosterEntry]:
    """Put each area on its timetable, under one event, unless nothing would change."""
    before = [user for users in bidders.values() for user in users]
    after = [u for area, users in bidders.items() for u in _place(users, timetables[area], stays)]
    moved = [(old, new) for old, new in zip(before, after, strict=True) if old != new]
    if moved or timetables != find_timetables(tx.queries, bid_year_id, timetables):
        entries = [_entry(old, new) for old, new in moved]
        event_id = record(tx, bid_year_id, event_type, payload | {"users": entries}).id
        tx.writer.stage_windows(
            rows=(
                StagedWindow(bid_year_id, u.user_id, u.window_start, u.window_end) for _, u in moved
            )
        )
        tx.writer.apply_staged_windows(bid_year_id=bid_year_id, event_id=event_id)
        tx.writer.clear_staged(bid_year_id=bid_year_id)
    return as_roster(after)


def _place(
    bidders: list[EffectiveUser], timetable: Timetable, stays: Callable[[EffectiveUser], bool]
) -> list[EffectiveUser]:
    """One area's bidders, each with the window that the timetable gives them."""
    kept = set(timetable.kept)
    served = [user.user_id for user in bidders if user.bid_order not in kept]
    windows = dict(zip(served, timetable.windows(len(served)), strict=True))
    return [user if stays(user) else _with_window(user, *windows[user.user_id]) for user in bidders]


def _all_areas(queries: Querier, bid_year_id: int) -> list[int]:
    return [area.id for area in queries.list_areas(bid_year_id=bid_year_id) if not area.is_system]


def _read_bidders(queries: Querier, bid_year_id: int, area_ids: Sequence[int]) -> Bidders:
    bidders: Bidders = {area_id: [] for area_id in area_ids}
    for user in sorted(read_users(queries, bid_year_id), key=lambda user: user.bid_order or 0):
        if user.bid_order and user.area_id in bidders:
            bidders[user.area_id].append(user)
    return bidders


def _checked(schedule: object) -> BidSchedule:
    if not isinstance(schedule, BidSchedule):
        raise InvalidValue("schedule must be a pybid.BidSchedule.")
    return schedule


def _start(since: datetime | date, schedule: BidSchedule) -> datetime:
    if isinstance(since, date) and not isinstance(since, datetime):
        since = datetime.combine(since, time(), schedule.zone)
    return values.moment(since, "since")


def _is_overridden(user: EffectiveUser) -> bool:
    return user.window_override_reason is not None


def _with_window(
    user: EffectiveUser, start: datetime | None, end: datetime | None
) -> EffectiveUser:
    return replace(user, window_start=start, window_end=end, window_override_reason=None)


def _describe(
    queries: Querier,
    bid_year_id: int,
    schedule: BidSchedule | None,
    timetables: Mapping[int, Timetable],
) -> Payload:
    """What a BidWindowsRescheduled event says of its schedule and its areas."""
    areas = [
        {"area_id": area.id, "area": area.code, "kept": timetables[area.id].kept}
        for area in queries.list_areas(bid_year_id=bid_year_id)
        if area.id in timetables
    ]
    return {"schedule": schedule and write_schedule(schedule), "areas": areas}


def _entry(old: EffectiveUser, new: EffectiveUser) -> Payload:
    fields = (*WINDOW.fields, WINDOW.reason_field) if _is_overridden(old) else WINDOW.fields
    before, after = ({field: getattr(user, field) for field in fields} for user in (old, new))
    return {"user_id": old.user_id, "before": before, "after": after}
