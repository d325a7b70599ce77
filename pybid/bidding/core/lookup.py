"""Fetch what an id names, or say that there is no such thing."""

from pybid.bidding.core import values
from pybid.errors import AreaNotFound, BidYearNotFound, UserNotFound
from pybid.generated.models import Area, BidYear, BidYearLifecycle, User
from pybid.generated.queries import Querier

NO_BID = "NO BID"


def no_such_year(bid_year_id: int) -> BidYearNotFound:
    return BidYearNotFound(
        f"There is no bid year with id {bid_year_id}.",
        hint="find_bid_year(db, year) gives a year's id.",
    )


def require_year(queries: Querier, bid_year_id: int) -> BidYear:
    year = queries.get_bid_year(bid_year_id=values.integer(bid_year_id, "bid_year_id"))
    if year is None:
        raise no_such_year(bid_year_id)
    return year


def require_area(queries: Querier, bid_year_id: int, area_id: int) -> Area:
    area = queries.get_area(bid_year_id=bid_year_id, area_id=values.integer(area_id, "area_id"))
    if area is None:
        year = require_year(queries, bid_year_id).year
        raise AreaNotFound(
            f"{year} has no area with id {area_id}.", hint="list_areas gives the ids."
        )
    return area


def require_user(queries: Querier, bid_year_id: int, user_id: int) -> User:
    user = queries.get_user(bid_year_id=bid_year_id, user_id=values.integer(user_id, "user_id"))
    if user is None:
        year = require_year(queries, bid_year_id).year
        raise UserNotFound(
            f"{year} has no user with id {user_id}.", hint="find_user gives a user's id."
        )
    return user


def is_locked(year: BidYear) -> bool:
    return year.lifecycle_state not in (BidYearLifecycle.DRAFT, BidYearLifecycle.BOOTSTRAP_COMPLETE)


def is_active(year: BidYear) -> bool:
    return year.lifecycle_state is BidYearLifecycle.BIDDING_ACTIVE and year.voided_at is None
