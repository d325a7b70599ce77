"""What every export of leave is written from. Each part is read when a writer asks for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from functools import cached_property

from pybid.bidding.leave.choosing import Fate
from pybid.bidding.leave.fates import find_fates
from pybid.bidding.leave.overview import AreaLeave, lay_out
from pybid.bidding.leave.stretches import Stretch, find_stretches, read_workdays
from pybid.bidding.record.digest import read_digest
from pybid.bidding.record.roster import RosterEntry
from pybid.generated.models import Area, Balance, Bidder, BidYear, CalendarRow, RulesInForce
from pybid.generated.queries import Reader


@dataclass(frozen=True)
class LeaveDocument:
    """A year's leave, or one area's or user's. It is good only while its snapshot is open."""

    queries: Reader
    year: BidYear
    rules: RulesInForce
    areas: list[Area]
    people: dict[int, RosterEntry]
    """By id. For an area it is everyone, since leave keeps its area through a transfer."""
    user: Bidder | None
    zone: tzinfo
    taken_at: datetime

    @cached_property
    def bidders(self) -> dict[int, Bidder]:
        if self.user:
            return {self.user.user_id: self.user}
        return {
            bidder.user_id: bidder
            for area_id in {who.area_id for who in self.people.values()}
            for bidder in self.queries.list_area_bidders(bid_year_id=self.year.id, area_id=area_id)
        }

    @cached_property
    def calendar(self) -> list[CalendarRow]:
        number = self.rules.rules_number
        rows = self.queries.list_calendar(bid_year_id=self.year.id, event_number=number)
        return sorted(rows, key=lambda row: row.day)

    def leave(self) -> Iterator[AreaLeave]:
        only = None
        if self.user:
            only = self.queries.list_user_leave(bid_year_id=self.year.id, user_id=self.user.user_id)
        bidders = self.bidders.values()
        return lay_out(self.queries, self.calendar, self.areas, self.people, bidders, only)

    def stretches(self) -> Iterator[Stretch]:
        queries, year_id = self.queries, self.year.id
        if self.user:
            own = queries.list_user_awarded_days(bid_year_id=year_id, user_id=self.user.user_id)
            return find_stretches(queries, self.rules, self.bidders, [own])
        areas = (
            queries.list_area_awarded_days(bid_year_id=year_id, area_id=area.id)
            for area in self.areas
        )
        return find_stretches(queries, self.rules, self.bidders, areas)

    def balances(self) -> list[Balance]:
        """Of the user, or of everyone who is in the areas now, by initials."""
        if self.user:
            own = self.queries.get_balance(bid_year_id=self.year.id, user_id=self.user.user_id)
            return [own] if own else []
        wanted = {area.id for area in self.areas}
        rows = self.queries.list_balances(bid_year_id=self.year.id)
        return [row for row in rows if self.people[row.user_id].area_id in wanted]

    def workdays(self, user: Bidder) -> dict[date, bool]:
        return read_workdays(self.queries, self.rules, user.line_number)

    def fates(self, user: Bidder) -> list[Fate]:
        return find_fates(self.queries, self.year.id, user)

    def digest(self) -> str:
        return read_digest(self.queries, self.year.id)


def hours_left(balance: Balance) -> float | None:
    return None if balance.accrued is None else balance.accrued + balance.carried - balance.used
