"""The guards of the corrections: rescheduling, seniority and voiding."""

from tests.schema.guard_cases import (
    CLOSED,
    DENIED,
    DRAFT,
    FIXED,
    LOCKED,
    NEXT,
    STALE,
    Case,
    cases,
    new_event,
    row,
    year,
)


def event(kind, payload="{{}}"):
    return "INSERT " + new_event(NEXT.replace("UserUpdated", kind).replace("{{}}", payload))


def correction(user="{AB}", verb="INSERT"):
    return (
        f"{verb} INTO seniority_overrides (bid_year_id, user_id, last_event_id, override_reason)"
        f" VALUES ({{year}}, {user}, {{event}}, 'long enough')"
    )


# fmt: off
CORRECTED, NO_REASON = "UserSeniorityOverridden", "InvalidOverrideReason"
ADDED, CHANGED = "seniority_overrides_insert_needs_event", "seniority_overrides_update_needs_event"
VOID = event("BidYearVoided", '{{"reason": "long enough"}}')
VOIDED = (VOID, year("voided_at = (SELECT max(occurred_at) FROM audit_events)"))
ALIAS = ("INSERT INTO canonical_address_alias (alias_text, alias_kind, target_kind, target_id,"
         " created_by) VALUES ('pay-1', 'redirect', 'user', {AB}, 'dba')")
CASES = [
    *cases("audit_events_reschedule_needs_reason", NO_REASON, LOCKED,
           event("BidWindowsRescheduled"), event("BidWindowsRescheduled", '{{"reason": "snow"}}')),
    *(Case(ADDED, FIXED, state, correction(), CORRECTED) for state in (DRAFT, CLOSED)),
    Case(ADDED, FIXED, LOCKED, correction(), "UserCrewOverridden"),
    Case(ADDED, FIXED, LOCKED, correction("{CD}"), CORRECTED),
    Case(ADDED, FIXED, LOCKED, correction(), CORRECTED, first=event("UserUpdated")),
    Case(ADDED, FIXED, LOCKED, correction(verb="REPLACE"), CORRECTED, first=correction()),
    *cases(CHANGED, FIXED, LOCKED,
           *(row("seniority_overrides", change)
             for change in ("lottery = 1", "last_event_id = {other_event}", "user_id = {CD}")),
           event=CORRECTED, first=correction()),
    Case("seniority_overrides_no_delete", FIXED, LOCKED, "DELETE FROM seniority_overrides",
         CORRECTED, first=correction()),
    *cases("audit_events_void_needs_reason", NO_REASON, LOCKED,
           event("BidYearVoided"), event("BidYearVoided", '{{"reason": null}}')),
    Case("audit_events_void_needs_whole_lock", DENIED, STALE, VOID),
    Case("audit_events_none_after_void", DENIED, LOCKED,
         event("UserUpdated").replace("{next_number}", "{next_number} + 1"), first=VOID),
    Case("bid_years_start_live", "InvalidValue", DRAFT,
         "INSERT INTO bid_years (year, voided_at) VALUES (2030, '2030-01-01 00:00:00.000000')"),
    *(Case("bid_years_void_needs_event", FIXED, LOCKED,
           year("voided_at = '2030-01-01 00:00:00.000000'"), first=first)
      for first in (None, VOID)),
    Case("bid_years_void_no_update", DENIED, LOCKED, year("voided_at = NULL"), first=VOIDED),
    *(Case(f"canonical_address_alias_void_no_{verb}", DENIED, LOCKED, sql, first=(ALIAS, *VOIDED))
      for verb, sql in [
          ("insert", ALIAS),
          ("update", "UPDATE canonical_address_alias SET alias_text = 'other'"),
          ("delete", "DELETE FROM canonical_address_alias"),
      ]),
]
# fmt: on
