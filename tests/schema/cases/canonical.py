"""The guards of the canonical tables."""

from tests.schema.guard_cases import (
    BUILT,
    CLOSED,
    DENIED,
    DRAFT,
    FITTING,
    FIXED,
    LOCKED,
    NEXT,
    STALE,
    Case,
    new_event,
    row,
)
from tests.support.years import CANONICAL

# fmt: off
OVERRIDE = "last_event_id = {event}, is_overridden = 1, override_reason = 'long enough'"


def canonical_cases(table):
    column, value = CANONICAL[table]
    insert = (f"REPLACE INTO {table} (bid_year_id, user_id, audit_event_id, {column})"
              f" SELECT bid_year_id, id, EVENT, {value} FROM users WHERE id = {{AB}}")
    cite, own = row(table, OVERRIDE), insert.replace("EVENT", "{event}")
    added, changed = f"{table}_insert_needs_snapshot", f"{table}_update_needs_event"
    return [
        *(Case(added, DENIED, state, own, "BidYearCanonicalized") for state in (DRAFT, LOCKED)),
        Case(added, DENIED, BUILT, own, "UserUpdated"),
        Case(added, DENIED, BUILT, insert.replace("EVENT", "{other_snapshot}")),
        Case(f"{table}_no_delete_once_locked", FIXED, LOCKED, f"DELETE FROM {table}"),
        Case(changed, FIXED, LOCKED, row(table, f"{column} = {column}")),
        Case(changed, FIXED, LOCKED, cite, "UserUpdated"),
        Case(changed, FIXED, LOCKED, row(table, "last_event_id = {other_event}")),
        Case(changed, FIXED, LOCKED, cite, FITTING[table], first=cite),
        Case(changed, FIXED, LOCKED, cite, FITTING[table], first="INSERT " + new_event(NEXT)),
        *(Case(changed, FIXED, state, cite, FITTING[table]) for state in (STALE, CLOSED)),
        Case(f"{table}_keys_on_update", FIXED, LOCKED,
             row(table, "last_event_id = {event}, audit_event_id = {event}"), FITTING[table]),
    ]


MOVE = row("canonical_area_membership", "last_event_id = {event}, area_id = AREA")
CASES = [
    *(case for table in CANONICAL for case in canonical_cases(table)),
    Case("canonical_area_membership_to_real_area", "AreaNotFound", LOCKED,
         MOVE.replace("AREA", "{other_area}"), "UserAreaAssignmentOverridden"),
    Case("canonical_area_membership_to_real_area", "SystemAreaProtected", LOCKED,
         MOVE.replace("AREA", "{NO_BID}"), "UserAreaAssignmentOverridden"),
    Case("canonical_crew_update_needs_event", FIXED, LOCKED,
         "UPDATE canonical_crew SET last_event_id = {event} WHERE user_id = {CD}",
         "UserCrewOverridden"),
]
# fmt: on
