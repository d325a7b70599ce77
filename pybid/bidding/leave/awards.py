"""Write a turn, a bid or a grant: first its event, and then the rows that the guards judge."""

from dataclasses import dataclass
from datetime import date, datetime

from pybid.bidding.core.action import Payload
from pybid.bidding.core.requests import Request
from pybid.bidding.leave.board import Draft
from pybid.db.database import Transaction
from pybid.generated.models import CurrentRound, NewLeaveDay

_OUTCOMES = {"BidPlaced": "bid", "TurnPassed": "passed", "TurnSkipped": "skipped"}


@dataclass(frozen=True)
class Award:
    """What a bid or a grant gave, or in a dry run would give."""

    user_id: int
    initials: str
    round_number: int | None
    """None for a grant."""
    line: str | None
    days: list[date]
    """Those that took a slot: days off and days already held are not among them."""
    hours: float


@dataclass(frozen=True)
class TurnEnd:
    """Where a bidder stood when their wait ended, and from when they held nobody up."""

    initials: str
    bid_order: int
    ended_at: datetime
    in_turn: bool = True


def read_award(payload: Payload) -> Award:
    days = payload["days"]
    return Award(
        payload["user_id"],
        payload["initials"],
        payload["round_number"],
        payload["line"],
        [date.fromisoformat(each["day"]) for each in days],
        float(sum(each["hours"] for each in days)),
    )


def write_turn(
    tx: Transaction,
    round_: CurrentRound,
    request: Request,
    end: TurnEnd,
    outcome: Payload | None = None,
) -> int:
    """End a bidder's wait, and return the event's number."""
    payload = {"round_number": round_.round_number, "ended_at": end.ended_at, **(outcome or {})}
    number = request.record(tx, round_.bid_year_id, end.initials, payload).number
    tx.writer.insert_turn(
        bid_year_id=round_.bid_year_id,
        event_number=number,
        user_id=request.user_id,
        round_number=round_.round_number,
        area_id=round_.area_id,
        bid_order=end.bid_order,
        in_turn=end.in_turn,
        outcome=_OUTCOMES[request.event_type],
        ended_at=end.ended_at,
        reason=request.why,
    )
    return number


def write_bid(
    tx: Transaction,
    round_: CurrentRound,
    request: Request,
    draft: Draft,
    end: TurnEnd,
    more: Payload | None = None,
) -> Award:
    bidder, outcome = draft.bidder, describe(round_, draft) | (more or {})
    number = write_turn(tx, round_, request, end, outcome)
    if draft.line:
        tx.writer.insert_line_change(
            bid_year_id=round_.bid_year_id,
            event_number=number,
            user_id=bidder.user_id,
            area_id=bidder.area_id,
            pool=bidder.pool,
            line_code=draft.line.code,
            round_number=round_.round_number,
            takes_seat=draft.takes_seat,
            reason=None,
        )
    if draft.asks_for_days:
        _write_days(tx, round_, number, draft, round_.round_number)
    return as_award(draft, round_.round_number)


def write_grant(
    tx: Transaction, round_: CurrentRound, request: Request, draft: Draft, *, over_capacity: bool
) -> Award:
    outcome = describe(round_, draft) | {"round_number": None, "over_capacity": over_capacity}
    number = request.record(tx, round_.bid_year_id, draft.bidder.initials, outcome).number
    _write_days(tx, round_, number, draft, None, request.why, over_capacity)
    return as_award(draft, None)


def describe(round_: CurrentRound, draft: Draft) -> Payload:
    """A bid as its event holds it."""
    return {
        "area_id": round_.area_id,
        "area": round_.area,
        "pool": draft.bidder.pool,
        "crew": draft.bidder.crew,
        "line": draft.line and draft.line.code,
        "takes_seat": draft.takes_seat,
        "days": [
            {"day": each.day.isoformat(), "hours": each.hours, "is_holiday": each.is_holiday}
            for each in draft.days
        ],
    }


def as_award(draft: Draft, round_number: int | None) -> Award:
    line, days = draft.line.code if draft.line else None, [each.day for each in draft.days]
    return Award(draft.bidder.user_id, draft.bidder.initials, round_number, line, days, draft.hours)


def _write_days(
    tx: Transaction,
    round_: CurrentRound,
    event_number: int,
    draft: Draft,
    round_number: int | None,
    reason: str | None = None,
    over_capacity: bool = False,
) -> None:
    who = draft.bidder
    group_of = {day: number for number, group in enumerate(draft.groups, 1) for day in group}
    tx.writer.insert_leave_days(
        rows=(
            NewLeaveDay(
                bid_year_id=round_.bid_year_id,
                event_number=event_number,
                user_id=who.user_id,
                day=each.day,
                area_id=who.area_id,
                pool=who.pool,
                crew=who.crew,
                hours=each.hours,
                is_holiday=each.is_holiday,
                group_number=group_of[each.day],
            )
            for each in draft.days
        )
    )
    tx.writer.seal_award(
        bid_year_id=round_.bid_year_id,
        event_number=event_number,
        user_id=who.user_id,
        round_number=round_number,
        rules_number=round_.rules_number,
        area_id=who.area_id,
        area_round=round_.round_number,
        pool=who.pool,
        crew=who.crew,
        line_number=(draft.line or who).line_number,
        over_capacity=over_capacity,
        reason=reason,
    )
