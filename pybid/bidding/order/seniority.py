"""The values that rank a user, as corrected."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from pybid.bidding.core import values
from pybid.bidding.core.action import report
from pybid.bidding.core.effective import read_user
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.core.lookup import is_locked, require_year
from pybid.generated.queries import Querier

READERS: dict[str, values.Reader[object]] = {
    field: values.optional(values.integer) if field == "lottery" else values.optional(values.day)
    for field in SENIORITY_FIELDS
}


@dataclass(frozen=True, slots=True)
class EffectiveSeniority:
    """What ranks a user now. Their `User` keeps the values that were locked."""

    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None


@report
def get_effective_seniority(queries: Querier, bid_year_id: int, user_id: int) -> EffectiveSeniority:
    """The user's four dates and their lottery number."""
    user = read_user(queries, bid_year_id, user_id)
    return EffectiveSeniority(
        **{field: getattr(user, field) for field in SENIORITY_FIELDS},
        source="canonical" if is_locked(require_year(queries, bid_year_id)) else "derived",
        is_overridden=user.seniority_override_reason is not None,
        override_reason=user.seniority_override_reason,
    )
