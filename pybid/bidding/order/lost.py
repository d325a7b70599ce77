"""The windows that people once had. Only the record knows them."""

from collections.abc import Collection, Iterator
from contextlib import suppress

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.bidding.core.fields import WINDOW
from pybid.bidding.order.schedule import Window
from pybid.codec import read_time
from pybid.generated.models import AuditEvent
from pybid.generated.queries import Querier

_CAN_TAKE_A_WINDOW = (
    "BidWindowsRescheduled",
    "UserEligibilityOverridden",
    "UserBidWindowOverridden",
    "UserBidWindowOverrideCleared",
)
_PAGE = 20  # one payload may be megabytes


def find_lost_windows(
    queries: Querier, bid_year_id: int, user_ids: Collection[int]
) -> dict[int, Window]:
    """The last window that was taken from each of these users, if one ever was."""
    losses = [
        (event.sequence_number, user_id, window)
        for event_type in (_CAN_TAKE_A_WINDOW if user_ids else ())
        for event in _events(queries, bid_year_id, event_type)
        for user_id, window in _taken_by(event)
        if user_id in user_ids
    ]
    return {user_id: window for _, user_id, window in sorted(losses)}


def _taken_by(event: AuditEvent) -> Iterator[tuple[int, Window]]:
    with suppress(*FOREIGN_PAYLOAD):
        payload: Payload = event.payload
        for entry in payload.get("users", [payload]):
            start, end = map(entry["before"].get, WINDOW.fields)
            if start and end and entry["after"]["window_start"] is None:
                yield int(entry["user_id"]), (read_time(start), read_time(end))


def _events(queries: Querier, bid_year_id: int, event_type: str) -> Iterator[AuditEvent]:
    after = 0
    while page := queries.list_audit_events(
        bid_year_id=bid_year_id,
        user_id=None,
        event_type=event_type,
        after_number=after,
        max_rows=_PAGE,
    ):
        yield from page
        after = page[-1].sequence_number
