"""What every export is written from."""

import re
from dataclasses import dataclass, field
from datetime import datetime, tzinfo

from pybid.bidding.order.schedule import Window
from pybid.bidding.record.roster import RosterEntry
from pybid.generated.models import BidYear

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class AreaRoster:
    """An area's users, in bid order once there is one."""

    code: str
    name: str | None
    entries: list[RosterEntry]

    @property
    def title(self) -> str:
        return self.name or self.code


@dataclass(frozen=True)
class Document:
    """A year as it stood at one moment. It has only the areas with users."""

    year: BidYear
    areas: list[AreaRoster]
    zone: tzinfo
    """That of the latest schedule, or UTC if there is none."""
    taken_at: datetime
    digest: str | None = None
    """Of the record as it stood then. It takes reading every event, so only the notice has one."""
    lost_windows: dict[int, Window] = field(default_factory=dict)
    """For a calendar: the last window of each user who has none now, by id."""


def printable(text: str) -> str:
    """Put a space for each control character, in text that is for people to read."""
    return _CONTROLS.sub(" ", text)
