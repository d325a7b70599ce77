"""Carry out an override: once, with a reason, on the record, and with the order kept at 1..n."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, as_payload, difference, record
from pybid.bidding.core.effective import read_user
from pybid.bidding.core.permissions import require
from pybid.bidding.order.ranking import move
from pybid.db.database import Database, Transaction
from pybid.errors import IdempotencyConflict, InvalidOverrideReason, InvalidValue
from pybid.generated.models import EffectiveUser
from pybid.generated.queries import Querier

R = TypeVar("R")
Plan = Callable[[EffectiveUser, str], EffectiveUser]
"""Takes a user as they are and the reason, and returns the user as they are to be."""

_LAST = 2**31 - 1


@dataclass(frozen=True)
class Request:
    event_type: str
    user_id: int
    value: Payload
    reason: str
    request_id: str | None


def amend(
    db: Database,
    bid_year_id: int,
    request: Request,
    plan: Plan,
    read: Callable[[Database, int, int], R],
) -> R:
    """Apply a request in one action, and `read` the result before the lock is let go."""

    def work(tx: Transaction, bid_year_id: int) -> R:
        key = _key(bid_year_id, request.request_id)
        if not (key and _was_applied(tx.queries, key, request)):
            _apply(tx, bid_year_id, request, plan, key)
        return read(db, bid_year_id, request.user_id)

    return action(work)(db, bid_year_id)


def _apply(
    tx: Transaction, bid_year_id: int, request: Request, plan: Plan, key: str | None
) -> None:
    require(tx.queries, bid_year_id, "override")
    reason = _reason(request.reason)
    old = read_user(tx.queries, bid_year_id, request.user_id)
    new = plan(old, reason)
    if new == old:
        return
    shifts = _shifts(tx.queries, bid_year_id, old, new)
    payload = {
        "user_id": old.user_id,
        "initials": old.initials,
        "reason": reason,
        "request": request.value,
        **difference(as_payload(old), as_payload(new)),
        "moved": [
            {"user_id": user_id, "before": {"bid_order": was}, "after": {"bid_order": now}}
            for user_id, (was, now) in shifts.items()
        ],
    }
    event_id = record(
        tx, bid_year_id, request.event_type, payload, user_id=old.user_id, idempotency_key=key
    )
    _write(tx, bid_year_id, new, payload["after"], event_id)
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


def _write(
    tx: Transaction, bid_year_id: int, user: EffectiveUser, changed: Payload, event_id: int
) -> None:
    """Update those of the user's five canonical rows that change."""
    rows: list[tuple[Callable[..., int], tuple[str, ...], str]] = [
        (tx.writer.set_area_membership, ("area_id",), "area_override_reason"),
        (tx.writer.set_crew, ("crew",), "crew_override_reason"),
        (tx.writer.set_eligibility, ("can_bid",), "eligibility_override_reason"),
        (tx.writer.set_bid_order, ("bid_order",), "order_override_reason"),
        (tx.writer.set_bid_windows, ("window_start", "window_end"), "window_override_reason"),
    ]
    for update, fields, reason in rows:
        if changed.keys() & {*fields, reason}:
            update(
                bid_year_id=bid_year_id,
                user_id=user.user_id,
                reason=getattr(user, reason),
                event_id=event_id,
                **{field: getattr(user, field) for field in fields},
            )


def _reason(reason: object) -> str:
    # The rows check this too, but clearing an override, or repeating its value, stores no reason.
    text = values.text(reason, "reason") if isinstance(reason, str) else ""
    if not 10 <= len(text) <= 2000:
        raise InvalidOverrideReason(
            f"A reason is 10 to 2000 characters, and this one has {len(text)}."
            " Say why, in words that will still be clear next year."
        )
    return text


def _key(bid_year_id: int, request_id: str | None) -> str | None:
    if request_id is None:
        return None
    text = values.text(request_id, "request_id")
    if not text:
        raise InvalidValue("request_id cannot be blank. Leave it out, or give a unique one.")
    return f"{bid_year_id}:{text}"


def _was_applied(queries: Querier, key: str, request: Request) -> bool:
    event = queries.find_audit_event(idempotency_key=key)
    if event is None:
        return False
    stored = (event.event_type, event.user_id, *map(event.payload.get, ("request", "reason")))
    if stored != (request.event_type, request.user_id, request.value, _reason(request.reason)):
        raise IdempotencyConflict(
            f"The request id {request.request_id} was used for another request: event"
            f" {event.sequence_number}, {event.event_type}. Give each request its own id."
        )
    return True
