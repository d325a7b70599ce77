"""Prove that a year is what its record says, and that the guards are in place."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from pybid.bidding.checks.leave_audit import Auditor
from pybid.bidding.checks.leave_tables import compare_leave
from pybid.bidding.core.action import Payload
from pybid.bidding.core.lookup import count, is_locked, require_year
from pybid.bidding.core.problems import Problem
from pybid.bidding.order.ranking import order_is_computed
from pybid.bidding.record.digest import digest_holds, last_event_of, parse_digest
from pybid.bidding.record.replay import replay
from pybid.bidding.years.canonicalize import require_snapshot
from pybid.codec import write_iso
from pybid.db.admin.guards import find_guard_faults
from pybid.db.database import Database, reader, snapshot
from pybid.errors import CanonicalDataIncomplete
from pybid.generated.catalog import PERMISSIONS
from pybid.generated.models import BidYear, BidYearLifecycle, EffectiveUser
from pybid.generated.queries import Querier, Reader

_STEP = "BidYearTransitionedTo"


def verify(
    db: Database, bid_year_id: int | None = None, *, digest: str | None = None
) -> list[Problem]:
    """Replay a year's record, or every year's, and name each difference. Empty if all is well.

    With a `digest` from `record_digest`, the events that it was made from must be unchanged too.
    """
    digest = None if digest is None else parse_digest(digest)
    queries = reader(db)
    with snapshot(db):
        years = (
            queries.list_bid_years()
            if bid_year_id is None
            else [require_year(queries, bid_year_id)]
        )
        problems = [*_guards(db), *_permissions(queries)]
        for year in years:
            found = [*_history(queries, year), *(_rows(queries, year) if is_locked(year) else ())]
            problems += (Problem(code, f"{year.year}: {message}") for code, message in found)
        if digest and not any(digest_holds(queries, year.id, digest) for year in years):
            problems.append(_digest_differs(None if bid_year_id is None else years[0], digest))
        return problems


def _digest_differs(year: BidYear | None, digest: str) -> Problem:
    whose = f"{year.year}: the record does not begin" if year else "No year's record begins"
    return Problem(
        "digest_differs",
        f"{whose} with the {count(last_event_of(digest), 'event')} of the digest {digest}."
        " Unless that is mistyped, or of another year, the record has been changed.",
    )


def _guards(db: Database) -> Iterator[Problem]:
    faults = find_guard_faults(db)
    way_out = "Create it again from its migration."
    if faults.none_visible:
        cause = "Either all are gone, or this account may not see triggers."
        yield Problem("guard_missing", f"No guard can be found. {cause}")
        return
    for name in faults.missing:
        yield Problem("guard_missing", f"The guard {name} is missing. {way_out}")
    for name in faults.altered:
        yield Problem("guard_altered", f"The guard {name} has been altered. {way_out}")


def _permissions(queries: Querier) -> Iterator[Problem]:
    stored = {(p.operation, str(p.lifecycle_state)): p.verdict for p in queries.list_permissions()}
    for (operation, state), verdict in PERMISSIONS.items():
        if (found := stored.get((operation, state))) != verdict:
            yield Problem(
                "permission_altered",
                f"lifecycle_permissions has {found!r} for {operation} in {state}, not {verdict!r}.",
            )


def _history(queries: Querier, year: BidYear) -> Iterator[tuple[str, str]]:
    state, expected = str(BidYearLifecycle.DRAFT), 1
    for stamp in queries.list_audit_stamps(bid_year_id=year.id):
        if (number := stamp.sequence_number) != expected:
            yield "sequence_gap", f"event {expected} is missing; the sequence goes on at {number}."
        expected = number + 1
        if stamp.event_type.startswith(_STEP):
            state = stamp.event_type.removeprefix(_STEP)
    if state != year.lifecycle_state:
        yield "state_differs", f"the state is {year.lifecycle_state}, but the record says {state}."


def _rows(queries: Reader, year: BidYear) -> Iterator[tuple[str, str]]:
    users = queries.list_effective_roster(bid_year_id=year.id)
    if order_is_computed(queries, year.id):
        yield from _positions(users)
    try:
        auditor = Auditor(year)
        replayed = replay(queries, require_snapshot(queries, year), watch=auditor.watch)
    except CanonicalDataIncomplete as error:
        yield "record_unreadable", str(error)
        return
    yield from (("record_unreadable", sentence) for sentence in replayed.unreadable)
    if replayed.users or not replayed.unreadable:
        yield from auditor.faults
        yield from compare_leave(queries, year.id, replayed, auditor.rules)
        yield from _compare(users, replayed.users)


def _compare(users: list[EffectiveUser], recorded: dict[int, Payload]) -> Iterator[tuple[str, str]]:
    for user in users:
        who = f"{user.initials} ({user.name})"
        fields = recorded.pop(user.user_id, None)
        if fields is None:
            yield "user_not_recorded", f"{who} is on the roster, but not in the snapshot."
        elif not user.is_complete:
            yield "row_missing", f"{who} lacks one of their five canonical rows."
        else:
            yield from _differences(who, user, fields)
    for fields in recorded.values():
        who = f"{fields['initials']} ({fields['name']})"
        yield "user_missing", f"{who} is in the snapshot, but not on the roster."


def _differences(who: str, user: EffectiveUser, fields: Payload) -> Iterator[tuple[str, str]]:
    for field, recorded in fields.items():
        # Names and initials may be edited by hand in any state, which leaves no event.
        if field not in ("initials", "name") and (stored := getattr(user, field)) != recorded:
            both = f"{_show(stored)}, but the record says {_show(recorded)}"
            yield "value_differs", f"{who} has {field} {both}."


def _positions(users: list[EffectiveUser]) -> Iterator[tuple[str, str]]:
    areas: dict[str, list[EffectiveUser]] = defaultdict(list)
    for user in users:
        if user.can_bid or user.bid_order:
            areas[user.area].append(user)
    for area, bidders in areas.items():
        held = {user.bid_order for user in bidders if user.can_bid}
        if free := sorted(set(range(1, len(bidders) + 1)) - held):
            positions = f"the positions of {area} are not 1..{len(bidders)}"
            yield "order_broken", f"{positions}: no bidder holds {free[0]}."


def _show(value: object) -> str:
    return write_iso(value) if isinstance(value, date) else repr(value)
