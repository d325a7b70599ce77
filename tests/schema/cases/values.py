"""The guards against values that would fool the others. test_frozen.py tries every column."""

from tests.schema.guard_cases import (
    DENIED,
    DRAFT,
    FITTING,
    FIXED,
    LOCKED,
    NEXT,
    Case,
    cases,
    new_event,
    row,
    user,
    year,
)

INVALID = "InvalidValue"
FORMAT = "canonical_address_format_version"
ORDER = NEXT.replace("UserUpdated", "BidOrderComputed")

# fmt: off
CASES = [
    *cases("bid_years_values_on_insert", INVALID, DRAFT,
           "INSERT INTO bid_years (year, lifecycle_state) VALUES (2030, NULL)",
           "INSERT INTO bid_years (year, lifecycle_state) VALUES (2030, 'Draft ')",
           f"INSERT INTO bid_years (year, {FORMAT}) VALUES (2030, 'v2')"),
    *cases("bid_years_values_on_update", INVALID, LOCKED, year("lifecycle_state = NULL"),
           year("lifecycle_state = 'Canonicalized '")),
    *cases("bid_years_values_on_update", FIXED, DRAFT, year(f"{FORMAT} = 'v2'")),
    *cases("areas_values_on_update", INVALID, LOCKED,
           "UPDATE areas SET is_system = NULL WHERE id = {NO_BID}"),
    *cases("areas_values_on_update", "SystemAreaProtected", LOCKED,
           "UPDATE areas SET is_system = 0 WHERE id = {NO_BID}"),
    *cases("users_values_on_update", INVALID, LOCKED, user("name = NULL"),
           user("initials = NULL"), user("initials = 'AB '")),
    *cases("user_types_values_on_update", INVALID, DRAFT, "UPDATE user_types SET name = NULL"),
    *cases("audit_events_values_on_insert", INVALID, DRAFT,
           "INSERT " + new_event(NEXT.replace("{next_number}", "NULL")),
           "INSERT " + new_event(NEXT.replace("UserUpdated", "UserUpdated ")),
           "INSERT " + new_event(NEXT.replace("{{}}", "[]"))),
    *(Case(f"{table}_update_needs_keys", INVALID, LOCKED,
           row(table, "last_event_id = {event}, user_id = NULL"), event)
      for table, event in FITTING.items()),
    Case("audit_events_one_order", DENIED, LOCKED, "INSERT " + new_event(ORDER),
         "BidOrderComputed"),
]
# fmt: on
