"""Read dates, times, hours and weekdays as people type them."""

from collections.abc import Callable, Iterable
from datetime import date, datetime, time
from typing import Any

import click

import pybid


class _Typed(click.ParamType[Any]):
    """A type from a function that raises ValueError, and an example for when it does."""

    def __init__(self, name: str, read: Callable[[str], object], example: str) -> None:
        self.name, self._read, self._example = name, read, example

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._read(value.strip()) if isinstance(value, str) else value
        except (OverflowError, ValueError, pybid.InvalidValue):
            self.fail(f"{value!r} is not in the form {self._example}.", param, ctx)


def _clock(text: str) -> time:
    hour, _, minute = text.partition(":")
    return time(int(hour), int(minute or 0))


def _hours(text: str) -> tuple[time, time]:
    start, end = text.split("-")
    return _clock(start), _clock(end)


def _or_none(read: Callable[[str], object]) -> Callable[[str], object]:
    return lambda text: None if text.lower() == "none" else read(text)


def _yes_or_no(text: str) -> bool:
    # Not click's own, for which an empty argument, as from an unset variable, means no.
    return ("no", "n", "false", "0", "yes", "y", "true", "1").index(text.lower()) >= 4


def _days(text: str) -> list[date]:
    try:
        return pybid.parse_days(text)
    except pybid.InvalidValue as error:  # it may be in the right form, and end before it starts
        raise click.BadParameter(str(error)) from None


def _point(text: str) -> int | datetime:
    return int(text) if text.isdecimal() else datetime.fromisoformat(text)


def _date_or_time(text: str) -> date:
    return (datetime if len(text) > len("2027-03-01") else date).fromisoformat(text)


_TIME = "2027-03-01T08:00-05:00 or 2027-03-01T13:00Z"
DATE = _Typed("date", date.fromisoformat, "2027-03-01")
TIME = _Typed("time", datetime.fromisoformat, _TIME)
DATE_OR_TIME = _Typed("when", _date_or_time, "2027-03-01 or 2027-03-01T13:00")
TIME_OR_NONE = _Typed("time", _or_none(datetime.fromisoformat), f"{_TIME}, or none")
TIME_OR_NUMBER = _Typed("time", _point, f"{_TIME}, or an event's number")
NUMBER_OR_NONE = _Typed("number", _or_none(int), "3, or none")
YES_OR_NO = _Typed("yes|no", _yes_or_no, "yes or no")
DAYS = _Typed("days", _days, "2027-07-05 or 2027-07-05..2027-07-09")
HOURS = _Typed("hours", _hours, "08:00-18:00")
WEEKDAYS = _Typed("weekdays", pybid.parse_weekdays, "mon-fri or mon,wed,sat")


def clear_option(*fields: str) -> Callable[[Any], Any]:
    """`--clear FIELD`, which takes a field's name with hyphens or underscores."""
    return click.option(
        "--clear", type=_Field(fields), multiple=True, help="Empty a field. May be repeated."
    )


class _Field(click.Choice[str]):
    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        return str(choice).lower().replace("_", "-")


def edits(options: dict[str, Any], clear: Iterable[str] = ()) -> dict[str, Any]:
    """The options that were given, and None for each field to clear."""
    given = {field: value for field, value in options.items() if value is not None}
    if both := given.keys() & set(clear):
        raise click.UsageError(f"{', '.join(sorted(both))} cannot be both set and cleared.")
    if not given and not clear:
        raise click.UsageError("Nothing to change. Give at least one option.")
    return given | dict.fromkeys(clear)
