"""Read dates. Whether the day or the month comes first is settled once, for the whole file."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, get_args

from pybid.files.reading.cells import BadCell, has_no_value
from pybid.files.reading.sheets import quoted
from pybid.files.reading.spellings import MONTHS

DateOrder = Literal["mdy", "dmy"]

_TIME = re.compile(
    r"(?:T|,? )(\d\d?):(\d\d(?::\d\d(?:\.\d+)?)?) ?([AP]M)? ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_GAP = r"(?: ?[-/.] ?| )"
_YEAR_FIRST = re.compile(rf"(\d{{4}}){_GAP}(\d\d?){_GAP}(\d\d?)\.?|(\d{{4}})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(rf"(\d\d?){_GAP}(\d\d?){_GAP}(\d{{4}}|\d\d)\.?")
_SERIAL = re.compile(r"([1-7]\d{4})(?:[.,]0+)?")  # 1927 to 2119, so never a year or a count
_SERIAL_ZERO = date(1899, 12, 30)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_YEAR = r"'?(?P<year>\d{4}|\d\d)"
_NAMED_MONTH = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_DAY}[-/. ]*(?:of )?{_MONTH}[-/., ]*{_YEAR}",
        rf"{_MONTH}[-/. ]*{_DAY}[-/., ]+{_YEAR}",
        rf"(?P<year>\d{{4}})[-/. ]*{_MONTH}[-/. ]*{_DAY}",
    )
]


def looks_like_date(text: str) -> bool:
    """Whether the text has the shape of a date, be that day on the calendar or not."""
    text = without_time(text)
    return any(form.fullmatch(text) for form in (_YEAR_FIRST, _YEAR_LAST, _SERIAL, *_NAMED_MONTH))


def is_written_date(text: str) -> bool:
    """A bare number may be a date's serial, but hospitals count seniority in hours."""
    return looks_like_date(text) and not _SERIAL.fullmatch(text)


def read_date(
    text: str, bid_year: int, order: DateOrder | None, *, from_1904: bool = False
) -> date | None:
    """Read a date. With no `order`, either way round will do: that only checks the cell."""
    if has_no_value(text):
        return None
    if (time := _TIME.search(text)) and not _is_midnight(*time.groups()):
        raise BadCell("has a time of day, so a time zone may have shifted it; keep only the date")
    text = without_time(text)
    if match := _SERIAL.fullmatch(text):
        if from_1904:  # pasted from another workbook, the same number is four years earlier
            raise BadCell("is a bare number in a workbook that counts from 1904; type the date")
        return _SERIAL_ZERO + timedelta(int(match[1]))
    for year, month, day in _readings(text, order):
        with suppress(ValueError):
            return date(_full_year(year, bid_year), month, day)
    match = _YEAR_LAST.fullmatch(text)
    if order and match and only_order(int(match[1]), int(match[2])) not in (None, order):
        raise BadCell(f"is not a date in {order} order; check --date-order")
    if looks_like_date(text):
        raise BadCell("is not a day on the calendar")
    raise BadCell("is not a date; write it as 1999-07-16")


def has_time(text: str) -> bool:
    """Whether the text is a date with a time of day, as a time stamp is."""
    return any((moment := read_moment(text, order)) and moment[1] for order in get_args(DateOrder))


def read_moment(text: str, order: DateOrder) -> tuple[date, float] | None:
    """A form's time stamp as a day and its seconds, or None if it is not one."""
    text = re.sub(r" (?:GMT|UTC|[A-Z]{1,2}[SD]T)(?:[+-][\d:]+)?$", "", text)
    if serial := re.fullmatch(r"(\d{5})[.,](\d+)", text):
        return _SERIAL_ZERO + timedelta(int(serial[1])), float(f".{serial[2]}") * 86400
    seconds = 0.0
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[3].upper() == "PM") if time[3] else int(time[1])
        minute, _, second = time[2].partition(":")
        seconds = hour * 3600 + int(minute) * 60 + float(second or 0)
    for year, month, day in _readings(without_time(text), order):
        with suppress(ValueError):
            return date(_full_year(year, 2099), month, day), seconds
    return None


@lru_cache(maxsize=256)  # a row's dates are each looked at several times
def without_time(text: str) -> str:
    """A date, less its weekday and its time of day."""
    return _WEEKDAY.sub("", _TIME.sub("", text))


def _is_midnight(hour: str, rest: str, half: str | None) -> bool:
    hours = {"": (0,), "AM": (0, 12), "PM": ()}[(half or "").upper()]
    return int(hour) in hours and not rest.strip("0:.")


def _readings(text: str, order: DateOrder | None) -> list[tuple[str, int, int]]:
    """The year, month and day that the text may stand for."""
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, match.groups())
        return [(year, int(month), int(day))]
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[2]), match[3]
        ways = {"mdy": (year, first, second), "dmy": (year, second, first)}
        return [ways[order]] if order else list(ways.values())
    return [
        (match["year"], month_number(match["month"]), int(match["day"]))
        for form in _NAMED_MONTH
        if (match := form.fullmatch(text))
    ]


def month_number(name: str) -> int:
    """The number of a month, by three letters of its name or more; 0 if there is none."""
    return next((n for n, month in enumerate(MONTHS, 1) if month.startswith(name.lower())), 0)


def _full_year(year: str, bid_year: int) -> int:
    return int(year) if len(year) == 4 else bid_year - (bid_year - int(year)) % 100


def only_order(first: int, second: int) -> DateOrder | None:
    """The order of a date that begins with these numbers, if only one is possible."""
    if 1 <= first <= 12 < second <= 31:
        return "mdy"
    return "dmy" if 1 <= second <= 12 < first <= 31 else None


@dataclass
class OrderEvidence:
    """What a set of cells says about the order of day and month, each with one example."""

    proofs: dict[DateOrder, str] = field(default_factory=dict)
    reads_both_ways: str | None = None

    def add(self, text: str, where: str) -> None:
        """Take one cell into account."""
        if match := _YEAR_LAST.fullmatch(without_time(text)):
            self.add_numbers(int(match[1]), int(match[2]), text, where)

    def add_numbers(self, first: int, second: int, text: str, where: str) -> None:
        """Take into account a date that begins with these numbers."""
        if order := only_order(first, second):
            self.proofs.setdefault(order, f"{quoted(text)} in {where}")
        elif first != second and 1 <= min(first, second) <= max(first, second) <= 12:
            self.reads_both_ways = self.reads_both_ways or f"{quoted(text)} in {where}"


def settle_order(dates: OrderEvidence, others: OrderEvidence) -> tuple[DateOrder | None, list[str]]:
    """Return the order, or why there is none. Columns left out speak if the dates do not."""
    if len(dates.proofs) > 1:
        return None, [
            f"The dates contradict each other: {dates.proofs['mdy']} has the month first, but "
            f"{dates.proofs['dmy']} has the day first. Write them all one way."
        ]
    proofs = dates.proofs or others.proofs
    if len(proofs) == 1:
        return next(iter(proofs)), []
    if dates.reads_both_ways:
        return None, [
            f"Nothing shows whether the day or the month comes first in {dates.reads_both_ways}. "
            "Add --date-order mdy (month first) or --date-order dmy (day first)."
        ]
    return None, []
