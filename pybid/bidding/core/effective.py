"""What holds for a user now. The views choose between `users` and the canonical tables."""

from typing import NoReturn, TypeVar

from pybid.bidding.core.lookup import require_user, require_year
from pybid.db.database import Database
from pybid.errors import CanonicalDataIncomplete
from pybid.generated.models import (
    EffectiveAreaMembership,
    EffectiveBidOrder,
    EffectiveBidWindows,
    EffectiveCrew,
    EffectiveEligibility,
    EffectiveUser,
)
from pybid.generated.queries import Querier

R = TypeVar("R")


def get_effective_area_membership(
    db: Database, bid_year_id: int, user_id: int
) -> EffectiveAreaMembership:
    """The user's area."""
    found = db.queries.get_effective_area_membership(bid_year_id=bid_year_id, user_id=user_id)
    return _checked(found, db, bid_year_id, user_id)


def get_effective_eligibility(db: Database, bid_year_id: int, user_id: int) -> EffectiveEligibility:
    """Whether the user may bid."""
    found = db.queries.get_effective_eligibility(bid_year_id=bid_year_id, user_id=user_id)
    return _checked(found, db, bid_year_id, user_id)


def get_effective_crew(db: Database, bid_year_id: int, user_id: int) -> EffectiveCrew:
    """The user's crew."""
    found = db.queries.get_effective_crew(bid_year_id=bid_year_id, user_id=user_id)
    return _checked(found, db, bid_year_id, user_id)


def get_effective_bid_order(db: Database, bid_year_id: int, user_id: int) -> EffectiveBidOrder:
    """The user's position in their area's order."""
    found = db.queries.get_effective_bid_order(bid_year_id=bid_year_id, user_id=user_id)
    return _checked(found, db, bid_year_id, user_id)


def get_effective_bid_windows(db: Database, bid_year_id: int, user_id: int) -> EffectiveBidWindows:
    """When the user bids, in UTC."""
    found = db.queries.get_effective_bid_windows(bid_year_id=bid_year_id, user_id=user_id)
    return _checked(found, db, bid_year_id, user_id)


def read_user(queries: Querier, bid_year_id: int, user_id: int) -> EffectiveUser:
    """Everything that holds for one user."""
    require_user(queries, bid_year_id, user_id)
    user = queries.get_effective_user(bid_year_id=bid_year_id, user_id=user_id)
    return user if user and user.is_complete else _missing(queries, bid_year_id, user_id)


def read_users(queries: Querier, bid_year_id: int) -> list[EffectiveUser]:
    """Everything that holds for each user."""
    users = queries.list_effective_roster(bid_year_id=bid_year_id)
    for user in users:
        if not user.is_complete:
            _missing(queries, bid_year_id, user.user_id)
    return users


def _checked(found: R | None, db: Database, bid_year_id: int, user_id: int) -> R:
    # MySQL would take "7 " or "7th" for the id 7.
    if found and isinstance(bid_year_id, int) and isinstance(user_id, int):
        return found
    return _missing(db.queries, bid_year_id, user_id)


def _missing(queries: Querier, bid_year_id: int, user_id: int) -> NoReturn:
    year = require_year(queries, bid_year_id).year
    user = require_user(queries, bid_year_id, user_id)
    raise CanonicalDataIncomplete(
        f"{year} is locked, but a canonical row of {user.initials} is missing.",
        hint=f"See what differs from the record: pybid verify {year}",
    )
