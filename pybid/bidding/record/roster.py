"""The whole roster, as it stands or as it stood."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from operator import attrgetter

from pybid.bidding.core.action import report
from pybid.bidding.core.effective import read_user, read_users
from pybid.bidding.core.fields import FACTS, SENIORITY_FIELDS
from pybid.generated.models import EffectiveUser
from pybid.generated.queries import Querier, Reader

_REASONS = attrgetter(*(fact.reason_field for fact in FACTS))


@dataclass(frozen=True, slots=True)
class Override:
    """An override in force."""

    name: str
    """As in `pybid override NAME`."""
    fields: tuple[str, ...]
    """The fields of a `RosterEntry` that it has set."""
    reason: str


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
    area_id: int = field(default=0, compare=False)
    overrides: tuple[Override, ...] = field(default=(), compare=False)


@report
def get_roster(
    queries: Reader, bid_year_id: int, *, at: datetime | int | None = None
) -> list[RosterEntry]:
    """Every user's effective values, by area, bid order and initials.

    With `at`, an aware time or a sequence number from the lock on, they come from the record.
    """
    users = read_users(queries, bid_year_id)
    if at is None:
        return as_roster(users)
    from pybid.bidding.record.replay import replay_to  # it loads every type of event

    past = replay_to(queries, bid_year_id, at).users
    for built in queries.list_users(bid_year_id=bid_year_id):
        if built.id in past:  # an older snapshot has no seniority, but `users` keeps it as it was
            past[built.id] = {f: getattr(built, f) for f in SENIORITY_FIELDS} | past[built.id]
    return as_roster(replace(user, **past[user.user_id]) for user in users if user.user_id in past)


@report
def get_roster_entry(queries: Querier, bid_year_id: int, user_id: int) -> RosterEntry:
    """One user's effective values."""
    return _as_entry(read_user(queries, bid_year_id, user_id))


def as_roster(users: Iterable[EffectiveUser]) -> list[RosterEntry]:
    ordered = sorted(users, key=lambda u: (u.area, u.bid_order is None, u.bid_order, u.initials))
    return list(map(_as_entry, ordered))


def _as_entry(user: EffectiveUser) -> RosterEntry:
    overrides: tuple[Override, ...] = ()
    if any(reasons := _REASONS(user)):
        given = zip(FACTS, reasons, strict=True)
        overrides = tuple(Override(fact.name, fact.fields, why) for fact, why in given if why)
    return RosterEntry(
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
        [name for override in overrides for name in override.fields],
        user.area_id,
        overrides,
    )
