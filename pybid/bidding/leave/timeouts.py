"""Who has run out of time: their window ended at a moment when they could have bid."""

from datetime import datetime
from functools import cached_property

from pybid.bidding.record.replay import replay_to
from pybid.generated.models import CurrentRound, Waiter
from pybid.generated.queries import Reader


class Clock:
    """The time in one area's open round, and when each of its turns ended."""

    def __init__(self, queries: Reader, round_: CurrentRound) -> None:
        self._queries, self._round = queries, round_
        self._planned: dict[int, datetime] = {}

    @cached_property
    def now(self) -> datetime:
        return self._queries.read_clock()

    def end_turn(self, user_id: int, moment: datetime) -> None:
        """Allow for a turn that is planned, but perhaps not yet written."""
        self._planned[user_id] = moment

    def possible_since(self, filed_at: datetime) -> datetime:
        """From when wishes that can be granted now surely could have been, and held nobody up."""
        return max(filter(None, (filed_at, self._round.stepped_at, *self._changes)))

    def ran_out(self, waiter: Waiter) -> datetime | None:
        """When a waiting bidder ran out of time, if they have."""
        end, opened = waiter.window_end, self._round.stepped_at
        if not (end and opened and opened < end <= self.now):
            return None
        seniors = self._seniors_at(waiter, end)
        if seniors is None or not all(self._ended_before(senior, end) for senior in seniors):
            return None
        return end

    def _seniors_at(self, waiter: Waiter, moment: datetime) -> list[int] | None:
        """Who was ahead of a bidder at a past moment. None if they were not yet bidding here."""
        if self._reordered_at is None or self._reordered_at <= moment:
            return list(self._ends)[: waiter.bid_order - 1]
        past = replay_to(self._queries, self._round.bid_year_id, moment).users
        order = {
            user_id: user["bid_order"]
            for user_id, user in past.items()
            if user["area_id"] == self._round.area_id and user["bid_order"]
        }
        own = order.get(waiter.user_id)
        return None if own is None else [user_id for user_id, at in order.items() if at < own]

    def _ended_before(self, user_id: int, moment: datetime) -> bool:
        ended = self._planned.get(user_id) or self._ends.get(user_id)
        if user_id not in self._ends:  # they have left the area's order since
            turns = self._queries.list_user_turns(
                bid_year_id=self._round.bid_year_id,
                user_id=user_id,
                round_number=self._round.round_number,
            )
            ended = turns[0].ended_at if turns else None
        return ended is not None and ended < moment

    @cached_property
    def _ends(self) -> dict[int, datetime | None]:
        """When each bidder stopped waiting, in bid order."""
        ends: dict[int, datetime | None] = {}
        for row in self._queries.list_area_turns(
            bid_year_id=self._round.bid_year_id,
            area_id=self._round.area_id,
            round_number=self._round.round_number,
        ):
            ends.setdefault(row.user_id, row.ended_at)  # not that of a late bid
        return ends

    @cached_property
    def _reordered_at(self) -> datetime | None:
        return self._queries.find_last_reorder(
            bid_year_id=self._round.bid_year_id, area_id=self._round.area_id
        )

    @cached_property
    def _changes(self) -> tuple[datetime | None, ...]:
        queries, year = self._queries, self._round.bid_year_id
        area, number = self._round.area_id, self._round.round_number
        return (
            queries.find_last_change(bid_year_id=year),
            queries.find_last_set_aside(bid_year_id=year, area_id=area, round_number=number),
        )
