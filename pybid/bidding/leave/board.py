"""One area's bidding as it stands: what a bid would cost, and who holds what.

It reads only what is asked for, and remembers the bids that are planned on it but not yet written.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from pybid.bidding.core import values
from pybid.bidding.core.lookup import nearest, require_user, some
from pybid.bidding.leave import groups
from pybid.bidding.record.days import format_days
from pybid.errors import CanonicalDataIncomplete, InvalidValue
from pybid.generated.models import Balance, Bidder, CurrentRound, DaySlots, LineRow, Workday
from pybid.generated.queries import Reader


@dataclass(frozen=True)
class Draft:
    """A bid with its days priced and grouped, not yet judged."""

    bidder: Bidder
    line: LineRow | None = None
    asks_for_days: bool = False
    days: list[Workday] = field(default_factory=list)
    """Those that are left once days off and days held are dropped, each with the hours charged."""
    groups: list[list[date]] = field(default_factory=list)

    @property
    def takes_seat(self) -> bool:
        return self.line is not None and self.line.code != self.bidder.line_code

    @property
    def hours(self) -> float:
        return sum((day.hours for day in self.days), 0.0)


def require_bidder(queries: Reader, bid_year_id: int, user_id: int) -> Bidder:
    found = queries.get_bidder(bid_year_id=bid_year_id, user_id=values.integer(user_id, "user_id"))
    if found is None:
        user = require_user(queries, bid_year_id, user_id)
        raise CanonicalDataIncomplete(f"A row of {user.initials} is missing.", hint="Run verify.")
    return found


def require_round(queries: Reader, bid_year_id: int, area_id: int) -> CurrentRound:
    found = queries.get_round(bid_year_id=bid_year_id, area_id=area_id)
    if found is None:
        raise InvalidValue("Nobody bids in NO BID.", hint="Name another area.")
    return found


def require_awarded(round_: CurrentRound, *, days: bool, line: bool) -> None:
    if (days and round_.awards == "line") or (line and round_.awards == "leave"):
        only = "lines" if round_.awards == "line" else "leave"
        raise InvalidValue(f"Round {round_.round_number} ({round_.name}) awards only {only}.")


def require_in_year(days: Collection[date], first_day: date, last_day: date) -> None:
    if outside := [day for day in days if not first_day <= day <= last_day]:
        raise InvalidValue(
            f"The leave year is {first_day} to {last_day},"
            f" and does not have {some(format_days(outside).split())}."
        )


class Board:
    def __init__(self, queries: Reader, round_: CurrentRound, days: Collection[date] = ()) -> None:
        """With `days`, it reads only from the first of them to the last."""
        require_in_year(days, round_.first_day, round_.last_day)
        self.queries, self.round = queries, round_
        self._year, self._area = round_.bid_year_id, round_.area_id
        self._first = min(days, default=round_.first_day)
        self._last = max(days, default=round_.last_day)
        self._workdays: dict[int, list[Workday]] = {}
        self._held: dict[int, set[date]] = {}
        self._balances: dict[int, Balance | None] = {}

    def lines_for(self, pool: str) -> dict[str, LineRow]:
        """The lines that this area's bidders of one pool may work, by code."""
        return {row.code: row for row in self._lines if row.code and row.pool in (None, pool)}

    def require_line(self, pool: str, code: str) -> LineRow:
        lines = self.lines_for(pool)
        if code not in lines:
            where = f"{self.round.area}, pool {pool}"
            raise InvalidValue(f"There is no line {code} in {where}.", hint=nearest(code, lines))
        return lines[code]

    def draft(self, bidder: Bidder, line: LineRow | None, days: Collection[date]) -> Draft:
        """Price the days by the bidder's line, or by the new one, and group them."""
        if not days:
            return Draft(bidder, line)
        wanted, held, first, last = set(days), self._held_by(bidder), min(days), max(days)
        workdays = self.workdays(line.line_number if line else bidder.line_number)
        free = [each for each in workdays if first <= each.day <= last and each.day not in held]
        taken = [self._priced(each) for each in free if each.day in wanted]
        if self.round.group_kind == "week":
            grouped = groups.weeks(each.day for each in taken)
        else:
            grouped = groups.runs(wanted, (each.day for each in free), self.round.max_run)
        return Draft(bidder, line, True, taken, grouped)

    def take(self, draft: Draft) -> None:
        """Count a planned bid against the slots and seats."""
        bidder = draft.bidder
        for each in draft.days:
            self.holders[bidder.pool, each.day].append((bidder.initials, bidder.crew))
        if draft.line and draft.takes_seat:
            self.seats[draft.line.code].append((bidder.initials, bidder.pool))

    def workdays(self, line_number: int) -> list[Workday]:
        if line_number not in self._workdays:
            self._workdays[line_number] = self.queries.list_workdays(
                bid_year_id=self._year,
                rules_number=self.round.rules_number,
                line_number=line_number,
                first_day=self._first,
                last_day=self._last,
            )
        return self._workdays[line_number]

    def balance(self, user_id: int) -> Balance | None:
        if user_id not in self._balances:
            found = self.queries.get_balance(bid_year_id=self._year, user_id=user_id)
            self._balances[user_id] = found
        return self._balances[user_id]

    @cached_property
    def slots(self) -> dict[tuple[str, date], DaySlots]:
        rows = self.queries.list_day_slots(
            bid_year_id=self._year, area_id=self._area, first_day=self._first, last_day=self._last
        )
        return {(row.pool, row.day): row for row in rows}

    @cached_property
    def holders(self) -> dict[tuple[str, date], list[tuple[str, int | None]]]:
        """The initials and crew of those who are off, by pool and day."""
        holders = defaultdict(list)
        for row in self.queries.list_area_leave(
            bid_year_id=self._year, area_id=self._area, first_day=self._first, last_day=self._last
        ):
            holders[row.pool, row.day].append((row.initials, row.crew))
        return holders

    @cached_property
    def seats(self) -> dict[str | None, list[tuple[str, str]]]:
        """The initials and pool of those who have a seat, by line."""
        seats = defaultdict(list)
        for row in self.queries.list_taken_seats(bid_year_id=self._year, area_id=self._area):
            seats[row.line_code].append((row.initials, row.pool))
        return seats

    @cached_property
    def _lines(self) -> list[LineRow]:
        rows = self.queries.list_lines(bid_year_id=self._year, event_number=self.round.rules_number)
        return [row for row in rows if row.area_id in (None, self._area)]

    def _held_by(self, bidder: Bidder) -> set[date]:
        if bidder.user_id not in self._held:
            rows = self.queries.list_held_days(bid_year_id=self._year, user_id=bidder.user_id)
            self._held[bidder.user_id] = {row.day for row in rows}
        return self._held[bidder.user_id]

    def _priced(self, day: Workday) -> Workday:
        is_free = day.is_holiday and self.round.holidays == "free"
        return Workday(day.day, 0.0, True) if is_free else day
