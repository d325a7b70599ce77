"""What a type of event must say of itself."""

from datetime import tzinfo

from pybid.bidding.core.action import Payload
from pybid.bidding.record.past import Past


class EventType:
    """By default it changes nothing. A method may raise anything in `FOREIGN_PAYLOAD`."""

    def replay(self, past: Past, payload: Payload) -> None:
        """Do to `past` what the event did to the tables, if it came after the lock."""

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        """A few words for the year's log."""
        return ""

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str | None:
        """What the actor did to one user, as the rest of a sentence: 'removed them.'"""
        return None


def entry_of(payload: Payload, user_id: int) -> Payload:
    """The part of a payload that is about one user: all of it, or an entry of a list in it."""
    entries = (payload, *payload.get("users", ()), *payload.get("moved", ()))
    return next(entry for entry in entries if entry.get("user_id") == user_id)
