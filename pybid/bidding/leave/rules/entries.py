"""Read the entries of a rules file, so that each mistake is told with its place."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date, time
from typing import Any, TypeVar

from pybid.bidding.core import values
from pybid.bidding.core.wording import nearest
from pybid.errors import InvalidValue

T = TypeVar("T")
Name = TypeVar("Name", bound=str)
TOP_KEYS = "first_day last_day holidays in_lieu round_balance_up_to pools slots lines rounds"
_NUMBER = re.compile(r"-?[0-9]{1,18}(\.[0-9]{1,18})?")
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Table:
    """One table of the file, which may have only these keys."""

    def __init__(self, given: object, keys: str) -> None:
        if not isinstance(given, Mapping):
            raise InvalidValue(f"It must be a table of keys and values, not {given!r:.60}.")
        self._given: dict[str, Any] = {}
        for typed, value in given.items():
            key = _key(re.sub("[- ]", "_", _folded(str(typed))), keys.split())
            if key in self._given:
                raise InvalidValue(f"{key} is there twice.", hint="Keep one.")
            self._given[key] = value

    def get(self, key: str, read: values.Reader[T]) -> T | None:
        return values.optional(read)(self._given.get(key), key)

    def need(self, key: str, read: values.Reader[T]) -> T:
        if (value := self.get(key, read)) is None:
            raise InvalidValue(f"{key} is missing.", hint="See: pybid rules --example")
        return value

    def each(self, key: str, read: Callable[[Any], T], most: int) -> tuple[T, ...]:
        """The entries of `[[key]]`. One that was written `[key]` counts as the only one."""
        given = self._given.get(key) or ()
        entries = given if isinstance(given, list | tuple) else [given]
        if len(entries) > most:
            raise values.TooMany(f"There are {len(entries):,} {key}, and the limit is {most:,}.")
        found = []
        for number, entry in enumerate(entries, 1):
            with place(f"[[{key}]] {number}"):
                found.append(read(entry))
        return tuple(found)


def _key(typed: str, keys: list[str]) -> str:
    if typed not in keys:
        refuse_top_key(typed)
    return one_of("key", keys)(typed, "A key")


def refuse_top_key(typed: str) -> None:
    """TOML gives a key to the table above it, however many blank lines lie between."""
    if typed in TOP_KEYS.split()[:5]:
        raise InvalidValue(
            f"{typed} does not belong here.",
            hint="If it is for the whole year, move it above the first heading in brackets.",
        )


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@contextmanager
def place(where: str) -> Iterator[None]:
    """Put `where` before any mistake that is found inside."""
    try:
        yield
    except InvalidValue as error:
        raise type(error)(f"{where}: {error.detail}", hint=error.hint) from error


def one_of(noun: str, names: Collection[Name] | None) -> values.Reader[Name]:
    """A name in any letter case, spelled as `names` has it. With no names, any is right."""

    def read(value: Any, key: str) -> Any:
        text = values.text(value, key)
        if names is None or text in names:
            return text
        for name in names:
            if _folded(name) == _folded(text):
                return name
        raise InvalidValue(f"There is no {noun} {text!r:.80}.", hint=nearest(text, names))

    return read


def list_of(read: values.Reader[T]) -> values.Reader[tuple[T, ...]]:
    """A list. One value alone is a list of one."""
    return lambda value, key: tuple(
        read(each, key) for each in (value if isinstance(value, list | tuple | set) else [value])
    )


def whole(least: int, most: int = 1_000_000) -> values.Reader[int]:
    def read(value: object, key: str) -> int:
        if not least <= (number := values.integer(_unquoted(value), key)) <= most:
            raise InvalidValue(f"{key} must be from {least} to {most:,}, not {number}.")
        return number

    return read


def hours(least: float, most: float) -> values.Reader[float]:
    return lambda value, key: values.hours(_unquoted(value), key, least, most)


def _unquoted(value: object) -> object:
    """Take "8" and 8.0 as 8."""
    if isinstance(value, str) and (number := _NUMBER.fullmatch(value.strip())):
        value = float(value) if number[1] else int(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def flag(value: object, key: str) -> bool:
    if (found := _FLAGS.get(str(value).strip().lower())) is None:
        raise InvalidValue(f"{key} must be true or false, not {value!r:.60}.")
    return found


def label(most: int) -> values.Reader[str]:
    def read(value: object, key: str) -> str:
        text = values.text(str(value) if type(value) is int else value, key)
        text = re.sub("[\u00a0\u202f]", " ", text)  # as pasted from a web page
        if not 1 <= len(text) <= most:
            raise InvalidValue(f"{key} must have 1 to {most} characters, not {len(text)}.")
        return text

    return read


def day(value: object, key: str) -> date:
    if isinstance(value, str):
        with suppress(ValueError):
            value = date.fromisoformat(value.strip())
    if type(value) is not date or not 1900 <= value.year <= 2300:
        raise InvalidValue(f"{key} must be a date such as 2027-07-05, not {str(value)!r:.60}.")
    return value


def clock(value: object, key: str) -> time:
    if isinstance(value, str):
        with suppress(ValueError):
            value = time.fromisoformat(value.strip().zfill(5))
    if not isinstance(value, time):
        raise InvalidValue(f'{key} must be a time such as "08:00", not {value!r:.60}.')
    return value


def weekdays(value: object, key: str) -> tuple[int, ...]:
    def read(each: object, key: str) -> list[int]:
        if not isinstance(each, str):
            return [whole(0, 6)(each, key)]
        with place(key):
            return values.parse_weekdays(each)

    return tuple(sorted({number for days in list_of(read)(value, key) for number in days}))
