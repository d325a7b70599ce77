"""iCalendar, with one event for each window, and a cancelled one for each that was taken away."""

import io
import re
import uuid
from collections.abc import Iterable
from datetime import datetime

from icalendar import Calendar, Event, vText

from pybid.bidding.order.schedule import Window
from pybid.bidding.record.roster import RosterEntry
from pybid.errors import RosterError
from pybid.files.writing.document import AreaRoster, Document, printable
from pybid.generated.models import BidYear

_NAMESPACE = uuid.UUID("6f1c0b52-7d3e-4b8a-9a55-2c4e8d0f91b7")


class Text(vText):
    r"""Users' text, on one line. The library's own escaping takes a literal \N for a line break."""

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", printable(str(self))).encode()


def write_ics(document: Document) -> bytes:
    """An event keeps its id through any move or renaming, so a calendar updates it in place."""
    year = document.year.year
    events = (
        _event(document, area, entry, window)
        for area in document.areas
        for entry in area.entries
        if (window := _window(entry) or document.lost_windows.get(entry.user_id))
    )
    if content := as_calendar("Bid windows", f"{year} leave bidding", events):
        return content
    raise RosterError(
        f"This export of {year} has no bid windows to put in a calendar.",
        hint=f"Give the bidders theirs with: pybid windows {year}",
    )


def as_calendar(product: str, name: str, events: Iterable[Event]) -> bytes | None:
    """The file, or None with no event: the format needs one."""
    calendar = Calendar()
    calendar.add("prodid", f"-//pybid//{product}//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", name)
    head, end, tail = bytes(calendar.to_ical()).rpartition(b"END:VCALENDAR")
    out = io.BytesIO()
    out.write(head)
    out.writelines(event.to_ical() for event in events)  # 40,000 Event objects would take 250 MB
    if out.tell() == len(head):
        return None
    out.write(end + tail)
    return out.getvalue()


def new_event(year: BidYear, identity: str, taken_at: datetime, *, holds: bool) -> Event:
    """An event that replaces any earlier one of the same year and `identity`."""
    event = Event()
    # The year's creation time tells this facility's user 7 from another's.
    event.add("uid", str(uuid.uuid5(_NAMESPACE, f"{year.created_at.isoformat()}/{identity}")))
    event.add("sequence", year.revision)  # a calendar keeps the higher of two
    event.add("dtstamp", taken_at)
    event.add("transp", "TRANSPARENT")
    event.add("status", "CONFIRMED" if holds and not year.voided_at else "CANCELLED")
    return event


def _window(entry: RosterEntry) -> Window | None:
    start, end = entry.window_start, entry.window_end
    return (start, end) if start and end else None


def _event(document: Document, area: AreaRoster, entry: RosterEntry, window: Window) -> Event:
    year = document.year
    position = f"Position {entry.bid_order} in " if entry.bid_order else ""
    event = new_event(year, str(entry.user_id), document.taken_at, holds=bool(entry.window_start))
    event.add("dtstart", window[0])
    event.add("dtend", window[1])
    event["summary"] = Text(f"Bid window: {entry.name} ({entry.initials})")
    event["description"] = Text(f"{position}{area.title}, {year.year} leave bidding")
    return event
