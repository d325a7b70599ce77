"""The guards of the events, their types and the matrix."""

from tests.schema.guard_cases import DRAFT, FIXED, NEXT, Case, cases, new_event

# fmt: off
CASES = [
    *cases("audit_events_no_update", FIXED, DRAFT, "UPDATE audit_events SET actor = 'someone'"),
    *cases("audit_events_no_delete", FIXED, DRAFT, "DELETE FROM audit_events"),
    *cases("audit_events_in_sequence", FIXED, DRAFT,
           "INSERT " + new_event(NEXT.replace("{next_number}", "{next_number} + 1")),
           "REPLACE " + new_event(NEXT.replace("{next_number}", "1"))),
    *cases("audit_events_keys_on_insert", FIXED, DRAFT,
           "REPLACE " + new_event(NEXT + ", {other_event}", ", id"),
           "REPLACE " + new_event(NEXT + ", '{other_uuid}'", ", uuid")),
    *cases("audit_events_keys_on_insert", "IdempotencyConflict", DRAFT,
           "REPLACE " + new_event(NEXT + ", '{other_year}:once'", ", idempotency_key")),
    *cases("audit_events_keys_on_insert", "BidYearNotFound", DRAFT,
           "INSERT " + new_event("999, 1, 'UserUpdated', 'dba', '{{}}'")),
    *cases("audit_events_keys_on_insert", "InvalidValue", DRAFT,
           "INSERT " + new_event(NEXT.replace("UserUpdated", "Gossip"))),
    *cases("audit_event_types_no_insert", FIXED, DRAFT,
           "INSERT INTO audit_event_types (code) VALUES ('Gossip')"),
    *cases("lifecycle_permissions_no_insert", FIXED, DRAFT,
           "REPLACE INTO lifecycle_permissions (operation, lifecycle_state, verdict)"
           " VALUES ('create_user', 'BiddingClosed', 'yes')"),
    *(Case(f"{table}_no_update", FIXED, DRAFT, f"UPDATE {table} SET operation = 'x' WHERE id = 1")
      for table in ("audit_event_types", "lifecycle_permissions")),
    *(Case(f"{table}_no_delete", FIXED, DRAFT, f"DELETE FROM {table}")
      for table in ("audit_event_types", "lifecycle_permissions")),
]
# fmt: on
