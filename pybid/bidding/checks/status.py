"""Where a year stands, and what to do next."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from pybid.bidding.checks.readiness import find_problems
from pybid.bidding.core.action import report
from pybid.bidding.core.lookup import require_year
from pybid.bidding.core.problems import Problem
from pybid.bidding.leave.board import require_round
from pybid.bidding.leave.rounds import AreaRound, describe_rounds, next_round
from pybid.bidding.record.digest import read_digest
from pybid.bidding.years.lifecycle import NEXT_COMMAND
from pybid.generated.models import BidYear, BidYearLifecycle
from pybid.generated.queries import Reader

_MENDED_BY = {
    "empty_roster": "import {} FILE",
    "users_in_no_bid": "user edit {} INITIALS --area CODE",
    "bootstrap_incomplete": "bootstrap {}",
    "order_not_computed": "order {}",
    "windows_not_computed": "windows {} --first-day DATE --timezone ZONE --per-day N",
}


@dataclass(frozen=True)
class YearStatus:
    """What `pybid status` shows."""

    year: int
    lifecycle_state: BidYearLifecycle
    user_count: int
    area_count: int
    event_count: int
    problems: list[Problem]
    next_command: str | None
    digest: str = field(default="", compare=False)
    """As `record_digest` gives it."""
    rounds: tuple[AreaRound, ...] = ()
    """Each area's latest round, and whose turn it is. A void year has none."""


@report
def get_status(queries: Reader, bid_year_id: int) -> YearStatus:
    """The year's state and size, what is in the way, and the next command."""
    year = require_year(queries, bid_year_id)
    problems = find_problems(queries, year)
    rounds = [] if year.voided_at else describe_rounds(queries, year.id)
    commands = [_MENDED_BY[p.code].format(year.year) for p in problems if p.code in _MENDED_BY]
    if year.lifecycle_state is BidYearLifecycle.BIDDING_ACTIVE:
        commands += _bidding_commands(queries, year, rounds)
    if step := NEXT_COMMAND.get(year.lifecycle_state):
        commands.append(f"{step} {year.year}")
    return YearStatus(
        year=year.year,
        lifecycle_state=year.lifecycle_state,
        user_count=queries.count_users(bid_year_id=year.id),
        area_count=sum(not area.is_system for area in queries.list_areas(bid_year_id=year.id)),
        event_count=queries.next_sequence_number(bid_year_id=year.id) - 1,
        problems=problems,
        next_command=f"pybid {commands[0]}" if commands and not year.voided_at else None,
        digest=read_digest(queries, year.id),
        rounds=tuple(rounds),
    )


def _bidding_commands(queries: Reader, year: BidYear, rounds: list[AreaRound]) -> Iterator[str]:
    """What would move the bidding on, most pressing first."""
    open_ = [each for each in rounds if each.is_open]
    if any(each.has_wishes for each in open_):
        yield f"award {year.year}"
    for each in open_:
        if each.turn:
            awards = require_round(queries, year.id, each.area_id).awards
            yield f"bid {year.year} {each.turn} {'--line CODE' if awards == 'line' else 'DAYS'}"
    if open_:
        yield f"round close {year.year}"
    if rules := queries.find_rules(bid_year_id=year.id):
        last = len(queries.list_rounds(bid_year_id=year.id, event_number=rules.rules_number))
        areas = queries.list_area_rounds(bid_year_id=year.id)
        if any(area.has_bidders and next_round(area) <= last for area in areas):
            yield f"round open {year.year}"
