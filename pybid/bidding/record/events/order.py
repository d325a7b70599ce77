"""The events of the bid order, the windows and the overrides."""

from dataclasses import dataclass
from datetime import tzinfo

from pybid.bidding.core.action import Payload
from pybid.bidding.core.fields import SENIORITY_FIELDS, WINDOW
from pybid.bidding.core.wording import count, some
from pybid.bidding.record.events.base import EventType, entry_of
from pybid.bidding.record.events.words import because, describe_change
from pybid.bidding.record.past import Past
from pybid.codec import read_time


class OrderComputed(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        for entry in payload["users"]:
            past.update(entry["user_id"], {f: entry[f] for f in ("bid_order", *SENIORITY_FIELDS)})

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return count(len(payload["users"]), "user")

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        entry = entry_of(payload, user_id)
        tie = " A tie-break named them." if user_id in payload["tie_break"] else ""
        place = f"number {entry['bid_order']} in {entry['area']}"
        return f"computed the bid order, which made them {place}.{tie}"


class WindowsComputed(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        for entry in payload.get("users", ()):
            past.update(entry["user_id"], entry["after"])

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return count(len(payload["users"]), "user")

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        change = describe_change(entry_of(payload, user_id), zone)
        return f"computed the windows, which changed their {change}."


class WindowsRescheduled(WindowsComputed):
    """It has a `round_number` if a round's opening caused it, and else `since` and a reason."""

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        who = f"{super().summary(payload, zone)} in {some([a['area'] for a in payload['areas']])}"
        if "round_number" in payload:
            return f"{who}, for round {payload['round_number']}."
        return f"{who}, from {read_time(payload['since']).astimezone(zone):%Y-%m-%d %H:%M %Z} on."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        entry = entry_of(payload, user_id)
        change = f"which changed their {describe_change(entry, zone)}."
        if "round_number" in payload:
            lapse = " Their override lapsed." if WINDOW.reason_field in entry["after"] else ""
            return f"opened round {payload['round_number']}, {change}{lapse}"
        return f"rescheduled the windows, {change}{because(payload)}"


@dataclass(frozen=True)
class Overridden(EventType):
    """One user's override. Those whom it shifted in the order are listed under `moved`."""

    to_them: str
    """How it is told to that user."""
    to_others: str
    """How it is told to those shifted, with braces for the user's initials."""

    def replay(self, past: Past, payload: Payload) -> None:
        for entry in (payload, *payload.get("moved", ())):
            past.update(entry["user_id"], entry["after"])

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"{payload['initials']}: {describe_change(payload, zone)}."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        entry = entry_of(payload, user_id)
        change = describe_change(entry, zone)
        if entry is payload:
            return f"changed their {change}, by {self.to_them}.{because(payload)}"
        cause = self.to_others.format(payload["initials"])
        return f"shifted their {change}, by {cause}.{because(payload)}"


TYPES: dict[str, EventType] = {
    "BidOrderComputed": OrderComputed(),
    "BidWindowsComputed": WindowsComputed(),
    "BidWindowsRescheduled": WindowsRescheduled(),
    "UserAreaAssignmentOverridden": Overridden("override", "overriding {}'s area"),
    "UserCrewOverridden": Overridden("override", "overriding {}'s crew"),
    "UserEligibilityOverridden": Overridden("override", "overriding {}'s eligibility"),
    "UserSeniorityOverridden": Overridden("override", "overriding {}'s seniority"),
    "UserBidOrderOverridden": Overridden("override", "overriding {}'s bid order"),
    "UserBidWindowOverridden": Overridden("override", "overriding {}'s window"),
    "UserBidWindowOverrideCleared": Overridden(
        "clearing an override", "clearing {}'s window override"
    ),
}
