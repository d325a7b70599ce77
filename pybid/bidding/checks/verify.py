"""Prove that a year is what its record says, and that the guards are in place."""

from collections.abc import Iterator

from pybid.bidding.checks.rows import check_rows
from pybid.bidding.core.lookup import is_locked, require_year
from pybid.bidding.core.problems import Fault, Problem
from pybid.bidding.core.wording import count
from pybid.bidding.record.digest import digest_holds, last_event_of, parse_digest
from pybid.db.admin.guards import find_schema_faults
from pybid.db.database import Database, reader, snapshot
from pybid.errors import CanonicalDataIncomplete, DatabaseUnavailable, PybidError
from pybid.generated.catalog import PERMISSIONS
from pybid.generated.models import BidYear, BidYearLifecycle
from pybid.generated.queries import Querier, Reader

_STEP = "BidYearTransitionedTo"
_BEFORE_LOCK = (BidYearLifecycle.DRAFT, BidYearLifecycle.BOOTSTRAP_COMPLETE)


def verify(
    db: Database, bid_year_id: int | None = None, *, digest: str | None = None
) -> list[Problem]:
    """Replay a year's record, or every year's, and name each difference. Empty if all is well.

    With a `digest` from `record_digest`, the events that it was made from must be unchanged too.
    """
    digest = None if digest is None else parse_digest(digest)
    with snapshot(db):
        problems = [Problem(*fault) for fault in find_schema_faults(db)]
        broken = any(problem.code.startswith(("table_", "view_")) for problem in problems)
        try:
            problems += _contents(reader(db), bid_year_id, digest)
        except (DatabaseUnavailable, ValueError) as error:
            # A ValueError of Python's own comes from a stored state or date that is none.
            if isinstance(error, PybidError) and not broken:
                raise
            problems.append(Problem("row_unreadable", f"The check could not go on: {error}"))
        return problems


def _contents(queries: Reader, bid_year_id: int | None, digest: str | None) -> Iterator[Problem]:
    one = None if bid_year_id is None else require_year(queries, bid_year_id)
    years = [one] if one else queries.list_bid_years()
    yield from _permissions(queries)
    for year in years:
        yield from (Problem(code, f"{year.year}: {text}") for code, text in _year(queries, year))
    if digest and not any(_begins_with(queries, year, digest) for year in years):
        yield _digest_differs(one, digest)


def _year(queries: Reader, year: BidYear) -> Iterator[Fault]:
    yield from _history(queries, year)
    if is_locked(year):
        yield from check_rows(queries, year)


def _begins_with(queries: Reader, year: BidYear, digest: str) -> bool:
    try:
        return digest_holds(queries, year.id, digest)
    except CanonicalDataIncomplete:  # it could be read when the digest was made
        return False


def _digest_differs(year: BidYear | None, digest: str) -> Problem:
    whose = f"{year.year}: the record does not begin" if year else "No year's record begins"
    return Problem(
        "digest_differs",
        f"{whose} with the {count(last_event_of(digest), 'event')} of the digest {digest}."
        " Unless that is mistyped, or of another year, the record has been changed.",
    )


def _permissions(queries: Querier) -> Iterator[Problem]:
    stored = {(p.operation, str(p.lifecycle_state)): p.verdict for p in queries.list_permissions()}
    for (operation, state), verdict in PERMISSIONS.items():
        if (found := stored.get((operation, state))) != verdict:
            yield Problem(
                "permission_altered",
                f"lifecycle_permissions has {found!r} for {operation} in {state}, not {verdict!r}.",
            )


def _history(queries: Querier, year: BidYear) -> Iterator[Fault]:
    state, expected, ordered = str(BidYearLifecycle.DRAFT), 1, False
    stamps = queries.list_audit_stamps(bid_year_id=year.id)
    for stamp in stamps:
        if (number := stamp.sequence_number) != expected:
            yield "sequence_gap", f"event {expected} is missing; the sequence goes on at {number}."
        expected = number + 1
        if stamp.event_type.startswith(_STEP):
            state = stamp.event_type.removeprefix(_STEP)
        elif stamp.event_type == "BidOrderComputed":
            if ordered or state in _BEFORE_LOCK:
                when = "a second time" if ordered else "before the lock"
                yield "order_unfounded", f"event {number} computes the bid order {when}."
            ordered = True
    voidings = [stamp for stamp in stamps if stamp.event_type == "BidYearVoided"]
    if voidings != (stamps[-1:] if year.voided_at else []):
        yield "state_differs", "voided_at must be set just when BidYearVoided is the last event."
    if state != year.lifecycle_state:
        yield "state_differs", f"the state is {year.lifecycle_state}, but the record says {state}."
