"""The year on the wall, or one bidder's own page."""

from calendar import SUNDAY, Calendar
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from pybid.bidding.leave.fates import UNTRIED
from pybid.bidding.leave.overview import Pool, PoolDay
from pybid.bidding.record.days import stretches
from pybid.files.writing.leave.document import LeaveDocument, hours_left
from pybid.files.writing.pages import render
from pybid.generated.models import Area, Bidder

_CAUTIONS = {
    "Canonicalized": "Bidding has not started.",
    "BiddingActive": "Bidding is under way, and this may still change.",
    "Void": "Void: this leave has been withdrawn, and no longer holds.",
}


@dataclass(frozen=True)
class _Month:
    first: date
    weeks: list[list[PoolDay | None]]
    """From Sunday, with None for a day of another month or leave year."""


@dataclass(frozen=True)
class _Wall:
    """What the template shows of one pool."""

    area: Area
    pool: Pool
    is_alone: bool
    """Whether it is its area's only pool, and needs no name."""
    usual_slots: int
    held: Counter[int]
    """How many days each user holds."""
    room: str
    """A class for the size of its days, by how much must fit in one."""


def write_html(document: LeaveDocument) -> bytes:
    """No reason for a grant or a cancellation is shown: it may be private."""
    shared = {
        "rules": document.rules,
        "people": document.people,
        "months": _months,
        "digest": document.digest(),
        "taken_at": document.taken_at.astimezone(document.zone),
    }
    if document.user:
        own = _own(document, document.user)
        return render("own-leave.html", document.year, _CAUTIONS, shared | own)
    walls = [
        _wall(leave.area, pool, is_alone=len(leave.pools) == 1)
        for leave in document.leave()
        for pool in leave.pools
    ]
    return render("leave.html", document.year, _CAUTIONS, shared | {"walls": walls})


def _wall(area: Area, pool: Pool, *, is_alone: bool) -> _Wall:
    held = Counter(off.user_id for day in pool.days for off in day.off)
    ((usual, _),) = Counter(day.slots for day in pool.days).most_common(1)
    longest = max((len(who.initials) for who in pool.people if who.user_id in held), default=0)
    most_slots = max(day.slots for day in pool.days)
    if longest > 5 or pool.most_off > 12:
        room = "large"
    else:
        room = "medium" if longest > 3 or pool.most_off > 4 or most_slots > 9 else "small"
    return _Wall(area, pool, is_alone, usual, held, room)


def _own(document: LeaveDocument, user: Bidder) -> dict[str, object]:
    pools = [pool for leave in document.leave() for pool in leave.pools]
    held = {day.day: day.off for pool in pools for day in pool.days if day.off}
    (balance,) = document.balances()
    runs = sorted(stretch.days for stretch in document.stretches() if stretch.is_held)
    workdays = document.workdays(user)
    in_lieu = {day: "In lieu" for day, is_holiday in workdays.items() if is_holiday}
    return {
        "user": user,
        "area": next(area for area in document.areas if area.id == user.area_id),
        "days": [
            PoolDay(c.day, c.holiday or in_lieu.get(c.day), 0, held.get(c.day, []))
            for c in document.calendar
        ],
        "workdays": workdays,
        "balance": balance,
        "left": hours_left(balance),
        "runs": [(run[0], run[-1], [off for day in run for off in held[day]]) for run in runs],
        "fates": [(fate, stretches(fate.wish.days)) for fate in document.fates(user)],
        "untried": UNTRIED,
    }


def _months(days: Sequence[PoolDay]) -> Iterator[_Month]:
    for first, own in groupby(days, lambda each: each.day.replace(day=1)):
        by_number = {each.day.day: each for each in own}
        grid = Calendar(SUNDAY).monthdayscalendar(first.year, first.month)
        weeks = (list(map(by_number.get, week)) for week in grid)
        yield _Month(first, list(filter(any, weeks)))
