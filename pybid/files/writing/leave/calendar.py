"""iCalendar, with an all-day event for each stretch, and a cancelled one for each that is gone."""

from datetime import timedelta

from icalendar import Event

from pybid.bidding.core.wording import count
from pybid.bidding.leave.stretches import Stretch
from pybid.errors import RosterError
from pybid.files.writing.calendar import Text, as_calendar, new_event
from pybid.files.writing.leave.document import LeaveDocument


def write_ics(document: LeaveDocument) -> bytes:
    """An id that was once in the file is always in it, so a calendar keeps no stale leave."""
    year = document.year.year
    titles = {area.id: area.name or area.code for area in document.areas}
    events = (_event(document, each, titles[each.area_id]) for each in document.stretches())
    if content := as_calendar("Leave", f"{year} leave", events):
        return content
    raise RosterError(
        f"This export of {year} has no leave to put in a calendar.",
        hint=f"See who holds some with: pybid leave list {year}",
    )


def _event(document: LeaveDocument, stretch: Stretch, area: str) -> Event:
    year, who = document.year, document.people[stretch.user_id]
    identity = f"{stretch.user_id}/leave/{stretch.area_id}/{stretch.days[0]}"
    event = new_event(year, identity, document.taken_at, holds=stretch.is_held)
    event.add("dtstart", stretch.days[0])
    event.add("dtend", stretch.days[-1] + timedelta(days=1))  # the format's end is exclusive
    event["summary"] = Text(f"Leave: {who.name} ({who.initials})")
    size = count(len(stretch.days), "day")
    event["description"] = Text(f"{size} of {year.year} leave in {area}")
    return event
