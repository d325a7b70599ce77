"""Read the dates and ranges in a cell, such as `Jul 5-9, Dec 24`, as days of a leave year."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

from pybid.bidding.record.days import each_day
from pybid.files.reading.cells import BadCell, has_no_value, plain, refuse_error
from pybid.files.reading.dates import DateOrder, OrderEvidence, month_number, only_order, read_date
from pybid.files.reading.leave.spellings import FROM, NO_WISH, TO
from pybid.files.reading.sheets import CELL_LENGTH, quoted
from pybid.files.reading.spellings import MONTHS

_MONTH = "(?:{})(?![a-z])".format("|".join(m[:n] for m in MONTHS for n in (9, 4, 3)))
_DAY = r"\d\d?(?!\d)"
_YEAR = r"(?:,? ?(?P<year>\d{4}(?![-/.]?\d)|'\d\d)|,? (?P<year2>\d{4})(?=-[a-z]|-\d\d? ))?"
_POINTS = [
    re.compile(form)
    for form in (
        r"(?P<whole>\d{8}|\d{5}(?:\.0+)?)(?!\d)",
        rf"(?P<year>\d{{4}})(?P<gap>[-/.])(?P<month>\d\d?|{_MONTH})(?P=gap)(?P<day>{_DAY})",
        r"(?P<a>\d\d?)(?P<gap>[-/]|\. ?)(?P<b>\d\d?)(?P=gap)(?P<year>\d{4}|\d\d)(?!\d)",
        rf"(?P<a>\d\d?)[/.](?P<b>{_DAY})(?:\.(?!\.))?{_YEAR}",
        rf"(?P<day>\d\d?)(?P<gap>[-/ ]?)(?P<month>{_MONTH})(?P=gap)"
        rf"(?P<year>\d{{4}}|\d\d)(?!\d|[-/ ]?{_MONTH})",
        rf"(?P<day>\d\d?)(?:[-/]|\.? ?)(?:of )?(?P<month>{_MONTH})(?:\.(?!\.))?{_YEAR}",
        rf"(?P<month>{_MONTH})(?P<gap>[-/])(?P<day>\d\d?)(?P=gap)(?P<year>\d{{4}})",
        rf"(?P<lead>)(?P<month>{_MONTH})(?:[-/]|\.? ?)(?P<day>{_DAY}){_YEAR}",
        rf"(?P<day>{_DAY})(?:\.(?![.\d]))?{_YEAR}",
    )
]
_RANGE = r"-+>?|\.{2,3}|…|~|→|\b(?:to|through|thru|until|till)\b"
_LINK = re.compile(rf"[ ,;]*(?P<range>{_RANGE})[ ,;]*|(?: ?(?:[,;&+|/]|\band\b|\.(?!\d)))+ ?| |$")
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = r"\b(mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b"
# What people write around dates, and what says nothing more.
_ASIDE = re.compile(
    r"(?<=\d)(?:st|nd|rd|th)\b|(?:t| )(?:0?0:00(?::00(?:\.0+)?)?z?|12:00(?::00)? ?am)"
    rf"|{_WEEKDAY}\.?,?"
    r"|\b(?:week|wk|pp) ?#?\d\d?(?: ?:| -|(?= ?\())|\(\d+ (?:work ?)?(?:days?|hours|hrs)\)"
    r"|\b(?:from|the|inclusive)\b|[()\[\]]"
)
_LABELLED_RANGE = re.compile(  # Start: 7/5, End: 7/9
    rf"\b(?:{FROM}|first)(?: date| day)? ?:(.{{1,50}}?)\b(?:{TO})(?: date| day)? ?:"
)
_NEXT_MONTH = re.compile(rf"(?<=\d) (?={_MONTH}\.? ?{_DAY})")
_WEEK_OF = re.compile(r"(?:week (?:of|beginning|commencing|starting)|w/[cbo]) ")
_NOT_DAYS = "is not dates; write them as 2027-07-05, or as 2027-07-05..2027-07-09 for a range"


class AmbiguousDate(BadCell):
    """It cannot be read until the order of day and month is known."""


@dataclass(frozen=True)
class _Point:
    """A date as it was typed. It may lack its month or its year."""

    text: str
    day: int
    month: int | None
    year: int | None
    leads: bool = False
    """Whether its month comes first, and so serves the bare days after it."""
    ends_range: bool = False


def is_blank(cell: str) -> bool:
    text = plain(cell)
    return has_no_value(text) or text.lower().rstrip(".") in NO_WISH


def read_dates(
    cell: str, first_day: date, last_day: date, order: DateOrder | None, *, from_1904: bool = False
) -> list[date]:
    """Every day that a cell names, in order and once each. Anything unclear is a `BadCell`.

    With no `order`, a date such as 7/16 is read the only way that it can be, and 7/5 is refused.
    """
    if is_blank(cell):
        return []
    refuse_error(plain(cell))
    if len(cell) >= CELL_LENGTH:
        raise BadCell(f"is longer than {CELL_LENGTH:,} characters; write ranges")
    text = _prepared(cell)
    week = _WEEK_OF.match(text)
    found = _scan(text[week.end() :] if week else text)
    points = _share_months([_point(m, is_end, first_day, order, from_1904) for m, is_end in found])
    days: set[date] = set()
    for start, end in _ranges(points):
        first, last = _on_calendar(start, end, first_day, last_day)
        if week and start is end:
            last = min(first + timedelta(6), last_day)
        days.update(each_day(first, last))
    _check_weekdays(cell, days)
    return sorted(days)


def _check_weekdays(cell: str, days: set[date]) -> None:
    """A weekday that does not fit shows a slip, or last year's calendar."""
    held = {_WEEKDAYS[day.weekday()] for day in days}
    if wrong := [name for name in re.findall(_WEEKDAY, cell.lower()) if name[:3] not in held]:
        first = min(days)
        raise BadCell(f"says {wrong[0][:3].title()}, but {first} is a {first:%A}; check the dates")


