"""Rebuild a locked year from its record alone: the snapshot, then each later event."""

from collections.abc import Callable
from datetime import datetime
from itertools import chain

from pybid.bidding.core import values
from pybid.bidding.core.action import FOREIGN_PAYLOAD
from pybid.bidding.core.lookup import is_locked, require_year
from pybid.bidding.record.audit import read_events
from pybid.bidding.record.events import find_type
from pybid.bidding.record.past import Past
from pybid.bidding.years.canonicalize import require_snapshot
from pybid.codec import write_iso
from pybid.errors import CanonicalDataIncomplete, InvalidValue
from pybid.generated.models import AuditEvent
from pybid.generated.queries import Reader


def replay(
    queries: Reader,
    snapshot: AuditEvent,
    until: int | datetime | None = None,
    *,
    watch: Callable[[Past, AuditEvent], None] | None = None,
) -> Past:
    """Apply the snapshot and each later event, up to a sequence number or a time.

    `watch` is shown each event, with the year as it stood just before.
    """
    past = Past()
    later = read_events(queries, snapshot.bid_year_id, snapshot.sequence_number)
    for event in chain([snapshot], later):
        if until is not None and _is_after(event, until):
            break
        try:
            if watch:
                watch(past, event)
            if event is snapshot:
                past.start(event.payload)
            else:
                find_type(event).replay(past, event.payload)
        except FOREIGN_PAYLOAD:
            past.unreadable.append(
                f"Event {event.sequence_number} ({event.event_type}) cannot be replayed:"
                " its payload is not one that pybid writes."
            )
            if event is snapshot:
                break
    return past


def replay_to(queries: Reader, bid_year_id: int, at: datetime | int) -> Past:
    """The year at a caller's time or sequence number, which must lie from the lock on."""
    point = values.moment(at, "at") if isinstance(at, datetime) else values.integer(at, "at")
    year = require_year(queries, bid_year_id)
    if not is_locked(year):
        raise InvalidValue(f"{year.year} is not locked, and its past rosters begin at the lock.")
    snapshot = require_snapshot(queries, year)
    if _is_after(snapshot, point):
        raise InvalidValue(
            f"The past rosters of {year.year} begin at its lock: event {snapshot.sequence_number},"
            f" at {write_iso(snapshot.occurred_at)}.",
            hint="Ask for that or later.",
        )
    last = queries.next_sequence_number(bid_year_id=bid_year_id) - 1
    if isinstance(point, int) and point > last:
        raise InvalidValue(f"{year.year} has no event {point}; its last is {last}.")
    past = replay(queries, snapshot, point)
    if past.unreadable:
        raise CanonicalDataIncomplete(past.unreadable[0], hint="Ask for an earlier roster.")
    return past


def _is_after(event: AuditEvent, point: int | datetime) -> bool:
    if isinstance(point, datetime):
        return event.occurred_at > point
    return event.sequence_number > point
