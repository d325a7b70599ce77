"""How Python values are stored. Both engines take and give the same texts, so one codec serves."""

import json
import math
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import TypeAlias

from pybid.errors import InvalidValue

Json: TypeAlias = "bool | int | float | str | list[Json] | dict[str, Json] | None"
JsonObject: TypeAlias = dict[str, Json]


def read_int(value: int | float | Decimal) -> int:
    """Read a computed number. MySQL gives a sum as a decimal, which must not be cut short."""
    if isinstance(value, int) or value is None:  # null in a roster row that is not complete
        return value
    if value != (whole := int(value)):
        raise InvalidValue(f"A query gave {value} for an int. Declare it a float in '-- types:'.")
    return whole


def write_float(value: float) -> float:
    """Write a fraction. MySQL has no infinity, and SQLite would store NaN as null."""
    if not math.isfinite(value):
        raise InvalidValue(f"A query takes only finite numbers, not {value}.")
    return float(value)


read_date = date.fromisoformat


def read_time_of_day(value: str | timedelta) -> time:
    """Read a time of day, which MySQL gives as the time since midnight."""
    if isinstance(value, str):
        return time.fromisoformat(value)
    return (datetime.min.replace(tzinfo=UTC) + value).time()


def read_time(text: str) -> datetime:
    """Read a stored timestamp or window end. One with no zone is in UTC."""
    moment = datetime.fromisoformat(text)
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def write_time(moment: datetime) -> str:
    """Write a timestamp at a fixed width, so that text order is time order."""
    return moment.astimezone(UTC).replace(tzinfo=None).isoformat(" ", "microseconds")


def write_window(moment: datetime) -> str:
    """Write a window's end, as 2027-03-01T13:00:00Z."""
    return moment.astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z")


def write_iso(value: object) -> str:
    """Write a date or a time as ISO 8601, for JSON."""
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat().replace("+00:00", "Z")
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} has no JSON form")


def write_json(payload: JsonObject) -> str:
    """Write an event's payload compactly: the largest must fit in one packet."""
    return json.dumps(
        payload, separators=(",", ":"), ensure_ascii=False, check_circular=False, default=write_iso
    )
