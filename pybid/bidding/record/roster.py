"""The whole roster, as it stands or as it stood."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime

from pybid.bidding.core import values
from pybid.bidding.core.action import report
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.lookup import is_locked, require_year
from pybid.bidding.record.replay import REASONS, is_after, replay
from pybid.bidding.years.canonicalize import require_snapshot
from pybid.codec import write_iso
from pybid.errors import CanonicalDataIncomplete, InvalidValue
from pybid.generated.models import EffectiveUser
from pybid.generated.queries import Querier


@dataclass(frozen=True, slots=True)
class RosterEntry:
    """One user's effective values."""

    user_id: int
    initials: str
    name: str
    area: str
    crew: int | None
    user_type: str | None
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    can_bid: bool
    bid_order: int | None
    window_start: datetime | None
    window_end: datetime | None
    overridden: list[str]
    """The names of the fields above that an override has set."""


@report
def get_roster(
    queries: Querier, bid_year_id: int, *, at: datetime | int | None = None
) -> list[RosterEntry]:
    """Every user's effective values, by area, bid order and initials.

    With `at`, an aware time or a sequence number from the lock on, they come from the record.
    """
    users = read_users(queries, bid_year_id)
    if at is None:
        return as_roster(users)
    point = values.moment(at, "at") if isinstance(at, datetime) else values.integer(at, "at")
    year = require_year(queries, bid_year_id)
    if not is_locked(year):
        raise InvalidValue(f"{year.year} is not locked, and its past rosters begin at the lock.")
    snapshot = require_snapshot(queries, year)
    if is_after(snapshot, point):
        raise InvalidValue(
            f"The past rosters of {year.year} begin at its lock: event {snapshot.sequence_number},"
            f" at {write_iso(snapshot.occurred_at)}. Ask for that or later."
        )
    last = queries.next_sequence_number(bid_year_id=bid_year_id) - 1
    if isinstance(point, int) and point > last:
        raise InvalidValue(f"{year.year} has no event {point}; its last is {last}.")
    replayed = replay(queries, snapshot, point)
    if replayed.unreadable:
        raise CanonicalDataIncomplete(f"{replayed.unreadable[0]} Ask for an earlier roster.")
    past = replayed.users
    return as_roster(replace(user, **past[user.user_id]) for user in users if user.user_id in past)


def as_roster(users: Iterable[EffectiveUser]) -> list[RosterEntry]:
    ordered = sorted(users, key=lambda u: (u.area, u.bid_order is None, u.bid_order, u.initials))
    return [
        RosterEntry(
            user.user_id,
            user.initials,
            user.name,
            user.area,
            user.crew,
            user.user_type,
            user.cumulative_bu_date,
            user.bu_date,
            user.eod_date,
            user.scd_date,
            user.lottery,
            user.can_bid,
            user.bid_order,
            user.window_start,
            user.window_end,
            [name for reason, names in REASONS.items() if getattr(user, reason) for name in names],
        )
        for user in ordered
    ]
