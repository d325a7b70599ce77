"""The events that build a roster. After the lock, they change only names and initials."""

from dataclasses import dataclass
from datetime import tzinfo

from pybid.bidding.core.action import Payload
from pybid.bidding.core.wording import count
from pybid.bidding.record.events.base import EventType, entry_of
from pybid.bidding.record.events.words import describe_change
from pybid.bidding.record.events.years import Edit
from pybid.bidding.record.past import NAMES, Past


class UserEdit(Edit):
    def replay(self, past: Past, payload: Payload) -> None:
        _rename(past, payload["user_id"], payload["after"])

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        return f"{_edit(payload, zone)}."


class UserUpdate(UserEdit):
    """One that the database wrote, for a rename in SQL, has an `account` and both new values."""

    def replay(self, past: Past, payload: Payload) -> None:
        super().replay(past, payload)
        if "account" in payload:
            _rename(past, payload["user_id"], payload)
            past.unwatched.discard(payload["user_id"])

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return super().summary(payload, zone) + _in_sql(payload)

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        return f"{_edit(payload, zone)}{_in_sql(payload)}."


@dataclass(frozen=True)
class ManyEdits(EventType):
    origin: str
    """Where they came from, with the payload's fields in braces."""

    def replay(self, past: Past, payload: Payload) -> None:
        for entry in payload["users"]:
            _rename(past, entry["user_id"], entry["after"])

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"{count(len(payload['users']), 'user')}, {self.origin.format_map(payload)}"

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        return f"{_edit(entry_of(payload, user_id), zone)}, {self.origin.format_map(payload)}."


def _rename(past: Past, user_id: int, values: Payload) -> None:
    """Only names: such an event must not vouch for a change that takes an override."""
    past.update(user_id, {field: value for field, value in values.items() if field in NAMES})


def _in_sql(payload: Payload) -> str:
    if "account" not in payload:
        return ""
    return f", in SQL from {payload['account']}" if payload["account"] else ", in SQL"


def _edit(entry: Payload, zone: tzinfo) -> str:
    new = entry["after"]
    if entry["before"] is None:
        return f"added them to {new['area']} as {new['initials']} ({new['name']})"
    return "removed them" if new is None else f"changed their {describe_change(entry, zone)}"


TYPES: dict[str, EventType] = {
    "AreaCreated": Edit("code"),
    "AreaRenamed": Edit("code"),
    "AreaDeleted": Edit("code"),
    "UserCreated": UserEdit("initials"),
    "UserUpdated": UserUpdate("initials"),
    "UserDeleted": UserEdit("initials"),
    "RosterImported": ManyEdits("by importing {file}"),
    "BidYearRolledOver": ManyEdits("by rolling {from_year} over"),
}
