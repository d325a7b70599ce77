"""Read the record."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, tzinfo

from pybid.bidding.core import values
from pybid.bidding.core.action import FOREIGN_PAYLOAD, report
from pybid.bidding.record.events import find_type
from pybid.errors import CanonicalDataIncomplete, InvalidValue
from pybid.generated.models import AuditEvent
from pybid.generated.queries import Querier, Reader

_ALL = 2**62


@report
def list_audit_events(
    queries: Querier,
    bid_year_id: int,
    *,
    user_id: int | None = None,
    event_type: str | None = None,
    after: int | None = None,
    limit: int | None = None,
) -> list[AuditEvent]:
    """The year's events, oldest first: at most `limit`, after the sequence number `after`.

    `user_id` selects every event that changed that user, whoever it was aimed at.
    """
    number = values.optional(values.integer)
    if event_type is not None and event_type not in (known := queries.list_audit_event_types()):
        raise InvalidValue(
            f"{event_type!r} is no event type.", hint=f"They are: {', '.join(known)}."
        )
    if (number(limit, "limit") or 0) < 0:
        raise InvalidValue("limit cannot be negative.")
    return queries.list_audit_events(
        bid_year_id=bid_year_id,
        user_id=number(user_id, "user_id"),
        event_type=event_type,
        after_number=number(after, "after") or 0,
        max_rows=_ALL if limit is None else min(limit, _ALL),
    )


def read_events(
    queries: Reader, bid_year_id: int, after: int | None = None
) -> Iterator[AuditEvent]:
    """The year's events, or those after a sequence number, with one large payload at a time."""
    last = -_ALL if after is None else after
    for end in (*queries.list_page_ends(bid_year_id=bid_year_id), _ALL):
        if end <= last:
            continue
        try:
            page = queries.list_events_between(
                bid_year_id=bid_year_id, after_number=last, last_number=end
            )
        except (ValueError, RecursionError) as error:
            raise CanonicalDataIncomplete(
                f"An event after number {max(last, 0)} cannot be read.",
                hint="Restore the database from a backup.",
            ) from error
        yield from sorted(page, key=lambda event: event.sequence_number)
        last = end


def describe_event(event: AuditEvent, *, user_id: int | None = None, zone: tzinfo = UTC) -> str:
    """An event in a few words; or with `user_id`, what its actor did to that user, and why.

    The second kind follows the actor's name: "removed them." Times are shown in `zone`.
    """
    kind = find_type(event)
    with suppress(*FOREIGN_PAYLOAD):
        if user_id is None:
            return kind.summary(event.payload, zone)
        if deed := kind.deed(event.payload, user_id, zone):
            return deed
    return "" if user_id is None else f"recorded {event.event_type}."
