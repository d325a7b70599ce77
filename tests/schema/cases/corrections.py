"""The guards of the corrections: rescheduling and seniority."""

from tests.schema.guard_cases import (
    CLOSED,
    DRAFT,
    FIXED,
    LOCKED,
    NEXT,
    Case,
    cases,
    new_event,
    row,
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
]
# fmt: on
