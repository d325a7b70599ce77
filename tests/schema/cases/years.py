"""The guards of a year and its steps."""

from tests.schema.guard_cases import (
    ACTIVE,
    BUILT,
    CLOSED,
    DENIED,
    DRAFT,
    FIXED,
    LOCKED,
    STALE,
    STEP,
    TO,
    Case,
    cases,
    step,
    user,
    year,
)
from tests.support.years import CANONICAL

# fmt: off
CASES = [
    *cases("bid_years_start_as_draft", STEP, DRAFT,
           "INSERT INTO bid_years (year, lifecycle_state) VALUES (2030, 'Canonicalized')",
           "INSERT INTO bid_years (year, lifecycle_state) VALUES (2030, 'draft')"),
    *cases("bid_years_step_in_order", STEP, DRAFT, step(LOCKED), event=TO + LOCKED),
    *cases("bid_years_step_in_order", STEP, ACTIVE, step(LOCKED), step(BUILT)),
    *cases("bid_years_step_needs_event", STEP, ACTIVE, step(CLOSED)),
    *cases("bid_years_step_needs_flag", "BootstrapIncomplete", DRAFT, step(BUILT),
           event=TO + BUILT),
    *cases("bid_years_lock_needs_whole_roster", "CanonicalDataIncomplete", BUILT, step(LOCKED),
           event=TO + LOCKED),
    *(Case("bid_years_lock_needs_whole_roster", "CanonicalDataIncomplete", STALE, step(LOCKED),
           TO + LOCKED, f"DELETE FROM {table} WHERE user_id = {{AB}}") for table in CANONICAL),
    *cases("bid_years_lock_needs_whole_roster", "UsersInNoBidArea", BUILT, step(LOCKED),
           event=TO + LOCKED, first=user("area_id = {NO_BID}")),
    *cases("bid_years_lock_needs_whole_roster", "EmptyRoster", BUILT, step(LOCKED),
           event=TO + LOCKED, first="DELETE FROM users WHERE bid_year_id = {year}"),
    *cases("bid_years_lock_needs_whole_roster", "BootstrapIncomplete", STALE, step(LOCKED),
           event=TO + LOCKED, first=year("bootstrap_complete = 0")),
    *cases("bid_years_one_active", "AnotherBidYearAlreadyActive", LOCKED, step(ACTIVE),
           event=TO + ACTIVE),
    *cases("bid_years_edit_needs_permission", DENIED, LOCKED, year("year = 2031"),
           year("label = 'x'"), year("start_date = '2027-01-10'"), year("pay_periods = 26")),
    *cases("bid_years_unmark_needs_permission", DENIED, LOCKED, year("bootstrap_complete = 0")),
    *cases("bid_years_no_delete", FIXED, DRAFT, "DELETE FROM bid_years WHERE id = {year}"),
    *cases("bid_years_keys_on_insert", "DuplicateBidYear", DRAFT,
           "REPLACE INTO bid_years (year) VALUES (2027)"),
    *cases("bid_years_keys_on_insert", FIXED, DRAFT,
           "REPLACE INTO bid_years (id, year) VALUES ({year}, 2030)"),
    *cases("bid_years_keys_on_update", "DuplicateBidYear", DRAFT, year("year = 2026")),
    *cases("bid_years_keys_on_update", FIXED, DRAFT, year("id = 99"),
           year("created_at = '2001-01-01 00:00:00'")),
    *cases("bid_years_authority_on_insert", "InvalidValue", DRAFT,
           "INSERT INTO bid_years (year, authority) VALUES (2030, 'enacted')",
           "INSERT INTO bid_years (year, authority) VALUES (2030, NULL)"),
    *cases("bid_years_authority_on_update", "InvalidValue", LOCKED, *(
        year(f"authority = {value}")
        for value in ("NULL", "'draft'", "'runtime'", "'ENACTED'", "'enacted '"))),
]
# fmt: on
