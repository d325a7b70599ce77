"""The leave that is held, now or at a past moment, and how full each day is."""

from datetime import date, datetime

from pybid.bidding.core.action import report
from pybid.bidding.core.lookup import require_area, require_user
from pybid.bidding.leave.rules.model import MAIN
from pybid.bidding.record.replay import replay_to
from pybid.generated.models import Area, Availability, LeaveDay
from pybid.generated.queries import Reader


@report
def list_leave(
    queries: Reader,
    bid_year_id: int,
    *,
    user_id: int | None = None,
    area_id: int | None = None,
    at: datetime | int | None = None,
) -> list[LeaveDay]:
    """Each day held, by area and day, in the order of award. `area_id` is whose slots it takes.

    With `at`, an aware time or a sequence number from the lock on, they come from the record.
    """
    areas = _areas(queries, bid_year_id, area_id)
    if user_id is not None:
        require_user(queries, bid_year_id, user_id)
    if at is not None:
        past = replay_to(queries, bid_year_id, at)
        days = [
            LeaveDay(u, past.users[u]["initials"], d, *held) for u, d, held in past.leave.days()
        ]
    elif user_id is not None:
        days = queries.list_user_leave(bid_year_id=bid_year_id, user_id=user_id)
    else:
        return [day for area in areas for day in area_leave(queries, bid_year_id, area.id)]
    wanted = (d for d in days if user_id in (None, d.user_id) and area_id in (None, d.area_id))
    return sorted(wanted, key=lambda each: (each.area, each.day))


@report
def list_availability(
    queries: Reader, bid_year_id: int, *, area_id: int | None = None
) -> list[Availability]:
    """The slots of each area, pool and day, by the area's latest round, and how many are taken."""
    days = (
        day
        for area in _areas(queries, bid_year_id, area_id)
        for day in queries.list_availability(bid_year_id=bid_year_id, area_id=area.id)
    )
    return sorted(days, key=lambda each: (each.area, each.pool != MAIN, each.pool, each.day))


def area_leave(queries: Reader, bid_year_id: int, area_id: int) -> list[LeaveDay]:
    return queries.list_area_leave(
        bid_year_id=bid_year_id, area_id=area_id, first_day=date(1000, 1, 1), last_day=date.max
    )


def _areas(queries: Reader, bid_year_id: int, area_id: int | None) -> list[Area]:
    if area_id is None:
        return queries.list_areas(bid_year_id=bid_year_id)
    return [require_area(queries, bid_year_id, area_id)]
