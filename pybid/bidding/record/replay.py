"""Rebuild a locked year from its record alone: the snapshot, then each later event."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.codec import read_time
from pybid.generated.models import AuditEvent
from pybid.generated.queries import Querier

REASONS = {
    "area_override_reason": ("area",),
    "crew_override_reason": ("crew",),
    "eligibility_override_reason": ("can_bid",),
    "order_override_reason": ("bid_order",),
    "window_override_reason": ("window_start", "window_end"),
}
"""Each override's reason, and the roster fields that it explains."""

SENIORITY = ("cumulative_bu_date", "bu_date", "eod_date", "scd_date", "lottery")

_FROM_SNAPSHOT = ("initials", "name", "area_id", "crew", "can_bid", "bid_order")
_AT_LOCK = dict.fromkeys(("window_start", "window_end", *REASONS))
_REPLAYED = {"area", *_FROM_SNAPSHOT, *_AT_LOCK, *SENIORITY}
_PAGE = 20  # one payload may be megabytes


@dataclass
class Replay:
    users: dict[int, Payload]
    """Each user's fields by id, named as in `effective_roster`."""
    unreadable: list[str]
    """A sentence for each event that had to be passed over."""


def replay(queries: Querier, snapshot: AuditEvent, until: int | datetime | None = None) -> Replay:
    """Apply the snapshot and each later event, up to a sequence number or a time."""
    result = Replay({}, [])
    for event in _events_from(queries, snapshot):
        if until is not None and is_after(event, until):
            break
        try:
            if event is snapshot:
                result.users = _start(event.payload)
            else:
                for user_id, fields in _changes(event):
                    result.users[user_id].update(map(_revive, fields.items()))
        except FOREIGN_PAYLOAD:
            result.unreadable.append(
                f"Event {event.sequence_number} ({event.event_type}) cannot be replayed:"
                " its payload is not one that pybid writes."
            )
            if event is snapshot:
                break
    return result


def is_after(event: AuditEvent, point: int | datetime) -> bool:
    if isinstance(point, datetime):
        return event.occurred_at > point
    return event.sequence_number > point


def _changes(event: AuditEvent) -> Iterator[tuple[int, Payload]]:
    """The new values that an event after the lock gave each user."""
    payload: Payload = event.payload
    if event.event_type == "BidOrderComputed":
        for entry in payload["users"]:
            yield entry["user_id"], {field: entry[field] for field in ("bid_order", *SENIORITY)}
    elif event.event_type != "BidYearCanonicalized":  # one that no row links to counts for nothing
        subject = [payload] if event.user_id is not None else []
        for entry in (*subject, *payload.get("users", ()), *payload.get("moved", ())):
            yield entry["user_id"], {f: v for f, v in entry["after"].items() if f in _REPLAYED}


def _events_from(queries: Querier, first: AuditEvent) -> Iterator[AuditEvent]:
    page = [first]
    while page:
        yield from page
        page = queries.list_audit_events(
            bid_year_id=first.bid_year_id,
            user_id=None,
            event_type=None,
            after_number=page[-1].sequence_number,
            max_rows=_PAGE,
        )


def _start(snapshot: Payload) -> dict[int, Payload]:
    return {
        entry["user_id"]: {field: entry[field] for field in _FROM_SNAPSHOT}
        | {"area": entry["area_code"], **_AT_LOCK}
        for entry in snapshot["users"]
    }


def _revive(item: tuple[str, object]) -> tuple[str, object]:
    """Turn the ISO text of a date or a time back into its value."""
    field, value = item
    if isinstance(value, str) and field in ("window_start", "window_end"):
        return field, read_time(value)
    if isinstance(value, str) and field in SENIORITY:
        return field, date.fromisoformat(value)
    return item
