"""One area's bidding as it stands: what a bid would cost, and who holds what.

It reads only what is asked for, and remembers the bids that are planned on it but not yet written.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from pybid.bidding.core.wording import nearest, some
from pybid.bidding.leave import groups
from pybid.bidding.leave.people import People
from pybid.bidding.record.days import format_days
from pybid.errors import InvalidValue
from pybid.generated.models import Bidder, CurrentRound, DaySlots, LineRow, Workday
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

    @cached_property
    def hours(self) -> float:
        return sum((day.hours for day in self.days), 0.0)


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
    def __init__(
        self,
        queries: Reader,
        round_: CurrentRound,
        days: Collection[date] = (),
        people: People | None = None,
    ) -> None:
        """With `days`, it reads only from the first of them to the last."""
        require_in_year(days, round_.first_day, round_.last_day)
        self.queries, self.round = queries, round_
        self._year, self._area = round_.bid_year_id, round_.area_id
        self._first = min(days, default=round_.first_day)
        self._last = max(days, default=round_.last_day)
        self.people = people or People(queries, round_.bid_year_id)
        self._workdays: dict[int, dict[date, tuple[int, Workday]]] = {}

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
        held = self.people.held(bidder.user_id)
        workdays = self._line(line.line_number if line else bidder.line_number)
        places = dict(workdays[day] for day in sorted(workdays.keys() & set(days) - held))
        taken = list(places.values())
        if self.round.group_kind == "week":
            grouped = groups.weeks(each.day for each in taken)
        else:
            passed = {workdays[day][0] for day in held if day in workdays}
            numbered = {place: each.day for place, each in places.items()}
            grouped = groups.runs(numbered, passed, self.round.max_run)
        return Draft(bidder, line, True, taken, grouped)

    def has_workday(self, bid: Draft, days: Iterable[date]) -> bool:
        """Whether any of these days is a workday that a bid could take in."""
        workdays = self._line((bid.line or bid.bidder).line_number)
        held = self.people.held(bid.bidder.user_id)
        return any(day in workdays and day not in held for day in days)

    def take(self, draft: Draft) -> None:
        """Count a planned bid against the slots and seats."""
        bidder = draft.bidder
        for each in draft.days:
            self.holders[bidder.pool, each.day].append((bidder.initials, bidder.crew))
        if draft.line and draft.takes_seat:
            self.seats[draft.line.code].append((bidder.initials, bidder.pool))

    @cached_property
    def slots(self) -> dict[tuple[str, date], DaySlots]:
        rows = self.queries.list_day_slots(
            bid_year_id=self._year,
            rules_number=self.round.rules_number,
            round_number=self.round.round_number,
            area_id=self._area,
            first_day=self._first,
            last_day=self._last,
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

    def _line(self, line_number: int) -> dict[date, tuple[int, Workday]]:
        """A line's workdays, each with its place among them and the hours charged."""
        if line_number not in self._workdays:
            rows = self.queries.list_workdays(
                bid_year_id=self._year,
                rules_number=self.round.rules_number,
                line_number=line_number,
                first_day=self._first,
                last_day=self._last,
            )
            self._workdays[line_number] = {
                row.day: (place, self._priced(row)) for place, row in enumerate(rows)
            }
        return self._workdays[line_number]

    def _priced(self, day: Workday) -> Workday:
        is_free = day.is_holiday and self.round.holidays == "free"
        return Workday(day.day, 0.0, True) if is_free else day
