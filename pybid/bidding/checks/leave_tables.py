"""Compare the leave tables with what the record says they hold."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import astuple, fields
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from pybid.bidding.core.action import as_payload
from pybid.bidding.core.problems import Fault
from pybid.bidding.core.wording import some
from pybid.bidding.leave.choosing import as_wishes
from pybid.bidding.leave.reports import area_leave
from pybid.bidding.leave.rules import rows
from pybid.bidding.leave.rules.model import LeaveRules
from pybid.bidding.record.days import format_days
from pybid.bidding.record.past import Past
from pybid.bidding.record.past_leave import PastLeave
from pybid.generated.queries import Reader

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Row = TypeVar("Row", bound=Hashable)
Record = TypeVar("Record", bound="DataclassInstance")
Tuples = Iterable[tuple[object, ...]]
_WISHERS_A_READ = 5000


def compare_leave(
    queries: Reader, year_id: int, past: Past, versions: dict[int, LeaveRules]
) -> Iterator[Fault]:
    yield from _rules(queries, year_id, versions)
    yield from _days(queries, year_id, past)
    recorded = past.leave
    steps = queries.list_round_steps(bid_year_id=year_id)
    if _differing(((s.area_id, s.round_number, s.step) for s in steps), recorded.steps):
        yield "leave_differs", "round_steps does not have the rounds that the record has."
    for noun, stored, replayed in _tables(queries, year_id, recorded):
        if who := sorted({_initials(past, row[0]) for row in _differing(stored, replayed)}):
            yield "leave_differs", f"the {noun} of {some(who)} are not those on the record."


def _tables(queries: Reader, year_id: int, past: PastLeave) -> Iterator[tuple[str, Tuples, Tuples]]:
    """Each table beside the record, one in memory at a time. A row begins with a user's id."""
    year = {"bid_year_id": year_id}
    yield "turns", *_pair(queries.list_all_turns(**year), past.turns)
    yield "awards", *_pair(queries.list_all_awards(**year), past.awards)
    yield "cancellations", *_pair(queries.list_all_cancellations(**year), past.cancellations)
    yield "lines", *_pair(queries.list_line_changes(**year), past.lines)
    yield "pools", *_pair(queries.list_pool_changes(**year), past.pools)
    balances = ((b.user_id, b.accrued, b.carried) for b in queries.list_balance_changes(**year))
    yield "balances", balances, past.balances
    recorded = ((*key, key in past.spent, *own) for key, own in past.wishes.items() if own)
    yield "wishes", _wishes(queries, year_id), recorded


def _wishes(queries: Reader, year_id: int) -> Tuples:
    """Each bidder's list for each round, as the record has it: the lines, and then the days."""
    whose = attrgetter("user_id", "round_number")
    wishers = queries.list_wishers(bid_year_id=year_id)
    for start in range(0, len(wishers), _WISHERS_A_READ):
        ids = wishers[start : start + _WISHERS_A_READ]
        filed = queries.list_wishes_between(
            bid_year_id=year_id, first_user_id=ids[0], last_user_id=ids[-1]
        )
        for key, group in groupby(sorted(filed, key=whose), whose):
            own = list(group)
            texts = (wish.line or format_days(wish.days) for wish in as_wishes(own))
            yield *key, any(row.is_spent for row in own), *texts


def _rules(queries: Reader, year_id: int, versions: dict[int, LeaveRules]) -> Iterator[Fault]:
    areas = {area.code: area.id for area in queries.list_areas(bid_year_id=year_id)}
    differing, newest = set(), None
    for number, rules in versions.items():
        stored = rows.read_rows(queries, year_id, number)
        expected = rows.as_rows(rules, (year_id, number), areas)
        names = (table.name for table in fields(stored))
        differing |= {n for n in names if _differing(getattr(stored, n), getattr(expected, n))}
        periods, step = rows.count_periods(rules), rules.round_balance_up_to or 0.25
        newest = (year_id, number, rules.first_day, rules.last_day, periods, step)
    in_force = queries.find_rules(bid_year_id=year_id)
    if (astuple(in_force) if in_force else None) != newest:
        differing.add("leave_rules")
    for table in sorted(differing):
        yield "rules_differ", f"{table} does not hold the rules that the record has."


def _days(queries: Reader, year_id: int, past: Past) -> Iterator[Fault]:
    for area in queries.list_areas(bid_year_id=year_id):
        stored = (
            (
                d.user_id,
                d.day,
                (d.hours, d.round_number, d.area, d.pool, d.is_holiday, d.area_id, d.crew),
            )
            for d in area_leave(queries, year_id, area.id)
        )
        days = defaultdict(list)
        for user_id, day, _ in _differing(stored, past.leave.days(area.id)):
            days[_initials(past, user_id)].append(day)
        for who, wrong in sorted(days.items()):
            when = some(format_days(wrong).split())
            yield "leave_differs", f"the leave of {who} on {when} is not what the record says."


def _differing(stored: Iterable[Row], recorded: Iterable[Row]) -> list[Row]:
    counts = Counter(stored)
    counts.subtract(recorded)
    return [row for row, surplus in counts.items() if surplus]


def _pair(stored: list[Record], recorded: list[Record]) -> tuple[Tuples, Tuples]:
    return _tuples(stored), _tuples(recorded)


def _tuples(records: Iterable["DataclassInstance"]) -> Tuples:
    return (tuple(as_payload(record).values()) for record in records)


def _initials(past: Past, user_id: Any) -> str:
    return str(past.users.get(user_id, {}).get("initials", f"user {user_id}"))
