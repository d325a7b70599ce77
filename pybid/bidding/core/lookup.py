"""Fetch what an id names, or say that there is no such thing."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

from pybid.bidding.core import values
from pybid.errors import AreaNotFound, BidYearNotFound, PybidError, UserNotFound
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


def some(names: Sequence[str], most: int = 20) -> str:
    """Names for a message, cut short if there are many."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def nearest(typed: str, names: Collection[str], most: int = 20) -> str:
    """A hint for a name that is wrong: the right one that is most like it, or else them all."""
    folded = {name.casefold(): name for name in names}
    if alike := get_close_matches(typed[:200].casefold(), folded, n=1):
        return f"Did you mean {folded[alike[0]]}?"
    return f"Use one of: {some(list(names), most)}." if names and most else ""


def count(number: float, noun: str) -> str:
    """'1 user', '2 users' or '7.5 hours'."""
    return f"{number:,.12g} {noun}{'' if number == 1 else 's'}"


def count_users(number: int) -> str:
    """'1 user is' or '2 users are'."""
    return "1 user is" if number == 1 else f"{number} users are"


@contextmanager
def reworded(kind: type[PybidError], message: str, *, hint: str = "") -> Iterator[None]:
    """Add the names that a trigger's fixed message cannot hold."""
    try:
        yield
    except kind as error:
        raise kind(message, hint=hint) from error
