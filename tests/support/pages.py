"""Read back what an export wrote."""

import html
import re

from icalendar import Calendar


def events(path):
    """A calendar's events, by id."""
    found = Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    by_id = {str(event["uid"]): event for event in found}
    assert len(by_id) == len(found)
    return by_id


def words(markup):
    """The text of some HTML, with a space between cells."""
    text = re.sub("<[^>]*>", "", re.sub("<(td|dd)|</div>", r" \g<0>", markup))
    return " ".join(html.unescape(text).split())
