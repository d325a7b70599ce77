"""The events of a year itself: its edits, its steps, its lock and its voiding."""

from dataclasses import dataclass
from datetime import tzinfo

from pybid.bidding.core.action import Payload
from pybid.bidding.core.wording import count
from pybid.bidding.record.events.base import EventType, entry_of
from pybid.bidding.record.events.words import describe_change


@dataclass(frozen=True)
class Edit(EventType):
    """One thing made, changed or removed. `before` or `after` is null for the first and last."""

    named_by: str
    """The field that says which thing."""

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        before, after = payload["before"], payload["after"]
        name = ((before or {}) | (after or {}) | payload).get(self.named_by, "")
        if before and after:
            return f"{name}: {describe_change(payload, zone)}".removeprefix(": ")
        return str(name)


class Step(EventType):
    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"from {payload['previous_state']}"


class Lock(EventType):
    """A replay starts from the one that the canonical rows cite. Any other counts for nothing."""

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return count(len(payload["users"]), "user")

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        entry = entry_of(payload, user_id)
        crew = f", on crew {entry['crew']}" if entry["crew"] else ""
        able = "able" if entry["can_bid"] else "not able"
        return f"locked the year, with them in {entry['area_code']}{crew}, and {able} to bid."


class Voided(EventType):
    def summary(self, payload: Payload, zone: tzinfo) -> str:
        days = payload.get("leave_days")
        held = f", with {count(days, 'day')} of leave" if days else ""
        return f"{payload['year']}, which was {payload['state']}{held}."


TYPES: dict[str, EventType] = {
    "BidYearCreated": Edit("year"),
    "BidYearUpdated": Edit("year"),
    "BootstrapMarkedComplete": Edit("year"),
    "BootstrapMarkedIncomplete": Edit("year"),
    "BidYearTransitionedToBootstrapComplete": Step(),
    "BidYearTransitionedToCanonicalized": Step(),
    "BidYearTransitionedToBiddingActive": Step(),
    "BidYearTransitionedToBiddingClosed": Step(),
    "BidYearCanonicalized": Lock(),
    "BidYearVoided": Voided(),
    "AliasAdded": Edit("alias_text"),
}
