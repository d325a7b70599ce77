"""The rules, with every default filled in."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from pybid.bidding.core.action import Payload, as_payload
from pybid.bidding.order.schedule import BidSchedule, write_schedule

MAIN = "Main"
InLieu = Literal["none", "federal", "natca"]
Awards = Literal["leave", "line", "both"]
GroupKind = Literal["run", "week"]
BalanceKind = Literal["none", "accrued", "accrued and carried"]
HolidayPrice = Literal["charged", "free"]


@dataclass(frozen=True)
class SlotRule:
    """How many may be off on the days that it matches. None narrows nothing."""

    per_day: int
    per_crew: int | None
    area: str | None
    pool: str | None
    rounds: tuple[int, ...] | None
    from_day: date | None
    to_day: date | None
    weekdays: tuple[int, ...] | None
    """Monday is 0."""


@dataclass(frozen=True)
class LineRule:
    """A pattern of work and days off."""

    code: str
    cycle: tuple[float, ...]
    """Hours day by day, repeating from the first day of the leave year."""
    area: str | None
    pool: str | None
    crews: tuple[int, ...]
    seats: int


@dataclass(frozen=True)
class RoundRule:
    """What a round awards, and its limits. None is no limit."""

    name: str
    awards: Awards
    max_days: int | None
    max_hours: float | None
    max_holidays: int | None
    max_groups: int | None
    group: GroupKind
    min_run: int
    max_run: int | None
    balance: BalanceKind
    holidays: HolidayPrice
    late_bids: bool
    schedule: BidSchedule | None


@dataclass(frozen=True)
class LeaveRules:
    """A facility's agreement for one year."""

    first_day: date
    last_day: date
    holidays: dict[date, str]
    """Each true date's name. Those just outside the year count, as they may move into it."""
    in_lieu: InLieu
    round_balance_up_to: float | None
    pools: dict[str, tuple[str, ...]]
    """Each pool's user types. Any other type is in Main."""
    slots: tuple[SlotRule, ...]
    lines: tuple[LineRule, ...]
    rounds: tuple[RoundRule, ...]


def write_rules(rules: LeaveRules) -> Payload:
    """The rules as their event holds them, which is a mapping that `read_rules` reads."""
    keys = {"from_day": "from", "to_day": "to"}
    return as_payload(rules) | {
        "holidays": {day.isoformat(): name for day, name in rules.holidays.items()},
        "slots": [{keys.get(k, k): v for k, v in as_payload(s).items()} for s in rules.slots],
        "lines": list(map(as_payload, rules.lines)),
        "rounds": [
            as_payload(each) | {"schedule": each.schedule and write_schedule(each.schedule)}
            for each in rules.rounds
        ],
    }
