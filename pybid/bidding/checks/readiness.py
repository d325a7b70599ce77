"""What stands before a year's next step, while it can still be mended."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from pybid.bidding.core.action import report
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.core.lookup import NO_BID, is_active, is_locked, require_year
from pybid.bidding.core.problems import Problem
from pybid.bidding.core.wording import count_users, some
from pybid.bidding.order.ranking import describe_tie, order_is_computed, tied_groups
from pybid.bidding.order.timetable import find_timetables, latest_schedule
from pybid.bidding.record.days import format_days
from pybid.bidding.record.roster import as_roster
from pybid.bidding.years.canonicalize import find_unplaced, partial_rows
from pybid.generated.models import BidYear
from pybid.generated.models import BidYearLifecycle as State
from pybid.generated.queries import Reader


@report
def check_readiness(queries: Reader, bid_year_id: int) -> list[Problem]:
    """What blocks the year's next step, and what only ought to be mended before it."""
    return find_problems(queries, require_year(queries, bid_year_id))


def find_problems(queries: Reader, year: BidYear) -> list[Problem]:
    if year.voided_at:
        message = f"It is void, and can only be read, by its id: pybid log {year.id}"
        return [Problem("year_void", message)]
    if year.lifecycle_state is State.BIDDING_CLOSED:
        return []
    if not is_locked(year):
        return [*_before_lock(queries, year), *_seniority(queries, year)]
    if order_is_computed(queries, year.id):
        return [*_rival(queries, year), *_windows(queries, year), *_leave(queries, year)]
    no_order = f"The bid order is not computed. Run: pybid order {year.year}"
    return [
        *_rival(queries, year),
        Problem("order_not_computed", no_order, blocking=False),
        *_seniority(queries, year),
        *_windows(queries, year),
        *_leave(queries, year),
    ]


def _before_lock(queries: Reader, year: BidYear) -> Iterator[Problem]:
    user_count = queries.count_users(bid_year_id=year.id)
    if queries.count_canonical_rows(bid_year_id=year.id) not in (0, 5 * user_count):
        yield Problem("partial_rows", str(partial_rows(year)))
    if not user_count:
        yield Problem("empty_roster", f"The roster is empty. Run: pybid import {year.year} FILE")
    if unplaced := find_unplaced(queries, year):
        yield Problem("users_in_no_bid", str(unplaced))
    if year.lifecycle_state is State.BOOTSTRAP_COMPLETE and not year.bootstrap_complete:
        unmarked = f"The year is not marked bootstrap complete. Run: pybid bootstrap {year.year}"
        yield Problem("bootstrap_incomplete", unmarked)


def _rival(queries: Reader, year: BidYear) -> Iterator[Problem]:
    for other in queries.list_bid_years():
        if is_active(other) and other.id != year.id:
            message = f"{other.year} is still BiddingActive. Run: pybid close {other.year}"
            yield Problem("another_year_active", message)


def _seniority(queries: Reader, year: BidYear) -> Iterator[Problem]:
    ranking = [b for b in queries.rank_bidders(bid_year_id=year.id) if b.area != NO_BID]
    way_out = (
        f"Settle it with: pybid order {year.year} --tie-break"
        if is_locked(year)
        else f"Give each a lottery number: pybid user edit {year.year} INITIALS --lottery N"
    )
    for group in tied_groups(ranking):
        yield Problem("seniority_tie", f"Seniority tie: {describe_tie(group)}. {way_out}", False)
    if bare := [
        b.initials for b in ranking if all(getattr(b, f) is None for f in SENIORITY_FIELDS)
    ]:
        message = (
            f"{count_users(len(bare))} without any seniority, and will bid last: {some(bare)}."
        )
        yield Problem("no_seniority", message, blocking=False)


def _windows(queries: Reader, year: BidYear) -> Iterator[Problem]:
    if not latest_schedule(queries, year.id):
        if queries.find_rules(bid_year_id=year.id):
            return  # a round brings its own windows, or goes turn by turn
        message = f"The bid windows are not computed. Run: pybid windows {year.year}"
        yield Problem("windows_not_computed", message, blocking=False)
        return
    bidders = [entry for entry in as_roster(read_users(queries, year.id)) if entry.bid_order]
    way_out = (
        "Compute the windows again, or override them."
        if year.lifecycle_state is State.CANONICALIZED
        else "Reschedule the windows, or override them."
    )
    timetables = find_timetables(queries, year.id, {entry.area_id for entry in bidders})
    if without := [
        e.initials for e in bidders if timetables[e.area_id].schedule and not e.window_start
    ]:
        message = f"{count_users(len(without))} without a window: {some(without)}. {way_out}"
        yield Problem("no_window", message, blocking=False)
    starts = [(entry, entry.window_start) for entry in bidders if entry.window_start]
    if crossed := [
        f"{junior.initials} before {senior.initials} in {senior.area}"
        for (senior, first), (junior, second) in pairwise(starts)
        if senior.area == junior.area and second < first
    ]:
        message = f"Windows run against the order: {some(crossed)}. {way_out}"
        yield Problem("windows_against_order", message, blocking=False)


def _leave(queries: Reader, year: BidYear) -> Iterator[Problem]:
    misfits: dict[tuple[str, str], list[date]] = defaultdict(list)
    for area in queries.list_area_rounds(bid_year_id=year.id):
        for row in queries.list_misfit_leave(bid_year_id=year.id, area_id=area.area_id):
            misfits[row.initials, row.misfit].append(row.day)
    for (initials, misfit), days in sorted(misfits.items()):
        message = (
            f"The leave of {initials} on {some(format_days(days).split())} no longer fits their"
            f" {misfit}. It stands until you change it: pybid leave cancel, then pybid leave grant"
        )
        yield Problem("leave_needs_review", message, blocking=False)
