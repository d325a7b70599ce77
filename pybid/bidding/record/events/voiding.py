"""The last event that a year can have."""

from datetime import tzinfo

from pybid.bidding.core.action import Payload
from pybid.bidding.core.lookup import count
from pybid.bidding.record.events.base import EventType


class Voided(EventType):
    def summary(self, payload: Payload, zone: tzinfo) -> str:
        days = payload.get("leave_days")
        held = f", with {count(days, 'day')} of leave" if days else ""
        return f"{payload['year']}, which was {payload['state']}{held}."


TYPES: dict[str, EventType] = {"BidYearVoided": Voided()}
