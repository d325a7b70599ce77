"""Draw a leave year in the terminal, in plain characters that any terminal or pipe can show."""

import shutil
from calendar import SUNDAY, Calendar
from datetime import date
from itertools import zip_longest

import pybid

KEY = "After each date, the slots left: # is full, and - has no slots. * marks a holiday."
_WEEKDAYS = ("Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat")
_GAP = "   "


def draw_months(days: list[pybid.Availability]) -> str:
    """One area and pool, with as many months side by side as the screen has room for."""
    digits = max(1, *(len(str(day.slots)) for day in days))
    by_date = {day.day: day for day in days}
    months = [
        _month(first, by_date, digits) for first in sorted({d.replace(day=1) for d in by_date})
    ]
    width = len(months[0][0])
    across = max(1, (shutil.get_terminal_size().columns + len(_GAP)) // (width + len(_GAP)))
    bands = (
        zip_longest(*months[start : start + across], fillvalue=" " * width)
        for start in range(0, len(months), across)
    )
    return "\n\n".join("\n".join(_GAP.join(row).rstrip() for row in band) for band in bands)


def _month(first: date, days: dict[date, pybid.Availability], digits: int) -> list[str]:
    def show(day: date) -> str:
        each = days.get(day) if day.month == first.month else None
        if each is None:
            return ""
        left = each.slots - each.taken
        mark = str(left) if left > 0 else ("#" if each.taken else "-") * digits
        return f"{day.day:>2}{'*' if each.holiday else ':'}{mark}"

    weeks = [
        map(show, week) for week in Calendar(SUNDAY).monthdatescalendar(first.year, first.month)
    ]
    rows = [" ".join(text.ljust(3 + digits) for text in week) for week in (_WEEKDAYS, *weeks)]
    return [f"{first:%B %Y}".center(len(rows[0])), *filter(str.strip, rows)]
