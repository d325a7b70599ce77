"""A bid window in words."""

from datetime import datetime, tzinfo


def describe_window(start: datetime | None, end: datetime | None, zone: tzinfo) -> str:
    """A bid window in a zone's local time, as 'Mon 2026-10-05 08:00-18:00 EDT', or 'none'."""
    if start is None or end is None:
        return "none"
    start, end = start.astimezone(zone), end.astimezone(zone)
    if (start.date(), start.tzname()) == (end.date(), end.tzname()):
        return f"{start:%a %Y-%m-%d %H:%M}-{end:%H:%M %Z}"
    return f"{start:%a %Y-%m-%d %H:%M %Z} until {end:%a %Y-%m-%d %H:%M %Z}"
