"""A year as its record has it, while the events are applied one by one."""

from dataclasses import dataclass, field
from datetime import date

from pybid.bidding.core.action import Payload
from pybid.bidding.core.fields import FACTS, SENIORITY_FIELDS, WINDOW
from pybid.bidding.record.past_leave import PastLeave
from pybid.bidding.years.canonicalize import SINCE_FORMAT_2
from pybid.codec import read_time

NAMES = ("initials", "name")
_FROM_SNAPSHOT = (*NAMES, "area_id", "crew", "can_bid", "bid_order")
_EMPTY_AT_LOCK = (*WINDOW.fields, *(fact.reason_field for fact in FACTS))
_REPLAYED = {"area", *_FROM_SNAPSHOT, *_EMPTY_AT_LOCK, *SENIORITY_FIELDS}


@dataclass
class Past:
    users: dict[int, Payload] = field(default_factory=dict)
    """Each user's fields by id, named as in `effective_roster`."""
    leave: PastLeave = field(default_factory=PastLeave)
    unreadable: list[str] = field(default_factory=list)
    """A sentence for each event that had to be passed over."""
    unwatched: set[int] = field(default_factory=set)
    """Whose name and initials may have been changed off the record, as format 1 allowed."""

    def start(self, snapshot: Payload) -> None:
        added = SINCE_FORMAT_2 if "format" in snapshot else ()
        self.users = {
            entry["user_id"]: {name: entry[name] for name in _FROM_SNAPSHOT}
            | {"area": entry["area_code"], **dict.fromkeys(_EMPTY_AT_LOCK)}
            | {name: revive(name, entry.get(name)) for name in added}
            for entry in snapshot["users"]
        }
        self.unwatched = set() if added else set(self.users)

    def update(self, user_id: int, values: Payload) -> None:
        """Give a user those of an event's values that are roster fields."""
        self.users[user_id].update(
            (name, revive(name, value)) for name, value in values.items() if name in _REPLAYED
        )


def revive(name: str, value: object) -> object:
    """Turn the ISO text of a date or a time back into its value."""
    if isinstance(value, str) and name in WINDOW.fields:
        return read_time(value)
    if isinstance(value, str) and name in SENIORITY_FIELDS:
        return date.fromisoformat(value)
    return value
