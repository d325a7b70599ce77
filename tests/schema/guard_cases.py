"""What the modules in `cases` are written with: a hand-typed statement, and the year it meets.

In a statement, {year} is the year's id, {AB} and {NORTH} are ids, {other_*} belong to another year,
and {event} is an event that the case adds by hand first.
"""

from dataclasses import dataclass

DRAFT, BUILT, LOCKED = "Draft", "BootstrapComplete", "Canonicalized"
ACTIVE, CLOSED = "BiddingActive", "BiddingClosed"
STALE = "stale"  # BootstrapComplete, with every canonical row


@dataclass(frozen=True)
class Case:
    guard: str
    error: str
    state: str
    sql: str
    event: str | None = None
    first: str | tuple[str, ...] | None = None
    """What the database allows, run before: a statement, or several."""


def year(assignment):
    return f"UPDATE bid_years SET {assignment} WHERE id = {{year}}"


def step(state):
    return year(f"lifecycle_state = '{state}'")


def user(assignment):
    return f"UPDATE users SET {assignment} WHERE id = {{AB}}"


def row(table, assignment):
    return f"UPDATE {table} SET {assignment} WHERE user_id = {{AB}}"


def new_user(values="{year}, 'ZZ', 'Zed', {NORTH}", columns=""):
    return f"INTO users (bid_year_id, initials, name, area_id{columns}) VALUES ({values})"


def new_event(values, columns=""):
    names = f"bid_year_id, sequence_number, event_type, actor, payload{columns}"
    return f"INTO audit_events ({names}) VALUES ({values})"


def cases(guard, error, state, *statements, **more):
    return [Case(guard, error, state, sql, **more) for sql in statements]


TO = "BidYearTransitionedTo"
STEP, DENIED, FIXED = "InvalidStateTransition", "OperationNotAllowed", "ImmutableRecord"
NEXT = "{year}, {next_number}, 'UserUpdated', 'dba', '{{}}'"
FITTING = {
    "canonical_area_membership": "UserAreaAssignmentOverridden",
    "canonical_eligibility": "UserEligibilityOverridden",
    "canonical_bid_order": "UserBidOrderOverridden",
    "canonical_bid_windows": "UserBidWindowOverridden",
    "canonical_crew": "UserCrewOverridden",
}
