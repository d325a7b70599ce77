"""Where a year stands, and what to do next."""

from dataclasses import dataclass, field

from pybid.bidding.checks.readiness import find_problems
from pybid.bidding.core.action import report
from pybid.bidding.core.lookup import require_year
from pybid.bidding.core.problems import Problem
from pybid.bidding.record.digest import read_digest
from pybid.bidding.years.lifecycle import NEXT_COMMAND
from pybid.generated.models import BidYearLifecycle
from pybid.generated.queries import Querier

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


@report
def get_status(queries: Querier, bid_year_id: int) -> YearStatus:
    """The year's state and size, what is in the way, and the next command."""
    year = require_year(queries, bid_year_id)
    problems = find_problems(queries, year)
    commands = [_MENDED_BY[p.code] for p in problems if p.code in _MENDED_BY]
    if step := NEXT_COMMAND.get(year.lifecycle_state):
        commands.append(f"{step} {{}}")
    return YearStatus(
        year=year.year,
        lifecycle_state=year.lifecycle_state,
        user_count=queries.count_users(bid_year_id=year.id),
        area_count=sum(not area.is_system for area in queries.list_areas(bid_year_id=year.id)),
        event_count=queries.next_sequence_number(bid_year_id=year.id) - 1,
        problems=problems,
        next_command=f"pybid {commands[0].format(year.year)}" if commands else None,
        digest=read_digest(queries, year.id),
    )
