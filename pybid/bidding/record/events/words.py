"""The phrases that the sentences of the log share."""

from datetime import tzinfo

from pybid.bidding.core.action import Payload
from pybid.bidding.core.fields import FIELD_TITLES, WINDOW
from pybid.bidding.record.windows import describe_window
from pybid.codec import read_time


def describe_change(entry: Payload, zone: tzinfo) -> str:
    """An entry's `before` and `after`, as 'crew from 1 to 2 and area from A to B'."""
    before = entry["before"]
    # MySQL hands a payload's keys back in an order of its own.
    after = {f: entry["after"][f] for f in (*FIELD_TITLES, *entry["after"]) if f in entry["after"]}
    whole_window = after.keys() >= set(WINDOW.fields)
    parts = [
        f"{_word(field)} from {_value(field, before[field], zone)} to {_value(field, value, zone)}"
        for field, value in after.items()
        if not field.endswith(("_id", "_reason")) and not (whole_window and field in WINDOW.fields)
    ]
    if whole_window:
        parts.append(f"window from {_window(before, zone)} to {_window(after, zone)}")
    return " and ".join(parts) or "override, but no value"


def because(payload: Payload) -> str:
    """The sentence that gives an event's reason, with a space before it; or nothing."""
    return f' Reason: "{payload["reason"]}"' if payload["reason"] else ""


def _word(field: str) -> str:
    title = FIELD_TITLES.get(field, field.replace("_", " "))
    return title if title[1].isupper() else title[0].lower() + title[1:]  # "BU date" stays


def _window(side: Payload, zone: tzinfo) -> str:
    start, end = (side[edge] and read_time(side[edge]) for edge in WINDOW.fields)
    return describe_window(start, end, zone)


def _value(field: str, value: object, zone: tzinfo) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and field in WINDOW.fields:
        return f"{read_time(value).astimezone(zone):%Y-%m-%d %H:%M %Z}"
    return "none" if value is None else str(value)
