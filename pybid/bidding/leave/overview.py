"""A whole leave year, laid out by area, pool and day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache

from pybid.bidding.leave.rules.model import MAIN
from pybid.bidding.record.roster import RosterEntry
from pybid.generated.models import Area, Bidder, CalendarRow, LeaveDay
from pybid.generated.queries import Reader

_DAYS_A_READ = 14  # a large area holds 400,000 days


@dataclass(frozen=True, slots=True)
class Absence:
    """Someone who holds a day, and on what terms."""

    user_id: int
    hours: float
    round_number: int | None
    is_holiday: bool


@dataclass(frozen=True, slots=True)
class PoolDay:
    day: date
    holiday: str | None
    slots: int
    off: list[Absence]
    """In the order of award."""


@dataclass(frozen=True)
class Pool:
    name: str
    people: list[RosterEntry]
    """Who bids in it or holds its slots, by initials."""
    days: list[PoolDay]
    """Every day of the leave year."""

    @property
    def most_off(self) -> int:
        return max(len(day.off) for day in self.days)


@dataclass(frozen=True)
class AreaLeave:
    area: Area
    pools: list[Pool]


def lay_out(
    queries: Reader,
    calendar: list[CalendarRow],
    areas: Iterable[Area],
    people: Mapping[int, RosterEntry],
    bidders: Iterable[Bidder],
    only: list[LeaveDay] | None = None,
) -> Iterator[AreaLeave]:
    """The pools that have a bidder or some leave. With `only`, no other leave is read."""
    members: dict[int, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for bidder in bidders:
        if people[bidder.user_id].can_bid:
            members[bidder.area_id][bidder.pool].add(bidder.user_id)
    for area in areas:
        held = _held(queries, area, calendar) if only is None else only
        if pools := _pools(queries, area, calendar, people, members[area.id], held):
            yield AreaLeave(area, pools)


def _held(queries: Reader, area: Area, calendar: list[CalendarRow]) -> Iterator[LeaveDay]:
    for start in range(0, len(calendar), _DAYS_A_READ):
        part = calendar[start : start + _DAYS_A_READ]
        yield from queries.list_area_leave(
            bid_year_id=area.bid_year_id,
            area_id=area.id,
            first_day=part[0].day,
            last_day=part[-1].day,
        )


def _pools(
    queries: Reader,
    area: Area,
    calendar: list[CalendarRow],
    people: Mapping[int, RosterEntry],
    members: dict[str, set[int]],
    held: Iterable[LeaveDay],
) -> list[Pool]:
    off: dict[tuple[str, date], list[Absence]] = defaultdict(list)
    absence = cache(Absence)  # most of a person's days are alike
    for each in (each for each in held if each.area_id == area.id):
        terms = absence(each.user_id, each.hours, each.round_number, each.is_holiday)
        off[each.pool, each.day].append(terms)
        members[each.pool].add(each.user_id)
    if not members:
        return []
    rows = queries.list_availability(bid_year_id=area.bid_year_id, area_id=area.id)
    slots = {(row.pool, row.day): row.slots for row in rows}  # none, in a pool that was dropped
    return [
        Pool(
            pool,
            sorted((people[user_id] for user_id in members[pool]), key=lambda p: p.initials),
            [
                PoolDay(c.day, c.holiday, slots.get((pool, c.day), 0), off[pool, c.day])
                for c in calendar
            ],
        )
        for pool in sorted(members, key=lambda name: (name != MAIN, name))
    ]