def add_evidence(evidence: OrderEvidence, cell: str, where: str) -> None:
    """Take into account what a cell's dates say about the order of day and month."""
    with suppress(BadCell):
        for match, _ in _scan(_WEEK_OF.sub("", _prepared(cell))):
            if "a" in match.groupdict():
                evidence.add_numbers(int(match["a"]), int(match["b"]), match[0], where)


def has_date(cell: str) -> bool:
    """Whether there is something like a date in a cell, be the rest of it readable or not."""
    form = rf"\d[-/.]\d\d?[-/.]\d|\d/\d|^\d{{5}}$|^\d{{8}}$|\b{_MONTH}\W*\d|\d\W*(of )?{_MONTH}"
    return bool(re.search(form, _prepared(cell)))


def _prepared(cell: str) -> str:
    text = plain(re.sub(r"[\r\n]+", ";", cell)).lower()
    text = _LABELLED_RANGE.sub(r"\1 to ", text)
    text = " ".join(_ASIDE.sub(" ", text).split()).replace(" ,", ",").strip(" ,;")
    # In "Jul 5-9 Aug 27", the 9 is not of August.
    return _NEXT_MONTH.sub(";", text) if re.match(_MONTH, text) else text


def _scan(text: str) -> list[tuple[re.Match[str], bool]]:
    """Each date of the text, and whether it ends a range."""
    found: list[tuple[re.Match[str], bool]] = []
    at, is_end, is_joined = 0, False, True
    while at < len(text) or is_end or not found:
        point = next((match for form in _POINTS if (match := form.match(text, at))), None)
        link = point and _LINK.match(text, point.end())
        if not point or not link or (point.re is _POINTS[-1] and not is_joined):
            raise BadCell(_NOT_DAYS)
        if is_end and link["range"]:
            raise BadCell("has a range with more than two ends; part ranges with commas")
        found.append((point, is_end))
        at, is_end, is_joined = link.end(), bool(link["range"]), link[0] != " "
    return found


def _point(
    match: re.Match[str], is_end: bool, first_day: date, order: DateOrder | None, from_1904: bool
) -> _Point:
    parts, text = match.groupdict(), match[0]
    if "whole" in parts:
        whole = read_date(text, first_day.year, None, from_1904=from_1904)
        assert whole
        return _Point(text, whole.day, whole.month, whole.year, ends_range=is_end)
    digits = (parts["year"] or parts.get("year2") or "").lstrip("'")
    year = (
        int(digits) + (first_day.year // 100 * 100 if len(digits) == 2 else 0) if digits else None
    )
    if "a" not in parts:
        name = parts.get("month")
        month = (int(name) if name.isdigit() else month_number(name)) if name else None
        return _Point(text, int(parts["day"]), month, year, "lead" in parts, is_end)
    a, b = int(parts["a"]), int(parts["b"])
    only = only_order(a, b)
    if order and only not in (None, order):
        raise BadCell(f"is not in {order} order; check --date-order")
    if not (order or only) and a != b and max(a, b) <= 12:
        raise AmbiguousDate("may have the day or the month first; add --date-order mdy or dmy")
    leads = (order or only) != "dmy"
    return _Point(text, b if leads else a, a if leads else b, year, leads, is_end)


def _share_months(points: list[_Point]) -> list[_Point]:
    """Give a bare day the month of its neighbour: `Jul 5-9`, `5-9 Jul`."""
    shared: list[_Point] = []
    for at, point in enumerate(points):
        if point.month is None:
            before = next((p for p in reversed(points[:at]) if p.month is not None), None)
            after = next((p for p in points[at:] if p.month is not None), None)
            follows = before and (before.leads or (point.ends_range and shared[-1] is before))
            source = before if follows or not after or after.leads else after
            if not source:
                raise BadCell(_NOT_DAYS)
            point = replace(point, month=source.month, year=point.year or source.year)
        shared.append(point)
    return shared


def _ranges(points: list[_Point]) -> list[tuple[_Point, _Point]]:
    ranges: list[tuple[_Point, _Point]] = []
    for point in points:
        ranges.append((ranges.pop()[0] if point.ends_range else point, point))
    return ranges


def _on_calendar(start: _Point, end: _Point, first_day: date, last_day: date) -> tuple[date, date]:
    """The ends of a range. A year that is given at one end serves both, across New Year too."""
    wraps = (end.month or 0) < (start.month or 0)
    first = _day(start, start.year or (end.year and end.year - wraps), first_day, last_day)
    last = _day(end, end.year or (start.year and start.year + wraps), first_day, last_day)
    if last < first:
        raise BadCell(f"runs backwards, from {first} to {last}")
    return first, last


def _day(point: _Point, year: int | None, first_day: date, last_day: date) -> date:
    days = []
    for each in range(first_day.year, last_day.year + 1) if year is None else [year]:
        with suppress(ValueError):
            days.append(date(each, point.month or 0, point.day))
    inside = [day for day in days if first_day <= day <= last_day]
    if len(inside) == 1:
        return inside[0]
    if inside:
        raise BadCell(
            f"has {inside[0]:%b} {point.day}, which the leave year holds twice "
            f"({inside[0]} and {inside[1]}); add the year"
        )
    if days:
        day = days[0] if year else quoted(point.text)
        raise BadCell(f"has {day}, outside the leave year ({first_day} to {last_day})")
    raise BadCell(f"has {quoted(point.text)}, which is not a day on the calendar")
