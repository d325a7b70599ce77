"""The rules as the rows of their tables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta

from pybid.bidding.leave.rules.calendar import PERIOD, own_holidays
from pybid.bidding.leave.rules.model import LeaveRules, LineRule
from pybid.db.database import Transaction
from pybid.generated import models
from pybid.generated.queries import Reader

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_NO_LINE = LineRule("", (8.0,), None, None, (), 0)


@dataclass(frozen=True)
class RuleRows:
    leave_calendar: list[models.CalendarRow]
    leave_pools: list[models.PoolRow]
    leave_pool_types: list[models.PoolTypeRow]
    leave_slots: list[models.SlotRow]
    leave_lines: list[models.LineRow]
    leave_line_hours: list[models.LineHoursRow]
    leave_line_holidays: list[models.LineHolidayRow]
    leave_rounds: list[models.RoundRow]


def count_periods(rules: LeaveRules) -> int:
    return ((rules.last_day - rules.first_day).days + 1) // PERIOD.days


def as_rows(rules: LeaveRules, key: tuple[int, int], area_ids: Mapping[str, int]) -> RuleRows:
    """`key` is the year's id and the event's number, with which every row begins."""
    first, last = rules.first_day, rules.last_day
    days = [first + timedelta(days=n) for n in range((last - first).days + 1)]
    periods = {first + n * PERIOD: n + 1 for n in range(count_periods(rules))}
    lines = list(enumerate((_NO_LINE, *rules.lines)))
    return RuleRows(
        [
            models.CalendarRow(
                *key, day, n, _WEEKDAYS[day.weekday()], periods.get(day), rules.holidays.get(day)
            )
            for n, day in enumerate(days)
        ],
        [models.PoolRow(*key, pool) for pool in rules.pools],
        [models.PoolTypeRow(*key, t, pool) for pool, types in rules.pools.items() for t in types],
        [
            models.SlotRow(
                *key,
                slot_number=number,
                area_id=area_ids.get(s.area or ""),
                pool=s.pool,
                rounds=_listed(s.rounds or ()),
                weekdays=_listed(_WEEKDAYS[n] for n in s.weekdays or ()),
                from_day=s.from_day,
                to_day=s.to_day,
                per_day=s.per_day,
                per_crew=s.per_crew,
            )
            for number, s in enumerate(rules.slots, 1)
        ],
        [
            models.LineRow(
                *key,
                line_number=number,
                code=line.code or None,
                area_id=area_ids.get(line.area or ""),
                pool=line.pool,
                crews=_listed(line.crews),
                seats=line.seats,
                cycle_days=len(line.cycle),
            )
            for number, line in lines
        ],
        [
            models.LineHoursRow(*key, number, cycle_day, hours)
            for number, line in lines
            for cycle_day, hours in enumerate(line.cycle)
            if hours
        ],
        [
            models.LineHolidayRow(*key, number, day)
            for number, line in lines
            for day in sorted(own_holidays(line.cycle, first, rules.holidays, rules.in_lieu))
            if first <= day <= last
        ],
        [
            models.RoundRow(
                *key,
                round_number=number,
                name=r.name,
                awards=r.awards,
                max_days=r.max_days,
                max_hours=r.max_hours,
                max_holidays=r.max_holidays,
                max_groups=r.max_groups,
                group_kind=r.group,
                min_run=r.min_run,
                max_run=r.max_run,
                balance=r.balance,
                holidays=r.holidays,
                late_bids=r.late_bids,
            )
            for number, r in enumerate(rules.rounds, 1)
        ],
    )


def insert_rows(tx: Transaction, rows: RuleRows) -> None:
    tx.writer.insert_calendar(rows=rows.leave_calendar)
    tx.writer.insert_pools(rows=rows.leave_pools)
    tx.writer.insert_pool_types(rows=rows.leave_pool_types)
    tx.writer.insert_slots(rows=rows.leave_slots)
    tx.writer.insert_lines(rows=rows.leave_lines)
    tx.writer.insert_line_hours(rows=rows.leave_line_hours)
    tx.writer.insert_line_holidays(rows=rows.leave_line_holidays)
    tx.writer.insert_rounds(rows=rows.leave_rounds)


def read_rows(queries: Reader, bid_year_id: int, event_number: int) -> RuleRows:
    key = {"bid_year_id": bid_year_id, "event_number": event_number}
    return RuleRows(
        queries.list_calendar(**key),
        queries.list_pools(**key),
        queries.list_pool_types(**key),
        queries.list_slots(**key),
        queries.list_lines(**key),
        queries.list_line_hours(**key),
        queries.list_line_holidays(**key),
        queries.list_rounds(**key),
    )


def _listed(items: Iterable[object]) -> str | None:
    return ",".join(map(str, items)) or None
