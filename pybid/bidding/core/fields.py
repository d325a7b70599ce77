"""The fields of a roster: their titles, and which override changes which."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from pybid.generated.models import EffectiveUser

FIELD_TITLES: Mapping[str, str] = MappingProxyType(
    {
        "initials": "Initials",
        "name": "Name",
        "area": "Area",
        "area_name": "Area name",
        "crew": "Crew",
        "user_type": "User type",
        "cumulative_bu_date": "Cumulative BU date",
        "bu_date": "BU date",
        "eod_date": "EOD date",
        "scd_date": "SCD date",
        "lottery": "Lottery",
        "can_bid": "Can bid",
        "bid_order": "Bid order",
        "window_start": "Window start",
        "window_end": "Window end",
        "overridden": "Overridden",
    }
)
"""The columns of an exported roster, with the titles that people see."""

SENIORITY_FIELDS = ("cumulative_bu_date", "bu_date", "eod_date", "scd_date", "lottery")
"""What ranks the bidders, weightiest first."""


@dataclass(frozen=True)
class Fact:
    """Something about a user that only an override changes after the lock."""

    name: str
    """As in `pybid override NAME`."""
    fields: tuple[str, ...]

    @property
    def reason_field(self) -> str:
        return f"{self.name}_override_reason"

    def differs(self, old: EffectiveUser, new: EffectiveUser) -> bool:
        return any(getattr(old, f) != getattr(new, f) for f in (*self.fields, self.reason_field))


AREA = Fact("area", ("area",))
CREW = Fact("crew", ("crew",))
ELIGIBILITY = Fact("eligibility", ("can_bid",))
ORDER = Fact("order", ("bid_order",))
WINDOW = Fact("window", ("window_start", "window_end"))
SENIORITY = Fact("seniority", SENIORITY_FIELDS)
FACTS = (AREA, CREW, ELIGIBILITY, ORDER, WINDOW, SENIORITY)
