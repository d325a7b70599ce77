"""Leave as people think of it: stretches that run on through days off, and those that are gone."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.generated.models import AwardedDay, Bidder, RulesInForce
from pybid.generated.queries import Reader

_RULES_OF_WORK = ("first_day", "pools", "lines")


@dataclass(frozen=True, slots=True)
class Stretch:
    """Days of leave with no workday between them. Its user, area and first day identify it."""

    user_id: int
    area_id: int
    days: list[date]
    is_held: bool
    """False if no stretch begins on this day any more."""


def find_stretches(
    queries: Reader,
    rules: RulesInForce,
    bidders: Mapping[int, Bidder],
    batches: Iterable[list[AwardedDay]],
) -> Iterator[Stretch]:
    """Each stretch that is held, and each that may ever have been. A batch has whole areas."""
    changes = _line_changes(queries, rules.bid_year_id)
    workdays = cache(lambda line_number: read_workdays(queries, rules, line_number))
    for batch in batches:
        days: dict[tuple[int, int], list[AwardedDay]] = defaultdict(list)
        for row in batch:
            days[row.user_id, row.area_id].append(row)
        for (user_id, _), own in sorted(days.items()):
            yield from _history(own, workdays(bidders[user_id].line_number), changes[user_id])


def read_workdays(queries: Reader, rules: RulesInForce, line_number: int) -> dict[date, bool]:
    """A line's workdays, and whether each is one of its holidays."""
    rows = queries.list_workdays(
        bid_year_id=rules.bid_year_id,
        rules_number=rules.rules_number,
        line_number=line_number,
        first_day=rules.first_day,
        last_day=rules.last_day,
    )
    return {row.day: row.is_holiday for row in rows}


def _history(rows: list[AwardedDay], workdays: Container[date], since: int) -> Iterator[Stretch]:
    """Replay one user's awards and cancellations, and keep each stretch as it last stood.

    `workdays` have been theirs at least from the event number `since`.
    """
    numbers = sorted({n for row in rows for n in (row.event_number, row.cancel_number) if n})
    ever: dict[date, list[date]] = {}
    for number in numbers:
        held = [r.day for r in rows if r.event_number <= number < (r.cancel_number or number + 1)]
        # On an earlier line, a stretch may have begun after any gap.
        ever |= _split(held, workdays if number >= since else None)
    now = _split((row.day for row in rows if not row.cancel_number), workdays)
    for first, days in sorted((ever | now).items()):
        yield Stretch(rows[0].user_id, rows[0].area_id, days, first in now)


def _split(days: Iterable[date], workdays: Container[date] | None) -> dict[date, list[date]]:
    """Each stretch by its first day. With no `workdays`, every gap ends one."""
    found: list[list[date]] = []
    for day in sorted(days):
        if found and not _works_between(found[-1][-1], day, workdays):
            found[-1].append(day)
        else:
            found.append([day])
    return {stretch[0]: stretch for stretch in found}


def _works_between(first: date, last: date, workdays: Container[date] | None) -> bool:
    gap = (first + timedelta(days=n) for n in range(1, (last - first).days))
    return any(workdays is None or day in workdays for day in gap)


def _line_changes(queries: Reader, bid_year_id: int) -> Mapping[int, int]:
    """For each user, the number of the last event that may have changed their workdays."""
    everyone, before = 0, None
    events = queries.list_rules_events(bid_year_id=bid_year_id)
    for event in sorted(events, key=lambda each: each.sequence_number):
        payload: Payload = event.payload
        with suppress(*FOREIGN_PAYLOAD):
            if (after := list(map(payload["rules"].get, _RULES_OF_WORK))) != before:
                everyone, before = event.sequence_number, after
    last: dict[int, int] = defaultdict(lambda: everyone)
    for row in queries.list_line_events(bid_year_id=bid_year_id):
        last[row.user_id] = max(last[row.user_id], row.event_number)
    return last
