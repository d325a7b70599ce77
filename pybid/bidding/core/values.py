"""Check the types of callers' values and normalise their text. Ranges are the database's rules."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from datetime import UTC, date, datetime
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import Any, TypeVar

from pybid.errors import InvalidOverrideReason, InvalidValue, LimitExceeded

T = TypeVar("T")
Reader = Callable[[Any, str], T]
"""Takes a value and its field's name, and returns the value to store."""


class Keep(Enum):
    """The default of an update's argument: leave the field as it is."""

    KEEP = "keep"

    def __repr__(self) -> str:
        return "KEEP"


class TooMany(InvalidValue, LimitExceeded):
    """A caller's list is past one of pybid's limits."""


KEEP = Keep.KEEP
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def text(value: object, field: str = "name") -> str:
    """Trimmed and NFC-normalised."""
    if not isinstance(value, str):
        raise _wrong_type(field, "text", value)
    if "\0" in value:
        raise InvalidValue(f"{field} cannot hold a NUL character.")
    return unicodedata.normalize("NFC", value.strip())


def code(value: object, field: str = "code") -> str:
    """Trimmed, upper-cased and NFC-normalised, as area codes are stored."""
    return unicodedata.normalize("NFC", text(value, field).upper())


def initials(value: object, field: str = "initials") -> str:
    """As `code`, less the invisible characters that SQL cannot tell from letters."""
    normalised = code(value, field)
    if not normalised.isprintable():
        raise InvalidValue(f"Initials hold no spaces or invisible characters: {normalised!r}.")
    return normalised


def integer(value: object, field: str) -> int:
    if not isinstance(value, int) or isinstance(value, bool):
        raise _wrong_type(field, "a whole number", value)
    if value.bit_length() > 63:
        raise InvalidValue(f"{field} is too large a number.")
    return int(value)


def hours(value: object, field: str, least: float, most: float) -> float:
    """A number of hours, in quarters."""
    if not isinstance(value, int | float | Decimal | Fraction) or isinstance(value, bool):
        raise _wrong_type(field, "a number of hours", value)
    if value != value or not least <= value <= most or float(value) % 0.25:
        raise InvalidValue(
            f"{field} must be from {least:g} to {most:g} hours, in quarters such as 7.75,"
            f" not {value!s:.30}."
        )
    return float(value)


def flag(value: object, field: str) -> bool:
    if not isinstance(value, int) or value not in (0, 1):
        raise _wrong_type(field, "True or False", value)
    return bool(value)


def day(value: object, field: str) -> date:
    if not isinstance(value, date) or isinstance(value, datetime):
        raise _wrong_type(field, "a datetime.date", value)
    return value


def moment(value: object, field: str) -> datetime:
    """An aware time, in UTC."""
    if not isinstance(value, datetime):
        raise _wrong_type(field, "a datetime with a time zone", value)
    if value.utcoffset() is None:
        raise InvalidValue(
            f"{field} has no time zone: {value}.", hint="Give one, as in 2027-03-01T08:00-05:00."
        )
    if not 1900 <= value.year <= 9998:
        raise InvalidValue(f"{field} must lie between the years 1900 and 9998: {value}.")
    return value.astimezone(UTC)


def reason(value: object) -> str:
    # The rows check this too, but some events, such as a cleared override, store no row's reason.
    why = text(value, "reason") if isinstance(value, str) else ""
    if not 10 <= len(why) <= 2000:
        raise InvalidOverrideReason(
            f"A reason is 10 to 2000 characters, and this one has {len(why)}.",
            hint="Say why, in words that will still be clear next year.",
        )
    return why


def parse_weekdays(text: str) -> list[int]:
    """Read days and ranges, such as "mon,wed-fri", as numbers. Monday is 0; "sat-tue" wraps."""
    days = []
    for part in filter(str.strip, re.split(r"[,/;&]|(?<=\w)\s+(?=\w)", text)):
        start, _, end = part.replace("\N{EN DASH}", "-").partition("-")
        first, last = _weekday(start), _weekday(end or start)
        days += [(first + offset) % 7 for offset in range((last - first) % 7 + 1)]
    return days


def _weekday(text: str) -> int:
    found = [n for n, name in enumerate(_WEEKDAYS) if name.startswith(text.strip().lower())]
    if len(found) != 1:
        raise InvalidValue(f"{text.strip()!r} is no weekday.", hint="Write mon-fri or mon,wed,sat.")
    return found[0]


def optional(read: Reader[T]) -> Reader[T | None]:
    """As `read`, but None stays None."""
    return lambda value, field: None if value is None else read(value, field)


def given(readers: Mapping[str, Reader[object]], **arguments: object) -> dict[str, Any]:
    """The arguments that are not KEEP, each through its field's reader."""
    return {
        field: readers[field](value, field)
        for field, value in arguments.items()
        if value is not KEEP
    }


def _wrong_type(field: str, wanted: str, value: object) -> InvalidValue:
    return InvalidValue(f"{field} must be {wanted}, not {value!r:.60}.")
