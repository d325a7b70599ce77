"""Sets of days, as the record and the commands write them: 2027-07-05..2027-07-09 2027-12-24."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from pybid.bidding.core import values
from pybid.errors import InvalidValue

_LONGEST = 400
_day = lru_cache(4096)(date.fromordinal)  # a large year's wishes name each day thousands of times


def parse_days(text: str) -> list[date]:
    """Read dates and ranges, such as "2027-07-05..2027-07-09 2027-12-24", as each of their days."""
    days = set()
    for part in values.text(text, "days").replace(",", " ").split():
        start, dots, end = part.partition("..")
        try:
            first, last = date.fromisoformat(start), date.fromisoformat(end if dots else start)
        except ValueError:
            raise InvalidValue(
                f"{part!r:.60} is no date or range.",
                hint="Write 2027-07-05, or 2027-07-05..2027-07-09.",
            ) from None
        if not 0 <= (last - first).days < _LONGEST:
            raise InvalidValue(f"{part} must end after it starts, and within {_LONGEST} days.")
        days.update(each_day(first, last))
    return sorted(days)


def format_days(days: Iterable[date]) -> str:
    """Write days as `parse_days` reads them, with each stretch as one range."""
    return " ".join(f"{a}..{b}" if a < b else str(a) for a, b in stretches(days))


def each_day(first: date, last: date) -> list[date]:
    return list(map(_day, range(first.toordinal(), last.toordinal() + 1)))


def stretches(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last day of each stretch of days in a row."""
    found: list[tuple[date, date]] = []
    for day in sorted(set(days)):
        if found and (day - found[-1][1]).days == 1:
            found[-1] = (found[-1][0], day)
        else:
            found.append((day, day))
    return found


def read_days(days: object) -> list[date]:
    """A caller's days, in order, each once."""
    if isinstance(days, str) or not isinstance(days, Iterable):
        raise InvalidValue(
            f"days must be a list of datetime.date, not {days!r:.60}.",
            hint="pybid.parse_days makes one from text.",
        )
    return sorted({values.day(day, "Each day") for day in days})
