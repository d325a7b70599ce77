"""Put audit events into plain sentences."""

from datetime import datetime, tzinfo
from typing import cast

from pybid import AuditEvent
from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.cli.output import cell, count
from pybid.codec import read_time
from pybid.files.columns import EXPORTED

SHORT = {
    "area": "area",
    "crew": "crew",
    "can_bid": "eligibility",
    "bid_order": "order",
    "window_start": "window",
    "window_end": "window",
}
"""The override that sets each field."""

_WORDS = {
    field: label if label[1].isupper() else label[0].lower() + label[1:]
    for field, label in EXPORTED.items()
}
_OVERRIDES = {
    "UserAreaAssignmentOverridden": "overriding {}'s area",
    "UserCrewOverridden": "overriding {}'s crew",
    "UserEligibilityOverridden": "overriding {}'s eligibility",
    "UserBidOrderOverridden": "overriding {}'s bid order",
    "UserBidWindowOverridden": "overriding {}'s window",
    "UserBidWindowOverrideCleared": "clearing {}'s window override",
}


def tell(event: AuditEvent, user_id: int, zone: tzinfo) -> str:
    """What an event did to one user: who, when, from what to what, and why."""
    try:
        deed = _deed(event, user_id, zone)
    except FOREIGN_PAYLOAD:
        deed = f"recorded {event.event_type}."
    when = cell(event.occurred_at, zone)
    return f"{event.sequence_number:>4}. On {when}, {cell(event.actor)} {cell(deed)}"


def summarise(event: AuditEvent, zone: tzinfo) -> str:
    """An event in a few words."""
    try:
        return _summary(event.event_type, event.payload, zone)
    except FOREIGN_PAYLOAD:
        return ""


def describe_change(entry: Payload, zone: tzinfo) -> str:
    """An entry's `before` and `after`, as 'crew from 1 to 2 and area from A to B'."""
    before, after = entry["before"], entry["after"]
    parts = [
        f"{_WORDS.get(field, field.replace('_', ' '))}"
        f" from {_value(field, before[field], zone)} to {_value(field, value, zone)}"
        for field, value in after.items()
        if not field.endswith(("_id", "_reason"))
    ]
    if after.keys() >= {"window_start", "window_end"}:
        was, now = (_window(side, zone) for side in (before, after))
        parts = [part for part in parts if not part.startswith("window")]
        parts.append(f"window from {was} to {now}")
    return " and ".join(parts) or "override, but no value"


def describe_window(start: datetime | None, end: datetime | None, zone: tzinfo) -> str:
    if start is None or end is None:
        return "none"
    start, end = start.astimezone(zone), end.astimezone(zone)
    if (start.date(), start.tzname()) == (end.date(), end.tzname()):
        return f"{start:%a %Y-%m-%d %H:%M}-{end:%H:%M %Z}"
    return f"{start:%a %Y-%m-%d %H:%M %Z} until {end:%a %Y-%m-%d %H:%M %Z}"


def _deed(event: AuditEvent, user_id: int, zone: tzinfo) -> str:
    kind, payload = event.event_type, cast("Payload", event.payload)
    listed = (*payload.get("users", ()), *payload.get("moved", ()))
    entry = (
        payload if event.user_id == user_id else next(e for e in listed if e["user_id"] == user_id)
    )
    if kind in _OVERRIDES:
        change, reason = describe_change(entry, zone), f'Reason: "{payload["reason"]}"'
        if entry is not payload:
            cause = _OVERRIDES[kind].format(payload["initials"])
            return f"shifted their {change}, by {cause}. {reason}"
        how = "clearing an override" if kind.endswith("Cleared") else "override"
        return f"changed their {change}, by {how}. {reason}"
    match kind:
        case "BidYearCanonicalized":
            crew = f", on crew {entry['crew']}" if entry["crew"] else ""
            able = "able" if entry["can_bid"] else "not able"
            return f"locked the year, with them in {entry['area_code']}{crew}, and {able} to bid."
        case "BidOrderComputed":
            tie = " A tie-break named them." if user_id in payload["tie_break"] else ""
            place = f"number {entry['bid_order']} in {entry['area']}"
            return f"computed the bid order, which made them {place}.{tie}"
        case "BidWindowsComputed":
            return f"computed the windows, which changed their {describe_change(entry, zone)}."
    return f"{_edit(entry, zone)}{_origin(kind, payload)}."


def _edit(entry: Payload, zone: tzinfo) -> str:
    if entry["before"] is None:
        new = entry["after"]
        return f"added them to {new['area']} as {new['initials']} ({new['name']})"
    return (
        "removed them"
        if entry["after"] is None
        else f"changed their {describe_change(entry, zone)}"
    )


def _origin(kind: str, payload: Payload) -> str:
    if kind == "RosterImported":
        return f", by importing {payload['file']}"
    return f", by rolling {payload['from_year']} over" if kind == "BidYearRolledOver" else ""


def _summary(kind: str, payload: Payload, zone: tzinfo) -> str:
    if kind in _OVERRIDES:
        return f'{payload["initials"]}: {describe_change(payload, zone)}. "{payload["reason"]}"'
    if "users" in payload:
        return count(len(payload["users"]), "user") + _origin(kind, payload)
    if "new_state" in payload:
        return f"from {payload['previous_state']}"
    before, after = payload["before"], payload["after"]
    names = (before or {}) | (after or {}) | payload
    subject = next(
        (names[key] for key in ("initials", "code", "alias_text", "year") if key in names), ""
    )
    if before and after:
        return f"{subject}: {describe_change(payload, zone)}".removeprefix(": ")
    return str(subject)


def _window(side: Payload, zone: tzinfo) -> str:
    start, end = (side[edge] and read_time(side[edge]) for edge in ("window_start", "window_end"))
    return describe_window(start, end, zone)


def _value(field: str, value: object, zone: tzinfo) -> str:
    if isinstance(value, str) and field.startswith("window"):
        value = read_time(value)
    return cell(value, zone) or "none"
