"""The overrides. Each says only what becomes of its user; `amend` does the rest."""

from dataclasses import replace
from datetime import date, datetime

from pybid.bidding.core import effective, values
from pybid.bidding.core.lookup import require_area
from pybid.bidding.core.requests import Request
from pybid.bidding.core.values import KEEP, Keep
from pybid.bidding.order.amend import amend
from pybid.bidding.order.joining import find_position
from pybid.bidding.order.ranking import order_is_computed, require_order
from pybid.bidding.order.seniority import READERS, EffectiveSeniority, get_effective_seniority
from pybid.bidding.order.timetable import find_timetables
from pybid.codec import write_iso, write_window
from pybid.db.database import Database, reader
from pybid.errors import InvalidValue
from pybid.generated.models import (
    EffectiveAreaMembership,
    EffectiveBidOrder,
    EffectiveBidWindows,
    EffectiveCrew,
    EffectiveEligibility,
    EffectiveUser,
)


def override_area_membership(
    db: Database,
    bid_year_id: int,
    user_id: int,
    area_id: int,
    *,
    reason: str,
    request_id: str | None = None,
) -> EffectiveAreaMembership:
    """Move a user to another area. They join its order by seniority, and keep their window."""
    value = {"area_id": values.integer(area_id, "area_id")}

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        area = require_area(db.queries, bid_year_id, area_id)
        if user.area_id == area.id:
            return user
        moved = replace(user, area_id=area.id, area=area.code, area_override_reason=reason)
        return _join_order(db, bid_year_id, moved)

    request = Request("UserAreaAssignmentOverridden", user_id, value, reason, request_id)
    return amend(db, bid_year_id, request, plan, effective.get_effective_area_membership)


def override_crew(
    db: Database,
    bid_year_id: int,
    user_id: int,
    crew: int | None,
    *,
    reason: str,
    request_id: str | None = None,
) -> EffectiveCrew:
    """Move a user to another crew, or to none."""
    value = {"crew": values.optional(values.integer)(crew, "crew")}

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        return user if user.crew == crew else replace(user, crew=crew, crew_override_reason=reason)

    request = Request("UserCrewOverridden", user_id, value, reason, request_id)
    return amend(db, bid_year_id, request, plan, effective.get_effective_crew)


def override_eligibility(
    db: Database,
    bid_year_id: int,
    user_id: int,
    can_bid: bool,
    *,
    reason: str,
    request_id: str | None = None,
) -> EffectiveEligibility:
    """Stop a user bidding, which takes their position and window; or let them join the order."""
    can_bid = values.flag(can_bid, "can_bid")

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        if user.can_bid == can_bid:
            return user
        user = replace(user, window_start=None, window_end=None, window_override_reason=None)
        user = replace(user, can_bid=can_bid, eligibility_override_reason=reason)
        return _join_order(db, bid_year_id, user)

    request = Request(
        "UserEligibilityOverridden", user_id, {"can_bid": can_bid}, reason, request_id
    )
    return amend(db, bid_year_id, request, plan, effective.get_effective_eligibility)


def override_seniority(
    db: Database,
    bid_year_id: int,
    user_id: int,
    *,
    reason: str,
    request_id: str | None = None,
    cumulative_bu_date: date | Keep | None = KEEP,
    bu_date: date | Keep | None = KEEP,
    eod_date: date | Keep | None = KEEP,
    scd_date: date | Keep | None = KEEP,
    lottery: int | Keep | None = KEEP,
) -> EffectiveSeniority:
    """Correct a user's seniority. An omitted value stays, and None clears one.

    A bidder joins their area's order again by the new values, and keeps their window.
    """
    new = values.given(
        READERS,
        cumulative_bu_date=cumulative_bu_date,
        bu_date=bu_date,
        eod_date=eod_date,
        scd_date=scd_date,
        lottery=lottery,
    )
    if not new:
        raise InvalidValue("No value was given.", hint=f"Give any of: {', '.join(READERS)}.")

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        if replace(user, **new) == user:
            return user
        return _join_order(db, bid_year_id, replace(user, **new, seniority_override_reason=reason))

    value = {field: write_iso(v) if isinstance(v, date) else v for field, v in new.items()}
    request = Request("UserSeniorityOverridden", user_id, value, reason, request_id)
    return amend(db, bid_year_id, request, plan, get_effective_seniority)


def override_bid_order(
    db: Database,
    bid_year_id: int,
    user_id: int,
    bid_order: int,
    *,
    reason: str,
    request_id: str | None = None,
) -> EffectiveBidOrder:
    """Move a bidder to a position from 1 to n. Those in between shift by one; no window moves."""
    value = {"bid_order": values.integer(bid_order, "bid_order")}

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        require_order(db.queries, bid_year_id)
        _require_bidder(user, "position")
        last = db.queries.count_positions(bid_year_id=bid_year_id, area_id=user.area_id)
        if not 1 <= bid_order <= last:
            raise InvalidValue(f"{user.area} has the positions 1 to {last}, and no {bid_order}.")
        if user.bid_order == bid_order:
            return user
        return replace(user, bid_order=bid_order, order_override_reason=reason)

    request = Request("UserBidOrderOverridden", user_id, value, reason, request_id)
    return amend(db, bid_year_id, request, plan, effective.get_effective_bid_order)


def override_bid_window(
    db: Database,
    bid_year_id: int,
    user_id: int,
    window_start: datetime | None,
    window_end: datetime | None,
    *,
    reason: str,
    request_id: str | None = None,
) -> EffectiveBidWindows:
    """Give a bidder a window of their own, to the second; or with None for both ends, none."""
    start, end = _edge(window_start, "window_start"), _edge(window_end, "window_end")

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        if (user.window_start, user.window_end) == (start, end):
            return user
        _require_bidder(user, "window")
        return replace(user, window_start=start, window_end=end, window_override_reason=reason)

    value = {"window_start": start and write_window(start), "window_end": end and write_window(end)}
    request = Request("UserBidWindowOverridden", user_id, value, reason, request_id)
    return amend(db, bid_year_id, request, plan, effective.get_effective_bid_windows)


def clear_bid_window_override(
    db: Database, bid_year_id: int, user_id: int, *, reason: str, request_id: str | None = None
) -> EffectiveBidWindows:
    """End a window override: the user gets their position's window under their area's schedule."""

    def plan(user: EffectiveUser, reason: str) -> EffectiveUser:
        if user.window_override_reason is None:
            return user
        start = end = None
        if user.bid_order:
            [timetable] = find_timetables(reader(db), bid_year_id, [user.area_id]).values()
            start, end = timetable.window_of(user.bid_order)
        return replace(user, window_start=start, window_end=end, window_override_reason=None)

    request = Request("UserBidWindowOverrideCleared", user_id, {}, reason, request_id)
    return amend(db, bid_year_id, request, plan, effective.get_effective_bid_windows)


def _join_order(db: Database, bid_year_id: int, user: EffectiveUser) -> EffectiveUser:
    """Place a user by seniority, if they can bid and there is an order. Their own place lapses."""
    position = None
    if user.can_bid and order_is_computed(db.queries, bid_year_id):
        position = find_position(reader(db), bid_year_id, user)
    return replace(user, bid_order=position, order_override_reason=None)


def _require_bidder(user: EffectiveUser, thing: str) -> None:
    if not user.can_bid:
        raise InvalidValue(
            f"{user.initials} cannot bid, and so has no {thing}.",
            hint="Override their eligibility first.",
        )


def _edge(value: datetime | None, field: str) -> datetime | None:
    return None if value is None else values.moment(value, field).replace(microsecond=0)
