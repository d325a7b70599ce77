"""Every type of event: how it replays, and how it reads in the log.

A migration adds a type's code to `audit_event_types`, and the module of its topic here says the
rest. A test fails if either is missing.
"""

from pybid.bidding.record.events import leave, order, roster, years
from pybid.bidding.record.events.base import EventType
from pybid.generated.models import AuditEvent

EVENT_TYPES: dict[str, EventType] = years.TYPES | roster.TYPES | order.TYPES | leave.TYPES


def find_type(event: AuditEvent) -> EventType:
    """An event's type. One that only a newer pybid knows changes nothing, and says nothing."""
    return EVENT_TYPES.get(event.event_type) or EventType()
