"""A write about one user, which its `request_id` makes safe to send twice."""

from dataclasses import dataclass

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, Recorded, record
from pybid.db.database import Transaction
from pybid.errors import IdempotencyConflict, InvalidValue
from pybid.generated.models import AuditEvent
from pybid.generated.queries import Querier


@dataclass(frozen=True)
class Request:
    event_type: str
    user_id: int
    value: Payload
    """What was asked for, in JSON's own types."""
    reason: str | None
    request_id: str | None

    def find_event(self, queries: Querier, bid_year_id: int) -> AuditEvent | None:
        """The event that this same request has already written."""
        key = self._key(bid_year_id)
        event = queries.find_audit_event(idempotency_key=key) if key else None
        if event is None:
            return None
        stored = (event.event_type, event.user_id, *map(event.payload.get, ("request", "reason")))
        if stored != (self.event_type, self.user_id, self.value, self.why):
            raise IdempotencyConflict(
                f"The request id {self.request_id} was used for another request: event"
                f" {event.sequence_number}, {event.event_type}.",
                hint="Give each request its own id.",
            )
        return event

    def record(
        self, tx: Transaction, bid_year_id: int, initials: str, outcome: Payload
    ) -> Recorded:
        """Put the request and its outcome on the record."""
        payload = {
            "user_id": self.user_id,
            "initials": initials,
            "reason": self.why,
            "request": self.value,
            **outcome,
        }
        key = self._key(bid_year_id)
        return record(
            tx, bid_year_id, self.event_type, payload, user_id=self.user_id, idempotency_key=key
        )

    @property
    def why(self) -> str | None:
        """The reason, checked and trimmed."""
        return None if self.reason is None else values.reason(self.reason)

    def _key(self, bid_year_id: int) -> str | None:
        if self.request_id is None:
            return None
        text = values.text(self.request_id, "request_id")
        if not text:
            raise InvalidValue(
                "request_id cannot be blank.", hint="Leave it out, or give a unique one."
            )
        return f"{bid_year_id}:{text}"
